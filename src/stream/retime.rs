//! A stream at the rate that the user states instead of its own.

use super::{Block, Content, Result, Schema, Source, tidy_time};

/// The same samples, with `t` stretched to suit another rate. Gaps keep their length in samples.
pub struct Retimed {
    source: Box<dyn Source>,
    schema: Schema,
    stretch: f64,
}

impl Retimed {
    pub fn new(source: Box<dyn Source>, rate: f64) -> Result<Self> {
        Ok(Self {
            stretch: source.schema().rate()? / rate,
            schema: Schema {
                content: Content::Samples { rate },
                ..source.schema().clone()
            },
            source,
        })
    }
}

impl Source for Retimed {
    fn schema(&self) -> &Schema {
        &self.schema
    }

    fn read(&mut self, block: &mut Block) -> Result<bool> {
        let has_rows = self.source.read(block)?;
        if self.stretch != 1.0 {
            block
                .t
                .iter_mut()
                .for_each(|t| *t = tidy_time(*t * self.stretch));
        }
        Ok(has_rows)
    }

    fn measured_rate(&self) -> Option<f64> {
        self.source
            .measured_rate()
            .or(self.source.schema().rate().ok())
    }
}
