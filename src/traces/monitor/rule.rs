//! One rule, and where a trace first shows that it is broken.
//!
//! The value of the formula on the steps alone is fast to find, and needs no automaton. It is exact if each
//! proposition occurs with one sign, since the best continuation then gives each its better value for ever. Any
//! other rule also gets an automaton if that is small. It sees that `G(a -> X b) & G(a -> X!b)` forbids `a`.

use std::sync::OnceLock;

use automata::search::Control;
use automata::words::{StepSet, Timeline, Truths};
use automata::{Monitor, Outcome};
use ltl::text::RuleParts;
use ltl::{Formula, Junction, Ltl, Trace, Truth};

/// The work on the automaton of one rule, which is about 20 ms.
const TRANSLATING: u64 = 4_000_000;
/// A lasso is unrolled to at most so many steps more, in search of the step that shows a violation.
const MOST_UNROLLED: usize = 1 << 22;

#[derive(Clone, Debug)]
pub struct Rule {
    /// As the user wrote it.
    pub text: String,
    /// The file and the line, for messages.
    pub place: String,
    /// Over just the propositions that it names.
    pub formula: Formula,
    ltl: Ltl,
    /// What the rule demands of each step. Each step in which this is false counts as a violation.
    demand: Ltl,
    /// The `ψ` of a rule that is written as `G(ψ -> …)`. It is `true` for any other rule with a `G` on top.
    pub premise: Option<Ltl>,
    /// See [`RuleParts::if_stopped`]. `None` if nothing in the rule can wait.
    if_stopped: Option<Ltl>,
    /// `None` if it needs none, or if that would be too large.
    monitor: OnceLock<Option<Monitor>>,
}

pub struct Breach {
    /// It may lie in a later round of a loop.
    pub step: usize,
    pub count: usize,
}

impl Rule {
    pub fn new(text: &str, place: String, formula: Formula, parts: RuleParts) -> Self {
        let premise = parts.premise.or(parts.demand.as_ref().map(|_| Ltl::Constant(true)));
        let demands = formula.outline.guarantees.iter().filter_map(Ltl::under_globally);
        let demand = parts.demand.unwrap_or_else(|| Ltl::and(demands.cloned()));
        let goes_on = Ltl::literal(formula.names.len(), true);
        let can_wait = |rule: &Ltl| {
            rule.find(&|part| {
                *part == goes_on || (matches!(part, Ltl::Iff(_)) && part.is_temporal())
            })
            .is_some()
        };
        Self {
            text: text.into(),
            place,
            ltl: formula.meaning(),
            demand,
            premise,
            if_stopped: parts.if_stopped.filter(can_wait),
            formula,
            monitor: OnceLock::new(),
        }
    }

    /// How often the first `steps` of a trace put the rule to the test. One without a `G` on top is tested once.
    pub fn tests_in(&self, timeline: &Timeline, steps: usize) -> usize {
        match &self.premise {
            None => 1,
            Some(Ltl::Constant(true)) => steps,
            Some(premise) => premise.truths(timeline).surely.slice(0..steps).count(),
        }
    }

    /// The step since which an `F` or a `U` waits, if a finite trace that does not break the rule stops before that is
    /// fulfilled.
    pub fn pending_since(&self, timeline: &Timeline) -> Option<usize> {
        let if_stopped = self.if_stopped.as_ref().filter(|_| timeline.loop_start.is_none())?;
        // One more step stands for all later ones. Only the further proposition is known in it.
        let mut stopped = timeline.clone();
        let steps = timeline.steps;
        stopped.propositions =
            (0..timeline.propositions.len()).map(|it| timeline.truths(it)).collect();
        stopped.propositions.push(Truths::known(StepSet::filled(steps, true).slice(0..steps + 1)));
        stopped.steps += 1;
        stopped.loop_start = Some(steps);
        let is_pending = if_stopped.truth_at(&stopped, 0) == Truth::False;
        is_pending.then(|| waiting_since(if_stopped, &stopped, 0).min(steps.saturating_sub(1)))
    }

    fn monitor(&self) -> Option<&Monitor> {
        let translated = || {
            let formula = Some(&self.formula)
                .filter(|formula| !formula.is_ltlf() && self.ltl.has_both_signs())?;
            formula
                .rough_automaton(&mut Control::default().budget(TRANSLATING))
                .ok()?
                .map(Monitor::new)
        };
        self.monitor.get_or_init(translated).as_ref()
    }

    pub fn is_true_on(&self, timeline: &Timeline) -> bool {
        self.ltl.truth_at(timeline, 0) == Truth::True
    }

    pub fn is_false_on(&self, timeline: &Timeline) -> bool {
        self.ltl.truth_at(timeline, 0) == Truth::False
    }

    /// How the trace breaks the rule, if it does. The propositions of the `timeline` must be the rule's.
    pub fn breach(&self, timeline: &Timeline) -> Option<Breach> {
        let truth = self.ltl.truth_at(timeline, 0);
        if truth == Truth::True {
            return None;
        }
        let shown_at = match self.monitor().map(|monitor| monitor.outcome(timeline)) {
            Some(Outcome::Accepted) => return None,
            Some(Outcome::RejectedAt(step)) => Some(step),
            Some(Outcome::RejectedByLoop) => None,
            None if truth == Truth::Unknown => return None,
            None => self.end_of_shortest_bad_prefix(timeline),
        };
        // `G(req -> F ack)` is broken once for each request that is not answered.
        let broken = !self.demand.truths(timeline).possibly.slice(0..timeline.steps);
        let step = shown_at.or(broken.first()).or(timeline.loop_start).unwrap_or_default();
        // What a whole run still owes shows at its last step.
        let last_step = timeline.steps.saturating_sub(2);
        let step = if self.formula.is_ltlf() {
            shown_at.unwrap_or(last_step).min(last_step)
        } else {
            step
        };
        Some(Breach { step, count: broken.count().max(1) })
    }

    /// The rule must be false on the `timeline`. `None` if only the whole loop shows that.
    fn end_of_shortest_bad_prefix(&self, timeline: &Timeline) -> Option<usize> {
        let cycle = timeline.loop_start.map_or(0, |start| timeline.steps - start);
        // Each operator looks ahead by its steps, or by at most one round of the loop.
        let ahead = if cycle == 0 {
            0
        } else {
            cycle.saturating_mul(self.ltl.size()).saturating_add(self.ltl.length())
        };
        let whole = timeline.prefix(timeline.steps + ahead.min(MOST_UNROLLED));
        if !self.is_false_on(&whole) {
            return None;
        }
        let mut candidates = 0..whole.steps.saturating_sub(1);
        while !candidates.is_empty() {
            let middle = candidates.start.midpoint(candidates.end);
            match self.is_false_on(&whole.prefix(middle + 1)) {
                true => candidates.end = middle,
                false => candidates.start = middle + 1,
            }
        }
        Some(candidates.start)
    }
}

/// The step at which the `F` or `U` began to wait that makes `formula` false at this `step`.
fn waiting_since(formula: &Ltl, stopped: &Timeline, step: usize) -> usize {
    let of_false = |part: &Ltl| {
        (part.truth_at(stopped, step) == Truth::False).then(|| waiting_since(part, stopped, step))
    };
    let first_false = |part: &Ltl| {
        let later = (!part.truths(stopped).possibly).iter().find(|&later| later >= step);
        later.map(|later| waiting_since(part, stopped, later))
    };
    let since = match formula {
        Ltl::Junction(Junction::And, parts) => parts.iter().filter_map(of_false).min(),
        Ltl::Junction(Junction::Or, parts) => parts.iter().filter_map(of_false).max(),
        // What `X` puts off is owed from the step of the `X` on.
        Ltl::Next(steps, part) if matches!(&**part, Ltl::Fixpoint(kind, _) if !kind.is_least()) => {
            Some(waiting_since(part, stopped, stopped.step_of(step + steps)))
        }
        Ltl::Bounded(Junction::And, _, part) => first_false(part),
        Ltl::Fixpoint(kind, pair) if !kind.is_least() => {
            first_false(&pair[usize::from(kind.is_release())])
        }
        _ => None,
    };
    since.unwrap_or(step)
}
