//! `biopipe bandpower` and `filter` on real recordings.

use std::ops::RangeInclusive;

use serde_json::Value;

use crate::support::{Outcome, Scratch, column, peer, recording};

const V4: &str = "gui_v4_blinks_jaw_alpha.txt";

fn run(command: &str, file: &str) -> Outcome {
    let path = recording(&format!("eeg/{file}"));
    Scratch::new().run(&format!("{command} '{path}'")).ok()
}

/// One channel's windows that end within `seconds`.
fn windows<'a>(rows: &'a [Value], channel: &str, seconds: RangeInclusive<f64>) -> Vec<&'a Value> {
    let wanted =
        |row: &&Value| row["channel"] == channel && seconds.contains(&row["t"].as_f64().unwrap());
    let found: Vec<_> = rows.iter().filter(wanted).collect();
    assert!(!found.is_empty());
    found
}

fn share(windows: &[&Value], quality: &str) -> f64 {
    let count = windows
        .iter()
        .filter(|row| row["quality"] == quality)
        .count();
    count as f64 / windows.len() as f64
}

#[test]
#[ignore = "needs the real recordings, and Python with SciPy"]
fn agrees_with_scipy() {
    for file in [
        "S002R02.edf",
        "Subject01_2.edf",
        V4,
        "gui_2014_O1_open_closed.txt",
        "gui_2017_eyes_open_head.txt",
        "gui_v5_native_head.txt",
        "brainflow_cyton.csv",
        "muselsl_relaxed.csv",
    ] {
        let scratch = Scratch::new();
        scratch.write("samples.ndjson", run("replay", file).stdout);
        scratch.write("rows.ndjson", run("bandpower", file).stdout);
        scratch.write(
            "summary.ndjson",
            run("bandpower --summary --keep-artifacts", file).stdout,
        );
        let status = peer("bandpower_scipy.py")
            .arg(scratch.path(""))
            .status()
            .unwrap();
        assert!(status.success(), "{file}");
    }
}

#[test]
#[ignore = "needs the real recordings"]
fn closing_the_eyes_raises_alpha_tenfold_and_is_no_artefact() {
    let summary = |file| run("bandpower --summary --channels O1,Oz,O2", file).rows();
    let (open, closed) = (summary("S002R01.edf"), summary("S002R02.edf"));
    let alpha = |rows| column(rows, "alpha").iter().sum::<f64>();
    assert!((8.5..11.5).contains(&(alpha(&closed) / alpha(&open))));
    // The file ends with a flat second, which two windows reach.
    assert_eq!(column(&closed, "rejected"), [2.0; 3]);
}

#[test]
#[ignore = "needs the real recordings"]
fn blinks_and_clenches_are_marked_but_offset_and_hum_are_not() {
    let rows = run("bandpower", V4).rows();
    for channel in ["ch3", "ch4", "ch5", "ch6", "ch7", "ch8"] {
        assert_eq!(share(&windows(&rows, channel, 36.0..=76.0), "ok"), 1.0);
    }
    for channel in ["ch3", "ch4", "ch5", "ch6"] {
        assert!(share(&windows(&rows, channel, 10.0..=14.0), "artefact") > 0.7);
        assert!(share(&windows(&rows, channel, 84.0..=88.0), "artefact") > 0.7);
    }
    assert_eq!(share(&windows(&rows, "ch1", 16.0..=18.0), "artefact"), 1.0);
}

#[test]
#[ignore = "needs the real recordings"]
fn a_corrupt_packet_does_not_hide_the_alpha() {
    let rows = run("bandpower", "gui_2014_O1_open_closed.txt").rows();
    assert_eq!(share(&windows(&rows, "ch2", 58.5..=60.0), "ok"), 0.0);
    assert_eq!(share(&windows(&rows, "ch3", 2.0..=10.0), "railed"), 1.0);
    let alpha = |seconds| {
        let mut windows = windows(&rows, "ch2", seconds);
        windows.retain(|row| row["quality"] == "ok");
        let sum: f64 = windows
            .iter()
            .map(|row| row["alpha"].as_f64().unwrap())
            .sum();
        sum / windows.len() as f64
    };
    assert!((2.8..4.2).contains(&(alpha(92.0..=118.0) / alpha(60.0..=87.0))));
}

#[test]
#[ignore = "needs the real recordings"]
fn a_railed_channel_and_lost_packets_are_marked() {
    let rows = run("bandpower", "gui_2017_eyes_open_head.txt").rows();
    assert_eq!(share(&windows(&rows, "ch7", 2.0..=14.0), "railed"), 1.0);
    assert_eq!(share(&windows(&rows, "ch4", 31.0..=34.5), "gap"), 1.0);
    assert_eq!(share(&windows(&rows, "ch4", 2.0..=30.0), "gap"), 0.0);
}

#[test]
#[ignore = "needs the real recordings"]
fn auto_notch_finds_and_removes_the_hum() {
    for (file, hz) in [(V4, 60), ("muselsl_relaxed.csv", 50)] {
        let filtered = run("filter --notch auto", file).exits(0, &[&format!("{hz} Hz")]);
        let command = format!("bandpower --summary --band hum={}-{}", hz - 1, hz + 1);
        let hum = |outcome: Outcome| column(&outcome.rows(), "hum").iter().sum::<f64>();
        let after = hum(Scratch::new().feed(&command, filtered.stdout));
        assert!(after < hum(run(&command, file)) / 20.0, "{file}");
    }
}
