//! EDF, EDF+, BDF and BDF+: the European Data Format and its 24-bit variant.

mod annotation;
mod channels;
mod header;
mod reader;
mod recording;
mod storage;
mod timeline;

pub use header::Flavour;
pub use recording::open;

/// Joins the annotations that fall on one row.
const JOINER: &str = "; ";
