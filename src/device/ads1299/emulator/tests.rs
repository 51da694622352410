//! The model must be as unforgiving as the chip, or running the driver on it proves little.

use std::time::Duration;

use super::*;
use crate::device::ads1299::bus::{I2c, SpiTiming};
use crate::device::ads1299::layout::{PortLayout, PortSpec};

const SLOW: SpiTiming = SpiTiming {
    speed_hz: 2_000_000,
    hold: Duration::from_micros(2),
};
const FAST: SpiTiming = SpiTiming {
    speed_hz: 6_000_000,
    ..SLOW
};

struct Bench(Hardware);

impl Bench {
    fn just_powered() -> Self {
        let ports = PortLayout::resolve(&["0,0,A,2".parse::<PortSpec>().unwrap()]).unwrap();
        let wiring = Wiring::Expanders { i2c: "i2c".into() };
        let layout = Layout {
            ports,
            wiring,
            inputs: 8,
            spi_hz: 6_000_000,
        };
        Self(build(&layout, &[], BenchClock::always_virtual()))
    }

    /// Past the power-on time, and out of RDATAC.
    fn listening() -> Self {
        let mut bench = Self::just_powered();
        bench.wait_us(130_000);
        bench.send(&[0x11], SLOW);
        bench
    }

    fn wait_us(&self, micros: u64) {
        self.0
            .clock
            .sleep_until(self.0.clock.now() + Duration::from_micros(micros));
    }

    fn send(&mut self, bytes: &[u8], timing: SpiTiming) -> Vec<u8> {
        let mut bytes = bytes.to_vec();
        self.0.spi[0].transfer(&mut bytes, timing).unwrap();
        bytes
    }

    fn register(&mut self, address: u8) -> u8 {
        self.send(&[0x20 + address, 0, 0], SLOW)[2]
    }

    fn expanders(&mut self) -> (&mut Box<dyn I2c>, &mut Box<dyn I2c>) {
        match &mut self.0.control {
            Control::Expanders { drdy, start } => (drdy, start),
            Control::Gpio(_) => unreachable!(),
        }
    }

    fn drdy_is_low(&mut self) -> bool {
        self.expanders().0.read(0).unwrap() & 1 == 0
    }
}

#[test]
fn registers_start_at_their_reset_values_and_only_the_first_chip_answers() {
    let answer = Bench::listening().send(&[0x20, 3, 0, 0, 0, 0, 0], SLOW);
    assert_eq!(answer[2..], [0x3E, 0x96, 0xC0, 0x60, 0]);
}

#[test]
fn a_chip_is_deaf_until_the_power_on_time_is_over() {
    let mut bench = Bench::just_powered();
    bench.wait_us(120_000);
    bench.send(&[0x11], SLOW);
    bench.wait_us(120_000);
    assert_eq!(bench.register(0), 0);
}

#[test]
fn register_commands_are_ignored_in_rdatac_which_a_reset_returns_to() {
    for enter in [0x10, 0x06] {
        let mut bench = Bench::listening();
        bench.send(&[enter], SLOW);
        bench.wait_us(10);
        bench.send(&[0x44, 0, 0xAA], SLOW);
        assert_eq!(bench.register(0), 0);
        bench.send(&[0x11], SLOW);
        assert_eq!((bench.register(0), bench.register(4)), (0x3E, 0));
    }
}

#[test]
fn a_write_is_lost_unless_it_keeps_the_decode_and_hold_times() {
    let mut bench = Bench::listening();
    bench.send(&[0x44, 0, 0xAA], FAST);
    bench.send(
        &[0x44, 0, 0xAA],
        SpiTiming {
            hold: Duration::ZERO,
            ..SLOW
        },
    );
    assert_eq!(bench.register(4), 0);
    bench.send(&[0x44, 0, 0xAA], SLOW);
    assert_eq!(bench.register(4), 0xAA);
}

#[test]
fn a_transfer_takes_its_wire_time() {
    let mut bench = Bench::listening();
    let before = bench.0.clock.now();
    bench.send(&[0; 108], FAST);
    assert_eq!((bench.0.clock.now() - before).as_micros(), 144 + 2);
}

#[test]
fn drdy_falls_four_periods_after_start_and_rises_on_a_read() {
    let mut bench = Bench::listening();
    bench.send(&[0x10], SLOW);
    bench.wait_us(100_000);
    assert!(!bench.drdy_is_low());
    // Direction alone raises START: the output register powers up as all ones.
    bench.expanders().1.write(3, 0xFE).unwrap();
    bench.wait_us(15_800);
    assert!(!bench.drdy_is_low());
    bench.wait_us(200);
    assert!(bench.drdy_is_low());
    let frame = bench.send(&[0; 81], FAST);
    assert_eq!([frame[0], frame[27], frame[54]], [0xC0, 0xC0, 0]);
    assert!(!bench.drdy_is_low());
}

#[test]
fn there_is_no_signal_until_the_reference_has_started() {
    let mut bench = Bench::listening();
    bench.send(&[0x42, 1, 0xD3, 0xE0], SLOW);
    bench.send(&[0x45, 0, 0x05], SLOW);
    bench.send(&[0x08], SLOW);
    let mut first_channel_after = |micros| {
        bench.wait_us(micros);
        let frame = bench.send(&[0x12, 0, 0, 0, 0, 0, 0], SLOW);
        i32::from_be_bytes([frame[4], frame[5], frame[6], 0]) >> 8
    };
    assert_eq!(first_channel_after(101_000), 0);
    assert!((first_channel_after(100_000) + 3495).abs() <= 1);
}

#[test]
fn a_read_that_straddles_a_conversion_is_garbled() {
    let mut bench = Bench::listening();
    bench.send(&[0x10], SLOW);
    bench.send(&[0x08], SLOW);
    bench.wait_us(19_980);
    let frame = bench.send(&[0; 54], FAST);
    assert_eq!(frame[0], 0xC0);
    assert_ne!(frame[27], 0xC0);
}
