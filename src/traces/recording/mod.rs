//! Runs as a logger or a model checker wrote them: the value of each variable at each step, and the step's line.
//!
//! Words know only propositions. A recording keeps what they were made from, so that a report can name a line,
//! and a comparison such as `level < 5` can be evaluated later.

mod as_words;
mod column;
mod condition;
mod recorder;
mod rounding;
mod thresholds;

use std::any::Any;
use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

pub use self::column::Column;
pub use self::recorder::Recorder;
pub use self::rounding::roundest;
use automata::words::{Numbering, RecordedRuns, Steps, Value, Variable};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub struct Recording {
    pub variables: Vec<Variable>,
    pub texts: Numbering<String>,
    /// In the order of their ordinals.
    pub runs: Vec<Run>,
    pub has_unknown_values: bool,
    /// Further names of variables, each with the variable's own name.
    pub aliases: Vec<(String, String)>,
    /// The signal whose rising edges are the steps, if it comes from a waveform.
    pub clock: Option<String>,
    /// The bits of each unsigned vector of a waveform, by its name.
    pub widths: FxHashMap<String, u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Run {
    pub positive: bool,
    /// How many words were read before it.
    pub ordinal: usize,
    /// `None` for a finite trace.
    pub loop_start: Option<usize>,
    /// The line of each step.
    pub lines: Vec<u32>,
    /// By variable. Those beyond the last have no value.
    pub columns: Vec<Column>,
    /// The names of all its variables, if it comes from a table or a waveform. A log shows only those that occur.
    pub declared: Option<Arc<[String]>>,
}

impl Run {
    pub fn length(&self) -> usize {
        self.lines.len()
    }

    pub fn column(&self, variable: usize) -> &Column {
        self.columns.get(variable).unwrap_or(Column::EMPTY)
    }

    /// The same run with the first step of its loop once more, so that each step has only one step before it.
    pub fn with_loop_entered(&self) -> Cow<'_, Self> {
        let Some(start) = self.loop_start else { return Cow::Borrowed(self) };
        let mut longer = Self { loop_start: Some(start + 1), ..self.clone() };
        longer.lines.push(self.lines[start]);
        for (column, old) in longer.columns.iter_mut().zip(&self.columns) {
            let last_change =
                old.stretches(self.length()).last().map_or(0, |(steps, _)| steps.start);
            column.push(self.length() - last_change, old.cursor().value_at(start));
        }
        Cow::Owned(longer)
    }

    pub fn steps(&self) -> Steps<'_> {
        Steps {
            positive: self.positive,
            loop_start: self.loop_start,
            lines: &self.lines,
            declared: self.declared.as_ref(),
        }
    }
}

impl Recording {
    /// The recording behind the `runs` of a sample. It is empty if there are none.
    pub fn of(runs: Option<&dyn RecordedRuns>) -> &Self {
        static EMPTY: LazyLock<Recording> = LazyLock::new(Recording::default);
        runs.map_or(&EMPTY, |runs| {
            (runs as &dyn Any).downcast_ref().expect("all readers make recordings")
        })
    }

    /// Replaces the offsets in `text`, which a reader has noted for the steps, by their lines.
    pub fn number_lines_in(&mut self, text: &str) {
        let line_ends =
            Vec::from_iter(memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end as u32));
        let mut line = 0;
        for place in self.runs.iter_mut().flat_map(|run| &mut run.lines) {
            // Mostly a step is on the line after the last one.
            let is_next = line_ends.get(line).is_some_and(|end| end < place)
                && line_ends.get(line + 1).is_none_or(|end| end >= place);
            line = if is_next { line + 1 } else { line_ends.partition_point(|end| end < place) };
            *place = 1 + line as u32;
        }
    }

    /// The run that was read as the word with this `ordinal`.
    pub fn run(&self, ordinal: usize) -> Option<&Run> {
        self.runs
            .binary_search_by_key(&ordinal, |run| run.ordinal)
            .ok()
            .map(|place| &self.runs[place])
    }

    /// Says that each run has all the variables, as in a table.
    pub fn declare_variables(&mut self) {
        let names: Arc<[String]> =
            self.variables.iter().map(|variable| variable.name.clone()).collect();
        self.runs.iter_mut().for_each(|run| run.declared = Some(Arc::clone(&names)));
    }

    /// How a value is written. One that is missing is empty.
    pub fn text_of(&self, value: Value) -> String {
        match value {
            Value::Missing => String::new(),
            Value::Unknown => "x".into(),
            Value::Boolean(truth) => u8::from(truth).to_string(),
            Value::Integer(integer) => integer.to_string(),
            Value::Decimal(bits) => f64::from_bits(bits).to_string(),
            Value::Text(place) => self.texts[place as usize].clone(),
        }
    }

    /// Adds the runs of `other`, whose ordinals count from `first_ordinal` on. Variables go by their names.
    pub fn append(&mut self, other: &Self, first_ordinal: usize) {
        let place_of = |variable: &Variable| {
            let known = self.variables.iter().position(|known| known.name == variable.name);
            let place = known.unwrap_or(self.variables.len());
            match self.variables.get_mut(place) {
                Some(known) => known.kind = known.kind.max(variable.kind),
                None => self.variables.push(variable.clone()),
            }
            place
        };
        let places = Vec::from_iter(other.variables.iter().map(place_of));
        let texts = Vec::from_iter(
            other.texts.iter().map(|text| self.texts.insert_full(text.clone()).0 as u32),
        );
        self.aliases.extend(other.aliases.iter().cloned());
        self.widths.extend(other.widths.iter().map(|(name, &width)| (name.clone(), width)));
        self.clock = self.clock.take().or_else(|| other.clock.clone());
        self.has_unknown_values |= other.has_unknown_values;
        for run in &other.runs {
            let mut columns = vec![Column::default(); self.variables.len()];
            for (column, &place) in run.columns.iter().zip(&places) {
                let mut last_change = 0;
                for (steps, value) in column.stretches(run.length()) {
                    let value = if let Value::Text(text) = value {
                        Value::Text(texts[text as usize])
                    } else {
                        value
                    };
                    columns[place].push(steps.start - last_change, value);
                    last_change = steps.start;
                }
            }
            self.runs.push(Run {
                ordinal: first_ordinal + run.ordinal,
                lines: run.lines.clone(),
                columns,
                declared: run.declared.clone(),
                ..*run
            });
        }
    }
}
