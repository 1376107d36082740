//! Looks for a proof that no LTL formula has an automaton's language.
//!
//! LTL cannot count: whether `u vⁿ w` or `u (vⁿ x)^ω` satisfies a formula is the same for all large `n`
//! (Thomas 1979, Perrin 1984). In an automaton, what `vⁿ` does is periodic once `n` is the number of its
//! states. So one change of the verdict from there on recurs for ever.

use fastrand::Rng;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::ids::{State, is_accepting};
use super::labelled::Automaton;
use super::table::recurring_priority;
use super::walks::Walker;
use crate::search::{Attempt, Budget};
use crate::words::{Lasso, Letter, Valuation, Word};

/// The words `v` that are tried, and for each that turns states round, the words `w` and `x`.
const REPEATS: usize = 2000;
const ENDINGS: usize = 8;
/// Up to so many edges, two states are compared exactly.
const FEW_EDGES: usize = 500;

/// Words that show that a language counts, so that no LTL formula has it.
///
/// The two words differ by one more copy of `repeated`. With ever more copies, the verdict keeps changing.
#[derive(Clone, Debug)]
pub struct Counting {
    /// A finite trace.
    pub repeated: Word,
    /// A word of the language.
    pub accepted: Word,
    /// A word that is not in the language.
    pub rejected: Word,
}

/// The letters after the repeats, and how many of them come before the loop. With `None`, the repeats are part of
/// the loop, and so are all these letters.
type Ending = (Vec<Valuation>, Option<usize>);

impl Automaton {
    /// Finds a word `v` whose repeats the language counts, or gives up. The automaton must be complete over
    /// the letters that its edges read, with all states reachable.
    pub fn counting(&self, is_plain: bool, budget: &mut Budget) -> Attempt<Option<Counting>> {
        let Some((state, repeated, ending)) = self.counted_word(budget)? else { return Ok(None) };
        let way = self.letters_to(state);
        let word = |letters: &[Valuation], spoke| {
            Word::of_letters(self.propositions.as_slice().into(), is_plain, letters, spoke)
        };
        let with_repeats = |count: usize| {
            let repeats = std::iter::repeat_n(&repeated, count).flatten();
            let letters = Vec::from_iter(way.iter().chain(repeats).chain(&ending.0).cloned());
            word(&letters, way.len() + ending.1.map_or(0, |spoke| count * repeated.len() + spoke))
        };
        // The `state` lies on a cycle of `v`, so the verdict is periodic from the start. In a loop, the runs from
        // all other states must have become periodic too.
        let first = if ending.1.is_some() { 1 } else { self.states() };
        let mut pairs = (first..).map(|count| [with_repeats(count), with_repeats(count + 1)]);
        let pair = pairs.find(|[fewer, more]| self.accepts(fewer) != self.accepts(more));
        let [mut accepted, mut rejected] = pair.expect("the verdict changes for ever");
        if !self.accepts(&accepted) {
            std::mem::swap(&mut accepted, &mut rejected);
        }
        Ok(Some(Counting { repeated: word(&repeated, repeated.len()), accepted, rejected }))
    }

    /// A shortest word that leads to `goal`.
    fn letters_to(&self, goal: State) -> Vec<Valuation> {
        let mut entered_by = IndexMap::from([(self.start, None)]);
        let mut next = 0;
        while !entered_by.contains_key(&goal) {
            let (&source, _) = entered_by.get_index(next).expect("all states are reachable");
            for edge in self.edges_of(source) {
                entered_by.entry(edge.target()).or_insert(Some((source, edge.label())));
            }
            next += 1;
        }
        let steps = std::iter::successors(entered_by[&goal], |(source, _)| entered_by[source]);
        let mut letters = Vec::from_iter(steps.map(|(_, label)| self.labels[label].least()));
        letters.reverse();
        letters
    }

    /// Whether `word` is accepted from `start`. Its letters are places in `letters`.
    ///
    /// A loop that is as long as the automaton has states may be read as many times, so each step is paid for.
    fn accepts_within(
        &self,
        start: State,
        word: &Lasso,
        letters: &[Valuation],
        budget: &mut Budget,
    ) -> Attempt<bool> {
        let mut outcome = Ok(());
        let step = |state, letter: Letter| {
            if outcome.is_ok() {
                outcome = budget.spend(1);
            }
            let (target, priority) = self.read(state, &letters[letter]).expect("it is complete");
            // Once the budget is spent, the run stands still, and so soon repeats.
            (if outcome.is_ok() { target } else { state }, priority)
        };
        let priority = recurring_priority(start, word, step);
        outcome.map(|()| is_accepting(priority))
    }

    /// A state on a cycle of some word `v`, that word, and an ending whose verdict depends on the number of repeats.
    fn counted_word(
        &self,
        budget: &mut Budget,
    ) -> Attempt<Option<(State, Vec<Valuation>, Ending)>> {
        let mut walker = Walker::new(self, Rng::with_seed(0));
        let read =
            |state: State, letter: &Valuation| self.read(state, letter).expect("it is complete");
        let reading_work = 4 * self.edges.len() / self.states();
        for _ in 0..REPEATS {
            let mut state = State::new(walker.below(self.states()));
            let length = 1 + walker.below(4) * walker.below(3);
            let repeated = walker.letters(&mut { state }, length);
            let after = |state| repeated.iter().fold(state, |state, letter| read(state, letter).0);
            let mut seen = FxHashSet::default();
            while seen.insert(state) {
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
                let mut accepts =
                    |start, word: Lasso| self.accepts_within(start, &word, &letters, budget);
                let in_loop = |n: usize| Lasso::new(&[], &[&v.repeat(n), &w[..cut]].concat());
                let suffix = Lasso::new(&w[..cut], &w[cut..]);
                if accepts(state, suffix.clone())? != accepts(next, suffix)? {
                    return Ok(Some((state, repeated, (ending, Some(cut)))));
                } else if accepts(state, in_loop(self.states()))?
                    != accepts(state, in_loop(self.states() + 1))?
                {
                    return Ok(Some((state, repeated, (ending[..cut].to_vec(), None))));
                }
                budget.spend(8 * reading_work * length * self.states())?;
            }
            if self.edges.len() <= FEW_EDGES {
                budget.spend(200 * self.edges.len())?;
                let from = |start| {
                    let mut restarted = self.clone();
                    restarted.start = start;
                    restarted
                };
                if let Some(word) =
                    from(state).counterexample(&from(next), &budget.control.limits)?
                {
                    let ending =
                        (word.letters().cloned().collect(), Some(word.lasso.spoke().len()));
                    return Ok(Some((state, repeated, ending)));
                }
            }
        }
        Ok(None)
    }
}
