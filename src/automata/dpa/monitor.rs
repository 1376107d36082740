//! Runs an automaton along a timeline, to find the first step after which no continuation is accepted.
//!
//! Where a value is unknown, the run may take either edge. So the monitor follows a set of states.

use rustc_hash::FxHashMap;

use super::ids::{Priority, State, is_accepting};
use super::labelled::Automaton;
use super::table::recurring_priority;
use crate::words::{Label, Lasso, Letter, Numbering, Timeline};

/// The known steps are forgotten beyond this many, so that memory stays bounded.
const KNOWN_STEPS: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// The lasso is accepted, or the finite trace has an accepted continuation.
    Accepted,
    /// The steps up to this one have no accepted continuation. It may lie in a later round of the loop.
    RejectedAt(usize),
    /// Each prefix has an accepted continuation, but the lasso is rejected.
    RejectedByLoop,
}

#[derive(Clone, Debug)]
pub struct Monitor {
    automaton: Automaton,
    live: Vec<bool>,
}

/// The values of one `step` as a number, if the propositions are few enough.
fn key_of(timeline: &Timeline, step: usize) -> Option<u64> {
    let few = Some(&timeline.propositions).filter(|all| all.len() <= 32)?;
    Some(few.iter().fold(0, |key, truths| {
        key << 2
            | u64::from(truths.surely.contains(step)) << 1
            | u64::from(truths.possibly.contains(step))
    }))
}

impl Monitor {
    pub fn new(automaton: Automaton) -> Self {
        Self { live: automaton.live_states(), automaton }
    }

    /// The propositions of the `timeline` must be those of the automaton.
    pub fn outcome(&self, timeline: &Timeline) -> Outcome {
        let start = self.automaton.start;
        if !self.live[start] {
            return Outcome::RejectedAt(0);
        }
        let mut sets = Numbering::from_iter([Vec::new(), vec![start]]);
        let mut known = FxHashMap::<(usize, u64), usize>::default();
        let mut at_loop_start = Numbering::default();
        let mut set = 1;
        for index in 0.. {
            let step = timeline.step_of(index);
            if step == timeline.steps {
                return Outcome::Accepted;
            } else if Some(step) == timeline.loop_start && !at_loop_start.insert(set) {
                break;
            }
            let key = key_of(timeline, step).map(|key| (set, key));
            set = key.and_then(|key| known.get(&key).copied()).unwrap_or_else(|| {
                let next = sets.insert_full(self.successors(&sets[set], timeline, step)).0;
                if known.len() == KNOWN_STEPS {
                    known.clear();
                }
                known.extend(key.map(|key| (key, next)));
                next
            });
            if set == 0 {
                return Outcome::RejectedAt(index);
            }
        }
        match sets[set].iter().any(|&state| self.accepts_loop(state, timeline)) {
            true => Outcome::Accepted,
            false => Outcome::RejectedByLoop,
        }
    }

    /// The live states to which one `step` may lead from the `states`, sorted.
    fn successors(&self, states: &[State], timeline: &Timeline, step: usize) -> Vec<State> {
        let known = timeline.cube(step);
        let cube = (known.len() < timeline.propositions.len()).then(|| Label::cube(&known));
        let valuation = timeline.valuation(step);
        let may_be_read = |label: &Label| match &cube {
            Some(cube) => label.intersects(cube) != Ok(false),
            None => label.contains(&valuation),
        };
        let edges = states.iter().flat_map(|&state| self.automaton.edges_of(state));
        let taken = edges.filter(|edge| {
            self.live[edge.target()] && may_be_read(&self.automaton.labels[edge.label()])
        });
        let mut targets = Vec::from_iter(taken.map(|edge| edge.target()));
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    fn accepts_loop(&self, state: State, timeline: &Timeline) -> bool {
        let steps = timeline.loop_start.unwrap_or_default()..timeline.steps;
        let valuations = Vec::from_iter(steps.map(|step| timeline.valuation(step)));
        let cycle = Lasso::new(&[], &Vec::from_iter(Letter::first(valuations.len())));
        let sink = State::new(self.automaton.states());
        is_accepting(recurring_priority(state, &cycle, |state, letter| {
            let edge = (state < sink).then(|| self.automaton.read(state, &valuations[letter]));
            edge.flatten().unwrap_or((sink, Priority::REJECTING))
        }))
    }
}
