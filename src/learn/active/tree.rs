//! Discrimination trees (Kearns and Vazirani), and the search for where a counterexample goes wrong
//! (Rivest and Schapire).

use crate::automata::State;
use crate::search::Attempt;

#[derive(Clone)]
enum Fork<E> {
    Leaf(State),
    /// An experiment, and the nodes for its two outcomes.
    Inner(E, [usize; 2]),
}

/// Sorts words into states by experiments.
#[derive(Clone)]
pub(super) struct Tree<E> {
    nodes: Vec<Fork<E>>,
}

impl<E> Tree<E> {
    pub fn new(state: State) -> Self {
        Self { nodes: vec![Fork::Leaf(state)] }
    }

    /// The state of a word, given its `outcome` in each experiment.
    pub fn sift(&self, mut outcome: impl FnMut(&E) -> Attempt<bool>) -> Attempt<State> {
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
    pub fn split(&mut self, old: State, new: State, experiment: E, new_outcome: bool) {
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
    let (mut same, mut other) = (0, end);
    while other - same > 1 {
        let middle = same.midpoint(other);
        *(if outcome(middle)? == first { &mut same } else { &mut other }) = middle;
    }
    Ok(same)
}
