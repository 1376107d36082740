//! The run of an automaton on one word, step by step.

use std::fmt;

use automata::text::WordWriter;
use automata::{Automaton as Labelled, End, Error, Reading, Result, State, StepList, message};
use samples::formats::{Draft, OpenLetters};
use samples::{AutomatonVerdicts, LEAST_VALUATION_HINT, Sample as Words};

/// A run that is written with a line for each step, and its verdict.
pub struct RunReport {
    run: StepList,
    accepts: bool,
    start: State,
    writer: WordWriter,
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

impl RunReport {
    /// The run on a `word` as in a sample, whose letters are the automaton's. With `ltlf`, a finite trace is a whole run.
    /// Open letters must not leave the verdict open, and the run is then that of the least instance.
    pub(super) fn new(
        automaton: &Labelled,
        word: &str,
        ltlf: bool,
        open_letters: OpenLetters,
        reading: &Reading,
    ) -> Result<Self> {
        let is_plain = !reading.valuations && automaton.is_one_hot();
        let sample =
            Draft::word(word, &automaton.propositions, is_plain, open_letters, &reading.limits)?;
        let sample = if ltlf { sample.into_whole_runs()? } else { sample };
        // This call fails if the instances get different verdicts.
        verdicts_of(automaton, &sample)?;
        let Words { alphabet, examples, .. } = Words::gathered(sample.words().collect())?;
        let word = examples.get(0).word;
        let valuations = automaton.valuations(&alphabet);
        let run = automaton.steps(&valuations, &word);
        let accepts = automaton.accepts_lasso(&word, &valuations);
        Ok(Self {
            run,
            accepts,
            start: automaton.start,
            writer: WordWriter::new(&alphabet, [word])?,
        })
    }

    /// Whether the word is accepted.
    pub fn accepts(&self) -> bool {
        self.accepts
    }

    /// The steps up to where the run repeats or ends.
    pub fn steps(&self) -> usize {
        self.run.steps.len()
    }
}

/// Whether each line of `sample` is accepted. Fails if that depends on how its open letters are filled in.
pub(super) fn verdicts_of(automaton: &Labelled, sample: &Words) -> Result<Vec<bool>> {
    let accepted = automaton.has_word_with(sample, |_| true);
    if sample.opened_to(&automaton.propositions).has_open_letters() {
        let rejected = automaton.has_word_with(sample, |_| false);
        if let Some(line) = (0..sample.len()).find(|&line| accepted[line] && rejected[line]) {
            let place = sample.place_in_message(line);
            return Err(Error::Invalid(message![
                format!("{place}{NO_ONE_VERDICT}; "),
                LEAST_VALUATION_HINT
            ]));
        }
    }
    Ok(accepted)
}

/// Why a word with open letters gets no sign.
pub(super) const NO_ONE_VERDICT: &str =
    "this word leaves propositions open, and is accepted for only some of their values";
