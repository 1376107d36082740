//! An automaton as a table in which each class of states has letters of its own.
//!
//! Every DPA for a language knows the residual language that it is in. So it may as well cut the
//! valuations in another way for each residual, and then only the labels of that class's states cut
//! them. Those make far fewer letters than all labels together.

use crate::dpa::{Dpa, Priority, State};
use crate::error::Result;
use crate::limits::Limits;

pub(super) struct ClassTable {
    /// The letters that a class lacks repeat its last.
    pub dpa: Dpa,
    /// A right congruence, numbered from 0 without gaps.
    pub class_of: Vec<usize>,
    /// How many letters each class has.
    pub widths: Vec<usize>,
}

impl ClassTable {
    /// `row` gives the target and the priority of a state for each letter of its class.
    pub fn new(
        class_of: Vec<usize>,
        widths: Vec<usize>,
        row: impl Fn(State, usize) -> Vec<(State, Priority)>,
        limits: &Limits,
    ) -> Result<Self> {
        let width = widths.iter().copied().max().unwrap_or(1);
        limits.check("the table over letter classes", 0, class_of.len() * width)?;
        let padded = |(state, &class): (State, &usize)| {
            let mut row = row(state, class);
            row.resize(width, row[row.len() - 1]);
            row
        };
        let dpa = Dpa::new(width, State::along(&class_of).flat_map(padded));
        Ok(Self { dpa, class_of, widths })
    }

    /// The states of each class.
    pub fn members(class_of: &[usize]) -> Vec<Vec<State>> {
        let mut members = vec![Vec::new(); class_of.iter().max().map_or(0, |last| last + 1)];
        State::along(class_of).for_each(|(state, &class)| members[class].push(state));
        members
    }

    pub fn classes(&self) -> usize {
        self.widths.len()
    }
}
