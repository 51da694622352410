//! A model of the chips, chains and expanders, for running the driver without a board.

mod analog;
mod chain;
mod clock;
mod fault;
#[cfg(test)]
mod tests;
mod wires;

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use self::chain::Chain;
pub use self::clock::BenchClock;
pub use self::fault::Fault;
use self::fault::Kind;
use self::wires::{DrdyLine, Expander, Role, SpiPort, Wire};
use super::bus::{Control, Hardware, Spi};
use super::layout::{Layout, Wiring};

/// Refuses a fault on a port, chip or input that the layout does not have.
pub fn check_fault(fault: &Fault, layout: &Layout) -> Result<(), String> {
    let missing = |what: &str, number: usize, count: usize| {
        Err(format!(
            "--fault names {what} {number}, but the last is {count}"
        ))
    };
    let Some(port) = layout.ports.get(fault.port - 1) else {
        return missing("port", fault.port, layout.ports.len());
    };
    match (fault.chip, fault.kind) {
        (Some(chip), _) if chip > port.chips => missing("chip", chip, port.chips),
        (_, Kind::LeadOff { input }) if input > layout.inputs => {
            missing("input", input, layout.inputs)
        }
        _ => Ok(()),
    }
}

/// Builds a board that has just been switched on.
pub fn build(layout: &Layout, faults: &[Fault], clock: BenchClock) -> Hardware {
    let clock = Arc::new(clock);
    let mut buses: HashMap<u8, Wire> = HashMap::new();
    let mut spi: Vec<Box<dyn Spi>> = Vec::new();
    let mut chains = Vec::new();
    let mut first_channel = 0;
    for (number, port) in (1..).zip(&layout.ports) {
        let applies =
            |fault: &&Fault| fault.port == number || matches!(fault.kind, Kind::Drift { .. });
        let faults = faults.iter().filter(applies).cloned().collect();
        let chain = Chain::new(
            clock.clone(),
            (port.chips, layout.inputs),
            first_channel,
            faults,
        );
        let chain = Arc::new(Mutex::new(chain));
        first_channel += port.chips * layout.inputs;
        chains.push((port.pin_mask, chain.clone()));
        let wire = buses.entry(port.bus).or_default().clone();
        spi.push(Box::new(SpiPort {
            clock: clock.clone(),
            wire,
            chain,
        }));
    }
    let control = match layout.wiring {
        Wiring::Gpio { .. } => {
            let chain = chains[0].1.clone();
            Control::Gpio(Box::new(DrdyLine {
                clock: clock.clone(),
                chain,
                reported: None,
            }))
        }
        Wiring::Expanders { .. } => {
            let i2c = Wire::default();
            let expander = |role| {
                Box::new(Expander::new(
                    clock.clone(),
                    i2c.clone(),
                    role,
                    chains.clone(),
                ))
            };
            Control::Expanders {
                drdy: expander(Role::Drdy),
                start: expander(Role::Start),
            }
        }
    };
    Hardware {
        clock,
        spi,
        control,
    }
}
