//! The words of a file that was read as a recording.

use std::sync::Arc;

use automata::limits::MAX_PROPOSITIONS;
use automata::shown;
use automata::text::{Fault, Parsed};
use automata::words::{Assignment, RecordedRuns, Steps, Variable, VariableType};

use super::item::{Header, Kind, Word, check_length};

#[derive(Clone)]
pub struct Recorded {
    pub runs: Arc<dyn RecordedRuns>,
    /// The offset at which each run starts.
    starts: Vec<usize>,
    /// The propositions of the words: for each variable in turn, its values.
    assignments: Vec<Assignment>,
    /// Set if the runs are too long for words, or have too many values. There are no propositions then.
    pub why_no_words: Option<Fault>,
}

impl Recorded {
    pub fn new(runs: Arc<dyn RecordedRuns>, starts: Vec<usize>) -> Self {
        let (assignments, why_no_words) = match assignments_of(&*runs, &starts) {
            Ok(assignments) => (assignments, None),
            Err(fault) => (Vec::new(), Some(fault)),
        };
        Self { runs, starts, assignments, why_no_words }
    }

    pub fn header(&self, kind: Kind) -> Header {
        let names = self.assignments.iter().map(|assignment| assignment.name.clone()).collect();
        Header { kind, names, offset: self.starts[0] }
    }

    /// The name of each proposition, and its variable.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &Variable)> {
        self.assignments
            .iter()
            .map(|assignment| (&*assignment.name, &self.runs.variables()[assignment.variable]))
    }

    /// `take` gets the sign and the word of each run.
    pub fn for_each_word(&self, mut take: impl FnMut(bool, Word) -> Parsed<()>) -> Parsed<()> {
        for ((run, letters), &start) in self.runs.valuations(&self.assignments).zip(&self.starts) {
            let (spoke, cycle) = letters.split_at(run.loop_start.unwrap_or(letters.len()));
            take(run.positive, Word::Listed(start, [spoke, cycle]))?;
        }
        Ok(())
    }
}

fn assignments_of(runs: &dyn RecordedRuns, starts: &[usize]) -> Parsed<Vec<Assignment>> {
    for (ordinal, &start) in starts.iter().enumerate() {
        check_length(runs.steps(ordinal).map_or(0, Steps::length), start)?;
    }
    let mut assignments = Vec::new();
    for (number, variable) in runs.variables().iter().enumerate() {
        let values = runs.assignments(number, MAX_PROPOSITIONS);
        let fitting = values.filter(|values| assignments.len() + values.len() <= MAX_PROPOSITIONS);
        assignments.extend(fitting.ok_or_else(|| too_many_values(variable, starts[0]))?);
    }
    Ok(assignments)
}

fn too_many_values(variable: &Variable, offset: usize) -> Fault {
    if variable.kind == VariableType::Event {
        return Fault::new(
            offset,
            format!("more kinds of event than the limit of {MAX_PROPOSITIONS}"),
        )
        .hint("equal events must have equal lines, so cut off times and other details");
    }
    let name = shown(&variable.name);
    Fault::new(
        offset,
        format!(
            "with {name}, the values make more propositions than the limit of {MAX_PROPOSITIONS}"
        ),
    )
    .hint("the option `variables` keeps only the variables that it lists")
}
