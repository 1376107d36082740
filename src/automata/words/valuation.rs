//! Assignments of truth values to the propositions, and literals.

use smallvec::SmallVec;

/// A proposition or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub proposition: usize,
    pub positive: bool,
}

/// A conjunction of literals.
pub type Cube = Vec<Literal>;

/// The set of true propositions, as bits.
///
/// Proposition 0 is the highest bit of the first word and no word at the end is 0, so the derived
/// order is the lexicographic one with false before true. Up to 128 propositions need no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Valuation(SmallVec<[u64; 2]>);

fn bit(proposition: usize) -> u64 {
    1 << (63 - proposition % 64)
}

impl Valuation {
    pub fn new(true_propositions: impl IntoIterator<Item = usize>) -> Self {
        let mut valuation = Self::default();
        true_propositions.into_iter().for_each(|proposition| valuation.set(proposition, true));
        valuation
    }

    /// From the value of each proposition in turn. It does not branch on the values, which are hard to predict.
    #[inline]
    pub fn from_values(count: usize, mut value: impl FnMut(usize) -> Option<bool>) -> Option<Self> {
        let mut words = SmallVec::new();
        for first in (0..count).step_by(64) {
            let mut word = 0;
            for proposition in first..count.min(first + 64) {
                word |= bit(proposition) * u64::from(value(proposition)?);
            }
            words.push(word);
        }
        while words.last() == Some(&0) {
            words.pop();
        }
        Some(Self(words))
    }

    #[inline]
    pub fn holds(&self, proposition: usize) -> bool {
        self.0.get(proposition / 64).is_some_and(|word| word & bit(proposition) != 0)
    }

    /// The values of 64 propositions, with the `first` in the lowest bit. That must be a multiple of 64.
    #[inline]
    pub fn bits_from(&self, first: usize) -> u64 {
        self.0.get(first / 64).map_or(0, |word| word.reverse_bits())
    }

    #[inline]
    pub fn set(&mut self, proposition: usize, value: bool) {
        if self.holds(proposition) == value {
            return;
        }
        if self.0.len() <= proposition / 64 {
            self.0.resize(proposition / 64 + 1, 0);
        }
        self.0[proposition / 64] ^= bit(proposition);
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }

    /// Makes true what is true in the `other` one.
    #[inline]
    pub fn add(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    /// Whether some proposition is true in both.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(left, right)| left & right != 0)
    }

    /// Ascending.
    pub fn true_propositions(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(place, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let first = Some(rest.leading_zeros() as usize).filter(|_| rest != 0)?;
                rest ^= bit(first);
                Some(64 * place + first)
            })
        })
    }

    /// The true proposition, if there is just one.
    pub fn only_proposition(&self) -> Option<usize> {
        let mut all = self.true_propositions();
        all.next().filter(|_| all.next().is_none())
    }

    /// The cube that fixes each of the first `propositions` propositions.
    pub fn cube(&self, propositions: usize) -> Cube {
        let literal = |proposition| Literal { proposition, positive: self.holds(proposition) };
        (0..propositions).map(literal).collect()
    }

    /// The next valuation of `propositions` propositions in their order, unless this is the last.
    pub fn successor(&self, propositions: usize) -> Option<Self> {
        let carry = (0..propositions).rev().find(|&proposition| !self.holds(proposition))?;
        Some(Self::new(self.true_propositions().take_while(|&p| p < carry).chain([carry])))
    }
}
