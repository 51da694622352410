//! Sample streams made from formulas.

use std::f64::consts::TAU;

pub fn sine(hz: f64, peak: f64, t: f64) -> f64 {
    peak * (TAU * hz * t).sin()
}

/// A stream as NDJSON. `row` gives the values at a time: NaN is missing, and `None` a lost row.
pub fn ndjson<const N: usize>(
    rate: u32,
    seconds: u32,
    names: [&str; N],
    row: impl Fn(f64) -> Option<[f64; N]>,
) -> String {
    let mut text = format!("{{\"meta\":{{\"version\":1,\"rate\":{rate}}}}}\n");
    for index in 0..rate * seconds {
        let t = f64::from(index) / f64::from(rate);
        if let Some(values) = row(t) {
            text += &format!("{{\"t\":{t}");
            for (name, value) in names.iter().zip(values) {
                text += &format!(",\"{name}\":{}", serde_json::Value::from(value));
            }
            text += "}\n";
        }
    }
    text
}
