//! Follows where the eyes point, by adding up their movements.
//!
//! The signal's level says little, because it drifts. So the centre is wherever the eyes rest,
//! and a movement that undoes a look is the return from it, not a look the other way.

use super::movement::Movement;
use super::{Ticks, Tuning};
use crate::gesture::Gaze;
use crate::gesture::point::Point;

/// Further from the centre than this share of a typical look, the eyes are looking away.
const AWAY: f64 = 0.5;

/// Smaller steps, in units, neither begin nor end a look.
const LEAST_STEP: f64 = 0.3;

/// `gaze` changes once the eyes have been somewhere else for longer than a blink.
const DWELL: Ticks = 20;

/// A fall to this share of the furthest point is a lid opening, and starts the dwell again.
const FALL: f64 = 0.72;

/// After this long a look is given up, so that a shifted electrode cannot hold it for ever.
const LONGEST_LOOK: Ticks = 1000;

/// The return from a look that was given up is still expected for this long, if the eyes had
/// rested at the centre for [`TRUSTED_REST`] before it.
const LATEST_RETURN: Ticks = 6000;
const TRUSTED_REST: Ticks = 200;

/// Small offsets fade by this factor each tick, but two quick steps still add up to a look.
const FADE: f64 = 0.99;

/// What a movement did to the gaze.
#[derive(Clone, Copy, PartialEq)]
pub enum Shift {
    None,
    /// It ended at this offset from the centre.
    To(Point),
    Return,
}

#[derive(Default)]
pub struct GazeTracker {
    /// Where the last movement left the eyes, relative to the centre.
    offset: Point,
    away: bool,
    /// The level of the centre when the eyes left it.
    centre: Point,
    /// When the eyes last left for, or came back from, a look.
    since: Ticks,
    trusted: bool,
    given_up: Option<Point>,
    shown: Option<Gaze>,
    /// How long the eyes have pointed elsewhere than `shown`.
    doubt: Ticks,
    latest: Option<Gaze>,
    dwell: Ticks,
    furthest: f64,
}

impl GazeTracker {
    pub fn gaze(&self) -> Option<Gaze> {
        self.shown
    }

    /// Takes the eyes to be at the centre.
    pub fn recentre(&mut self) {
        (self.offset, self.away, self.given_up) = (Point::ZERO, false, None);
    }

    /// Updates `gaze`. `underway` is the displacement of an unfinished movement.
    pub fn tick(&mut self, now: Ticks, underway: Option<Point>, tuning: &Tuning) {
        if underway.is_none() {
            if !self.away {
                self.offset = self.offset * FADE;
            } else if now - self.since > LONGEST_LOOK {
                let offset = self.offset;
                self.recentre();
                self.given_up = self.trusted.then_some(offset);
            }
            if now - self.since > LATEST_RETURN {
                self.given_up = None;
            }
        }
        let step = underway.unwrap_or_default();
        let position = (self.offset + step).per(tuning.unit);
        let returning = || {
            self.given_up
                .is_some_and(|from| is_back(from, from + step, tuning))
        };
        let seen = (position.length() > AWAY && !returning()).then(|| tuning.gaze_at(position));
        self.debounce(seen.flatten(), position.length());
    }

    fn debounce(&mut self, seen: Option<Gaze>, distance: f64) {
        if seen != self.latest || distance < FALL * self.furthest {
            (self.latest, self.dwell, self.furthest) = (seen, 0, distance);
        }
        self.furthest = self.furthest.max(distance);
        self.dwell += 1;
        self.doubt = if seen == self.shown {
            0
        } else {
            self.doubt + 1
        };
        if seen.is_some() && self.dwell >= DWELL {
            self.shown = seen;
        } else if self.doubt >= DWELL {
            self.shown = None;
        }
    }

    /// Accounts for a finished movement.
    pub fn moved(&mut self, movement: &Movement, tuning: &Tuning) -> Shift {
        let step = movement.step;
        let is_large = step.per(tuning.unit).length() > LEAST_STEP;
        let from = if self.away {
            Some(self.offset)
        } else {
            self.given_up
        };
        let by_level = movement.origin + step - self.centre;
        // Steps add up their errors, and levels drift. Either may show the return.
        let returned = from.is_some_and(|from| {
            is_back(from, from + step, tuning) || (self.away && is_back(from, by_level, tuning))
        });
        if is_large && returned {
            self.recentre();
            self.since = movement.end;
            return Shift::Return;
        }
        if movement.is_pulse(tuning.unit) || (self.away && !is_large) {
            return Shift::None;
        }

        if !self.away {
            self.centre = movement.origin - self.offset;
            self.trusted = movement.start - self.since >= TRUSTED_REST;
            self.offset += step;
        } else {
            let (held, scaled) = (self.offset.per(tuning.unit), step.per(tuning.unit));
            let continues = held.alignment(scaled) > 0.7 && movement.start - self.since < 50;
            if -scaled.dot(held) > 0.25 * held.dot(held) {
                self.offset = (self.offset + step + by_level) * 0.5;
            } else if continues {
                self.offset += step;
            } else {
                // A new look that undoes nothing of the old one: that was the centre after all.
                (self.centre, self.offset) = (movement.origin, step);
            }
        }
        self.away = self.offset.per(tuning.unit).length() > AWAY;
        if self.away {
            (self.since, self.given_up) = (movement.end, None);
        }
        if is_large {
            Shift::To(self.offset)
        } else {
            Shift::None
        }
    }
}

/// Whether `offset` is near enough to the centre, for eyes that come from `from`.
fn is_back(from: Point, offset: Point, tuning: &Tuning) -> bool {
    let (from, offset) = (from.per(tuning.unit), offset.per(tuning.unit));
    let along = offset.dot(from.direction());
    let across = (offset - from.direction() * along).length();
    along.abs() < (0.42 * from.length()).max(0.35) && across < (0.25 * from.length()).max(0.45)
}
