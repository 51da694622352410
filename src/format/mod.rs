//! File formats: one module opens every input and one creates every output.

mod bytes;
mod destination;
mod edf;
mod gzip;
mod open;
#[cfg_attr(not(feature = "parquet"), path = "parquet/absent.rs")]
mod parquet;
mod pipe;
mod resample;
mod table;
mod text;
mod write;

pub use bytes::{Bytes, Input};
pub use destination::{Destination, Replace};
pub use open::{ReadOptions, open, open_bytes};
pub use table::TimeUnit;
pub use text::{Board, Decimal, Spelling};
pub use write::{Format, create_rows, create_samples};

/// The first and last bytes of a Parquet file.
const PARQUET_MAGIC: &[u8; 4] = b"PAR1";
