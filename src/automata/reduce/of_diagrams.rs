//! The table of an automaton with a diagram for each state.

use super::classes::ClassTable;
use super::reducible::{Reducible, Row};
use crate::diagram::Partition;
use crate::dpa::{DiagramAutomaton, State};
use crate::error::Result;
use crate::limits::Limits;

impl Reducible for DiagramAutomaton {
    type Letters = Vec<Partition>;

    fn states(&self) -> usize {
        self.states()
    }

    fn table(&self, class_of: Vec<usize>, limits: &Limits) -> Result<(ClassTable, Self::Letters)> {
        let letters_of = |members: Vec<State>| self.letters_of(&members, limits);
        let letters: Vec<Partition> =
            ClassTable::members(&class_of).into_iter().map(letters_of).collect::<Result<_>>()?;
        let widths = letters.iter().map(|of_class| of_class.classes).collect();
        let row = |state, class: usize| self.row(state, &letters[class]);
        Ok((ClassTable::new(class_of, widths, row, limits)?, letters))
    }

    fn of_rows(
        &self,
        letters: &Self::Letters,
        start: State,
        rows: impl Iterator<Item = Row>,
    ) -> Result<Self> {
        Ok(Self::of_rows(start, rows.map(|(class, row)| (&letters[class], row))))
    }
}
