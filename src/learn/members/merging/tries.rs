//! Merging is greedy, so it is tried again and again with other choices. The number of a try decides its choices.

use crate::task::Turn;
use automata::Dpa;
use automata::search::{Attempt, Budget, optional};
use rayon::prelude::*;

#[derive(Default)]
pub(super) struct Tries {
    made: u64,
}

impl Tries {
    /// Makes `count` more tries side by side, each with a budget of `steps`. `merged` gets the number of a try and a
    /// limit on the states. Returns the automata of the tries that have finished, and the steps that all have spent.
    pub fn make(
        &mut self,
        count: u64,
        steps: u64,
        Turn { control, judge, .. }: &Turn,
        merged: impl Fn(u64, usize, &mut Budget) -> Attempt<Dpa> + Sync,
    ) -> Attempt<(Vec<Dpa>, u64)> {
        // An automaton that is far larger than the best so far will not be simpler.
        let most_states = judge.standing().consistent_states().saturating_mul(2).max(16);
        let attempt = |number: u64| {
            let budget = &mut control.budget(steps);
            Ok((optional(merged(number, most_states, budget))?, steps - budget.left()))
        };
        let numbers = self.made..self.made + count;
        let outcomes: Vec<_> = numbers.into_par_iter().map(attempt).collect::<Attempt<_>>()?;
        self.made += count;
        let spent = outcomes.iter().map(|(_, steps)| steps).sum();
        Ok((outcomes.into_iter().filter_map(|(dpa, _)| dpa).collect(), spent))
    }
}
