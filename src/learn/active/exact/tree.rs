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
    parents: Vec<usize>,
}

impl<E, S: Copy + PartialEq> Tree<E, S> {
    pub fn new(state: S) -> Self {
        Self { nodes: vec![Fork::Leaf(state)], parents: vec![0] }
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

    /// The states of several words, each in its own tree. The `outcomes` are those of some of the words, given by
    /// their places, in one experiment each. So the words of one level make one batch.
    pub fn sift(
        trees: &[&Self],
        mut outcomes: impl FnMut(&[(usize, &E)]) -> Attempt<Vec<bool>>,
    ) -> Attempt<Vec<S>> {
        let mut forks = Vec::from_iter(trees.iter().map(|tree| &tree.nodes[0]));
        loop {
            let mut states = Vec::new();
            let mut experiments = Vec::new();
            for (word, fork) in forks.iter().enumerate() {
                match fork {
                    Fork::Leaf(state) => states.push(*state),
                    Fork::Inner(experiment, _) => experiments.push((word, experiment)),
                }
            }
            if experiments.is_empty() {
                return Ok(states);
            }
            for (&(word, _), outcome) in experiments.iter().zip(outcomes(&experiments)?) {
                if let Fork::Inner(_, children) = forks[word] {
                    forks[word] = &trees[word].nodes[children[usize::from(outcome)]];
                }
            }
        }
    }

    /// The experiment that tells two states apart, and its outcome for the `first`.
    pub fn parting(&self, first: S, second: S) -> Option<(&E, bool)> {
        let mut nodes = [self.leaf(first), self.leaf(second)];
        // A node comes after its parent, so the later of two is no ancestor of the other.
        while nodes[0] != nodes[1] {
            let later = usize::from(nodes[1] > nodes[0]);
            let parent = self.parents[nodes[later]];
            if let Fork::Inner(experiment, children) = &self.nodes[parent]
                && children.contains(&nodes[1 - later])
            {
                return Some((experiment, children[1] == nodes[0]));
            }
            nodes[later] = parent;
        }
        None
    }

    fn leaf(&self, state: S) -> usize {
        let is_leaf = |node: &Fork<E, S>| matches!(node, Fork::Leaf(leaf) if *leaf == state);
        self.nodes.iter().position(is_leaf).expect("each state has a leaf")
    }

    /// Parts the `old` state from a `new` one, whose outcome in `experiment` is `new_outcome`.
    pub fn split(&mut self, old: S, new: S, experiment: E, new_outcome: bool) {
        let leaf = self.leaf(old);
        let first = self.nodes.len();
        self.nodes[leaf] = Fork::Inner(experiment, [first, first + 1]);
        self.parents.extend([leaf; 2]);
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
