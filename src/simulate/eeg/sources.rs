//! The random processes from which simulated EEG is mixed.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

/// Low-passes a factor of four apart add up to 1/f, to within a few percent from 1 to 200 Hz.
const PINK_CORNERS_HZ: [f64; 6] = [0.5, 2.0, 8.0, 32.0, 128.0, 512.0];
/// The amplitude gain of their sum at 1 Hz.
const PINK_GAIN: f64 = 2.0;

/// White noise of unit variance.
pub fn white(rng: &mut ChaCha8Rng) -> f64 {
    // Uniform noise is the cheapest, and filtering makes it nearly Gaussian.
    f64::from(rng.random::<i32>()) * (3.0_f64.sqrt() / -f64::from(i32::MIN))
}

/// Noise whose density is 1/f per hertz.
pub struct Pink {
    rng: ChaCha8Rng,
    decay: [f64; 6],
    gain: [f64; 6],
    state: [f64; 6],
}

impl Pink {
    pub fn new(rng: ChaCha8Rng, rate: f64) -> Self {
        let decay = |hz: f64| (-TAU * hz / rate).exp();
        let unit_density = (rate / 2.0).sqrt() / PINK_GAIN;
        Self {
            rng,
            decay: PINK_CORNERS_HZ.map(decay),
            gain: PINK_CORNERS_HZ.map(|hz| (1.0 - decay(hz)) * unit_density / hz.sqrt()),
            state: [0.0; 6],
        }
    }

    pub fn sample(&mut self) -> f64 {
        let white = white(&mut self.rng);
        let mut sum = 0.0;
        for pole in 0..self.state.len() {
            self.state[pole] = self.state[pole] * self.decay[pole] + white * self.gain[pole];
            sum += self.state[pole];
        }
        sum
    }
}

/// How long bursts last and how far apart they are, in seconds.
pub struct Timing {
    pub length: Range<f64>,
    pub pause: Range<f64>,
}

/// Smooth humps of varied size at random times.
pub struct Bursts {
    rng: ChaCha8Rng,
    timing: Timing,
    current: Range<f64>,
    size: f64,
}

impl Bursts {
    pub fn new(rng: ChaCha8Rng, timing: Timing) -> Self {
        Self {
            rng,
            timing,
            current: 0.0..0.0,
            size: 0.0,
        }
    }

    /// Zero between bursts, and about 1 at the top of one. `t` must not fall.
    pub fn envelope(&mut self, t: f64) -> f64 {
        while t >= self.current.end {
            let start = self.current.end + self.rng.random_range(self.timing.pause.clone());
            self.current = start..start + self.rng.random_range(self.timing.length.clone());
            self.size = self.rng.random_range(0.75..1.25);
        }
        let progress = (t - self.current.start) / (self.current.end - self.current.start);
        self.size * (PI * progress.max(0.0)).sin().powi(2)
    }
}

/// A brain rhythm: an oscillation that waxes and wanes, and whose frequency wanders a little.
pub struct Rhythm {
    hz: f64,
    bursts: Bursts,
}

impl Rhythm {
    /// What is left between bursts.
    const RESTING_LEVEL: f64 = 0.3;

    pub fn new(mut rng: ChaCha8Rng, hz: f64) -> Self {
        let timing = Timing {
            length: 0.8..2.5,
            pause: 0.0..0.5,
        };
        Self {
            hz: hz * rng.random_range(0.97..1.03),
            bursts: Bursts::new(rng, timing),
        }
    }

    /// The value at `t`, about 1 at the top of a burst.
    pub fn sample(&mut self, t: f64) -> f64 {
        let wander = (0.9 * t).sin() + 0.5 * (2.3 * t).sin();
        let level = Self::RESTING_LEVEL + (1.0 - Self::RESTING_LEVEL) * self.bursts.envelope(t);
        level * (TAU * self.hz * t + wander).sin()
    }
}

/// Relaxed and focused spells in turn, starting relaxed.
pub struct Spells {
    rng: ChaCha8Rng,
    relaxed: bool,
    current: Range<f64>,
}

impl Spells {
    const SECONDS: Range<f64> = 8.0..14.0;
    const FADE_SECONDS: f64 = 0.4;

    pub fn new(mut rng: ChaCha8Rng) -> Self {
        Self {
            current: -Self::FADE_SECONDS..rng.random_range(Self::SECONDS),
            relaxed: true,
            rng,
        }
    }

    /// Whether `t` is in a relaxed spell, and how relaxed the signal is by then, from 0 to 1.
    pub fn at(&mut self, t: f64) -> (bool, f64) {
        while t >= self.current.end {
            self.current =
                self.current.end..self.current.end + self.rng.random_range(Self::SECONDS);
            self.relaxed = !self.relaxed;
        }
        let faded = ((t - self.current.start) / Self::FADE_SECONDS).min(1.0);
        (self.relaxed, if self.relaxed { faded } else { 1.0 - faded })
    }
}
