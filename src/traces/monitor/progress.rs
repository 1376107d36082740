//! What one rule has come to on one trace, and where the trace first shows that it is broken.
//!
//! The value of the formula on the steps alone is fast to find, and needs no automaton. It is exact if each
//! proposition occurs with one sign, since the best continuation then gives each its better value for ever. Any
//! other rule also gets an automaton if that is small. It sees that `G(a -> X b) & G(a -> X!b)` forbids `a`.

use automata::words::{StepSet, Timeline, Truths};
use automata::{Outcome, State};
use ltl::Trace;

use super::question::{Found, Scenarios, View};
use super::rule::Rule;

/// A lasso is unrolled to at most so many steps more, in search of the step that shows a violation.
const MOST_UNROLLED: usize = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Breach {
    /// It may lie in a later round of a loop.
    pub step: usize,
    pub count: usize,
}

/// What one trace says about one rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Verdict {
    pub breach: Option<Breach>,
    /// The steps at which its premise holds. A rule without a `G` on top is tested once.
    pub tested: usize,
    /// The step since which an `F` or a `U` waits, if a finite trace stops before that is fulfilled.
    pub pending_since: Option<usize>,
    /// The number of steps in which one of its propositions is unknown, and the first of them.
    pub unknown: usize,
    pub first_unknown: Option<usize>,
}

/// The default is for a trace of which nothing has been seen. A whole trace is then one window.
#[derive(Clone, Default)]
pub(super) struct Progress {
    /// The steps that [`Self::look`] has been through.
    seen: usize,
    /// The first step after which no continuation could keep the rule.
    pub broken_at: Option<usize>,
    /// Where the rule's automaton may be after the steps that were seen.
    states: Option<Vec<State>>,
    unknown: Found,
    refutations: Scenarios,
    failures: Scenarios,
    tests: Scenarios,
    waits: Scenarios,
}

/// The `timeline` of a trace that stops, with one more proposition that holds until then. One more step stands for all
/// later ones, and only that proposition is known in it.
fn with_deadline(timeline: &Timeline) -> Timeline {
    let steps = timeline.steps;
    let goes_on = Truths::known(StepSet::filled(steps, true).slice(0..steps + 1));
    let propositions =
        (0..timeline.propositions.len()).map(|it| timeline.truths(it)).chain([goes_on]);
    Timeline { steps: steps + 1, loop_start: Some(steps), propositions: propositions.collect() }
}

impl Progress {
    /// Looks for a violation in those steps of a finite `view` that are new.
    pub fn look(&mut self, rule: &Rule, view: View) {
        let new = self.seen - view.start..view.timeline.steps;
        self.note_unknown(view, new.end);
        if self.broken_at.is_some() || new.is_empty() {
            return;
        }
        let place = match rule.monitor() {
            Some(monitor) => {
                monitor.run(self.states.get_or_insert_with(|| monitor.start()), view.timeline, new)
            }
            None => self.end_of_shortest_bad_prefix(rule, view, new.start),
        };
        self.broken_at = place.map(|place| view.start + place);
    }

    /// Counts the unknown ones among the first `steps` of a `view`, which are seen afterwards.
    fn note_unknown(&mut self, view: View, steps: usize) {
        let in_doubt =
            view.timeline.propositions.iter().filter(|truths| truths.surely != truths.possibly);
        if let Some(unknown) = in_doubt.map(Truths::unknown).reduce(|all, more| all | &more) {
            self.unknown =
                self.unknown.and(&unknown.slice(self.seen - view.start..steps), self.seen);
        }
        self.seen = view.start + steps;
    }

    /// Goes through a `view` that it has looked at. The next one begins with its last `overlap` steps.
    pub fn advance(&mut self, rule: &Rule, view: View, overlap: usize) {
        let questions = rule.questions();
        if let Some(refutations) = &questions.refutations
            && self.broken_at.is_none()
            && rule.monitor().is_none()
        {
            refutations.advance(&mut self.refutations, view, overlap);
        }
        questions.failures.advance(&mut self.failures, view, overlap);
        questions.tests.iter().for_each(|tests| tests.advance(&mut self.tests, view, overlap));
        if let Some(waits) = &questions.waits {
            let mut going_on = view.timeline.clone();
            going_on.propositions.push(Truths::known(StepSet::filled(going_on.steps, true)));
            waits.advance(&mut self.waits, View { timeline: &going_on, ..view }, overlap);
        }
    }

    /// The steps that the verdict may name.
    pub fn named_steps(&self) -> impl Iterator<Item = usize> {
        self.waits.first_steps().chain(self.unknown.first)
    }

    /// Whether the rule is false on a trace that ends with this `view`.
    fn is_refuted(&self, rule: &Rule, view: View) -> bool {
        if view.start == 0 {
            return rule.is_false_on(view.timeline);
        }
        let found = match &rule.questions().refutations {
            Some(refutations) => refutations.answer(&self.refutations, view, None),
            None => rule.questions().failures.answer(&self.failures, view, None),
        };
        found.count > 0
    }

    /// The first step of a finite `view`, from the step `first` on, after which the rule is false.
    fn end_of_shortest_bad_prefix(&self, rule: &Rule, view: View, first: usize) -> Option<usize> {
        if !self.is_refuted(rule, view) {
            return None;
        }
        let mut candidates = first..view.timeline.steps.saturating_sub(1);
        while !candidates.is_empty() {
            let middle = candidates.start.midpoint(candidates.end);
            match self
                .is_refuted(rule, View { timeline: &view.timeline.prefix(middle + 1), ..view })
            {
                true => candidates.end = middle,
                false => candidates.start = middle + 1,
            }
        }
        Some(candidates.start)
    }

    /// Whether a lasso that ends with this `view` breaks the rule, and then the step that shows it, if one does.
    fn violation_by_lasso(&self, rule: &Rule, view: View) -> Option<Option<usize>> {
        let timeline = view.timeline;
        if let Some(monitor) = rule.monitor() {
            return match monitor.outcome(timeline) {
                Outcome::Accepted => None,
                Outcome::RejectedAt(step) => Some(Some(step)),
                Outcome::RejectedByLoop => Some(None),
            };
        } else if self.broken_at.is_some() {
            return Some(self.broken_at);
        } else if !self.is_refuted(rule, view) {
            return None;
        } else if view.start > 0 {
            return Some(None);
        }
        // Each operator looks ahead by its steps, or by at most one round of the loop.
        let cycle = timeline.steps - timeline.loop_start();
        let ahead = if rule.formula.is_ltlf() {
            0
        } else {
            cycle.saturating_mul(rule.ltl.size()).saturating_add(rule.ltl.length())
        };
        let unrolled = timeline.prefix(timeline.steps + ahead.min(MOST_UNROLLED));
        Some(self.end_of_shortest_bad_prefix(rule, View { timeline: &unrolled, start: 0 }, 0))
    }

    /// How a trace that ends with this `view` breaks the rule, if it does.
    pub fn breach(&mut self, rule: &Rule, view: View) -> Option<Breach> {
        let timeline = view.timeline;
        let shown_at = match timeline.loop_start {
            _ if view.start == 0 && rule.is_true_on(timeline) => return None,
            Some(_) => self.violation_by_lasso(rule, view)?,
            None if timeline.steps == 0 => rule.has_no_word().then_some(Some(0))?,
            None => {
                self.look(rule, view);
                Some(self.broken_at?)
            }
        };
        // `G(req -> F ack)` is broken once for each request that is not answered.
        let failures = rule.questions().failures.answer(&self.failures, view, Some(timeline.steps));
        // What a whole run still owes shows at its last step.
        let last_step = (view.start + timeline.steps).saturating_sub(2);
        let step = match rule.formula.is_ltlf() {
            true => shown_at.unwrap_or(last_step).min(last_step),
            false => shown_at.or(failures.first).or(timeline.loop_start).unwrap_or_default(),
        };
        Some(Breach { step, count: failures.count.max(1) })
    }

    /// The verdict on a trace that ends with this `view`, but without a breach. The first `steps` of the view are those
    /// of the run.
    pub fn verdict_without_breach(mut self, rule: &Rule, view: View, steps: usize) -> Verdict {
        let questions = rule.questions();
        self.note_unknown(view, steps.max(self.seen - view.start));
        let waits = questions.waits.as_ref().filter(|_| view.timeline.loop_start.is_none());
        let waiting = waits.and_then(|waits| {
            waits
                .answer(&self.waits, View { timeline: &with_deadline(view.timeline), ..view }, None)
                .first
        });
        let tested = match (&questions.tests, &rule.premise) {
            (Some(tests), _) => tests.answer(&self.tests, view, Some(steps)).count,
            (None, Some(_)) => view.start + steps,
            (None, None) => 1,
        };
        Verdict {
            breach: None,
            tested,
            pending_since: waiting.map(|step| step.min((view.start + steps).saturating_sub(1))),
            unknown: self.unknown.count,
            first_unknown: self.unknown.first,
        }
    }

    pub fn verdict(mut self, rule: &Rule, view: View, steps: usize) -> Verdict {
        Verdict {
            breach: self.breach(rule, view),
            ..self.verdict_without_breach(rule, view, steps)
        }
    }
}
