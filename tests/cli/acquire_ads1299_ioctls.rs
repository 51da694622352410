//! The real spidev, I2C and GPIO calls of `acquire ads1299`, answered by `tests/shim/board.c`.

use std::process::Command;

use serde_json::Value;

use crate::support::{Outcome, Running, Scratch};

fn run_on_shim(options: &str, denied_file: &str) -> Outcome {
    let scratch = Scratch::new();
    let library = scratch.path("board.so");
    let compiled = Command::new("cc")
        .args(["-shared", "-fPIC", "-Wall", "-Werror", "-pthread", "-o"])
        .arg(&library)
        .args([
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/shim/board.c"),
            "-ldl",
        ])
        .status();
    assert!(compiled.expect("cc is missing").success());
    // The shim's own thread has no real-time priority, and must not be starved of its lock.
    let mut command = scratch.command(&format!(
        "acquire ads1299 --raw --no-realtime --duration 2 {options}"
    ));
    Running::start(
        command
            .env("LD_PRELOAD", library)
            .env("SHIM_DENY", denied_file),
    )
    .finish()
}

#[track_caller]
fn assert_constant(rows: &[Value], channel: &str, counts: i64) {
    let values: Vec<_> = rows
        .iter()
        .filter_map(|row| row[channel].as_i64())
        .collect();
    assert!(values.len() > 20, "{channel} has {} values", values.len());
    assert!(
        values.iter().all(|&value| value == counts),
        "{channel}: {values:?}"
    );
}

#[test]
#[ignore = "needs a C compiler and the kernel headers"]
fn a_chain_is_read_through_spidev_and_gpio_edge_events() {
    let rows = run_on_shim("--spi /dev/spidev0.1 --drdy 25 --chips 2", "")
        .ok()
        .rows();
    assert_constant(&rows, "ch1", -1011);
    assert_constant(&rows, "ch16", -1028);
}

#[test]
#[ignore = "needs a C compiler and the kernel headers"]
fn the_rig_is_read_through_spidev_and_i2c() {
    let rows = run_on_shim("--rig cm4", "").ok().rows();
    for (port, base) in (1..).zip([0, 1000, 30_000, 31_000, 40_000, 41_000, 50_000]) {
        assert_constant(&rows, &format!("Port{port}_dev1_ch1"), -(base + 11));
        assert_constant(&rows, &format!("Port{port}_dev4_ch8"), -(base + 48));
    }
}

#[test]
#[ignore = "needs a C compiler and the kernel headers"]
fn a_closed_or_busy_device_gets_its_own_advice() {
    run_on_shim("", "/dev/spidev0.0").exits(1, &["/dev/spidev0.0", "usermod -aG spi"]);
    run_on_shim("", "/dev/gpiochip0").exits(1, &["/dev/gpiochip0", "usermod -aG gpio"]);
    run_on_shim("--rig cm4", "/dev/i2c-6").exits(1, &["/dev/i2c-6", "usermod -aG i2c"]);
    run_on_shim("--drdy 24", "").exits(1, &["line 24", "busy", "gpioinfo"]);
}
