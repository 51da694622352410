//! Simulated EEG: a few sources in the head, mixed at each electrode with its own noise.

mod montage;
mod sources;

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub use montage::{MAX_CHANNELS, Site};
use sources::{Bursts, Pink, Rhythm, Spells, Timing, white};

use super::Generator;
use crate::stream::{Block, MICROVOLTS, Schema, Signal, Text, names};

/// Of the 1/f background at 1 Hz, in µV/√Hz: the part all electrodes share, and each one's own.
const SHARED_BACKGROUND: f64 = 2.5;
const OWN_BACKGROUND: f64 = 3.5;

/// Peak µV of each rhythm where it is strongest, when focused and when relaxed.
const THETA_UV: (f64, f64) = (4.0, 8.0);
const ALPHA_UV: (f64, f64) = (10.0, 45.0);
const BETA_UV: (f64, f64) = (10.0, 3.0);

const BLINK_UV: f64 = 240.0;
const BLINKS: Timing = Timing {
    length: 0.3..0.45,
    pause: 2.5..7.0,
};
/// In µV/√Hz, above the ears.
const MUSCLE_DENSITY: f64 = 10.0;
const CLENCHES: Timing = Timing {
    length: 1.0..2.0,
    pause: 3.0..9.0,
};
const MAINS_UV: f64 = 50.0;
const LARGEST_OFFSET_UV: f64 = 60_000.0;
const DRIFT_UV: f64 = 400.0;

/// Values are rounded to a nanovolt, far below any amplifier's noise, to keep the text short.
const STEPS_PER_UV: f64 = 1000.0;

/// What to simulate.
#[derive(Clone, Debug)]
pub struct Settings {
    pub seed: u64,
    pub rate: f64,
    pub sites: Vec<Site>,
    /// A sine on every channel, in place of the brain's activity.
    pub tone: Option<Tone>,
    pub blinks: bool,
    pub muscle: bool,
    pub mains_hz: Option<f64>,
    pub drift: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Tone {
    pub hz: f64,
    pub peak_uv: f64,
}

/// The sources at one instant, or how strongly each of them reaches one electrode.
#[derive(Clone, Copy, Default)]
struct Mix {
    /// The tone, or the shared background.
    everywhere: f64,
    theta: f64,
    alpha: f64,
    beta: f64,
    blink: f64,
    /// The envelope only: each electrode lies over its own muscle fibres.
    muscle: f64,
    mains: f64,
}

/// The generator behind `simulate eeg`.
pub struct Eeg {
    settings: Settings,
    head: Head,
    electrodes: Vec<Electrode>,
    /// The sources for each row of the current block.
    instants: Vec<Mix>,
}

struct Head {
    spells: Spells,
    background: Pink,
    theta: Rhythm,
    alpha: Rhythm,
    beta: Rhythm,
    blinks: Bursts,
    clenches: Bursts,
}

struct Electrode {
    gains: Mix,
    background: Pink,
    muscle: ChaCha8Rng,
    offset_uv: f64,
    drift_hz: f64,
}

/// Each process has a stream of its own, so that turning one on leaves the others as they were.
fn stream(seed: u64, owner: usize, process: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream((owner as u64) << 8 | process);
    rng
}

impl Eeg {
    pub fn new(settings: Settings) -> Self {
        let rng = |process| stream(settings.seed, MAX_CHANNELS, process);
        let head = Head {
            spells: Spells::new(rng(0)),
            background: Pink::new(rng(1), settings.rate),
            theta: Rhythm::new(rng(2), 6.0),
            alpha: Rhythm::new(rng(3), 10.0),
            beta: Rhythm::new(rng(4), 19.0),
            blinks: Bursts::new(rng(5), BLINKS),
            clenches: Bursts::new(rng(6), CLENCHES),
        };
        let electrode = |site| Electrode::new(site, &settings);
        Self {
            electrodes: settings.sites.iter().map(electrode).collect(),
            head,
            settings,
            instants: Vec::new(),
        }
    }
}

impl Head {
    fn sources(&mut self, t: f64, relaxation: f64, settings: &Settings) -> Mix {
        let mut mix = Mix::default();
        if let Some(tone) = settings.tone {
            mix.everywhere = tone.peak_uv * (TAU * tone.hz * t).sin();
        } else {
            let peak = |(focused, relaxed): (f64, f64)| focused + (relaxed - focused) * relaxation;
            mix.everywhere = SHARED_BACKGROUND * self.background.sample();
            mix.theta = peak(THETA_UV) * self.theta.sample(t);
            mix.alpha = peak(ALPHA_UV) * self.alpha.sample(t);
            mix.beta = peak(BETA_UV) * self.beta.sample(t);
        }
        if settings.blinks {
            mix.blink = BLINK_UV * self.blinks.envelope(t);
        }
        if settings.muscle {
            mix.muscle = MUSCLE_DENSITY * (settings.rate / 2.0).sqrt() * self.clenches.envelope(t);
        }
        if let Some(hz) = settings.mains_hz {
            mix.mains = MAINS_UV * (TAU * hz * t).sin();
        }
        mix
    }
}

impl Electrode {
    fn new(site: &Site, settings: &Settings) -> Self {
        let rng = |process| stream(settings.seed, site.index, process);
        let mut contact = rng(0);
        let front = 1.0 - site.back;
        Self {
            gains: Mix {
                everywhere: 1.0,
                theta: (0.5 + 0.5 * front) * (1.0 - 0.5 * site.side),
                alpha: 0.2 + 0.8 * site.back.powi(2),
                beta: 0.4 + 0.6 * front,
                blink: 0.02 + 0.98 * front.powi(3),
                muscle: 0.35 + 0.65 * site.side.powi(2),
                mains: contact.random_range(0.6..1.4),
            },
            background: Pink::new(rng(1), settings.rate),
            muscle: rng(2),
            offset_uv: LARGEST_OFFSET_UV * contact.random_range(-1.0..1.0),
            drift_hz: contact.random_range(0.01..0.04),
        }
    }

    fn sample(&mut self, t: f64, sources: &Mix, settings: &Settings) -> f64 {
        let gains = &self.gains;
        let mut value = gains.everywhere * sources.everywhere
            + gains.theta * sources.theta
            + gains.alpha * sources.alpha
            + gains.beta * sources.beta
            + gains.blink * sources.blink
            + gains.mains * sources.mains;
        if settings.tone.is_none() {
            value += OWN_BACKGROUND * self.background.sample();
        }
        if sources.muscle > 0.0 {
            value += gains.muscle * sources.muscle * white(&mut self.muscle);
        }
        if settings.drift {
            value += self.offset_uv + DRIFT_UV * (TAU * self.drift_hz * t).sin();
        }
        (value * STEPS_PER_UV).round() / STEPS_PER_UV
    }
}

impl Generator for Eeg {
    fn schema(&self) -> Schema {
        let sites = self.settings.sites.iter();
        let signals = sites.map(|site| Signal::new(&site.name, MICROVOLTS));
        let mut schema = Schema::samples("simulate eeg", self.settings.rate, signals.collect());
        if self.settings.tone.is_none() {
            schema.add_text(names::LABEL);
        }
        schema
    }

    fn fill(&mut self, block: &mut Block) {
        let settings = &self.settings;
        let labels = ["focused", "relaxed"].map(Text::from);
        self.instants.clear();
        for &t in &block.t {
            let (relaxed, relaxation) = self.head.spells.at(t);
            self.instants
                .push(self.head.sources(t, relaxation, settings));
            if let Some(column) = block.texts.first_mut() {
                column.push(Some(labels[usize::from(relaxed)].clone()));
            }
        }
        for (electrode, column) in self.electrodes.iter_mut().zip(&mut block.signals) {
            let instants = block.t.iter().zip(&self.instants);
            column.extend(instants.map(|(&t, sources)| electrode.sample(t, sources, settings)));
        }
    }
}
