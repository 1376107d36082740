//! Random instances of words with open letters. Their signs cost no query.
//!
//! The least instance alone says little about many propositions. Several show which of them do not matter.

use automata::words::{Example, Lasso, Letter, places_of};
use fastrand::Rng;
use samples::Sample;

use super::{Knowledge, renamed};
use crate::active::tuning::TUNING;

impl Knowledge<'_> {
    /// The names of the `lines` must be among those here.
    pub(super) fn add_instances(&mut self, lines: &Sample) {
        /// Many lines say enough with fewer instances each.
        const MOST_AT_ONCE: usize = 3000;
        let Some(labels) = lines.alphabet.open_letters() else { return };
        let places = places_of(lines.names(), &self.names);
        let random = &mut Rng::with_seed(self.instances.len() as u64);
        let each = TUNING.instances_per_word.min(MOST_AT_ONCE / lines.len().max(1));
        for Example { word, positive } in lines.examples.iter() {
            for _ in 0..each {
                let instance = |&letter: &Letter| {
                    self.letter(renamed(&labels[letter].draw(places.len(), random), &places))
                };
                let letters = Vec::from_iter(word.letters().iter().map(instance));
                let (spoke, cycle) = letters.split_at(word.spoke().len());
                self.instances.push(Example { word: Lasso::new(spoke, cycle), positive });
            }
        }
    }
}
