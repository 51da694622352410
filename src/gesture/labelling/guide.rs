//! A session that asks for the gestures one by one, and labels the time given for each.

use std::collections::VecDeque;
use std::fmt;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::Label;

const OPENING_S: f64 = 3.0;
/// Long enough to read or hear the prompt, and to bring the eyes back.
const ANNOUNCE_S: f64 = 2.0;
const PERFORM_S: f64 = 3.0;
const REST_S: f64 = 1.0;
/// A model has to learn what is not a gesture, too.
const FREE_S: f64 = 20.0;

const LOW_HZ: f64 = 330.0;
const MIDDLE_HZ: f64 = 520.0;
const HIGH_HZ: f64 = 780.0;
const GO_HZ: f64 = 1320.0;
const PIP: (f64, f64) = (MIDDLE_HZ, 0.1);
const SILENCE: (f64, f64) = (0.0, 0.1);

/// One stage of the session.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prompt {
    Opening {
        total_s: f64,
    },
    Announce {
        label: Label,
        number: usize,
        total: usize,
    },
    Perform(Label),
    Rest,
    Free,
    Finished,
}

impl Prompt {
    pub fn label(self) -> Label {
        match self {
            Self::Perform(label) => label,
            _ => Label::IDLE,
        }
    }

    /// Its sound, as pitches in Hz and lengths in seconds. Each gesture has its own, so that the
    /// screen need not be watched.
    pub fn tones(self) -> &'static [(f64, f64)] {
        match self {
            Self::Announce { label, .. } => match label.name() {
                "blink" => &[PIP],
                "double_blink" => &[PIP, SILENCE, PIP],
                "triple_blink" => &[PIP, SILENCE, PIP, SILENCE, PIP],
                "long_blink" => &[(MIDDLE_HZ, 0.8)],
                "look_up" => &[(LOW_HZ, 0.15), (MIDDLE_HZ, 0.15), (HIGH_HZ, 0.3)],
                "look_down" => &[(HIGH_HZ, 0.15), (MIDDLE_HZ, 0.15), (LOW_HZ, 0.3)],
                "look_left" => &[(LOW_HZ, 0.3), SILENCE, (LOW_HZ, 0.3)],
                _ => &[(HIGH_HZ, 0.3), SILENCE, (HIGH_HZ, 0.3)],
            },
            Self::Perform(_) => &[(GO_HZ, 0.12)],
            Self::Finished => &[(MIDDLE_HZ, 0.15), (HIGH_HZ, 0.15), (GO_HZ, 0.4)],
            Self::Opening { .. } | Self::Rest | Self::Free => &[],
        }
    }

    fn seconds(self) -> f64 {
        match self {
            Self::Opening { .. } => OPENING_S,
            Self::Announce { .. } => ANNOUNCE_S,
            Self::Perform(_) => PERFORM_S,
            Self::Rest => REST_S,
            Self::Free => FREE_S,
            Self::Finished => f64::INFINITY,
        }
    }
}

impl fmt::Display for Prompt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Opening { total_s } => write!(
                f,
                "Look straight ahead, and make each gesture once, at the high beep. This takes \
                 {:.1} minutes.",
                total_s / 60.0
            ),
            Self::Announce {
                label,
                number,
                total,
            } => {
                let how = match label.name() {
                    "blink" => "blink once",
                    "double_blink" => "blink twice, quickly",
                    "triple_blink" => "blink three times, quickly",
                    "long_blink" => "close the eyes for a second",
                    _ => "eyes only, for a second, then back",
                };
                write!(f, "[{number}/{total}] {}: {how}", label.name())
            }
            Self::Perform(label) => write!(f, "  now: {}", label.name()),
            Self::Rest => f.write_str("  rest"),
            Self::Free => write!(
                f,
                "For {FREE_S} s, read the screen and blink as you usually do."
            ),
            Self::Finished => f.write_str("Finished."),
        }
    }
}

/// It runs on the stream's time, so a stalled device holds the session up and loses no gesture.
pub struct Guide {
    waiting: VecDeque<Prompt>,
    current: Prompt,
    ends: f64,
}

impl Guide {
    /// Each round has every gesture once, in a new order, so that a session cut short is balanced.
    pub fn new(gestures: &[Label], rounds: usize, seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut order = gestures.repeat(rounds);
        order
            .chunks_mut(gestures.len())
            .for_each(|round| round.shuffle(&mut rng));
        let total = order.len();
        let trials = order.into_iter().zip(1..).flat_map(|(label, number)| {
            [
                Prompt::Announce {
                    label,
                    number,
                    total,
                },
                Prompt::Perform(label),
                Prompt::Rest,
            ]
        });
        let mut waiting: VecDeque<_> = trials.chain([Prompt::Free]).collect();
        let total_s = OPENING_S + waiting.iter().map(|prompt| prompt.seconds()).sum::<f64>();
        waiting.push_front(Prompt::Opening { total_s });
        Self {
            waiting,
            current: Prompt::Rest,
            ends: f64::MIN,
        }
    }

    pub fn current(&self) -> Prompt {
        self.current
    }

    /// Moves on to the row at `t`, and gives the prompt that starts there, if one does.
    pub fn advance_to(&mut self, t: f64) -> Option<Prompt> {
        (t >= self.ends).then(|| {
            self.current = self.waiting.pop_front().unwrap_or(Prompt::Finished);
            self.ends = t + self.current.seconds();
            self.current
        })
    }
}
