//! Detects the format of an input and opens it as a source.

use super::{Bytes, Input};
use crate::stream::{Content, Error, Result, Selected, Source};

/// What the user has said about the input.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// States or overrides the sample rate, in Hz.
    pub rate: Option<f64>,
    /// The signals to keep; empty for all.
    pub channels: Vec<String>,
}

/// Opens a file or standard input, whatever its format.
pub fn open(input: &Input, options: &ReadOptions) -> Result<Box<dyn Source>> {
    open_bytes(Bytes::open(input)?, options)
}

/// Like [`open`], for bytes that the caller has looked at or wrapped.
pub fn open_bytes(bytes: Bytes, options: &ReadOptions) -> Result<Box<dyn Source>> {
    let source = detect(bytes, options)?;
    let is_samples = matches!(source.schema().content, Content::Samples { .. });
    if is_samples && !options.channels.is_empty() {
        return Ok(Box::new(Selected::new(source, &options.channels)?));
    }
    Ok(source)
}

fn detect(mut bytes: Bytes, _options: &ReadOptions) -> Result<Box<dyn Source>> {
    bytes.peek(8)?;
    Err(Error::data(bytes.name(), "its format is not known"))
}
