//! Makes an automaton consistent at the least cost: by single edges, and else by exceptions.
//!
//! `shortcuts` mends what one new edge can. Each word that is still wrong gets states of its own from `exceptions`. If
//! there are few such words, each is followed in full, so no other word changes its sign. If there are many, only the
//! shortest prefix that no word of the other sign has is followed. If that spoils other lines, they become exceptions
//! too, and the prefixes get longer.

use automata::search::Control;
use automata::words::Example;
use automata::{Automaton, Error, Result};
use samples::{AutomatonVerdicts, Sample};

use super::contradictions::Contradiction;
use super::exceptions::with_exceptions;
use super::shortcuts::with_shortcuts;
use crate::task::Restriction;

/// Exceptions are single words as long as they have at most this many letters in all. Beyond that, they
/// change more of the language to take fewer states.
const EXACT_LETTERS: usize = 2000;
/// If the prefixes of exceptions get in each other's way, they are lengthened by up to this many
/// letters.
const MOST_SLACK: usize = 1 << 20;
/// With more exceptions than this for each state and letter, no shortcuts are looked for.
const CROWD: usize = 16;

pub(crate) struct Repairer<'a> {
    pub sample: &'a Sample,
    pub restriction: &'a Restriction,
    pub control: &'a Control,
}

impl Repairer<'_> {
    /// The complete `automaton` with the right sign for every line of the sample.
    pub fn repaired(&self, automaton: &Automaton) -> Result<Automaton> {
        let Self { sample, restriction, control } = *self;
        let errors = |automaton: &Automaton| -> Vec<Example> {
            let lines = automaton.misclassified_indices(sample).into_iter();
            lines.map(|line| sample.examples.get(line)).collect()
        };
        let wrong = errors(automaton);
        let is_crowded = CROWD * automaton.states() * sample.alphabet.len() < wrong.len();
        let (base, mut exceptions) = match sample.has_open_letters() || is_crowded {
            true => (automaton.clone(), wrong),
            false => with_shortcuts(automaton, wrong, sample, restriction)?,
        };
        let mut slack = 0;
        loop {
            let result = self.with_exceptions(&base, &exceptions, slack)?;
            // To repair a set of words can spoil another, or take its last accepted continuation from a trace.
            let mut wrong = if sample.has_sets() { errors(&result) } else { Vec::new() };
            if wrong.is_empty() {
                return Ok(result);
            }
            wrong.retain(|example| exceptions.binary_search(example).is_err());
            if wrong.is_empty() {
                if slack == 0 {
                    Contradiction::rule_out(sample, control)?;
                } else if slack > MOST_SLACK {
                    return Err(Error::Limit(
                        "the exceptions of the automaton are too long".into(),
                    ));
                }
                slack = 2 * slack + 1;
            }
            exceptions.extend(wrong);
            exceptions.sort_unstable();
        }
    }

    /// `base` with the right signs for the `wrong` words. A word that is followed only for a prefix
    /// gets `slack` more letters.
    pub fn with_exceptions(
        &self,
        base: &Automaton,
        wrong: &[Example],
        slack: usize,
    ) -> Result<Automaton> {
        let Self { sample, restriction, control } = *self;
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
        restriction.tidied(with_exceptions(
            base,
            wrong,
            &lengths,
            &sample.alphabet,
            least,
            control,
        )?)
    }
}

/// For each of the `wrong` words, the length of its shortest prefix that no word of the other sign
/// has. In lexicographic order, such a word is closest when it is next to it.
fn separating_lengths(wrong: &[Example], sample: &Sample) -> Vec<usize> {
    let common_prefix = |left: &Example, right: &Example| {
        let pairs = left.word.unrolled().zip(right.word.unrolled());
        pairs.take_while(|(left, right)| left == right).count()
    };
    let mut lengths = vec![1; wrong.len()];
    for positive in [false, true] {
        let mut sorted: Vec<usize> =
            (0..wrong.len()).filter(|&w| wrong[w].positive == positive).collect();
        sorted.sort_unstable_by(|&a, &b| wrong[a].word.cmp_unrolled(&wrong[b].word));
        for other in sample.examples.iter().filter(|other| other.positive != positive) {
            let place =
                sorted.partition_point(|&w| wrong[w].word.cmp_unrolled(&other.word).is_lt());
            for &word in sorted.iter().skip(place.saturating_sub(1)).take(2) {
                lengths[word] = lengths[word].max(1 + common_prefix(&wrong[word], &other));
            }
        }
        // If a word shares a prefix with its neighbour, and the neighbour shares it with a word of
        // the other sign, so does the word.
        let forwards = sorted.windows(2).map(|pair| (pair[0], pair[1]));
        for (from, to) in forwards.clone().chain(forwards.rev().map(|(a, b)| (b, a))) {
            let shared = lengths[from].min(1 + common_prefix(&wrong[from], &wrong[to]));
            lengths[to] = lengths[to].max(shared);
        }
    }
    lengths
}
