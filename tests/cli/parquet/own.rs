//! Files that biopipe writes and reads itself.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::edf::write::awkward_stream;
use crate::support::{Scratch, parse_rows, testdata, wait_until};

#[test]
fn a_stream_comes_back_unchanged_from_a_file_or_a_pipe() {
    let (scratch, stream) = (Scratch::new(), awkward_stream(200.0 / 3.0));
    let expected = scratch.feed("replay", &stream).ok().stdout;
    scratch.feed("replay -o a.parquet", &stream).ok();
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);
    assert_eq!(scratch.run("replay a.parquet").ok().stdout, expected);
    let bytes = std::fs::read(scratch.path("a.parquet")).unwrap();
    assert_eq!(scratch.feed("replay", bytes).ok().stdout, expected);
}

#[test]
fn rows_cross_the_ends_of_row_groups_in_order() {
    let scratch = Scratch::new();
    // A row group holds about 2100 such rows.
    let names: Vec<_> = (0..1000).map(|index| format!("e{index}")).collect();
    let row = |index| format!("{index},{index}{}\n", ",".repeat(names.len() - 1));
    let table = format!("t,{}\n", names.join(",")) + &(0..2300).map(row).collect::<String>();
    scratch.write("wide.csv", table);
    scratch.run("replay wide.csv -o a.parquet").ok();
    let rows = scratch.run("replay a.parquet --channels e0").ok().rows();
    assert_eq!(rows.len(), 2300);
    assert!((0..2300).all(|index| rows[index]["t"] == index && rows[index]["e0"] == index));
}

#[test]
fn results_come_back_and_replace_only_their_own_kind() {
    let scratch = Scratch::new();
    for command in ["bandpower", "feedback --calibrate 3"] {
        let line = format!("{command} {}", testdata("eeg.csv"));
        let expected = scratch.run(&line).ok().rows();
        scratch.run(&format!("{line} -o a.parquet --force")).ok();
        let read = scratch.run("replay a.parquet").ok().rows();
        assert_eq!(read, expected, "{command}");
    }
    let line = format!("bandpower {} -o a.parquet", testdata("eeg.csv"));
    scratch.run(&line).exits(1, &["--force"]);
    scratch.run(&format!("{line} --force")).ok();
    scratch.run(&line).ok();
}

#[test]
fn a_killed_recording_opens_through_its_rescue_copy() {
    let (scratch, stream) = (Scratch::new(), awkward_stream(100.0));
    let mut writer = scratch.spawn("replay -o raw.parquet");
    writer.send(&stream);
    let copy = scratch.path("raw.parquet.rescue");
    wait_until("the last row is in the copy", || {
        std::fs::read_to_string(&copy).is_ok_and(|text| text.ends_with("\"end\"}\n"))
    });
    writer.child.kill().unwrap();
    writer.child.wait().unwrap();

    let read = scratch.run("replay .").exits(0, &["rescue copy"]).rows();
    assert_eq!(read.len(), parse_rows(&stream).len());
    // A new file of that name must neither destroy the copy unasked nor be taken for the old one.
    std::fs::remove_file(scratch.path("raw.parquet")).unwrap();
    let again = format!("replay {} -o raw.parquet", testdata("eeg.csv"));
    scratch.run(&again).exits(1, &["raw.parquet.rescue"]);
    scratch.run(&format!("{again} --force")).ok();
    assert!(!copy.exists());
}

#[test]
fn damage_gives_an_error_and_never_a_panic() {
    let scratch = Scratch::new();
    scratch
        .feed("replay --duration 0.5 -o a.parquet", awkward_stream(100.0))
        .ok();
    let whole = std::fs::read(scratch.path("a.parquet")).unwrap();
    let cut = scratch.feed("replay", &whole[..whole.len() / 2]);
    cut.exits(1, &["cut off"]);

    let (mut rng, mut refused) = (ChaCha8Rng::seed_from_u64(7), 0);
    for _ in 0..40 {
        let mut bytes = whole.clone();
        for _ in 0..3 {
            bytes[rng.random_range(8..whole.len() - 4)] = rng.random();
        }
        let out = scratch.feed("replay", bytes);
        assert!(matches!(out.code, Some(0 | 1)), "{}", out.stderr);
        assert!(!out.stderr.contains("panicked"), "{}", out.stderr);
        refused += usize::from(out.stderr.contains("damaged"));
    }
    assert!(refused > 0);
}
