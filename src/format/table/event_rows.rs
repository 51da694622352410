//! Tables that give an event a row of its own, between the samples, as Mind Monitor does.

use super::{Rows, Table};
use crate::stream::{Block, Result, Text, names};

/// Moves the text of each row without samples onto the next sample, so that it is no gap.
pub struct EventRows<T> {
    table: T,
    column: usize,
    waiting: Vec<Text>,
}

/// More events than this with no sample between them stay rows, so that memory is bounded.
const MAX_WAITING: usize = 1024;

impl<T> EventRows<T> {
    /// `column` is the text column that holds the events.
    pub fn new(table: T, column: usize) -> Self {
        Self {
            table,
            column,
            waiting: Vec::new(),
        }
    }

    fn take_waiting(&mut self) -> Option<Text> {
        let texts: Vec<&str> = self.waiting.iter().map(Text::as_str).collect();
        let joined = (!texts.is_empty()).then(|| texts.join(names::JOINER).as_str().into());
        self.waiting.clear();
        joined
    }
}

impl<T: Table> Table for EventRows<T> {
    fn append(&mut self, rows: &mut Rows) -> Result<bool> {
        let known = rows.block.len();
        let more = self.table.append(rows);
        let Rows { block, lines } = rows;
        let mut kept = known;
        for row in known..block.len() {
            let event = block.texts[self.column][row].take();
            let is_only_event = event.is_some() && block.signals.iter().all(|s| s[row].is_nan());
            self.waiting.extend(event);
            if !is_only_event || self.waiting.len() > MAX_WAITING {
                block.texts[self.column][row] = self.take_waiting();
                swap_rows(block, kept, row);
                lines.swap(kept, row);
                kept += 1;
            }
        }
        block.truncate(kept);
        lines.truncate(kept);
        if matches!(more, Ok(false))
            && let Some(last) = self.take_waiting()
        {
            log::warn!(
                "no sample follows the last events, which were left out: {}",
                last.as_str()
            );
        }
        more
    }
}

fn swap_rows(block: &mut Block, a: usize, b: usize) {
    block.t.swap(a, b);
    block.signals.iter_mut().for_each(|c| c.swap(a, b));
    block.texts.iter_mut().for_each(|c| c.swap(a, b));
}
