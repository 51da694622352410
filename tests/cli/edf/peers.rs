//! Agreement with MNE and pyEDFlib.

use serde_json::{Value, json};

use super::write::{awkward_stream, kill_while_writing};
use crate::support::{Scratch, assert_close, column, parse_rows, peer, recording};

fn read_with(library: &str, path: impl AsRef<std::ffi::OsStr>) -> Value {
    let output = peer("read_edf.py").arg(library).arg(path).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{library}: {stderr}");
    serde_json::from_slice(&output.stdout).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
#[ignore = "needs MNE and the recordings"]
fn real_files_agree_with_mne() {
    for name in [
        "S002R02.edf",
        "Subject01_2.edf",
        "mne_test.bdf",
        "mne_test.edf",
        "pyedflib_test_utf8.edf",
    ] {
        let path = recording(&format!("eeg/{name}"));
        let mne = read_with("mne", &path);
        let out = Scratch::new().run(&format!("replay {path}")).ok();
        let (rows, meta) = (out.rows(), out.meta());
        assert_eq!(number(&meta["rate"]), number(&mne["rate"]));
        let names = meta["units"].as_object().unwrap().keys();
        for (index, name) in names.enumerate().filter(|(_, name)| *name != "Status") {
            assert!(mne["names"][index].as_str().unwrap().contains(name));
            let expected = mne["values"][index].as_array().unwrap();
            assert_eq!(rows.len(), expected.len());
            for (ours, theirs) in column(&rows, name).into_iter().zip(expected) {
                assert_close(ours, number(theirs), 1e-6);
            }
        }
        for note in mne["annotations"].as_array().unwrap() {
            let half_period = 0.501 / number(&mne["rate"]);
            let is_near = |row: &&Value| (number(&row["t"]) - number(&note[0])).abs() < half_period;
            let mut near = rows.iter().filter(is_near);
            assert!(near.any(|row| row["marker"] == note[2]), "{note}");
        }
    }
}

#[test]
#[ignore = "needs MNE and pyEDFlib"]
fn both_libraries_read_our_files_to_one_step() {
    for (file, rate) in [
        ("a.edf", 250.0),
        ("a.bdf", 200.0 / 3.0),
        ("killed.edf", 100.0),
        ("killed.bdf", 100.0),
    ] {
        let (scratch, stream) = (Scratch::new(), awkward_stream(rate));
        let mut written = parse_rows(&stream);
        if file.starts_with("killed") {
            kill_while_writing(&scratch, file, 890);
            written.truncate(880);
        } else {
            scratch.feed(&format!("replay -o {file}"), &stream).ok();
        }
        let [pyedflib, mne] = ["pyedflib", "mne"].map(|name| read_with(name, scratch.path(file)));
        for read in [&pyedflib, &mne] {
            assert_close(number(&read["rate"]), rate, 1e-9);
            assert_eq!(read["names"], json!(["O1", "a name far too l", "counter"]));
            for (index, name) in ["O1", "a name far too long, é"].into_iter().enumerate() {
                for row in written.iter().filter(|row| !row[name].is_null()) {
                    let value = &read["values"][index][(number(&row["t"]) * rate).round() as usize];
                    assert_close(
                        number(value),
                        number(&row[name]),
                        number(&pyedflib["steps"][index]),
                    );
                }
            }
            let in_samples = |seconds| (number(seconds) * rate).round() as u32;
            let notes = read["annotations"].as_array().unwrap().iter();
            let notes: Vec<_> = notes
                .map(|n| (in_samples(&n[0]), in_samples(&n[1]), n[2].as_str().unwrap()))
                .collect();
            for expected in [
                (0, 100, "idle"),
                (7, 0, "中文"),
                (100, 500, "eyes_closed"),
                (300, 120, "BAD_ACQ_SKIP"),
                (700, 10, "gaze=up"),
            ] {
                assert!(
                    notes.contains(&expected),
                    "{expected:?} is not in {notes:?}"
                );
            }
        }
    }
}
