//! Focus, relaxation and a coarse state. They are heuristics: shares of the power from 4 to 30 Hz.

use super::protocol::{ALPHA, BETA, THETA};
use crate::dsp::bands::Band;

/// The bands that the scores are made from.
pub(super) const RHYTHMS: [Band; 3] = [THETA, ALPHA, BETA];

const AVERAGING_SECONDS: f64 = 2.0;
/// Theta leads in any 1/f background, so it must lead clearly to mean anything.
const DROWSY_SHARE: f64 = 0.55;
const RELAXED_SHARE: f64 = 0.45;
const FOCUSED_SHARE: f64 = 0.4;

/// Running averages of the power in each of [`RHYTHMS`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scores {
    powers: [f64; 3],
}

impl Scores {
    /// Takes in a clean reading that stands for `seconds`.
    pub fn update(&mut self, powers: [f64; 3], seconds: f64) {
        if powers.iter().all(|power| power.is_finite()) {
            let weight = 1.0 - (-seconds / AVERAGING_SECONDS).exp();
            for (average, power) in self.powers.iter_mut().zip(powers) {
                *average += weight * (power - *average);
            }
        }
    }

    pub fn focus(&self) -> f64 {
        self.shares()[2]
    }

    pub fn relaxation(&self) -> f64 {
        self.shares()[1]
    }

    pub fn state(&self) -> &'static str {
        match self.shares() {
            [theta, _, _] if theta >= DROWSY_SHARE => "drowsy",
            [_, alpha, beta] if alpha >= RELAXED_SHARE && alpha >= beta => "relaxed",
            [_, _, beta] if beta >= FOCUSED_SHARE => "focused",
            _ => "neutral",
        }
    }

    /// Equal until there has been a clean reading.
    fn shares(&self) -> [f64; 3] {
        let total: f64 = self.powers.iter().sum();
        if total > 0.0 {
            self.powers.map(|power| power / total)
        } else {
            [1.0 / 3.0; 3]
        }
    }
}
