//! Real recordings.

use super::*;
use crate::support::{assert_close, recording};

fn train_on(name: &str, options: &str) -> Vec<Value> {
    let line = format!("feedback '{}' {options}", recording(&format!("eeg/{name}")));
    Scratch::new().run(&line).ok().rows()
}

/// The zero-phase envelope of 8-13 Hz at 160 Hz, from a windowed-sinc analytic filter.
fn offline_envelope(signal: &[f64]) -> Vec<f64> {
    const REACH: i32 = 160;
    let taps: Vec<_> = (-REACH..=REACH)
        .map(|k| {
            let (t, taper) = (
                f64::from(k) / 160.0,
                (TAU / 4.0 * f64::from(k) / f64::from(REACH)).cos().powi(2),
            );
            let lowpass = if k == 0 {
                5.0
            } else {
                2.0 * sine(2.5, 1.0, t) / (TAU * t)
            };
            let (sin, cos) = (TAU * 10.5 * t).sin_cos();
            [cos, sin].map(|wave| 2.0 * wave * lowpass * taper / 160.0)
        })
        .collect();
    let envelope = signal.windows(taps.len()).map(|window| {
        let part =
            |side: usize| -> f64 { window.iter().zip(&taps).map(|(x, tap)| x * tap[side]).sum() };
        part(0).hypot(part(1))
    });
    std::iter::repeat_n(f64::NAN, REACH as usize)
        .chain(envelope)
        .collect()
}

fn correlation(pairs: &[[f64; 2]]) -> f64 {
    let means = [0, 1].map(|i| pairs.iter().map(|pair| pair[i]).sum::<f64>() / pairs.len() as f64);
    let moment = |i: usize, j: usize| -> f64 {
        pairs
            .iter()
            .map(|pair| (pair[i] - means[i]) * (pair[j] - means[j]))
            .sum()
    };
    moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt()
}

#[test]
#[ignore = "needs real recordings"]
fn the_value_tracks_the_offline_envelope_within_120_ms() {
    let replay = format!("replay '{}' --channels O1", recording("eeg/S002R02.edf"));
    let offline = offline_envelope(&column(&Scratch::new().run(&replay).ok().rows(), "O1"));
    let rows = between(&train_on("S002R02.edf", "--channels O1"), 3.0..58.0);
    let (times, values) = (column(&rows, "t"), column(&rows, "value"));
    let at_lag = |lag: usize| {
        let pair = |(t, &value): (&f64, _)| [offline[(t * 160.0).round() as usize - lag], value];
        (
            correlation(&times.iter().zip(&values).map(pair).collect::<Vec<_>>()),
            lag,
        )
    };
    let (r, lag) = (0..80)
        .map(at_lag)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap();
    assert!(
        r >= 0.95 && lag as f64 / 160.0 <= 0.12,
        "r = {r} at {lag} samples"
    );
    assert!(rows.len() >= 55 * 30);
}

#[test]
#[ignore = "needs real recordings"]
fn closed_eyes_earn_far_more_and_their_alpha_is_no_artefact() {
    let open = train_on("S002R01.edf", "--threshold 25");
    let closed = train_on("S002R02.edf", "--threshold 25");
    assert!(rewarded(&closed, 0.0..60.0) > 5.0 * rewarded(&open, 0.0..60.0));
    assert!(share(&closed, 1.0..60.0, "phase", "training") > 0.98);
    assert_eq!(share(&closed, 60.3..61.0, "quality", "flat"), 1.0);
}

#[test]
#[ignore = "needs real recordings"]
fn raw_openbci_rewards_alpha_but_not_blinks_or_clenches() {
    let train = |options: &str| train_on("gui_v4_blinks_jaw_alpha.txt", options);
    let back = train("--channels ch7,ch8 --threshold 15");
    assert!(share(&back, 20.0..80.0, "phase", "training") > 0.97);
    assert!(rewarded(&back, 64.0..76.0) > 2.0 * rewarded(&back, 0.0..20.0));
    for (channel, span) in [
        ("ch1", 5.2..6.4),
        ("ch1", 15.6..16.7),
        ("ch3", 8.5..9.6),
        ("ch3", 82.2..82.8),
        ("ch7", 86.3..88.5),
    ] {
        let rows = train(&format!("--channels {channel} --threshold 0"));
        assert_eq!(rewarded(&rows, span.clone()), 0.0, "{channel} {span:?}");
    }
}

#[test]
#[ignore = "needs real recordings"]
fn band_rows_train_into_a_sound_as_long_as_the_recording() {
    let scratch = Scratch::new();
    let replay = format!("replay '{}' --channels O1,O2", recording("eeg/S002R02.edf"));
    let rows = scratch
        .pipe(&[
            &replay,
            "bandpower",
            "feedback --calibrate 10 --wav reward.wav",
        ])
        .rows();
    assert!((0.1..0.9).contains(&rewarded(&rows, 10.0..60.0)));
    let frames = hound::WavReader::open(scratch.path("reward.wav"))
        .unwrap()
        .duration();
    assert_close(f64::from(frames) / 48_000.0, 61.0, 0.05);
}
