//! Looks for a proof that no LTL formula has an automaton's language.
//!
//! LTL cannot count: whether `u vⁿ w` or `u (vⁿ x)^ω` satisfies a formula is the same for all large `n`
//! (Thomas 1979, Perrin 1984). In an automaton, what `vⁿ` does is periodic once `n` is the number of its
//! states. So one change of the verdict from there on recurs for ever.

use fastrand::Rng;

use super::labelled::Automaton;
use super::walks::Walker;
use super::{State, is_accepting, recurring_priority};
use crate::search::{Attempt, Budget};
use crate::words::{Lasso, Letter, Valuation};

/// The words `v` that are tried, and for each that turns states round, the words `w` and `x`.
const REPEATS: usize = 2000;
const ENDINGS: usize = 8;
/// Up to so many edges, two states are compared exactly.
const FEW_EDGES: usize = 500;

impl Automaton {
    /// Finds a word `v` whose repeats the language counts, or gives up. The automaton must be complete over
    /// the letters that its edges read, with all states reachable.
    pub(crate) fn counted_word(&self, budget: &mut Budget) -> Attempt<Option<Vec<Valuation>>> {
        let mut walker = Walker::new(self, Rng::with_seed(0));
        let read =
            |state: State, letter: &Valuation| self.read(state, letter).expect("it is complete");
        let reading_work = 4 * self.edges.len() / self.states();
        for _ in 0..REPEATS {
            let (mut state, length) =
                (State::new(walker.below(self.states())), 1 + walker.below(4) * walker.below(3));
            let repeated = walker.letters(&mut { state }, length);
            let after = |state| repeated.iter().fold(state, |state, letter| read(state, letter).0);
            let mut seen = Vec::new();
            while !seen.contains(&state) {
                seen.push(state);
                state = after(state);
            }
            budget.spend(reading_work * length * seen.len())?;
            let next = after(state);
            if next == state {
                continue;
            }
            for _ in 0..ENDINGS {
                let (ending, cut) = walker.lasso(state);
                let letters = [&repeated[..], &ending].concat();
                let numbers = Vec::from_iter(Letter::first(letters.len()));
                let (v, w) = numbers.split_at(length);
                let accepts = |start, word: &Lasso| {
                    is_accepting(recurring_priority(start, word, |state, letter| {
                        read(state, &letters[letter])
                    }))
                };
                let in_loop = |n: usize| {
                    accepts(state, &Lasso::new(&[], &[&v.repeat(n), &w[..cut]].concat()))
                };
                let suffix = Lasso::new(&w[..cut], &w[cut..]);
                if accepts(state, &suffix) != accepts(next, &suffix)
                    || in_loop(self.states()) != in_loop(self.states() + 1)
                {
                    return Ok(Some(repeated));
                }
                budget.spend(8 * reading_work * length * self.states())?;
            }
            if self.edges.len() <= FEW_EDGES {
                budget.spend(200 * self.edges.len())?;
                let from = |start| {
                    let mut own = self.clone();
                    own.start = start;
                    own
                };
                if !from(state).is_equivalent(&from(next), &budget.control.limits)? {
                    return Ok(Some(repeated));
                }
            }
        }
        Ok(None)
    }
}
