//! What polars' types mean in a stream.

use polars::prelude::{ArrowDataType, Column, DataType, PolarsResult, TimeUnit};

use crate::format::table::{Look, Slot};
use crate::format::text::cell::{self, TextColumn};
use crate::stream::{Block, Text};

/// The rows that decide what a column of strings holds.
const TYPING_ROWS: usize = 32;

/// Whether a column of this type holds one number or word a row, and polars was built to read it.
pub fn is_readable(kind: &ArrowDataType) -> bool {
    use ArrowDataType::*;
    match kind {
        Dictionary(_, values, _) => is_readable(values),
        Null | Boolean | Utf8 | LargeUtf8 | Utf8View | Float32 | Float64 | Decimal(..) => true,
        Int8 | Int16 | Int32 | Int64 | UInt8 | UInt16 | UInt32 | UInt64 => true,
        Timestamp(..) | Duration(_) | Time32(_) | Time64(_) | Date32 | Date64 => true,
        _ => false,
    }
}

/// For a time or a duration, its steps in a second.
fn per_second(kind: &DataType) -> Option<f64> {
    let unit = match kind {
        DataType::Datetime(unit, _) | DataType::Duration(unit) => *unit,
        DataType::Time => TimeUnit::Nanoseconds,
        _ => return None,
    };
    Some(match unit {
        TimeUnit::Milliseconds => 1e3,
        TimeUnit::Microseconds => 1e6,
        TimeUnit::Nanoseconds => 1e9,
    })
}

fn is_words(kind: &DataType) -> bool {
    !kind.is_numeric() && !kind.is_null() && per_second(kind).is_none()
}

pub fn look(column: &Column) -> PolarsResult<Look> {
    Ok(match column.dtype() {
        DataType::Null => Look::Empty,
        DataType::Datetime(..) | DataType::Time => Look::Clock,
        kind if kind.is_integer() => Look::Whole,
        // pandas keeps numbers and times as strings after one stray cell in the file they came from.
        DataType::String => {
            let first = column.str()?.iter().flatten().take(TYPING_ROWS);
            let looks: Vec<_> = first.map(|text| cell::look(text.trim())).collect();
            match Look::of_most(looks.into_iter()) {
                Look::Empty => Look::Text,
                look => look,
            }
        }
        kind if is_words(kind) => Look::Text,
        _ => Look::Number,
    })
}

/// The row at which a column went wrong, and how.
pub type Fault = (usize, String);

/// Adds a column to its place in `block`, as far as its values are good.
pub fn append(
    column: &Column,
    slot: Slot,
    texts: &mut [TextColumn],
    block: &mut Block,
) -> PolarsResult<Option<Fault>> {
    let (target, factor) = match slot {
        Slot::Time { .. } => (&mut block.t, 1.0),
        Slot::Signal { index, factor } => (&mut block.signals[index], factor),
        Slot::Text(index) | Slot::Trigger(index) => {
            let is_trigger = matches!(slot, Slot::Trigger(_));
            append_texts(
                column,
                is_trigger,
                &mut texts[index],
                &mut block.texts[index],
            )?;
            return Ok(None);
        }
        Slot::Redundant | Slot::Blank => return Ok(None),
    };
    let before = target.len();
    // A 32-bit time is taken by its shortest decimal, so that 0.004 gives 250 Hz exactly.
    let is_short_time = matches!(slot, Slot::Time { .. }) && *column.dtype() == DataType::Float32;
    let problem = if is_words(column.dtype()) || is_short_time {
        let words = column.cast(&DataType::String)?;
        let parsed = words.str()?.iter().try_for_each(|word| {
            let word = word.unwrap_or_default().trim();
            target.push(match slot {
                Slot::Time { clock: true } => cell::clock(word)?,
                _ => cell::number(word, None)? * factor,
            });
            Ok(())
        });
        parsed.err()
    } else {
        let numbers = numbers(column)?;
        let scale = per_second(column.dtype()).unwrap_or(1.0);
        let numbers = numbers.f64()?.iter();
        target.extend(numbers.map(|number| number.unwrap_or(f64::NAN) / scale * factor));
        None
    };
    let infinite = target[before..]
        .iter()
        .position(|value| value.is_infinite());
    let infinite = infinite.map(|row| (row, "the value is infinite".to_owned()));
    Ok(infinite.or(problem.map(|problem| (target.len() - before, problem))))
}

fn numbers(column: &Column) -> PolarsResult<Column> {
    match per_second(column.dtype()) {
        Some(_) => column.to_physical_repr().cast(&DataType::Float64),
        None => column.cast(&DataType::Float64),
    }
}

fn append_texts(
    column: &Column,
    is_trigger: bool,
    maker: &mut TextColumn,
    target: &mut Vec<Option<Text>>,
) -> PolarsResult<()> {
    let kind = column.dtype();
    if !is_words(kind) {
        // A further date or duration is passed on in seconds.
        let (numbers, scale) = (numbers(column)?, per_second(kind).unwrap_or(1.0));
        target.extend(numbers.f64()?.iter().map(|number| {
            let number = number.filter(|n| !n.is_nan() && (*n != 0.0 || !is_trigger))?;
            maker.untyped(&(number / scale).to_string())
        }));
        return Ok(());
    }
    let words = column.cast(&DataType::String)?;
    target.extend(words.str()?.iter().map(|word| {
        maker.cached(word?.as_bytes(), |maker, word| match kind {
            DataType::Boolean => maker.untyped(&word),
            _ => maker.plain(&word),
        })
    }));
    Ok(())
}
