//! What the commands that judge an automaton say about words.

use std::fmt;

use crate::automata::{Automaton, End, Reading, State, StepList};
use crate::error::Result;
use crate::formats::sample::{Draft, WordWriter};
use crate::words::{Sample, places_of};

/// A run that is written with a line for each step, and its verdict.
pub(crate) struct RunReport {
    pub run: StepList,
    pub accepts: bool,
    start: State,
    writer: WordWriter,
}

impl Automaton {
    /// The run on a `word` as in a sample, whose letters are this automaton's.
    pub(crate) fn report_on(&self, word: &str, reading: &Reading) -> Result<RunReport> {
        let is_plain = !reading.valuations && self.is_one_hot();
        let Sample { alphabet, examples, .. } =
            Draft::word(word, &self.propositions, is_plain, &reading.limits)?;
        let word = examples.get(0).word;
        let valuations = self.valuations(&alphabet);
        let (run, accepts) =
            (self.steps(&valuations, &word), self.accepts_lasso(&word, &valuations));
        Ok(RunReport {
            run,
            accepts,
            start: self.start,
            writer: WordWriter::new(&alphabet, [word])?,
        })
    }

    /// Whether each word of `sample` is accepted.
    pub(crate) fn verdicts(&self, sample: &Sample) -> Vec<bool> {
        let (valuations, runner) = (self.valuations(&sample.alphabet), self.runner());
        sample.examples.iter().map(|example| runner.accepts(&example.word, &valuations)).collect()
    }
}

/// Those of the `names` that are not among the `others`.
pub(crate) fn unshared<'a>(names: &'a [String], others: &[String]) -> Vec<&'a String> {
    names
        .iter()
        .zip(places_of(names, others))
        .filter(|pair| pair.1.is_none())
        .map(|pair| pair.0)
        .collect()
}

impl fmt::Display for RunReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { run, accepts, start, writer } = self;
        for (place, &(source, letter, priority, target)) in run.steps.iter().enumerate() {
            let part = if run.cycle_start().is_some_and(|start| place >= start) {
                "loop "
            } else {
                "spoke"
            };
            writeln!(
                f,
                "{part}  {source} --[{}]--> {target}  priority {priority}",
                writer.letter(letter)
            )?;
        }
        let (verdict, amount) = if *accepts { ("accepted", "some") } else { ("rejected", "no") };
        let state = run.steps.last().map_or(*start, |step| step.3);
        match (run.recurring_priority(), run.end) {
            (Some(priority), _) => {
                writeln!(f, "{verdict}: the least priority on the loop is {priority}")
            }
            (None, End::Stuck(letter)) => {
                writeln!(f, "{verdict}: state {state} has no edge for [{}]", writer.letter(letter))
            }
            (None, _) => writeln!(f, "{verdict}: state {state} accepts {amount} continuation"),
        }
    }
}
