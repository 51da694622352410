//! What the head means while a look is held: scroll, back, forward, centre or pause.

use std::ops::Range;

use super::{Action, COUNTS_PER_DEG_S};
use crate::stream::names::Direction;

const SCROLL_STEPS_PER_DEG: f64 = 1.5;
const SCROLL_INTERVAL_S: f64 = 0.08;
const MOST_SCROLL_STEPS: f64 = 50.0;

/// A smaller turn is the head going along with the eyes.
const NAVIGATION_DEG: f64 = 1.0;
const NAVIGATION_INTERVAL_S: f64 = 1.0;

/// A nod or a shake is two strokes the same way, each this fast and brief, this close together.
const STROKE_COUNTS: f64 = 3000.0;
const LONGEST_STROKE_S: f64 = 0.3;
const STROKES_WITHIN_S: f64 = 0.8;

/// After a nod or a shake, no other command is taken for this long.
const SWING_PAUSE_S: f64 = 1.0;

/// Times that are equal on paper may differ by this much.
const ROUNDING_S: f64 = 1e-9;

pub enum Command {
    Act(Action),
    TogglePause,
}

pub struct Combos {
    scroll_speed: f64,
    look: Option<Direction>,
    /// How far the head has followed the look, less what has been acted on.
    followed_deg: f64,
    swings: Swings,
    /// No scrolling, no navigation, and no command at all before these times.
    next_scroll: f64,
    next_navigation: f64,
    next_command: f64,
}

impl Combos {
    pub fn new(scroll_speed: f64) -> Self {
        Self {
            scroll_speed,
            look: None,
            followed_deg: 0.0,
            swings: Swings::default(),
            next_scroll: f64::MIN,
            next_navigation: f64::MIN,
            next_command: f64::MIN,
        }
    }

    /// Forgets a command that is half made.
    pub fn interrupt(&mut self) {
        (self.followed_deg, self.swings) = (0.0, Swings::default());
    }

    /// `speed` is right and down, and zero inside the dead zone.
    pub fn step(
        &mut self,
        t: f64,
        step_s: f64,
        look: Option<Direction>,
        [right, down]: [f64; 2],
    ) -> Option<Command> {
        if look != self.look {
            self.look = look;
            self.interrupt();
        }
        let look = look.filter(|_| t >= self.next_command)?;
        let (along, across) = match look {
            Direction::Up => (-down, right),
            Direction::Down => (down, right),
            Direction::Left => (-right, down),
            Direction::Right => (right, down),
        };
        if self.swings.is_second_stroke(t, across) {
            self.next_command = t + SWING_PAUSE_S;
            self.interrupt();
            return Some(match look {
                Direction::Up | Direction::Down => Command::TogglePause,
                Direction::Left | Direction::Right => Command::Act(Action::Center),
            });
        }
        // A nod or a shake spills over into the other axis, most of all where it turns round.
        if along <= across.abs() || self.swings.is_under_way(t) {
            self.followed_deg = 0.0;
            return None;
        }
        self.followed_deg += along * step_s / COUNTS_PER_DEG_S;
        match look {
            Direction::Up => self.scroll(t).map(Action::Scroll),
            Direction::Down => self.scroll(t).map(|steps| Action::Scroll(-steps)),
            Direction::Left => self.navigates(t).then_some(Action::Back),
            Direction::Right => self.navigates(t).then_some(Action::Forward),
        }
        .map(Command::Act)
    }

    fn scroll(&mut self, t: f64) -> Option<i32> {
        let steps_per_deg = SCROLL_STEPS_PER_DEG * self.scroll_speed;
        let steps = (self.followed_deg * steps_per_deg).floor();
        if steps < 1.0 || t < self.next_scroll {
            return None;
        }
        self.followed_deg -= steps / steps_per_deg;
        self.next_scroll = t + SCROLL_INTERVAL_S - ROUNDING_S;
        Some(steps.min(MOST_SCROLL_STEPS) as i32)
    }

    fn navigates(&mut self, t: f64) -> bool {
        let is_due = self.followed_deg >= NAVIGATION_DEG && t >= self.next_navigation;
        if is_due {
            self.followed_deg = 0.0;
            self.next_navigation = t + NAVIGATION_INTERVAL_S - ROUNDING_S;
        }
        is_due
    }
}

/// Finds two quick strokes the same way. The stroke back between them is not a second nod.
#[derive(Default)]
struct Swings {
    stroke: Option<Stroke>,
    /// When the last negative and the last positive stroke ended.
    ended: [Option<f64>; 2],
}

struct Stroke {
    is_positive: bool,
    /// From the first to the latest moment at which it was fast enough.
    fast: Range<f64>,
}

impl Swings {
    fn is_under_way(&self, t: f64) -> bool {
        let mut ends = self.ended.iter().flatten();
        self.stroke.is_some() || ends.any(|end| t - end < LONGEST_STROKE_S)
    }

    fn is_second_stroke(&mut self, t: f64, speed: f64) -> bool {
        let mut is_second = false;
        if let Some(stroke) = &mut self.stroke {
            let onwards = if stroke.is_positive { speed } else { -speed };
            if onwards > STROKE_COUNTS {
                stroke.fast.end = t;
            }
            // A stroke ends well below where it starts, so that noise cannot split it in two.
            if onwards > STROKE_COUNTS / 2.0 {
                return false;
            }
            let is_brief = stroke.fast.end - stroke.fast.start < LONGEST_STROKE_S;
            let ended = &mut self.ended[usize::from(stroke.is_positive)];
            is_second = is_brief && ended.is_some_and(|end| t - end <= STROKES_WITHIN_S);
            *ended = is_brief.then_some(t);
        }
        self.stroke = (speed.abs() > STROKE_COUNTS).then_some(Stroke {
            is_positive: speed > 0.0,
            fast: t..t,
        });
        is_second
    }
}
