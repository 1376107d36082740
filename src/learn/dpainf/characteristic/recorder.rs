//! An oracle that notes the Mealy learner's queries, so that a sample can answer them all.
//!
//! It answers from the precise DPA, and keeps the words asked as a tree of prefixes. A characteristic sample then needs
//! one lasso through each leaf that none of its words passes yet.

use crate::dpainf::mealy::Oracle;
use automata::words::{Lasso, Letter, Numbering};
use automata::{Dpa, Priority, State};
use rustc_hash::FxHashMap;

/// Answers from the precise DPA, and keeps the tree of all words asked.
pub(super) struct Recorder<'a> {
    precise: &'a Dpa,
    /// Parent, last letter and state of the precise DPA.
    nodes: Vec<(usize, Letter, State)>,
    children: FxHashMap<(usize, Letter), usize>,
}

impl<'a> Recorder<'a> {
    pub fn new(precise: &'a Dpa) -> Self {
        Self {
            precise,
            nodes: vec![(0, Letter::new(0), State::INITIAL)],
            children: FxHashMap::default(),
        }
    }

    /// The number of prefixes asked.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Lassos that, with `words`, have every query as a prefix.
    pub fn uncovered_by(&self, words: &Numbering<Lasso>) -> Vec<Lasso> {
        let mut covered = vec![false; self.nodes.len()];
        self.nodes.iter().for_each(|&(parent, ..)| covered[parent] = true);
        for word in words {
            word.unrolled().try_fold(0, |node, letter| {
                self.children.get(&(node, letter)).copied().inspect(|&child| covered[child] = true)
            });
        }
        let lasso = |leaf: usize| {
            let ancestors = std::iter::successors(Some(leaf), |&node| Some(self.nodes[node].0));
            let mut spoke: Vec<Letter> =
                ancestors.take_while(|&node| node != 0).map(|node| self.nodes[node].1).collect();
            spoke.reverse();
            Lasso::new(&spoke, &[self.nodes[leaf].1])
        };
        (0..self.nodes.len()).filter(|&node| !covered[node]).map(lasso).collect()
    }
}

impl Oracle for Recorder<'_> {
    fn root(&self) -> usize {
        0
    }

    fn step(&mut self, node: usize, letter: Letter) -> (usize, Priority) {
        let (state, priority) = self.precise.step(self.nodes[node].2, letter);
        let child = self.children.entry((node, letter)).or_insert_with(|| {
            self.nodes.push((node, letter, state));
            self.nodes.len() - 1
        });
        (*child, priority)
    }
}
