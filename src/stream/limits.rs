//! Sizes far above real use. Input past them is refused before it can exhaust memory.

/// Columns in a stream.
pub const MAX_COLUMNS: usize = 4096;

/// Samples per second.
pub const MAX_RATE_HZ: f64 = 1e6;

/// Samples per second: about one a day.
pub const MIN_RATE_HZ: f64 = 1e-5;

/// The size of `t`, in seconds: about 30 years.
pub const MAX_TIME_S: f64 = 1e9;

/// Bytes in one line of text.
pub const MAX_LINE_BYTES: usize = 1 << 20;

/// Whether a stream may have this rate.
pub fn is_valid_rate(hertz: f64) -> bool {
    (MIN_RATE_HZ..=MAX_RATE_HZ).contains(&hertz)
}
