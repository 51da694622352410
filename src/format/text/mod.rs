//! The text formats: NDJSON, and tables with a delimiter.

mod cell;
mod delimited;
mod lines;
mod ndjson;
mod rows;
mod spreadsheet;
mod writer;

pub use cell::Decimal;
pub use delimited::Board;
pub use writer::{Spelling, TextWriter};

use self::lines::Lines;
use super::{Bytes, ReadOptions};
use crate::stream::{Error, Result, Source};

/// The `version` in the `meta` line. A reader refuses a higher one.
const STREAM_VERSION: u64 = 1;

/// Opens text of either kind, by its first line that is not blank.
pub fn open(input: Bytes, options: &ReadOptions) -> Result<Box<dyn Source>> {
    let mut lines = Lines::new(input)?;
    while lines
        .peek(0)?
        .is_some_and(|line| line.trim_ascii().is_empty())
    {
        lines.skip(1);
    }
    let is_binary = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let problem = match lines.peek(0)?.unwrap_or_default().trim_ascii() {
        line if line.iter().any(is_binary) => {
            "it holds binary data, in no format that biopipe reads (NDJSON, CSV, TSV, OpenBCI, \
             BrainFlow, EDF, BDF, Parquet or gzip)"
        }
        [b'{'] | [b'['] | [b'[', b'{', ..] => {
            "it is one JSON document, such as a model, not a stream with one object a line; \
             `jq -c '.[]'` turns an array of rows into one"
        }
        [b'{', ..] => return ndjson::open(lines, options),
        _ => return delimited::open(lines, options),
    };
    Err(Error::at_line(lines.name(), lines.line, problem))
}
