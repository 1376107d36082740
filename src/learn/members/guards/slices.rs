//! Words cut into bit slices: one vector for each feature and position of 256 words.
//!
//! The guard `a & !b` is then evaluated on 256 letters by one "and not". Within a batch, all cycles start at one position,
//! and a word with a shorter spoke or cycle waits where it has no letter.

use automata::search::bits::log2;
use automata::search::lanes::{LANES, Lanes};
use automata::words::Example;

use super::features::Features;
use super::machine::{Atoms, members};

/// Cycles up to this length stay mixed. Sorting them would make the first batch a poor guide to the others.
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
pub struct Batch {
    pub spoke: usize,
    /// For each position, the words that have a letter there. The others wait.
    pub active: Vec<Lanes>,
    /// For each feature and position, the words whose letter has the feature.
    planes: Vec<Lanes>,
    pub present: Lanes,
    pub positive: Lanes,
}

impl Batch {
    fn new(words: &[FeatureWord], features: usize) -> Self {
        let longest =
            |part: fn(&FeatureWord) -> &[Atoms]| words.iter().map(|w| part(w).len()).max();
        let [spoke, cycle] =
            [FeatureWord::spoke, FeatureWord::cycle].map(|part| longest(part).unwrap_or(0));
        let mut batch = Self {
            spoke,
            active: vec![Lanes::NONE; spoke + cycle],
            planes: vec![Lanes::NONE; features * (spoke + cycle)],
            present: Lanes::NONE,
            positive: Lanes::NONE,
        };
        for (lane, word) in words.iter().enumerate() {
            batch.present.insert(lane);
            if word.positive {
                batch.positive.insert(lane);
            }
            for (position, &letter) in (0..).zip(word.spoke()).chain((spoke..).zip(word.cycle())) {
                batch.active[position].insert(lane);
                members(letter)
                    .for_each(|f| batch.planes[f * (spoke + cycle) + position].insert(lane));
            }
        }
        batch
    }

    /// For each position, the words whose letter has `feature`.
    #[inline(always)]
    pub fn plane(&self, feature: usize) -> &[Lanes] {
        &self.planes[feature * self.active.len()..][..self.active.len()]
    }
}

pub(crate) struct Slices {
    /// Word `256·b + l` is lane `l` of batch `b`.
    pub words: Vec<FeatureWord>,
    pub batches: Vec<Batch>,
    pub features: usize,
    /// `n·log n` for each number of words.
    n_log_n: Vec<f32>,
}

impl Slices {
    /// The `examples` must be shuffled, so that the first batch says something about all.
    pub fn new(examples: &[Example], features: &Features) -> Self {
        let mut words: Vec<FeatureWord> =
            examples.iter().map(|e| FeatureWord::new(e, features)).collect();
        // A batch costs as much as its longest cycle, several times over.
        words.sort_by_key(|word| word.cycle().len().max(SHORT_CYCLE));
        let batches = words.chunks(LANES).map(|words| Batch::new(words, features.len())).collect();
        let n_log_n = (0..=words.len()).map(|n| n as f32 * log2(n.max(1))).collect();
        Self { words, batches, features: features.len(), n_log_n }
    }

    /// The bits that tell `first` of these words from `second` others. It is a faster form of the
    /// function of that name.
    #[inline]
    pub fn subset_bits(&self, first: u32, second: u32) -> f32 {
        let term = |n: u32| self.n_log_n[n as usize];
        term(first + second) - term(first) - term(second)
    }
}
