//! What the reduction needs of an automaton, which may have labelled edges or diagrams.

use super::classes::ClassTable;
use crate::dpa::{Priority, State};
use crate::error::Result;
use crate::limits::Limits;

/// The class of a state, and its target and priority for each letter of that class.
pub(super) type Row = (usize, Vec<(State, Priority)>);

/// A complete automaton that starts in state 0.
pub(super) trait Reducible: Clone {
    /// What the letters of each class stand for.
    type Letters;

    fn states(&self) -> usize;

    /// Its table, if the classes are a right congruence that is numbered from 0 without gaps.
    fn table(&self, class_of: Vec<usize>, limits: &Limits) -> Result<(ClassTable, Self::Letters)>;

    /// The automaton whose states have these `rows`.
    fn of_rows(
        &self,
        letters: &Self::Letters,
        start: State,
        rows: impl Iterator<Item = Row>,
    ) -> Result<Self>;
}
