//! The label that the number keys ask for.
//!
//! A terminal does not report the release of a key. But a key that is held repeats, so its release
//! shows as the end of the repeats.

use std::time::{Duration, Instant};

use super::Label;

/// Keyboards repeat at least this fast, and people do not tap this fast.
const REPEAT: Duration = Duration::from_millis(120);
const REPEATS_OF_A_HELD_KEY: u32 = 3;
const RELEASE: Duration = Duration::from_millis(300);

/// A tapped key sets the label until the next key; a held key, until it is let go.
#[derive(Default)]
pub struct KeyedLabel {
    label: Label,
    pressed: Option<Instant>,
    repeats: u32,
}

impl KeyedLabel {
    pub fn press(&mut self, label: Label, now: Instant) {
        if label != self.label(now) {
            self.repeats = 0;
        } else if self.pressed.is_some_and(|before| now - before <= REPEAT) {
            self.repeats = self.repeats.saturating_add(1);
        }
        (self.label, self.pressed) = (label, Some(now));
    }

    pub fn label(&self, now: Instant) -> Label {
        let has_stopped = self.pressed.is_some_and(|pressed| now - pressed > RELEASE);
        if self.repeats >= REPEATS_OF_A_HELD_KEY && has_stopped {
            Label::IDLE
        } else {
            self.label
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tap_lasts_and_a_held_key_ends_with_its_repeats() {
        let start = Instant::now();
        let at = |ms| start + Duration::from_millis(ms);
        let mut keyed = KeyedLabel::default();
        keyed.press(Label(2), at(0));
        assert_eq!(keyed.label(at(499)), Label(2));
        (500..2000)
            .step_by(33)
            .for_each(|ms| keyed.press(Label(2), at(ms)));
        assert_eq!(keyed.label(at(2100)), Label(2));
        assert_eq!(keyed.label(at(2400)), Label::IDLE);
        keyed.press(Label(2), at(3000));
        assert_eq!(keyed.label(at(60_000)), Label(2));
    }
}
