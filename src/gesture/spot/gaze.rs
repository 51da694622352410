//! Follows where the eyes point, by adding up their movements.
//!
//! The signal's level says little, because it drifts. So the centre is wherever the eyes rest,
//! and a movement that undoes a look is the return from it, not a look the other way.

use super::movement::Movement;
use super::trace::Trace;
use super::{ALIGNED, Ticks, Tuning};
use crate::gesture::Gaze;
use crate::gesture::point::Point;

/// Further from the centre than this share of a typical look, the eyes are looking away.
const AWAY: f64 = 0.5;

/// Two positions are one look above this cosine.
const SAME_LOOK: f64 = 0.85;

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

/// Eyes and amplifiers go on creeping to their final level for this long after a movement.
const CREEP: Ticks = 30;

/// Small offsets fade by this factor each tick, but two quick steps still add up to a look.
const FADE: f64 = 0.99;

/// What a movement did to the gaze.
#[derive(Clone, Copy, PartialEq)]
pub enum Shift {
    None,
    Look,
    Return,
}

#[derive(Default)]
pub struct GazeTracker {
    /// Where the last movement left the eyes, relative to the centre.
    offset: Point,
    away: bool,
    /// The furthest that this look has been from the centre, in units.
    extent: f64,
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

    /// Where the last movement left the eyes, relative to the centre.
    pub fn offset(&self) -> Point {
        self.offset
    }

    pub fn is_away(&self) -> bool {
        self.away
    }

    /// Updates `gaze`. `underway` is the displacement of an unfinished movement.
    pub fn tick(&mut self, trace: &Trace, underway: Option<Point>, tuning: &Tuning) {
        let now = trace.now();
        if underway.is_none() {
            if self.away && now - self.since <= CREEP {
                self.offset += trace.level() - trace.at(now - 1).smooth;
            }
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
                .is_some_and(|from| self.is_back(from, from + step, tuning))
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
            self.is_back(from, from + step, tuning)
                || (self.away && self.is_back(from, by_level, tuning))
        });
        if is_large && returned {
            self.recentre();
            self.since = movement.end;
            return Shift::Return;
        }
        if movement.is_pulse(tuning.unit) || (self.away && !is_large) {
            return Shift::None;
        }

        let before = self.offset.per(tuning.unit);
        let mut same_look = false;
        if !self.away {
            self.trusted = movement.start - self.since >= TRUSTED_REST;
            self.offset += step;
        } else {
            let scaled = step.per(tuning.unit);
            let continues = before.alignment(scaled) > ALIGNED && movement.start - self.since < 50;
            if -scaled.dot(before) > 0.1 * before.dot(before) {
                self.offset =
                    straight_on(self.offset, (self.offset + step + by_level) * 0.5, tuning);
                same_look = before.alignment(self.offset.per(tuning.unit)) > SAME_LOOK;
            } else if continues {
                self.offset += step;
                same_look = true;
            } else {
                // A new look that undoes nothing of the old one: that was the centre after all.
                self.offset = step;
            }
        }
        let distance = self.offset.per(tuning.unit).length();
        self.away = distance > AWAY;
        self.extent = if same_look {
            self.extent.max(distance)
        } else {
            distance
        };
        self.centre = movement.origin + step - self.offset;
        if self.away {
            (self.since, self.given_up) = (movement.end, None);
        }
        if is_large && !same_look {
            Shift::Look
        } else {
            Shift::None
        }
    }

    /// Whether `offset` is near enough to the centre, for eyes that come from `from`.
    fn is_back(&self, from: Point, offset: Point, tuning: &Tuning) -> bool {
        let (from, offset) = (from.per(tuning.unit), offset.per(tuning.unit));
        let extent = self.extent.max(from.length());
        let along = offset.dot(from.direction());
        let across = (offset - from.direction() * along).length();
        along.abs() < (0.44 * extent).max(0.35) && across < (0.25 * extent).max(0.45)
    }
}

/// Where eyes that go from one look straight to another probably are. If they turned a corner,
/// what is left along the old direction is mostly the error of two measurements.
fn straight_on(from: Point, offset: Point, tuning: &Tuning) -> Point {
    let (from, scaled) = (from.per(tuning.unit), offset.per(tuning.unit));
    let along = from.direction() * scaled.dot(from.direction());
    let turned = (scaled - along).length() > AWAY && along.length() < 0.5 * from.length();
    if turned {
        (scaled - along * 0.5).times(tuning.unit)
    } else {
        offset
    }
}
