//! The leading congruence with some of its classes copied, so that priorities can depend on the way in.
//!
//! A large automaton often has a few states that share a residual language. A copy for each costs far
//! less than the progress congruences of their whole component.

use super::leading::{Leading, LeadingRun};
use super::tuning::TUNING;
use crate::automata::Loops;
use crate::automata::{Priority, State};

#[derive(Clone, Default, PartialEq)]
pub(super) struct Copies {
    /// The leading class of each state. The classes themselves come first.
    pub classes: Vec<State>,
    /// By state, where its edges begin.
    pub first_edge: Vec<usize>,
    pub targets: Vec<State>,
}

impl Copies {
    /// Without any copy.
    pub fn of(leading: &Leading) -> Self {
        let mut this = Self::default();
        for (class, own) in leading.classes.iter().enumerate() {
            this.classes.push(State::new(class));
            this.first_edge.push(this.targets.len());
            this.targets.extend(own.branches.iter().map(|branch| branch.target));
        }
        this
    }

    /// The edges that recur on `run`.
    fn cycle_of(&self, run: &LeadingRun) -> Vec<usize> {
        let edge = |state: State, branch: usize| self.first_edge[state] + branch;
        let spoke = &run.steps[..run.steps.len() - run.cycle().len()];
        let mut state =
            spoke.iter().fold(State::INITIAL, |state, step| self.targets[edge(state, step.1)]);
        let (mut edges, mut starts) = (Vec::new(), Vec::new());
        loop {
            if let Some(round) = starts.iter().position(|&start| start == state) {
                return edges.split_off(round * run.cycle().len());
            }
            starts.push(state);
            for &(_, branch) in run.cycle() {
                edges.push(edge(state, branch));
                state = self.targets[edge(state, branch)];
            }
        }
    }

    /// A priority for each edge that gives the `runs` their signs, or else the runs that conflict.
    pub fn fit<'a>(
        &self,
        runs: impl IntoIterator<Item = &'a (LeadingRun, bool)>,
    ) -> Result<Vec<Priority>, Vec<usize>> {
        let mut loops = Loops::default();
        runs.into_iter().for_each(|(run, positive)| loops.push(self.cycle_of(run), *positive));
        loops.peel(self.targets.len(), &(Priority::ACCEPTING..Priority::MAX), &mut 0)
    }

    /// With `edge` led to a new copy of its target.
    fn with_copy_for(&self, edge: usize) -> Self {
        let (mut new, old) = (self.clone(), self.targets[edge]);
        new.targets[edge] = State::new(self.classes.len());
        new.classes.push(self.classes[old]);
        new.first_edge.push(self.targets.len());
        let end = self.first_edge.get(old.index() + 1).copied().unwrap_or(self.targets.len());
        new.targets.extend_from_slice(&self.targets[self.first_edge[old]..end]);
        new
    }

    /// Adds the copy that leaves the fewest of the conflicting `runs`. False once there are too many.
    pub fn add_one(&mut self, runs: &[&(LeadingRun, bool)], classes: usize) -> bool {
        if classes < TUNING.many_classes || 2 * self.classes.len() > 3 * classes {
            return false;
        }
        let mut edges = Vec::from_iter(runs.iter().flat_map(|own| self.cycle_of(&own.0)));
        edges.sort_unstable();
        edges.dedup();
        let left =
            |new: &Self| new.fit(runs.iter().copied()).err().map_or(0, |conflict| conflict.len());
        let scored = edges.into_iter().map(|edge| (left(&self.with_copy_for(edge)), edge));
        scored.min().inspect(|&(_, edge)| *self = self.with_copy_for(edge)).is_some()
    }
}
