//! The table of an automaton with labelled edges.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::classes::ClassTable;
use super::reducible::{Reducible, Row};
use crate::dpa::{Automaton, Dpa, Edge, Priority, Shapes, State};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Alphabet, Label, Letter, Numbering};

/// The letters of a class.
pub(super) enum Letters {
    /// Its states all have these labels, in this order.
    Edges(Vec<usize>),
    /// The letter classes, and for each shape of a state which edge reads each.
    Cut(Box<Alphabet>, FxHashMap<usize, Vec<u32>>),
}

impl Letters {
    fn of(automaton: &Automaton, shapes: &Shapes, used: &[usize], limits: &Limits) -> Result<Self> {
        if let [shape] = *used {
            return Ok(Self::Edges(shapes.lists[shape].clone()));
        }
        let distinct: Numbering<usize> =
            used.iter().flat_map(|&shape| shapes.lists[shape].iter().copied()).collect();
        let labels =
            Vec::from_iter(distinct.into_iter().map(|label| automaton.labels[label].clone()));
        let alphabet = Alphabet::cut_by(automaton.propositions.clone(), &labels, limits)?;
        limits.check("the table over letter classes", 0, used.len() * alphabet.len())?;
        let places = |&shape: &usize| {
            let labels = shapes.lists[shape].iter().map(|&label| automaton.labels[label].clone());
            Ok((shape, alphabet.places_among(&Vec::from_iter(labels), limits)?))
        };
        let places = used.iter().map(places).collect::<Result<_>>()?;
        Ok(Self::Cut(Box::new(alphabet), places))
    }

    fn label(&self, letters: &[Letter], automaton: &Automaton) -> Result<Label> {
        match self {
            Self::Edges(labels) => {
                Label::any(letters.iter().map(|&a| automaton.labels[labels[a]].clone()).collect())
            }
            Self::Cut(alphabet, _) => Ok(alphabet.label(letters)),
        }
    }

    fn len(&self) -> usize {
        match self {
            Self::Edges(labels) => labels.len(),
            Self::Cut(alphabet, _) => alphabet.len(),
        }
    }
}

/// A right congruence that keeps no two states with one language apart: by the signs of the cycles that
/// words can still reach. `automaton` is normalized.
pub(super) fn rough_classes(automaton: &Automaton) -> Result<Vec<usize>> {
    let colour = |[rejects, accepts]: [bool; 2]| 2 * usize::from(rejects) + usize::from(accepts);
    let mut bare = automaton.clone();
    bare.edges.iter_mut().for_each(|edge| edge.priority = Priority::ACCEPTING);
    bare.refined_blocks(automaton.reachable_signs().into_iter().map(colour).collect())
}

impl Reducible for Automaton {
    type Letters = Vec<Arc<Letters>>;

    fn states(&self) -> usize {
        self.states()
    }

    fn table(&self, class_of: Vec<usize>, limits: &Limits) -> Result<(ClassTable, Self::Letters)> {
        let shapes = Shapes::of(self);
        let mut known = FxHashMap::default();
        let mut letters = Vec::new();
        for members in ClassTable::members(&class_of) {
            let mut used = Vec::from_iter(members.into_iter().map(|state| shapes.of_state[state]));
            used.sort_unstable();
            used.dedup();
            if !known.contains_key(&used) {
                known.insert(used.clone(), Arc::new(Letters::of(self, &shapes, &used, limits)?));
            }
            letters.push(Arc::clone(&known[&used]));
        }
        let row = |state: State, class: usize| {
            let edges = self.edges_of(state);
            let step = |place: usize| (edges[place].target(), edges[place].priority);
            match &*letters[class] {
                Letters::Edges(_) => (0..edges.len()).map(step).collect(),
                Letters::Cut(_, places) => places[&shapes.of_state[state]]
                    .iter()
                    .map(|&place| step(place as usize))
                    .collect(),
            }
        };
        let widths = letters.iter().map(|of_class| of_class.len()).collect();
        Ok((ClassTable::new(class_of, widths, row, limits)?, letters))
    }

    fn of_rows(
        &self,
        letters: &Self::Letters,
        start: State,
        rows: impl Iterator<Item = Row>,
    ) -> Result<Self> {
        let mut result = self.without_states();
        result.start = start;
        let mut known: FxHashMap<(*const Letters, Vec<Letter>), usize> = FxHashMap::default();
        for (class, row) in rows {
            let mut edges = Vec::new();
            for ((target, priority), read) in Dpa::new(row.len(), row).grouped_row(State::INITIAL) {
                let key = (Arc::as_ptr(&letters[class]), read);
                if !known.contains_key(&key) {
                    known
                        .insert(key.clone(), result.add_label(letters[class].label(&key.1, self)?));
                }
                edges.push(Edge::new(known[&key], target, priority));
            }
            result.push_state(edges);
        }
        Ok(result)
    }
}
