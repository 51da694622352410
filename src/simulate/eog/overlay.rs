//! Lays cued gestures and head motion over a classified stream.
//!
//! The cues go straight into `gesture` and `gaze`. Waveforms added to the EOG would not do: they
//! would have to suit the wearer's amplifier and model, and would spoil the recording.

use super::{Cues, Gesture, Steering, Wearer};
use crate::stream::{Block, Schema, Signal, names};

pub struct Overlay {
    steering: Steering,
    schema: Schema,
    /// The number of signals in the input; any after them are gyro axes that it lacks.
    input_signals: usize,
    gyro_columns: [usize; 2],
    gesture_column: usize,
    gaze_column: usize,
}

impl Overlay {
    pub fn new(input: &Schema, cues: Cues) -> Self {
        let mut schema = input.clone();
        let gyro_columns = [names::GYRO_X, names::GYRO_Y].map(|name| {
            schema.signal(name).unwrap_or_else(|| {
                schema.signals.push(Signal::new(name, "counts"));
                schema.signals.len() - 1
            })
        });
        Self {
            steering: Steering::new(cues, 0),
            input_signals: input.signals.len(),
            gyro_columns,
            gesture_column: schema.add_text(names::GESTURE),
            gaze_column: schema.add_text(names::GAZE),
            schema,
        }
    }

    /// The schema of the blocks that [`Overlay::apply`] leaves.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    pub fn apply(&mut self, block: &mut Block) {
        block.widen(&self.schema);
        block.signals[self.input_signals..]
            .iter_mut()
            .for_each(|axis| axis.fill(0.0));
        for (row, &t) in block.t.iter().enumerate() {
            let (pose, _) = self.steering.at(t);
            for (column, counts) in self
                .gyro_columns
                .into_iter()
                .zip([pose.head_down, pose.head_right])
            {
                block.signals[column][row] += counts.round();
            }
            if let Some(towards) = self.steering.gaze(t) {
                block.texts[self.gaze_column][row] = Some(towards.name().into());
            }
            // A real gesture keeps its row, and the cued one takes the next.
            let cell = &mut block.texts[self.gesture_column][row];
            if cell.is_none() {
                *cell = self
                    .steering
                    .take_decided(t)
                    .map(|(gesture, _)| gesture.label().into());
            }
        }
    }

    /// Only the cued gestures that are decided at `times`: `t`, onset and gesture.
    pub fn events(&mut self, times: &[f64]) -> Vec<(f64, f64, Gesture)> {
        let decided = |&t: &f64| {
            self.steering.at(t);
            let (gesture, onset) = self.steering.take_decided(t)?;
            Some((t, onset, gesture))
        };
        times.iter().filter_map(decided).collect()
    }
}
