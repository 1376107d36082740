//! What a reader finds in a text.

use automata::text::Fault;

use super::columns::Observations;
use traces::Recording;

#[derive(Default)]
pub struct Found {
    /// The runs, and the offset at which each starts. `None` if there is no run.
    pub runs: Option<(Recording, Vec<usize>)>,
    /// What the text says about itself, or has beside its runs.
    pub warnings: Vec<Fault>,
    /// What a table has shown of its columns.
    pub observations: Observations,
}

impl Found {
    /// The `recording` has offsets in the `text` in place of its lines.
    pub fn of_runs(mut recording: Recording, starts: Vec<usize>, text: &str) -> Self {
        recording.number_lines_in(text, 0);
        Self { runs: Some((recording, starts)), ..Self::default() }
    }
}
