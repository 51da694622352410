//! Notices a blink as it starts, long before `classify` has decided what it was.

const BASELINE_S: f64 = 0.5;

/// The estimate of the noise changes by a factor of e in this time, from this share of the peak.
const NOISE_S: f64 = 0.5;
const LEAST_NOISE_SHARE: f64 = 0.01;

/// The size of a blink is remembered for about this long.
const MEMORY_S: f64 = 60.0;

/// A blink leaves the baseline by this many times the noise, and this share of recent blinks.
const NOISE_FACTOR: f64 = 6.0;
const PEAK_SHARE: f64 = 0.3;

/// The head goes on shaking for a moment, and the next blink of a double one is near.
const AFTERMATH_S: f64 = 0.4;

/// It needs neither the unit nor the sign of the signal.
#[derive(Default)]
pub struct Lids {
    baseline: Option<f64>,
    /// How long the signal has been watched.
    seen_s: f64,
    noise: f64,
    peak: f64,
    busy_s: f64,
}

impl Lids {
    /// Whether the lids are moving, or just were, by the vertical EOG.
    pub fn are_busy(&mut self, eog: f64, step_s: f64) -> bool {
        self.busy_s -= step_s;
        if eog.is_finite() {
            let baseline = self.baseline.get_or_insert(eog);
            let distance = (eog - *baseline).abs();
            *baseline += (eog - *baseline) * (step_s / BASELINE_S).min(1.0);
            self.peak = distance.max(self.peak * (-step_s / MEMORY_S).exp());
            self.seen_s += step_s;
            if self.seen_s < NOISE_S {
                // Until the noise is known, all of it would pass for blinks and hold the pointer.
                self.noise += (distance - self.noise) * step_s / self.seen_s;
                return false;
            }
            let limit = (NOISE_FACTOR * self.noise).max(PEAK_SHARE * self.peak);
            if distance > limit {
                self.busy_s = AFTERMATH_S;
            }
            // Equal steps up and down settle on the median, which blinks do not disturb.
            let towards = (distance - self.noise).signum();
            self.noise *= (towards * step_s / NOISE_S).exp();
            self.noise = self.noise.max(LEAST_NOISE_SHARE * self.peak);
        }
        self.busy_s > 0.0
    }
}
