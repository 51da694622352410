//! `biopipe simulate eog`

use std::collections::BTreeSet;

use crate::support::{Scratch, column, testdata};

#[test]
fn a_minute_holds_every_label_in_a_12_bit_signal_with_gyro_bias() {
    let outcome = Scratch::new().run("simulate eog").ok();
    assert_eq!(outcome.meta()["rate"], 200);
    let rows = outcome.rows();
    assert_eq!(rows.len(), 12_000);
    let labels: BTreeSet<_> = rows
        .iter()
        .map(|row| row["label"].as_str().unwrap())
        .collect();
    assert_eq!(labels.len(), 9, "{labels:?}");
    for channel in ["eog_v", "eog_h"] {
        let counts = column(&rows, channel);
        assert!(
            counts
                .iter()
                .all(|count| count.fract() == 0.0 && (0.0..=4095.0).contains(count))
        );
        // No square edges: the largest movement takes many samples.
        assert!(
            counts
                .windows(2)
                .all(|pair| (pair[1] - pair[0]).abs() < 200.0)
        );
    }
    assert!(
        column(&rows[..500], "gyro_y")
            .iter()
            .all(|counts| (150.0..450.0).contains(counts))
    );
}

#[test]
fn the_head_moves_in_about_half_of_the_looks() {
    let rows = Scratch::new()
        .run("simulate eog --duration 400 --rate 20")
        .ok()
        .rows();
    let runs = rows.chunk_by(|a, b| a["label"] == b["label"]);
    let looks: Vec<_> = runs
        .filter(|run| run[0]["label"].as_str().unwrap().starts_with("look"))
        .collect();
    let is_fast = |row: &serde_json::Value| {
        (row["gyro_x"].as_f64().unwrap() + 80.0).hypot(row["gyro_y"].as_f64().unwrap() - 305.0)
            > 500.0
    };
    let with_head = looks.iter().filter(|run| run.iter().any(is_fast)).count();
    assert!(
        (0.4..0.7).contains(&(with_head as f64 / looks.len() as f64)),
        "{with_head}"
    );
}

#[test]
fn the_seed_decides_the_bytes() {
    let scratch = Scratch::new();
    let run = |seed| {
        scratch
            .run(&format!("simulate eog --duration 5 --seed {seed}"))
            .ok()
            .stdout
    };
    assert_eq!(run(3), run(3));
    assert_ne!(run(3), run(4));
}

#[test]
fn the_test_recording_is_what_the_simulator_makes() {
    let scratch = Scratch::new();
    let made = scratch
        .run("simulate eog --seed 1 --duration 160 --rate 50")
        .ok()
        .rows();
    let kept = scratch
        .run(&format!("replay {}", testdata("eog.csv")))
        .ok()
        .rows();
    assert_eq!(made.len(), kept.len());
    for channel in ["eog_v", "eog_h", "gyro_x", "gyro_y"] {
        let mut pairs = column(&made, channel)
            .into_iter()
            .zip(column(&kept, channel));
        assert!(
            pairs.all(|(made, kept)| (made - kept).abs() <= 1.0),
            "run testdata/regenerate.sh"
        );
    }
}
