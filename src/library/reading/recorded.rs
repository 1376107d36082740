//! The words of a file that was read as a recording.

use std::sync::Arc;

use crate::automata::limits::MAX_PROPOSITIONS;
use crate::automata::text::{Fault, Parsed, shown};
use crate::automata::words::{Variable, VariableType};
use crate::samples::formats::{Header, Kind, Word, check_length};
use crate::traces::{Assignment, Recording};

#[derive(Clone)]
pub(crate) struct Recorded {
    pub recording: Arc<Recording>,
    /// The offset at which each run starts.
    starts: Vec<usize>,
    /// The propositions of the words: for each variable in turn, its values.
    assignments: Vec<Assignment>,
    /// Set if the runs are too long for words, or have too many values. There are no propositions then.
    pub why_no_words: Option<Fault>,
}

impl Recorded {
    /// Where the `recording` should have lines, it has offsets in the `text`.
    pub fn new(mut recording: Recording, starts: Vec<usize>, text: &str) -> Self {
        let line_ends =
            Vec::from_iter(memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end as u32));
        let mut line = 0;
        for place in recording.runs.iter_mut().flat_map(|run| &mut run.lines) {
            // Mostly a step is on the line after the last one.
            let is_next = line_ends.get(line).is_some_and(|end| end < place)
                && line_ends.get(line + 1).is_none_or(|end| end >= place);
            line = if is_next { line + 1 } else { line_ends.partition_point(|end| end < place) };
            *place = 1 + line as u32;
        }
        Self::with_lines(recording, starts)
    }

    pub fn with_lines(recording: Recording, starts: Vec<usize>) -> Self {
        let (assignments, why_no_words) = match assignments_of(&recording, &starts) {
            Ok(assignments) => (assignments, None),
            Err(fault) => (Vec::new(), Some(fault)),
        };
        Self { recording: Arc::new(recording), starts, assignments, why_no_words }
    }

    pub fn header(&self, kind: Kind) -> Header {
        let names = self.assignments.iter().map(|assignment| assignment.name.clone()).collect();
        Header { kind, names, offset: self.starts[0] }
    }

    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// The name of each proposition, and its variable.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &Variable)> {
        self.assignments
            .iter()
            .map(|assignment| (&*assignment.name, &self.recording.variables[assignment.variable]))
    }

    /// `take` gets the sign and the word of each run.
    pub fn for_each_word(&self, mut take: impl FnMut(bool, Word) -> Parsed<()>) -> Parsed<()> {
        for ((run, letters), &start) in
            self.recording.valuations(&self.assignments).zip(&self.starts)
        {
            let (spoke, cycle) = letters.split_at(run.loop_start.unwrap_or(letters.len()));
            take(run.positive, Word::Listed(start, [spoke, cycle]))?;
        }
        Ok(())
    }
}

fn assignments_of(recording: &Recording, starts: &[usize]) -> Parsed<Vec<Assignment>> {
    recording
        .runs
        .iter()
        .zip(starts)
        .try_for_each(|(run, &start)| check_length(run.length(), start))?;
    let mut assignments = Vec::new();
    for (number, variable) in recording.variables.iter().enumerate() {
        let values = recording.assignments(number, MAX_PROPOSITIONS);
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
