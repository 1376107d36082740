//! The verdicts of an automaton on the lines of a sample.

use crate::instances::Instances;
use crate::sample::{Origins, Sample};
use crate::timelines::Timelines;
use automata::words::Example;
use automata::{Automaton, Monitor, Outcome};
use rayon::prelude::*;
use std::sync::Arc;

/// What an automaton says about the lines of a sample.
pub trait AutomatonVerdicts {
    /// Whether every positive word of `sample` is accepted and every negative one rejected, however its open letters
    /// are filled in. Propositions are matched by name. Those that the sample's header does not list are false.
    fn is_consistent_with(&self, sample: &Sample) -> bool;

    /// The words of `sample` that get the other sign.
    fn misclassified(&self, sample: &Sample) -> Sample;

    /// The words of `sample`, each with the sign that this automaton does not give it. That signs the
    /// counterexamples of a teacher that only says where a hypothesis is wrong.
    fn refutation(&self, sample: &Sample) -> Sample;

    /// For each line of `sample`, whether one of its words gets the verdict that `verdict_of` gives for the line.
    fn has_word_with(
        &self,
        sample: &Sample,
        verdict_of: impl Fn(usize) -> bool + Sync,
    ) -> Vec<bool>;

    /// The places in `sample` of the words that get the other sign, ascending.
    fn misclassified_indices(&self, sample: &Sample) -> Vec<usize>;

    /// The places in `sample` of the lines of which no word is accepted, whatever their signs.
    fn lines_without_accepted_word(&self, sample: &Sample) -> Vec<usize>;

    /// Tells whether the word at some place of `sample` is accepted. Comparisons are evaluated on its run.
    fn judge_of(&self, sample: &Sample) -> impl Fn(usize) -> bool + Sync;
}

impl AutomatonVerdicts for Automaton {
    fn is_consistent_with(&self, sample: &Sample) -> bool {
        self.misclassified_indices(sample).is_empty()
    }

    fn misclassified(&self, sample: &Sample) -> Sample {
        sample.select(self.misclassified_indices(sample).into_iter())
    }

    fn refutation(&self, sample: &Sample) -> Sample {
        let valuations = self.valuations(&sample.alphabet);
        let runner = self.runner();
        let opposite =
            |Example { word, .. }| Example { positive: !runner.accepts(&word, &valuations), word };
        let mut signed = Sample::unchecked(
            sample.alphabet.clone(),
            sample.examples.iter().map(opposite).collect(),
        );
        let are_other_names_open = sample.origins.are_other_names_open;
        signed.origins = Arc::new(Origins { are_other_names_open, ..Origins::default() });
        let Some(instances) = Instances::new(self, &signed) else { return signed };
        let is_mixed = instances.have_verdict(|line| signed.examples.is_positive(line));
        if !is_mixed.contains(&true) {
            return signed;
        }
        let least = signed.words().zip(&is_mixed).filter(|pair| *pair.1).map(|pair| pair.0);
        let uniform = signed.select((0..signed.len()).filter(|&line| !is_mixed[line]));
        let united =
            Sample::gathered(least.collect()).and_then(|it| Sample::united(&[&uniform, &it]));
        united.expect("both have the names of the sample")
    }

    fn has_word_with(
        &self,
        sample: &Sample,
        verdict_of: impl Fn(usize) -> bool + Sync,
    ) -> Vec<bool> {
        /// Fewer words are not worth handing to another thread.
        const WORDS_PER_THREAD: usize = 512;
        let accepts = self.judge_of(sample);
        let of_instances = Instances::new(self, sample).map(|it| it.have_verdict(&verdict_of));
        let has_word = |line: usize| match &of_instances {
            // A recorded run has no open letters, and its comparisons are not among its letters.
            Some(found) if sample.run(line).is_none() => found[line],
            _ => accepts(line) == verdict_of(line),
        };
        (0..sample.len()).into_par_iter().with_min_len(WORDS_PER_THREAD).map(has_word).collect()
    }

    fn misclassified_indices(&self, sample: &Sample) -> Vec<usize> {
        let is_wrong = self.has_word_with(sample, |line| !sample.examples.is_positive(line));
        (0..sample.len()).filter(|&line| is_wrong[line]).collect()
    }

    fn lines_without_accepted_word(&self, sample: &Sample) -> Vec<usize> {
        let has_accepted_word = self.has_word_with(sample, |_| true);
        (0..sample.len()).filter(|&line| !has_accepted_word[line]).collect()
    }

    fn judge_of(&self, sample: &Sample) -> impl Fn(usize) -> bool + Sync {
        let valuations = self.valuations(&sample.alphabet);
        let runner = self.runner();
        let timelines = Timelines::new(sample, &self.propositions);
        let monitor = timelines.needs_runs.then(|| Monitor::new(self.clone()));
        move |line| match timelines.run(line).and(monitor.as_ref()) {
            Some(monitor) => monitor.outcome(&timelines.of(line)) == Outcome::Accepted,
            None => runner.accepts(&sample.examples.get(line).word, &valuations),
        }
    }
}
