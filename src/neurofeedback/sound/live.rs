//! The sound on the audio device's clock.
//!
//! The device pulls sound that is made on the spot from the newest level. Nothing is queued
//! between the stream and the device, so neither a drifting clock nor a burst of late samples can
//! add to the delay.

use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use super::Synth;
use super::player::Player;
use super::synth::FADE_SECONDS;
use crate::stream::Result;

/// A level and when it runs out, so that a stalled input falls silent.
type Newest = Option<(f64, Instant)>;

/// Plays feedback levels as they arrive.
pub struct LiveSound {
    newest: Arc<Mutex<Newest>>,
    player: Player,
}

impl LiveSound {
    /// Starts playing silence, through `program` if one is given.
    pub fn start(mut synth: Synth, program: Option<&str>) -> Result<Self> {
        let newest = Arc::new(Mutex::new(Newest::None));
        let shared = Arc::clone(&newest);
        let player = Player::start(program, move |frames| {
            // Sound must not wait for a lock; the level is read again in a few milliseconds.
            if let Ok(newest) = shared.try_lock() {
                let current = newest.filter(|&(_, expiry)| Instant::now() < expiry);
                synth.set(current.map(|(level, _)| level));
            }
            frames.fill_with(|| synth.next_frame());
        })?;
        Ok(Self { newest, player })
    }

    /// Sets the level for at most `hold`. Fails if the player has stopped.
    pub fn set(&self, level: Option<f64>, hold: Duration) -> Result<()> {
        if let Ok(mut newest) = self.newest.lock() {
            *newest = level.map(|level| (level, Instant::now() + hold));
        }
        self.player.check()
    }

    /// Fades out and stops.
    pub fn finish(self) -> Result<()> {
        self.set(None, Duration::ZERO)?;
        thread::sleep(Duration::from_secs_f64(3.0 * FADE_SECONDS));
        self.player.check()
    }
}
