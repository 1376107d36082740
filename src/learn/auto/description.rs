//! How simple an automaton is: the bits that it takes to describe it.
//!
//! The code favours what automata of real properties have: few states, few edges with short
//! labels, self-loops and sinks, targets that recur, and few priorities in a component.

use rustc_hash::FxHashMap;

use crate::automata::{Dpa, components};
use crate::learn::problem::labels::{DecisionTree, numbered};
use crate::learn::problem::task::Task;
use crate::search::bits::log2;
use crate::words::Letter;

/// The prices are those of a plausible code, and are not fitted to any tasks.
const STATE_BITS: f32 = 1.0;
const SELF_LOOP_BITS: f32 = 2.0;
/// For an edge to another state, besides the bits that say which.
const MOVE_BITS: f32 = 0.6;
/// For each priority that a component uses.
const PRIORITY_BITS: f32 = 1.5;
/// For each test of a decision tree, besides the bits that name the proposition.
const TEST_BITS: f32 = 1.0;
/// For giving labels letter by letter where a decision tree is expected.
const TABLE_BITS: f32 = 4.0;

/// For a component that is not weak. Half or twice finds as many in suite `small`.
const MIXED_BITS: f32 = 3.0;
/// A sink is nearly free, which lets `G a` beat `FG a` where both fit. Half or twice finds as many
/// in suite `small`.
const SINK_DISCOUNT: f32 = 3.5;

pub(super) struct Describer<'a> {
    task: &'a Task,
    /// The bits for a state's labels, by the edge of each letter.
    labels: FxHashMap<Vec<(Letter, usize)>, f32>,
}

impl<'a> Describer<'a> {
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
        let (mut incoming, mut all_incoming) = (vec![1; dpa.states()], dpa.states());
        let mut inner_priorities = vec![Vec::new(); dpa.states()];
        let mut bits = 0.0;
        for state in 0..dpa.states() {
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
