//! Recordings saved in a released format keep opening, whole. The files are never regenerated.

use crate::support::{Scratch, column, testdata};

#[test]
fn version_1_streams_keep_their_values_gap_hole_and_texts() {
    let scratch = Scratch::new();
    let text = std::fs::read_to_string(testdata("v1/stream.ndjson")).unwrap();
    let saved = crate::support::parse_rows(&text);
    assert_eq!(saved.len(), 60);
    for (extension, tolerance) in [("ndjson", 0.0), ("csv", 0.0), ("bdf", 0.03)] {
        let file = testdata(&format!("v1/stream.{extension}"));
        let outcome = scratch.run(&format!("replay '{file}'")).ok();
        assert_eq!(outcome.meta()["rate"], 128);
        let rows = outcome.rows();
        assert_eq!(column(&rows, "t"), column(&saved, "t"), "{extension}");
        for (row, saved) in rows.iter().zip(&saved) {
            for key in ["O1", "O2", "label", "marker"] {
                match row[key].as_f64().zip(saved[key].as_f64()) {
                    Some((read, saved)) => assert!((read - saved).abs() <= tolerance, "{row}"),
                    None => assert_eq!(row[key], saved[key], "{extension}: {row}"),
                }
            }
        }
    }
}

#[test]
fn a_version_1_model_still_finds_its_gestures() {
    let model = format!("--model '{}'", testdata("v1/model.json"));
    crate::eyes::assert_events(&model, "v1/gestures.csv", "v1/gestures.events.ndjson");
}
