//! Ultimately periodic words in canonical form, and finite traces.
//!
//! One infinite word has many spellings. [`Lasso::new`] cuts the cycle to its shortest period, and then rolls it back
//! into the spoke as far as the letters agree. So `ab(abab)^ω` becomes `ab(ab)^ω`, and then `(ab)^ω`.

use std::cmp::Ordering;

use super::id::id;

id! {
    /// A plain letter or a class of valuations, by its place in the alphabet.
    Letter
}

/// The word `spoke · cycle^ω` with the shortest cycle and then the shortest spoke, so that two
/// lassos are equal exactly if they are the same infinite word.
///
/// One without a cycle is a finite trace. It counts as accepted if some continuation is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lasso {
    letters: Vec<Letter>,
    spoke: usize,
}

/// A word with its sign.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Example {
    pub word: Lasso,
    pub positive: bool,
}

impl Lasso {
    pub fn new(spoke: &[Letter], cycle: &[Letter]) -> Self {
        let repeats = |&period: &usize| {
            period == cycle.len()
                || (cycle[period] == cycle[0]
                    && cycle.len().is_multiple_of(period)
                    && cycle[period..] == cycle[..cycle.len() - period])
        };
        let Some(period) = (1..=cycle.len()).find(repeats) else {
            return Self { letters: spoke.to_vec(), spoke: spoke.len() };
        };
        let mut letters = Vec::with_capacity(spoke.len() + period);
        letters.extend_from_slice(spoke);
        letters.extend_from_slice(&cycle[..period]);
        let mut spoke = spoke.len();
        while spoke > 0 && letters[spoke - 1] == letters[spoke - 1 + period] {
            spoke -= 1;
        }
        letters.truncate(spoke + period);
        Self { letters, spoke }
    }

    /// The lasso whose [`Self::letters`] and length of the spoke these were.
    pub fn from_canonical(letters: Vec<Letter>, spoke: usize) -> Self {
        Self { letters, spoke }
    }

    pub fn is_finite(&self) -> bool {
        self.spoke == self.letters.len()
    }

    /// The letter with this `index` in the unrolled word, unless a finite trace has ended before.
    #[inline]
    pub fn letter_at(&self, index: usize) -> Option<Letter> {
        self.letters.get(if self.is_finite() { index } else { self.position_of(index) }).copied()
    }

    #[inline]
    pub fn spoke(&self) -> &[Letter] {
        &self.letters[..self.spoke]
    }

    #[inline]
    pub fn cycle(&self) -> &[Letter] {
        &self.letters[self.spoke..]
    }

    /// The spoke followed by one round of the cycle. Positions of the word are indices into this.
    pub fn letters(&self) -> &[Letter] {
        &self.letters
    }

    #[inline]
    pub fn next_position(&self, position: usize) -> usize {
        if position + 1 == self.letters.len() { self.spoke } else { position + 1 }
    }

    /// The position that has the same future as the letter with this `index` in the infinite word.
    #[inline]
    pub fn position_of(&self, index: usize) -> usize {
        index
            .checked_sub(self.spoke)
            .map_or(index, |within| self.spoke + within % self.cycle().len())
    }

    /// The sequence of letters, which ends only for a finite trace.
    pub fn unrolled(&self) -> impl Iterator<Item = Letter> {
        self.spoke().iter().chain(self.cycle().iter().cycle()).copied()
    }

    pub fn prefixed(&self, prefix: &[Letter]) -> Self {
        Self::new(&[prefix, self.spoke()].concat(), self.cycle())
    }

    pub fn map(&self, image: impl Fn(Letter) -> Letter) -> Self {
        let letters: Vec<Letter> = self.letters.iter().map(|&letter| image(letter)).collect();
        Self::new(&letters[..self.spoke], &letters[self.spoke..])
    }

    /// All words over so many `letters`, the shorter ones first.
    pub fn all(letters: usize) -> impl Iterator<Item = Self> {
        let successor = move |spelled: &Vec<Letter>| {
            let mut next = spelled.clone();
            let carry = next.iter().rposition(|&letter| letter.index() + 1 < letters);
            next[carry.map_or(0, |carry| carry + 1)..].fill(Letter::new(0));
            match carry {
                Some(place) => next[place] = Letter::new(next[place].index() + 1),
                None => next.push(Letter::new(0)),
            }
            (letters > 1).then_some(next)
        };
        std::iter::successors((letters > 0).then(|| vec![Letter::new(0)]), successor).flat_map(
            |spelled| {
                let length = spelled.len();
                let words = (0..length).map(move |cut| Self::new(&spelled[..cut], &spelled[cut..]));
                words.filter(move |word| word.letters.len() == length)
            },
        )
    }

    /// The lengths of the longest spoke and of the longest cycle among `words`.
    pub fn longest_parts<'a>(words: impl Iterator<Item = &'a Self>) -> (usize, usize) {
        words.fold((0, 0), |(spoke, cycle), word| {
            (word.spoke.max(spoke), word.cycle().len().max(cycle))
        })
    }

    /// The lexicographic order of the infinite words.
    pub fn cmp_unrolled(&self, other: &Self) -> Ordering {
        let mut beginnings = self.letters.iter().zip(&other.letters);
        if let Some((ours, theirs)) = beginnings.find(|(ours, theirs)| ours != theirs) {
            return ours.cmp(theirs);
        }
        // Words that agree this far are equal, by the theorem of Fine and Wilf.
        let enough = self.letters.len() + other.letters.len();
        self.unrolled().take(enough).cmp(other.unrolled().take(enough))
    }
}

/// Short words first.
impl Ord for Lasso {
    fn cmp(&self, other: &Self) -> Ordering {
        let shape = |word: &Self| (word.letters.len(), word.spoke);
        shape(self).cmp(&shape(other)).then_with(|| self.letters.cmp(&other.letters))
    }
}

impl PartialOrd for Lasso {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Example {
    /// What stands for a run that is not spelled as a word.
    pub fn placeholder(positive: bool) -> Self {
        Self { word: Lasso::new(&[], &[]), positive }
    }
}
