//! Files from and for pandas and Python's polars.

use std::path::Path;

use serde_json::Value;

use crate::edf::write::awkward_stream;
use crate::support::{Scratch, assert_close, column, peer, testdata};

fn python(action: &str, path: &Path) -> Vec<u8> {
    let output = peer("parquet_frames.py").arg(action).arg(path).output();
    let output = output.unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{stderr}");
    output.stdout
}

#[test]
#[ignore = "needs pandas and polars for Python"]
fn their_usual_types_and_indexes_give_one_stream() {
    let scratch = Scratch::new();
    python("write", &scratch.path(""));
    let files: Vec<_> = std::fs::read_dir(scratch.path("")).unwrap().collect();
    assert_eq!(files.len(), 27);
    for file in files {
        let name = file.unwrap().file_name().into_string().unwrap();
        let out = scratch.run(&format!("replay {name}")).ok();
        let (rows, meta) = (out.rows(), out.meta());
        assert_eq!(meta["rate"], 250, "{name}");
        assert_eq!(meta["units"], serde_json::json!({"O1": "uV"}), "{name}");
        assert_eq!(out.stderr.contains("left out"), name.contains("extras"));
        assert_eq!(rows.len(), 200, "{name}");
        for (index, (t, value)) in column(&rows, "t")
            .iter()
            .zip(column(&rows, "O1"))
            .enumerate()
        {
            assert_close(*t, index as f64 / 250.0, 1e-9);
            assert_close(value, index as f64, 1e-9);
        }
        assert_eq!([&rows[99]["label"], &rows[100]["label"]], ["idle", "blink"]);
    }
}

#[test]
#[ignore = "needs pandas and polars for Python"]
fn both_libraries_read_our_samples_and_results() {
    let scratch = Scratch::new();
    scratch.write("in.ndjson", awkward_stream(250.0));
    for line in [
        "replay in.ndjson".to_owned(),
        format!("feedback {} --calibrate 3", testdata("eeg.csv")),
        format!("bandpower {} --summary", testdata("eeg.csv")),
    ] {
        let expected = scratch.run(&line).ok();
        scratch.run(&format!("{line} -o a.parquet --force")).ok();
        let read = python("read", &scratch.path("a.parquet"));
        let read: Value = serde_json::from_slice(&read).unwrap();
        assert_eq!(read["meta"], expected.meta());
        for library in ["pandas", "polars"] {
            let (theirs, ours) = (read[library].as_array().unwrap(), expected.rows());
            assert_eq!(theirs.len(), ours.len());
            for (theirs, ours) in theirs.iter().zip(&ours) {
                for (key, value) in ours.as_object().unwrap() {
                    match value.as_f64() {
                        Some(number) => assert_eq!(theirs[key].as_f64(), Some(number), "{key}"),
                        None => assert_eq!(&theirs[key], value, "{key}"),
                    }
                }
            }
        }
    }
}
