//! A learning problem in the learners' terms: numbered letters, words, and the priorities allowed.

use std::borrow::Cow;
use std::ops::Range;

use automata::search::{Budget, Control};
use automata::words::{Letter, Valuation};
use automata::{Dpa, Result, least_priority};
use ltl::{Formula, Ltl, Outline, ROUGH_TRANSLATION};
use samples::{PackedExamples, Sample};

use super::options::Wanted;
use super::restriction::Restriction;

/// The valuations of three propositions.
const FEW_LETTERS: usize = 8;
const LONG_LOOP: usize = 16;

pub struct Task {
    pub wanted: Wanted,
    /// The words are sorted, with short words first.
    pub examples: PackedExamples,
    /// The sample's letter for each letter of the task.
    pub letters: Vec<Letter>,
    /// The least valuation of each letter; `None` for plain letters.
    pub valuations: Option<Vec<Valuation>>,
    /// The values of the first 64 propositions in each letter. A grid looks letters up at random, and this
    /// list is small enough for the cache.
    pub first_bits: Vec<u64>,
    pub propositions: usize,
    /// The propositions of each variable.
    pub variables: Vec<Vec<usize>>,
    /// The rank of each letter, for each other order in which the sample's headers list the names.
    pub other_letter_orders: Vec<Vec<Letter>>,
    pub restriction: Restriction,
    /// How many words an answer may get wrong, if signs are in doubt.
    pub tolerance: Option<usize>,
    /// How many words have the rarer sign.
    pub rarer: usize,
    /// How many words are finite traces.
    pub finite: usize,
    /// If all words are whole runs, this is the letter after their end.
    pub end: Option<Letter>,
    /// Whether another task with more words will follow, as with oracles.
    pub is_provisional: bool,
    /// Whether the best hypothesis is a guess for oracles, whose next words will be those that it gets wrong.
    pub is_guess: bool,
    /// For a guess, the bounds that are formulas. Their parts are likely to be parts of the answer too.
    pub bounds: Vec<Ltl>,
}

impl Task {
    /// The task of finding any consistent automaton. It leaves out the letters that occur in no word, unless
    /// `all_letters` are asked for.
    pub fn new(sample: &Sample, all_letters: bool) -> Self {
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
        let first_bits = |&letter: &Letter| sample.alphabet.least(letter).bits_from(0);
        Self {
            first_bits: letters.iter().map(first_bits).collect(),
            wanted: Wanted::Automaton,
            variables: sample
                .alphabet
                .variables()
                .iter()
                .map(|variable| variable.propositions.clone())
                .collect(),
            other_letter_orders: other_letter_orders(sample, &letters),
            rarer: positive.min(examples.len() - positive),
            end: sample
                .end_letter()
                .and_then(|end| letters.binary_search(&end).ok())
                .map(Letter::new),
            is_provisional: false,
            is_guess: false,
            bounds: Vec::new(),
            restriction: Restriction::default(),
            finite: examples.count_finite(),
            tolerance: None,
            examples,
            letters,
            valuations,
            propositions: sample.alphabet.names().len(),
        }
    }

    /// The same task, in which the letters stand for other `valuations` unless they are plain.
    pub fn with_valuations(self, valuations: Option<Vec<Valuation>>) -> Self {
        let Some(all) = &valuations else { return self };
        let first_bits = all.iter().map(|valuation| valuation.bits_from(0)).collect();
        Self { first_bits, valuations, ..self }
    }

    pub fn without_words(&self) -> Self {
        Self {
            letters: self.letters.clone(),
            valuations: self.valuations.clone(),
            first_bits: self.first_bits.clone(),
            variables: self.variables.clone(),
            other_letter_orders: self.other_letter_orders.clone(),
            restriction: self.restriction.clone(),
            bounds: self.bounds.clone(),
            rarer: 0,
            finite: 0,
            examples: PackedExamples::default(),
            ..*self
        }
    }

    /// Whether the language of `formula` is seen to be of the kind asked for, within about a second.
    pub fn admits_formula(&self, formula: &Ltl, control: &Control) -> Result<bool> {
        self.admits_formula_within(formula, &mut control.budget(ROUGH_TRANSLATION))
    }

    pub fn admits_formula_within(&self, formula: &Ltl, budget: &mut Budget) -> Result<bool> {
        if self.restriction.admits_syntax(formula) {
            return Ok(true);
        }
        // A mined formula may have comparisons beyond the propositions of the task.
        let count = formula.propositions().last().map_or(0, |last| last + 1).max(self.propositions);
        let names = Vec::from_iter((0..count).map(|name| name.to_string()));
        let is_plain = self.valuations.is_none();
        let named = Formula::of_outline(Outline::of_one(formula.clone()), &names, is_plain);
        let automaton = named.rough_automaton(budget)?;
        Ok(automaton.is_some_and(|automaton| self.restriction.admits_automaton(&automaton)))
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

    /// Whether at least half of the words are positive.
    pub fn is_mostly_positive(&self) -> bool {
        2 * self.examples.count_positive() >= self.examples.len()
    }

    /// The table that gives every word the more frequent sign.
    pub fn constant(&self) -> Dpa {
        Dpa::constant(
            self.letters.len(),
            least_priority(self.restriction.priorities.start, self.is_mostly_positive()),
        )
    }

    /// The propositions that hold in `letter`, or its one name if it is plain.
    pub fn valuation(&self, letter: Letter) -> Cow<'_, Valuation> {
        let plain = || Cow::Owned(Valuation::new([self.letters[letter].index()]));
        self.valuations.as_ref().map_or_else(plain, |all| Cow::Borrowed(&all[letter]))
    }

    /// The values of 64 propositions in `letter`, as by [`Valuation::bits_from`].
    #[inline]
    pub fn bits_from(&self, first: usize, letter: Letter) -> u64 {
        if first == 0 { self.first_bits[letter] } else { self.valuation(letter).bits_from(first) }
    }

    /// Whether proposition or plain letter `name` holds in `letter`.
    pub fn holds(&self, name: usize, letter: Letter) -> bool {
        self.valuations.as_ref().map_or_else(
            || self.letters[letter] == Letter::new(name),
            |all| all[letter].holds(name),
        )
    }
}

/// The order of the letters matters only to a characteristic sample, and none has very many letters.
fn other_letter_orders(sample: &Sample, letters: &[Letter]) -> Vec<Vec<Letter>> {
    const MOST_LETTERS: usize = 4096;
    let orders = sample.alphabet.other_orders.iter().filter(|_| letters.len() <= MOST_LETTERS);
    orders.filter_map(|order| sample.alphabet.ranks_under(order, letters).ok()).collect()
}
