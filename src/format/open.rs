//! Detects the format of an input and opens it as a source.

use super::resample::Resampled;
use super::{Board, Bytes, Decimal, Input, PARQUET_MAGIC, TimeUnit, edf, gzip, parquet, text};
use crate::stream::{Content, Error, Result, Retimed, Selected, Source};

/// What the user has said about the input.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// States or overrides the sample rate, in Hz.
    pub rate: Option<f64>,
    /// Converts the samples to this rate, in Hz.
    pub resample: Option<f64>,
    /// The signals to keep; empty for all.
    pub channels: Vec<String>,
    /// The board that wrote a BrainFlow file.
    pub board: Option<&'static Board>,
    /// The unit of a numeric time column.
    pub time_unit: Option<TimeUnit>,
    /// The decimal mark of a table.
    pub decimal: Option<Decimal>,
}

/// Opens a file or standard input, whatever its format.
pub fn open(input: &Input, options: &ReadOptions) -> Result<Box<dyn Source>> {
    open_bytes(Bytes::open(input)?, options)
}

/// Like [`open`], for bytes that the caller has looked at or wrapped.
pub fn open_bytes(mut bytes: Bytes, options: &ReadOptions) -> Result<Box<dyn Source>> {
    if bytes.peek(gzip::MAGIC.len())?.starts_with(gzip::MAGIC) {
        bytes = gzip::unpack(bytes);
    }
    let mut source = detect(bytes, options)?;
    let Content::Samples { rate } = source.schema().content else {
        return Ok(source);
    };
    if let Some(stated) = options.rate.filter(|&stated| stated != rate) {
        source = Box::new(Retimed::new(source, stated)?);
    }
    if !options.channels.is_empty() {
        source = Box::new(Selected::new(source, &options.channels)?);
    }
    let rate = source.schema().rate()?;
    if let Some(wanted) = options.resample.filter(|&wanted| wanted != rate) {
        source = Box::new(Resampled::new(source, wanted)?);
    }
    Ok(source)
}

fn detect(mut bytes: Bytes, options: &ReadOptions) -> Result<Box<dyn Source>> {
    if let Some(flavour) = edf::Flavour::detect(bytes.peek(8)?) {
        return edf::open(flavour, bytes, options);
    }
    if is_parquet(bytes.peek(8)?) {
        return parquet::open(bytes, options);
    }
    let refusal = match bytes.peek(8)? {
        [b'P', b'K', 3, 4, ..] => {
            "it is a spreadsheet or a zip archive; save it as CSV, or unpack it"
        }
        [b'R', b'I', b'F', b'F', ..] => {
            "it is a WAV file, not a stream; `biopipe info` describes it"
        }
        _ => return text::open(bytes, options),
    };
    Err(Error::data(bytes.name(), refusal))
}

/// A table of text may begin with a column named PAR1. Parquet goes on with a control byte, the
/// start of a header, unless it was never completed.
fn is_parquet(head: &[u8]) -> bool {
    let is_binary = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let rest = head.strip_prefix(PARQUET_MAGIC);
    rest.is_some_and(|rest| rest.is_empty() || rest.iter().take(4).any(is_binary))
}
