//! EDF and BDF, in and out.

mod peers;
mod read;
pub mod write;

use serde_json::Value;

/// The time and text of each row that has something in `column`.
fn texts<'a>(rows: &'a [Value], column: &str) -> Vec<(f64, &'a str)> {
    let text = |row: &'a Value| Some((row["t"].as_f64()?, row[column].as_str()?));
    rows.iter().filter_map(text).collect()
}
