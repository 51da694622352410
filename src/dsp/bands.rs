//! Named frequency bands.

use std::borrow::Cow;
use std::fmt;

/// The frequencies with `low_hz <= f < high_hz`.
#[derive(Clone, Debug, PartialEq)]
pub struct Band {
    pub name: Cow<'static, str>,
    pub low_hz: f64,
    pub high_hz: f64,
}

/// The classic EEG bands, which every band row has.
pub const STANDARD: [Band; 5] = [
    Band::new("delta", 0.5, 4.0),
    Band::new("theta", 4.0, 8.0),
    Band::new("alpha", 8.0, 13.0),
    Band::new("beta", 13.0, 30.0),
    Band::new("gamma", 30.0, 50.0),
];

/// The standard bands together.
pub const TOTAL: Band = Band::new("total", 0.5, 50.0);

impl Band {
    pub const fn new(name: &'static str, low_hz: f64, high_hz: f64) -> Self {
        Self {
            name: Cow::Borrowed(name),
            low_hz,
            high_hz,
        }
    }
}

impl fmt::Display for Band {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}-{} Hz)", self.name, self.low_hz, self.high_hz)
    }
}
