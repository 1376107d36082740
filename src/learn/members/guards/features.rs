//! The yes-or-no properties of letters that guards may ask about.
//!
//! A feature is a proposition, or being one plain letter. All features of a letter fit one machine word, so that a
//! guard is tested by two masks. If there are more features than bits, the features that say most about the signs are
//! kept.

use super::machine::{Atoms, MAX_FEATURES};
use crate::task::Task;
use automata::Automaton;
use automata::search::bits::subset_bits;
use automata::words::{Alphabet, Example, Letter, Numbering, StepSet};
use rayon::prelude::*;

#[derive(Default)]
pub(crate) struct Features {
    /// The proposition that each feature is, or the plain letter.
    pub sources: Vec<usize>,
    /// The features that each letter of the task has.
    pub of_letter: Vec<Atoms>,
}

impl Features {
    /// Leaves out what is constant or repeats another feature. If there are still too many, those
    /// stay that say most about the signs of `examples`.
    pub fn new(task: &Task, examples: &[Example]) -> Self {
        let holds = |source: usize, letter| {
            task.bits_from(source / 64 * 64, letter) >> (source % 64) & 1 == 1
        };
        let letters = task.letters.len();
        let column = |source| {
            let first = holds(source, Letter::new(0));
            StepSet::from_fn(letters, |letter| holds(source, Letter::new(letter)) != first)
        };
        let columns: Vec<StepSet> = (0..task.propositions).into_par_iter().map(column).collect();
        let constant = StepSet::filled(letters, false);
        let mut seen = Numbering::from_iter([&constant]);
        let mut sources: Vec<usize> =
            (0..task.propositions).filter(|&source| seen.insert(&columns[source])).collect();
        if sources.len() > MAX_FEATURES {
            sources.sort_by_cached_key(|&source| unexplained_bits(examples, |a| holds(source, a)));
            sources.truncate(MAX_FEATURES);
            sources.sort_unstable();
        }
        let atoms = |letter| atoms_of(&sources, |source| holds(source, Letter::new(letter)));
        Self { of_letter: (0..letters).into_par_iter().map(atoms).collect(), sources }
    }

    /// The features for all propositions, or `None` if there is no room for them.
    pub fn of_propositions(task: &Task) -> Option<Self> {
        let sources =
            Vec::from_iter(0..Some(task.propositions).filter(|&all| all <= MAX_FEATURES)?);
        let of_letter = task
            .valuations
            .as_ref()?
            .iter()
            .map(|letter| atoms_of(&sources, |p| letter.holds(p)))
            .collect();
        Some(Self { sources, of_letter })
    }

    /// The features for as many names of `alphabet` as there is room for, starting with those that
    /// `automaton` tests. Rivals may differ just in a name on which the sample is silent.
    pub fn of_names(task: &Task, alphabet: &Alphabet, automaton: &Automaton) -> Self {
        let mut sources = Numbering::default();
        for label in automaton.labels.iter().filter(|_| alphabet.names().len() > MAX_FEATURES) {
            sources.extend((2..label.size()).map(|node| label.branch(node).proposition));
        }
        sources.extend(0..alphabet.names().len());
        let sources: Vec<usize> = sources.into_iter().take(MAX_FEATURES).collect();
        let atoms =
            |&letter: &Letter| atoms_of(&sources, |source| alphabet.least(letter).holds(source));
        Self { of_letter: task.letters.iter().map(atoms).collect(), sources }
    }

    pub fn len(&self) -> usize {
        self.sources.len()
    }

    /// The features of each of `letters`.
    pub fn of(&self, letters: &[Letter]) -> impl Iterator<Item = Atoms> {
        letters.iter().map(|&letter| self.of_letter[letter])
    }
}

fn atoms_of(sources: &[usize], holds: impl Fn(usize) -> bool) -> Atoms {
    sources.iter().rev().fold(0, |atoms, &source| atoms << 1 | Atoms::from(holds(source)))
}

/// The bits for the signs, given whether something `holds` never, sometimes or always: in the loop,
/// in the word, and at the first letter.
fn unexplained_bits(examples: &[Example], holds: impl Fn(Letter) -> bool) -> u32 {
    let mut counts = [[[0; 2]; 3]; 3];
    for Example { word, positive } in examples {
        for (part, letters) in
            [word.cycle(), word.letters(), &word.letters()[..1]].iter().enumerate()
        {
            let values = || letters.iter().map(|&letter| holds(letter));
            let pattern = usize::from(values().any(|v| v)) + usize::from(values().all(|v| v));
            counts[part][pattern][usize::from(*positive)] += 1;
        }
    }
    counts.as_flattened().iter().map(|signs| subset_bits(signs[0], signs[1])).sum::<f32>() as u32
}
