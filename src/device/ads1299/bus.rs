//! What the driver needs from a machine. Linux and the emulator each provide it.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A monotonic clock. Every time in the driver is a reading of it.
pub trait Clock: Send + Sync {
    fn now(&self) -> Duration;

    fn sleep_until(&self, time: Duration);

    /// Called when bring-up is over and the first sample is about to be read.
    fn begin_stream(&self) {}
}

/// How one SPI transfer is clocked.
#[derive(Clone, Copy, Debug)]
pub struct SpiTiming {
    pub speed_hz: u32,
    /// How long chip select stays low after the last clock edge.
    pub hold: Duration,
}

impl SpiTiming {
    /// How long a transfer of `bytes` keeps the bus.
    pub fn wire_time(self, bytes: usize) -> Duration {
        Duration::from_secs_f64(bytes as f64 * 8.0 / f64::from(self.speed_hz)) + self.hold
    }
}

/// One chip select of an SPI bus in mode 1.
pub trait Spi: Send {
    /// Sends `bytes` with chip select low throughout, and replaces them with what came back.
    fn transfer(&mut self, bytes: &mut [u8], timing: SpiTiming) -> io::Result<()>;
}

/// One address on an I2C bus, with byte-wide registers.
pub trait I2c: Send {
    fn read(&mut self, register: u8) -> io::Result<u8>;

    fn write(&mut self, register: u8, value: u8) -> io::Result<()>;
}

/// A falling edge, as the kernel saw it.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub time: Duration,
    /// Counts every edge, also those that fell out of the kernel's queue.
    pub sequence: u32,
}

/// A GPIO input that queues its falling edges.
pub trait EdgeLine: Send {
    /// The oldest queued edge, or the next one within `timeout`.
    fn next_edge(&mut self, timeout: Duration) -> io::Result<Option<Edge>>;
}

/// How DRDY and START reach the host.
pub enum Control {
    /// DRDY on a GPIO line; conversions are started by command.
    Gpio(Box<dyn EdgeLine>),
    /// One TCA9534 reads every DRDY, another drives every START.
    Expanders {
        drdy: Box<dyn I2c>,
        start: Box<dyn I2c>,
    },
}

/// The opened buses of one board.
pub struct Hardware {
    pub clock: Arc<dyn Clock>,
    /// One per port, in the order of the layout.
    pub spi: Vec<Box<dyn Spi>>,
    pub control: Control,
}

/// Waits in real time. The scheduler cannot time a very short wait, so that is spun.
pub fn wait(duration: Duration) {
    const SHORTEST_SLEEP: Duration = Duration::from_micros(100);
    if duration >= SHORTEST_SLEEP {
        std::thread::sleep(duration);
        return;
    }
    let start = Instant::now();
    while start.elapsed() < duration {
        std::hint::spin_loop();
    }
}
