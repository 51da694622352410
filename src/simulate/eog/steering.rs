//! A wearer who does as told, one cue at a time.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::body::{self, BLINK_SPACING_S, Movement, Pose};
use super::{Gesture, Wearer};
use crate::stream::names::{Direction, IDLE};

/// A look lasts this long after its cue, and at least the second after the head has stopped.
const LOOK_S: (f64, f64) = (1.5, 0.3);

/// The head waits this long for a look to be recognised, however soon its cue comes.
const HEAD_DELAY_S: f64 = 0.5;

/// One cue turns the head by about 100 pixels. A key that repeats keeps it turning.
const TURN_COUNTS: f64 = 300.0;
const TURN_S: f64 = 0.18;

/// During a look the turn is meant to scroll or navigate, and is firmer.
const FIRM_TURN_COUNTS: f64 = 1000.0;

/// A blink cued within this time of the start of the last one joins it in one gesture.
const JOIN_S: f64 = 0.5;

/// The eyes rest for this long between gestures, so that each is seen on its own.
const REST_S: f64 = 0.7;

/// Cues that would have to wait longer than this are dropped: they come from a key held down.
const LONGEST_WAIT_S: f64 = 2.5;

/// Something to do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cue {
    Eyes(Gesture),
    Turn(Direction),
    Nod,
    Shake,
}

/// Gives the next cue that is waiting, if there is one.
pub type Cues = Box<dyn FnMut() -> Option<Cue> + Send>;

/// A gesture that is under way or waits its turn.
struct Act {
    gesture: Gesture,
    /// Never empty.
    movements: Vec<Movement>,
    reported: bool,
}

impl Act {
    fn start(&self) -> f64 {
        self.movements[0].span.start
    }

    fn last(&self) -> &Movement {
        &self.movements[self.movements.len() - 1]
    }

    /// When it is known which gesture this is.
    fn certain_at(&self) -> f64 {
        match self.gesture {
            Gesture::Blinks(_) => self.last().span.start + JOIN_S,
            Gesture::LongBlink => self.last().end(),
            Gesture::Look(_) => self.start(),
        }
    }
}

pub struct Steering {
    cues: Cues,
    rng: ChaCha8Rng,
    acts: Vec<Act>,
    turns: Vec<(Direction, Movement)>,
    swings: Vec<Movement>,
}

impl Steering {
    pub fn new(cues: Cues, seed: u64) -> Self {
        Self {
            cues,
            rng: ChaCha8Rng::seed_from_u64(seed),
            acts: Vec::new(),
            turns: Vec::new(),
            swings: Vec::new(),
        }
    }

    /// The look that is held at `t`.
    pub fn gaze(&self, t: f64) -> Option<Direction> {
        self.acts.iter().find_map(|act| match act.gesture {
            Gesture::Look(towards) if act.last().span.contains(&t) => Some(towards),
            _ => None,
        })
    }

    /// A gesture that has become certain by `t`, and its onset. Each is given once.
    pub fn take_decided(&mut self, t: f64) -> Option<(Gesture, f64)> {
        let act = self
            .acts
            .iter_mut()
            .find(|act| !act.reported && act.certain_at() <= t)?;
        act.reported = true;
        Some((act.gesture, act.start()))
    }

    fn follow(&mut self, cue: Cue, t: f64) {
        match cue {
            Cue::Eyes(gesture) => {
                if !self.prolong(gesture, t) {
                    self.begin(gesture, t);
                }
            }
            Cue::Turn(towards) => self.turn(towards, t),
            Cue::Nod => self.swing(Direction::Down, t),
            Cue::Shake => self.swing(Direction::Left, t),
        }
    }

    /// Adds `gesture` to the latest act, if it continues that.
    fn prolong(&mut self, gesture: Gesture, t: f64) -> bool {
        let Some(act) = self.acts.last_mut() else {
            return false;
        };
        let last = act.last().span.clone();
        match (act.gesture, gesture) {
            (Gesture::Blinks(count), Gesture::Blinks(1)) if t < last.start + JOIN_S => {
                if count < 3 {
                    let start = t.max(last.start + BLINK_SPACING_S.start);
                    act.movements.push(body::blink(&mut self.rng, start));
                    act.gesture = Gesture::Blinks(count + 1);
                }
                true
            }
            (Gesture::Look(_), _) if act.gesture == gesture && t < last.end => {
                act.movements[0].span.end = last.end.max(t + LOOK_S.0);
                true
            }
            _ => false,
        }
    }

    fn begin(&mut self, gesture: Gesture, t: f64) {
        let start = self
            .acts
            .last()
            .map_or(t, |act| t.max(act.last().end() + REST_S));
        if start - t > LONGEST_WAIT_S {
            return;
        }
        let rng = &mut self.rng;
        let spacing_s = BLINK_SPACING_S.start.midpoint(BLINK_SPACING_S.end);
        let movements = match gesture {
            Gesture::Blinks(count) => (0..count)
                .map(|index| body::blink(rng, start + index as f64 * spacing_s))
                .collect(),
            Gesture::LongBlink => vec![body::long_blink(rng, start)],
            Gesture::Look(towards) => vec![body::look(rng, towards, start..start + LOOK_S.0)],
        };
        self.acts.push(Act {
            gesture,
            movements,
            reported: false,
        });
    }

    /// If a look is held or waiting, makes room in it for a head movement and gives its start.
    fn join_look(&mut self, t: f64, seconds: f64) -> Option<f64> {
        let act = self.acts.last_mut()?;
        let span = &mut act.movements[0].span;
        if !matches!(act.gesture, Gesture::Look(_)) || t >= span.end {
            return None;
        }
        let start = t.max(span.start + HEAD_DELAY_S);
        span.end = span.end.max(start + seconds + LOOK_S.1);
        Some(start)
    }

    fn turn(&mut self, towards: Direction, t: f64) {
        let (start, counts) = match self.join_look(t, TURN_S) {
            Some(start) => (start, FIRM_TURN_COUNTS),
            None => (t, TURN_COUNTS),
        };
        let span = start..start + TURN_S;
        let mut turns = self.turns.iter_mut();
        match turns.find(|(way, turn)| *way == towards && turn.span.contains(&start)) {
            Some((_, turn)) => turn.span.end = span.end,
            None => self
                .turns
                .push((towards, body::turn(towards.unit(), counts, span))),
        }
    }

    fn swing(&mut self, towards: Direction, t: f64) {
        if self.swings.is_empty() {
            let start = self.join_look(t, 1.0).unwrap_or(t);
            self.swings
                .extend(body::swings(&mut self.rng, towards, start));
        }
    }
}

impl Wearer for Steering {
    const IS_STEERED: bool = true;

    fn at(&mut self, t: f64) -> (Pose, &'static str) {
        self.acts.retain(|act| t < act.last().end() + REST_S);
        self.turns.retain(|(_, turn)| t < turn.end());
        self.swings.retain(|stroke| t < stroke.end());
        while let Some(cue) = (self.cues)() {
            self.follow(cue, t);
        }
        let eyes = self.acts.iter().flat_map(|act| &act.movements);
        let head = self.turns.iter().map(|(_, turn)| turn).chain(&self.swings);
        let mut acts = self.acts.iter();
        let current = acts.find(|act| (act.start()..act.last().end() + REST_S / 2.0).contains(&t));
        let label = current.map_or(IDLE, |act| act.gesture.label());
        (body::pose(eyes.chain(head), t), label)
    }
}
