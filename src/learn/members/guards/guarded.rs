//! Machines as hypotheses that the judge can rank.
//!
//! A machine stays symbolic, since a table over all letters may be far too large. Only a machine that looks at few
//! features is listed as a table, to see whether it ignores stuttering.

use std::hash::BuildHasher;
use std::sync::Arc;

use automata::search::{Attempt, Budget};
use automata::words::{Alphabet, Example};
use automata::{Automaton, Priority};

use super::description::bits_of;
use super::features::Features;
use super::machine::{Atoms, Machine, members};
use crate::task::{Form, Hypothesis, STUTTER_BITS, Symbolic, Task, stutter_bits, stuttering};

/// A machine with more features than this has too many letters to list.
const LISTED_FEATURES: u32 = 9;

/// A machine, and what its atoms mean.
pub(super) struct Guarded {
    pub machine: Machine,
    pub features: Arc<Features>,
}

impl Symbolic for Guarded {
    fn verdicts(&self, words: &[Example], _: &Task) -> Vec<bool> {
        // Looking all letters up in one loop lets their cache misses overlap.
        let letters =
            Vec::from_iter(words.iter().flat_map(|example| example.word.letters()).copied());
        let features = Vec::from_iter(self.features.of(&letters));
        let mut rest = &features[..];
        let accepts = |Example { word, .. }: &Example| {
            let letters;
            (letters, rest) = rest.split_at(word.letters().len());
            let (spoke, cycle) = letters.split_at(word.spoke().len());
            if word.is_finite() {
                self.machine.survives(spoke)
            } else {
                self.machine.run(spoke, cycle, drop)
            }
        };
        words.iter().map(accepts).collect()
    }

    fn states(&self) -> usize {
        self.machine.states()
    }

    fn fingerprint(&self) -> u64 {
        rustc_hash::FxBuildHasher.hash_one(&self.machine)
    }

    fn automaton(&self, task: &Task, alphabet: &Alphabet, _: &mut Budget) -> Attempt<Automaton> {
        Ok(self.machine.labelled(&self.features, alphabet, task.restriction.priorities.start)?)
    }
}

impl Guarded {
    pub fn into_hypothesis(self) -> Hypothesis {
        let table = letters_of(&self.machine)
            .map(|letters| self.machine.table(&letters, Priority::ACCEPTING));
        let bits = bits_of(&self.machine, self.features.len())
            + table.as_ref().map_or(STUTTER_BITS, stutter_bits);
        Hypothesis::new(Form::Symbolic(Arc::new(self)), bits)
    }
}

/// The form of `machine` that ignores stuttering, if it has another.
pub(super) fn destuttered(machine: &Machine, task: &Task) -> Option<Machine> {
    let letters = letters_of(machine).filter(|_| !task.restriction.weak)?;
    let dpa = stuttering::destuttered(&machine.table(&letters, task.restriction.priorities.start))?;
    let letters = Vec::from_iter(letters.into_iter().map(|letter| machine.extended(letter)));
    Machine::fitted(&dpa, &letters, machine.atoms(), machine.terms)
}

/// All letters over the features that `machine` looks at, if those are few.
fn letters_of(machine: &Machine) -> Option<Vec<Atoms>> {
    let features = Some(machine.features()).filter(|all| all.count_ones() <= LISTED_FEATURES)?;
    let spread = |code: u64| {
        members(features).enumerate().fold(0, |letter, (bit, f)| letter | (code >> bit & 1) << f)
    };
    Some((0..1 << features.count_ones()).map(spread).collect())
}
