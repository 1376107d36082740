//! Changes to a recording that has been read: more runs, fewer steps, and signs for vectors.

use std::sync::Arc;

use automata::words::{RecordedRuns, Value, Variable};
use automata::{Error, Message, Result, message, shown};

use super::condition::Condition;
use super::evaluation::truths_of_all;
use super::{Column, Recording, Run};

fn fault_of_filter(cause: Message) -> Error {
    Error::Invalid(message!["the option `where` ", cause])
}

pub(super) fn no_step_left(comparison: &str, file: &str) -> Error {
    fault_of_filter(format!("leaves no step of {file} for {}", shown(comparison)).into())
}

impl Run {
    /// The column of a `variable` with other numbers for its `texts`.
    pub(super) fn with_texts(&self, variable: usize, texts: &[Value]) -> Column {
        let column = self.column(variable);
        if texts.is_empty() || column.dense().is_some() {
            return column.clone();
        }
        self.mapped_column(variable, |value| match value {
            Value::Text(place) => texts[place as usize].clone(),
            _ => value,
        })
    }

    /// The column of a `variable` with the `image` of each value.
    pub(super) fn mapped_column(
        &self,
        variable: usize,
        mut image: impl FnMut(Value) -> Value,
    ) -> Column {
        let stretches = self.column(variable).stretches(self.length());
        Column::of(stretches.map(|(steps, value)| (steps.start, image(value))))
    }

    /// Keeps only these ascending `steps`. A loop without any of them is gone.
    pub(super) fn keep(&mut self, steps: &[usize]) {
        for column in &mut self.columns {
            *column = column.selected(steps);
        }
        self.lines = steps.iter().map(|&step| self.lines[step]).collect();
        let loop_start = self.loop_start.map(|start| steps.partition_point(|&step| step < start));
        self.loop_start = loop_start.filter(|&start| start < steps.len());
    }
}

impl Recording {
    /// Says that its file has just these `names` for variables, so that any other is a mistake.
    pub fn declare(&mut self, names: impl IntoIterator<Item = String>) {
        let names: Arc<[String]> = names.into_iter().collect();
        self.runs.iter_mut().for_each(|run| run.declared = Some(Arc::clone(&names)));
    }

    /// Adds a variable that is not listed, with its column in each run.
    pub fn add_variable(&mut self, variable: Variable, columns: impl IntoIterator<Item = Column>) {
        for (run, column) in self.runs.iter_mut().zip(columns) {
            run.columns.resize(self.all_variables.len(), Column::default());
            run.columns.push(column);
        }
        self.all_variables.push(variable);
    }

    /// Replaces each value of a `variable` by its `image`.
    pub(super) fn map_values(&mut self, variable: usize, image: impl Fn(Value) -> Value) {
        for run in &mut self.runs {
            run.columns.resize(run.columns.len().max(variable + 1), Column::default());
            run.columns[variable] = run.mapped_column(variable, &image);
        }
    }

    /// Reads the vector with this `name` in two's complement. Returns whether there is one.
    pub fn give_sign(&mut self, name: &str) -> bool {
        let Some(variable) = self.variable_named(name) else { return false };
        let Some(range) = self.ranges.get_mut(&self.all_variables[variable].name) else {
            return false;
        };
        range.is_signed = true;
        let width = range.width();
        self.map_values(variable, |value| value.with_sign(width));
        true
    }

    /// Keeps only the steps in which all `comparisons` hold. Messages call the input `file`.
    pub fn keep_where(
        &mut self,
        comparisons: &[String],
        absent: &[String],
        file: &str,
    ) -> Result<()> {
        self.require_meaning_of_filter(comparisons, absent, file)?;
        for comparison in comparisons {
            if self.keep_steps_with(comparison) == 0 {
                return Err(no_step_left(comparison, file));
            }
        }
        Ok(())
    }

    pub(super) fn require_meaning_of_filter(
        &self,
        comparisons: &[String],
        absent: &[String],
        file: &str,
    ) -> Result<()> {
        let misfit = self.misfit(comparisons, absent, &[(file, 0..self.runs.len())]);
        misfit.map_or(Ok(()), |misfit| Err(fault_of_filter(misfit.cause)))
    }

    /// Keeps only the steps in which a `comparison` surely holds, and returns their number.
    pub(super) fn keep_steps_with(&mut self, comparison: &str) -> usize {
        let condition = self.condition_for(comparison).unwrap_or(Condition::Always(Some(false)));
        for run in &mut self.runs {
            let holds = truths_of_all(std::slice::from_ref(&condition), run).swap_remove(0).surely;
            run.keep(&Vec::from_iter(holds.iter()));
        }
        self.runs.iter().map(Run::length).sum()
    }

    /// The runs of all `parts`, each of which comes with the ordinal of its first run. Variables go by their names.
    pub(super) fn of_parts(parts: &[(&Self, usize)]) -> Self {
        let mut all = Self::default();
        for (part, _) in parts {
            part.variables().iter().for_each(|variable| _ = all.place_of(variable));
        }
        all.listed = all.all_variables.len();
        parts.iter().for_each(|&(part, first_ordinal)| all.append(part, first_ordinal));
        all
    }

    pub(super) fn place_of(&mut self, variable: &Variable) -> usize {
        let known = self.all_variables.iter().position(|known| known.name == variable.name);
        let place = known.unwrap_or(self.all_variables.len());
        match self.all_variables.get_mut(place) {
            Some(known) => known.kind = known.kind.max(variable.kind),
            None => self.all_variables.push(variable.clone()),
        }
        place
    }

    fn append(&mut self, other: &Self, first_ordinal: usize) {
        let places = Vec::from_iter(other.all_variables.iter().map(|it| self.place_of(it)));
        let texts = Vec::from_iter(other.texts.iter().map(|text| self.text(text)));
        self.aliases.extend(other.aliases.iter().cloned());
        for (name, &range) in &other.ranges {
            let known = self.ranges.entry(name.clone()).or_insert(range);
            let mut narrower = range;
            if range.width() > known.width() {
                std::mem::swap(known, &mut narrower);
            }
            if narrower != *known {
                self.other_ranges.insert((name.clone(), narrower));
            }
        }
        self.other_ranges.extend(other.other_ranges.iter().cloned());
        self.clock = self.clock.take().or_else(|| other.clock.clone());
        for run in &other.runs {
            let mut columns = vec![Column::default(); self.all_variables.len()];
            for (variable, &place) in places.iter().enumerate() {
                columns[place] = run.with_texts(variable, &texts);
            }
            self.runs.push(Run {
                ordinal: first_ordinal + run.ordinal,
                lines: run.lines.clone(),
                columns,
                declared: run.declared.clone(),
                gaps: run.gaps.clone(),
                ..*run
            });
        }
    }
}
