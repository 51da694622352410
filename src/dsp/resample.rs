//! Band-limited interpolation: the value of a signal between its samples.

use std::f64::consts::PI;

/// Zero crossings of the sinc on each side.
const LOBES: usize = 24;

/// Table entries between two zero crossings.
const STEPS_PER_LOBE: usize = 512;

/// Going down, the cutoff is this share of the new Nyquist frequency, so that the filter has
/// closed before anything could fold back.
const DOWNWARD_CUTOFF: f64 = 0.88;

/// A Blackman-windowed sinc for one pair of rates.
pub struct Kernel {
    /// The cutoff as a share of the input's Nyquist frequency.
    cutoff: f64,
    /// One side, from the middle out.
    table: Vec<f64>,
}

impl Kernel {
    pub fn new(from_hz: f64, to_hz: f64) -> Self {
        let point = |step: usize| {
            let x = PI * step as f64 / STEPS_PER_LOBE as f64;
            let edge = x / LOBES as f64;
            let window = 0.42 + 0.5 * edge.cos() + 0.08 * (2.0 * edge).cos();
            if step == 0 { 1.0 } else { window * x.sin() / x }
        };
        Self {
            cutoff: if to_hz < from_hz {
                DOWNWARD_CUTOFF * to_hz / from_hz
            } else {
                1.0
            },
            table: (0..=LOBES * STEPS_PER_LOBE).map(point).collect(),
        }
    }

    /// How many samples on each side count.
    pub fn reach(&self) -> usize {
        (LOBES as f64 / self.cutoff).ceil() as usize
    }

    /// Replaces `weights` by those of `count` consecutive samples, for the value at `position`
    /// samples after the first of them. Beyond the two ends, the end samples are taken to go on.
    ///
    /// The weights add up to 1, so an electrode's offset causes no ripple.
    pub fn weigh(&self, position: f64, count: usize, weights: &mut Vec<f64>) {
        weights.clear();
        weights.resize(count, 0.0);
        let (before, reach) = (position as isize, self.reach() as isize);
        for sample in before + 1 - reach..=before + reach {
            let steps = (sample as f64 - position).abs() * self.cutoff * STEPS_PER_LOBE as f64;
            let step = steps as usize;
            if let Some(&[inner, outer]) = self.table.get(step..step + 2) {
                let weight = inner + (outer - inner) * (steps - step as f64);
                weights[sample.clamp(0, count as isize - 1) as usize] += weight;
            }
        }
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::vector::dot;

    /// The largest error against `gain` times a unit sine at `hz`, on an offset.
    fn error(from_hz: f64, to_hz: f64, hz: f64, gain: f64) -> f64 {
        let sine = |sample: f64| (2.0 * PI * hz * sample / from_hz).sin();
        let samples: Vec<f64> = (0..1000).map(|i| 60_000.0 + sine(i.into())).collect();
        let (kernel, mut weights) = (Kernel::new(from_hz, to_hz), Vec::new());
        let errors = (0..100).map(|step| {
            let position = 400.0 + f64::from(step) * 0.37;
            kernel.weigh(position, samples.len(), &mut weights);
            (dot(&weights, &samples) - 60_000.0 - gain * sine(position)).abs()
        });
        errors.fold(0.0, f64::max)
    }

    #[test]
    fn keeps_what_both_rates_can_hold() {
        for hz in [1.0, 10.0, 37.5] {
            assert!(error(100.0, 256.0, hz, 1.0) < 1e-3, "up, {hz} Hz");
            assert!(error(256.0, 100.0, hz, 1.0) < 1e-3, "down, {hz} Hz");
        }
    }

    #[test]
    fn removes_what_would_fold_back() {
        for hz in [50.0, 60.0, 120.0] {
            assert!(error(256.0, 100.0, hz, 0.0) < 1e-3, "{hz} Hz");
        }
    }
}
