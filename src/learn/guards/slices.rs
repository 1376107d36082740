//! Words cut into bit slices: one vector for each feature and position of 256 words.

use super::features::Features;
use super::machine::{Atoms, members};
use crate::search::bits::log2;
use crate::search::lanes::{LANES, Lanes};
use crate::words::Example;

/// Cycles up to this length stay mixed. Sorting them would make the first block a poor guide to the others.
const SHORT_CYCLE: usize = 5;

/// A word as the features of its letters.
pub(crate) struct FeatureWord {
    letters: Vec<Atoms>,
    spoke: usize,
    pub positive: bool,
}

impl FeatureWord {
    pub fn new(Example { word, positive }: &Example, features: &Features) -> Self {
        let letters = features.of(word.letters()).collect();
        Self { letters, spoke: word.spoke().len(), positive: *positive }
    }

    pub fn spoke(&self) -> &[Atoms] {
        &self.letters[..self.spoke]
    }

    pub fn cycle(&self) -> &[Atoms] {
        &self.letters[self.spoke..]
    }
}

/// Up to 256 words. Their spokes start at position 0, and their cycles after the longest spoke.
pub(crate) struct Block {
    pub spoke: usize,
    /// By position: the words that have a letter there. The others wait.
    pub active: Vec<Lanes>,
    /// By feature, then position.
    planes: Vec<Lanes>,
    pub present: Lanes,
    pub positive: Lanes,
}

impl Block {
    fn new(words: &[FeatureWord], features: usize) -> Self {
        let longest =
            |part: fn(&FeatureWord) -> &[Atoms]| words.iter().map(|w| part(w).len()).max();
        let [spoke, cycle] =
            [FeatureWord::spoke, FeatureWord::cycle].map(|part| longest(part).unwrap_or(0));
        let mut block = Self {
            spoke,
            active: vec![Lanes::NONE; spoke + cycle],
            planes: vec![Lanes::NONE; features * (spoke + cycle)],
            present: Lanes::NONE,
            positive: Lanes::NONE,
        };
        for (lane, word) in words.iter().enumerate() {
            block.present.insert(lane);
            if word.positive {
                block.positive.insert(lane);
            }
            for (position, &letter) in (0..).zip(word.spoke()).chain((spoke..).zip(word.cycle())) {
                block.active[position].insert(lane);
                members(letter)
                    .for_each(|f| block.planes[f * (spoke + cycle) + position].insert(lane));
            }
        }
        block
    }

    /// By position: the words whose letter has `feature`.
    #[inline(always)]
    pub fn plane(&self, feature: usize) -> &[Lanes] {
        &self.planes[feature * self.active.len()..][..self.active.len()]
    }
}

pub(crate) struct Slices {
    /// Word `256·b + l` is lane `l` of block `b`.
    pub words: Vec<FeatureWord>,
    pub blocks: Vec<Block>,
    pub features: usize,
    /// `n·log n` for each number of words.
    n_log_n: Vec<f32>,
}

impl Slices {
    /// The `examples` must be shuffled, so that the first block says something about all.
    pub fn new(examples: &[Example], features: &Features) -> Self {
        let mut words: Vec<FeatureWord> =
            examples.iter().map(|e| FeatureWord::new(e, features)).collect();
        // A block costs as much as its longest cycle, several times over.
        words.sort_by_key(|word| word.cycle().len().max(SHORT_CYCLE));
        let blocks = words.chunks(LANES).map(|words| Block::new(words, features.len())).collect();
        let n_log_n = (0..=words.len()).map(|n| n as f32 * log2(n.max(1))).collect();
        Self { words, blocks, features: features.len(), n_log_n }
    }

    /// As the function of that name, for numbers of these words.
    #[inline]
    pub fn subset_bits(&self, first: u32, second: u32) -> f32 {
        let term = |n: u32| self.n_log_n[n as usize];
        term(first + second) - term(first) - term(second)
    }
}
