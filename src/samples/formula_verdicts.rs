//! The verdicts of a formula on the lines of a sample.
//!
//! The formula is evaluated directly, in three values. That decides all lassos. On a finite trace or with open letters the
//! value can be unknown, and only then is the formula translated, so that its automaton decides.

use crate::batches::verdicts_on_runs;
use crate::sample::Sample;
use crate::timelines::Timelines;
use crate::verdicts::AutomatonVerdicts;
use automata::words::{Letter, places_of};
use automata::{Automaton, Result};
use ltl::{Formula, Ltl};
use rayon::prelude::*;
use std::cell::OnceCell;

/// The lines of a sample that get the other sign.
pub struct Mistakes {
    /// The places of the lines in the sample, ascending.
    pub lines: Vec<usize>,
    /// False if only an automaton could tell for some line, and it is too large.
    pub is_certain: bool,
}

/// What a formula says about the lines of a sample.
pub trait FormulaVerdicts {
    /// The words of `sample` that get the other sign, as by [`Formula::accepts`]. If the automaton is too
    /// large, only the least instance of a word with open letters is judged.
    fn misclassified(&self, sample: &Sample) -> Sample;

    /// `automaton` is called only if a finite trace or an open letter needs it.
    fn mistakes<'a>(
        &self,
        sample: &Sample,
        automaton: impl FnOnce() -> Result<Option<&'a Automaton>>,
    ) -> Result<Mistakes>;

    /// Whether it accepts each word, if they are all whole runs and their letters suffice.
    fn verdicts_on_runs(&self, sample: &Sample) -> Option<Vec<bool>>;
}

impl FormulaVerdicts for Formula {
    fn misclassified(&self, sample: &Sample) -> Sample {
        let automaton = OnceCell::new();
        let mistakes =
            self.mistakes(sample, || Ok(automaton.get_or_init(|| self.quick_automaton()).as_ref()));
        sample.select(mistakes.expect("only the translation could fail").lines.into_iter())
    }

    fn mistakes<'a>(
        &self,
        sample: &Sample,
        automaton: impl FnOnce() -> Result<Option<&'a Automaton>>,
    ) -> Result<Mistakes> {
        let sample = &*sample.opened_to(&self.names);
        if let Some(verdicts) = self.verdicts_on_runs(sample) {
            let lines = (0..sample.len())
                .filter(|&line| verdicts[line] != sample.examples.is_positive(line));
            return Ok(Mistakes { lines: lines.collect(), is_certain: true });
        }
        let ltl = self.meaning();
        let places = places_of(&self.names, sample.alphabet.names());
        let is_true = |name: usize, letter: Letter| {
            places[name].is_some_and(|place| sample.alphabet.least(letter).holds(place))
        };
        let timelines = Timelines::new(sample, &self.names);
        let verdict_of = |line: usize| match timelines.run(line) {
            Some(_) => ltl.truth_at(&timelines.of(line), 0).known(),
            None if sample.has_open_letters() => {
                ltl.truth_at(&timelines.of_all_instances(line), 0).known()
            }
            None => ltl.truth_on(&sample.examples.get(line).word, &is_true).known(),
        };
        let verdicts: Vec<Option<bool>> =
            (0..sample.len()).into_par_iter().map(verdict_of).collect();
        let is_certain = !verdicts.contains(&None);
        // An automaton takes comparisons for independent, so it would seldom see more in a good run, and is often huge.
        let is_good_run =
            |line: usize| timelines.run(line).is_some() && sample.examples.is_positive(line);
        let is_in_doubt = |line: usize| verdicts[line].is_none() && !is_good_run(line);
        if (0..sample.len()).any(is_in_doubt)
            && let Some(automaton) = automaton()?
        {
            let lines = automaton.misclassified_indices(sample);
            return Ok(Mistakes { lines, is_certain: true });
        }
        let of_least_instance = |line: usize| {
            sample.has_open_letters().then(|| ltl.truth_at(&timelines.of(line), 0).known())?
        };
        let is_wrong = |&line: &usize| {
            let verdict = verdicts[line].or_else(|| of_least_instance(line));
            verdict.unwrap_or(true) != sample.examples.is_positive(line)
        };
        Ok(Mistakes { lines: (0..sample.len()).filter(is_wrong).collect(), is_certain })
    }

    fn verdicts_on_runs(&self, sample: &Sample) -> Option<Vec<bool>> {
        (sample.has_whole_runs()
            && !sample.has_open_letters()
            && !Timelines::new(sample, &self.names).needs_runs)
            .then_some(())?;
        let is_not_empty = self.run_marker.map(|run_marker| Ltl::literal(run_marker, true));
        let ltl = Ltl::and(is_not_empty.into_iter().chain([self.outline.formula()]));
        verdicts_on_runs(&ltl, &places_of(&self.names, sample.names()), sample)
    }
}
