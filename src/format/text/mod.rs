//! The text formats: NDJSON, and tables with a delimiter.

mod spreadsheet;
mod writer;

pub use writer::{Spelling, TextWriter};

/// The `version` in the `meta` line. A reader refuses a higher one.
const STREAM_VERSION: u64 = 1;
