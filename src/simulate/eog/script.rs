//! A made-up labelling session: every gesture in turn, with ordinary life in between.

use std::f64::consts::TAU;
use std::ops::Range;

use rand::Rng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::body::{self, BLINK_SPACING_S, Movement, Pose};
use super::{Gesture, Wearer};
use crate::stream::names::{Direction, IDLE};

/// The head is still for this long at first, so that a gyro can be calibrated.
const OPENING_REST_S: f64 = 3.0;

/// Labels are loose, as they are when a person holds a key down.
const LABEL_LEAD_S: Range<f64> = 0.3..0.7;
const LABEL_TAIL_S: Range<f64> = 0.5..0.8;
const IDLE_S: Range<f64> = 1.4..1.9;

/// How long after the eyes the head starts.
const HEAD_DELAY_S: Range<f64> = 0.45..0.6;

/// What the head does during a look.
#[derive(Clone, Copy)]
enum Head {
    Still,
    Follows,
    Nods,
}

pub struct Script {
    rng: ChaCha8Rng,
    /// Drawing from shuffled decks, and not at random, gives a short recording some of everything.
    gestures: Vec<Gesture>,
    heads: [Vec<Head>; 4],
    /// The last pointing movement, until the next one has undone it.
    pointed: Option<((f64, f64), f64)>,
    movements: Vec<Movement>,
    label: (&'static str, Range<f64>),
    planned_until: f64,
}

impl Script {
    pub fn new(mut rng: ChaCha8Rng) -> Self {
        let start = rng.random_range(1.0..1.8);
        Self {
            movements: vec![body::blink(&mut rng, start)],
            rng,
            gestures: Vec::new(),
            heads: Default::default(),
            pointed: None,
            label: (IDLE, 0.0..0.0),
            planned_until: OPENING_REST_S,
        }
    }

    /// Plans one labelled gesture and the idle time after it.
    fn plan(&mut self) {
        let start = self.planned_until;
        self.movements.retain(|movement| movement.end() > start);
        let gesture = draw(&mut self.gestures, &Gesture::ALL, &mut self.rng);
        let onset = start + self.rng.random_range(LABEL_LEAD_S);
        match gesture {
            Gesture::Blinks(count) => self.blinks(count, onset),
            Gesture::LongBlink => self.movements.push(body::long_blink(&mut self.rng, onset)),
            Gesture::Look(towards) => self.look(towards, onset),
        }
        let done = self
            .movements
            .iter()
            .map(Movement::end)
            .fold(onset, f64::max);
        let end = done + self.rng.random_range(LABEL_TAIL_S);
        self.label = (gesture.label(), start..end);
        self.planned_until = end + self.rng.random_range(IDLE_S);
        self.idle(end);
    }

    fn blinks(&mut self, count: usize, mut start: f64) {
        for _ in 0..count {
            self.movements.push(body::blink(&mut self.rng, start));
            start += self.rng.random_range(BLINK_SPACING_S);
        }
    }

    fn look(&mut self, towards: Direction, onset: f64) {
        let choices: &[Head] = match towards {
            Direction::Up | Direction::Down => &[Head::Still, Head::Follows],
            Direction::Left | Direction::Right => &[Head::Still, Head::Follows, Head::Nods],
        };
        let rng = &mut self.rng;
        let head_start = onset + rng.random_range(HEAD_DELAY_S);
        let end = match draw(&mut self.heads[towards as usize], choices, rng) {
            Head::Still => onset + rng.random_range(0.6..1.5),
            Head::Follows => {
                // The head comes back while the look still holds the pointer.
                let (counts, stroke_s) = (rng.random_range(700.0..1800.0), 0.3);
                for (start, counts) in [(head_start, counts), (head_start + 0.45, -counts)] {
                    let span = start..start + stroke_s;
                    self.movements
                        .push(body::turn(towards.unit(), counts, span));
                }
                head_start + rng.random_range(0.95..1.15)
            }
            Head::Nods => {
                self.movements
                    .extend(body::swings(rng, Direction::Down, head_start));
                head_start + rng.random_range(1.0..1.2)
            }
        };
        self.movements.push(body::look(rng, towards, onset..end));
    }

    /// A natural blink, or a glance and a pointing movement of the head.
    fn idle(&mut self, start: f64) {
        let rng = &mut self.rng;
        let start = start + rng.random_range(0.4..0.6);
        if rng.random_bool(0.4) {
            self.movements.push(body::blink(rng, start));
            return;
        }
        self.movements.push(body::glance(rng, start - 0.2));
        let (towards, counts) = match self.pointed.take() {
            Some((towards, counts)) => (towards, -counts),
            None => {
                let towards = rng.random_range(0.0..TAU).sin_cos();
                *self
                    .pointed
                    .insert((towards, rng.random_range(250.0..450.0)))
            }
        };
        self.movements
            .push(body::turn(towards, counts, start..start + 0.45));
    }
}

impl Wearer for Script {
    fn at(&mut self, t: f64) -> (Pose, &'static str) {
        while t >= self.planned_until {
            self.plan();
        }
        let (label, span) = &self.label;
        let label = if span.contains(&t) { label } else { IDLE };
        (body::pose(&self.movements, t), label)
    }
}

/// The top card of `deck`, which is dealt again from `cards` when it is empty.
fn draw<T: Copy>(deck: &mut Vec<T>, cards: &[T], rng: &mut ChaCha8Rng) -> T {
    if deck.is_empty() {
        deck.extend(cards);
        deck.shuffle(rng);
    }
    deck.swap_remove(0)
}
