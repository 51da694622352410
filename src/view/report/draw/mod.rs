//! Figures as inline SVG.

mod axis;
mod chart;
pub mod colour;
mod raster;
pub mod scalp;
mod sites;

use std::fmt::{self, Display};

use super::page::Escaped;
pub use axis::Axis;
pub use chart::{Chart, Size};
pub use raster::Raster;

/// The longest name that a figure has room for. Tables give names in full.
const LONGEST_NAME: usize = 15;

/// A finished figure.
pub struct Svg(String);

impl Svg {
    /// `description` is what a screen reader says.
    fn new(width: f64, height: f64, description: &str, content: &str) -> Self {
        Self(format!(
            "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             role=\"img\" aria-label=\"{}\">{content}</svg>",
            Escaped(description)
        ))
    }
}

impl Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Text whose `anchor` (`start`, `middle` or `end`) lies at a point.
fn text((x, y): (f64, f64), anchor: &str, class: &str, words: &str) -> String {
    format!(
        "<text x=\"{x:.0}\" y=\"{:.0}\" text-anchor=\"{anchor}\" class=\"{class}\">{}</text>",
        y + 4.0,
        Escaped(words)
    )
}

/// A name cut to fit a margin. The end is kept, as that is where channel names differ.
fn fitted(name: &str) -> String {
    match name.chars().count().saturating_sub(LONGEST_NAME) {
        0 => name.to_owned(),
        excess => std::iter::once('…')
            .chain(name.chars().skip(excess + 1))
            .collect(),
    }
}
