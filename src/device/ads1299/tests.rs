//! The driver on the emulator, wholly in virtual time, so that every count is exact.

use std::alloc::{GlobalAlloc, System};
use std::cell::Cell;
use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::bring_up::Board;
use super::bus::{Control, Hardware, I2c, Spi, SpiTiming};
use super::counters::Counters;
use super::emulator::BenchClock;
use super::hot_loop::{HotLoop, Outlets, Prepared};
use super::ring::Sample;
use super::*;

struct CountingAllocator;

thread_local! {
    static ALLOCATOR_CALLS: Cell<u64> = const { Cell::new(0) };
}

// SAFETY: both calls are passed on unchanged, and the counter itself needs no memory.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: std::alloc::Layout) -> *mut u8 {
        ALLOCATOR_CALLS.set(ALLOCATOR_CALLS.get() + 1);
        // SAFETY: the caller's promises are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: std::alloc::Layout) {
        ALLOCATOR_CALLS.set(ALLOCATOR_CALLS.get() + 1);
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn config(ports: Vec<PortLayout>, wiring: Wiring, faults: &[&str]) -> Config {
    let layout = Layout {
        ports,
        wiring,
        inputs: 8,
        spi_hz: 6_000_000,
    };
    Config {
        channels: channels::named(&layout, &[]).unwrap(),
        layout,
        settings: Settings {
            rate: "250".parse().unwrap(),
            gain: Gain::MAX,
            mode: Mode::Electrodes,
            differential: false,
            bias: false,
            clock_out: false,
        },
        raw: false,
        conversions: Some(250),
        realtime: false,
        cpu: None,
        emulation: Some(faults.iter().map(|fault| fault.parse().unwrap()).collect()),
    }
}

fn one_chain(faults: &[&str]) -> Config {
    let wiring = Wiring::Gpio {
        chip: "gpio".into(),
        line: 25,
    };
    config(vec![PortLayout::single("spi".into(), 2)], wiring, faults)
}

fn on_expanders(specs: &[PortSpec], faults: &[&str]) -> Config {
    config(
        PortLayout::resolve(specs).unwrap(),
        Wiring::Expanders { i2c: "i2c".into() },
        faults,
    )
}

fn two_ports(faults: &[&str]) -> Config {
    on_expanders(
        &["0,0,A,2", "0,1,B,1"].map(|spec| spec.parse().unwrap()),
        faults,
    )
}

fn hardware(config: &Config) -> Hardware {
    let faults = config.emulation.as_ref().unwrap();
    emulator::build(&config.layout, faults, BenchClock::always_virtual())
}

fn start(hardware: Hardware, config: &Config) -> (HotLoop, Outlets) {
    let (prepared, outlets) =
        Prepared::new(Board::bring_up(hardware, config).unwrap(), config).unwrap();
    (prepared.begin(), outlets)
}

/// The final counts, and each sample's index with the µV of each port's first channel.
fn run(config: &Config) -> (Counters, Vec<(u64, Vec<Option<f64>>)>) {
    let (mut hot_loop, mut outlets) = start(hardware(config), config);
    while hot_loop.cycle() {}
    drop(hot_loop);
    let (mut sample, mut rows) = (Sample::new(config.layout.words()), Vec::new());
    while outlets.samples.pop(&mut sample) {
        let first_channel = |port| {
            let counts = sample.words()[config.layout.words_before(port) + 1];
            sample
                .has_port(port)
                .then(|| f64::from(counts) * Gain::MAX.uv_per_count())
        };
        rows.push((
            sample.index(),
            (0..config.layout.ports.len()).map(first_channel).collect(),
        ));
    }
    (*outlets.shared.counters.lock().unwrap(), rows)
}

/// The emulator's 10 Hz wave repeats every 25 samples, so a miscounted gap or a garbled value shows.
#[track_caller]
fn assert_true_to_time(rows: &[(u64, Vec<Option<f64>>)]) {
    for (index, values) in rows {
        let (_, expected) = &rows[*index as usize % 25];
        for (value, expected) in values.iter().zip(expected) {
            assert!(
                value.is_none_or(|uv| (uv - expected.unwrap()).abs() < 1.5),
                "sample {index}"
            );
        }
    }
}

/// Calls a function before each transfer.
struct Tap<F>(Box<dyn Spi>, F);

impl<F: FnMut(&[u8], SpiTiming) -> io::Result<()> + Send> Spi for Tap<F> {
    fn transfer(&mut self, bytes: &mut [u8], timing: SpiTiming) -> io::Result<()> {
        self.1(bytes, timing)?;
        self.0.transfer(bytes, timing)
    }
}

fn tap<F>(hardware: &mut Hardware, port: usize, before: F)
where
    F: FnMut(&[u8], SpiTiming) -> io::Result<()> + Send + 'static,
{
    let inner = hardware.spi.remove(port);
    hardware.spi.insert(port, Box::new(Tap(inner, before)));
}

/// The commands that bring-up and shutdown send to the first port.
fn commands(config: &Config) -> Vec<Vec<u8>> {
    let (mut hardware, sent) = (hardware(config), Arc::new(Mutex::new(Vec::new())));
    let log = sent.clone();
    tap(&mut hardware, 0, move |bytes, timing| {
        if bytes[0] != 0 {
            assert!(timing.speed_hz <= 4_000_000 && timing.hold >= Duration::from_micros(2));
            log.lock().unwrap().push(bytes.to_vec());
        }
        Ok(())
    });
    drop(Board::bring_up(hardware, config).unwrap());
    sent.lock().unwrap().clone()
}

/// The address and value of each register write, after the test pattern.
fn writes(config: &Config) -> Vec<(u8, u8)> {
    let writes = commands(config)
        .into_iter()
        .filter(|bytes| bytes[0] >= 0x40);
    writes
        .map(|bytes| (bytes[0] - 0x40, bytes[2]))
        .skip(2)
        .collect()
}

#[test]
fn bring_up_resets_twice_proves_sdatac_and_reads_every_write_back() {
    let sent = commands(&one_chain(&[]));
    let opening = [
        &[0x0A, 0x06, 0x11, 0x06, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11][..],
        &[0x44, 0, 0xAA, 0x24, 0, 0, 0x44, 0, 0],
        &[0x20, 0, 0],
        &[0x43, 0, 0xE0, 0x23, 0, 0],
    ]
    .concat();
    assert_eq!(sent.concat()[..opening.len()], opening);
    for pair in sent[13..].windows(2).filter(|pair| pair[0][0] >= 0x40) {
        assert_eq!(pair[1][0], pair[0][0] - 0x20);
    }
    assert_eq!(sent.last().unwrap(), &[0x0A]);
}

#[test]
fn the_default_registers_are_those_of_the_rig() {
    let mut expected = vec![(0x03, 0xE0), (0x01, 0x96), (0x02, 0xC0)];
    expected.extend((0x05..=0x0C).map(|address| (address, 0x60)));
    expected.extend([0x04, 0x0D, 0x0E, 0x0F, 0x10].map(|address| (address, 0)));
    expected.extend([(0x15, 0x20), (0x17, 0)]);
    assert_eq!(writes(&two_ports(&[])), expected);
}

#[test]
fn options_reach_their_registers_and_unused_inputs_are_switched_off() {
    let mut config = one_chain(&[]);
    config.channels = channels::select(config.channels, &["ch1".into(), "CH11".into()]).unwrap();
    config.settings = Settings {
        rate: "1000".parse().unwrap(),
        gain: "8".parse().unwrap(),
        mode: Mode::LeadOff,
        differential: true,
        bias: true,
        clock_out: true,
    };
    let written = writes(&config);
    let expected = [
        (0x01, 0xB4),
        (0x03, 0xEC),
        (0x05, 0x40),
        (0x06, 0x81),
        (0x07, 0x40),
    ];
    let masks = [0x0D, 0x0E, 0x0F, 0x10].map(|address| (address, 0b101));
    for write in expected
        .into_iter()
        .chain(masks)
        .chain([(0x15, 0), (0x17, 0x02)])
    {
        assert!(
            written.contains(&write),
            "{write:02X?} is not in {written:02X?}"
        );
    }
}

#[test]
fn start_never_pulses_and_rises_in_one_write() {
    struct Logged(Box<dyn I2c>, Arc<Mutex<Vec<(u8, u8)>>>);
    impl I2c for Logged {
        fn read(&mut self, register: u8) -> io::Result<u8> {
            self.0.read(register)
        }
        fn write(&mut self, register: u8, value: u8) -> io::Result<()> {
            self.1.lock().unwrap().push((register, value));
            self.0.write(register, value)
        }
    }
    let (config, log) = (two_ports(&[]), Arc::default());
    let mut hardware = hardware(&config);
    let Control::Expanders { drdy, start } = hardware.control else {
        unreachable!()
    };
    hardware.control = Control::Expanders {
        drdy,
        start: Box::new(Logged(start, Arc::clone(&log))),
    };
    drop(Board::bring_up(hardware, &config).unwrap());
    assert_eq!(
        *log.lock().unwrap(),
        [(1, 0), (3, !0x41), (1, 0), (1, 0x41), (1, 0)]
    );
}

#[test]
fn a_port_restarted_during_bring_up_converts_in_step_with_the_others() {
    for fault in ["no-drdy,port=2,until=restart", "zeros,port=2,until=reset"] {
        let (counters, rows) = run(&two_ports(&[fault, "drift,ppm=10000"]));
        assert_eq!((rows.len(), counters.incomplete), (250, 0));
        for (index, values) in rows {
            // The first channel of the second port is number 17, and so sits 1600 µV higher.
            assert!(
                (values[1].unwrap() - values[0].unwrap() - 1600.0).abs() < 1.5,
                "{index}"
            );
        }
    }
}

#[test]
fn a_stall_leaves_a_gap_of_the_right_length_even_on_a_drifting_clock() {
    for make in [one_chain, two_ports] {
        for (ppm, stall) in [(0, 0.0035), (0, 0.0078), (20_000, 0.5), (-20_000, 0.5)] {
            let faults = [
                format!("drift,ppm={ppm}"),
                format!("stall,at=1.0021,for={stall}"),
            ];
            let mut config = make(&[&faults[0], &faults[1]]);
            config.conversions = Some(500);
            let (counters, rows) = run(&config);
            let speed = 1.0 + f64::from(ppm) / 1e6;
            assert_eq!(rows.len() as u64 + counters.missed, 500);
            assert!(
                (counters.missed as f64 - stall * 250.0 * speed).abs() < 2.0,
                "{faults:?}"
            );
            assert!(
                (counters.period.as_secs_f64() * speed - 0.004).abs() < 2e-6,
                "{faults:?}"
            );
            assert_eq!(counters.corrupt, 0);
            assert_true_to_time(&rows);
        }
    }
}

#[test]
fn a_corrupt_frame_is_counted_and_never_passed_on() {
    for kind in ["zeros", "shifted"] {
        let fault = format!("{kind},at=0.5,for=0.04");
        let (counters, rows) = run(&one_chain(&[&fault]));
        assert_eq!(
            (counters.corrupt, counters.discarded, rows.len()),
            (10, 10, 240)
        );
        assert_true_to_time(&rows);

        let (counters, rows) = run(&two_ports(&[&fault]));
        assert_eq!(
            (counters.corrupt, counters.incomplete, rows.len()),
            (10, 10, 250)
        );
        let empty = |port: usize| rows.iter().filter(|row| row.1[port].is_none()).count();
        assert_eq!((empty(0), empty(1)), (10, 0));
        assert_true_to_time(&rows);
    }
}

#[test]
fn a_silent_port_costs_the_others_nothing() {
    let (counters, rows) = run(&two_ports(&["no-drdy,at=0.5,for=0.04"]));
    assert_eq!(
        (counters.ports[0].drdy_timeouts, counters.dropped()),
        (10, 0)
    );
    assert!(rows.iter().all(|row| row.1[1].is_some()));
    assert_true_to_time(&rows);
}

#[test]
fn a_failed_transfer_is_not_data() {
    let config = one_chain(&[]);
    let mut hardware = hardware(&config);
    let failures = Arc::new(Mutex::new(0..0));
    let left = failures.clone();
    tap(&mut hardware, 0, move |_, _| {
        match left.lock().unwrap().next() {
            Some(_) => Err(io::ErrorKind::TimedOut.into()),
            None => Ok(()),
        }
    });
    let (mut hot_loop, outlets) = start(hardware, &config);
    assert!(hot_loop.cycle() && hot_loop.cycle());
    *failures.lock().unwrap() = 0..3;
    while hot_loop.cycle() {}
    let counters = *outlets.shared.counters.lock().unwrap();
    assert_eq!((counters.bus_errors, counters.discarded), (3, 3));
}

#[test]
fn a_full_ring_keeps_eight_seconds_and_counts_the_rest() {
    let mut config = one_chain(&[]);
    config.conversions = Some(2100);
    let (counters, rows) = run(&config);
    assert_eq!(
        (rows.len(), counters.overflowed, counters.missed),
        (2000, 100, 0)
    );
    assert_true_to_time(&rows);
}

#[test]
fn the_hot_loop_and_its_bus_threads_never_call_the_allocator() {
    let before = ALLOCATOR_CALLS.get();
    drop(std::hint::black_box(Box::new(0)));
    assert_eq!(ALLOCATOR_CALLS.get() - before, 2, "the counter must count");

    let faults = [
        "stall,at=0.1",
        "shifted,at=0.2,for=0.02",
        "no-drdy,at=0.3,for=0.02",
        "zeros,at=0.9",
    ];
    for config in [on_expanders(&PortSpec::cm4(), &faults), one_chain(&faults)] {
        let mut hardware = hardware(&config);
        // Each bus thread reports its own count, at every transfer.
        let readings = Arc::new(Mutex::new(Vec::with_capacity(4000)));
        for port in 0..hardware.spi.len() {
            let readings = readings.clone();
            tap(&mut hardware, port, move |_, _| {
                if std::thread::current()
                    .name()
                    .is_some_and(|name| name.starts_with("spi-"))
                {
                    readings.lock().unwrap().push((port, ALLOCATOR_CALLS.get()));
                }
                Ok(())
            });
        }
        let (mut hot_loop, outlets) = start(hardware, &config);
        outlets.shared.writer.get_or_init(std::thread::current);

        let before = ALLOCATOR_CALLS.get();
        while hot_loop.cycle() {}
        assert_eq!(ALLOCATOR_CALLS.get(), before);

        let counters = *outlets.shared.counters.lock().unwrap();
        assert!(counters.missed > 0 && counters.corrupt > 0 && counters.drdy_timeouts > 0);
        assert_eq!(counters.ports[0].failures, 1);
        let readings = readings.lock().unwrap().clone();
        for port in 2..config.layout.ports.len() {
            let counts: Vec<_> = readings
                .iter()
                .filter(|reading| reading.0 == port)
                .collect();
            assert!(counts.len() > 200 && counts.first() == counts.last());
        }
    }
}
