//! Reads tables with a delimiter: CSV, TSV, and the files of OpenBCI, BrainFlow and muselsl.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod boards;
mod cells;
mod header;
mod parser;
mod split;

pub use boards::Board;

use self::header::Opening;
use self::parser::Parser;
use self::split::Delimiter;
use super::cell::{self, Decimal};
use super::lines::Lines;
use super::rows::TextTable;
use crate::format::ReadOptions;
use crate::format::table::{self, EventRows, Look, Plan, StatedRate, Table};
use crate::stream::{self, Error, Origin, Result, Source, limits};

/// Rows examined when the first leaves the type of a column or the decimal mark in doubt.
const TYPING_ROWS: usize = 32;

const MIND_MONITOR: &str = "Mind Monitor CSV";

pub fn open(mut lines: Lines, options: &ReadOptions) -> Result<Box<dyn Source>> {
    lines.allow_quoted_line_ends();
    let mut opening = header::read(&mut lines)?;
    let mut rows = peek_rows(&mut lines, &mut opening, 1)?;
    let first = rows.first().ok_or_else(|| table::no_rows(lines.name()))?;
    let is_settled = opening.names.as_ref().is_some_and(|names| {
        let settles = |(name, cell): (&String, &String)| cell::look(cell).settles(name);
        let has_commas = first.iter().any(|cell| cell.contains(','));
        opening.splitter.delimiter == Delimiter::COMMA
            && !has_commas
            && names.iter().zip(first).all(settles)
    });
    if !is_settled {
        rows = peek_rows(&mut lines, &mut opening, TYPING_ROWS)?;
    }

    let width = opening.names.as_ref().unwrap_or(&rows[0]).len();
    let look = |column| {
        let cells: Vec<Look> = rows
            .iter()
            .filter_map(|row| row.get(column))
            .map(|c: &String| cell::look(c))
            .collect();
        Look::of_most(cells.into_iter())
    };
    let looks: Vec<Look> = (0..width).map(look).collect();
    let in_input = |problem| Error::data(lines.name(), problem);
    let Layout {
        format,
        names,
        rate,
    } = Layout::of(&opening, &rows[0], &looks, options).map_err(in_input)?;

    let origin = Origin {
        name: lines.name().to_owned(),
        format,
        ..Origin::default()
    };
    let columns: Vec<_> = names.iter().cloned().zip(looks).collect();
    let mut plan = Plan::new(origin, &columns)?;
    plan.rate = rate;
    for (column, unit) in opening.units.iter().enumerate().take(width) {
        plan.state_unit(column, unit);
    }
    let decimal = options
        .decimal
        .or_else(|| decimal_mark(&rows, &plan, opening.splitter.delimiter));
    let parser = Parser::new(opening.splitter, decimal, names, &plan);
    let rows = TextTable::new(lines, parser, &plan.schema);
    let rows: Box<dyn Table> = match plan.schema.text(stream::names::MARKER) {
        Some(events) if format == MIND_MONITOR => Box::new(EventRows::new(rows, events)),
        _ => Box::new(rows),
    };
    table::open(rows, plan, options)
}

/// The cells of the first `count` rows, left unconsumed.
fn peek_rows(lines: &mut Lines, opening: &mut Opening, count: usize) -> Result<Vec<Vec<String>>> {
    const MAX_LINES: usize = 1000;
    let mut rows = Vec::new();
    for index in 0..MAX_LINES {
        let Some(line) = lines.peek(index)? else {
            break;
        };
        let mut cells = opening.splitter.split(line);
        // One more than the limit is enough to be refused for it.
        cells.truncate(limits::MAX_COLUMNS + 1);
        if !header::is_comment(line) && cells.iter().any(|cell| !cell.is_empty()) {
            rows.push(cells);
        }
        if rows.len() == count {
            break;
        }
    }
    Ok(rows)
}

fn decimal_mark(rows: &[Vec<String>], plan: &Plan, delimiter: Delimiter) -> Option<Decimal> {
    let is_numeric = |slot: &table::Slot| {
        matches!(
            slot,
            table::Slot::Signal { .. } | table::Slot::Time { clock: false }
        )
    };
    let cells = rows.iter().flat_map(|row| row.iter().zip(&plan.slots));
    let numbers = cells
        .filter(|(_, slot)| is_numeric(slot))
        .map(|(cell, _)| cell);
    let shown = numbers.clone().find_map(|cell| Decimal::shown_by(cell));
    // Semicolons are chosen because the comma is taken.
    let by_custom =
        delimiter == Delimiter::SEMICOLON && numbers.clone().any(|cell| cell.contains(','));
    shown.or(by_custom.then_some(Decimal::Comma))
}

/// What kind of file a table is.
struct Layout {
    format: &'static str,
    names: Vec<String>,
    rate: StatedRate,
}

impl Layout {
    fn of(
        opening: &Opening,
        first_row: &[String],
        looks: &[Look],
        options: &ReadOptions,
    ) -> Result<Self, String> {
        let rate = match opening.stated("sample rate") {
            Some(rate) if limits::is_valid_rate(rate) => StatedRate::Exactly(rate),
            _ => StatedRate::None,
        };
        if opening.is_openbci() {
            let early = || boards::early_gui_header(looks, opening.stated("number of channels"));
            return Ok(Self {
                format: "OpenBCI GUI",
                names: opening.names.clone().unwrap_or_else(early),
                rate,
            });
        }
        let plain = if opening.splitter.delimiter == Delimiter::TAB {
            "TSV"
        } else {
            "CSV"
        };
        if let Some(names) = opening.names.clone() {
            let format = match names.first().map(String::as_str) {
                Some("timestamps") if names.iter().any(|name| name == "TP9") => "muselsl CSV",
                Some("TimeStamp") if names.iter().any(|name| name == "RAW_TP9") => MIND_MONITOR,
                _ => plain,
            };
            return Ok(Self {
                format,
                names,
                rate,
            });
        }

        let time_column = boards::brainflow_time_column(first_row);
        let width = time_column.map_or(first_row.len(), |column| column + 2);
        let board = match options.board {
            Some(board) if board.width == width => board,
            Some(board) => {
                return Err(format!(
                    "it has {} columns, but BrainFlow writes {} for --board {}",
                    first_row.len(),
                    board.width,
                    board.name
                ));
            }
            None if time_column.is_some() => Board::of_width(width)?,
            None => {
                let names = (1..=looks.len())
                    .map(|number| format!("ch{number}"))
                    .collect();
                return Ok(Self {
                    format: plain,
                    names,
                    rate,
                });
            }
        };
        let mut names = board.header();
        names.truncate(looks.len());
        Ok(Self {
            format: "BrainFlow",
            names,
            rate: StatedRate::Usually(board.rate),
        })
    }
}
