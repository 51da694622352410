//! Picks the writer for an output.

use std::path::Path;

use super::edf::{EdfWriter, Flavour};
use super::text::{Spelling, TextWriter};
use super::{Destination, Replace, parquet};
use crate::stream::{Error, Result, RowSink, Schema, Sink};

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text { spelling: Spelling, gzip: bool },
    Edf(Flavour),
    Parquet,
}

impl Format {
    /// The format that a file's extension asks for. `spelling`, from `--format`, settles standard
    /// output and unknown extensions.
    pub fn choose(path: Option<&Path>, spelling: Option<Spelling>) -> Result<Self> {
        let name = path.and_then(Path::file_name).unwrap_or_default();
        let name = name.to_string_lossy().to_lowercase();
        let (name, gzip) = name
            .strip_suffix(".gz")
            .map_or((name.as_str(), false), |stem| (stem, true));
        let text = |spelling| Self::Text { spelling, gzip };
        let extension = name.rsplit_once('.').map(|(_, extension)| extension);
        let by_extension = match extension {
            Some("ndjson" | "jsonl" | "json") => text(Spelling::Ndjson),
            Some("csv") => text(Spelling::Csv),
            Some("tsv") => text(Spelling::Tsv),
            Some(binary @ ("edf" | "bdf" | "parquet")) if gzip => {
                return Err(Error::usage(format!(
                    "only text formats are written with gzip; write .{binary} without .gz"
                )));
            }
            Some("edf") => Self::Edf(Flavour::Edf),
            Some("bdf") => Self::Edf(Flavour::Bdf),
            Some("parquet") => parquet::require().map(|()| Self::Parquet)?,
            Some(unknown) if spelling.is_none() => {
                return Err(Error::usage(format!(
                    "no output format has the extension .{unknown}; use .ndjson, .csv, .tsv, \
                     .edf, .bdf or .parquet, or state the format with --format"
                )));
            }
            _ => text(spelling.unwrap_or(Spelling::Ndjson)),
        };
        if spelling.is_some_and(|spelling| text(spelling) != by_extension) {
            return Err(Error::usage(format!(
                "--format contradicts the extension of {name}; drop one of them"
            )));
        }
        Ok(by_extension)
    }
}

/// Starts a recording. It never replaces an existing file without `--force`.
pub fn create_samples(to: &Destination, format: Format, schema: &Schema) -> Result<Box<dyn Sink>> {
    match format {
        Format::Text { spelling, gzip } => Ok(Box::new(TextWriter::for_blocks(
            to, spelling, gzip, schema,
        )?)),
        Format::Edf(flavour) => Ok(Box::new(EdfWriter::create(to, flavour, schema)?)),
        Format::Parquet => parquet::create_samples(to, schema),
    }
}

/// Starts a table of results. It may replace an earlier table with the same columns, which can
/// be computed again; a table that records a live run cannot, so pass `is_recording` for it.
pub fn create_rows(
    to: &Destination,
    format: Format,
    columns: &[&str],
    is_recording: bool,
) -> Result<Box<dyn RowSink>> {
    match format {
        Format::Text { spelling, gzip } => {
            let same_table = |head: &[u8]| !is_recording && spelling.opens_table(head, columns);
            let replace = Replace::If(&same_table);
            Ok(Box::new(TextWriter::for_rows(
                to, replace, spelling, gzip, columns,
            )?))
        }
        Format::Edf(flavour) => Err(flavour.holds_only_samples()),
        Format::Parquet => parquet::create_rows(to, columns, is_recording),
    }
}
