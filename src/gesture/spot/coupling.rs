//! Estimates the high-pass of an AC-coupled amplifier, so that it can be undone.
//!
//! Eyes move in jumps and rest in between. So of all the filters that could be undone, the right
//! one leaves the signal still for most of the time. No labels are needed to find it.

use serde::{Deserialize, Serialize};

use crate::gesture::point::Point;

/// The leaks tried, per second. A first-order high-pass at f Hz leaks 2πf.
const LEAKS: [f64; 13] = [
    0.0, 0.15, 0.3, 0.45, 0.65, 0.9, 1.3, 2.0, 3.0, 4.3, 6.0, 9.0, 13.0,
];

/// The rebounds tried, over the square of the leak: one pole, two equal poles, and Butterworth.
const REBOUNDS: [f64; 3] = [0.0, 0.25, 0.5];

/// Each further pole must lower the restlessness by this share to be believed.
const LEAST_GAIN: f64 = 0.01;

/// A high-pass s² / (s² + leak·s + rebound). Both are zero for a DC-coupled amplifier.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Coupling {
    /// How fast a held level leaks away, per second.
    pub leak: f64,
    /// How hard it then swings past the resting level, per second squared.
    pub rebound: f64,
}

impl Coupling {
    fn tried() -> impl Iterator<Item = Self> {
        REBOUNDS.into_iter().flat_map(|share| {
            LEAKS.map(|leak| Self {
                leak,
                rebound: share * leak * leak,
            })
        })
    }

    /// What the amplifier took away while the signal enclosed these areas.
    pub fn loss(self, areas: Areas) -> Point {
        areas.once * self.leak + areas.twice * self.rebound
    }

    fn poles(self) -> i32 {
        i32::from(self.leak > 0.0) + i32::from(self.rebound > 0.0)
    }
}

/// The signal's distance from its resting level, integrated once and twice.
#[derive(Clone, Copy, Default)]
pub struct Areas {
    pub once: Point,
    pub twice: Point,
}

/// How restless the signal would have been with each coupling undone.
#[derive(Clone, Debug)]
pub struct CouplingFit(Vec<(Coupling, f64)>);

impl Default for CouplingFit {
    fn default() -> Self {
        Self(Coupling::tried().map(|coupling| (coupling, 0.0)).collect())
    }
}

impl CouplingFit {
    /// Adds a stretch over which the signal changed by `change` and enclosed `areas`.
    pub fn add(&mut self, change: Point, areas: Areas, noise: Point) {
        for (coupling, sum) in &mut self.0 {
            // The root makes a few large jumps cheaper than constant creeping.
            let speed = (change + coupling.loss(areas)).abs() + noise;
            *sum += speed.v.sqrt() + speed.h.sqrt();
        }
    }

    pub fn merge(&mut self, other: &Self) {
        for (tried, more) in self.0.iter_mut().zip(&other.0) {
            tried.1 += more.1;
        }
    }

    pub fn best(&self) -> Coupling {
        let cost =
            |(coupling, sum): &(Coupling, f64)| sum * (1.0 + LEAST_GAIN).powi(coupling.poles());
        let best = self.0.iter().min_by(|a, b| cost(a).total_cmp(&cost(b)));
        best.map_or_else(Coupling::default, |best| best.0)
    }
}
