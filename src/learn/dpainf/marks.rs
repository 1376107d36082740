//! The bookkeeping that both consistency checks share.
//!
//! Each run of a sample word is parked at the missing transition where it stopped. Trying that
//! transition moves just those runs. On their way they mark pairs of a state and a key with their
//! sign, and two signs on one pair are a conflict. A failed try is taken back from a log.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::automata::State;

#[derive(PartialEq)]
pub(super) enum Marking {
    New,
    Known,
    Conflict,
}

pub(super) struct Marks<Run> {
    signs: FxHashMap<(u32, u32), bool>,
    parked: Vec<Vec<Run>>,
    tried_signs: Vec<(u32, u32)>,
    tried_parkings: Vec<(usize, Run)>,
}

impl<Run> Marks<Run> {
    pub fn new() -> Self {
        Self {
            signs: FxHashMap::default(),
            parked: Vec::new(),
            tried_signs: Vec::new(),
            tried_parkings: Vec::new(),
        }
    }

    pub fn mark(&mut self, state: State, key: usize, positive: bool) -> Marking {
        match self.signs.entry((state as u32, key as u32)) {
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
        for pair in self.tried_signs.drain(..) {
            self.signs.remove(&pair);
        }
        self.tried_parkings.clear();
        if !runs.is_empty() {
            self.parked[transition] = runs;
        }
    }
}
