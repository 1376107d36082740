//! An automaton as a table in which each class of states has letters of its own.
//!
//! Every DPA for a language knows the residual language that it is in. So it may as well cut the
//! valuations in another way for each residual, and then only the labels of that class's states cut
//! them. Those make far fewer letters than all labels together.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::dpa::{Automaton, Dpa, Edge, Priority, Residuals, Shapes, State};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Alphabet, Label, Letter, Numbering};

/// The letters of a class.
enum Letters {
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

    fn len(&self) -> usize {
        match self {
            Self::Edges(labels) => labels.len(),
            Self::Cut(alphabet, _) => alphabet.len(),
        }
    }
}

pub(super) struct ClassTable<'a> {
    automaton: &'a Automaton,
    /// The letters that a class lacks repeat its last.
    pub dpa: Dpa,
    /// A right congruence, numbered from 0 without gaps.
    pub class_of: Vec<usize>,
    letters: Vec<Arc<Letters>>,
}

/// A right congruence that keeps no two states with one language apart: by the signs of the cycles that
/// words can still reach. `automaton` is normalized.
pub(super) fn rough_classes(automaton: &Automaton) -> Result<Vec<usize>> {
    let colour = |[rejects, accepts]: [bool; 2]| 2 * usize::from(rejects) + usize::from(accepts);
    let mut bare = automaton.clone();
    bare.edges.iter_mut().for_each(|edge| edge.priority = Priority::ACCEPTING);
    bare.refined_blocks(automaton.reachable_signs().into_iter().map(colour).collect())
}

impl<'a> ClassTable<'a> {
    /// With the residual languages as classes. `automaton` is complete, and starts in state 0.
    pub fn by_residuals(
        automaton: &'a Automaton,
        rough: &[usize],
        limits: &Limits,
    ) -> Result<Self> {
        let table = Self::new(automaton, rough, limits)?;
        if table.classes() == automaton.states() {
            return Ok(table);
        }
        let residuals = Residuals::within(&table.dpa, table.class_of.clone(), limits)?.block_of;
        if residuals.contains(&table.classes()) {
            Self::new(automaton, &residuals, limits)
        } else {
            Ok(table)
        }
    }

    fn new(automaton: &'a Automaton, block_of: &[usize], limits: &Limits) -> Result<Self> {
        let shapes = Shapes::of(automaton);
        let mut blocks = Numbering::default();
        let class_of = Vec::from_iter(block_of.iter().map(|block| blocks.insert_full(block).0));
        let mut shapes_of = vec![Vec::new(); blocks.len()];
        class_of
            .iter()
            .zip(&shapes.of_state)
            .for_each(|(&class, &shape)| shapes_of[class].push(shape));
        let mut known = FxHashMap::default();
        let mut letters = Vec::new();
        for mut used in shapes_of {
            used.sort_unstable();
            used.dedup();
            if !known.contains_key(&used) {
                known.insert(
                    used.clone(),
                    Arc::new(Letters::of(automaton, &shapes, &used, limits)?),
                );
            }
            letters.push(Arc::clone(&known[&used]));
        }
        let width = letters.iter().map(|of_class| of_class.len()).max().unwrap_or(1);
        limits.check("the table over letter classes", 0, automaton.states() * width)?;
        let step = |state: State, letter: Letter| {
            let of_class = &*letters[class_of[state]];
            let letter = letter.min(Letter::new(of_class.len() - 1));
            let edge = automaton.edges_of(state)[match of_class {
                Letters::Edges(_) => letter,
                Letters::Cut(_, places) => {
                    Letter::new(places[&shapes.of_state[state]][letter] as usize)
                }
            }];
            (edge.target(), edge.priority)
        };
        let dpa = Dpa::from_fn(automaton.states(), width, step);
        Ok(Self { automaton, dpa, class_of, letters })
    }

    pub fn classes(&self) -> usize {
        self.letters.len()
    }

    pub fn width(&self, class: usize) -> usize {
        self.letters[class].len()
    }

    /// The automaton whose states have these classes, and this target and priority for each letter.
    pub fn labelled(
        &self,
        rows: impl Iterator<Item = (usize, Vec<(State, Priority)>)>,
    ) -> Result<Automaton> {
        let mut result = self.automaton.without_states();
        let mut known: FxHashMap<(*const Letters, Vec<Letter>), usize> = FxHashMap::default();
        for (class, row) in rows {
            let mut edges = Vec::new();
            for ((target, priority), letters) in
                Dpa::new(row.len(), row).grouped_row(State::INITIAL)
            {
                let key = (Arc::as_ptr(&self.letters[class]), letters);
                if !known.contains_key(&key) {
                    known.insert(key.clone(), result.add_label(self.label(class, &key.1)?));
                }
                edges.push(Edge::new(known[&key], target, priority));
            }
            result.push_state(edges);
        }
        Ok(result)
    }

    fn label(&self, class: usize, letters: &[Letter]) -> Result<Label> {
        match &*self.letters[class] {
            Letters::Edges(labels) => Label::any(
                letters.iter().map(|&a| self.automaton.labels[labels[a]].clone()).collect(),
            ),
            Letters::Cut(alphabet, _) => Ok(alphabet.label(letters)),
        }
    }
}
