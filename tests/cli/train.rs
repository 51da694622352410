use serde_json::{Value, json};

use crate::eyes::{Rig, Script, gestures};
use crate::support::{Scratch, column};

/// A folder with `model.json`, trained on the script.
fn trained(script: &Script, rig: Rig) -> Scratch {
    let scratch = Scratch::new();
    scratch.feed("train -o model.json", script.csv(rig)).ok();
    scratch
}

fn events(scratch: &Scratch, csv: String) -> Vec<Value> {
    scratch
        .feed("classify --events --model model.json", csv)
        .ok()
        .rows()
}

#[test]
fn cross_validation_is_reported_as_tables_and_a_row() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("me")).unwrap();
    scratch.write("me/a.csv", Script::session(1, 2, 1.2).csv(Rig::PLAIN));
    scratch.write(
        "me/b.csv",
        Script::session(2, 1, 1.2).csv(Rig {
            rate: 128.0,
            ..Rig::PLAIN
        }),
    );
    let words = [
        "5 folds",
        "Confusion matrix",
        "triple_blink",
        "few examples",
    ];
    let row = &scratch
        .run("train me -o model.json")
        .exits(0, &words)
        .rows()[0];
    assert_eq!([&row["runs"], &row["hits"], &row["false"]], [21, 21, 0]);

    let first = scratch.read("model.json");
    scratch.run("train me -o model.json").ok();
    assert_eq!(scratch.read("model.json"), first);
    scratch.run("train me -o me/a.csv").exits(2, &["own input"]);
    scratch
        .run("train me/a.csv -o me/b.csv")
        .exits(1, &["--force"]);
}

#[test]
fn cross_validation_never_learns_from_the_gesture_that_it_tests() {
    let mut script = Script::new(3);
    for name in ["look_up", "look_up", "wink", "look_up", "look_up"] {
        script.gesture(name, 1.0).rest(2.0);
    }
    let scratch = Scratch::new();
    let row = &scratch
        .feed("train -o model.json", script.csv(Rig::PLAIN))
        .ok()
        .rows()[0];
    assert_eq!([&row["look_up_hits"], &row["wink_hits"]], [4, 0]);
    assert_eq!(
        gestures(&events(&scratch, script.csv(Rig::PLAIN))),
        script.names()
    );
}

#[test]
fn two_examples_teach_any_rig_at_any_rate() {
    let cases = [
        (1.5, Rig::PLAIN),
        (
            0.45,
            Rig {
                blink: -0.0002,
                offset: 1.6,
                highpass_hz: 0.5,
                ..Rig::PLAIN
            },
        ),
        (
            1.5,
            Rig {
                highpass_hz: 1.0,
                ..Rig::PLAIN
            },
        ),
    ];
    for (look_s, rig) in cases {
        let scratch = trained(&Script::session(4, 2, look_s), rig);
        let unseen = Script::session(5, 2, look_s);
        let other = Rig {
            rate: 256.0,
            offset: 3.0 * rig.blink,
            hum: 0.5,
            ..rig
        };
        assert_eq!(
            gestures(&events(&scratch, unseen.csv(other))),
            unseen.names(),
            "{rig:?}"
        );
    }
}

#[test]
fn a_model_follows_a_weaker_or_stronger_signal() {
    let scratch = trained(&Script::session(13, 3, 1.2), Rig::PLAIN);
    let unseen = Script::session(14, 2, 1.2);
    for gain in [0.45, 2.5] {
        let rows = events(
            &scratch,
            unseen.csv(Rig {
                blink: gain * Rig::PLAIN.blink,
                ..Rig::PLAIN
            }),
        );
        let found = gestures(&rows);
        assert!(found.ends_with(&unseen.names()[7..]), "{gain}: {found:?}");
    }
    for (gain, word) in [(1e-6, "far quieter"), (1e3, "far noisier")] {
        let csv = unseen.csv(Rig {
            blink: gain * Rig::PLAIN.blink,
            ..Rig::PLAIN
        });
        scratch
            .feed("classify --events -m model.json", csv)
            .exits(0, &["eog_v", word]);
    }
}

#[test]
fn held_looks_are_followed_through_a_two_pole_high_pass() {
    let scratch = Scratch::new();
    let filtered = |seed, rounds| {
        let script = Script::session(seed, rounds, 2.0);
        let filter = "filter --highpass 0.5 --order 2";
        (
            scratch.feed(filter, script.csv(Rig::PLAIN)).ok().stdout,
            script.names(),
        )
    };
    scratch.feed("train -o model.json", filtered(15, 2).0).ok();
    let (unseen, names) = filtered(16, 1);
    assert_eq!(gestures(&events(&scratch, unseen)), names);
}

#[test]
fn what_was_never_taught_does_not_click() {
    let mut script = Script::new(6);
    for name in ["double_blink", "long_blink"].repeat(3) {
        script.gesture(name, 1.0).rest(2.0);
    }
    let scratch = trained(&script, Rig::PLAIN);
    let mut other = Script::new(7);
    other
        .natural_blink()
        .gesture("look_down", 1.0)
        .rest(3.0)
        .gesture("look_left", 1.0)
        .rest(9.0);
    let railed = |t, values| {
        if (12.0..13.0).contains(&t) {
            [600.0; 2]
        } else {
            values
        }
    };
    assert_eq!(
        gestures(&events(&scratch, other.csv_with(Rig::PLAIN, railed))),
        [""; 0]
    );
}

#[test]
fn min_confidence_drops_only_the_doubtful() {
    let scratch = trained(&Script::session(8, 2, 1.2), Rig::PLAIN);
    let csv = Script::session(9, 2, 1.2).csv(Rig {
        noise: 0.06,
        ..Rig::PLAIN
    });
    let mut all = events(&scratch, csv.clone());
    let mut confidences = column(&all, "confidence");
    confidences.sort_by(f64::total_cmp);
    let least = confidences[confidences.len() / 2];
    let line = format!("classify --events --model model.json --min-confidence {least}");
    let sure = scratch.feed(&line, csv).ok().rows();
    all.retain(|row| row["confidence"].as_f64().unwrap() > least);
    assert!(!sure.is_empty());
    assert_eq!(sure, all);
}

#[test]
fn the_windows_recipe_gives_a_working_model() {
    let mut script = Script::new(10);
    for name in ["look_left", "look_right"].repeat(3) {
        script.gesture(name, 1.5).rest(1.5);
    }
    let scratch = Scratch::new();
    scratch.write("in.csv", script.csv(Rig::PLAIN));
    scratch
        .run("train in.csv --recipe windows -o model.json")
        .exits(0, &["windows recipe"]);
    scratch.pipe(&[
        "classify --model model.json in.csv",
        "score --min-hit-rate 1",
    ]);
}

#[test]
fn rest_under_another_name_gets_advice() {
    let csv = Script::session(17, 1, 1.0)
        .csv(Rig::PLAIN)
        .replace("idle", "rest");
    Scratch::new()
        .feed("train", csv)
        .exits(0, &["rename it to idle"]);
}

#[test]
fn data_that_teaches_nothing_is_refused() {
    let scratch = Scratch::new();
    let refused = |csv: String, word| scratch.feed("train -o model.json", csv).exits(1, &[word]);
    let idle = Script::new(11).natural_blink().csv(Rig::PLAIN);
    refused(idle.clone(), "one class");
    refused(idle.replace("idle", "blink"), "one class");
    refused(idle.replace(",idle", "").replace(",label", ""), "label");
    let flat = Script::session(11, 1, 1.0).csv_with(Rig::PLAIN, |_, _| [5.0; 2]);
    refused(flat, "no eye movement");
    assert!(!scratch.path("model.json").exists());
}

#[test]
fn a_missing_channel_or_damaged_model_is_named() {
    let script = Script::session(12, 1, 1.2);
    let scratch = trained(&script, Rig::PLAIN);
    scratch.write("in.csv", script.csv(Rig::PLAIN));
    scratch
        .run("classify -m model.json in.csv --channels eog_v")
        .exits(1, &["no channel eog_h"]);
    scratch
        .run("classify -m model.json in.csv -o model.json --force")
        .exits(2, &["own input"]);
    scratch
        .run("classify -m none.json in.csv")
        .exits(1, &["none.json"]);
    scratch
        .run("classify -m in.csv in.csv")
        .exits(1, &["not a model"]);

    let text = scratch.read("model.json");
    let refused = |contents: &str, word| {
        scratch.write("bad.json", contents);
        scratch
            .run("classify -m bad.json in.csv")
            .exits(1, &["bad.json", word]);
    };
    refused("", "not a model");
    refused(&text[..text.len() / 2], "damaged");
    refused(&(text.clone() + &" ".repeat(17 << 20)), "16 MiB");
    refused(
        &text.replace("\"svm\":", &format!("\"svm\":{}", "[".repeat(100_000))),
        "damaged",
    );
    for (pointer, value, word) in [
        ("/version", json!(2), "version 2"),
        ("/channels", json!([]), "channels"),
        ("/classes", json!([]), "class"),
        ("/classes", json!(["wink"]), "spotter"),
        ("/svm/vectors/0/class", json!(99), "class"),
        ("/confidence_slope", json!(-1), "confidence_slope"),
        ("/spotter", json!(null), "features"),
        ("/spotter/tuning/unit/v", json!(0), "spotter"),
        ("/spotter/tuning/blink_gap", json!(1e300), "spotter"),
        ("/svm/gamma", json!(-1), "gamma"),
        ("/svm/pairs", json!([]), "support vectors"),
        (
            "/svm/pairs/0/weights/0/0",
            json!(4_000_000_000_u64),
            "support vector",
        ),
        ("/svm/pairs/0/rho", json!(1e308), "out of range"),
        ("/svm/vectors/0/features", json!([1]), "features"),
    ] {
        let mut model: Value = serde_json::from_str(&text).unwrap();
        *model.pointer_mut(pointer).unwrap() = value;
        refused(&model.to_string(), word);
    }
}
