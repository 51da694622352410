//! Turns a table with named columns into a stream: which column is what, the rate, and the gaps.
//!
//! Every decision depends on the rows alone, never on how many arrived together, so a file and
//! a pipe give the same stream.

mod clock;
mod columns;
mod counted;
mod counter;
mod delay;
mod event_rows;
mod labels;
mod pulse;
mod stamp;

pub use columns::{Look, Plan, Slot};
pub use event_rows::EventRows;
pub use stamp::{TimeUnit, is_time_name, parse_clock};

use self::clock::Clock;
use self::labels::Spellings;
use self::stamp::Order;
use super::ReadOptions;
use crate::stream::{Block, Content, Error, Result, Schema, Source, names};

/// Rows as a table holds them: `block.t` is the time column in its own unit, or NaN.
#[derive(Default)]
pub struct Rows {
    pub block: Block,
    /// Where each row is in its file, for messages.
    pub lines: Vec<u64>,
}

/// A file format that holds a table.
pub trait Table: Send {
    /// Adds the next rows to `rows`; `false` at the end. Rows added before an error are good.
    fn append(&mut self, rows: &mut Rows) -> Result<bool>;
}

/// What a file says about its rate, outside its rows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum StatedRate {
    #[default]
    None,
    /// In a header, in Hz.
    Exactly(f64),
    /// What this kind of board normally runs at, in Hz. Timestamps may overrule it.
    Usually(f64),
}

/// Opens a table whose columns `plan` describes.
pub fn open(table: Box<dyn Table>, plan: Plan, options: &ReadOptions) -> Result<Box<dyn Source>> {
    let mut backlog = Backlog::new(table, &plan);
    if !backlog.reach(1) {
        return Err(backlog
            .fault
            .take()
            .unwrap_or_else(|| no_rows(&plan.schema.origin.name)));
    }
    // A fault among the first rows explains better why they were too few to find the rate.
    let clock = Clock::choose(&mut backlog, &plan, options);
    let clock = clock.map_err(|error| backlog.fault.take().unwrap_or(error))?;
    let mut schema = plan.schema;
    if let Content::Samples { rate } = &mut schema.content {
        *rate = clock.rate();
    }
    if let Some(start) = clock.start() {
        schema.origin.meta.entry("start").or_insert(start.into());
    }
    Ok(Box::new(Timed {
        schema,
        backlog,
        clock,
        spellings: Spellings::default(),
    }))
}

/// The error for an input that ended before its first row.
pub fn no_rows(input: &str) -> Error {
    if crate::stream::stop::requested() {
        return Error::StoppedIdle;
    }
    Error::data(input, "it is empty: there are no rows of data")
}

/// Rows that have been read but not yet given a time.
struct Backlog {
    table: Box<dyn Table>,
    rows: Rows,
    order: Option<Order>,
    input: String,
    /// The rows are the results of a batch, in which each file's time starts anew.
    is_batch: bool,
    /// The signals whose values grow on their way to µV, and so could overflow.
    magnified: Vec<usize>,
    ended: bool,
    /// What ended the table early. It is reported after the rows before it.
    fault: Option<Error>,
}

impl Backlog {
    fn new(table: Box<dyn Table>, plan: &Plan) -> Self {
        let mut rows = Rows::default();
        rows.block.reset(&plan.schema);
        let magnified = plan.slots.iter().filter_map(|slot| match *slot {
            Slot::Signal { index, factor } if factor > 1.0 => Some(index),
            _ => None,
        });
        Self {
            magnified: magnified.collect(),
            table,
            rows,
            order: plan
                .time
                .map(|time| Order::new(time, plan.counter.is_some())),
            input: plan.schema.origin.name.clone(),
            is_batch: plan.schema.rate().is_err() && plan.schema.text("file").is_some(),
            ended: false,
            fault: None,
        }
    }

    fn len(&self) -> usize {
        self.rows.block.len()
    }

    /// The most rows that may be held back, which bounds memory.
    fn capacity(&self) -> usize {
        const MAX_VALUES: usize = 1 << 21;
        MAX_VALUES / (self.rows.block.signals.len() + 8)
    }

    fn read_more(&mut self) {
        let known = self.len();
        let outcome = self.table.append(&mut self.rows);
        self.ended = !matches!(outcome, Ok(true));
        self.fault = outcome.err();
        let magnified = self.magnified.iter();
        let columns = magnified.map(|&index| &self.rows.block.signals[index][known..]);
        let overflows = columns.filter_map(|values| values.iter().position(|v| v.is_infinite()));
        if let Some(row) = overflows.min() {
            self.fail_at(known + row, "a value is too large to be given in µV".into());
        }
        let stamps = &mut self.rows.block.t[known..];
        if let Some(Err((row, problem))) = self.order.as_mut().map(|order| order.check(stamps)) {
            let problem = match self.is_batch && !stamps[row].is_nan() {
                true => "the results of another file start here, and a stream is one recording; \
                         name the recordings themselves, or keep the rows of one file"
                    .into(),
                false => problem,
            };
            self.fail_at(known + row, problem);
        }
    }

    /// Ends the table just before `row`.
    fn fail_at(&mut self, row: usize, problem: String) {
        self.fault = Some(Error::at_line(&self.input, self.rows.lines[row], problem));
        self.rows.block.truncate(row);
        self.rows.lines.truncate(row);
        self.ended = true;
    }

    /// Reads until `count` rows are held; `false` if the table has fewer.
    fn reach(&mut self, count: usize) -> bool {
        while self.len() < count && !self.ended {
            self.read_more();
        }
        self.len() >= count
    }
}

struct Timed {
    schema: Schema,
    backlog: Backlog,
    clock: Clock,
    spellings: Spellings,
}

impl Source for Timed {
    fn schema(&self) -> &Schema {
        &self.schema
    }

    fn read(&mut self, block: &mut Block) -> Result<bool> {
        let backlog = &mut self.backlog;
        let timed = loop {
            let timed = self.clock.assign(backlog);
            if timed > 0 {
                break timed;
            }
            if backlog.ended {
                self.clock.review(&backlog.input);
                return backlog.fault.take().map_or(Ok(false), Err);
            }
            backlog.read_more();
        };
        // The rows that still wait are few, so they are the ones to copy.
        let rows = &mut backlog.rows;
        std::mem::swap(block, &mut rows.block);
        rows.block.reset(&self.schema);
        rows.block.extend_from(block, timed..block.len());
        rows.lines.drain(..timed);
        block.truncate(timed);
        if let Some(labels) = self.schema.text(names::LABEL) {
            self.spellings.unify(&mut block.texts[labels]);
        }
        Ok(true)
    }

    fn measured_rate(&self) -> Option<f64> {
        self.clock.measured_rate()
    }
}
