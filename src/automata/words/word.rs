//! Single words that stand on their own, with the names of their propositions.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::lasso::{Lasso, Letter};
use super::numbering::Numbering;
use super::valuation::Valuation;

/// An ultimately periodic word: a spoke, then a cycle that repeats for ever. One without a cycle, such
/// as `req; ack; ...`, is a finite trace, and counts as accepted if some continuation is.
///
/// Each letter is a valuation of [`Word::names`]. A plain letter is the one name that is true. Equal
/// infinite words over the same names compare equal. [`Display`](std::fmt::Display) writes the word
/// as in a sample, and [`str::parse`] reads it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    pub names: Arc<[String]>,
    pub is_plain: bool,
    /// Over places in `valuations`, which come in the order of their first use.
    pub lasso: Lasso,
    pub valuations: Vec<Valuation>,
}

impl Word {
    /// The word `lasso`, in which each letter stands for its `valuation`.
    pub fn of(
        names: Arc<[String]>,
        is_plain: bool,
        lasso: &Lasso,
        valuation: impl Fn(Letter) -> Valuation,
    ) -> Self {
        let mut valuations = Numbering::default();
        let letters = Vec::from_iter(
            lasso.letters().iter().map(|&a| Letter::new(valuations.insert_full(valuation(a)).0)),
        );
        let (spoke, cycle) = letters.split_at(lasso.spoke().len());
        Self {
            names,
            is_plain,
            lasso: Lasso::new(spoke, cycle),
            valuations: valuations.into_iter().collect(),
        }
    }

    /// The word with these `letters`, of which so many are in its `spoke`.
    pub fn of_letters(
        names: Arc<[String]>,
        is_plain: bool,
        letters: &[Valuation],
        spoke: usize,
    ) -> Self {
        let places = Vec::from_iter(Letter::first(letters.len()));
        let lasso = Lasso::new(&places[..spoke], &places[spoke..]);
        Self::of(names, is_plain, &lasso, |place| letters[place].clone())
    }

    /// Each class stands for its least valuation.
    pub fn over(alphabet: &Alphabet, lasso: &Lasso) -> Self {
        Self::of(alphabet.names().into(), alphabet.is_plain(), lasso, |a| alphabet.least(a).clone())
    }

    /// The letters of the spoke, and then those of the cycle.
    pub fn letters(&self) -> impl Iterator<Item = &Valuation> {
        self.lasso.letters().iter().map(|&letter| &self.valuations[letter])
    }

    /// Whether the letters are those of `other`, be they spelled as plain ones or as valuations.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (&self.names, &self.lasso, &self.valuations)
            == (&other.names, &other.lasso, &other.valuations)
    }

    /// The plain letters, or the propositions.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether the word is over plain letters.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Whether it is a finite trace, and so has no cycle.
    pub fn is_finite(&self) -> bool {
        self.lasso.is_finite()
    }

    /// The true names of each letter before the cycle.
    pub fn spoke(&self) -> Vec<Vec<&str>> {
        self.named(self.lasso.spoke())
    }

    /// The true names of each letter of the shortest cycle.
    pub fn cycle(&self) -> Vec<Vec<&str>> {
        self.named(self.lasso.cycle())
    }

    fn named(&self, letters: &[Letter]) -> Vec<Vec<&str>> {
        let names = |&letter: &Letter| {
            self.valuations[letter].true_propositions().map(|p| &*self.names[p]).collect()
        };
        letters.iter().map(names).collect()
    }
}
