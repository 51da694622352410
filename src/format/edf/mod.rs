//! EDF, EDF+, BDF and BDF+: the European Data Format and its 24-bit variant.

mod annotation;
mod channels;
mod header;
mod reader;
mod recording;
mod storage;
mod timeline;
mod write;

pub use header::Flavour;
pub use recording::open;
pub use write::EdfWriter;
