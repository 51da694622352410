//! The default recipe at work: an SVM judges what the spotter finds.

use std::sync::Arc;

use super::grid::Tick;
use super::spot::{Spotter, Tuning};
use super::{Detector, Event, Gaze, Model, Verdict};

/// An SVM names even what it has never seen the like of. So its margin is cut for distance from
/// the class's examples: from the first distance on, and to nothing at the second.
const FAMILIAR: (f64, f64) = (1.5, 2.5);

pub struct EventDetector {
    model: Arc<Model>,
    spotter: Spotter,
}

impl EventDetector {
    pub fn new(model: Arc<Model>, tuning: Tuning) -> Self {
        Self {
            model,
            spotter: Spotter::new(tuning),
        }
    }
}

fn judge(model: &Model, features: &[f64]) -> Option<Verdict> {
    let prediction = model.svm.predict(features);
    let familiarity = (FAMILIAR.1 - prediction.distance) / (FAMILIAR.1 - FAMILIAR.0);
    model.verdict(
        prediction.class,
        prediction.margin * familiarity.clamp(0.0, 1.0),
    )
}

impl Detector for EventDetector {
    fn push(&mut self, tick: &Tick, events: &mut Vec<Event>) {
        let model = &self.model;
        self.spotter.push(
            tick,
            &mut |candidate, _| judge(model, &candidate.shape.features()),
            events,
        );
    }

    fn gaze(&self) -> Option<Gaze> {
        self.spotter.gaze()
    }
}
