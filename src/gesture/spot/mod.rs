//! Finds the stretches of a stream that could be gestures, and asks a judge what they are.
//!
//! Whenever the eyes come to rest, each recent run of movements that leads back to where it began
//! is a candidate, and so is a look that is being held. An accepted candidate uses up its
//! movements, so a gesture is decided once. A refused one uses up nothing, so one mistake does
//! not put the gestures after it out of step.

mod coupling;
mod faults;
mod gaze;
mod movement;
mod position;
mod shape;
mod trace;
mod tuning;

pub use coupling::{Coupling, CouplingFit};
pub use shape::{FEATURES, Shape};
pub use trace::Trace;
pub use tuning::{Look, Tuning};

use super::grid::{Spacing, Tick};
use super::point::Point;
use super::{BLINK, DOUBLE_BLINK, Event, Gaze, LONG_BLINK, TRIPLE_BLINK, Verdict};
use gaze::GazeTracker;
use movement::{Change, Movement, MovementFinder};
use position::Shift;

/// The low-pass keeps the quickest triple blinks apart, and removes mains hum.
pub const SPACING: Spacing = Spacing {
    rate: 100.0,
    lowpass_hz: 15.0,
};

/// A count of steps of the grid, or the number of one.
type Ticks = i64;
const TICK_S: f64 = 1.0 / SPACING.rate;

const MOST_MOVEMENTS: usize = 5;
const LONGEST_GESTURE: Ticks = 350;

/// Rest after which a gesture that does not end in a blink is complete.
const REST: Ticks = 20;

/// Rest after which a look counts as held.
const HOLD: Ticks = 50;

/// The same for a look that may yet turn out to be a long blink.
const LONGEST_BLINK: Ticks = 250;

/// How long the decision on a blink can be put off by a movement that may be the next one.
const LONGEST_DELAY: Ticks = 90;

/// A movement has shown where it is going this long after its start.
const FIRST_EDGE: Ticks = 8;

/// Movements with less rest than this between them belong together.
const BRIEF_REST: Ticks = 24;

/// A movement this much smaller than its neighbour is a detail of it.
const DETAIL: f64 = 0.4;

/// Movements point the same way above this cosine.
const ALIGNED: f64 = 0.7;

/// Something that may be a gesture.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// When its first edge came.
    pub onset: f64,
    /// The time of the decision.
    pub t: f64,
    /// The tick at which it starts, which it shares with other readings of the same movements.
    pub start: Ticks,
    pub form: Form,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One quick movement out and back, or a train of them.
    Pulses,
    /// A movement out, a rest, and a movement back.
    Plateau,
    /// Any other run of movements that leads back.
    Sequence,
    /// A look that has not ended yet.
    Held,
}

/// Names a candidate, or refuses it.
pub type Judge<'a> = &'a mut dyn FnMut(&Candidate, &Tuning) -> Option<Verdict>;

/// A look that will become a candidate if it lasts.
#[derive(Clone, Copy)]
struct Hold {
    movement: Movement,
    offset: Point,
    due: Ticks,
}

pub struct Spotter {
    pub tuning: Tuning,
    pub trace: Trace,
    finder: MovementFinder,
    gaze: GazeTracker,
    /// Movements that no gesture has used up, oldest first.
    recent: Vec<Movement>,
    /// When to judge the candidates that end with the last of `recent`.
    due: Option<Ticks>,
    /// The last of `recent` brought the eyes back from a look.
    just_returned: bool,
    hold: Option<Hold>,
    /// A held look was accepted, so its return belongs to it.
    return_owed: bool,
    /// The start of the last movement that ended an accepted look. Lids may close on a look, so
    /// it can begin a long blink, but nothing else.
    left_look: Option<Ticks>,
    /// The end and size of the last accepted plateau.
    aftermath: Option<(Ticks, f64)>,
}

impl Spotter {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            trace: Trace::new(tuning.coupling),
            tuning,
            finder: MovementFinder::default(),
            gaze: GazeTracker::default(),
            recent: Vec::new(),
            due: None,
            just_returned: false,
            hold: None,
            return_owed: false,
            left_look: None,
            aftermath: None,
        }
    }

    pub fn gaze(&self) -> Option<Gaze> {
        self.gaze.gaze()
    }

    pub fn push(&mut self, tick: &Tick, judge: Judge<'_>, events: &mut Vec<Event>) {
        if tick.restart {
            self.finder = MovementFinder::default();
            self.forget();
        }
        self.trace.push(tick);

        match self.finder.update(&self.trace, &self.tuning) {
            Some(Change::Started) if !self.ends_in_pulse() => self.judge_recent(judge, events),
            Some(Change::Ended(movement)) => self.add(movement, judge, events),
            Some(Change::Fault) => self.forget(),
            Some(Change::Started) | None => {}
        }

        let now = self.trace.now();
        let underway = self.finder.current().map(|(movement, _)| movement.step);
        self.gaze.tick(&self.trace, underway, &self.tuning);
        if self
            .due
            .is_some_and(|due| now >= due && !self.may_be_blinking(now - due))
        {
            self.judge_recent(judge, events);
        }
        if underway.is_none() && self.hold.is_some_and(|hold| now >= hold.due) {
            self.measure_hold();
            self.judge_hold(judge, events);
        }
    }

    fn forget(&mut self) {
        self.gaze = GazeTracker::default();
        self.recent.clear();
        (self.due, self.hold, self.return_owed) = (None, None, false);
    }

    fn size(&self, distance: Point) -> f64 {
        distance.per(self.tuning.unit).length()
    }

    fn alignment(&self, a: Point, b: Point) -> f64 {
        a.per(self.tuning.unit).alignment(b.per(self.tuning.unit))
    }

    fn ends_in_pulse(&self) -> bool {
        self.recent
            .last()
            .is_some_and(|last| last.is_pulse(self.tuning.unit))
    }

    /// Whether the movement under way could be one more blink of a train.
    fn may_be_blinking(&self, delay: Ticks) -> bool {
        let (Some((next, noticed)), Some(last)) = (self.finder.current(), self.recent.last())
        else {
            return false;
        };
        let is_young = self.trace.now() - noticed < FIRST_EDGE;
        delay < LONGEST_DELAY
            && self.alignment(next.peak, last.peak) > ALIGNED
            && (is_young || self.size(next.peak) > DETAIL * self.size(last.peak))
    }

    fn add(&mut self, movement: Movement, judge: Judge<'_>, events: &mut Vec<Event>) {
        let joined = self.join_train(&movement);
        if !joined {
            self.judge_recent(judge, events);
        }
        // Lids often open in stages, and the last stage is not a look.
        let is_aftermath = self.aftermath.is_some_and(|(end, size)| {
            movement.start - end < BRIEF_REST && self.size(movement.peak) < 0.5 * size
        });
        if is_aftermath {
            return;
        }
        self.return_owed &= self.gaze.is_away();
        self.measure_hold();
        let shift = self.gaze.moved(&movement, &self.tuning);
        self.update_hold(&movement, shift, judge, events);
        let ends_look = shift != Shift::None && std::mem::take(&mut self.return_owed);
        if ends_look {
            self.recent.clear();
            self.due = None;
            self.left_look = Some(movement.start);
        }
        if !joined && !(ends_look && shift == Shift::Return) {
            self.recent
                .retain(|old| movement.end - old.start <= LONGEST_GESTURE);
            if self.recent.len() == MOST_MOVEMENTS {
                self.recent.remove(0);
            }
            self.recent.push(movement);
            self.just_returned = shift == Shift::Return && !self.ends_in_pulse();
            let wait = if self.ends_in_pulse() {
                self.tuning.train_gap()
            } else {
                REST
            };
            self.due = Some(movement.stopped + wait);
        }
    }

    /// Makes `next` part of the blink or train of blinks before it, if that is still open.
    fn join_train(&mut self, next: &Movement) -> bool {
        let Some(&last) = self.recent.last().filter(|_| self.due.is_some()) else {
            return false;
        };
        let ratio = self.size(next.peak) / self.size(last.peak);
        if !self.ends_in_pulse() || !next.is_pulse(self.tuning.unit) {
            return false;
        }
        if ratio < DETAIL {
            return true;
        }
        let joins = ratio < 1.0 / DETAIL
            && self.alignment(next.peak, last.peak) > ALIGNED
            && next.end - last.start <= LONGEST_GESTURE;
        if joins {
            self.recent.pop();
            self.recent.push(Movement {
                stopped: next.stopped,
                end: next.end,
                ..last
            });
            self.due = Some(next.stopped + self.tuning.train_gap());
        }
        joins
    }

    fn update_hold(
        &mut self,
        next: &Movement,
        shift: Shift,
        judge: Judge<'_>,
        events: &mut Vec<Event>,
    ) {
        let mut movement = *next;
        if let Some(hold) = self.hold {
            let out = hold.movement.step;
            let is_detail = self.size(next.step) < DETAIL * self.size(out);
            if shift == Shift::None || (is_detail && shift != Shift::Return) {
                return;
            }
            let lasted = next.start + FIRST_EDGE - hold.movement.stopped >= HOLD;
            let turn = self.alignment(out, next.step);
            if turn > ALIGNED && !lasted {
                (movement.start, movement.step) = (hold.movement.start, out + next.step);
            } else if lasted
                && shift != Shift::Return
                && self.size(out + next.step) > 0.6 * self.size(out)
            {
                // The eyes went straight on to another look.
                self.judge_hold(judge, events);
            }
            self.hold = None;
        }
        if shift == Shift::Look && self.gaze.is_away() && self.tuning.holds {
            let offset = self.gaze.offset();
            let wait = if self.tuning.may_be_closed(offset) {
                LONGEST_BLINK
            } else {
                HOLD
            };
            let due = movement.stopped + wait;
            self.hold = Some(Hold {
                movement,
                offset,
                due,
            });
        }
    }

    /// Takes the position of the held look anew, since the eyes settle after they arrive.
    fn measure_hold(&mut self) {
        if let Some(hold) = self.hold.as_mut().filter(|_| self.gaze.is_away()) {
            hold.offset = self.gaze.offset();
        }
    }

    fn judge_hold(&mut self, judge: Judge<'_>, events: &mut Vec<Event>) {
        let Some(Hold {
            movement, offset, ..
        }) = self.hold.take()
        else {
            return;
        };
        let candidate = Candidate {
            onset: self.time(movement.start + FIRST_EDGE),
            t: self.time(self.trace.now()),
            start: movement.start,
            form: Form::Held,
            shape: Shape::held(offset.per(self.tuning.unit)),
        };
        if let Some(verdict) = judge(&candidate, &self.tuning) {
            self.recent.retain(|later| later.start >= movement.end);
            self.return_owed = true;
            events.push(candidate.into_event(verdict));
        }
    }

    /// Judges every run of movements that ends with the last one, and keeps the surest.
    fn judge_recent(&mut self, judge: Judge<'_>, events: &mut Vec<Event>) {
        if self.due.take().is_none() {
            return;
        }
        // A return that overshoots has the shape of a glance the other way.
        let starts = self
            .recent
            .len()
            .saturating_sub(usize::from(self.just_returned));
        let candidates = (0..starts).filter_map(|from| self.candidate(&self.recent[from..]));
        let accepted = candidates
            .filter_map(|candidate| Some((judge(&candidate, &self.tuning)?, candidate)))
            .filter(|(verdict, candidate)| self.allows(candidate, &verdict.gesture));
        // A plain blink does nothing, so any other reading comes first.
        let rank = |verdict: &Verdict| verdict.confidence - f64::from(&*verdict.gesture == BLINK);
        let Some((verdict, candidate)) = accepted.max_by(|a, b| rank(&a.0).total_cmp(&rank(&b.0)))
        else {
            return;
        };
        // What passed for a blink may still prove to be the lids closing for a long one.
        if &*verdict.gesture != BLINK {
            if candidate.form != Form::Pulses && !self.return_owed {
                self.gaze.recentre();
            }
            self.aftermath = self
                .recent
                .last()
                .map(|last| (last.end, candidate.shape.size));
            self.hold = self
                .hold
                .filter(|hold| hold.movement.start < candidate.start);
            self.recent.clear();
        }
        events.push(candidate.into_event(verdict));
    }

    /// Whether the signal and the gestures before allow the candidate to be this gesture.
    fn allows(&self, candidate: &Candidate, gesture: &str) -> bool {
        let (start, now) = (candidate.start, self.trace.now());
        let middle = candidate.onset + candidate.shape.width / 2.0;
        let middle = now - ((candidate.t - middle) / TICK_S).max(0.0) as Ticks;
        let is_abrupt = || faults::is_abrupt(&self.trace, start, middle);
        match gesture {
            LONG_BLINK => !is_abrupt(),
            _ if self.left_look == Some(start) => false,
            DOUBLE_BLINK | TRIPLE_BLINK => {
                !is_abrupt() && !faults::is_blind(&self.trace, start - BRIEF_REST, now)
            }
            _ => true,
        }
    }

    /// The movements as one candidate, if they lead back to about where they began.
    fn candidate(&self, movements: &[Movement]) -> Option<Candidate> {
        let (first, last) = (movements.first()?, movements.last()?);
        let unit = self.tuning.unit;
        let path = self.path(movements);
        let size = path.iter().map(|point| point.length()).fold(0.0, f64::max);
        let by_steps = movements
            .iter()
            .fold(Point::ZERO, |sum, next| sum + next.step);
        let by_level = self.trace.at(last.end).smooth - first.origin;
        let residue = self.size(by_steps).min(self.size(by_level));
        if residue >= 0.7 * size || self.size(first.peak).min(self.size(last.peak)) < 0.2 * size {
            return None;
        }
        let form = match (movements.len(), first.is_pulse(unit), last.is_pulse(unit)) {
            (1, ..) => Form::Pulses,
            (_, false, false) => Form::Plateau,
            _ => Form::Sequence,
        };
        let (shape, first_edge) = Shape::of(&path, residue);
        Some(Candidate {
            onset: self.time(first.start + first_edge as Ticks - 3),
            t: self.time(self.trace.now()),
            start: first.start,
            form,
            shape,
        })
    }

    /// Where the eyes went, tick by tick and in units. What the signal does while they rest is
    /// drift, and is left out.
    fn path(&self, movements: &[Movement]) -> Vec<Point> {
        let mut path = Vec::new();
        let mut reached = Point::ZERO;
        let mut rest = movements[0].start;
        for movement in movements {
            // A brief rest is a slow part of the gesture, not a pause in it.
            let start = if movement.start - rest < BRIEF_REST {
                rest
            } else {
                movement.start
            };
            let origin = self.trace.at(start).smooth;
            path.resize((start - movements[0].start) as usize, reached);
            let from_origin = |level: Point| reached + (level - origin).per(self.tuning.unit);
            path.extend((start..=movement.end).map(|tick| from_origin(self.trace.at(tick).sharp)));
            (reached, rest) = (from_origin(movement.origin + movement.step), movement.end);
        }
        path
    }

    fn time(&self, tick: Ticks) -> f64 {
        self.trace.at(tick).tick.t
    }
}

impl Candidate {
    fn into_event(self, verdict: Verdict) -> Event {
        Event {
            t: self.t,
            onset: self.onset,
            verdict,
        }
    }
}
