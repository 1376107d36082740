//! What the commands that judge an automaton say about words.

use std::fmt;

use crate::automata::{Automaton, End, Reading, State, StepList};
use crate::error::Result;
use crate::formats::sample::{Draft, WordWriter};
use crate::ltl::Rules;
use crate::words::{
    Lasso, Letter, Sample, Timeline, Timelines, Valuation, VariableType, places_of,
};

/// A run that is written with a line for each step, and its verdict.
pub(crate) struct RunReport {
    pub run: StepList,
    pub accepts: bool,
    start: State,
    writer: WordWriter,
}

impl Automaton {
    /// The run on a `word` as in a sample, whose letters are this automaton's. With `ltlf`, a finite trace is a whole run.
    pub(crate) fn report_on(&self, word: &str, ltlf: bool, reading: &Reading) -> Result<RunReport> {
        let is_plain = !reading.valuations && self.is_one_hot();
        let sample = Draft::word(word, &self.propositions, is_plain, &reading.limits)?;
        let Sample { alphabet, examples, .. } =
            if ltlf { sample.into_whole_runs()? } else { sample };
        let word = examples.get(0).word;
        let valuations = self.valuations(&alphabet);
        let run = self.steps(&valuations, &word);
        let accepts = self.accepts_lasso(&word, &valuations);
        Ok(RunReport {
            run,
            accepts,
            start: self.start,
            writer: WordWriter::new(&alphabet, [word])?,
        })
    }

    /// Whether each word of `sample` is accepted.
    pub(crate) fn verdicts(&self, sample: &Sample) -> Vec<bool> {
        (0..sample.len()).map(self.judge_of(sample)).collect()
    }
}

impl Sample {
    /// Whether its words come from the variables of a table, a waveform or a model checker.
    pub(crate) fn has_variables(&self) -> bool {
        self.origins.recording.variables.iter().any(|variable| variable.kind != VariableType::Event)
    }

    /// Those of the `propositions` that it does not name, and that are no comparisons of its variables. A check
    /// takes them as false.
    pub fn lacking<'a>(&self, propositions: &'a [String]) -> Vec<&'a String> {
        let timelines = Timelines::new(self, propositions);
        (0..propositions.len())
            .filter(|&place| !timelines.has(place))
            .map(|place| &propositions[place])
            .collect()
    }
}

impl Rules {
    /// Whether the word is accepted whose letters are indices into `valuations`.
    pub(crate) fn accept_word(&self, word: &Lasso, valuations: &[Valuation]) -> bool {
        let is_true = |name, letter: Letter| valuations[letter].holds(name);
        self.accept(&Timeline::of_word(word, self.propositions().len(), is_true))
    }

    /// Whether each word of `sample` is accepted.
    pub(crate) fn verdicts(&self, sample: &Sample) -> Result<Vec<bool>> {
        let timelines = self.timelines(sample)?;
        Ok((0..sample.len()).map(|line| self.accept(&timelines.of(line))).collect())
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
