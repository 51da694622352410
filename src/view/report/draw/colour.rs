//! Colours that stay apart under the common kinds of colour blindness: the Okabe-Ito set for
//! categories, and a ramp through the viridis hues, of steadily rising lightness, for amounts.

pub const BLUE: &str = "#0072b2";
pub const ORANGE: &str = "#e69f00";
pub const GREEN: &str = "#009e73";
pub const VERMILION: &str = "#d55e00";
pub const PURPLE: &str = "#cc79a7";
pub const SKY: &str = "#56b4e9";
pub const INK: &str = "#1c2430";
pub const GREY: &str = "#aab3be";
pub const GRID: &str = "#e9edf1";

const CATEGORIES: [&str; 7] = [BLUE, ORANGE, INK, SKY, PURPLE, GREEN, VERMILION];

const RAMP: [[f64; 3]; 5] = [
    [68.0, 1.0, 84.0],
    [59.0, 82.0, 139.0],
    [33.0, 145.0, 140.0],
    [94.0, 201.0, 98.0],
    [253.0, 231.0, 37.0],
];

pub fn category(index: usize) -> &'static str {
    CATEGORIES[index % CATEGORIES.len()]
}

/// One of the colours above, from invisible at 0 to solid at 1.
pub fn faded(colour: &str, opacity: f64) -> String {
    format!("{colour}{:02x}", (opacity * 255.0) as u8)
}

/// Red, green and blue for an amount from 0 to 1.
pub(super) fn ramp(share: f64) -> [u8; 3] {
    let place = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f64;
    let below = (place as usize).min(RAMP.len() - 2);
    let (from, to) = (RAMP[below], RAMP[below + 1]);
    [0, 1, 2].map(|part| (from[part] + (to[part] - from[part]) * (place - below as f64)) as u8)
}
