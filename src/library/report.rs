//! What a check of a sample has found, against rules or against an automaton.

use automata::text::Remark;
use automata::words::Timeline;
use automata::{Automaton as Labelled, Error, Monitor, Result, message};
use samples::{AutomatonVerdicts, Instances, Sample as Words, Timelines};
use traces::monitor::Breach;

use super::automaton::Automaton;
use super::outcomes::{Outcome, Place, RuleReport, Tally, note_on_unknown_values, shown_rule};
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
    /// The outcome of each rule, in their order.
    pub rules: Vec<RuleReport>,
    /// How many positive whole runs have no step. LTLf says nothing about them, so rules leave them out.
    pub empty_runs: usize,
}

impl Violation {
    /// The file and the line if they are known, and the step.
    pub fn place(&self) -> String {
        Place { step: self.step, file: self.file.clone(), line: self.line }.to_string()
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
        let Place { file, line, .. } = Place::of(ordinal, self.step, sample);
        Self { file, line, ..self }
    }
}

/// The line that `dpainf check` prints.
impl std::fmt::Display for Violation {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}: {} is broken ", self.place(), shown_rule(&self.rule))?;
        if self.count == 1 { f.write_str("once") } else { write!(f, "{} times", self.count) }
    }
}

impl Report {
    /// The report that lists only the `misclassified` words.
    pub fn of_mistakes(misclassified: Sample) -> Self {
        Self { violations: Vec::new(), misclassified, rules: Vec::new(), empty_runs: 0 }
    }

    /// Whether no trace is misclassified. If the check `is_strict`, no rule may be pending or untested either.
    pub fn passes(&self, is_strict: bool) -> bool {
        self.misclassified.is_empty()
            && (!is_strict || self.rules.iter().all(|it| it.outcome == Outcome::Holds))
    }

    /// What a user should know about the steps and the runs that could not be checked.
    pub fn remarks(&self) -> Vec<Remark> {
        let runs =
            if self.empty_runs == 1 { "a run".into() } else { format!("{} runs", self.empty_runs) };
        let of_empty_runs = (self.empty_runs > 0).then(|| {
            Remark::Warning(format!("the rules say nothing about {runs} without any step").into())
        });
        of_empty_runs.into_iter().chain(note_on_unknown_values(&self.rules)).collect()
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
        Self { violations, ..Self::of_mistakes(Sample(sample.select(wrong.into_iter()))) }
    }
}

/// What `check` reports on `sample`. Runs that are one word are checked apart if the `propositions` look at more than
/// that word shows, such as the time or an attribute.
pub(super) fn run_by_run(
    sample: &Words,
    propositions: &[String],
    check: impl FnOnce(&Words) -> Result<Report>,
) -> Result<Report> {
    if !has_unlike_repeats(sample, propositions) {
        return check(sample);
    }
    let (runs, words) = sample.with_repeats();
    let mut report = check(&runs)?;
    report.violations.iter_mut().for_each(|violation| violation.word = words[violation.word]);
    report.misclassified.0.examples.sort_and_dedup();
    Ok(report)
}

/// Works like [`run_by_run`] for a function that only finds the `mistakes`.
pub(super) fn mistakes_among_runs(
    sample: &Words,
    propositions: &[String],
    mistakes: impl FnOnce(&Words) -> Words,
) -> Sample {
    let report =
        run_by_run(sample, propositions, |lines| Ok(Report::of_mistakes(Sample(mistakes(lines)))));
    report.expect("nothing in it fails").misclassified
}

pub(super) fn has_unlike_repeats(sample: &Words, propositions: &[String]) -> bool {
    (0..sample.len()).any(|line| sample.occurrences(line) > 1)
        && (sample.runs_with_gaps() > 0 || Timelines::new(sample, propositions).needs_runs)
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
    /// A label outgrows its limit, or a proposition has no sure meaning in the sample.
    pub fn check(&self, sample: &Sample) -> Result<Report> {
        self.require_meaning_in(&sample.0)?;
        run_by_run(&sample.0, self.propositions(), |lines| self.check_lines(lines))
    }

    /// An automaton may have propositions that a header lacks. By the format of samples, those are false.
    pub(super) fn require_meaning_in(&self, sample: &Words) -> Result<()> {
        if sample.has_whole_runs() {
            self.0.run_marker()?;
        }
        let misfit = sample.misfit(self.propositions(), true);
        misfit
            .map_or(Ok(()), |misfit| Err(Error::Invalid(message!["the automaton ", misfit.cause])))
    }

    fn check_lines(&self, sample: &Words) -> Result<Report> {
        let monitor = Monitor::new(self.0.clone());
        let name = self.name().unwrap_or("the automaton").replace(['\n', '\r'], " ");
        let violation = |(line, timeline): (usize, Timeline)| {
            let step = match monitor.outcome(&timeline) {
                automata::Outcome::RejectedAt(step) => step,
                _ => timeline.loop_start.unwrap_or_default(),
            };
            Violation::new(&name, self.propositions(), line, Breach { step, count: 1 })
        };
        let wrong = self.0.misclassified_indices(sample);
        let violations =
            rejected_traces(&self.0, sample, &wrong)?.into_iter().map(violation).collect();
        let mut report = Report::new(violations, wrong, sample);
        let positive = (0..sample.len()).filter(|&line| sample.examples.is_positive(line));
        let tested = positive.map(|line| sample.occurrences(line)).sum();
        let tally = Tally { tested, broken: report.violations.len(), ..Tally::default() };
        report.rules.push(tally.report(&name, false, sample));
        Ok(report)
    }
}
