//! Filters, spectra and signal quality: state machines over samples, with no I/O.

pub mod design;
pub mod filter;
pub mod mains;
pub mod quality;
pub mod spectrum;
pub mod vector;
