//! Estimates how fast an AC-coupled amplifier leaks a held level away.
//!
//! Eyes move in jumps and rest in between. So of all the leaks that could be undone, the right one
//! leaves the signal still for most of the time. No labels are needed to find it.

use crate::gesture::point::Point;

/// The leaks tried, per second. A high-pass at f Hz leaks 2πf.
const LEAKS: [f64; 12] = [
    0.0, 0.15, 0.3, 0.45, 0.65, 0.9, 1.3, 2.0, 3.0, 4.3, 6.0, 9.0,
];

/// A leak must lower the restlessness by this share to be believed.
const LEAST_GAIN: f64 = 0.01;

/// How restless the signal would have been with each leak undone.
#[derive(Clone, Debug, Default)]
pub struct LeakFit {
    restlessness: [f64; LEAKS.len()],
}

impl LeakFit {
    /// Adds a stretch over which the signal changed by `change` and enclosed `area` with its
    /// resting level.
    pub fn add(&mut self, change: Point, area: Point, noise: Point) {
        for (sum, leak) in self.restlessness.iter_mut().zip(LEAKS) {
            // The root makes a few large jumps cheaper than constant creeping.
            let speed = (change + area * leak).abs() + noise;
            *sum += speed.v.sqrt() + speed.h.sqrt();
        }
    }

    pub fn merge(&mut self, other: &Self) {
        for (sum, more) in self.restlessness.iter_mut().zip(other.restlessness) {
            *sum += more;
        }
    }

    /// The best leak, per second; zero for a DC-coupled amplifier.
    pub fn leak(&self) -> f64 {
        let to_beat = self.restlessness[0] * (1.0 - LEAST_GAIN);
        let better = self
            .restlessness
            .iter()
            .zip(LEAKS)
            .filter(|f| *f.0 < to_beat);
        better
            .min_by(|a, b| a.0.total_cmp(b.0))
            .map_or(0.0, |f| f.1)
    }
}
