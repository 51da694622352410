//! Reads the `meta` line.

use serde_json::{Map, Value};

use crate::format::table::StatedRate;
use crate::format::text::STREAM_VERSION;
use crate::stream::limits;

/// What the `meta` line says.
#[derive(Default)]
pub struct Meta {
    pub rate: StatedRate,
    pub units: Map<String, Value>,
    pub texts: Option<Vec<String>>,
    /// The keys that are only passed on.
    pub rest: Map<String, Value>,
}

impl Meta {
    pub fn parse(value: Value) -> Result<Self, String> {
        #[derive(serde::Deserialize)]
        struct Keys {
            rate: Option<Value>,
            units: Option<Map<String, Value>>,
            text: Option<Vec<String>>,
            #[serde(flatten)]
            rest: Map<String, Value>,
        }
        if let Some(version) = value["version"]
            .as_u64()
            .filter(|&found| found > STREAM_VERSION)
        {
            return Err(format!(
                "the stream has version {version}, and this biopipe reads up to {STREAM_VERSION}; \
                 install a newer one"
            ));
        }
        let mut keys: Keys =
            serde_json::from_value(value).map_err(|e| format!("the meta line is damaged: {e}"))?;
        keys.rest.shift_remove("version");
        let units = keys.units.unwrap_or_default();
        if units.len() + keys.text.as_ref().map_or(0, Vec::len) > limits::MAX_COLUMNS {
            return Err(format!(
                "the meta line lists more than {} columns",
                limits::MAX_COLUMNS
            ));
        }
        let as_number = |rate: Value| rate.as_f64().or_else(|| rate.as_str()?.parse().ok());
        let rate = match keys.rate.map(|rate| as_number(rate).unwrap_or(f64::NAN)) {
            Some(rate) if limits::is_valid_rate(rate) => StatedRate::Exactly(rate),
            Some(rate) => {
                return Err(format!(
                    "the meta line gives a rate of {rate} Hz, outside the limits of {} to {} Hz",
                    limits::MIN_RATE_HZ,
                    limits::MAX_RATE_HZ
                ));
            }
            None => StatedRate::None,
        };
        Ok(Self {
            rate,
            units,
            texts: keys.text,
            rest: keys.rest,
        })
    }
}
