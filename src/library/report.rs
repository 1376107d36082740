//! What a check of a sample has found, against rules or against an automaton.

use automata::words::Timeline;
use automata::{Automaton as Labelled, Monitor, Outcome, Result, SHOWN_CHARACTERS, abridged};
use samples::{AutomatonVerdicts, Instances, Sample as Words, Timelines};
use traces::monitor::Breach;

use super::automaton::Automaton;
use super::sample::Sample;

/// A positive trace breaks a rule, or an automaton rejects it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule as it was written, or the name of the automaton.
    pub rule: String,
    /// The place of the trace in [`Sample::words`].
    pub word: usize,
    /// The first step at which the trace shows the violation, counted from 0. If only the whole loop of a lasso
    /// shows it, this is the first step whose demand is not met, or else the start of the loop.
    pub step: usize,
    /// The file of that step, if the trace was read.
    pub file: Option<String>,
    /// The line of that step, if the trace was read.
    pub line: Option<usize>,
    /// For a rule that begins with `G`, the steps at which what follows the `G` is false. For any other, 1.
    pub count: usize,
    /// The propositions of the rule.
    pub propositions: Vec<String>,
}

/// What is wrong with a sample.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// One for each positive trace and each rule that it breaks, in the order of the input.
    pub violations: Vec<Violation>,
    /// The positive words that break a rule, and the negative ones that break none.
    pub misclassified: Sample,
}

impl Violation {
    /// The file and the line if they are known, and the step.
    pub fn place(&self) -> String {
        match self.file.as_ref().zip(self.line) {
            Some((file, line)) => format!("{file}:{line}: step {}", self.step),
            None => format!("step {}", self.step),
        }
    }

    pub(super) fn new(
        rule: &str,
        propositions: &[String],
        word: usize,
        Breach { step, count }: Breach,
    ) -> Self {
        Self {
            rule: rule.into(),
            word,
            step,
            file: None,
            line: None,
            count,
            propositions: propositions.to_vec(),
        }
    }

    /// The same violation in the trace of `sample` that was read with this `ordinal`.
    pub(super) fn placed(self, ordinal: usize, sample: &Words) -> Self {
        let origin = sample.origins.of_step(ordinal, self.step).or(sample.origins.of_word(ordinal));
        let (file, line) = origin.map(|(file, line)| (file.to_owned(), line)).unzip();
        Self { file, line, ..self }
    }
}

/// The line that `dpainf check` prints.
impl std::fmt::Display for Violation {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        /// A longer rule lists exceptions.
        const SHOWN_OF_A_RULE: usize = 5 * SHOWN_CHARACTERS;
        write!(f, "{}: {} is broken ", self.place(), abridged(&self.rule, SHOWN_OF_A_RULE))?;
        if self.count == 1 { f.write_str("once") } else { write!(f, "{} times", self.count) }
    }
}

impl Report {
    /// The report that lists only the `misclassified` words.
    pub fn of_mistakes(misclassified: Sample) -> Self {
        Self { violations: Vec::new(), misclassified }
    }

    /// Each of the `violations` is listed for each time that its word was given.
    pub(super) fn new(violations: Vec<Violation>, wrong: Vec<usize>, sample: &Words) -> Self {
        let ordinals = |violation: &Violation| sample.examples.ordinals(violation.word);
        let mut placed = Vec::from_iter(
            violations.iter().flat_map(|it| ordinals(it).map(move |ordinal| (ordinal, it))),
        );
        placed.sort_by_key(|(ordinal, violation)| (*ordinal, violation.step));
        let violations =
            placed.into_iter().map(|(ordinal, it)| it.clone().placed(ordinal, sample)).collect();
        Self { violations, misclassified: Sample(sample.select(wrong.into_iter())) }
    }
}

/// The positive ones among the lines that `automaton` gets `wrong`, each with an instance that shows it.
pub(crate) fn rejected_traces(
    automaton: &Labelled,
    sample: &Words,
    wrong: &[usize],
) -> Result<Vec<(usize, Timeline)>> {
    let timelines = Timelines::new(sample, automaton.propositions());
    let instances = Instances::new(automaton, sample);
    let rejected = wrong.iter().copied().filter(|&line| sample.examples.is_positive(line));
    let with_trace = |line: usize| {
        let open = instances.as_ref().filter(|_| sample.run(line).is_none());
        let instance = open.map(|instances| instances.rejected_timeline(line));
        Ok((line, instance.transpose()?.flatten().unwrap_or_else(|| timelines.of(line))))
    };
    rejected.map(with_trace).collect()
}

impl Automaton {
    /// Works like [`Rules::check`](crate::Rules::check), with the automaton as the one rule.
    ///
    /// # Errors
    /// A label outgrows its limit, or a proposition compares a variable whose values the sample lacks.
    pub fn check(&self, sample: &Sample) -> Result<Report> {
        let (Self(automaton), Sample(sample)) = (self, sample);
        sample.require_variables_of(self.propositions(), "the automaton")?;
        let monitor = Monitor::new(automaton.clone());
        let name = self.name().unwrap_or("the automaton").replace(['\n', '\r'], " ");
        let violation = |(line, timeline): (usize, Timeline)| {
            let step = match monitor.outcome(&timeline) {
                Outcome::RejectedAt(step) => step,
                _ => timeline.loop_start.unwrap_or_default(),
            };
            Violation::new(&name, self.propositions(), line, Breach { step, count: 1 })
        };
        let wrong = automaton.misclassified_indices(sample);
        let violations =
            rejected_traces(automaton, sample, &wrong)?.into_iter().map(violation).collect();
        Ok(Report::new(violations, wrong, sample))
    }
}
