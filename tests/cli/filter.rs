//! `biopipe filter`

use serde_json::Value;

use crate::signals::{ndjson, sine};
use crate::support::{Scratch, assert_close, column};

const OFFSET: f64 = 60_000.0;

fn filter(options: &str, input: &str) -> Vec<Value> {
    Scratch::new()
        .feed(&format!("filter {options}"), input)
        .ok()
        .rows()
}

/// The peak of a sine with the power of the last 250 values.
fn final_amplitude(values: &[f64]) -> f64 {
    let last = &values[values.len() - 250..];
    (last.iter().map(|value| value * value).sum::<f64>() / 125.0).sqrt()
}

#[test]
fn cutoffs_are_3_db_down_and_the_slope_follows_the_order() {
    let input = ndjson(250, 5, ["a", "b", "c", "d"], |t| {
        Some([2.0, 10.0, 40.0, 1.0].map(|hz| sine(hz, 100.0, t)))
    });
    let rows = filter("--highpass 2 --lowpass 40", &input);
    for (name, expected) in [("a", 70.71), ("b", 100.0), ("c", 70.71), ("d", 6.23)] {
        assert_close(final_amplitude(&column(&rows, name)), expected, 0.05);
    }
    let rows = filter("--highpass 2 --order 1", &input);
    assert_close(final_amplitude(&column(&rows, "d")), 44.7, 0.05);
}

#[test]
fn starts_settled_and_recovers_from_holes() {
    let input = ndjson(250, 8, ["O1", "O2"], |t| {
        let offset = if t < 4.0 { OFFSET } else { -OFFSET };
        let value = offset + sine(10.0, 20.0, t);
        let lost = (4.0..5.0).contains(&t) || t == 6.0;
        (!lost).then_some([if t == 2.0 { f64::NAN } else { value }, value])
    });
    let rows = filter("--highpass 0.5 --lowpass 40 --notch 50", &input);
    assert_eq!(rows.len(), 7 * 250 - 1);
    for row in &rows {
        assert_eq!(row["O1"].is_null(), row["t"] == 2);
        for name in ["O1", "O2"] {
            assert!(row[name].as_f64().unwrap_or(0.0).abs() < 30.0, "{row}");
        }
    }
}

#[test]
fn notches_the_stated_or_detected_hum_with_its_harmonic() {
    for (hz, other_hz) in [(50.0, 60.0), (60.0, 50.0)] {
        let input = ndjson(250, 7, ["hum", "probe"], |t| {
            let hum = sine(hz, 300.0, t) + sine(2.0 * hz, 30.0, t);
            Some([hum + sine(10.0, 20.0, t), hum + sine(other_hz, 20.0, t)])
        });
        for option in [hz.to_string(), "auto".into()] {
            let rows = filter(&format!("--notch {option}"), &input);
            assert_close(final_amplitude(&column(&rows, "hum")), 20.0, 0.1);
            assert_close(final_amplitude(&column(&rows, "probe")), 20.0, 0.2);
        }
    }
}

#[test]
fn auto_notch_waits_for_hum_and_says_what_it_found() {
    let value = |t| sine(10.0, 20.0, t) + if t < 6.0 { 0.0 } else { sine(60.0, 99.0, t) };
    let input = ndjson(250, 15, ["O1"], |t| {
        Some([value(t) + (t * t * 997.0).sin()])
    });
    let outcome = Scratch::new().feed("filter --notch auto", input);
    let rows = outcome.exits(0, &["no mains hum", "60 Hz"]).rows();
    assert_close(final_amplitude(&column(&rows, "O1")), 20.0, 0.5);
}

#[test]
fn references_leave_gyros_and_heart_leads_alone() {
    let names = ["O1", "O2", "Cz", "ECG", "gyro_x"];
    let input = ndjson(10, 1, names, |t| {
        Some([1.0, if t == 0.5 { f64::NAN } else { 2.0 }, 6.0, 900.0, 7.0])
    });
    let row = |rows: &[Value], index: usize| names.map(|name| rows[index][name].as_f64());
    let rows = filter("--reference average", &input);
    assert_eq!(row(&rows, 0), [-2.0, -1.0, 3.0, 900.0, 7.0].map(Some));
    assert_eq!(row(&rows, 5)[..3], [Some(-2.0), None, Some(3.0)]);
    let rows = filter("--reference cz", &input);
    assert_eq!(row(&rows, 0), [-5.0, -4.0, 0.0, 900.0, 7.0].map(Some));
    let rows = filter("--reference Cz --channels O1", &input);
    assert_eq!(row(&rows, 0), [Some(-5.0), None, None, None, None]);
}

#[test]
fn a_live_stream_gives_the_same_rows_at_once_and_keeps_its_labels() {
    let scratch = Scratch::new();
    let command = "filter --highpass 1 --notch auto --reference average";
    let input = scratch.run("simulate eeg --duration 5 --rate 160 --channels 9 --mains 60 --drift");
    let whole = scratch.feed(command, &input.stdout).ok();
    assert_eq!(whole.rows()[0]["label"], "relaxed");

    let mut live = scratch.spawn(command);
    let (mut sent, mut expected) = (input.stdout.lines(), whole.stdout.lines());
    live.send(format!(
        "{}\n{}\n",
        sent.next().unwrap(),
        sent.next().unwrap()
    ));
    for _ in 0..2 {
        assert_eq!(live.line().trim_end(), expected.next().unwrap());
    }
    for (line, expected) in sent.zip(expected) {
        live.send(format!("{line}\n"));
        assert_eq!(live.line().trim_end(), expected);
    }
}

#[test]
fn impossible_options_are_explained() {
    let input = ndjson(100, 1, ["O1"], |_| Some([1.0]));
    for (options, code, words) in [
        ("", 2, "say what to do"),
        ("--highpass 30 --lowpass 10", 2, "nothing would pass"),
        ("--lowpass 50", 2, "below 50 Hz"),
        ("--highpass 1e-9", 2, "must be above"),
        ("--highpass nan", 2, "--highpass"),
        ("--notch 60", 2, "below 50 Hz"),
        ("--notch loud", 2, "50, 60 or auto"),
        ("--lowpass 10 --order 0", 2, "--order"),
        ("--reference Cz", 1, "no channel Cz"),
        ("--reference average", 1, "two EEG channels"),
    ] {
        let outcome = Scratch::new().feed(&format!("filter {options}"), &input);
        assert_eq!(outcome.exits(code, &[words]).stdout, "");
    }
}
