//! What the shortness of a teacher's words suggests.
//!
//! Many teachers give a shortest counterexample, as a bounded model checker does. The hypothesis was then right about
//! all shorter words, so one round tells hundreds of signs. But no teacher promises that. With a teacher whose words are longer,
//! the *hints* of different rounds soon contradict each other, and are then left aside. They only steer the guesses:
//! no answer has to fit them.

use automata::Automaton;
use automata::words::{Example, Lasso, Numbering};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::words::Candidate;
use crate::active::knowledge::Knowledge;
use crate::active::tuning::TUNING;

/// A longer counterexample is hardly the shortest.
const LONGEST_WORD: usize = 16;
/// Hints count once so many rounds have confirmed them. Each round that contradicts a hint calls for as many more.
const PROBATION: usize = 8;

#[derive(Default)]
pub(super) struct Hints {
    signs: IndexMap<Lasso, bool, FxBuildHasher>,
    /// The rounds that have confirmed earlier hints, and those that have contradicted one.
    confirmations: usize,
    contradictions: usize,
}

impl Hints {
    /// The teacher has refuted `hypothesis` by `word`.
    pub fn add(&mut self, word: &Lasso, hypothesis: &Automaton, knowledge: &mut Knowledge) {
        // Most words that are shorter than a whole run are no runs.
        if word.is_finite() || word.letters().len() > LONGEST_WORD || knowledge.has_whole_runs() {
            return;
        }
        let mut is_confirmed = false;
        let mut is_contradicted =
            self.signs.get(word).copied() == knowledge.known(word).map(|it| !it);
        for shorter in shorter_than(word, knowledge) {
            // The hypothesis was made to fit the known words, so those confirm nothing.
            if knowledge.known(&shorter).is_none() {
                let sign = hypothesis.accepts(&knowledge.word(&shorter));
                let earlier = self.signs.insert(shorter, sign);
                is_confirmed |= earlier == Some(sign);
                is_contradicted |= earlier == Some(!sign);
            }
        }
        self.confirmations += usize::from(is_confirmed);
        self.contradictions += usize::from(is_contradicted);
    }

    /// The hints, if they can be trusted.
    pub fn words(&self) -> Vec<Example> {
        let is_trusted = self.confirmations >= PROBATION * (1 + self.contradictions);
        let example = |(word, &positive): (&Lasso, &bool)| Example { word: word.clone(), positive };
        self.signs.iter().filter(|_| is_trusted).map(example).collect()
    }
}

/// The first words over the letters of `word`, and those that lack one of its steps.
fn shorter_than(word: &Lasso, knowledge: &mut Knowledge) -> Numbering<Lasso> {
    let length = word.letters().len();
    let letters = Numbering::from_iter(word.letters().iter().copied());
    let mut words = Numbering::default();
    if letters.len() > 1 {
        let first = Lasso::all(letters.len()).take(TUNING.hints_per_round);
        let shorter = first.take_while(|it| it.letters().len() < length);
        words.extend(shorter.map(|it| it.map(|letter| letters[letter.index()])));
    }
    let spelled = Candidate::of_known(word, knowledge);
    let has_loop = |&place: &usize| place < spelled.spoke || word.cycle().len() > 1;
    words.extend(
        (0..length)
            .filter(has_loop)
            .map(|place| spelled.without(place..place + 1).lasso(knowledge)),
    );
    words
}
