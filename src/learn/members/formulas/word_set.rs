//! Sets of the words of a grid, with a bit for each.
//!
//! They are rows of [`Lanes`], because the evaluator computes its verdicts in that form, and writes them here as they are.

use std::ops::{BitAnd, BitOr, BitXor, Sub};

use automata::search::lanes::{LANES, Lanes};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct WordSet(pub Vec<Lanes>);

impl WordSet {
    pub fn none(lanes: usize) -> Self {
        Self(vec![Lanes::NONE; lanes.div_ceil(LANES)])
    }

    pub fn insert(&mut self, lane: usize) {
        self.0[lane / LANES].insert(lane % LANES);
    }

    #[inline(always)]
    pub fn contains(&self, lane: usize) -> bool {
        self.0[lane / LANES].contains(lane % LANES)
    }

    /// The lanes of its words, ascending.
    pub fn lanes(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(place, lanes)| {
            (0..lanes.count()).map(move |rank| place * LANES + lanes.nth(rank))
        })
    }

    #[inline(always)]
    pub fn count(&self) -> u32 {
        self.0.iter().map(|lanes| lanes.count()).sum()
    }

    #[inline(always)]
    pub fn count_shared(&self, other: &Self) -> u32 {
        // A plain loop is inlined, and so gets its caller's instruction for counting bits.
        let mut count = 0;
        for place in 0..self.0.len() {
            count += (self.0[place] & other.0[place]).count();
        }
        count
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|lanes| lanes.is_empty())
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(&ours, &theirs)| !(ours & theirs).is_empty())
    }

    pub fn remove(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, &theirs)| *ours &= !theirs);
    }

    #[inline(always)]
    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(&ours, &theirs)| (ours & !theirs).is_empty())
    }
}

macro_rules! word_by_word {
    ($($operator:ident $method:ident $result:expr),*) => {$(
        impl $operator for &WordSet {
            type Output = WordSet;

            fn $method(self, other: Self) -> WordSet {
                WordSet(self.0.iter().zip(&other.0).map(|(&ours, &theirs)| $result(ours, theirs)).collect())
            }
        }
    )*};
}
word_by_word!(BitAnd bitand Lanes::bitand, BitOr bitor Lanes::bitor, BitXor bitxor Lanes::bitxor, Sub sub |a: Lanes, b: Lanes| a & !b);
