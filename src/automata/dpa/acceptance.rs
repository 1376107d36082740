//! Automata with any HOA acceptance condition.

use super::labelled::Automaton;
use crate::words::{BooleanFormula, Numbering};

/// The edges in an acceptance set, or those outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colour {
    pub set: usize,
    pub complemented: bool,
}

impl Colour {
    /// Whether an edge with the sorted `marks` has this colour.
    pub(super) fn is_on(self, marks: &[usize]) -> bool {
        marks.binary_search(&self.set).is_ok() != self.complemented
    }
}

/// An acceptance formula. Atom `i` is `Fin(colours[i])`, so `Inf` is a negated atom.
/// It has no other negation, and no operator but "and" and "or".
#[derive(Clone, Debug, Default)]
pub struct Condition {
    pub sets: usize,
    pub colours: Numbering<Colour>,
    pub formula: BooleanFormula,
}

/// A deterministic automaton as HOA describes it.
#[derive(Clone, Debug)]
pub struct MarkedAutomaton {
    /// In place of a priority, each edge has the index of its entry in `marks`.
    pub structure: Automaton,
    /// Sorted lists of acceptance sets.
    pub marks: Numbering<Vec<usize>>,
    pub condition: Condition,
}
