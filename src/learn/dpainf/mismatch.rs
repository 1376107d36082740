//! The equivalence oracle of step 4: the least prefix of the sample with a wrong priority.
//!
//! Prefixes are listed in length-lexicographic order as far as needed, each with the hypothesis's
//! state after it. A refinement re-checks only the prefixes that use a changed transition.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use automata::words::Letter;
use automata::{Dpa, Priority, State};

use super::coloured_sample::ColouredSample;

struct Prefix {
    parent: u32,
    letter: Letter,
    priority: Priority,
    sample_state: u32,
    hypothesis_state: u32,
    children: Range<u32>,
}

pub(super) struct MismatchFinder<'a> {
    sample: &'a ColouredSample,
    prefixes: Vec<Prefix>,
    /// How many prefixes have their children listed.
    expanded: usize,
    /// The prefixes that end in each transition. This and `suspects` may hold stale entries.
    users: Vec<Vec<u32>>,
    suspects: BinaryHeap<Reverse<u32>>,
}

impl<'a> MismatchFinder<'a> {
    pub fn new(sample: &'a ColouredSample) -> Self {
        let empty_word = Prefix {
            parent: 0,
            letter: Letter::new(0),
            priority: Priority::ACCEPTING,
            sample_state: sample.root.index() as u32,
            hypothesis_state: 0,
            children: 0..0,
        };
        let prefixes = vec![empty_word];
        Self { sample, prefixes, expanded: 0, users: Vec::new(), suspects: BinaryHeap::new() }
    }

    fn last_transition(&self, hypothesis: &Dpa, prefix: u32) -> usize {
        let Prefix { parent, letter, .. } = self.prefixes[prefix as usize];
        let source = self.prefixes[parent as usize].hypothesis_state;
        source as usize * hypothesis.letters() + letter.index()
    }

    fn is_mismatch(&self, hypothesis: &Dpa, prefix: u32) -> bool {
        let transition = self.last_transition(hypothesis, prefix);
        hypothesis.priorities[transition] != self.prefixes[prefix as usize].priority
    }

    /// Runs the hypothesis again on the `stale` prefixes, and below them while the state changes.
    fn rerun(&mut self, hypothesis: &Dpa, mut stale: Vec<u32>) {
        self.users.resize_with(hypothesis.ts.transitions(), Vec::new);
        while let Some(prefix) = stale.pop() {
            let transition = self.last_transition(hypothesis, prefix);
            self.users[transition].push(prefix);
            if self.is_mismatch(hypothesis, prefix) {
                self.suspects.push(Reverse(prefix));
            }
            let entry = &mut self.prefixes[prefix as usize];
            let target = hypothesis.ts.target(transition);
            if std::mem::replace(&mut entry.hypothesis_state, target.index() as u32)
                != target.index() as u32
            {
                stale.extend(entry.children.clone());
            }
        }
    }

    pub fn update(&mut self, hypothesis: &Dpa, retargeted: &[usize]) {
        let mut stale = Vec::new();
        for &transition in retargeted {
            let users = self.users.get_mut(transition).map(std::mem::take).unwrap_or_default();
            let still_uses = |&prefix: &u32| self.last_transition(hypothesis, prefix) == transition;
            stale.extend(users.into_iter().filter(still_uses));
        }
        // Short prefixes are taken first, so that none is run from an outdated state.
        stale.sort_unstable_by_key(|&prefix| Reverse(prefix));
        stale.dedup();
        self.rerun(hypothesis, stale);
    }

    /// There must be a mismatch, as there is when the hypothesis misclassifies a word.
    pub fn least_mismatch(&mut self, hypothesis: &Dpa) -> Vec<Letter> {
        loop {
            match self.suspects.peek() {
                Some(&Reverse(prefix)) if self.is_mismatch(hypothesis, prefix) => {
                    return self.word(prefix);
                }
                Some(_) => drop(self.suspects.pop()),
                None => self.expand(hypothesis),
            }
        }
    }

    fn expand(&mut self, hypothesis: &Dpa) {
        let parent = self.expanded;
        let first = self.prefixes.len() as u32;
        let branches =
            self.sample.branches(State::new(self.prefixes[parent].sample_state as usize));
        self.prefixes.extend(branches.iter().map(|branch| Prefix {
            parent: parent as u32,
            letter: branch.letter,
            priority: branch.priority,
            sample_state: branch.target,
            hypothesis_state: 0,
            children: 0..0,
        }));
        let children = first..self.prefixes.len() as u32;
        self.prefixes[parent].children = children.clone();
        self.expanded += 1;
        self.rerun(hypothesis, children.collect());
    }

    fn word(&self, mut prefix: u32) -> Vec<Letter> {
        let mut word = Vec::new();
        while prefix != 0 {
            word.push(self.prefixes[prefix as usize].letter);
            prefix = self.prefixes[prefix as usize].parent;
        }
        word.reverse();
        word
    }
}
