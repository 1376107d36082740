//! Long words in short pieces. A word is one case for or against a rule however long it is, so a single log would say
//! next to nothing.
//!
//! Windows of each word serve for the rules that hold at all times. The beginnings of the words serve for the others. If a
//! rule fits the pieces of a round and not the whole sample, a piece around its violation joins all later rounds.

use super::tuning::TUNING;
use automata::words::{Example, Lasso, Letter};
use fastrand::Rng;
use learn::task::Task;

/// The letters of a window, at least and at most. Short ones give more cases, and long ones show rules
/// that reach further.
const WINDOW: (usize, usize) = (6, 24);
/// A short sample gets short windows, so that it has about this many.
const WINDOWS: usize = 256;
/// No piece is longer. It bounds the work of a round.
const LONGEST: usize = 256;
/// With fewer words, no rule about their beginnings can have enough evidence.
const FEWEST_BEGINNINGS: usize = 16;

pub(super) struct Pieces {
    pub all: Vec<Lasso>,
    /// Pieces that have refuted a rule which fitted those of a round.
    refuting: Vec<Lasso>,
    /// Whether each is the beginning of a word.
    pub are_beginnings: bool,
}

/// The rest of `word` after `start` letters, if that has `at_most` letters. A longer rest is cut to
/// a finite trace of its `first` letters.
fn piece(word: &Lasso, start: usize, at_most: usize, first: usize) -> Lasso {
    let start = if word.is_finite() { start } else { word.position_of(start) };
    let rest = &word.letters()[start..];
    if rest.len() + word.cycle().len() <= at_most
        || (start <= word.spoke().len() && rest.len() <= at_most)
    {
        return Lasso::new(rest, word.cycle());
    }
    let letters = rest.iter().chain(word.cycle().iter().cycle()).take(first);
    Lasso::new(&Vec::<Letter>::from_iter(letters.copied()), &[])
}

impl Pieces {
    /// The words of `task` cut into windows. If there are enough long words, their beginnings are a
    /// second kind of pieces.
    pub fn of(task: &Task) -> Vec<Self> {
        let words = || task.examples.iter().map(|example| example.word);
        let lengths = (0..task.examples.len()).map(|word| task.examples.lengths(word));
        let letters: usize = lengths.clone().map(|(spoke, cycle)| spoke + cycle).sum();
        let window = (letters / WINDOWS).clamp(WINDOW.0, WINDOW.1);
        let windows = |word: Lasso| {
            let count = (word.letters().len() / window).max(1);
            let at_most = |number: usize| if number + 1 == count { 2 * window } else { 0 };
            Vec::from_iter(
                (0..count).map(|number| piece(&word, number * window, at_most(number), window)),
            )
        };
        let all = Vec::from_iter(words().flat_map(windows));
        let is_cut = all.len() > task.examples.len();
        let mut kinds = vec![Self { all, refuting: Vec::new(), are_beginnings: !is_cut }];
        if is_cut && task.examples.len() >= FEWEST_BEGINNINGS {
            let at_most = |word: &Lasso| if word.is_finite() { 0 } else { LONGEST };
            let all = words().map(|word| piece(&word, 0, at_most(&word), 2 * window)).collect();
            kinds.push(Self { all, refuting: Vec::new(), are_beginnings: true });
        }
        kinds
    }

    pub fn has_finite(&self) -> bool {
        self.all.iter().chain(&self.refuting).any(Lasso::is_finite)
    }

    /// Adds a short piece of `word` from `start` on that `refutes` a rule, if there is one.
    pub fn add_refuting(&mut self, word: &Lasso, start: usize, refutes: impl Fn(&Lasso) -> bool) {
        let start = if self.are_beginnings { 0 } else { start };
        let lengths = std::iter::successors(Some(8), |length| Some(2 * length));
        let pieces = lengths
            .take_while(|&length| length <= LONGEST)
            .map(|length| piece(word, start, length, length));
        let keeps_kind = |candidate: &Lasso| !candidate.is_finite() || self.has_finite();
        let found = pieces.filter(keeps_kind).find(refutes);
        self.refuting.extend(found.filter(|candidate| {
            self.refuting.len() < TUNING.pieces && !self.refuting.contains(candidate)
        }));
    }

    /// Whether each round sees them all.
    pub fn are_few(&self) -> bool {
        self.all.len() <= TUNING.pieces
    }

    /// The words of a round.
    pub fn drawn(&self, random: &mut Rng) -> Vec<Example> {
        let mut pieces = Vec::from_iter(&self.all);
        for place in 0..TUNING.pieces.min(pieces.len()) {
            pieces.swap(place, random.u32(place as u32..self.all.len() as u32) as usize);
        }
        pieces.truncate(TUNING.pieces);
        let refuting = self.refuting.iter().filter(|_| !self.are_few() || !self.are_beginnings);
        let mut words = with_copies(&pieces);
        words.extend(refuting.map(|word| Example { word: word.clone(), positive: true }));
        words
    }
}

/// The `pieces` as positive words, and negative copies that are to become contrast words. Few pieces get
/// several copies each.
pub(super) fn with_copies(pieces: &[&Lasso]) -> Vec<Example> {
    const CONTRAST_WORDS: usize = 1024;
    let copies = (CONTRAST_WORDS / pieces.len().max(1)).max(1);
    let signed = |word: &Lasso| {
        let word = word.clone();
        (0..=copies).map(move |copy| Example { word: word.clone(), positive: copy == 0 })
    };
    pieces.iter().copied().flat_map(signed).collect()
}
