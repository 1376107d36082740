//! What a check says about each rule, apart from the places where it is broken.

use std::fmt;

use automata::text::Remark;
use automata::{SHOWN_CHARACTERS, abridged};
use samples::Sample as Words;

/// What the positive traces say about one rule. If several outcomes apply, the later variant counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// The rule is not untested, pending or broken.
    Holds,
    /// The rule has the form `G(premise -> …)`, and its premise never held.
    Untested,
    /// A trace stops while an `F` or a `U` still waits.
    Pending,
    /// No continuation of some trace could mend it.
    Broken,
}

/// One step of one trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The number of the step, counted from 0.
    pub step: usize,
    /// The file of that step, if the trace was read.
    pub file: Option<String>,
    /// The line of that step, if the trace was read.
    pub line: Option<usize>,
}

/// The outcome of one rule on all positive traces.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleReport {
    /// The rule as it was written, or the name of the automaton.
    pub rule: String,
    /// What the traces say about it.
    pub outcome: Outcome,
    /// The steps at which its premise held. For `G φ` without a premise that is each step, and for a rule that does
    /// not begin with `G` it is the first step of each trace.
    pub tested: usize,
    /// The sum of the [counts](crate::Violation::count) of its violations.
    pub broken: usize,
    /// The steps in which one of its propositions is unknown, as for an empty cell or an `x`.
    pub unknown: usize,
    /// The step since which it waits, in the first trace that leaves it pending.
    pub pending_since: Option<Place>,
    /// The first of the unknown steps.
    pub first_unknown: Option<Place>,
}

/// What some traces have done to one rule. A step is given by the ordinal of its trace and its number.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub tested: usize,
    pub broken: usize,
    pub unknown: usize,
    pub pending_since: Option<(usize, usize)>,
    pub first_unknown: Option<(usize, usize)>,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        let earlier = |first: Option<_>, second: Option<_>| first.into_iter().chain(second).min();
        self.tested += other.tested;
        self.broken += other.broken;
        self.unknown += other.unknown;
        self.pending_since = earlier(self.pending_since, other.pending_since);
        self.first_unknown = earlier(self.first_unknown, other.first_unknown);
    }

    /// Only a rule that `has_premise` can be untested.
    pub fn report(self, rule: &str, has_premise: bool, sample: &Words) -> RuleReport {
        let Self { tested, broken, unknown, .. } = self;
        let outcome = match self.pending_since {
            _ if broken > 0 => Outcome::Broken,
            Some(_) => Outcome::Pending,
            None if has_premise && tested == 0 => Outcome::Untested,
            None => Outcome::Holds,
        };
        let [pending_since, first_unknown] = [self.pending_since, self.first_unknown]
            .map(|step| step.map(|(ordinal, step)| Place::of(ordinal, step, sample)));
        RuleReport {
            rule: rule.into(),
            outcome,
            tested,
            broken,
            unknown,
            pending_since,
            first_unknown,
        }
    }
}

impl Place {
    /// The place of a `step` in the trace of `sample` that was read with this `ordinal`.
    pub(super) fn of(ordinal: usize, step: usize, sample: &Words) -> Self {
        let origin = sample.origins.of_step(ordinal, step).or(sample.origins.of_word(ordinal));
        let (file, line) = origin.map(|(file, line)| (file.to_owned(), line)).unzip();
        Self { step, file, line }
    }
}

/// The file and the line if they are known, and the step.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((file, line)) = self.file.as_ref().zip(self.line) {
            write!(f, "{file}:{line}: ")?;
        }
        write!(f, "step {}", self.step)
    }
}

/// Its name in lower case, as `dpainf check --json` writes it.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Holds => "holds",
            Self::Untested => "untested",
            Self::Pending => "pending",
            Self::Broken => "broken",
        })
    }
}

/// A `rule`, shortened for a message. Only a rule that lists exceptions is long enough to be cut.
pub(super) fn shown_rule(rule: &str) -> String {
    abridged(rule, 5 * SHOWN_CHARACTERS)
}

impl RuleReport {
    /// The line that `dpainf check` prints if the rule is pending or untested.
    pub fn remark(&self) -> Option<String> {
        let rule = shown_rule(&self.rule);
        match (self.outcome, &self.pending_since) {
            (Outcome::Pending, Some(place)) => {
                Some(format!("{place}: {rule} is pending since this step"))
            }
            (Outcome::Untested, _) => {
                Some(format!("{rule} is untested, since its premise never holds"))
            }
            _ => None,
        }
    }
}

/// One note for all `rules` that are not broken and have met unknown values, since a reset leaves many of them.
pub(super) fn note_on_unknown_values(rules: &[RuleReport]) -> Option<Remark> {
    let mut affected =
        rules.iter().filter(|rule| rule.unknown > 0 && rule.outcome != Outcome::Broken);
    let RuleReport { rule, unknown, first_unknown, .. } = affected.next()?;
    let steps =
        if *unknown == 1 { "this step".into() } else { format!("{unknown} steps from here on") };
    let others = match affected.count() {
        0 => String::new(),
        1 => ", and so does one more rule".into(),
        count => format!(", and so do {count} more rules"),
    };
    let place = first_unknown.as_ref()?;
    Some(Remark::Note(
        format!("{place}: {} meets an unknown value in {steps}{others}", shown_rule(rule)).into(),
    ))
}
