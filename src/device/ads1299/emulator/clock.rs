//! Virtual time for bring-up, real time for the stream.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::device::ads1299::bus::{self, Clock};

/// Counts from power-up. Until the stream begins, sleeping moves it on at no cost.
#[derive(Default)]
pub struct BenchClock {
    virtual_ns: AtomicU64,
    /// This clock's reading and the real time when the stream began.
    stream_start: OnceLock<(Duration, Instant)>,
    stays_virtual: bool,
}

impl BenchClock {
    /// A clock on which the stream is in virtual time too, and so the same on every run.
    pub fn always_virtual() -> Self {
        Self {
            stays_virtual: true,
            ..Self::default()
        }
    }

    pub fn stream_start(&self) -> Option<Duration> {
        self.stream_start.get().map(|start| start.0)
    }

    fn real_since(&self) -> Option<&(Duration, Instant)> {
        self.stream_start.get().filter(|_| !self.stays_virtual)
    }
}

impl Clock for BenchClock {
    fn now(&self) -> Duration {
        match self.real_since() {
            Some((reading, instant)) => *reading + instant.elapsed(),
            None => Duration::from_nanos(self.virtual_ns.load(Ordering::Relaxed)),
        }
    }

    fn sleep_until(&self, time: Duration) {
        if self.real_since().is_some() {
            bus::wait(time.saturating_sub(self.now()));
        } else {
            self.virtual_ns
                .fetch_max(time.as_nanos() as u64, Ordering::Relaxed);
        }
    }

    fn begin_stream(&self) {
        let _ = self.stream_start.set((self.now(), Instant::now()));
    }
}
