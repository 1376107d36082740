//! Makes an automaton consistent at the least cost: by single edges, and else by exceptions.

use super::exceptions::with_exceptions;
use super::shortcuts::with_shortcuts;
use crate::automata::Automaton;
use crate::error::{Error, Result, SHOWN_CHARACTERS, abridged};
use crate::learn::problem::Restriction;
use crate::limits::Limits;
use crate::words::{Example, Lasso, Sample, Word};

/// Exceptions are single words as long as they have at most this many letters in all. Beyond that, they
/// change more of the language to take fewer states.
const EXACT_LETTERS: usize = 2000;
/// Prefixes that get in each other's way are lengthened, by up to so many letters.
const MOST_SLACK: usize = 64;
/// With more exceptions than this for each state and letter, no shortcuts are looked for.
const CROWD: usize = 16;

pub(crate) struct Mending<'a> {
    pub sample: &'a Sample,
    pub restriction: &'a Restriction,
    /// How many words may stay wrong.
    pub tolerance: usize,
    pub limits: &'a Limits,
}

impl Mending<'_> {
    /// Sets the shortest errors of the complete `automaton` right, until the others are tolerated.
    pub fn mended(&self, automaton: &Automaton) -> Result<Automaton> {
        let Self { sample, restriction, tolerance, .. } = *self;
        let errors = |own: &Automaton| -> Vec<Example> {
            own.misclassified_indices(sample).map(|index| sample.examples.get(index)).collect()
        };
        let mut wrong = errors(automaton);
        wrong.truncate(wrong.len().saturating_sub(tolerance));
        let is_crowded = CROWD * automaton.states() * sample.alphabet.len() < wrong.len();
        let (base, mut followed) = match sample.has_open_letters() || is_crowded {
            true => (automaton.clone(), wrong),
            false => with_shortcuts(automaton, wrong, sample, restriction)?,
        };
        let mut slack = 0;
        loop {
            let result = self.with_exceptions(&base, &followed, slack)?;
            // To mend a set of words can spoil another, or take its last accepted continuation from a trace.
            let mut wrong = if sample.has_sets() { errors(&result) } else { Vec::new() };
            let (Some(excess @ 1..), Some(first)) =
                (wrong.len().checked_sub(tolerance), wrong.first().cloned())
            else {
                return Ok(result);
            };
            wrong.retain(|example| followed.binary_search(example).is_err());
            slack = if wrong.is_empty() { 2 * slack + 1 } else { slack };
            if slack > MOST_SLACK {
                return Err(self.hopeless(&first));
            }
            followed.extend(wrong.into_iter().take(excess));
            followed.sort_unstable();
        }
    }

    /// With the signs of the `wrong` words. Those that are followed only for a prefix get `slack` more letters.
    pub fn with_exceptions(
        &self,
        base: &Automaton,
        wrong: &[Example],
        slack: usize,
    ) -> Result<Automaton> {
        let Self { sample, restriction, limits, .. } = *self;
        if wrong.is_empty() {
            return restriction.tidied(base.clone());
        }
        let are_few = wrong.iter().map(|e| e.word.letters().len()).sum::<usize>() <= EXACT_LETTERS;
        let is_cut = |example: &Example| {
            restriction.by_sink == Some(example.positive) || !(are_few || sample.has_open_letters())
        };
        let separating = match !sample.has_open_letters() && wrong.iter().any(is_cut) {
            true => separating_lengths(wrong, sample),
            false => wrong.iter().map(|example| example.word.letters().len()).collect(),
        };
        // Over few letters, the shortest prefixes of many exceptions cover much of the language.
        let margin = if sample.alphabet.len() <= 4 && !sample.has_sets() {
            4 / sample.alphabet.len().max(2)
        } else {
            0
        };
        let length = |(example, separating): (&Example, usize)| {
            let cut =
                is_cut(example).then_some(separating + slack + if are_few { 0 } else { margin });
            let whole = example.word.is_finite().then_some(example.word.letters().len());
            cut.into_iter().chain(whole).min()
        };
        let lengths = Vec::from_iter(wrong.iter().zip(separating).map(length));
        let least = restriction.priorities.start;
        restriction.tidied(with_exceptions(base, wrong, &lengths, &sample.alphabet, least, limits)?)
    }

    fn hopeless(&self, Example { word, positive }: &Example) -> Error {
        let word = abridged(Word::over(&self.sample.alphabet, word), SHOWN_CHARACTERS);
        Error::RuledOut(match (self.tolerance, positive) {
            (0, true) => format!("every continuation of the positive trace {word}"),
            (0, false) => format!("this kind of automaton, which cannot reject all of {word}"),
            (errors, _) => format!("an answer with at most {errors} errors"),
        })
    }
}

/// For each of the `wrong` words, the length of its shortest prefix that no word of the other sign
/// has. In lexicographic order, such a word is closest when it is next to it.
fn separating_lengths(wrong: &[Example], sample: &Sample) -> Vec<usize> {
    let mut lengths = vec![1; wrong.len()];
    for positive in [false, true] {
        let mut own: Vec<usize> =
            (0..wrong.len()).filter(|&w| wrong[w].positive == positive).collect();
        own.sort_unstable_by(|&a, &b| wrong[a].word.cmp_unrolled(&wrong[b].word));
        for other in sample.examples.iter().filter(|other| other.positive != positive) {
            let place = own.partition_point(|&w| wrong[w].word.cmp_unrolled(&other.word).is_lt());
            for &word in own.iter().skip(place.saturating_sub(1)).take(2) {
                lengths[word] =
                    lengths[word].max(1 + common_prefix(&wrong[word].word, &other.word));
            }
        }
        // What a word shares with its neighbour, and that with a word of the other sign, they share.
        let forwards = own.windows(2).map(|pair| (pair[0], pair[1]));
        for (from, to) in forwards.clone().chain(forwards.rev().map(|(a, b)| (b, a))) {
            let shared = lengths[from].min(1 + common_prefix(&wrong[from].word, &wrong[to].word));
            lengths[to] = lengths[to].max(shared);
        }
    }
    lengths
}

/// The words must differ.
fn common_prefix(left: &Lasso, right: &Lasso) -> usize {
    left.unrolled().zip(right.unrolled()).take_while(|(a, b)| a == b).count()
}
