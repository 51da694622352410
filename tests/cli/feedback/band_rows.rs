//! Band rows as the input.

use super::*;
use crate::support::assert_close;

fn band_rows(options: &str) -> String {
    let rhythm = |t| sine(10.0, if t < 6.0 { 10.0 } else { 30.0 }, t) + sine(14.0, 5.0, t);
    let input = samples(10.0, &[("Fz", &|_| 0.0), ("O1", &rhythm), ("O2", &rhythm)]);
    Scratch::new()
        .feed(&format!("bandpower {options}"), input)
        .ok()
        .stdout
}

#[test]
fn each_window_gives_one_row_from_the_usual_sites() {
    for format in ["ndjson", "csv"] {
        let rows = feedback("--calibrate 5", &band_rows(&format!("--format {format}")));
        let ends: Vec<_> = (4..=20).map(|half| f64::from(half) / 2.0).collect();
        assert_eq!(column(&rows, "t"), ends);
        assert_eq!(share(&rows, 0.0..5.0, "phase", "calibrating"), 1.0);
        assert_close(mean(&rows, 5.0..6.1, "threshold"), 10.0, 0.3);
        assert_close(mean(&rows, 8.0..10.1, "value"), 30.0, 0.3);
        assert_eq!(rewarded(&rows, 7.0..10.1), 1.0);
    }
}

#[test]
fn a_band_that_the_rows_lack_is_explained() {
    let options = "--band smr=12-15 --band high_beta=22-30";
    Scratch::new()
        .feed("feedback --protocol smr", band_rows(""))
        .exits(1, &[options]);
    let rows = feedback("--protocol smr --channels o1", &band_rows(options));
    assert_close(mean(&rows, 0.0..6.0, "value"), 5.0, 0.3);
}

#[test]
fn rejected_and_missing_windows_earn_nothing() {
    let input = "t,channel,delta,theta,alpha,beta,gamma,total,peak_hz,quality\n\
        2,O1,1,1,200,1,1,204,10,ok\n2,O2,1,1,200,1,1,204,10,ok\n\
        2.5,O1,1,1,200,1,1,204,10,artefact\n2.5,O2,1,1,200,1,1,204,10,ok\n\
        3,O1,1,1,200,1,1,204,10,ok\n\
        3.5,O1,,,,,,,,gap\n3.5,O2,1,1,200,1,1,204,10,ok\n\
        4,O1,1,1,200,1,1,204,10,ok\n4,O2,1,1,200,1,1,204,10,ok\n";
    let rows = feedback("--threshold 10", input);
    let verdicts: Vec<_> = rows
        .iter()
        .map(|row| format!("{} {}", row["quality"].as_str().unwrap(), row["reward"]))
        .collect();
    assert_eq!(
        verdicts,
        [
            "ok true",
            "artefact false",
            "gap false",
            "gap false",
            "ok true"
        ]
    );
}

#[test]
fn a_window_is_answered_without_waiting_for_the_next() {
    let input = band_rows("");
    let mut lines = input.split_inclusive('\n');
    let scratch = Scratch::new();
    let mut running = scratch.spawn("feedback --channels O1,O2");
    for t in ["2,", "2.5,", "3,"] {
        running.send(lines.by_ref().take(3).collect::<String>());
        assert!(running.line().starts_with(&format!("{{\"t\":{t}")));
    }
}
