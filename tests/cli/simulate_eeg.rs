//! `biopipe simulate eeg`

use serde_json::Value;

use crate::support::{Scratch, assert_close, column, parse_rows, testdata};

fn names(row: &Value) -> Vec<&str> {
    row.as_object()
        .unwrap()
        .keys()
        .map(String::as_str)
        .collect()
}

#[test]
fn defaults_to_the_ten_twenty_montage_at_512_hz() {
    let outcome = Scratch::new().run("simulate eeg --duration 0.5").ok();
    assert_eq!(outcome.meta()["rate"], 512);
    let rows = outcome.rows();
    assert_eq!(rows.len(), 256);
    assert_eq!(
        names(&rows[0]).join(" "),
        "t Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2 label"
    );
}

#[test]
fn the_seed_alone_decides_the_bytes() {
    let scratch = Scratch::new();
    let run = |options: &str| {
        let line = format!("simulate eeg --duration 0.2 --blinks --muscle --drift {options}");
        scratch.run(&line).ok().stdout
    };
    assert_eq!(run("--seed 7"), run("--seed 7 --realtime"));
    assert_ne!(run("--seed 7"), run("--seed 8"));
    let o1 = |options| column(&parse_rows(&run(options)), "O1");
    assert_eq!(o1("--channels o1"), o1(""));
}

#[test]
fn makes_up_to_256_channels() {
    let scratch = Scratch::new();
    let rows = scratch
        .run("simulate eeg --channels 256 --duration 0.01")
        .ok()
        .rows();
    assert_eq!(names(&rows[0])[256], "ch256");
    for bad in [
        "--channels 0",
        "--channels 257",
        "--channels Xz",
        "--tone 256",
        "--rate 0",
    ] {
        let option = bad.split(' ').next().unwrap();
        scratch
            .run(&format!("simulate eeg {bad}"))
            .exits(2, &[option]);
    }
}

#[test]
fn alpha_is_strongest_at_the_back_and_when_relaxed() {
    let rows = Scratch::new()
        .pipe(&[
            "simulate eeg --duration 40 --rate 128 --channels Fp1,O1",
            "bandpower --summary --by label",
        ])
        .rows();
    assert_eq!(
        [&rows[0]["label"], &rows[2]["label"]],
        ["relaxed", "focused"]
    );
    let (alpha, beta) = (column(&rows, "alpha"), column(&rows, "beta"));
    assert!(
        alpha[1] > 5.0 * alpha[0] && alpha[1] > 5.0 * alpha[3],
        "{alpha:?}"
    );
    assert!(beta[2] > beta[0], "{beta:?}");
    assert_eq!(column(&rows, "rejected"), [0.0; 4]);
}

#[test]
fn the_background_falls_as_one_over_f() {
    let rows = Scratch::new()
        .pipe(&[
            "simulate eeg --channels 1",
            "bandpower --summary --band low=1.75-3.75,high=30-60",
        ])
        .rows();
    // Every octave of 1/f noise holds the same power.
    assert_close(
        column(&rows, "low")[0] / column(&rows, "high")[0],
        1.0,
        0.35,
    );
}

#[test]
fn blinks_and_muscle_are_artefacts_but_hum_and_drift_are_not() {
    let rejected = |options: &str| {
        let simulate = format!("simulate eeg --duration 15 --rate 200 --channels Fp1,T3 {options}");
        let rows = Scratch::new()
            .pipe(&[&simulate, "bandpower --summary"])
            .rows();
        column(&rows, "rejected")
            .into_iter()
            .map(|count| count > 0.0)
            .collect::<Vec<_>>()
    };
    assert_eq!(rejected("--mains 50 --drift"), [false, false]);
    assert_eq!(rejected("--blinks"), [true, false]);
    assert!(rejected("--muscle")[1]);
}

#[test]
fn still_makes_the_recording_in_testdata() {
    let scratch = Scratch::new();
    let made = scratch
        .run("simulate eeg --seed 1 --duration 20 --rate 128 --channels Fp1,Cz,O1,O2 --blinks")
        .ok();
    let kept = scratch
        .run(&format!("replay '{}'", testdata("eeg.csv")))
        .ok();
    let (made, kept) = (column(&made.rows(), "Fp1"), column(&kept.rows(), "Fp1"));
    assert_eq!(made.len(), kept.len());
    for (made, kept) in made.into_iter().zip(kept) {
        assert_close(made, kept, 0.002);
    }
}
