use std::fmt::Write;

use crate::support::{Scratch, assert_close};

/// A minute at 10 Hz. Runs are given by their first and last row, gestures by their row.
fn minute(runs: &[(&str, u32, u32)], gestures: &[(&str, u32)]) -> String {
    let mut csv = String::from("t,eog_v,label,gesture\n");
    for row in 0..600 {
        let label = runs
            .iter()
            .find(|run| (run.1..=run.2).contains(&row))
            .map_or("idle", |run| run.0);
        let gesture = gestures
            .iter()
            .find(|gesture| gesture.1 == row)
            .map_or("", |gesture| gesture.0);
        writeln!(csv, "{},0,{label},{gesture}", f64::from(row) / 10.0).unwrap();
    }
    csv
}

fn counts(csv: String) -> [u64; 3] {
    let rows = Scratch::new().feed("score", csv).ok().rows();
    assert_eq!(rows.len(), 1);
    ["runs", "hits", "false"].map(|key| rows[0][key].as_u64().unwrap())
}

#[test]
fn a_hit_lies_from_half_a_second_before_to_a_second_after() {
    for (row, hits) in [(94, 0), (95, 1), (110, 1), (130, 1), (131, 0)] {
        let csv = minute(&[("look_up", 100, 120)], &[("look_up", row)]);
        assert_eq!(counts(csv), [1, hits, 1 - hits], "row {row}");
    }
}

#[test]
fn a_gesture_counts_once_and_a_stray_blink_not_at_all() {
    let close = [("long_blink", 100, 110), ("long_blink", 113, 120)];
    assert_eq!(counts(minute(&close, &[("long_blink", 112)])), [2, 1, 0]);
    let thrice = [
        ("long_blink", 109),
        ("long_blink", 110),
        ("long_blink", 111),
    ];
    assert_eq!(counts(minute(&close, &thrice)), [2, 2, 1]);
    assert_eq!(
        counts(minute(&close, &[("blink", 105), ("blink", 300)])),
        [2, 0, 0]
    );
    let touching = [("look_up", 580, 589), ("wink", 590, 599)];
    assert_eq!(
        counts(minute(&touching, &[("look_up", 595), ("wink", 599)])),
        [2, 2, 0]
    );
}

#[test]
fn classes_and_rates_are_reported_and_checked() {
    let runs = [("look_up", 100, 120), ("double_blink", 200, 220)];
    let csv = minute(
        &runs,
        &[("look_up", 110), ("triple_blink", 210), ("look_up", 400)],
    );
    let scratch = Scratch::new();
    let row = &scratch
        .feed("score --min-hit-rate 0.5 --max-false-per-min 2", &csv)
        .ok()
        .rows()[0];
    for (key, expected) in [
        ("hit_rate", 0.5),
        ("false_per_min", 2.0),
        ("look_up_hit_rate", 1.0),
        ("look_up_false", 1.0),
        ("double_blink_hits", 0.0),
        ("triple_blink_false_per_min", 1.0),
    ] {
        assert_close(row[key].as_f64().unwrap(), expected, 1e-9);
    }
    assert!(row["triple_blink_hit_rate"].is_null());
    let failed = scratch
        .feed("score --min-hit-rate 0.51", &csv)
        .exits(1, &["--min-hit-rate"]);
    assert_eq!(&failed.rows()[0], row);
    scratch
        .feed("score --max-false-per-min 1.9", &csv)
        .exits(1, &["--max-false-per-min"]);
    scratch.feed("score --min-hit-rate 90", &csv).exits(2, &[]);

    scratch.write("a.csv", &csv);
    let both = &scratch.run("score a.csv a.csv").ok().rows()[0];
    assert_eq!(
        (&both["runs"], &both["false_per_min"]),
        (&4.into(), &row["false_per_min"])
    );
}

#[test]
fn nothing_to_score_cannot_pass() {
    let scratch = Scratch::new();
    scratch
        .feed("score --min-hit-rate 0", minute(&[], &[]))
        .exits(1, &["no gesture is labelled"]);
    scratch
        .feed("score", "t,eog_v,label\n0,1,idle\n1,1,idle\n")
        .exits(1, &["biopipe classify"]);
    scratch
        .feed("score", "t,eog_v,gesture\n0,1,blink\n1,1,\n")
        .exits(1, &["label"]);
}
