//! Short tones, for prompting someone who is not looking at the screen.

use std::f64::consts::TAU;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::player::{PLAYER_DELAY_SECONDS, Player};
use super::{RATE, SILENCE, frames_in};
use crate::stream::Result;

const PEAK: f64 = 0.25;
const EDGE_SECONDS: f64 = 0.015;

/// Plays tones one after another, without making the caller wait. Dropping it plays the rest.
pub struct Chimes {
    queue: Sender<Tone>,
    busy_until: Instant,
    player: Player,
}

impl Chimes {
    /// Opens the audio device.
    pub fn open() -> Result<Self> {
        let (queue, tones) = mpsc::channel::<Tone>();
        let mut playing: Option<Tone> = None;
        let player = Player::start(None, move |frames| {
            frames.fill_with(|| {
                let sample = playing.as_mut().and_then(Tone::next_sample);
                if sample.is_none() {
                    playing = tones.try_recv().ok();
                }
                sample.map_or(SILENCE, |sample| [sample; 2])
            });
        })?;
        Ok(Self {
            queue,
            busy_until: Instant::now(),
            player,
        })
    }

    /// Queues a tone, or with 0 Hz a rest. Fails if the player has stopped.
    pub fn play(&mut self, hz: f64, seconds: f64) -> Result<()> {
        let tone = Tone {
            hz,
            seconds,
            frame: 0,
        };
        if self.queue.send(tone).is_ok() {
            let start = self.busy_until.max(Instant::now());
            self.busy_until = start + Duration::from_secs_f64(seconds);
        }
        self.player.check()
    }
}

impl Drop for Chimes {
    fn drop(&mut self) {
        let heard = self.busy_until + Duration::from_secs_f64(PLAYER_DELAY_SECONDS);
        thread::sleep(heard.saturating_duration_since(Instant::now()));
    }
}

struct Tone {
    hz: f64,
    seconds: f64,
    frame: u64,
}

impl Tone {
    fn next_sample(&mut self) -> Option<f32> {
        if self.frame >= frames_in(self.seconds) {
            return None;
        }
        let t = self.frame as f64 / f64::from(RATE);
        self.frame += 1;
        let envelope = (t.min(self.seconds - t) / EDGE_SECONDS).min(1.0);
        Some((PEAK * envelope * (TAU * self.hz * t).sin()) as f32)
    }
}
