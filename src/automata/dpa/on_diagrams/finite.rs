//! From an automaton for finite words to one for whole runs, which `whole_runs` describes.

use super::{Acceptance, Construction, DiagramAutomaton};
use crate::diagram::{CONSTANTS, FALSE, Node, NodeId, TRUE, TooLarge};
use crate::dpa::{Priority, State, is_accepting};
use crate::search::{Attempt, Budget};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Running { state: State, may_end: bool },
    Ended,
}

struct WholeRuns<'a> {
    finite: &'a DiagramAutomaton,
    dead_end: Option<NodeId>,
    /// The diagram of the run marker.
    marker: [Node; 3],
}

/// It stands for a diagram that is lost whatever the letter.
const NO_STEP: NodeId = NodeId::MAX;

impl Construction for WholeRuns<'_> {
    type State = Phase;
    /// A node of the finite automaton, one of the marker, and whether the run may end.
    type Tuple = [NodeId; 3];

    const WHAT: &'static str = "the automaton for whole runs";

    fn roots(&mut self, phase: &Phase, _: &mut Budget) -> Attempt<[NodeId; 3]> {
        let marker = self.marker.len() as NodeId - 1;
        Ok(match *phase {
            Phase::Running { state, may_end } => [self.finite.root(state), marker, may_end.into()],
            Phase::Ended => [NO_STEP, marker, TRUE],
        })
    }

    fn node(&self, side: usize, id: NodeId) -> Node {
        match side {
            0 if id != NO_STEP => self.finite.node(id),
            1 => self.marker[id as usize],
            _ => Node::leaf([id; 2]),
        }
    }

    fn is_lost(&self, &[id, marker, may_end]: &[NodeId; 3]) -> bool {
        match marker {
            FALSE => may_end == FALSE,
            TRUE => id == NO_STEP || self.dead_end == Some(id),
            _ => false,
        }
    }

    fn edge(&mut self, &[id, marker, _]: &[NodeId; 3]) -> Result<(Phase, Priority), TooLarge> {
        if marker == FALSE {
            return Ok((Phase::Ended, Priority::ACCEPTING));
        }
        let leaf = self.finite.node(id);
        let may_end = is_accepting(leaf.priority());
        let must_end = self.dead_end == Some(self.finite.root(leaf.target()));
        let phase =
            if must_end { Phase::Ended } else { Phase::Running { state: leaf.target(), may_end } };
        Ok((phase, Priority::REJECTING))
    }
}

impl DiagramAutomaton {
    /// The smallest automaton for its finite words as whole runs. Its diagrams may not test the `run_marker`.
    pub fn for_whole_runs(&self, run_marker: usize, budget: &mut Budget) -> Attempt<Self> {
        let test = Node { variable: run_marker as u32, low: FALSE, high: TRUE };
        let marker = [CONSTANTS[0], CONSTANTS[1], test];
        let mut runs = WholeRuns { finite: self, dead_end: self.dead_end(), marker };
        let start = Phase::Running { state: State::INITIAL, may_end: false };
        // The states differ in the runs that they accept, so none can be merged.
        Self::explore(&mut runs, start, Acceptance::Weak, budget)
    }
}
