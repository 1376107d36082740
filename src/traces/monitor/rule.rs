//! One rule, and where a trace first shows that it is broken.
//!
//! The value of the formula on the steps alone is fast to find, and needs no automaton. It is exact if each
//! proposition occurs with one sign, since the best continuation then gives each its better value for ever. Any
//! other rule also gets an automaton if that is small. It sees that `G(a -> X b) & G(a -> X!b)` forbids `a`.

use std::sync::OnceLock;

use automata::search::Control;
use automata::words::Timeline;
use automata::{Monitor, Outcome};
use ltl::{Formula, Ltl, Truth};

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
    /// `None` if it needs none, or if that would be too large.
    monitor: OnceLock<Option<Monitor>>,
}

pub struct Breach {
    /// It may lie in a later round of a loop.
    pub step: usize,
    pub count: usize,
}

impl Rule {
    /// `demand` is the `φ` of a rule that is written as `G φ`.
    pub fn new(text: &str, place: String, formula: Formula, demand: Option<Ltl>) -> Self {
        let demands = formula.outline.guarantees.iter().filter_map(Ltl::under_globally);
        let demand = demand.unwrap_or_else(|| Ltl::and(demands.cloned()));
        let ltl = formula.meaning();
        Self { text: text.into(), place, ltl, demand, formula, monitor: OnceLock::new() }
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
