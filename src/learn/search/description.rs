//! How simple an automaton is: the bits that it takes to describe it.
//!
//! The code favours what automata of real properties have: few states, few edges with short
//! labels, self-loops and sinks, targets that recur, and few priorities in a component.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::automata::{Dpa, Priority, State, components};
use crate::learn::labels::DecisionTree;
use crate::learn::task::Task;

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

/// The edges of one state.
#[derive(Clone, Default)]
pub(super) struct Row {
    /// The distinct targets and priorities.
    pub edges: Vec<(State, Priority)>,
    label_bits: f32,
}

pub(super) struct Describer<'a> {
    task: &'a Task,
    /// The bits for a state's labels, by the edge of each letter.
    labels: FxHashMap<Vec<usize>, f32>,
    logarithms: Vec<f32>,
    /// Scratch space.
    edge_of_letter: Vec<usize>,
    incoming: Vec<usize>,
    inner: Vec<(usize, u64)>,
    /// The effort spent, for the caller's budget.
    pub work: usize,
}

impl<'a> Describer<'a> {
    pub fn new(task: &'a Task) -> Self {
        Self {
            task,
            labels: FxHashMap::default(),
            logarithms: (0..256).map(|n| libm::log2f(n as f32)).collect(),
            edge_of_letter: Vec::new(),
            incoming: Vec::new(),
            inner: Vec::new(),
            work: 0,
        }
    }

    fn log2(&self, n: usize) -> f32 {
        self.logarithms.get(n).copied().unwrap_or_else(|| libm::log2f(n as f32))
    }

    /// Makes `row` describe the target and priority of each letter.
    pub fn read_row(&mut self, steps: impl Iterator<Item = (State, Priority)>, row: &mut Row) {
        row.edges.clear();
        self.edge_of_letter.clear();
        for step in steps {
            let edge = row.edges.iter().position(|&edge| edge == step).unwrap_or(row.edges.len());
            row.edges.extend((edge == row.edges.len()).then_some(step));
            self.edge_of_letter.push(edge);
        }
        self.work += 3 * self.edge_of_letter.len();
        row.label_bits = self.labels.get(&self.edge_of_letter).copied().unwrap_or_else(|| {
            let known = self.label_bits(row.edges.len());
            self.labels.insert(self.edge_of_letter.clone(), known);
            known
        });
    }

    /// The bits that give each letter one of `edges` edges: letter by letter, or by a decision tree.
    fn label_bits(&mut self, edges: usize) -> f32 {
        let orders: f32 = (2..=edges).map(|n| self.log2(n)).sum();
        let letter_by_letter = self.edge_of_letter.len() as f32 * self.log2(edges) - orders;
        let Some(valuations) = &self.task.valuations else { return letter_by_letter };
        let letters: Vec<_> = self.edge_of_letter.iter().copied().enumerate().collect();
        let tests = DecisionTree::fit(valuations, &letters, &mut self.work).tests() as f32;
        let by_tree = tests * (TEST_BITS + self.log2(self.task.propositions.max(1)))
            + (tests + 1.0) * self.log2(edges)
            - orders;
        by_tree.min(letter_by_letter + TABLE_BITS)
    }

    /// The bits for the `reachable` ones of `rows`. `component` numbers them below `rows.len()`.
    pub fn bits(
        &mut self,
        rows: &[Row],
        reachable: impl Iterator<Item = State> + Clone,
        component: &[usize],
    ) -> f32 {
        let states = reachable.clone().count();
        self.incoming.clear();
        self.incoming.resize(rows.len(), 1);
        self.inner.clear();
        self.inner.resize(rows.len(), (0, 0));
        let (mut bits, mut all_incoming) = (0.0, states);
        for state in reachable {
            let Row { edges, label_bits } = &rows[state];
            bits += STATE_BITS + label_bits;
            for &(target, priority) in edges {
                if target == state {
                    bits += SELF_LOOP_BITS;
                } else {
                    bits += MOVE_BITS + self.log2(all_incoming) - self.log2(self.incoming[target]);
                    self.incoming[target] += 1;
                    all_incoming += 1;
                }
                if component[target] == component[state] {
                    let (count, priorities) = &mut self.inner[component[state]];
                    (*count, *priorities) = (*count + 1, *priorities | 1 << (priority % 64));
                }
            }
            self.work += 4 * edges.len() + 4;
        }
        for &(count, priorities) in self.inner.iter().filter(|inner| inner.0 > 0) {
            let priorities = priorities.count_ones() as usize;
            bits += PRIORITY_BITS * priorities as f32 + count as f32 * self.log2(priorities);
        }
        bits
    }

    /// The bits for an automaton whose states are all reachable.
    pub fn bits_of(&mut self, dpa: &Dpa) -> f32 {
        let mut rows = vec![Row::default(); dpa.states()];
        for (state, row) in rows.iter_mut().enumerate() {
            self.read_row(dpa.row(state), row);
        }
        self.bits(&rows, 0..dpa.states(), &components(&dpa.ts))
    }
}

/// The bits to say which of some things are of one of two kinds, given how many are of each.
pub(super) fn subset_bits(first: u32, second: u32) -> f32 {
    static SMALL: LazyLock<Vec<f32>> = LazyLock::new(|| (0..4096).map(n_log_n).collect());
    fn n_log_n(n: u32) -> f32 {
        n as f32 * libm::log2f(n.max(1) as f32)
    }
    let term = |n: u32| SMALL.get(n as usize).copied().unwrap_or_else(|| n_log_n(n));
    term(first + second) - term(first) - term(second)
}
