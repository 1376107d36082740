//! The description length, by which all hypotheses are ranked.
//!
//! It is the bits of the hypothesis, and those of a list of the words that it gets wrong. The code for
//! tables favours what automata of real properties have: few states, few edges with short labels,
//! self-loops and sinks, targets that recur, and few priorities in a component. A symbolic hypothesis
//! brings its own bits, since its letters are too many to list.

use super::hypothesis::Hypothesis;
use super::labels::{DecisionTree, numbered};
use super::numbered::Task;
use super::stuttering;
use automata::search::bits::{log2, subset_bits};
use automata::words::Letter;
use automata::{Dpa, State, components};
use rustc_hash::FxHashMap;

// The prices are those of a plausible code, and are not fitted to any tasks.
const STATE_BITS: f32 = 1.0;
const SELF_LOOP_BITS: f32 = 2.0;
/// The price of an edge to another state, besides the bits that say which state.
const MOVE_BITS: f32 = 0.6;
/// The price of each priority that a component uses.
const PRIORITY_BITS: f32 = 1.5;
/// The price of each test of a decision tree, besides the bits that name the proposition.
const TEST_BITS: f32 = 1.0;
/// The price of giving labels letter by letter, where a decision tree is expected.
const TABLE_BITS: f32 = 4.0;
/// The price of a component with several priorities.
const MIXED_BITS: f32 = 3.0;
/// A sink is nearly free, which lets `G a` beat `FG a` where both fit.
const SINK_DISCOUNT: f32 = 3.5;
/// The price of telling a repeated letter from a single one, which few properties do.
pub(crate) const STUTTER_BITS: f32 = 6.0;

/// The price of saying that some signs are wrong, and how many.
const NOISE_BITS: f32 = 6.0;
/// The price of each wrong sign, since most signs are right. Without it, a rare sign would just be
/// taken for noise.
const ERROR_BITS: f32 = 2.0;
/// The price of each error beyond half the words of the rarer sign. Wrong signs fall on words of
/// both signs, so a hypothesis with that many errors has more likely given up on the rarer one.
const RARE_SIGN_BITS: f32 = 4.0;
/// The price of an exception, which is about what it takes to describe one word. If it were less,
/// exceptions would beat a rule for a rare kind of word. If it were more, a contrived rule would
/// beat a simple one with an exception.
pub(crate) const EXCEPTION_BITS: f32 = 30.0;

impl Task {
    /// The bits of `hypothesis` and of a list of its errors.
    pub fn with_errors_listed(&self, hypothesis: &Hypothesis) -> f32 {
        let words = self.examples.len();
        let errors = hypothesis.errors.min(words / 2);
        hypothesis.bits
            + subset_bits(errors as u32, (words - errors) as u32)
            + (hypothesis.errors - errors) as f32
            + RARE_SIGN_BITS * errors.saturating_sub((self.rarer / 2).max(1)) as f32
            + if errors > 0 { NOISE_BITS + ERROR_BITS * errors as f32 } else { 0.0 }
    }

    /// The bits that it takes to list the sign of each word, without any hypothesis.
    pub fn bits_of_signs(&self) -> f32 {
        subset_bits(self.rarer as u32, (self.examples.len() - self.rarer) as u32)
    }

    /// How many of the `errors` are not tolerated, and so have to be repaired.
    pub fn exceptions(&self, errors: usize) -> usize {
        errors.saturating_sub(self.tolerance.unwrap_or(0))
    }

    /// The bits by which hypotheses are ranked.
    pub fn score(&self, hypothesis: &Hypothesis) -> f32 {
        self.with_errors_listed(hypothesis)
            + EXCEPTION_BITS * self.exceptions(hypothesis.errors) as f32
    }

    /// How many times the bits that list an error it adds to the score, roughly.
    pub fn error_weight(&self) -> f32 {
        match self.tolerance {
            None => 4.0,
            Some(_) if 8 * self.rarer < self.examples.len() => 2.5,
            Some(_) => 1.3,
        }
    }
}

pub(crate) fn stutter_bits(dpa: &Dpa) -> f32 {
    if stuttering::is_ignored_by(dpa) { 0.0 } else { STUTTER_BITS }
}

pub(crate) struct TableCode<'a> {
    task: &'a Task,
    /// The bits for a state's labels, by the edge of each letter.
    labels: FxHashMap<Vec<(Letter, usize)>, f32>,
}

impl<'a> TableCode<'a> {
    pub fn new(task: &'a Task) -> Self {
        Self { task, labels: FxHashMap::default() }
    }

    /// The bits that give each letter one of `edges` edges: letter by letter, or by a decision tree.
    fn label_bits(&mut self, letters: Vec<(Letter, usize)>, edges: usize) -> f32 {
        *self.labels.entry(letters).or_insert_with_key(|letters| {
            let orders: f32 = (2..=edges).map(log2).sum();
            let letter_by_letter = letters.len() as f32 * log2(edges) - orders;
            let Some(valuations) = &self.task.valuations else { return letter_by_letter };
            let tests = DecisionTree::fit(valuations, letters).tests() as f32;
            let test_bits = TEST_BITS + log2(self.task.propositions.max(1));
            let by_tree = tests * test_bits + (tests + 1.0) * log2(edges) - orders;
            by_tree.min(letter_by_letter + TABLE_BITS)
        })
    }

    /// The bits for an automaton whose states are all reachable.
    pub fn bits_of(&mut self, dpa: &Dpa) -> f32 {
        let component = components(&dpa.ts);
        let mut incoming = vec![1; dpa.states()];
        let mut all_incoming = dpa.states();
        let mut inner_priorities = vec![Vec::new(); dpa.states()];
        let mut bits = stutter_bits(dpa);
        for state in State::first(dpa.states()) {
            let edges = dpa.grouped_row(state);
            if edges.len() == 1 && edges[0].0.0 == state {
                bits -= SINK_DISCOUNT;
            }
            bits += STATE_BITS + self.label_bits(numbered(&edges, |_| true), edges.len());
            for ((target, priority), _) in edges {
                if target == state {
                    bits += SELF_LOOP_BITS;
                } else {
                    bits += MOVE_BITS + log2(all_incoming) - log2(incoming[target]);
                    incoming[target] += 1;
                    all_incoming += 1;
                }
                if component[target] == component[state] {
                    inner_priorities[component[state]].push(priority);
                }
            }
        }
        for mut priorities in inner_priorities.into_iter().filter(|all| !all.is_empty()) {
            let edges = priorities.len();
            priorities.sort_unstable();
            priorities.dedup();
            bits += if priorities.len() > 1 { MIXED_BITS } else { 0.0 };
            bits += PRIORITY_BITS * priorities.len() as f32 + edges as f32 * log2(priorities.len());
        }
        bits
    }
}
