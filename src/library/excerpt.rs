//! The steps around a violation, as a small table with only the variables of its rule.

use std::ops::Range;

use automata::words::Numbering;
use automata::{abridged, printable};
use samples::Timelines;
use traces::Recording;
use traces::monitor::{STEPS_AFTER, STEPS_BEFORE};

use super::report::Violation;
use super::sample::Sample;

const WIDEST_CELL: usize = 32;

impl Violation {
    /// A table of the few steps around this violation of `sample`, with a `>` before the step that shows it.
    ///
    /// ```text
    ///   step  line  req  ack
    ///      0     2    1    0
    /// >    1     3    0    0
    /// ```
    pub fn excerpt(&self, sample: &Sample) -> String {
        let sample = &sample.0;
        if self.word >= sample.len() {
            return String::new();
        }
        let timelines = Timelines::new(sample, &self.propositions);
        let (spoke, cycle) = sample.examples.lengths(self.word);
        let recording = Recording::of(sample.origins.runs());
        // Several runs may be one word.
        let is_meant = |&ordinal: &usize| {
            sample.origins.of_step(ordinal, self.step) == self.file.as_deref().zip(self.line)
        };
        let ordinal = sample.examples.ordinals(self.word).find(is_meant);
        let run = recording.run(ordinal.unwrap_or(sample.examples.ordinal(self.word)));
        let finite_length = match run {
            Some(run) => run.loop_start.is_none().then_some(run.gaps.step_at(run.length())),
            None => (cycle == 0).then_some(spoke),
        };
        let end = (self.step + STEPS_AFTER + 1).min(finite_length.unwrap_or(usize::MAX));
        let steps = self.step.saturating_sub(STEPS_BEFORE)..end;
        let mut columns = vec![column("step", &steps, |step| step.to_string())];
        if let Some(run) = run {
            columns.push(column("line", &steps, |step| {
                run.steps().line_of(step).unwrap_or_default().to_string()
            }));
            let variables = self.propositions.iter().flat_map(|name| recording.variables_in(name));
            for variable in Numbering::from_iter(variables) {
                let name =
                    Some(&*recording.all_variables[variable].name).filter(|name| !name.is_empty());
                let value = |step| {
                    recording
                        .text_of(run.column(variable).cursor().value_at(run.steps().step_of(step)))
                };
                columns.push(column(name.unwrap_or("event"), &steps, value));
            }
        } else {
            let timeline = timelines.of(self.word);
            for (name, truths) in self.propositions.iter().zip(&timeline.propositions) {
                let value =
                    |step| u8::from(truths.surely.contains(timeline.step_of(step))).to_string();
                columns.push(column(name, &steps, value));
            }
        }
        let row = |(row, step): (usize, Option<usize>)| {
            let cells = Vec::from_iter(columns.iter().map(|column| column[row].as_str()));
            format!("{} {}\n", if step == Some(self.step) { '>' } else { ' ' }, cells.join("  "))
        };
        [None].into_iter().chain(steps.map(Some)).enumerate().map(row).collect()
    }
}

/// The `title` and a cell for each step, all of one width.
fn column(title: &str, steps: &Range<usize>, cell: impl Fn(usize) -> String) -> Vec<String> {
    let texts = [title.to_owned()].into_iter().chain(steps.clone().map(cell));
    let cells = Vec::from_iter(
        texts.map(|text| abridged(String::from_iter(text.chars().map(printable)), WIDEST_CELL)),
    );
    let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
    cells.iter().map(|cell| format!("{cell:>width$}")).collect()
}
