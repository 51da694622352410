//! `biopipe label --guided`. The keys are tested in `keyboard`.

use serde_json::Value;

use crate::support::{Scratch, assert_close, column};

const SOURCE: &str = "simulate eog --rate 20 --duration 200";

/// The label and the number of rows of each run but the idle ones.
pub fn runs(rows: &[Value]) -> Vec<(&str, usize)> {
    let runs = rows.chunk_by(|a, b| a["label"] == b["label"]);
    let runs = runs.map(|run| (run[0]["label"].as_str().unwrap(), run.len()));
    runs.filter(|(label, _)| *label != "idle").collect()
}

#[test]
fn every_gesture_is_prompted_in_each_round_and_the_session_ends_by_itself() {
    let scratch = Scratch::new();
    let outcome = scratch.pipe(&[SOURCE, "label --guided --no-sound --repeats 2"]);
    let rows = outcome.rows();
    let runs = runs(&rows);
    let mut rounds: Vec<Vec<_>> = runs
        .chunks(8)
        .map(|round| round.iter().map(|run| run.0).collect())
        .collect();
    assert_ne!(rounds[0], rounds[1]);
    rounds.iter_mut().for_each(|round| round.sort_unstable());
    rounds[0].dedup();
    assert_eq!((rounds.len(), &rounds[0]), (2, &rounds[1]));
    assert!(runs.iter().all(|(_, rows)| (60..=61).contains(rows)));
    assert_close(rows.len() as f64 / 20.0, 3.0 + 16.0 * 6.0 + 20.0, 1.0);

    let source = scratch.run(SOURCE).ok().rows();
    assert_eq!(
        column(&rows, "eog_v"),
        column(&source[..rows.len()], "eog_v")
    );
    outcome.exits(0, &[&format!("[1/16] {}:", runs[0].0), "long_blink 2"]);
}

#[test]
fn the_gestures_can_be_chosen_and_suit_the_channels() {
    let scratch = Scratch::new();
    let prompted = |options: &str| {
        let line = format!("label --guided --no-sound --repeats 1 {options}");
        let rows = scratch.pipe(&[SOURCE, &line]).rows();
        runs(&rows)
            .iter()
            .map(|run| run.0.to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(prompted("--gestures long_blink"), ["long_blink"]);
    assert_eq!(prompted("--channels eog_v").len(), 6);
    assert_ne!(prompted("--seed 1"), prompted("--seed 2"));
    scratch
        .run("label --guided --gestures wink")
        .exits(2, &["double_blink"]);
}

#[test]
fn an_earlier_recording_is_safe_and_a_short_one_is_reported() {
    let scratch = Scratch::new();
    let lines = [
        "simulate eog --rate 20 --duration 10",
        "label --guided --no-sound -o me.csv",
    ];
    scratch.pipe(&lines).exits(0, &["before the last prompt"]);
    scratch.run(lines[1]).exits(1, &["--force"]);
    assert_eq!(scratch.read("me.csv").lines().count(), 201);
}

#[cfg(target_os = "linux")]
#[test]
fn prompts_go_to_the_audio_player_and_the_session_survives_without_one() {
    use std::os::unix::fs::PermissionsExt;

    use crate::support::{Running, wait_until};

    let scratch = Scratch::new();
    let samples = scratch
        .run("simulate eog --rate 20 --duration 6")
        .ok()
        .stdout;
    let start = || {
        let mut command = scratch.command("label --guided --gestures double_blink");
        let mut label = Running::start(command.env("PATH", scratch.path("")));
        label.send(&samples);
        label
    };
    start()
        .finish()
        .exits(0, &["terminal's bell", "double_blink 1"]);

    scratch.write("paplay", "#!/bin/sh\nexec /bin/cat > sound.raw\n");
    std::fs::set_permissions(scratch.path("paplay"), PermissionsExt::from_mode(0o755)).unwrap();
    let label = start();
    wait_until("two pips and the beep have sounded", || {
        let sound = std::fs::read(scratch.path("sound.raw")).unwrap_or_default();
        let loud_frames = sound
            .chunks_exact(4)
            .filter(|frame| frame[..2] != [0, 0])
            .count();
        loud_frames > 48_000 * 3 / 10
    });
    label.finish().ok();
}
