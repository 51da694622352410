//! Releases a recording at the pace at which it was made.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Block, Error, Result, Schema, Source, limits, stop};

/// Rows due within this time of each other leave together, which bounds the wake-ups a second.
const TICK: Duration = Duration::from_millis(1);

/// A source whose rows arrive when their `t` is due.
///
/// Every deadline is counted from the first row, so a late wake-up never adds up to drift.
pub struct Paced {
    source: Box<dyn Source>,
    speed: f64,
    /// When the first row left, and its `t`.
    start: Option<(Instant, f64)>,
    last_release: Instant,
    waiting: Block,
    released: usize,
    held: Arc<AtomicBool>,
}

impl Paced {
    /// `speed` is 1 for real time.
    pub fn new(source: Box<dyn Source>, speed: f64) -> Self {
        Self {
            source,
            speed,
            start: None,
            last_release: Instant::now(),
            waiting: Block::default(),
            released: 0,
            held: Arc::default(),
        }
    }

    /// Makes the recording stand still for as long as `held` is set.
    pub fn held_by(self, held: Arc<AtomicBool>) -> Self {
        Self { held, ..self }
    }

    fn wait_while_held(&mut self) {
        while self.held.load(Ordering::Relaxed) && !stop::requested() {
            let paused = Instant::now();
            std::thread::sleep(stop::POLL);
            if let Some((started, _)) = &mut self.start {
                *started += paused.elapsed();
            }
        }
    }
}

impl Source for Paced {
    fn schema(&self) -> &Schema {
        self.source.schema()
    }

    fn read(&mut self, block: &mut Block) -> Result<bool> {
        while self.released >= self.waiting.len() {
            self.released = 0;
            match self.source.read(&mut self.waiting) {
                Ok(true) => {}
                // A paced run is a live run, which Ctrl-C ends normally.
                Ok(false) | Err(Error::Interrupted) => {
                    self.waiting.truncate(0);
                    return Ok(false);
                }
                Err(error) => return Err(error),
            }
        }
        self.wait_while_held();
        let times = &self.waiting.t[self.released..];
        let (started, first_t) = *self.start.get_or_insert((Instant::now(), times[0]));
        let wait = ((times[0] - first_t) / self.speed).clamp(0.0, limits::MAX_TIME_S);
        let due = started + Duration::from_secs_f64(wait);
        if !stop::sleep_until(due.max(self.last_release + TICK)) {
            return Ok(false);
        }
        self.last_release = Instant::now();
        let now_t = first_t + started.elapsed().as_secs_f64() * self.speed;
        let end = self.released + times.partition_point(|&t| t <= now_t).max(1);
        block.reset(self.source.schema());
        block.extend_from(&self.waiting, self.released..end);
        self.released = end;
        Ok(true)
    }
}
