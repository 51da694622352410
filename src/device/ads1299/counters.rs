//! What the hot loop counts and times, and how it is reported.

use std::fmt;
use std::time::Duration;

use serde_json::{Value, json};

use super::layout::{Layout, MAX_PORTS};
use crate::device::Statistics;

/// The least, mean and most of a series of durations.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spread {
    count: u64,
    min: Duration,
    max: Duration,
    sum: Duration,
}

impl Spread {
    pub fn add(&mut self, duration: Duration) {
        self.min = if self.count == 0 {
            duration
        } else {
            self.min.min(duration)
        };
        self.max = self.max.max(duration);
        self.sum += duration;
        self.count += 1;
    }

    fn micros(&self) -> [f64; 3] {
        let mean = self.sum.div_f64(self.count.max(1) as f64);
        [self.min, mean, self.max].map(|duration| duration.as_nanos() as f64 / 1e3)
    }

    fn json(&self) -> Value {
        let [min, mean, max] = self.micros().map(|value| (self.count > 0).then_some(value));
        json!({"min": min, "mean": mean, "max": max})
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [min, mean, max] = self.micros();
        write!(f, "{min:.0}/{mean:.0}/{max:.0}")
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct PortCounters {
    pub transfer: Spread,
    pub corrupt: u64,
    pub drdy_timeouts: u64,
    pub failures: u64,
    pub recoveries: u64,
    pub is_lost: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Counters {
    /// Sample periods so far. Each is in the ring, or missed, overflowed or discarded.
    pub conversions: u64,
    /// Not read before the next one replaced it, or never made.
    pub missed: u64,
    /// Read while the ring was full.
    pub overflowed: u64,
    /// Read, but no port had data.
    pub discarded: u64,
    /// Passed on without the channels of some port.
    pub incomplete: u64,
    /// At least one chip had a bad status word.
    pub corrupt: u64,
    pub drdy_timeouts: u64,
    pub bus_errors: u64,
    /// Of the chips, by the host's clock.
    pub period: Duration,
    /// From seeing DRDY to the sample being in the ring.
    pub cycle: Spread,
    /// From seeing one DRDY to seeing the next.
    pub interval: Spread,
    pub decode: Spread,
    pub ports: [PortCounters; MAX_PORTS],
}

impl Counters {
    pub fn dropped(&self) -> u64 {
        self.missed + self.overflowed + self.discarded
    }

    fn measured_rate(&self) -> Option<f64> {
        (!self.period.is_zero()).then(|| self.period.as_secs_f64().recip())
    }

    /// Samples handed over per second.
    fn achieved_rate(&self) -> f64 {
        let kept = 1.0 - self.dropped() as f64 / self.conversions.max(1) as f64;
        self.measured_rate().unwrap_or(0.0) * kept
    }

    pub fn report(&self, layout: &Layout) -> Statistics {
        let Value::Object(json) = self.json(layout) else {
            unreachable!("it is written as an object");
        };
        Statistics {
            json,
            text: self.text(layout),
        }
    }

    fn json(&self, layout: &Layout) -> Value {
        let millihertz = |hz: f64| (hz * 1e3).round() / 1e3;
        let ports = layout.ports.iter().zip(&self.ports).map(|(port, counts)| {
            json!({
                "name": port.name,
                "chips": port.chips,
                "ok": !counts.is_lost,
                "transfer_us": counts.transfer.json(),
                "corrupt": counts.corrupt,
                "drdy_timeouts": counts.drdy_timeouts,
                "failures": counts.failures,
                "recoveries": counts.recoveries,
            })
        });
        json!({
            "measured_rate": self.measured_rate().map(millihertz),
            "achieved_rate": millihertz(self.achieved_rate()),
            "conversions": self.conversions,
            "dropped": self.dropped(),
            "missed": self.missed,
            "overflowed": self.overflowed,
            "discarded": self.discarded,
            "corrupt": self.corrupt,
            "incomplete": self.incomplete,
            "drdy_timeouts": self.drdy_timeouts,
            "bus_errors": self.bus_errors,
            "cycle_us": self.cycle.json(),
            "interval_us": self.interval.json(),
            "decode_us": self.decode.json(),
            "ports": ports.collect::<Value>(),
        })
    }

    fn text(&self, layout: &Layout) -> String {
        let mut text = format!(
            "{:.2} Hz, {} dropped ({} missed, {} overflowed, {} discarded), {} corrupt, {} DRDY \
             time-outs\n  min/mean/max µs: cycle {}, interval {}",
            self.achieved_rate(),
            self.dropped(),
            self.missed,
            self.overflowed,
            self.discarded,
            self.corrupt,
            self.drdy_timeouts,
            self.cycle,
            self.interval,
        );
        for (port, counts) in layout.ports.iter().zip(&self.ports) {
            text += &format!("\n  {}: transfer {}", port.name, counts.transfer);
            let troubles = [
                (counts.corrupt, "corrupt"),
                (counts.drdy_timeouts, "DRDY time-outs"),
                (counts.recoveries, "recovered"),
            ];
            for (count, what) in troubles.into_iter().filter(|&(count, _)| count > 0) {
                text += &format!(", {count} {what}");
            }
            if counts.is_lost {
                text += ", down now";
            }
        }
        text
    }
}
