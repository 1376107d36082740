//! From diagrams to rows over letter classes, and back.

use super::{Acceptance, DiagramAutomaton};
use crate::diagram::{Diagram, Node, NodeId, Partition, Table};
use crate::dpa::{Priority, State};
use crate::error::Result;
use crate::limits::Limits;

impl DiagramAutomaton {
    /// The classes of valuations that none of the `states` tells apart.
    pub(crate) fn letters_of(&self, states: &[State], limits: &Limits) -> Result<Partition> {
        let diagram = |&state: &State| Diagram { nodes: &self.nodes, root: self.root(state) };
        Partition::cut_by(&Vec::from_iter(states.iter().map(diagram)), limits)
    }

    /// The target and the priority of the `state` for each of the `letters`, which it may not cut.
    pub(crate) fn row(&self, state: State, letters: &Partition) -> Vec<(State, Priority)> {
        let leaves = letters.leaves_in(Diagram { nodes: &self.nodes, root: self.root(state) });
        leaves.into_iter().map(|leaf| (leaf.target(), leaf.priority())).collect()
    }

    /// The automaton whose states have these letters, and this target and priority for each. It is not tidied.
    pub(crate) fn of_rows<'a>(
        start: State,
        rows: impl Iterator<Item = (&'a Partition, Vec<(State, Priority)>)>,
    ) -> Self {
        // The start changes places with state 0.
        let moved = |state: State| match state {
            State::INITIAL => start,
            _ if state == start => State::INITIAL,
            _ => state,
        };
        let mut table = Table::default();
        let diagram = |(letters, row): (&Partition, Vec<(State, Priority)>)| -> NodeId {
            letters.copy(&mut table, |letter| Node::of_edge(moved(row[letter].0), row[letter].1))
        };
        let mut roots = Vec::from_iter(rows.map(diagram));
        roots.swap(0, start.index());
        Self { nodes: table.into_nodes(), roots, acceptance: Acceptance::Parity }
    }
}
