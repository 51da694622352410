//! Puts the EOG channels of any stream on a fixed time grid, so that nothing after it depends on
//! the sample rate.

use super::point::Point;
use crate::dsp::{design::Design, filter::Filter};
use crate::stream::{Block, Result, Schema, names};

/// Slower streams cannot show the blinks of a double blink apart.
const LOWEST_RATE_HZ: f64 = 20.0;

/// Lost samples are bridged for this long. After a longer loss, detection starts afresh.
const LONGEST_BRIDGE_S: f64 = 0.5;

/// A loss of this length could hide a blink.
const BLIND_S: f64 = 0.1;

/// The low-pass rings for this long after a start, most of all on mains hum.
const SETTLING_S: f64 = 0.1;

/// A live amplifier never repeats one value for this long.
const STUCK_S: f64 = 0.035;

/// Larger values count as missing, which keeps every later sum and square finite.
const LARGEST_VALUE: f64 = 1e15;

/// The rate of a grid, and the low-pass applied on it.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub rate: f64,
    pub lowpass_hz: f64,
}

/// One step of the grid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tick {
    pub t: f64,
    /// The low-passed signal.
    pub level: Point,
    /// The largest step between two raw samples.
    pub jump: Point,
    /// Whether the vertical and horizontal channels are repeating one value.
    pub stuck: [bool; 2],
    /// It lies in a loss of samples that could hide a blink.
    pub blind: bool,
    /// This tick does not follow on from the one before.
    pub restart: bool,
}

/// The columns that hold the vertical and, if there is one, the horizontal channel.
#[derive(Clone, Copy)]
pub struct Columns {
    v: usize,
    h: Option<usize>,
}

impl Columns {
    /// The channels to use when no model names them: `eog_v` and `eog_h`, or else the stream's
    /// only one or two electrodes.
    pub fn choose(schema: &Schema) -> Result<Vec<String>> {
        schema.rate()?;
        let (v, h) = (schema.signal(names::EOG_V), schema.signal(names::EOG_H));
        let mut chosen = match v {
            Some(v) => [v].into_iter().chain(h).collect(),
            None => schema.electrodes(),
        };
        if chosen.is_empty() && schema.signals.len() == 1 {
            chosen.push(0);
        }
        // A horizontal channel alone would have its glances taken for blinks.
        if !(1..=2).contains(&chosen.len()) || (h.is_some() && h == chosen.first().copied()) {
            return Err(schema.error(
                "there is no channel eog_v; name the vertical channel, and then the horizontal \
                 one if there is one, such as --channels Fp1,F8",
            ));
        }
        let name = |index: usize| schema.signals[index].name.clone();
        Ok(chosen.into_iter().map(name).collect())
    }

    /// Finds one or two named channels in a stream that is fast enough for gestures.
    pub fn find(schema: &Schema, channels: &[String]) -> Result<Self> {
        let rate = schema.rate()?;
        if rate < LOWEST_RATE_HZ {
            return Err(schema.error(format!(
                "it has {rate:.3} samples a second, and gestures need at least {LOWEST_RATE_HZ}; \
                 if that rate is wrong, state the right one with --rate"
            )));
        }
        let h = channels.get(1).map(|name| schema.require_signal(name));
        Ok(Self {
            v: schema.require_signal(&channels[0])?,
            h: h.transpose()?,
        })
    }

    pub fn sample(self, block: &Block, row: usize) -> Point {
        let h = self.h.map_or(0.0, |h| block.signals[h][row]);
        Point::new(block.signals[self.v][row], h)
    }
}

/// Averages the samples, joined by straight lines, over each step of the grid.
pub struct Grid {
    step: f64,
    filter: Filter<2>,
    /// The last usable sample.
    last: Option<(f64, Point)>,
    /// When the horizontal channel last had a value. It is held while it has none.
    h_seen: f64,
    /// When each channel last changed.
    changed: [f64; 2],
    start: f64,
    ticks: u64,
    area: Point,
    jump: Point,
    restart: bool,
}

impl Grid {
    pub fn new(spacing: Spacing) -> Self {
        let design = Design::new(spacing.rate).lowpass(4, spacing.lowpass_hz);
        Self {
            step: 1.0 / spacing.rate,
            filter: Filter::side_by_side(&design),
            last: None,
            h_seen: f64::NEG_INFINITY,
            changed: [0.0; 2],
            start: 0.0,
            ticks: 0,
            area: Point::ZERO,
            jump: Point::ZERO,
            restart: true,
        }
    }

    /// Whether the ticks given so far still describe the signal at time `t`.
    pub fn is_current(&self, t: f64) -> bool {
        !self.restart && self.last.is_some_and(|last| t - last.0 <= LONGEST_BRIDGE_S)
    }

    /// Takes a sample, and calls `emit` with each tick that it completes.
    pub fn push(&mut self, t: f64, mut sample: Point, mut emit: impl FnMut(Tick)) {
        let usable = |value: f64| value.abs() <= LARGEST_VALUE;
        if !usable(sample.v) {
            return;
        }
        let mut h_is_back = false;
        if usable(sample.h) {
            h_is_back = t - std::mem::replace(&mut self.h_seen, t) > LONGEST_BRIDGE_S;
        } else {
            sample.h = self.last.map_or(0.0, |last| last.1.h);
        }
        let last = self.last.replace((t, sample));
        let Some((before_t, before)) = last.filter(|l| t - l.0 <= LONGEST_BRIDGE_S && !h_is_back)
        else {
            return self.start_at(t);
        };

        let change = sample - before;
        self.jump = self.jump.max(change.abs());
        for (changed, by) in self.changed.iter_mut().zip([change.v, change.h]) {
            if by != 0.0 {
                *changed = t;
            }
        }
        let span = (t - before_t).max(f64::MIN_POSITIVE);
        let area = |from: f64, to: f64| {
            (before + change * (((from + to) / 2.0 - before_t) / span)) * (to - from)
        };
        let mut from = before_t;
        loop {
            let end = self.start + (self.ticks + 1) as f64 * self.step;
            // The allowance lets a sample that lies on the grid complete its tick.
            if end > t + 1e-9 {
                break;
            }
            self.area += area(from, end);
            from = end;
            if let Some(tick) = self.complete(end) {
                emit(Tick {
                    blind: span > BLIND_S,
                    ..tick
                });
            }
        }
        if t > from {
            self.area += area(from, t);
        }
    }

    fn start_at(&mut self, t: f64) {
        self.filter.reset();
        (self.start, self.ticks, self.changed) = (t, 0, [t; 2]);
        (self.area, self.jump, self.restart) = (Point::ZERO, Point::ZERO, true);
    }

    fn complete(&mut self, t: f64) -> Option<Tick> {
        let length = t - (self.start + self.ticks as f64 * self.step);
        let mean = std::mem::take(&mut self.area) * (1.0 / length);
        let [v, h] = self.filter.process_row([mean.v, mean.h]);
        let jump = std::mem::take(&mut self.jump);
        self.ticks += 1;
        (self.ticks as f64 * self.step > SETTLING_S).then(|| Tick {
            t,
            level: Point::new(v, h),
            jump,
            stuck: self.changed.map(|changed| t - changed > STUCK_S),
            blind: false,
            restart: std::mem::take(&mut self.restart),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::gesture::spot::SPACING;

    fn ticks(rate: f64, signal: impl Fn(f64) -> f64) -> Vec<Tick> {
        let (mut grid, mut ticks) = (Grid::new(SPACING), Vec::new());
        for row in 0..=(2.0 * rate) as usize {
            let t = row as f64 / rate;
            grid.push(t, Point::new(signal(t), 0.0), |tick| ticks.push(tick));
        }
        ticks
    }

    #[test]
    fn rate_and_hum_barely_show() {
        let slow = |t: f64| 100.0 * (TAU * 3.0 * t).sin();
        let clean = ticks(1000.0, slow);
        for (rate, mains) in [(128.0, 50.0), (200.0, 60.0), (250.0, 50.0), (512.0, 60.0)] {
            let noisy = ticks(rate, |t| slow(t) + 100.0 * (TAU * mains * t).cos());
            assert_eq!(noisy.len(), clean.len());
            for (noisy, clean) in noisy.iter().zip(&clean) {
                assert!((noisy.level.v - clean.level.v).abs() < 5.0, "{rate} Hz");
            }
        }
    }

    #[test]
    fn only_long_losses_restart() {
        let restarts = |lost_s: f64| {
            let lossy = |t: f64| {
                if (1.0..1.0 + lost_s).contains(&t) {
                    f64::NAN
                } else {
                    t
                }
            };
            ticks(200.0, lossy).iter().filter(|t| t.restart).count()
        };
        assert_eq!((restarts(0.05), restarts(0.7)), (1, 2));
    }
}
