//! The DPA `B` of step 3: given priorities on the prefixes of the sample, and 0 off them.
//!
//! It is the prefix tree of the coloured words, stored sparsely, since nearly every state has just
//! one transition that stays on the sample.

use std::collections::VecDeque;

use super::mealy::Oracle;
use automata::precise::{ColouredWord, Fwpm};
use automata::search::{Attempt, Control, Stop};
use automata::words::{Example, Letter};
use automata::{Priority, State, is_accepting};
use rayon::prelude::*;

/// The state of all words that are no prefix of the sample.
const OFF_SAMPLE: State = State::INITIAL;

#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub letter: Letter,
    pub priority: Priority,
    pub target: u32,
}

pub(super) struct ColouredSample {
    pub root: State,
    first_branch: Vec<u32>,
    /// Sorted by letter within a state.
    branches: Vec<Branch>,
}

impl ColouredSample {
    /// With the priorities of the join, unless those misclassify a word.
    pub fn by_join(examples: &[Example], fwpm: &Fwpm, control: &Control) -> Attempt<Option<Self>> {
        let colour = |example: &Example| {
            control.poll().map_err(Some)?;
            let word = fwpm.colour(&example.word);
            let agrees = is_accepting(word.recurring_priority()) == example.positive;
            agrees.then_some(word).ok_or(None)
        };
        let mut this = Self::empty();
        let mut starts = Vec::new();
        // In batches, so that only a few words are held twice.
        for batch in examples.chunks(1024) {
            let words: Result<Vec<_>, Option<Stop>> =
                batch.par_iter().with_min_len(128).map(colour).collect();
            match words {
                Ok(words) => starts.extend(words.iter().map(|word| this.add_word(word))),
                Err(stop) => return stop.map_or(Ok(None), Err),
            }
            control.limits.check("the coloured sample", 0, this.branches.len())?;
        }
        Ok(Some(this.with_tree_over(starts)))
    }

    /// Priority 1 on the prefixes of the negative words. The paper takes the prefixes of the
    /// negative loops, which would accept a negative `a(b)^ω`.
    pub fn fallback(examples: &[Example]) -> Self {
        let mut this = Self::empty();
        let add = |Example { word, positive }: &Example| {
            let steps = word.letters().iter().map(|&a| (a, Priority::of_sign(*positive))).collect();
            this.add_word(&ColouredWord { steps, cycle_start: word.spoke().len() })
        };
        let starts = examples.iter().map(add).collect();
        this.with_tree_over(starts)
    }

    fn empty() -> Self {
        Self { root: OFF_SAMPLE, first_branch: vec![0, 0], branches: Vec::new() }
    }

    /// Adds a lasso of states for `word` alone, and returns the first.
    fn add_word(&mut self, word: &ColouredWord) -> State {
        let first = self.states();
        for (place, &(letter, priority)) in word.steps.iter().enumerate() {
            let next = if place + 1 == word.steps.len() { word.cycle_start } else { place + 1 };
            self.branches.push(Branch { letter, priority, target: (first + next) as u32 });
            self.first_branch.push(self.branches.len() as u32);
        }
        State::new(first)
    }

    /// Adds the states for the prefixes that several words share, with their greatest priority.
    fn with_tree_over(mut self, starts: Vec<State>) -> Self {
        if starts.len() < 2 {
            self.root = starts.first().copied().unwrap_or(OFF_SAMPLE);
            return self;
        }
        self.root = State::new(self.states());
        let mut pending = VecDeque::from([starts]);
        while let Some(members) = pending.pop_front() {
            let mut branches: Vec<Branch> =
                members.iter().map(|&member| self.branches(member)[0]).collect();
            branches.sort_unstable_by_key(|branch| (branch.letter, branch.priority));
            for shared in branches.chunk_by(|a, b| a.letter == b.letter) {
                let mut branch = shared[shared.len() - 1];
                if shared.len() > 1 {
                    pending.push_back(
                        shared.iter().map(|branch| State::new(branch.target as usize)).collect(),
                    );
                    branch.target = (self.states() + pending.len()) as u32;
                }
                self.branches.push(branch);
            }
            self.first_branch.push(self.branches.len() as u32);
        }
        self
    }

    pub fn states(&self) -> usize {
        self.first_branch.len() - 1
    }

    /// The transitions of `state` that stay on the sample.
    pub fn branches(&self, state: State) -> &[Branch] {
        &self.branches
            [self.first_branch[state] as usize..self.first_branch[state.index() + 1] as usize]
    }

    pub fn oracle(&self) -> SampleOracle<'_> {
        SampleOracle { sample: self, left_the_sample: false }
    }
}

pub(super) struct SampleOracle<'a> {
    sample: &'a ColouredSample,
    /// Whether some query was no prefix of the sample.
    pub left_the_sample: bool,
}

impl Oracle for SampleOracle<'_> {
    fn root(&self) -> usize {
        self.sample.root.index()
    }

    fn step(&mut self, node: usize, letter: Letter) -> (usize, Priority) {
        let branches = self.sample.branches(State::new(node));
        if let Ok(place) = branches.binary_search_by_key(&letter, |branch| branch.letter) {
            return (branches[place].target as usize, branches[place].priority);
        }
        self.left_the_sample = true;
        (OFF_SAMPLE.index(), Priority::ACCEPTING)
    }

    fn is_silent(&self, node: usize) -> bool {
        node == OFF_SAMPLE.index()
    }
}
