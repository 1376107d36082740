//! Runs as a logger or a model checker wrote them: the value of each variable at each step, and the step's line.
//!
//! Words know only propositions. A recording keeps what they were made from, so that a report can name a line,
//! and a comparison such as `level < 5` can be evaluated later.

mod column;
mod condition;
mod recorder;

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::column::{Column, Value};
pub(crate) use self::condition::Condition;
pub(crate) use self::recorder::Recorder;
use crate::automata::words::{Numbering, Valuation, Variable, VariableType};

#[derive(Clone, Debug, Default)]
pub(crate) struct Recording {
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
pub(crate) struct Run {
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

/// A proposition that says that a variable has a value.
#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub name: String,
    pub variable: usize,
    pub value: Value,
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

    /// The step that step number `index` repeats, if that lies in a later round of the loop.
    pub fn step_of(&self, index: usize) -> usize {
        let in_loop = self.loop_start.filter(|&start| start <= index);
        in_loop.map_or(index, |start| start + (index - start) % (self.length() - start))
    }

    pub fn line_of(&self, index: usize) -> Option<usize> {
        self.lines.get(self.step_of(index)).map(|&line| line as usize)
    }
}

impl Recording {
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

    /// A proposition for each value of the `variable`, sorted by name. `None` if they are more than `most`.
    pub fn assignments(&self, variable: usize, most: usize) -> Option<Vec<Assignment>> {
        let Variable { name, kind } = &self.variables[variable];
        let mut values = FxHashSet::default();
        if *kind == VariableType::Boolean {
            values.insert(Value::Boolean(true));
        } else {
            for run in &self.runs {
                let stretches = run.column(variable).stretches(run.length());
                for (_, value) in
                    stretches.filter(|(_, value)| !matches!(value, Value::Missing | Value::Unknown))
                {
                    values.insert(if let Value::Boolean(_) = value {
                        Value::Boolean(true)
                    } else {
                        value
                    });
                    if values.len() > most {
                        return None;
                    }
                }
            }
        }
        let assignment = |value| {
            let name = match value {
                Value::Boolean(_) => name.clone(),
                _ if *kind == VariableType::Event => self.text_of(value),
                _ => format!("{name} = {}", self.text_of(value)),
            };
            Assignment { name: name.replace('\n', "\\n"), variable, value }
        };
        let mut assignments = Vec::from_iter(values.into_iter().map(assignment));
        assignments.sort_unstable_by(|left, right| left.name.cmp(&right.name));
        Some(assignments)
    }

    /// For each run: in each step, the places of those `assignments` that hold.
    pub fn valuations(
        &self,
        assignments: &[Assignment],
    ) -> impl Iterator<Item = (&Run, Vec<Valuation>)> {
        let mut places = vec![FxHashMap::default(); self.variables.len()];
        for (place, assignment) in assignments.iter().enumerate() {
            places[assignment.variable].insert(assignment.value, place);
        }
        self.runs.iter().map(move |run| {
            let mut valuations = vec![Valuation::default(); run.length()];
            for (column, places) in
                run.columns.iter().zip(&places).filter(|(_, places)| !places.is_empty())
            {
                for (steps, value) in column.stretches(run.length()) {
                    if let Some(&place) = places.get(&value) {
                        valuations[steps]
                            .iter_mut()
                            .for_each(|valuation| valuation.set(place, true));
                    }
                }
            }
            (run, valuations)
        })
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
