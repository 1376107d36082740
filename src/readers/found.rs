//! What the user says about how to read runs, and what a reader finds in a text.

use automata::Message;
use automata::text::Fault;

use super::columns::Observations;
use traces::Recording;

#[derive(Clone, Copy, Default)]
pub struct ReadOptions<'a> {
    /// The only ones to read, if there are any.
    pub variables: &'a [String],
    /// The scope and the clock of a waveform.
    pub scope: Option<&'a str>,
    pub clock: Option<&'a str>,
    /// Whether a trace without a loop is a finite trace.
    pub finite: bool,
    /// The column that says which trace a row of a table belongs to.
    pub case: Option<&'a str>,
    /// Whether the example run in a log that has found no violation is skipped.
    pub only_counterexamples: bool,
}

#[derive(Default)]
pub struct Found {
    /// The runs, and the offset at which each starts. `None` if there is no run.
    pub runs: Option<(Recording, Vec<usize>)>,
    /// What is skipped or guessed.
    pub warnings: Vec<Fault>,
    /// How something was taken that the format leaves open.
    pub notes: Vec<Message>,
    /// What a table has shown of its columns.
    pub observations: Observations,
}

impl Found {
    /// The `recording` has offsets in the `text` in place of its lines.
    pub fn of_runs(mut recording: Recording, starts: Vec<usize>, text: &str) -> Self {
        recording.number_lines_in(text);
        Self { runs: Some((recording, starts)), ..Self::default() }
    }
}
