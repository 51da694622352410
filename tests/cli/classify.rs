use serde_json::Value;

use crate::eyes::{Rig, Script, gestures};
use crate::support::{Scratch, column, parse_rows};

fn events(options: &str, csv: String) -> Vec<Value> {
    Scratch::new()
        .feed(&format!("classify --events {options}"), csv)
        .ok()
        .rows()
}

fn clicks(rows: &[Value]) -> Vec<&str> {
    gestures(rows)
        .into_iter()
        .filter(|name| name.ends_with("_blink"))
        .collect()
}

#[test]
fn rules_find_every_gesture_on_any_rig() {
    let script = Script::session(1, 1, 1.2);
    let rigs = [
        Rig::PLAIN,
        Rig {
            rate: 50.0,
            blink: 900.0,
            offset: 2048.0,
            ..Rig::PLAIN
        },
        Rig {
            rate: 500.0,
            blink: 0.0003,
            offset: 0.06,
            hum: 0.5,
            ..Rig::PLAIN
        },
        Rig {
            highpass_hz: 0.1,
            ..Rig::PLAIN
        },
    ];
    for rig in rigs {
        assert_eq!(
            gestures(&events("", script.csv(rig))),
            script.names(),
            "{rig:?}"
        );
    }
}

#[test]
fn rules_find_quick_glances() {
    let script = Script::session(2, 1, 0.55);
    assert_eq!(
        gestures(&events("", script.csv(Rig::PLAIN))),
        script.names()
    );
}

#[test]
fn polarity_is_learned_from_blinks_or_stated() {
    let inverted = Rig {
        blink: -400.0,
        ..Rig::PLAIN
    };
    let script = Script::session(3, 2, 1.2);
    let stated = events("--invert-v --invert-h", script.csv(inverted));
    assert_eq!(gestures(&stated), script.names());
    let learned = events("--invert-h", script.csv(inverted));
    assert!(gestures(&learned).ends_with(&script.names()[2..]));
    assert!(clicks(&events("--invert-v=false", script.csv(inverted))).is_empty());
}

#[test]
fn thresholds_can_be_fixed() {
    let script = Script::session(4, 1, 1.2);
    let found = |options| gestures(&events(options, script.csv(Rig::PLAIN))).join(" ");
    assert_eq!(
        found("--blink-threshold 320 --look-threshold 130"),
        script.names().join(" ")
    );
    assert_eq!(
        found("--blink-threshold 320 --look-threshold 2000"),
        script.names()[..3].join(" ")
    );
    assert!(!found("--blink-threshold 2000").contains("blink"));
}

#[test]
fn blinks_are_decided_soon_after_their_end() {
    let script = Script::session(5, 2, 1.2);
    let mut rows = events("", script.csv(Rig::PLAIN));
    rows.retain(|row| row["gesture"] != "blink");
    assert_eq!(rows.len(), script.gestures.len());
    for (row, gesture) in rows.iter().zip(&script.gestures) {
        let [t, onset, confidence] =
            ["t", "onset", "confidence"].map(|key| row[key].as_f64().unwrap());
        assert!(
            t < gesture.end + 0.7 && (onset - gesture.start).abs() < 0.15,
            "{row}"
        );
        assert!((0.5..=1.0).contains(&confidence));
    }
}

#[test]
fn gaze_follows_a_held_look_and_ignores_blinks_and_returns() {
    let mut script = Script::new(6);
    script
        .natural_blink()
        .gesture("triple_blink", 0.0)
        .rest(2.0);
    script
        .gesture("look_up", 4.0)
        .rest(2.0)
        .gesture("look_left", 8.0);
    script.gesture("look_down", 2.0).rest(2.0).natural_blink();
    let rows = Scratch::new()
        .feed("classify", script.csv(Rig::PLAIN))
        .ok()
        .rows();
    assert_eq!(gestures(&rows), script.names());
    let look_at = |t: f64| {
        let gesture = script
            .gestures
            .iter()
            .find(|g| (g.start..g.end).contains(&t))?;
        gesture.name.strip_prefix("look_")
    };
    for (row, t) in rows.iter().zip(column(&rows, "t")) {
        let gaze = row["gaze"].as_str();
        let changing = look_at(t) != look_at(t - 0.4);
        assert!(
            gaze == look_at(t - 0.4) || (changing && (gaze.is_none() || gaze == look_at(t))),
            "{row}"
        );
    }
}

#[test]
fn the_return_from_a_very_long_look_is_not_a_look() {
    let mut script = Script::new(7);
    script.natural_blink().gesture("look_right", 20.0).rest(3.0);
    let rows = Scratch::new()
        .feed("classify", script.csv(Rig::PLAIN))
        .ok()
        .rows();
    assert_eq!(gestures(&rows), ["look_right"]);
    assert!(rows.iter().all(|row| row["gaze"] != "left"));
}

#[test]
fn a_railed_flat_or_missing_signal_never_clicks() {
    let rig = Rig {
        rate: 200.0,
        blink: 900.0,
        offset: 2048.0,
        ..Rig::PLAIN
    };
    let mut script = Script::new(8);
    script.natural_blink().natural_blink().rest(14.0);
    let spells = [
        6.0..7.0,
        9.0..9.12,
        9.3..9.42,
        11.0..11.005,
        11.3..11.305,
        13.0..18.0,
    ];
    for value in [4095.0, 3000.0, 0.0, f64::NAN] {
        let faulty = |t, values| {
            if spells.iter().any(|s| s.contains(&t)) {
                [value; 2]
            } else {
                values
            }
        };
        assert_eq!(
            gestures(&events("", script.csv_with(rig, faulty))),
            [""; 0],
            "{value}"
        );
    }
    let flicker = |t: f64, _| {
        [2048.0 + f64::from((t * 7.0) as u32 % 9 < 3 && ((t * 7.0) as u32).is_multiple_of(2)); 2]
    };
    assert!(events("", script.csv_with(rig, flicker)).is_empty());
    assert!(events("", script.csv_with(rig, |_, _| [4095.0; 2])).is_empty());
}

#[test]
fn an_electrode_that_jumps_and_comes_back_never_clicks() {
    let mut script = Script::new(14);
    script.natural_blink().natural_blink().rest(8.0);
    // Edges of 20 ms, with the noise going on in between.
    let jump = |t: f64, from: f64, to: f64| ((t - from).min(to - t) / 0.02).clamp(0.0, 1.0);
    let popped = |t, [v, h]: [f64; 2]| {
        [
            v + 600.0 * (jump(t, 6.0, 7.0) + jump(t, 10.0, 10.15) + jump(t, 10.35, 10.5)),
            h,
        ]
    };
    let rig = Rig {
        rate: 250.0,
        ..Rig::PLAIN
    };
    assert_eq!(clicks(&events("", script.csv_with(rig, popped))), [""; 0]);
}

#[test]
fn lost_samples_neither_end_a_look_nor_turn_three_blinks_into_two() {
    let mut script = Script::new(15);
    script
        .natural_blink()
        .gesture("look_left", 3.0)
        .rest(2.0)
        .gesture("triple_blink", 0.0)
        .rest(1.0);
    let [look, blinks] = [0, 1].map(|index| &script.gestures[index]);
    let lost = [
        look.start + 1.5..look.start + 1.8,
        blinks.end - 0.22..blinks.end,
    ];
    let lossy = |t, values| {
        if lost.iter().any(|lost| lost.contains(&t)) {
            [f64::NAN; 2]
        } else {
            values
        }
    };
    assert_eq!(
        gestures(&events("", script.csv_with(Rig::PLAIN, lossy))),
        ["look_left"]
    );
}

#[test]
fn a_shifted_electrode_does_not_put_later_looks_out_of_step() {
    let mut script = Script::new(16);
    script.natural_blink().rest(3.0);
    for name in ["look_down", "look_right", "look_left"] {
        script.gesture(name, 1.5).rest(2.0);
    }
    let shifted = |t: f64, [v, h]: [f64; 2]| [v, h - 260.0 * ((t - 5.0) / 0.07).clamp(0.0, 1.0)];
    let rows = events("", script.csv_with(Rig::PLAIN, shifted));
    assert!(gestures(&rows).ends_with(&script.names()[1..]), "{rows:?}");
}

#[test]
fn noise_alone_is_no_gesture() {
    let mut script = Script::new(9);
    script.rest(120.0);
    assert_eq!(gestures(&events("", script.csv(Rig::PLAIN))), [""; 0]);
}

#[test]
fn a_decision_uses_no_later_sample_and_comes_at_once() {
    let csv = Script::session(10, 1, 1.2).csv(Rig::PLAIN);
    let whole = events("", csv.clone());
    let scratch = Scratch::new();
    let mut running = scratch.spawn("classify --events --rate 100");
    let mut lines = csv.split_inclusive('\n');
    for event in &whole {
        let mut sent = String::new();
        for line in lines.by_ref() {
            sent += line;
            if line
                .split(',')
                .next()
                .unwrap()
                .parse()
                .is_ok_and(|t: f64| t + 1e-6 >= event["t"].as_f64().unwrap())
            {
                break;
            }
        }
        running.send(sent);
        assert_eq!(parse_rows(&running.line())[0]["gesture"], event["gesture"]);
    }
    assert!(whole.len() >= 7);
}

#[test]
fn samples_are_passed_on_and_earlier_decisions_replaced() {
    let scratch = Scratch::new();
    scratch.write("in.csv", Script::session(11, 1, 1.2).csv(Rig::PLAIN));
    let once = scratch.pipe(&["classify in.csv"]).rows();
    assert_eq!(scratch.pipe(&["classify in.csv", "classify"]).rows(), once);
    let plain = scratch.pipe(&["replay in.csv"]).rows();
    assert_eq!(once.len(), plain.len());
    for (with, without) in once.iter().zip(&plain) {
        assert!(
            ["t", "eog_v", "eog_h", "label"]
                .iter()
                .all(|&key| with[key] == without[key])
        );
    }
    let decided: Vec<_> = once
        .into_iter()
        .filter(|row| row["gesture"].is_string())
        .collect();
    let events = scratch.pipe(&["classify --events in.csv"]).rows();
    assert_eq!(column(&decided, "t"), column(&events, "t"));
}

#[test]
fn a_folder_is_done_in_order_and_a_bad_file_skipped() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("study")).unwrap();
    let script = Script::session(12, 1, 1.2);
    scratch.write("study/a.csv", script.csv(Rig::PLAIN));
    scratch.write("study/b.csv", "");
    scratch.write("study/c.csv", script.csv(Rig::PLAIN));
    let rows = scratch
        .run("classify --events study")
        .exits(1, &["b.csv"])
        .rows();
    let (a, c) = rows.split_at(rows.len() / 2);
    assert!(
        a.iter()
            .all(|row| row["file"].as_str().unwrap().ends_with("a.csv"))
    );
    assert_eq!([gestures(a), gestures(c)], [script.names(), script.names()]);
}

#[test]
fn channels_of_other_names_can_be_chosen() {
    let script = Script::session(13, 1, 1.2);
    let csv = script.csv(Rig::PLAIN).replacen("eog_v,eog_h", "Fp1,F8", 1);
    assert_eq!(
        gestures(&events("--channels fp1,f8", csv.clone())),
        script.names()
    );
    assert_eq!(
        gestures(&events("--channels Fp1", csv)),
        script.names()[..5]
    );
    let scratch = Scratch::new();
    let eeg = scratch.run("simulate eeg --duration 1").ok().stdout;
    scratch
        .feed("classify", eeg)
        .exits(1, &["eog_v", "--channels"]);
}

#[test]
fn bad_usage_and_slow_streams_are_refused() {
    let scratch = Scratch::new();
    for options in [
        "--min-confidence 2",
        "--min-confidence nan",
        "--blink-threshold 0",
        "--model m --invert-h",
    ] {
        scratch.run(&format!("classify {options}")).exits(2, &[]);
    }
    scratch
        .feed("classify", "t,eog_v\n0,1\n1,2\n2,1\n")
        .exits(1, &["at least 20"]);
}

#[test]
fn rules_give_the_expected_events() {
    crate::eyes::assert_events("", "eog.csv", "eog.events.ndjson");
}
