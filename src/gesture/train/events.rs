//! Fits the default recipe: one example for each gesture, and one for everything else that moves.

use std::collections::HashMap;

use super::calibrate;
use super::locate::{Located, locate};
use super::recording::Lesson;
use crate::gesture::spot::{Candidate, FEATURES, Form, Shape, Spotter, Tuning};
use crate::gesture::svm::{Example, Svm, distance};
use crate::gesture::{BLINK, Gaze, Verdict};
use crate::stream::{Result, stop};

const C: f64 = 10.0;
const GAMMA: f64 = 0.25;

/// Gestures of one class beyond this many add time but no accuracy, and are thinned out.
const MOST_GESTURES: usize = 120;
const MOST_OTHERS: usize = 600;

/// Each gesture is also taught at these sizes, since electrodes never sit the same way twice.
const SIZES: [f64; 2] = [0.7, 1.45];

/// At this size it is taught as no gesture: everyday eye movements have the same shapes.
const TOO_SMALL: f64 = 0.3;

/// The width of a look that just fails to count as held, in seconds.
const GLANCE_S: f64 = 0.55;

/// An unlabelled movement this near to a gesture is probably one, and is not taught as idle.
/// Most blinks go unlabelled, so they get more room.
const LOOKALIKE: f64 = 0.6;
const BLINK_LOOKALIKE: f64 = 1.2;

/// `None` if no run holds a movement.
pub fn fit(
    lessons: &[Lesson<'_>],
    classes: &[String],
    advise: bool,
) -> Result<Option<(Tuning, Svm)>> {
    let Some(rough) = calibrate::rough(lessons, classes) else {
        return Ok(None);
    };
    stop::check()?;
    let located = locate(lessons, classes, &rough);
    let tuning = calibrate::refine(rough, &located, classes);
    let located = locate(lessons, classes, &tuning);
    if located.is_empty() {
        return Ok(None);
    }
    if advise {
        report_empty_runs(lessons, classes, &located);
    }

    let mut examples = Vec::new();
    let mut others = thinned(bystanders(lessons, classes, &tuning, &located), MOST_OTHERS);
    let mut gestures = Vec::new();
    for (index, name) in classes.iter().enumerate() {
        let class = index + 1;
        let own = located.iter().filter(|found| found.class == class);
        for Located { candidate, .. } in thinned(own.collect(), MOST_GESTURES) {
            let room = if name == BLINK {
                BLINK_LOOKALIKE
            } else {
                LOOKALIKE
            };
            gestures.push((candidate.shape.features(), room));
            let is_held_look = tuning.holds && Gaze::of_gesture(name).is_some();
            let variants = variants(candidate, is_held_look);
            examples.extend(variants.iter().map(|shape| Example {
                class,
                features: shape.features(),
            }));
            others.extend(near_misses(&candidate.shape));
        }
    }
    let others = others.iter().map(Shape::features);
    let others = others.filter(|other| {
        gestures
            .iter()
            .all(|(own, room)| distance(own, other) > *room)
    });
    examples.extend(others.map(|features| Example { class: 0, features }));
    let svm = Svm::fit(&examples, vec![1.0; FEATURES], C, GAMMA)?;
    Ok(Some((tuning, svm)))
}

/// At most `most` items, evenly spread.
fn thinned<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let all = items.len();
    let kept = items
        .into_iter()
        .enumerate()
        .filter(|(index, _)| index * most % all < most);
    kept.map(|(_, item)| item).collect()
}

/// The gesture, and other ways in which it could have come out.
fn variants(candidate: &Candidate, is_held_look: bool) -> Vec<Shape> {
    let shape = &candidate.shape;
    let resized = SIZES.map(|factor| shape.resized(factor));
    let mut variants: Vec<_> = [shape.clone()].into_iter().chain(resized).collect();
    if is_held_look {
        let mut other = Shape::held(shape.reach());
        if candidate.form == Form::Held {
            (other.width, other.residue) = (GLANCE_S, 0.1);
        }
        variants.push(other);
    }
    variants
}

/// What resembles the gesture but must not count, even if the recording never shows it.
fn near_misses(shape: &Shape) -> Vec<Shape> {
    let mut misses = vec![shape.resized(TOO_SMALL)];
    if shape.peaks() > 1 {
        let mut single = shape.clone();
        (single.width, single.later_peaks) = (shape.width / shape.peaks() as f64, [0.0; 3]);
        misses.push(single);
    }
    misses
}

/// The candidates that a judge who accepts exactly the located gestures would have to refuse.
fn bystanders(
    lessons: &[Lesson<'_>],
    classes: &[String],
    tuning: &Tuning,
    located: &[Located],
) -> Vec<Shape> {
    let key = |candidate: &Candidate| {
        (
            candidate.start,
            candidate.t.to_bits(),
            candidate.form == Form::Held,
        )
    };
    let mut shapes = Vec::new();
    for (index, lesson) in lessons.iter().enumerate() {
        let own = located.iter().filter(|found| found.lesson == index);
        let wanted: HashMap<_, _> = own
            .map(|found| (key(&found.candidate), found.class))
            .collect();
        let mut teach = |candidate: &Candidate, _: &Tuning| {
            let class = wanted.get(&key(candidate));
            if class.is_none() {
                shapes.push(candidate.shape.clone());
            }
            let gesture = classes[class? - 1].as_str().into();
            Some(Verdict {
                gesture,
                confidence: 1.0,
            })
        };
        let mut spotter = Spotter::new(tuning.clone());
        for tick in lesson.allowed_ticks() {
            spotter.push(&tick, &mut teach, &mut Vec::new());
        }
    }
    shapes
}

fn report_empty_runs(lessons: &[Lesson<'_>], classes: &[String], located: &[Located]) {
    for (index, name) in classes.iter().enumerate() {
        let runs = lessons.iter().flat_map(|lesson| &lesson.runs);
        let runs = runs.filter(|run| run.0 == index + 1).count();
        let empty = runs
            - located
                .iter()
                .filter(|found| found.class == index + 1)
                .count();
        if empty * 4 > runs {
            log::warn!("no gesture was found in {empty} of the {runs} runs labelled {name}");
        }
    }
}
