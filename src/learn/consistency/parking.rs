//! The runs of sample words in a transition system that grows, for Sprout and for GLeRC.
//!
//! Each run is parked at the missing transition where it stopped. Trying a target for that transition
//! moves just those runs. On their way they mark keys with their sign, such as a state and the suffix
//! that is left there, and two signs on one key are a conflict. A failed try is taken back from a log.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(PartialEq)]
pub(crate) enum Marking {
    New,
    Known,
    Conflict,
}

pub(crate) struct Parking<Key, Run> {
    signs: FxHashMap<Key, bool>,
    parked: Vec<Vec<Run>>,
    tried_signs: Vec<Key>,
    tried_parkings: Vec<(usize, Run)>,
}

impl<Key: Copy + Eq + Hash, Run: Copy> Parking<Key, Run> {
    pub fn new() -> Self {
        Self {
            signs: FxHashMap::default(),
            parked: Vec::new(),
            tried_signs: Vec::new(),
            tried_parkings: Vec::new(),
        }
    }

    pub fn mark(&mut self, key: Key, positive: bool) -> Marking {
        match self.signs.entry(key) {
            Entry::Occupied(known) if *known.get() == positive => Marking::Known,
            Entry::Occupied(_) => Marking::Conflict,
            Entry::Vacant(free) => {
                self.tried_signs.push(*free.key());
                free.insert(positive);
                Marking::New
            }
        }
    }

    pub fn park(&mut self, transition: usize, run: Run) {
        self.tried_parkings.push((transition, run));
    }

    /// The runs that the try at hand has parked, each with its transition.
    pub fn newly_parked(&self) -> &[(usize, Run)] {
        &self.tried_parkings
    }

    pub fn parked_at(&self, transition: usize) -> &[Run] {
        self.parked.get(transition).map_or(&[], Vec::as_slice)
    }

    /// Begins a try of `transition`, which [`Self::keep`] or [`Self::undo`] must end.
    pub fn take_parked(&mut self, transition: usize) -> Vec<Run> {
        self.parked.get_mut(transition).map(std::mem::take).unwrap_or_default()
    }

    pub fn keep(&mut self) {
        self.tried_signs.clear();
        for (transition, run) in self.tried_parkings.drain(..) {
            if self.parked.len() <= transition {
                self.parked.resize_with(transition + 1, Vec::new);
            }
            self.parked[transition].push(run);
        }
    }

    /// Parks `runs` again. The `witness` of a conflict goes first, as it tends to refute the next
    /// target too.
    pub fn undo(&mut self, transition: usize, mut runs: Vec<Run>, witness: Option<usize>) {
        witness.inspect(|&place| runs[..=place].rotate_right(1));
        for key in self.tried_signs.drain(..) {
            self.signs.remove(&key);
        }
        self.tried_parkings.clear();
        if !runs.is_empty() {
            self.parked[transition] = runs;
        }
    }
}
