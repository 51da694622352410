//! The length of a record, which is all that the format says of the rate.

/// Annotations keep time in ticks of 100 ns, as EDFlib does.
const TICKS_PER_SECOND: u64 = 10_000_000;

/// Keeps a record small in memory and within what other readers take.
const MAX_RECORD_VALUES: usize = 1 << 18;

/// Record lengths tried in search of one whose duration fits the header's eight characters.
const MAX_CANDIDATES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    /// In each record.
    pub samples: usize,
    ticks: u64,
}

impl Timing {
    /// The record of up to a second that comes closest to `rate`; the longest, of equals.
    pub fn new(rate: f64, signals: usize) -> Self {
        let most = (rate as usize).min(MAX_RECORD_VALUES / signals).max(1);
        let candidates = (most.div_ceil(8)..=most).rev().take(MAX_CANDIDATES);
        let timings = candidates.map(|samples| {
            let seconds = samples as f64 / rate;
            let digits = (seconds.round() as u64).max(1).ilog10() + 1;
            let resolution = 10u64.pow(digits);
            let units = (seconds * (TICKS_PER_SECOND / resolution) as f64).round() as u64;
            Self {
                samples,
                ticks: units.max(1) * resolution,
            }
        });
        let error = |timing: &Self| ((timing.rate() / rate - 1.0).abs() * 1e11) as u64;
        timings.min_by_key(error).expect("the range is not empty")
    }

    fn rate(self) -> f64 {
        (self.samples as u64 * TICKS_PER_SECOND) as f64 / self.ticks as f64
    }

    /// The time from one sample to a later one, in seconds. Samples count from the file's first.
    pub fn between(self, from: u64, to: u64) -> String {
        let (samples, ticks) = (self.samples as u128, u128::from(self.ticks));
        let at = |sample| ((u128::from(sample) * ticks + samples / 2) / samples) as u64;
        let ticks = at(to) - at(from);
        let text = format!(
            "{}.{:07}",
            ticks / TICKS_PER_SECOND,
            ticks % TICKS_PER_SECOND
        );
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(rate: f64, signals: usize) -> (usize, String) {
        let timing = Timing::new(rate, signals);
        (timing.samples, timing.between(0, timing.samples as u64))
    }

    #[test]
    fn common_rates_are_exact() {
        assert_eq!(record(256.0, 8), (256, "1".into()));
        assert_eq!(record(200.0 / 3.0, 5), (66, "0.99".into()));
        assert_eq!(record(12.8, 1), (12, "0.9375".into()));
        assert_eq!(record(0.1, 1), (1, "10".into()));
        assert_eq!(record(16_000.0, 224), (1170, "0.073125".into()));
    }

    #[test]
    fn any_rate_is_close_and_fits_the_header() {
        for step in 0..260 {
            let rate = 1e-5 * 1.1_f64.powi(step);
            let timing = Timing::new(rate, 4);
            assert!((timing.rate() / rate - 1.0).abs() < 1e-6, "{rate}");
            assert!(record(rate, 4).1.len() <= 8, "{rate}");
        }
    }
}
