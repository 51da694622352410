//! The rules that hold for every command, tried on `replay`.

use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use crate::support::{Scratch, assert_close, column};

/// `rows` samples at 250 Hz, in which `a` counts the rows.
fn ramp(rows: usize) -> String {
    let row = |n| format!("{},{n},-0.5\n", n as f64 / 250.0);
    format!("t,a,b\n{}", (0..rows).map(row).collect::<String>())
}

#[test]
fn the_two_spellings_convert_without_loss() {
    let csv = "t,O1,O2,label,flags,note\n\
        0,0.1234567890123456,-3.25,,,\n\
        0.004,1e-300,,blink,3,\"a, \"\"b\"\"\nc\"\n\
        0.012,-60000,1.7976931348623157e+308,,,é\n\
        0.016,1,2,,,x\n0.02,1,2,,,x\n";
    let scratch = Scratch::new();
    let ndjson = scratch.feed("replay", csv).ok();
    assert_eq!(ndjson.meta()["version"], 1);
    assert_eq!(ndjson.meta()["rate"], 250);
    assert_eq!(ndjson.meta()["units"], json!({"O1": "uV", "O2": "uV"}));
    let expected = json!({"t": 0.004, "O1": 1e-300, "O2": null, "label": "blink", "flags": 3, "note": "a, \"b\"\nc"});
    assert_eq!(ndjson.rows()[1], expected);
    assert_eq!(
        scratch
            .feed("replay --format csv", &ndjson.stdout)
            .ok()
            .stdout,
        csv
    );
}

#[test]
fn a_label_may_first_appear_in_any_row() {
    let meta = r#"{"meta":{"version":1,"rate":250,"units":{"O1":"mV"},"source":"cyton","lab":7}}"#;
    let stream =
        format!("{meta}\n{{\"t\":0,\"O1\":1}}\n{{\"label\":\"x\",\"O1\":NaN,\"t\":0.004}}\n");
    let scratch = Scratch::new();
    scratch.write("in.ndjson", &stream);
    let csv = scratch.run("replay in.ndjson --format csv").ok();
    assert_eq!(csv.stdout, "t,O1,label\n0,1000,\n0.004,,x\n");
    assert_eq!(scratch.run("replay in.ndjson").ok().meta()["lab"], 7);

    let mut live = scratch.spawn("replay");
    live.send(format!("{meta}\n{{\"t\":0,\"O1\":1}}\n"));
    live.line();
    assert_eq!(live.line(), "{\"t\":0,\"O1\":1000}\n");
    live.send("{\"t\":0.004,\"O1\":2,\"marker\":5}\n");
    assert_eq!(live.line(), "{\"t\":0.004,\"O1\":2000,\"marker\":5}\n");
}

#[test]
fn live_csv_rows_come_out_one_by_one() {
    let mut live = Scratch::new().spawn("replay --format csv");
    live.send(ramp(40));
    while live.line() != "0.156,39,-0.5\n" {}
    live.send("0.16,40,");
    live.send("7\n");
    assert_eq!(live.line(), "0.16,40,7\n");
}

#[test]
fn formulas_stay_text_and_negative_numbers_stay_numbers() {
    let stream =
        "{\"t\":0,\"=A1\":-2,\"label\":\"=cmd()\"}\n{\"t\":1,\"=A1\":-3,\"label\":\"-x\"}\n";
    let scratch = Scratch::new();
    scratch.write("in.ndjson", stream);
    let csv = scratch.run("replay in.ndjson --format csv").ok();
    assert_eq!(csv.stdout, "t,'=A1,label\n0,-2,'=cmd()\n1,-3,'-x\n");
    let back = scratch.feed("replay", csv.stdout).ok().rows();
    assert_eq!(back[0], json!({"t": 0, "=A1": -2, "label": "=cmd()"}));
}

#[test]
fn channels_are_selected_ignoring_case() {
    let scratch = Scratch::new();
    let out = scratch
        .feed("replay --channels B,a --format csv", ramp(2))
        .ok();
    assert_eq!(out.stdout, "t,b,a\n0,-0.5,0\n0.004,-0.5,1\n");
    scratch
        .feed("replay --channels Cz", ramp(2))
        .exits(1, &["no channel Cz", "a, b"]);
}

#[test]
fn rate_states_or_overrides() {
    let scratch = Scratch::new();
    scratch
        .feed("replay", "a,b\n1,2\n3,4\n")
        .exits(1, &["no time column", "--rate"]);
    let stated = scratch
        .feed("replay --rate 10", "a,b\n1,2\n,\n3,4\n")
        .ok()
        .rows();
    assert_eq!(column(&stated, "t"), [0.0, 0.1, 0.2]);
    let overridden = scratch.feed("replay --rate 500", ramp(50)).ok();
    assert_eq!(overridden.meta()["rate"], 500);
    assert_eq!(overridden.rows()[49]["t"], 0.098);
    for bad in ["0", "NaN", "-5", "1e9"] {
        scratch
            .run(&format!("replay --rate={bad}"))
            .exits(2, &["--rate"]);
    }
}

#[test]
fn start_duration_and_loop() {
    let scratch = Scratch::new();
    scratch.write("in.csv", ramp(100));
    let part = scratch
        .run("replay in.csv --start 0.1 --duration 0.2")
        .ok()
        .rows();
    assert_eq!(
        (part.len(), &part[0]["t"], &part[0]["a"]),
        (50, &json!(0.1), &json!(25))
    );
    let looped = scratch.run("replay in.csv --loop --duration 1").ok().rows();
    assert_eq!(looped.len(), 250);
    for (n, row) in looped.iter().enumerate() {
        assert_close(row["t"].as_f64().unwrap(), n as f64 / 250.0, 1e-9);
        assert_eq!(row["a"], n % 100);
    }
    scratch
        .run("replay in.csv --start 5 --loop")
        .exits(1, &["before --start"]);
    scratch.run("replay --loop").exits(2, &["needs a file"]);
}

#[test]
fn pacing_takes_the_time_and_changes_nothing() {
    let scratch = Scratch::new();
    scratch.write("in.csv", ramp(251));
    let started = std::time::Instant::now();
    let paced = scratch.run("replay in.csv --speed 4").ok();
    // Only a lower bound, which no load on the machine can break.
    assert!(started.elapsed().as_secs_f64() >= 0.25);
    assert_eq!(paced.stdout, scratch.feed("replay", ramp(251)).ok().stdout);
}

#[test]
fn files_play_one_after_another() {
    let scratch = Scratch::new();
    scratch.write("a.csv", ramp(3));
    scratch.write("other.csv", "t,x\n0,1\n0.004,2\n");
    let both = scratch.run("replay a.csv a.csv").ok().rows();
    assert_eq!(column(&both, "t"), [0.0, 0.004, 0.008, 0.012, 0.016, 0.02]);
    scratch
        .run("replay a.csv other.csv")
        .exits(1, &["other.csv", "columns differ"]);
}

#[test]
fn nothing_is_overwritten_by_accident() {
    let scratch = Scratch::new();
    scratch.write("in.csv", ramp(600));
    scratch.write("old.csv", "precious");
    for command in ["replay", "bandpower"] {
        scratch
            .run(&format!("{command} in.csv -o old.csv"))
            .exits(1, &["old.csv", "--force"]);
        scratch
            .run(&format!("{command} in.csv -o ./in.csv --force"))
            .exits(2, &["its own input"]);
    }
    let redirected = std::fs::File::open(scratch.path("in.csv")).unwrap();
    let output = scratch
        .command("replay -o in.csv --force")
        .stdin(redirected)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(
        (scratch.read("old.csv"), scratch.read("in.csv")),
        ("precious".into(), ramp(600))
    );

    scratch.run("replay in.csv -o old.csv --force").ok();
    assert_eq!(scratch.read("old.csv"), ramp(600));
    // A result can be computed again, so a second run may replace the first.
    scratch.run("bandpower in.csv -o bands.csv").ok();
    scratch.run("bandpower in.csv -o bands.csv").ok();
}

#[test]
fn the_extension_picks_the_format() {
    let scratch = Scratch::new();
    for name in ["out.tsv", "out.ndjson", "out.csv.gz"] {
        scratch.feed(&format!("replay -o {name}"), ramp(5)).ok();
        assert_eq!(
            scratch
                .run(&format!("replay {name} --format csv"))
                .ok()
                .stdout,
            ramp(5)
        );
    }
    assert!(scratch.read("out.tsv").starts_with("t\ta\tb\n"));
    scratch
        .feed("replay -o out.xlsx", ramp(5))
        .exits(2, &[".xlsx"]);
}

#[test]
fn a_closed_output_ends_the_run_quietly() {
    let scratch = Scratch::new();
    scratch.write("in.csv", ramp(100));
    let mut command = scratch.command("replay in.csv --loop");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[cfg(unix)]
#[test]
fn signals_finish_a_live_run_cleanly() {
    let scratch = Scratch::new();
    scratch.write("in.csv", ramp(100));
    let mut paced = scratch.spawn("replay in.csv --loop --realtime");
    paced.line();
    paced.line();
    paced.signal(libc::SIGINT);
    paced.finish().ok().rows();

    // Its input stays open and silent, in the middle of a row.
    let mut stage = scratch.spawn("replay --format csv");
    stage.send(ramp(40) + "0.16,40,-0");
    while stage.line() != "0.156,39,-0.5\n" {}
    stage.signal(libc::SIGTERM);
    let _still_open = stage.stdin.take();
    assert_eq!(stage.finish().ok().stdout, "");
}

#[test]
fn bad_input_is_named_and_earlier_rows_survive() {
    let scratch = Scratch::new();
    // Long enough to be shared among cores.
    let good = ramp(30_000);
    for (bad_row, words) in [
        ("120,oops,1\n", ["a: \"oops\" is not a number"]),
        ("120,inf,1\n", ["not a number"]),
        ("#DIV/0!,1,1\n", ["not a number"]),
        ("3,1,1\n", ["time goes backwards"]),
        (",1,1\n", ["no time"]),
        ("120,1\n", ["2 cells"]),
        ("120,1,2,3\n", ["4 cells"]),
        ("\0\0\0\0\n", ["binary"]),
    ] {
        scratch.write("in.csv", format!("{good}{bad_row}121,1,1\n"));
        let out = scratch
            .run("replay in.csv --format csv")
            .exits(1, &["in.csv, line 30002"]);
        assert!(out.exits(1, &words).stdout == good);
    }
}

#[test]
fn inputs_that_are_no_stream_get_the_real_reason() {
    let row = |rest: &str| format!("{{\"t\":0,\"a\":1}}\n{{\"t\":1,{rest}}}\n").into_bytes();
    let deep = format!("\"label\":{}{}", "[".repeat(200), "]".repeat(200));
    let wide = format!("t{}\n0{}\n", ",a".repeat(5000), ",1".repeat(5000));
    for (input, words) in [
        (vec![], "empty"),
        (b"t,a\n".to_vec(), "no rows"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".to_vec(), "binary"),
        (b"Dear diary,\ntoday I slept\n".to_vec(), "not a recording"),
        (b"PK\x03\x04 and so on".to_vec(), "save it as CSV"),
        (b"[{\"t\":0}]".to_vec(), "one object a line"),
        (b"t,a\n0,abc\n1,2\n2,3\n".to_vec(), "line 2: a: \"abc\""),
        (
            b"t,a\n0,1 mV\n1,2 mV\n".to_vec(),
            "\"1 mV\" is not a number",
        ),
        (b"t,a\n0,1\n0,2\n".to_vec(), "does not advance"),
        (b"{\"meta\":{\"version\":2}}\n".to_vec(), "newer"),
        (b"{\"meta\":{\"rate\":1e12}}\n".to_vec(), "limits"),
        (row("\"a\":\"x\""), "line 2: a: \"x\" is not a number"),
        (row("\"b\":2"), "line 2: the key \"b\" is new"),
        (row("\"a\":"), "line 2: this is not one JSON object"),
        (row(&deep), "recursion limit"),
        (vec![b'7'; 3 << 20], "longer than the limit"),
        (wide.into_bytes(), "the limit is 4096"),
    ] {
        Scratch::new()
            .feed("replay", input)
            .exits(1, &["standard input", words]);
    }
    Scratch::new()
        .run("replay gone.csv")
        .exits(1, &["gone.csv"]);
}
