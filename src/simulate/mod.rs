//! Made-up recordings, for tests and for trying a pipeline without hardware.

pub mod eeg;
pub mod eog;

use crate::stream::{Block, Result, Schema, Source, stop};

/// Values in one block: enough to be efficient, and few enough to stay in the processor's cache.
const BLOCK_VALUES: usize = 1 << 15;

/// Makes the samples of a simulated recording.
pub trait Generator: Send {
    /// The columns and rate.
    fn schema(&self) -> Schema;

    /// How far ahead it may be asked to run, if what it makes depends on live input.
    fn longest_block_s(&self) -> Option<f64> {
        None
    }

    /// Adds one value to each column for each time in `block.t`. The values must not depend on
    /// where blocks begin and end.
    fn fill(&mut self, block: &mut Block);
}

/// A generator as a source of a given length.
pub struct Simulation<G> {
    generator: G,
    schema: Schema,
    rate: f64,
    /// `None` runs until a stop is requested.
    rows: Option<u64>,
    next_row: u64,
}

impl<G: Generator> Simulation<G> {
    pub fn new(generator: G, seconds: Option<f64>) -> Result<Self> {
        let schema = generator.schema();
        let rate = schema.rate()?;
        Ok(Self {
            generator,
            schema,
            rate,
            rows: seconds.map(|seconds| (seconds * rate).round().max(1.0) as u64),
            next_row: 0,
        })
    }
}

impl<G: Generator> Source for Simulation<G> {
    fn schema(&self) -> &Schema {
        &self.schema
    }

    fn read(&mut self, block: &mut Block) -> Result<bool> {
        let mut full = (BLOCK_VALUES / self.schema.signals.len()) as u64;
        if let Some(seconds) = self.generator.longest_block_s() {
            full = full.min((seconds * self.rate).ceil() as u64);
        }
        let end = (self.next_row + full).min(self.rows.unwrap_or(u64::MAX));
        if end == self.next_row {
            return Ok(false);
        }
        stop::check()?;
        block.reset(&self.schema);
        block
            .t
            .extend((self.next_row..end).map(|row| row as f64 / self.rate));
        self.generator.fill(block);
        self.next_row = end;
        Ok(true)
    }
}
