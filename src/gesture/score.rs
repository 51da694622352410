//! Compares decided gestures with labels, gesture by gesture, in constant memory.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use std::sync::Arc;

use super::BLINK;
use crate::stream::{self, Cell, Result, Source, Text, names};

/// A gesture counts for a run from this long before its first row to this long after its last.
pub(super) const EARLY_S: f64 = 0.5;
pub(super) const LATE_S: f64 = 1.0;

/// Rounding must not decide a gesture that lies exactly on a limit.
const ROUNDING_S: f64 = 1e-9;

/// A column with more different values is not a column of gestures.
const MOST_CLASSES: usize = 256;

/// The column of the confusion matrix for runs in which nothing was decided.
const MISSED: &str = "missed";

/// A stretch of rows with one label other than `idle`.
#[derive(Clone, Debug)]
pub struct Run {
    pub label: Arc<str>,
    pub start: f64,
    pub end: f64,
}

/// The gesture that a cell names; empty cells and `idle` name none.
pub(super) fn gesture_in(cell: &Option<Text>) -> Option<&Arc<str>> {
    let (Text::Plain(name) | Text::Json(name)) = cell.as_ref()?;
    (!name.is_empty() && &**name != names::IDLE).then_some(name)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Tally {
    pub runs: usize,
    pub hits: usize,
    pub false_gestures: usize,
}

impl Tally {
    /// NaN without runs.
    pub fn hit_rate(&self) -> f64 {
        self.hits as f64 / self.runs as f64
    }

    fn add(&mut self, other: &Self) {
        self.runs += other.runs;
        self.hits += other.hits;
        self.false_gestures += other.false_gestures;
    }
}

/// What became of one run or one decided gesture.
#[derive(Clone, Debug)]
pub enum Outcome {
    Hit(Run),
    Missed(Run),
    Matched {
        t: f64,
        gesture: Arc<str>,
    },
    /// A false gesture, unless it is a single blink.
    Unmatched {
        t: f64,
        gesture: Arc<str>,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Score {
    pub seconds: f64,
    /// In the order in which they were settled. Only [`Scorer::with_outcomes`] keeps them.
    pub outcomes: Vec<Outcome>,
    classes: BTreeMap<Arc<str>, Tally>,
    /// Counts by label and by gesture decided. `None` is idle, or nothing decided.
    confusion: BTreeMap<[Option<Arc<str>>; 2], usize>,
}

impl Score {
    pub fn total(&self) -> Tally {
        let mut total = Tally::default();
        self.classes.values().for_each(|tally| total.add(tally));
        total
    }

    pub fn false_per_min(&self, tally: &Tally) -> f64 {
        match tally.false_gestures {
            0 => 0.0,
            count => count as f64 * 60.0 / self.seconds,
        }
    }

    /// Every class that was labelled or decided: the standard ones in their order, then others.
    pub fn classes(&self) -> Vec<(&str, Tally)> {
        let mut classes: Vec<_> = self
            .classes
            .iter()
            .map(|(name, tally)| (&**name, *tally))
            .collect();
        classes.sort_by_key(|(name, _)| standard_order(name));
        classes
    }

    /// How often `label` was answered with `decided`. A `label` of `None` counts gestures that
    /// answer no run, and a `decided` of `None` counts runs that got no answer.
    pub fn confusion(&self, label: Option<&str>, decided: Option<&str>) -> usize {
        let key = [label, decided].map(|name| name.map(Arc::from));
        self.confusion.get(&key).copied().unwrap_or(0)
    }

    pub fn merge(&mut self, other: &Self) {
        self.seconds += other.seconds;
        for (name, tally) in &other.classes {
            self.tally(name).add(tally);
        }
        for (key, count) in &other.confusion {
            *self.confusion.entry(key.clone()).or_default() += count;
        }
    }

    /// The summary row: the totals, then the same for each class with its name in front.
    pub fn row(&self) -> (Vec<String>, Vec<Cell<'static>>) {
        let per_class = self
            .classes()
            .into_iter()
            .map(|(name, tally)| (format!("{name}_"), tally));
        let groups = [(String::new(), self.total())].into_iter().chain(per_class);
        let cells = groups.flat_map(|(prefix, tally)| {
            [
                ("runs", tally.runs.into()),
                ("hits", tally.hits.into()),
                ("hit_rate", tally.hit_rate().into()),
                ("false", tally.false_gestures.into()),
                ("false_per_min", self.false_per_min(&tally).into()),
            ]
            .map(|(name, cell): (_, Cell<'_>)| (format!("{prefix}{name}"), cell))
        });
        cells.unzip()
    }

    fn tally(&mut self, name: &Arc<str>) -> &mut Tally {
        self.classes.entry(Arc::clone(name)).or_default()
    }

    fn confuse(&mut self, label: Option<Arc<str>>, decided: Option<Arc<str>>) {
        *self.confusion.entry([label, decided]).or_default() += 1;
    }
}

/// Sorts the standard labels first, in the order of their keys.
pub fn standard_order(name: &str) -> usize {
    names::LABELS
        .iter()
        .position(|&label| label == name)
        .unwrap_or(usize::MAX)
}

/// The results per class and the confusion matrix, as two aligned tables.
impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let classes = self.classes();
        let width = classes
            .iter()
            .map(|(name, _)| name.chars().count())
            .fold(7, usize::max);
        writeln!(
            f,
            "{:width$}  runs  hits  hit rate  false  false/min",
            "gesture"
        )?;
        for (name, tally) in classes.iter().chain([&("all", self.total())]) {
            let Tally {
                runs,
                hits,
                false_gestures,
            } = tally;
            let rate = match runs {
                0 => "-".into(),
                _ => format!("{:.1} %", 100.0 * tally.hit_rate()),
            };
            let per_min = self.false_per_min(tally);
            writeln!(
                f,
                "{name:width$} {runs:5} {hits:5} {rate:>9} {false_gestures:6} {per_min:10.2}"
            )?;
        }

        writeln!(f, "\nConfusion matrix (rows: labelled, columns: decided)")?;
        let names: Vec<_> = classes
            .iter()
            .map(|(name, _)| Some(*name))
            .chain([None])
            .collect();
        write!(f, "{:width$}", "")?;
        for decided in &names {
            write!(f, " {}", decided.unwrap_or(MISSED))?;
        }
        for &label in &names {
            write!(f, "\n{:width$}", label.unwrap_or(names::IDLE))?;
            for &decided in &names {
                let width = decided.unwrap_or(MISSED).chars().count();
                match self.confusion(label, decided) {
                    0 => write!(f, " {:>width$}", ".")?,
                    count => write!(f, " {count:width$}")?,
                }
            }
        }
        Ok(())
    }
}

struct OpenRun {
    run: Run,
    hit: bool,
    /// The first unmatched gesture within its time, which is its answer unless it gets a hit.
    mistaken_for: Option<Arc<str>>,
}

/// Scores one stream, whose rows must come in order.
#[derive(Default)]
pub struct Scorer {
    score: Score,
    /// Runs that a gesture could still be counted for, oldest first.
    runs: VecDeque<OpenRun>,
    in_run: bool,
    /// Unmatched gestures that a run could still start after.
    early: VecDeque<(f64, Arc<str>)>,
    span: Option<(f64, f64)>,
    keeps_outcomes: bool,
}

impl Scorer {
    /// A scorer that also lists every [`Outcome`], so its memory grows with the gestures.
    pub fn with_outcomes() -> Self {
        Self {
            keeps_outcomes: true,
            ..Self::default()
        }
    }

    /// Takes the `label` and `gesture` cells of the next row.
    pub fn push(&mut self, t: f64, label: &Option<Text>, gesture: &Option<Text>) {
        self.span = Some((self.span.map_or(t, |span| span.0), t));
        self.retire(t);
        let label = gesture_in(label);
        match (label, self.runs.back_mut().filter(|_| self.in_run)) {
            (Some(label), Some(open)) if open.run.label == *label => open.run.end = t,
            (Some(label), _) => self.start_run(t, label),
            (None, _) => {}
        }
        self.in_run = label.is_some();
        if let Some(gesture) = gesture_in(gesture) {
            self.score.tally(gesture);
            let wants = |open: &&mut OpenRun| {
                !open.hit && open.run.label == *gesture && t <= open.run.end + LATE_S + ROUNDING_S
            };
            match self.runs.iter_mut().find(wants) {
                Some(open) => {
                    open.hit = true;
                    self.note(Outcome::Matched {
                        t,
                        gesture: Arc::clone(gesture),
                    });
                }
                None => self.early.push_back((t, Arc::clone(gesture))),
            }
        }
    }

    /// The score, for a stream of `rate` rows a second.
    pub fn finish(mut self, rate: f64) -> Score {
        self.in_run = false;
        self.retire(f64::INFINITY);
        self.score.seconds = self
            .span
            .map_or(0.0, |(first, last)| last - first + 1.0 / rate);
        self.score
    }

    fn start_run(&mut self, t: f64, label: &Arc<str>) {
        self.score.tally(label).runs += 1;
        let answer = self.early.iter().position(|(_, gesture)| gesture == label);
        let answer = answer.and_then(|index| self.early.remove(index));
        self.runs.push_back(OpenRun {
            run: Run {
                label: Arc::clone(label),
                start: t,
                end: t,
            },
            hit: answer.is_some(),
            mistaken_for: None,
        });
        if let Some((t, gesture)) = answer {
            self.note(Outcome::Matched { t, gesture });
        }
    }

    fn note(&mut self, outcome: Outcome) {
        if self.keeps_outcomes {
            self.score.outcomes.push(outcome);
        }
    }

    /// Settles the gestures and runs that nothing from time `now` on can change.
    fn retire(&mut self, now: f64) {
        while let Some((t, gesture)) = self
            .early
            .front()
            .filter(|e| now > e.0 + EARLY_S + ROUNDING_S)
            .cloned()
        {
            self.early.pop_front();
            self.note(Outcome::Unmatched {
                t,
                gesture: Arc::clone(&gesture),
            });
            self.score.tally(&gesture).false_gestures += usize::from(&*gesture != BLINK);
            let unanswered = |open: &&mut OpenRun| {
                !open.hit && open.mistaken_for.is_none() && t <= open.run.end + LATE_S
            };
            match self.runs.iter_mut().find(unanswered) {
                Some(open) => open.mistaken_for = Some(gesture),
                None => self.score.confuse(None, Some(gesture)),
            }
        }
        let is_over = |open: &OpenRun| now > open.run.end + LATE_S + EARLY_S + 2.0 * ROUNDING_S;
        while self.runs.len() > usize::from(self.in_run) && is_over(&self.runs[0]) {
            let Some(OpenRun {
                run,
                hit,
                mistaken_for,
            }) = self.runs.pop_front()
            else {
                break;
            };
            self.score.tally(&run.label).hits += usize::from(hit);
            self.note(if hit {
                Outcome::Hit(run.clone())
            } else {
                Outcome::Missed(run.clone())
            });
            if hit && mistaken_for.is_some() {
                self.score.confuse(None, mistaken_for.clone());
            }
            let answer = if hit {
                Some(Arc::clone(&run.label))
            } else {
                mistaken_for
            };
            self.score.confuse(Some(run.label), answer);
        }
    }
}

/// Scores a stream of samples that has `label` and `gesture` columns.
pub fn score_stream(source: &mut dyn Source) -> Result<Score> {
    let schema = source.schema().clone();
    let rate = schema.rate()?;
    let no_labels =
        || schema.error("there is no label column to score against; `biopipe label` adds one");
    let labels = schema.text(names::LABEL).ok_or_else(no_labels)?;
    let gestures = schema.text(names::GESTURE).ok_or_else(|| {
        schema.error("there is no gesture column; pipe the recording through `biopipe classify`")
    })?;
    let mut scorer = Scorer::default();
    let mut labelled = false;
    stream::for_each_block(source, |block| {
        let (labels, gestures) = (&block.texts[labels], &block.texts[gestures]);
        labelled |= labels.iter().any(Option::is_some);
        for ((&t, label), gesture) in block.t.iter().zip(labels).zip(gestures) {
            scorer.push(t, label, gesture);
        }
        if scorer.score.classes.len() > MOST_CLASSES {
            return Err(schema.error(format!(
                "it names more than {MOST_CLASSES} different gestures"
            )));
        }
        Ok(())
    })?;
    if !labelled && schema.origin.texts_unlisted {
        return Err(no_labels());
    }
    Ok(scorer.finish(rate))
}
