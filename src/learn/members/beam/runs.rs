//! The runs that wait at missing transitions, and the bits that their signs cost.
//!
//! A partial system has not explained those words yet, so it pays for listing their signs. That is cheap where the runs
//! at one transition mostly agree, or where a word's loop nearly always has that sign. So the beam prefers the systems
//! that sort the words by sign, long before any loop has closed.

use automata::search::bits::subset_bits;
use automata::words::{Example, Suffixes};
use rustc_hash::FxHashMap;

/// The price for writing the signs at a transition down together.
const AGREEMENT_BITS: f32 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct ParkedRun {
    /// The missing transition that it waits at.
    pub transition: u32,
    pub suffix: u32,
    pub positive: bool,
    /// The bits that the run's sign costs while it is unexplained.
    pub bits: f32,
}

/// The runs that are parked at one transition.
#[derive(Clone, Copy, Default)]
pub(super) struct Waiting {
    pub bits: f32,
    /// How many negative runs wait here, and how many positive ones.
    pub counts: [u32; 2],
}

impl Waiting {
    pub fn add(&mut self, run: ParkedRun) {
        self.bits += run.bits;
        self.counts[usize::from(run.positive)] += 1;
    }

    /// The bits for their signs: each by its loop, or all together if they mostly agree.
    pub fn cost(self) -> f32 {
        self.bits.min(AGREEMENT_BITS + subset_bits(self.counts[0], self.counts[1]))
    }
}

/// The parked runs by their suffix, as linked lists that can be cut back.
pub(super) struct Futures {
    head: Vec<u32>,
    /// A run and the next entry of its list.
    pub entries: Vec<(ParkedRun, u32)>,
}

impl Futures {
    pub fn new(suffixes: &Suffixes) -> Self {
        Self { head: vec![u32::MAX; suffixes.len()], entries: Vec::new() }
    }

    pub fn add(&mut self, run: ParkedRun) {
        let next =
            std::mem::replace(&mut self.head[run.suffix as usize], self.entries.len() as u32);
        self.entries.push((run, next));
    }

    pub fn sign(&self, transition: u32, suffix: u32) -> Option<bool> {
        let entry = |index: u32| self.entries.get(index as usize);
        let mut list =
            std::iter::successors(entry(self.head[suffix as usize]), |(_, next)| entry(*next));
        list.find(|(run, _)| run.transition == transition).map(|(run, _)| run.positive)
    }

    pub fn truncate(&mut self, length: usize) {
        for (run, next) in self.entries.drain(length..).rev() {
            self.head[run.suffix as usize] = next;
        }
    }
}

/// A sign costs little if nearly all words with the same loop have it.
pub(super) fn first_runs(examples: &[Example], suffixes: &Suffixes) -> Vec<ParkedRun> {
    let loop_of = |(example, &whole): (&Example, &usize)| {
        let tails = std::iter::successors(Some(whole), |&tail| Some(suffixes.next(tail)));
        tails.skip(example.word.spoke().len()).take(example.word.cycle().len()).min()
    };
    let loops: Vec<_> = examples.iter().zip(suffixes.whole_words()).map(loop_of).collect();
    let mut counts: FxHashMap<_, [f32; 2]> = FxHashMap::default();
    for (example, &key) in examples.iter().zip(&loops) {
        counts.entry(key).or_insert([0.5; 2])[usize::from(example.positive)] += 1.0;
    }
    let run = |(word, &suffix): (usize, &usize)| {
        let positive = examples[word].positive;
        let counts = counts[&loops[word]];
        let bits = libm::log2f((counts[0] + counts[1]) / counts[usize::from(positive)]);
        ParkedRun {
            transition: suffixes.first_letter(suffix).index() as u32,
            suffix: suffix as u32,
            positive,
            bits,
        }
    };
    suffixes.whole_words().iter().enumerate().map(run).collect()
}
