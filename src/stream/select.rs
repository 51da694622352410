//! Some of a stream's signals.

use super::{Block, Result, Schema, Source};

/// A source reduced to the named signals, in the order named. Text columns are kept.
pub struct Selected {
    source: Box<dyn Source>,
    schema: Schema,
    picks: Vec<usize>,
    whole: Block,
}

impl Selected {
    pub fn new(source: Box<dyn Source>, names: &[String]) -> Result<Self> {
        let all = source.schema();
        let mut picks = Vec::new();
        for name in names {
            let index = all.require_signal(name)?;
            if !picks.contains(&index) {
                picks.push(index);
            }
        }
        let schema = Schema {
            signals: picks.iter().map(|&i| all.signals[i].clone()).collect(),
            ..all.clone()
        };
        Ok(Self {
            source,
            schema,
            picks,
            whole: Block::default(),
        })
    }
}

impl Source for Selected {
    fn schema(&self) -> &Schema {
        &self.schema
    }

    fn read(&mut self, block: &mut Block) -> Result<bool> {
        if !self.source.read(&mut self.whole)? {
            return Ok(false);
        }
        block.reset(&self.schema);
        std::mem::swap(&mut block.t, &mut self.whole.t);
        std::mem::swap(&mut block.texts, &mut self.whole.texts);
        for (column, &pick) in block.signals.iter_mut().zip(&self.picks) {
            std::mem::swap(column, &mut self.whole.signals[pick]);
        }
        Ok(true)
    }

    fn measured_rate(&self) -> Option<f64> {
        self.source.measured_rate()
    }
}
