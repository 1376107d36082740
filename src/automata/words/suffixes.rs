//! One number for each distinct suffix of some lassos.
//!
//! Equal infinite words get equal numbers, so the learners compare what remains of two words in
//! constant time. Building takes time linear in the lassos.

use rustc_hash::FxHashMap;

use super::lasso::{Lasso, Letter};

pub type Suffix = usize;

#[derive(Clone, Copy)]
struct Tail {
    letter: u32,
    next: u32,
    /// The length of the cycle for a periodic suffix, else 0.
    period: u32,
}

pub struct Suffixes {
    nodes: Vec<Tail>,
    whole_words: Vec<Suffix>,
}

impl Suffixes {
    pub fn of<'a>(words: impl IntoIterator<Item = &'a Lasso>) -> Self {
        let mut nodes: Vec<Tail> = Vec::new();
        let mut cycles: FxHashMap<Vec<Letter>, usize> = FxHashMap::default();
        let mut extensions: FxHashMap<(u32, u32), u32> = FxHashMap::default();
        let mut whole_words = Vec::new();
        for word in words {
            let cycle = word.cycle();
            let period = word.cycle().len();
            let shift = least_rotation(cycle);
            let rotated = [&cycle[shift..], &cycle[..shift]].concat();
            let first = *cycles.entry(rotated).or_insert_with_key(|rotated| {
                let first = nodes.len();
                nodes.extend(rotated.iter().enumerate().map(|(place, &letter)| Tail {
                    letter: letter.index() as u32,
                    next: (first + (place + 1) % period) as u32,
                    period: period as u32,
                }));
                first
            });
            let mut next = (first + (period - shift) % period) as u32;
            for &letter in word.spoke().iter().rev() {
                next = *extensions.entry((letter.index() as u32, next)).or_insert_with(|| {
                    nodes.push(Tail { letter: letter.index() as u32, next, period: 0 });
                    nodes.len() as u32 - 1
                });
            }
            whole_words.push(next as usize);
        }
        Self { nodes, whole_words }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The number of each word that was given.
    pub fn whole_words(&self) -> &[Suffix] {
        &self.whole_words
    }

    pub fn first_letter(&self, suffix: Suffix) -> Letter {
        Letter::new(self.nodes[suffix].letter as usize)
    }

    /// The suffix without its first letter.
    pub fn next(&self, suffix: Suffix) -> Suffix {
        self.nodes[suffix].next as usize
    }

    /// The length of the shortest `v` if the suffix is `v^ω`.
    pub fn period(&self, suffix: Suffix) -> Option<usize> {
        Some(self.nodes[suffix].period as usize).filter(|&period| period > 0)
    }
}

/// Where the lexicographically least rotation of a primitive word starts. Linear time.
pub(crate) fn least_rotation(cycle: &[impl Ord + Copy]) -> usize {
    let length = cycle.len();
    let mut best = 0;
    let mut rival = 1;
    let mut matched = 0;
    while rival < length && matched < length {
        let ours = cycle[(best + matched) % length];
        let theirs = cycle[(rival + matched) % length];
        if ours == theirs {
            matched += 1;
            continue;
        }
        if ours < theirs {
            rival += matched + 1;
        } else {
            best = rival.max(best + matched + 1);
            rival = best + 1;
        }
        matched = 0;
    }
    best
}
