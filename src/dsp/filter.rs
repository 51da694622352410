//! Running a [`Design`] causally, over one channel or several side by side.

use super::design::{Design, Section};

/// Holes up to this long are bridged. Starting afresh would cost more: the first sample after the
/// hole, hum and all, would be taken for the offset.
const LONGEST_BRIDGE_SECONDS: f64 = 0.1;
/// A channel that comes back from a hole further than this from where it left has a new offset.
const LARGEST_BRIDGED_STEP_UV: f64 = 2000.0;
/// Stands for a hole too long to bridge, such as the one before the first sample.
const UNSETTLED: usize = usize::MAX;

/// A causal filter over `N` channels that share a design.
///
/// Each channel starts settled, as if its first sample had been there for ever, so an electrode's
/// offset causes no transient. A missing sample (NaN) comes out missing and does not poison the
/// state: a short hole is bridged with the last value, and after a long one the channel settles
/// again.
#[derive(Clone, Debug)]
pub struct Filter<const N: usize = 1> {
    stages: Vec<Stage<N>>,
    passes_offset: bool,
    longest_bridge: usize,
    /// The level each channel settled on. It bypasses the stages, which keeps their state small.
    offset: [f64; N],
    last_input: [f64; N],
    /// Samples missed since `last_input`.
    missed: [usize; N],
}

/// A section with its state, in transposed direct form II.
#[derive(Clone, Debug)]
struct Stage<const N: usize> {
    section: Section,
    state: [[f64; N]; 2],
}

impl Filter {
    /// A filter for one channel.
    pub fn new(design: &Design) -> Self {
        Self::side_by_side(design)
    }

    /// Filters the next sample.
    #[inline]
    pub fn process(&mut self, sample: f64) -> f64 {
        self.process_row([sample])[0]
    }
}

impl<const N: usize> Filter<N> {
    /// A filter for `N` channels.
    pub fn side_by_side(design: &Design) -> Self {
        let stage = |&section| Stage {
            section,
            state: [[0.0; N]; 2],
        };
        Self {
            stages: design.sections.iter().map(stage).collect(),
            passes_offset: design.passes_offset,
            longest_bridge: (LONGEST_BRIDGE_SECONDS * design.rate) as usize,
            offset: [0.0; N],
            last_input: [0.0; N],
            missed: [UNSETTLED; N],
        }
    }

    /// Filters the next sample of every channel.
    #[inline(always)]
    pub fn process_row(&mut self, row: [f64; N]) -> [f64; N] {
        let mut unbroken = true;
        for (sample, missed) in row.iter().zip(&self.missed) {
            unbroken &= sample.is_finite() & (*missed == 0);
        }
        if unbroken {
            self.last_input = row;
            self.advance()
        } else {
            self.process_broken_row(row)
        }
    }

    /// Accounts for `samples` rows that were lost, as a jump in time shows.
    pub fn skip(&mut self, samples: usize) {
        if samples > self.longest_bridge {
            self.reset();
        } else {
            for _ in 0..samples {
                self.process_broken_row([f64::NAN; N]);
            }
        }
    }

    /// Forgets the past: every channel settles on its next sample.
    pub fn reset(&mut self) {
        self.missed = [UNSETTLED; N];
    }

    #[cold]
    fn process_broken_row(&mut self, row: [f64; N]) -> [f64; N] {
        for (lane, sample) in row.into_iter().enumerate() {
            if !sample.is_finite() {
                self.missed[lane] = self.missed[lane].saturating_add(1);
                continue;
            }
            let missed = std::mem::take(&mut self.missed[lane]);
            let moved = (sample - self.last_input[lane]).abs() > LARGEST_BRIDGED_STEP_UV;
            if missed > self.longest_bridge || (missed > 0 && moved) {
                self.settle(lane, sample);
            }
            self.last_input[lane] = sample;
        }
        let mut output = self.advance();
        for (value, missed) in output.iter_mut().zip(self.missed) {
            if missed > 0 {
                *value = f64::NAN;
            }
        }
        output
    }

    fn settle(&mut self, lane: usize, level: f64) {
        self.offset[lane] = level;
        for stage in &mut self.stages {
            stage.state[0][lane] = 0.0;
            stage.state[1][lane] = 0.0;
        }
    }

    /// Runs `last_input` through the stages.
    #[inline(always)]
    fn advance(&mut self) -> [f64; N] {
        let mut values = self.last_input;
        for (value, offset) in values.iter_mut().zip(&self.offset) {
            *value -= offset;
        }
        for Stage { section, state } in &mut self.stages {
            let Section { b, a } = *section;
            for (lane, value) in values.iter_mut().enumerate() {
                let input = *value;
                *value = b[0] * input + state[0][lane];
                state[0][lane] = b[1] * input + state[1][lane] - a[0] * *value;
                state[1][lane] = b[2] * input - a[1] * *value;
            }
        }
        if self.passes_offset {
            for (value, offset) in values.iter_mut().zip(&self.offset) {
                *value += offset;
            }
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(design: &Design, input: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut filter = Filter::new(design);
        input.into_iter().map(|x| filter.process(x)).collect()
    }

    /// A sawtooth on a 60 mV offset.
    fn sawtooth() -> impl Iterator<Item = f64> {
        (0..200).map(|i| 60_000.0 + f64::from(i * 7 % 31))
    }

    #[test]
    fn agrees_with_scipy() {
        // Samples 1, 20 and 199 of sosfilt(sos, x, zi=sosfilt_zi(sos) * x[0]).
        let new = || Design::new(250.0);
        let cases = [
            (
                new().lowpass(4, 30.0),
                [60000.062401, 60015.189690, 60011.705178],
            ),
            (
                new().lowpass(5, 10.0),
                [60000.000150, 60014.276990, 60014.254533],
            ),
            (new().highpass(4, 0.5), [6.886006, 8.094323, 13.087788]),
            (new().highpass(3, 8.0), [5.723077, 4.471758, 11.187149]),
            (
                new().notch(60.0, 2.0),
                [60006.828349, 60013.273207, 60031.524650],
            ),
        ];
        for (design, expected) in cases {
            let output = run(&design, sawtooth());
            for (index, expected) in [1, 20, 199].into_iter().zip(expected) {
                assert!((output[index] - expected).abs() < 1e-5, "{design:?}");
            }
        }
    }

    #[test]
    fn starts_settled_on_an_offset() {
        let constant = [60_000.0; 50];
        let high = Design::new(250.0).highpass(4, 0.5).notch(50.0, 2.0);
        assert_eq!(run(&high, constant), [0.0; 50]);
        let low = Design::new(250.0).lowpass(4, 30.0);
        assert_eq!(run(&low, constant), constant);
    }

    #[test]
    fn a_short_hole_is_bridged() {
        let design = Design::new(250.0).highpass(4, 1.0);
        let whole = run(&design, sawtooth());
        let mut input: Vec<f64> = sawtooth().collect();
        input[100] = f64::NAN;
        let holed = run(&design, input);
        assert!(holed[100].is_nan());
        assert!((101..200).all(|i| (holed[i] - whole[i]).abs() < 1.0));
    }

    #[test]
    fn settles_again_on_a_new_offset_after_a_hole() {
        let design = Design::new(250.0).highpass(4, 1.0);
        let output = run(&design, [60_000.0, f64::NAN, -20_000.0, -20_000.0]);
        assert_eq!(output[2..], [0.0, 0.0]);

        let mut filter = Filter::new(&design);
        filter.process(100.0);
        filter.skip(250);
        assert_eq!(filter.process(300.0), 0.0);
    }
}
