//! What the eyes and the head do, as a sum of smooth movements.

use std::f64::consts::PI;
use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::stream::names::Direction;

/// Sizes at the amplifier's input, in ADC counts.
const BLINK_COUNTS: Range<f64> = 880.0..1150.0;
const LONG_BLINK_COUNTS: Range<f64> = 1600.0..2400.0;
const LOOK_COUNTS: Range<f64> = 580.0..740.0;
const GLANCE_COUNTS: Range<f64> = -90.0..90.0;

/// The share of an eye movement that the other pair of electrodes picks up.
const CROSSTALK: f64 = 0.05;

/// The fastest part of a nod or a shake, in gyro counts.
const SWING_COUNTS: Range<f64> = 4500.0..6500.0;

/// From the start of one blink to the start of the next, in a double or triple blink.
pub const BLINK_SPACING_S: Range<f64> = 0.22..0.38;

/// The position of the eyes in ADC counts, and the speed of the head in gyro counts.
#[derive(Clone, Copy, Default)]
pub struct Pose {
    pub eyes_up: f64,
    pub eyes_right: f64,
    pub head_down: f64,
    pub head_right: f64,
}

/// A pose that is taken up, held and let go.
pub struct Movement {
    peak: Pose,
    /// From the start of the rise to the start of the fall.
    pub span: Range<f64>,
    rise_s: f64,
    fall_s: f64,
}

impl Movement {
    pub fn end(&self) -> f64 {
        self.span.end + self.fall_s
    }

    fn level(&self, t: f64) -> f64 {
        let ease = |progress: f64| (1.0 - (PI * progress.clamp(0.0, 1.0)).cos()) / 2.0;
        ease((t - self.span.start) / self.rise_s) - ease((t - self.span.end) / self.fall_s)
    }
}

/// The sum of the movements at `t`.
pub fn pose<'a>(movements: impl IntoIterator<Item = &'a Movement>, t: f64) -> Pose {
    let mut sum = Pose::default();
    for movement in movements {
        let level = movement.level(t);
        sum.eyes_up += level * movement.peak.eyes_up;
        sum.eyes_right += level * movement.peak.eyes_right;
        sum.head_down += level * movement.peak.head_down;
        sum.head_right += level * movement.peak.head_right;
    }
    sum
}

fn eyes(up: f64, right: f64) -> Pose {
    Pose {
        eyes_up: up + CROSSTALK * right,
        eyes_right: right + CROSSTALK * up,
        ..Pose::default()
    }
}

/// The lids close faster than they open.
pub fn blink(rng: &mut ChaCha8Rng, start: f64) -> Movement {
    let rise_s = rng.random_range(0.07..0.095);
    Movement {
        peak: eyes(rng.random_range(BLINK_COUNTS), 0.0),
        span: start..start + rise_s,
        rise_s,
        fall_s: rng.random_range(0.13..0.18),
    }
}

pub fn long_blink(rng: &mut ChaCha8Rng, start: f64) -> Movement {
    Movement {
        peak: eyes(rng.random_range(LONG_BLINK_COUNTS), 0.0),
        span: start..start + rng.random_range(0.7..1.1),
        rise_s: rng.random_range(0.12..0.2),
        fall_s: rng.random_range(0.12..0.2),
    }
}

pub fn look(rng: &mut ChaCha8Rng, towards: Direction, span: Range<f64>) -> Movement {
    let (right, down) = towards.unit();
    let size = rng.random_range(LOOK_COUNTS);
    Movement {
        peak: eyes(-down * size, right * size),
        span,
        rise_s: rng.random_range(0.07..0.12),
        fall_s: rng.random_range(0.07..0.12),
    }
}

/// A small shift of the eyes that means nothing.
pub fn glance(rng: &mut ChaCha8Rng, start: f64) -> Movement {
    Movement {
        peak: eyes(
            rng.random_range(GLANCE_COUNTS),
            rng.random_range(GLANCE_COUNTS),
        ),
        span: start..start + rng.random_range(0.25..0.6),
        rise_s: 0.04,
        fall_s: 0.04,
    }
}

/// The head turning at `counts` along a unit vector of (right, down).
pub fn turn((right, down): (f64, f64), counts: f64, span: Range<f64>) -> Movement {
    let edge_s = (span.end - span.start).min(0.12);
    Movement {
        peak: Pose {
            head_down: down * counts,
            head_right: right * counts,
            ..Pose::default()
        },
        span,
        rise_s: edge_s,
        fall_s: edge_s,
    }
}

/// The head going out and back twice: nods for `Down`, a shake for `Left` or `Right`.
pub fn swings(rng: &mut ChaCha8Rng, towards: Direction, start: f64) -> [Movement; 4] {
    let counts = rng.random_range(SWING_COUNTS);
    let stroke_s = rng.random_range(0.17..0.22);
    std::array::from_fn(|stroke| {
        let start = start + stroke as f64 * stroke_s;
        let sign = if stroke % 2 == 0 { 1.0 } else { -1.0 };
        turn(towards.unit(), sign * counts, start..start + 0.6 * stroke_s)
    })
}
