//! Discrimination trees (Kearns and Vazirani), and the search for where a counterexample goes wrong (Rivest and
//! Schapire).
//!
//! An inner node is an experiment, and a leaf is a state. A word finds its state by the outcomes on one path from the
//! root, so it takes a query for each level and not for each experiment. Along a counterexample, the outcome differs
//! between the two ends, and a binary search finds one step at which it changes.

use automata::search::Attempt;

#[derive(Clone)]
enum Fork<E, S> {
    Leaf(S),
    /// An experiment, and the nodes for its two outcomes.
    Inner(E, [usize; 2]),
}

/// Sorts words into states `S` by experiments `E`.
#[derive(Clone)]
pub(super) struct Tree<E, S> {
    nodes: Vec<Fork<E, S>>,
}

impl<E, S: Copy + PartialEq> Tree<E, S> {
    pub fn new(state: S) -> Self {
        Self { nodes: vec![Fork::Leaf(state)] }
    }

    pub fn is_leaf(&self) -> bool {
        self.nodes.len() == 1
    }

    pub fn experiments(&self) -> impl Iterator<Item = &E> {
        self.nodes.iter().filter_map(|node| match node {
            Fork::Leaf(_) => None,
            Fork::Inner(experiment, _) => Some(experiment),
        })
    }

    /// The state of a word, given its `outcome` in each experiment.
    pub fn sift(&self, mut outcome: impl FnMut(&E) -> Attempt<bool>) -> Attempt<S> {
        let mut node = 0;
        loop {
            match &self.nodes[node] {
                Fork::Leaf(state) => return Ok(*state),
                Fork::Inner(experiment, children) => {
                    node = children[usize::from(outcome(experiment)?)]
                }
            }
        }
    }

    /// Parts the `old` state from a `new` one, whose outcome in `experiment` is `new_outcome`.
    pub fn split(&mut self, old: S, new: S, experiment: E, new_outcome: bool) {
        let leaf =
            self.nodes.iter().position(|node| matches!(node, Fork::Leaf(state) if *state == old));
        let first = self.nodes.len();
        self.nodes[leaf.expect("each state has a leaf")] =
            Fork::Inner(experiment, [first, first + 1]);
        self.nodes.extend(if new_outcome { [old, new] } else { [new, old] }.map(Fork::Leaf));
    }
}

/// A place `i` below `end` at which `outcome(i)` is `first` and `outcome(i + 1)` is not, given that
/// this holds of 0 and `end`.
pub(super) fn breakpoint(
    end: usize,
    first: bool,
    mut outcome: impl FnMut(usize) -> Attempt<bool>,
) -> Attempt<usize> {
    let mut same = 0;
    let mut other = end;
    while other - same > 1 {
        let middle = same.midpoint(other);
        *(if outcome(middle)? == first { &mut same } else { &mut other }) = middle;
    }
    Ok(same)
}
