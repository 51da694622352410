//! The TI ADS1299 on SPI: one chip, a daisy chain, or many chains on several buses.
//!
//! - `layout`, `registers` and `channels` describe a set-up.
//! - `bus` is what the driver needs from a machine; `linux` and `emulator` provide it.
//! - `bring_up` configures and starts each `port`, and judges it by a `survey`.
//! - `hot_loop` waits for `drdy`, reads the `lanes`, and fills the `ring`; a `station` watches
//!   over one port meanwhile.
//! - `source` turns the ring into rows.

mod beat;
mod bring_up;
mod bus;
pub mod channels;
mod counters;
mod drdy;
mod emulator;
mod expander;
mod frame;
mod hot_loop;
mod lanes;
mod layout;
#[cfg(target_os = "linux")]
mod linux;
mod port;
mod problem;
mod realtime;
mod registers;
mod ring;
mod source;
mod start;
mod station;
mod survey;
#[cfg(test)]
mod tests;
mod worker;

use self::channels::Channel;
pub use self::emulator::{Emulation, Fault};
pub use self::layout::{Layout, MAX_CHIPS, PortLayout, PortSpec, Wiring};
#[cfg(target_os = "linux")]
use self::linux::open as open_hardware;
pub use self::registers::{Gain, Mode, Rate, Settings};
pub use self::source::Ads1299;
use crate::stream::{Error, Result};

const NAME: &str = "ads1299";

pub struct Config {
    pub layout: Layout,
    pub settings: Settings,
    /// The columns, in order.
    pub channels: Vec<Channel>,
    /// Counts rather than µV.
    pub raw: bool,
    /// The run ends after this many sample periods.
    pub conversions: Option<u64>,
    /// Whether to ask for SCHED_FIFO, a core and locked memory.
    pub realtime: bool,
    pub cpu: Option<usize>,
    /// Run on the emulator instead of a board.
    pub emulation: Option<Emulation>,
}

impl Config {
    /// Refuses what cannot work, before any device is touched.
    pub fn check(&self) -> Result<()> {
        self.layout
            .check_rate(self.settings.rate)
            .map_err(Error::usage)?;
        self.emulation
            .iter()
            .try_for_each(|emulation| emulation.check(&self.layout))
            .map_err(Error::usage)
    }

    /// Brings the board up and starts reading it.
    pub fn open(&self) -> Result<Ads1299> {
        let hardware = match &self.emulation {
            Some(emulation) => emulation.build(&self.layout),
            None => open_hardware(&self.layout)?,
        };
        let (read_time, period) = (self.layout.read_time(), self.settings.rate.period());
        if read_time * 2 > period {
            log::warn!(
                "reading a sample takes {} of the {} µs between two, so expect dropped samples; \
                 a higher --spi-speed leaves more room",
                read_time.as_micros(),
                period.as_micros()
            );
        }
        Ads1299::start(hardware, self)
    }

    /// The inputs that are in use on any chip of a port, as a bit mask. The chips of a chain share
    /// their register values, so only an input that none of them uses can be switched off.
    fn used_inputs(&self, port: usize) -> u8 {
        let channels = self.channels.iter().filter(|channel| channel.port == port);
        channels.fold(0, |used, channel| used | 1 << channel.input)
    }
}

#[cfg(not(target_os = "linux"))]
fn open_hardware(_: &Layout) -> Result<bus::Hardware> {
    Err(Error::device(
        NAME,
        "SPI needs Linux; run this on the Pi and connect with `acquire tcp`, or use --emulate",
    ))
}
