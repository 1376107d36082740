//! What the commands that judge an automaton say about words.

use std::fmt;

use crate::automata::limits::Limits;
use crate::automata::text::WordWriter;
use crate::automata::words::{Label, Lasso, Letter, Timeline, Valuation, VariableType, places_of};
use crate::automata::{Automaton, End, Error, Reading, Result, State, StepList, message};
use crate::samples::formats::{Draft, OpenLetters};
use crate::samples::{LEAST_VALUATION_HINT, Sample, Timelines};
use crate::traces::monitor::Rules;

/// Why a word with open letters gets no sign.
pub(crate) const NO_ONE_VERDICT: &str =
    "this word leaves propositions open, and is accepted for only some of their values";

/// A run that is written with a line for each step, and its verdict.
pub(crate) struct RunReport {
    pub run: StepList,
    pub accepts: bool,
    start: State,
    writer: WordWriter,
}

impl Automaton {
    /// The run on a `word` as in a sample, whose letters are this automaton's. With `ltlf`, a finite trace is a whole run.
    /// Open letters must not leave the verdict open, and the run is then that of the least instance.
    pub(crate) fn report_on(
        &self,
        word: &str,
        ltlf: bool,
        open_letters: OpenLetters,
        reading: &Reading,
    ) -> Result<RunReport> {
        let is_plain = !reading.valuations && self.is_one_hot();
        let sample =
            Draft::word(word, &self.propositions, is_plain, open_letters, &reading.limits)?;
        let sample = if ltlf { sample.into_whole_runs()? } else { sample };
        // This call fails if the instances get different verdicts.
        self.verdicts(&sample)?;
        let Sample { alphabet, examples, .. } = Sample::gathered(sample.words().collect())?;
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

    /// Whether each line of `sample` is accepted. Fails if that depends on how its open letters are filled in.
    pub(crate) fn verdicts(&self, sample: &Sample) -> Result<Vec<bool>> {
        let accepted = self.has_word_with(sample, |_| true);
        if sample.opened_to(&self.propositions).has_open_letters() {
            let rejected = self.has_word_with(sample, |_| false);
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
}

impl Sample {
    /// Whether its words come from the variables of a table, a waveform or a model checker.
    pub(crate) fn has_variables(&self) -> bool {
        self.origins.variables().iter().any(|variable| variable.kind != VariableType::Event)
    }

    /// Those of the `propositions` that it does not name, and that are no comparisons of its variables. A check
    /// takes them as false, unless the sample [leaves them open](Self::leaves_other_names_open).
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

    /// The verdict on a word whose letters are indices into the open `letters`. `None` if only an automaton can tell.
    pub(crate) fn sure_verdict_on(&self, word: &Lasso, letters: &[Label]) -> Option<bool> {
        let value = |name, letter: Letter| letters[letter].value_of(name);
        self.sure_verdict(&Timeline::of_open_word(word, self.propositions().len(), value))
    }

    /// Whether each line of `sample` is accepted. Fails if that depends on how its open letters are filled in.
    pub(crate) fn verdicts(&self, sample: &Sample) -> Result<Vec<bool>> {
        let opened = sample.opened_to(self.propositions());
        let timelines = self.timelines(&opened)?;
        let lines = 0..sample.len();
        if !opened.has_open_letters() {
            return Ok(lines.map(|line| self.accept(&timelines.of(line))).collect());
        }
        match lines.map(|line| self.sure_verdict(&timelines.of_all_instances(line))).collect() {
            Some(verdicts) => Ok(verdicts),
            None => self.conjunction().to_automaton(&Limits::default())?.verdicts(sample),
        }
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
