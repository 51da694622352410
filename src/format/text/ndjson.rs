//! Reads NDJSON: an optional `meta` line, then one flat object a line.

use std::collections::HashMap;
use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::STREAM_VERSION;
use super::cell::{self, TextColumn};
use super::lines::{Lines, to_text};
use super::number::leading_number;
use super::prefix::Prefix;
use super::rows::{RowParser, TextTable};
use crate::format::ReadOptions;
use crate::format::table::{self, Look, Plan, Slot, StatedRate};
use crate::stream::{Block, Content, Error, Origin, Result, Source, Text, limits, names};

/// Rows examined when the first leaves the type of a column in doubt.
const TYPING_ROWS: usize = 32;

/// The keys of action rows, each of which only some actions have.
const ACTION_NUMBERS: [&str; 3] = ["dx", "dy", "amount"];

/// What the `meta` line says.
#[derive(Default)]
pub struct Meta {
    pub rate: StatedRate,
    pub units: Vec<(String, String)>,
    pub texts: Option<Vec<String>>,
    pub rest: Map<String, Value>,
}

pub fn open(mut lines: Lines, options: &ReadOptions) -> Result<Box<dyn Source>> {
    let mut first = first_object(&mut lines)?;
    let mut meta = Meta::default();
    if let Some(value) = first.get_mut("meta").filter(|value| value.is_object()) {
        let at_line = |problem| Error::at_line(lines.name(), lines.line, problem);
        meta = Meta::parse(value.take()).map_err(at_line)?;
        lines.skip(1);
        first = first_object(&mut lines)?;
    }
    let is_spaced = lines
        .peek(0)?
        .is_some_and(|line| memchr::memmem::find(line, b"\": ").is_some());
    let columns = find_columns(&mut lines, &first, &meta)?;

    let origin = Origin {
        name: lines.name().to_owned(),
        format: "NDJSON",
        meta: meta.rest,
        texts_unlisted: meta.texts.is_none(),
    };
    let mut plan = Plan::new(origin, &columns)?;
    plan.rate = meta.rate;
    let keys: Vec<String> = columns.into_iter().map(|(key, _)| key).collect();
    let parser = Parser::new(&keys, &plan, is_spaced);
    for (key, unit) in &meta.units {
        plan.state_unit(parser.positions[key], unit);
    }
    let parser = Parser {
        slots: plan.slots.clone(),
        ..parser
    };
    if plan.schema.signals.is_empty() && matches!(plan.schema.content, Content::Samples { .. }) {
        let holds_gestures = first.contains_key(names::GESTURE) || first.contains_key(names::LABEL);
        if !holds_gestures && !first.contains_key(names::TIME) {
            return Err(plan
                .schema
                .error("it is JSON, but not a stream: its rows hold no samples"));
        }
    }
    table::open(
        Box::new(TextTable::new(lines, parser, &plan.schema)),
        plan,
        options,
    )
}

/// JSON has no comments, but people put them above a stream all the same.
pub fn is_remark(line: &[u8]) -> bool {
    line.starts_with(b"#") || line.starts_with(b"//")
}

/// The next line that is not blank, left unconsumed.
fn first_object(lines: &mut Lines) -> Result<Map<String, Value>> {
    loop {
        match lines.peek(0)?.map(<[u8]>::trim_ascii) {
            None => return Err(table::no_rows(lines.name())),
            Some([]) => lines.skip(1),
            Some(line) => {
                let object = serde_json::from_str(&strict_json(line));
                return object.map_err(|e| Error::at_line(lines.name(), lines.line, not_json(&e)));
            }
        }
    }
}

fn find_columns(
    lines: &mut Lines,
    first: &Map<String, Value>,
    meta: &Meta,
) -> Result<Vec<(String, Look)>> {
    let listed_texts = meta.texts.as_deref().unwrap_or_default();
    let mut columns: Vec<(String, Look)> = Vec::new();
    let mut later_rows = None;
    for (key, value) in first {
        let look = match look(value) {
            _ if listed_texts.contains(key) => continue,
            // Reserved keys come and go from row to row, so they get one fixed order below.
            _ if names::RESERVED_TEXTS.contains(&key.as_str()) => continue,
            _ if meta.units.iter().any(|(name, _)| name == key) => Look::Number,
            look if look.settles(key) || value.is_null() || !meta.units.is_empty() => look,
            _ => {
                let rows = match &mut later_rows {
                    Some(rows) => rows,
                    none => none.insert(peek_rows(lines)?),
                };
                Look::of_most(rows.iter().map(|row| look(&row[key])))
            }
        };
        columns.push((key.clone(), look));
    }

    let is_actions = first.contains_key("action") && meta.units.is_empty();
    let signals = meta.units.iter().map(|(name, _)| name.as_str());
    let signals = signals.chain(ACTION_NUMBERS.into_iter().filter(|_| is_actions));
    let unseen =
        signals.filter(|key| !first.contains_key(*key) || listed_texts.iter().any(|t| t == key));
    columns.extend(unseen.map(|key| (key.to_owned(), Look::Number)));
    columns.extend(listed_texts.iter().map(|key| (key.clone(), Look::Text)));

    // Any reserved key may turn up later, unless the writer listed its keys or all rows are here.
    let is_result = ["channel", "phase", "action", "onset"]
        .iter()
        .any(|key| first.contains_key(*key));
    let (waiting, is_all) = lines.peek_waiting(meta.texts.is_none() && !is_result)?;
    let may_come = !is_all && meta.texts.is_none() && !is_result;
    for key in names::RESERVED_TEXTS {
        let is_seen = memchr::memmem::find(waiting, format!("\"{key}\":").as_bytes()).is_some();
        let is_new = columns
            .iter()
            .all(|(name, _)| names::respell(name, &[key]).is_none());
        if is_new && (may_come || is_seen || first.contains_key(key)) {
            columns.push((key.to_owned(), Look::Text));
        }
    }
    for (key, _) in &meta.units {
        if columns.iter().all(|(name, _)| name != key) {
            columns.push((key.clone(), Look::Text));
        }
    }
    Ok(columns)
}

fn peek_rows(lines: &mut Lines) -> Result<Vec<Value>> {
    let mut rows = Vec::new();
    for index in 0..TYPING_ROWS {
        let Some(line) = lines.peek(index)? else {
            break;
        };
        rows.extend(serde_json::from_str::<Map<_, _>>(&strict_json(line)).map(Value::Object));
    }
    Ok(rows)
}

fn look(value: &Value) -> Look {
    match value {
        Value::Null => Look::Empty,
        Value::Number(number) if number.is_f64() => Look::Number,
        Value::Number(_) => Look::Whole,
        Value::String(text) => cell::look(text.trim()),
        _ => Look::Text,
    }
}

impl Meta {
    pub fn parse(value: Value) -> Result<Self, String> {
        #[derive(serde::Deserialize)]
        struct Keys {
            rate: Option<Value>,
            units: Option<Map<String, Value>>,
            text: Option<Vec<String>>,
            #[serde(flatten)]
            rest: Map<String, Value>,
        }
        if let Some(version) = value["version"]
            .as_u64()
            .filter(|&found| found > STREAM_VERSION)
        {
            return Err(format!(
                "the stream has version {version}, and this biopipe reads up to {STREAM_VERSION}; \
                 install a newer one"
            ));
        }
        let mut keys: Keys =
            serde_json::from_value(value).map_err(|e| format!("the meta line is damaged: {e}"))?;
        keys.rest.shift_remove("version");
        let units = keys.units.unwrap_or_default();
        if units.len() + keys.text.as_ref().map_or(0, Vec::len) > limits::MAX_COLUMNS {
            return Err(format!(
                "the meta line lists more than {} columns",
                limits::MAX_COLUMNS
            ));
        }
        let as_number = |rate: Value| rate.as_f64().or_else(|| rate.as_str()?.parse().ok());
        let rate = match keys.rate.map(|rate| as_number(rate).unwrap_or(f64::NAN)) {
            Some(rate) if limits::is_valid_rate(rate) => StatedRate::Exactly(rate),
            Some(rate) => {
                return Err(format!(
                    "the meta line gives a rate of {rate} Hz, outside the limits of {} to {} Hz",
                    limits::MIN_RATE_HZ,
                    limits::MAX_RATE_HZ
                ));
            }
            None => StatedRate::None,
        };
        let unit = |(name, unit): (String, Value)| (name, unit.as_str().unwrap_or("").to_owned());
        Ok(Self {
            rate,
            units: units.into_iter().map(unit).collect(),
            texts: keys.text,
            rest: keys.rest,
        })
    }
}

#[derive(Clone)]
struct Parser {
    slots: Vec<Slot>,
    /// What comes before each column's value in a row that has its keys in the usual order.
    prefixes: Vec<Prefix>,
    positions: HashMap<String, usize>,
    texts: Vec<TextColumn>,
}

impl Parser {
    fn new(keys: &[String], plan: &Plan, is_spaced: bool) -> Self {
        let space = if is_spaced { " " } else { "" };
        let prefix = |(position, key): (usize, &String)| {
            let opening = if position == 0 {
                "{".to_owned()
            } else {
                format!(",{space}")
            };
            format!("{opening}{}:{space}", Value::from(key.as_str())).into()
        };
        Self {
            slots: plan.slots.clone(),
            prefixes: keys.iter().enumerate().map(prefix).collect(),
            positions: keys.iter().cloned().zip(0..).collect(),
            texts: plan
                .schema
                .texts
                .iter()
                .map(|name| TextColumn::new(name))
                .collect(),
        }
    }

    /// Reads a row laid out like the first by matching its text, without a general JSON parser.
    #[inline]
    fn parse_usual(&mut self, mut rest: &[u8], block: &mut Block) -> Option<()> {
        let mut t = f64::NAN;
        for (slot, prefix) in self.slots.iter().zip(&self.prefixes) {
            let value = prefix.strip(rest);
            match (*slot, value) {
                (Slot::Signal { index, factor }, Some(value)) => {
                    let null = || value.starts_with(b"null").then_some((f64::NAN, 4));
                    let (number, length) = leading_number(value, b'.').or_else(null)?;
                    block.signals[index].push(number * factor);
                    rest = &value[length..];
                }
                (Slot::Time { clock: false }, Some(value)) => {
                    let (number, length) = leading_number(value, b'.')?;
                    (t, rest) = (number, &value[length..]);
                }
                (Slot::Text(index), None) => block.texts[index].push(None),
                (Slot::Text(index), Some([b'"', string @ ..])) => {
                    let end =
                        memchr::memchr2(b'"', b'\\', string).filter(|&at| string[at] == b'"')?;
                    let text =
                        self.texts[index].cached(&string[..end], |own, text| own.plain(&text));
                    block.texts[index].push(text);
                    rest = &string[end + 1..];
                }
                _ => return None,
            }
        }
        (rest == b"}").then(|| block.t.push(t))
    }

    fn parse_any(&mut self, line: &[u8], block: &mut Block) -> Result<(), String> {
        let json = strict_json(line);
        let mut reader = serde_json::Deserializer::from_str(&json);
        let entries = reader
            .deserialize_map(Entries)
            .and_then(|found| reader.end().map(|()| found));
        let entries = entries.map_err(|error| not_json(&error))?;
        let row = block.len();
        block.t.push(f64::NAN);
        block.pad();
        for (key, raw) in entries {
            let raw = raw.get();
            let Some(&position) = self.positions.get(&key) else {
                if raw == "null" {
                    continue;
                }
                return Err(unknown_key(&key));
            };
            let in_column = |problem| format!("{key}: {problem}");
            let value: Value = serde_json::from_str(raw).map_err(|e| in_column(e.to_string()))?;
            let text = value.as_str().unwrap_or(raw).trim();
            let number = || cell::number(text, None).map_err(in_column);
            match self.slots[position] {
                Slot::Time { clock: true } => {
                    block.t[row] = cell::clock(text).map_err(in_column)?
                }
                Slot::Time { clock: false } => block.t[row] = number()?,
                Slot::Signal { index, factor } => block.signals[index][row] = number()? * factor,
                Slot::Trigger(_) if value.as_f64() == Some(0.0) => {}
                Slot::Text(index) | Slot::Trigger(index) => {
                    block.texts[index][row] = match &value {
                        Value::Null => None,
                        Value::String(text) => self.texts[index].plain(text),
                        _ => Some(Text::Json(raw.into())),
                    };
                }
                Slot::Redundant | Slot::Blank => {}
            }
        }
        Ok(())
    }
}

impl RowParser for Parser {
    #[inline]
    fn parse(&mut self, line: &[u8], block: &mut Block) -> Result<(), String> {
        if self.parse_usual(line, block).is_some() {
            return Ok(());
        }
        block.truncate(block.len());
        match line.trim_ascii() {
            [] => Ok(()),
            line => self.parse_any(line, block),
        }
    }

    /// The closing brace shows that a row is whole.
    fn may_be_cut(&mut self, _line: &[u8]) -> bool {
        false
    }
}

/// Collects an object's keys in order, with their values as written.
struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

/// The line with `null` for each bare `NaN`, which Python writes although JSON has none.
fn strict_json(line: &[u8]) -> std::borrow::Cow<'_, str> {
    let text = to_text(line);
    if !text.contains("NaN") {
        return text;
    }
    let (mut strict, mut in_string, mut escaped) = (String::new(), false, false);
    for character in text.chars() {
        strict.push(character);
        in_string ^= character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
        if !in_string && strict.ends_with("NaN") {
            strict.replace_range(strict.len() - 3.., "null");
        }
    }
    strict.into()
}

fn not_json(error: &serde_json::Error) -> String {
    let cause = error.to_string();
    let cause = cause.split(" at line ").next().unwrap_or_default();
    format!(
        "this is not one JSON object on one line: {cause} at character {}",
        error.column()
    )
}

fn unknown_key(key: &str) -> String {
    if key == "meta" {
        return "a second meta line; to join recordings, name the files one after another".into();
    }
    format!(
        "the key {} is new; a stream has fixed columns, so put it in the first row, or list it \
         under \"units\" or \"text\" in the meta line",
        cell::quoted(key)
    )
}
