//! One edge for each cube, for tools that read no other labels.

use super::ids::State;
use super::labelled::{Automaton, Edge};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::Label;

impl Automaton {
    /// The same automaton with each label cut into disjoint cubes, and an edge for each of them.
    pub fn with_edges_split(&self, limits: &Limits) -> Result<Self> {
        const WHAT: &str = "an edge for each cube";
        let mut split = self.without_states();
        (split.labels, split.covers) = Default::default();
        split.is_marked_on_states = self.is_marked_on_states;
        let mut cubes_of: Vec<Option<Vec<usize>>> = vec![None; self.labels.len()];
        let mut cells = 0_usize;
        for state in State::first(self.states()) {
            let mut row = Vec::new();
            for edge in self.edges_of(state) {
                let label = &self.labels[edge.label()];
                let known = &mut cubes_of[edge.label()];
                if known.is_none() {
                    let size = 4 * (self.propositions.len() + 8);
                    cells = cells.saturating_add(label.paths().saturating_mul(size));
                    limits.check(WHAT, 0, cells)?;
                }
                let numbered =
                    || label.path_cubes().map(|c| split.add_label(Label::cube(&c))).collect();
                let cubes = known.get_or_insert_with(numbered).iter();
                row.extend(cubes.map(|&cube| Edge::new(cube, edge.target(), edge.priority)));
            }
            split.push_state(row);
            limits.check(WHAT, 0, split.edges.len())?;
        }
        Ok(split)
    }
}
