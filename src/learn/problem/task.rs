//! A learning problem in the learners' terms: numbered letters, words, and the priorities allowed.

use std::borrow::Cow;
use std::ops::Range;

use super::options::Options;
use super::restriction::Restriction;
use crate::automata::{Dpa, least_priority};
use crate::error::Result;
use crate::words::{Letter, PackedExamples, Sample, Valuation};

/// The valuations of three propositions.
const FEW_LETTERS: usize = 8;
const LONG_LOOP: usize = 16;

pub(crate) struct Task {
    /// Sorted, short words first.
    pub examples: PackedExamples,
    /// The sample's letter for each letter of the task.
    pub letters: Vec<Letter>,
    /// The least valuation of each letter; `None` for plain letters.
    pub valuations: Option<Vec<Valuation>>,
    pub propositions: usize,
    pub restriction: Restriction,
    /// How many words an answer may get wrong, if signs are in doubt.
    pub tolerance: Option<usize>,
    /// How many words have the rarer sign.
    pub rarer: usize,
    /// How many words are finite traces.
    pub finite: usize,
    /// Whether another task with more words will follow, as with oracles.
    pub is_provisional: bool,
}

impl Task {
    /// Without the letters that occur in no word, unless all are asked for.
    pub fn new(sample: &Sample, options: &Options, all_letters: bool) -> Result<Self> {
        let mut used = sample.used_letters();
        if all_letters || !used.contains(&true) {
            used.fill(true);
        }
        let letters: Vec<Letter> =
            Letter::first(used.len()).filter(|&letter| used[letter]).collect();
        let mut examples = sample.examples.clone();
        if letters.len() < used.len() {
            let mut images = vec![Letter::default(); used.len()];
            Letter::along(&letters).for_each(|(image, &letter)| images[letter] = image);
            examples.rename_letters(&images);
        }
        let least = |&letter: &Letter| sample.alphabet.least(letter).clone();
        let valuations = (!sample.alphabet.is_plain()).then(|| letters.iter().map(least).collect());
        let positive = examples.count_positive();
        Ok(Self {
            rarer: positive.min(examples.len() - positive),
            is_provisional: false,
            restriction: Restriction::new(options, sample)?,
            finite: examples.count_finite(),
            tolerance: None,
            examples,
            letters,
            valuations,
            propositions: sample.alphabet.names().len(),
        })
    }

    pub fn without_words(&self) -> Self {
        Self {
            examples: PackedExamples::default(),
            letters: self.letters.clone(),
            valuations: self.valuations.clone(),
            restriction: self.restriction.clone(),
            rarer: 0,
            finite: 0,
            ..*self
        }
    }

    /// Whether it has finite traces, and no lasso.
    pub fn is_finite(&self) -> bool {
        self.finite > 0 && self.finite == self.examples.len()
    }

    /// Whether the letters are too many for a table to generalize.
    pub fn has_many_letters(&self) -> bool {
        self.valuations.is_some() && self.letters.len() > FEW_LETTERS
    }

    /// Whether the word of middle length has a loop that visits much of a small automaton.
    pub fn has_long_loops(&self) -> bool {
        !self.examples.is_empty() && self.examples.lengths(self.examples.len() / 2).1 >= LONG_LOOP
    }

    /// The numbers of all words, in runs of `size`. Long words come in shorter runs, which bounds the memory
    /// that a run takes to unpack.
    pub fn batches(&self, size: usize) -> Vec<Range<usize>> {
        const LETTERS: usize = 1 << 18;
        let length = |word: usize| {
            Some(self.examples.lengths(word)).map_or(0, |(spoke, cycle)| spoke + cycle)
        };
        let from = |start: usize| {
            let longest = (start < self.examples.len())
                .then(|| length((start + size).min(self.examples.len()) - 1))?;
            Some(
                start..(start + (LETTERS / longest.max(1)).clamp(1, size)).min(self.examples.len()),
            )
        };
        std::iter::successors(from(0), |batch| from(batch.end)).collect()
    }

    /// The table that gives every word the more frequent sign.
    pub fn constant(&self) -> Dpa {
        let positive = 2 * self.examples.count_positive() >= self.examples.len();
        Dpa::constant(
            self.letters.len(),
            least_priority(self.restriction.priorities.start, positive),
        )
    }

    /// The propositions that hold in `letter`, or its one name if it is plain.
    pub fn valuation(&self, letter: Letter) -> Cow<'_, Valuation> {
        let plain = || Cow::Owned(Valuation::new([self.letters[letter].index()]));
        self.valuations.as_ref().map_or_else(plain, |all| Cow::Borrowed(&all[letter]))
    }

    /// Whether proposition or plain letter `name` holds in `letter`.
    pub fn holds(&self, name: usize, letter: Letter) -> bool {
        self.valuations.as_ref().map_or_else(
            || self.letters[letter] == Letter::new(name),
            |all| all[letter].holds(name),
        )
    }
}
