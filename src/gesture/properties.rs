//! Seeded property tests: a damaged model is refused with a reason, or runs without a panic.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use super::Model;
use super::grid::Grid;
use super::point::Point;

const MODEL: &[u8] = include_bytes!("../../testdata/v1/model.json");

/// Reads a model and, if it is accepted, shows it a long blink, a double blink and a look.
fn try_out(bytes: &[u8]) {
    let model = match Model::read(bytes, "me.json") {
        Ok(model) => model,
        Err(error) => return assert!(error.to_string().starts_with("me.json: "), "{error}"),
    };
    let (mut grid, mut events) = (Grid::new(model.spacing()), Vec::new());
    let mut detector = Arc::new(model).detector();
    let mut level = Point::ZERO;
    for row in 0..300 {
        let target = match row {
            30..70 | 110..116 | 124..130 => Point::new(1200.0, 0.0),
            180..260 => Point::new(0.0, 700.0),
            _ => Point::ZERO,
        };
        level += (target - level) * 0.3;
        let noisy = level + Point::both(f64::from(row * 7 % 11));
        grid.push(f64::from(row) / 50.0, noisy, |tick| {
            detector.push(&tick, &mut events)
        });
    }
    for event in events {
        assert!((0.5..=1.0).contains(&event.verdict.confidence), "{event:?}");
    }
}

/// Follows one choice at each level, so that the few settings are hit as often as the many vectors.
fn descend<'a>(value: &'a mut Value, choices: &[Index]) -> &'a mut Value {
    let size = value
        .as_array()
        .map(Vec::len)
        .or(value.as_object().map(|map| map.len()));
    let (Some(size @ 1..), [choice, rest @ ..]) = (size, choices) else {
        return value;
    };
    let child = match value {
        Value::Object(map) => map.values_mut().nth(choice.index(size)),
        array => array.get_mut(choice.index(size)),
    };
    descend(child.unwrap(), rest)
}

fn odd_values() -> Vec<Value> {
    let numbers = [0.0, -1.0, 0.5, 90.0, 1e-300, 1e-29, 1e29, -1e99, 1e308].map(Value::from);
    let others = [
        json!(null),
        json!(""),
        json!([]),
        json!({}),
        json!(7),
        json!(u64::MAX),
    ];
    [&numbers[..], &others].concat()
}

proptest! {
    #![proptest_config(crate::stream::testing::seeded(1, 200))]

    #[test]
    fn any_value_may_be_wrong(
        part in select(&["", "/spotter", "/spotter/tuning", "/svm"][..]),
        choices in prop::collection::vec(any::<Index>(), 1..8),
        odd in select(odd_values()),
    ) {
        let mut model: Value = serde_json::from_slice(MODEL).unwrap();
        *descend(model.pointer_mut(part).unwrap(), &choices) = odd;
        try_out(model.to_string().as_bytes());
    }

    #[test]
    fn any_byte_may_be_wrong(place in any::<Index>(), byte in any::<u8>()) {
        let mut bytes = MODEL.to_vec();
        *place.get_mut(&mut bytes) = byte;
        try_out(&bytes);
    }

    #[test]
    fn a_model_that_is_cut_off_is_refused(length in 0..MODEL.len() - 1) {
        prop_assert!(Model::read(&MODEL[..length], "me.json").is_err());
    }
}
