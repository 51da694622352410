//! The electrodes of a simulated recording, and where on the head they sit.

use crate::stream::{Error, Result};

/// The most channels that can be simulated.
pub const MAX_CHANNELS: usize = 256;

/// Name, distance from the forehead and distance from the midline, both from 0 to 1.
const TEN_TWENTY: [(&str, f64, f64); 19] = [
    ("Fp1", 0.0, 0.3),
    ("Fp2", 0.0, 0.3),
    ("F7", 0.2, 0.8),
    ("F3", 0.25, 0.4),
    ("Fz", 0.25, 0.0),
    ("F4", 0.25, 0.4),
    ("F8", 0.2, 0.8),
    ("T3", 0.5, 1.0),
    ("C3", 0.5, 0.5),
    ("Cz", 0.5, 0.0),
    ("C4", 0.5, 0.5),
    ("T4", 0.5, 1.0),
    ("T5", 0.8, 0.8),
    ("P3", 0.75, 0.4),
    ("Pz", 0.75, 0.0),
    ("P4", 0.75, 0.4),
    ("T6", 0.8, 0.8),
    ("O1", 1.0, 0.3),
    ("O2", 1.0, 0.3),
];

/// One electrode.
#[derive(Clone, Debug)]
pub struct Site {
    pub name: String,
    /// Picks the electrode's own noise, which so does not depend on what else is simulated.
    pub(super) index: usize,
    /// 0 at the forehead, 1 at the back of the head.
    pub(super) back: f64,
    /// 0 on the midline, 1 above an ear.
    pub(super) side: f64,
}

impl Site {
    /// The 19 sites of the 10-20 montage.
    pub fn ten_twenty() -> Vec<Self> {
        let site = |(index, &(name, back, side)): (usize, &(&str, f64, f64))| Self {
            name: name.to_owned(),
            index,
            back,
            side,
        };
        TEN_TWENTY.iter().enumerate().map(site).collect()
    }

    /// The 10-20 montage for 19, otherwise `ch1`, `ch2`, ... from the front to the back.
    pub fn numbered(count: usize) -> Vec<Self> {
        if count == TEN_TWENTY.len() {
            return Self::ten_twenty();
        }
        let site = |index| Self {
            name: format!("ch{}", index + 1),
            index,
            // A single channel goes to the back, where the alpha is.
            back: 1.0 - (count - 1 - index) as f64 / (count - 1).max(1) as f64,
            side: [0.3, 0.9][index % 2],
        };
        (0..count).map(site).collect()
    }

    /// Some sites of the 10-20 montage, named in any case.
    pub fn named(names: &[String]) -> Result<Vec<Self>> {
        let all = Self::ten_twenty();
        let mut sites: Vec<Self> = Vec::new();
        for name in names {
            let Some(site) = all.iter().find(|site| site.name.eq_ignore_ascii_case(name)) else {
                return Err(Error::usage(format!(
                    "--channels {name}: give a number from 1 to {MAX_CHANNELS}, or some of {}",
                    TEN_TWENTY.map(|(name, ..)| name).join(", ")
                )));
            };
            if sites.iter().all(|chosen| chosen.index != site.index) {
                sites.push(site.clone());
            }
        }
        Ok(sites)
    }
}
