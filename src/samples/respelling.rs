//! Spells the lines of a sample as words over other propositions, which may be comparisons.

use std::sync::Arc;

use automata::words::{
    Alphabet, Example, Lasso, Letter, MOST_LISTED_NUMBERS, Numbering, RunMarker, Variable,
    VariableType,
};

use crate::sample::{Origins, Sample};
use crate::timelines::Timelines;

/// The same limit for a text, if the sample had too many values to be spelled.
const MOST_LISTED_TEXTS: usize = 64;

impl Sample {
    /// Whether it has lines, and each was recorded with the values of its variables.
    pub fn is_recorded(&self) -> bool {
        !self.is_empty() && (0..self.len()).all(|line| self.run(line).is_some())
    }

    /// Whether it is recorded, and its steps have variables rather than one event each.
    pub fn is_tabular(&self) -> bool {
        let variables = self.origins.variables();
        self.is_recorded() && variables.iter().all(|variable| variable.kind != VariableType::Event)
    }

    /// The propositions that are worth learning from without any comparison: Booleans, texts, and the values of
    /// those numbers that have few.
    pub fn basic_propositions(&self) -> Vec<String> {
        let is_number = |kind| matches!(kind, VariableType::Integer | VariableType::Decimal);
        if self.require_words().is_err() {
            let listed = |(number, variable): (usize, &Variable)| {
                let most =
                    if is_number(variable.kind) { MOST_LISTED_NUMBERS } else { MOST_LISTED_TEXTS };
                self.origins
                    .runs()
                    .and_then(|runs| runs.assignments(number, most))
                    .unwrap_or_default()
            };
            let assignments = self.origins.variables().iter().enumerate().flat_map(listed);
            let run_marker = self.has_whole_runs().then(|| RunMarker.to_string());
            return assignments.map(|assignment| assignment.name).chain(run_marker).collect();
        }
        let mut is_basic = vec![true; self.names().len()];
        let is_recorded = self.is_recorded();
        for declaration in self.alphabet.variables().iter().filter(|_| is_recorded) {
            if is_number(declaration.variable.kind)
                && declaration.propositions.len() > MOST_LISTED_NUMBERS
            {
                declaration
                    .propositions
                    .iter()
                    .for_each(|&proposition| is_basic[proposition] = false);
            }
        }
        self.names()
            .iter()
            .zip(is_basic)
            .filter(|(_, is_basic)| *is_basic)
            .map(|(name, _)| name.clone())
            .collect()
    }

    /// The variable that each of the `propositions` is a value of. A comparison is a Boolean by itself.
    pub fn variables_of(&self, propositions: &[String]) -> Vec<Variable> {
        let mut declared = rustc_hash::FxHashMap::default();
        for declaration in self.alphabet.variables() {
            let names =
                declaration.propositions.iter().map(|&proposition| &self.names()[proposition]);
            declared.extend(names.map(|name| (name, &declaration.variable)));
        }
        let variable_of = |name: &String| {
            let recorded =
                || Some(&self.origins.variables()[self.origins.runs()?.variable_tested_by(name)?]);
            let known = declared.get(name).copied().or_else(recorded).cloned();
            known.unwrap_or_else(|| Variable { name: name.clone(), kind: VariableType::Boolean })
        };
        propositions.iter().map(variable_of).collect()
    }

    /// The same lines over these `propositions`. Lines that become equal are one word, perhaps with both signs.
    pub fn spelled_with(&self, propositions: &[String]) -> Self {
        self.beginnings_spelled_with(propositions, usize::MAX)
    }

    /// Works like [`Self::spelled_with`], but cuts each line that has more than `most_steps` to a finite trace.
    pub fn beginnings_spelled_with(&self, propositions: &[String], most_steps: usize) -> Self {
        if propositions == self.names() && self.require_words().is_ok() {
            return self.clone();
        }
        let timelines = Timelines::new(self, propositions);
        let mut valuations = Numbering::default();
        let mut examples = self.examples.select(std::iter::empty());
        for line in 0..self.len() {
            let timeline = timelines.of(line);
            let letter = |step| Letter::new(valuations.insert_full(timeline.valuation(step)).0);
            let letters = Vec::from_iter((0..timeline.steps.min(most_steps)).map(letter));
            let loop_start = timeline.loop_start.filter(|_| timeline.steps <= most_steps);
            let (spoke, cycle) = letters.split_at(loop_start.unwrap_or(letters.len()));
            let example = Example {
                word: Lasso::new(spoke, cycle),
                positive: self.examples.is_positive(line),
            };
            examples.push_numbered(&example, self.examples.ordinal(line));
        }
        let valuations = Vec::from_iter(valuations);
        let mut alphabet = Alphabet::of_valuations(propositions.to_vec(), valuations.clone());
        alphabet.declare_each(self.variables_of(propositions));
        let origins = Origins { why_no_words: None, ..Origins::clone(&self.origins) };
        Self { origins: Arc::new(origins), ..Self::over_classes(alphabet, &valuations, examples) }
    }
}
