//! The two TCA9534 expanders of a rig: one reads every DRDY, the other drives every START.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use super::bus::{Clock, I2c};
use super::layout::POLL_INTERVAL;

pub const DRDY_ADDRESS: u16 = 0x20;
pub const START_ADDRESS: u16 = 0x21;

const INPUT: u8 = 0;
const OUTPUT: u8 = 1;
const POLARITY: u8 = 2;
/// A set bit makes the pin an input.
const DIRECTION: u8 = 3;

/// What polling found out about a conversion.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    /// The ports whose DRDY is low.
    pub ready: u8,
    /// The last of them fell after this time, if it was seen high at all...
    pub after: Option<Duration>,
    /// ...and no later than this.
    pub by: Duration,
}

pub struct DrdyPins {
    i2c: Box<dyn I2c>,
    clock: Arc<dyn Clock>,
}

impl DrdyPins {
    pub fn new(mut i2c: Box<dyn I2c>, clock: Arc<dyn Clock>) -> io::Result<Self> {
        i2c.write(DIRECTION, 0xFF)?;
        i2c.write(POLARITY, 0)?;
        Ok(Self { i2c, clock })
    }

    /// How long one poll takes at best.
    pub fn poll_time(&mut self) -> io::Result<Duration> {
        let mut fastest = Duration::MAX;
        for _ in 0..20 {
            let before = self.clock.now();
            self.i2c.read(INPUT)?;
            fastest = fastest.min(self.clock.now() - before);
        }
        Ok(fastest)
    }

    /// Polls until every port in `wanted` is ready, or `timeout` passes with none.
    ///
    /// Once one is seen to fall, the rest get only `grace` more, so that a silent port does not
    /// cost the others their sample. One that is low from the outset counts as falling at `due`.
    pub fn watch(
        &mut self,
        wanted: u8,
        due: Duration,
        grace: Duration,
        timeout: Duration,
    ) -> io::Result<Option<Sighting>> {
        let mut deadline = self.clock.now() + timeout;
        let mut sighting: Option<Sighting> = None;
        let mut previous_poll = None;
        loop {
            let poll = self.clock.now();
            let ready = !self.i2c.read(INPUT)? & wanted;
            if ready & !sighting.map_or(0, |seen| seen.ready) != 0 {
                let by = self.clock.now();
                deadline = grace
                    + if previous_poll.is_some() {
                        by
                    } else {
                        by.max(due)
                    };
                sighting = Some(Sighting {
                    ready,
                    after: previous_poll,
                    by,
                });
            }
            if ready == wanted || poll >= deadline {
                return Ok(sighting);
            }
            previous_poll = Some(poll);
            self.clock.sleep_until(poll + POLL_INTERVAL);
        }
    }
}

pub struct StartPins {
    i2c: Box<dyn I2c>,
    high: u8,
}

impl StartPins {
    /// Makes the pins in `used` low outputs. The others stay inputs: one may be tied to ground.
    pub fn new(mut i2c: Box<dyn I2c>, used: u8) -> io::Result<Self> {
        // The output register powers up as all ones, so it is cleared first, or START would pulse.
        i2c.write(OUTPUT, 0)?;
        i2c.write(DIRECTION, !used)?;
        Ok(Self { i2c, high: 0 })
    }

    /// Raises all of `pins` in one write.
    pub fn raise(&mut self, pins: u8) -> io::Result<()> {
        self.high |= pins;
        self.i2c.write(OUTPUT, self.high)
    }

    pub fn lower(&mut self, pins: u8) -> io::Result<()> {
        self.high &= !pins;
        self.i2c.write(OUTPUT, self.high)
    }
}

impl Drop for StartPins {
    fn drop(&mut self) {
        let _ = self.lower(0xFF);
    }
}
