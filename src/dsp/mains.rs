//! Mains hum: finding it in a spectrum, and the notches that remove it.

use super::design::Design;
use super::spectrum::Spectrum;
use super::vector::median;

/// The world's mains frequencies.
pub const MAINS_HZ: [f64; 2] = [50.0, 60.0];

/// A line's power lies this close to its frequency, given bins of 1 Hz or finer.
const LINE_REACH_HZ: f64 = 1.25;
/// The background is measured between these distances from a line, on both sides.
const BACKGROUND_HZ: (f64, f64) = (3.0, 8.0);
/// How many times stronger than the background a line must be.
const PROMINENCE: f64 = 4.0;

const NOTCH_WIDTH_HZ: f64 = 2.0;
/// The fundamental and two harmonics hold nearly all of the hum.
const NOTCHED_LINES: u32 = 3;

/// Hum found in a signal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mains {
    /// 50 or 60.
    pub hz: f64,
    /// The level of the fundamental above the background, in the signal's unit.
    pub rms: f64,
}

impl Mains {
    /// The stronger mains line that stands out of `spectrum`, if either does.
    ///
    /// The bins should be 1 Hz or finer. One periodogram is noisy enough to show a line by chance
    /// now and then, so give an average of a few.
    pub fn detect(spectrum: &Spectrum) -> Option<Self> {
        MAINS_HZ
            .into_iter()
            .filter_map(|hz| Self::line(spectrum, hz))
            .max_by(|a, b| a.rms.total_cmp(&b.rms))
    }

    fn line(spectrum: &Spectrum, hz: f64) -> Option<Self> {
        let (near, far) = BACKGROUND_HZ;
        let line = spectrum.bins(hz - LINE_REACH_HZ, hz + LINE_REACH_HZ);
        let mut background = 0.0_f64;
        // The louder side counts, so that the slope of a low-pass is not taken for a line.
        for side in [
            spectrum.bins(hz - far, hz - near),
            spectrum.bins(hz + near, hz + far),
        ] {
            if !side.is_empty() {
                background = background.max(median(&mut spectrum.density[side].to_vec()));
            }
        }
        let expected = background * line.len() as f64 * spectrum.bin_hz;
        let power = spectrum.power(line);
        // Beside a pure tone there is only rounding error, which has lines of its own.
        let audible = power > spectrum.power(0..spectrum.density.len()) * 1e-9;
        (audible && power > PROMINENCE * expected).then(|| Self {
            hz,
            rms: (power - expected).sqrt(),
        })
    }
}

impl Design {
    /// Adds notches for mains at `hz` and its first harmonics, as far as the rate reaches.
    pub fn without_mains(mut self, hz: f64) -> Self {
        for line in (1..=NOTCHED_LINES).map(|n| f64::from(n) * hz) {
            if line < self.rate / 2.0 {
                self = self.notch(line, NOTCH_WIDTH_HZ);
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise_with_line(hz: usize, power: f64) -> Spectrum {
        let mut density = vec![1.0; 126];
        density[hz] += power;
        Spectrum {
            density,
            bin_hz: 1.0,
        }
    }

    #[test]
    fn finds_frequency_and_level() {
        for hz in [50, 60] {
            let expected = Mains {
                hz: hz as f64,
                rms: 20.0,
            };
            assert_eq!(Mains::detect(&noise_with_line(hz, 400.0)), Some(expected));
        }
    }

    #[test]
    fn other_lines_silence_and_low_rates_are_not_mains() {
        assert_eq!(Mains::detect(&noise_with_line(55, 400.0)), None);
        assert_eq!(Mains::detect(&Spectrum::zero(250, 250.0)), None);
        assert_eq!(Mains::detect(&Spectrum::zero(64, 64.0)), None);
    }
}
