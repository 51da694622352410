//! The whole way from each kind of source to the actions, in each mode.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::boards::{Port, Printer};
use crate::head::{EVERY_ACTION, actions};
use crate::support::{Scratch, testdata};

/// Not the session that the model is trained on. It holds every action.
const SESSION: &str = "simulate eog --seed 2 --rate 50 --duration 120";

const MODES: [[&str; 2]; 3] = [
    ["classify", "cursor --motion direct"],
    ["classify", "cursor --motion statespace"],
    ["classify --model model.json", "cursor --motion statespace"],
];

/// The clicks that the labels of the session ask for, in order.
fn clicks_made(session: &[Value]) -> Vec<&'static str> {
    // A run that the end cuts short may lack its gesture.
    let last_idle = session.iter().rposition(|row| row["label"] == "idle");
    let runs = crate::label::runs(&session[..last_idle.unwrap()]);
    let click = |(label, _)| match label {
        "double_blink" => Some("click"),
        "triple_blink" => Some("double_click"),
        "long_blink" => Some("right_click"),
        _ => None,
    };
    runs.into_iter().filter_map(click).collect()
}

/// Runs `source`, which must give the samples of [`SESSION`], through every mode.
fn assert_every_mode_works(scratch: &Scratch, source: &str) {
    let expected = clicks_made(&scratch.run(SESSION).ok().rows());
    let train = format!("train {} -o model.json", testdata("eog.csv"));
    scratch.run(&train).ok();
    let samples = scratch.run(source).ok().stdout;
    for [classify, cursor] in MODES {
        let classified = scratch.feed(classify, &samples).ok().stdout;
        let rows = scratch.feed(cursor, classified).ok().rows();
        let mut seen = actions(&rows);
        assert_eq!(
            BTreeSet::from_iter(seen.clone()),
            BTreeSet::from(EVERY_ACTION),
            "{classify} | {cursor}"
        );
        seen.retain(|action| action.ends_with("click"));
        assert_eq!(seen, expected, "{classify} | {cursor}");
    }
}

#[test]
fn the_simulator_drives_every_mode() {
    assert_every_mode_works(&Scratch::new(), SESSION);
}

#[test]
fn a_replayed_recording_drives_every_mode() {
    let scratch = Scratch::new();
    scratch.run(&format!("{SESSION} -o session.csv")).ok();
    assert_every_mode_works(&scratch, "replay session.csv");
}

#[test]
fn a_board_on_a_serial_port_drives_every_mode() {
    let scratch = Scratch::new();
    // The board goes on a little after the end of the run, as a real one does.
    let session = scratch.run(&SESSION.replace("120", "125")).ok().rows();
    let line = |row: Value| {
        let ms = 1000.0 + (1000.0 * row["t"].as_f64().unwrap()).round();
        let values =
            ["eog_v", "eog_h", "gyro_x", "gyro_y", "gyro_z"].map(|key| row[key].to_string());
        format!("{ms},{}", values.join(","))
    };
    let _port = Port::plug(
        &scratch,
        "port",
        Printer::new(session.into_iter().map(line), 1e6),
    );
    assert_every_mode_works(&scratch, "acquire eog --port port --duration 120");
}
