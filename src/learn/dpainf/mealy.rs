//! The active Mealy learner of step 4: a discrimination tree (Kearns and Vazirani), with
//! counterexamples cut by binary search (Rivest and Schapire).
//!
//! Hypotheses only grow, and never beyond the least machine that agrees with the oracle. The
//! queries depend on nothing but the answers, which characteristic samples rely on.

use std::collections::VecDeque;

use automata::words::Letter;
use automata::{Dpa, Priority, State};

/// Answers output queries letter by letter. A node stands for the word read so far.
pub(crate) trait Oracle {
    fn root(&self) -> usize;

    fn step(&mut self, node: usize, letter: Letter) -> (usize, Priority);

    /// Whether every output from `node` on is known to be 0.
    fn is_silent(&self, _node: usize) -> bool {
        false
    }
}

enum Tree {
    Leaf(State),
    /// Parts words by the last output on `suffix` after them.
    Inner {
        suffix: Box<[Letter]>,
        children: Vec<(Priority, usize)>,
    },
}

struct Access {
    /// The oracle's node for the state's access word.
    node: usize,
    leaf: usize,
    /// The transitions that lead here, with the oracle's nodes for their words.
    incoming: Vec<(usize, usize)>,
}

pub(crate) struct MealyLearner<O> {
    oracle: O,
    hypothesis: Dpa,
    tree: Vec<Tree>,
    states: Vec<Access>,
    /// Transitions into silent nodes. Most are, and the first is sifted on behalf of all.
    silent: Vec<usize>,
    /// Transitions in need of a target, with their oracle nodes and where to sift from.
    unsifted: VecDeque<(usize, usize, usize)>,
}

impl<O: Oracle> MealyLearner<O> {
    pub fn new(oracle: O, letters: usize) -> Self {
        let mut learner = Self {
            oracle,
            hypothesis: Dpa::new(letters, []),
            tree: Vec::new(),
            states: Vec::new(),
            silent: Vec::new(),
            unsifted: VecDeque::new(),
        };
        learner.add_state(learner.oracle.root());
        learner.close();
        learner
    }

    pub fn hypothesis(&self) -> &Dpa {
        &self.hypothesis
    }

    pub fn oracle(&self) -> &O {
        &self.oracle
    }

    pub fn into_oracle(self) -> O {
        self.oracle
    }

    fn last_output(oracle: &mut O, mut node: usize, word: &[Letter]) -> Priority {
        let mut output = Priority::ACCEPTING;
        for &letter in word {
            if oracle.is_silent(node) {
                return Priority::ACCEPTING;
            }
            (node, output) = oracle.step(node, letter);
        }
        output
    }

    /// Adds a state with a leaf of its own.
    fn add_state(&mut self, node: usize) {
        let state = self.states.len();
        self.states.push(Access { node, leaf: self.tree.len(), incoming: Vec::new() });
        self.tree.push(Tree::Leaf(State::new(state)));
        let silent_target =
            self.silent.first().map_or(0, |&first| self.hypothesis.ts.target(first).index());
        let letters = self.hypothesis.letters();
        self.hypothesis.push_state(Letter::first(letters).map(|letter| {
            let (next, output) = self.oracle.step(node, letter);
            let transition = state * letters + letter.index();
            let is_silent = self.oracle.is_silent(next);
            if !is_silent || self.silent.is_empty() {
                self.unsifted.push_back((transition, next, 0));
            }
            self.silent.extend(is_silent.then_some(transition));
            (State::new(if is_silent { silent_target } else { 0 }), output)
        }));
    }

    /// The state for the word of `node`, which is a new one if the tree has no place for the word.
    fn sift(&mut self, node: usize, mut place: usize) -> State {
        loop {
            let fresh = self.tree.len();
            match &mut self.tree[place] {
                Tree::Leaf(state) => return *state,
                Tree::Inner { suffix, children } => {
                    let output = Self::last_output(&mut self.oracle, node, suffix);
                    place = children.iter().find(|c| c.0 == output).map_or(fresh, |c| c.1);
                    if place == fresh {
                        children.push((output, fresh));
                        self.add_state(node);
                    }
                }
            }
        }
    }

    /// Gives every transition its target, and returns those whose target has changed.
    fn close(&mut self) -> Vec<usize> {
        let mut retargeted = Vec::new();
        while let Some((transition, node, place)) = self.unsifted.pop_front() {
            let target = self.sift(node, place);
            self.states[target].incoming.push((transition, node));
            if self.hypothesis.ts.target(transition) != target {
                let alike =
                    if self.oracle.is_silent(node) { &self.silent[..] } else { &[transition] };
                alike.iter().for_each(|&each| self.hypothesis.ts.set_target(each, target));
                retargeted.extend(alike);
            }
        }
        retargeted
    }

    /// Adds at least one state, given a word on whose last letter the hypothesis is wrong.
    /// Returns the transitions whose target has changed.
    pub fn refine(&mut self, counterexample: &[Letter]) -> Vec<usize> {
        // The output once the first `cut` letters are replaced by their state's access word.
        let mut output_at = |cut: usize| {
            let state = self.hypothesis.ts.after(State::INITIAL, &counterexample[..cut]);
            Self::last_output(&mut self.oracle, self.states[state].node, &counterexample[cut..])
        };
        let mut right = 0;
        let mut wrong = counterexample.len() - 1;
        let wrong_output = output_at(wrong);
        while wrong - right > 1 {
            let middle = right.midpoint(wrong);
            *(if output_at(middle) == wrong_output { &mut wrong } else { &mut right }) = middle;
        }
        let state = self.hypothesis.ts.after(State::INITIAL, &counterexample[..wrong]);
        let Access { leaf, incoming, .. } = &mut self.states[state];
        let split = std::mem::replace(leaf, self.tree.len());
        self.unsifted
            .extend(incoming.drain(..).map(|(transition, node)| (transition, node, split)));
        let children = vec![(wrong_output, self.tree.len())];
        self.tree[split] = Tree::Inner { suffix: counterexample[wrong..].into(), children };
        self.tree.push(Tree::Leaf(state));
        self.close()
    }
}
