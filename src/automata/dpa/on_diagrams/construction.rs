//! Explores the states of a new automaton, whose diagrams are made of other diagrams.

use std::hash::Hash;

use super::{Acceptance, DiagramAutomaton};
use crate::diagram::{Apply, Node, NodeId, Operation, Table, TooLarge};
use crate::dpa::{Priority, State};
use crate::search::{Attempt, Budget};
use crate::words::Numbering;

/// How the states of an automaton follow from each other.
pub trait Construction {
    type State: Eq + Hash;
    /// A node of each of the diagrams that are walked together.
    type Tuple: Clone + Eq + Hash + AsRef<[NodeId]> + AsMut<[NodeId]>;

    /// What it builds, for the message if that is too large.
    const WHAT: &str;

    /// The diagrams whose leaves decide the edges of the `state`.
    fn roots(&mut self, state: &Self::State, budget: &mut Budget) -> Attempt<Self::Tuple>;

    /// As [`Operation::node`].
    fn node(&self, side: usize, id: NodeId) -> Node;

    /// Whether all valuations below these nodes lead to the rejecting sink.
    fn is_lost(&self, _: &Self::Tuple) -> bool {
        false
    }

    /// The target and the priority for these `leaves`.
    fn edge(&mut self, leaves: &Self::Tuple) -> Result<(Self::State, Priority), TooLarge>;
}

/// The rejecting sink is state 1, whether it is reached or not. Its leaf is the first node.
const SINK: State = State::new(1);
const SINK_LEAF: NodeId = 0;

struct Exploration<'a, C: Construction> {
    construction: &'a mut C,
    /// `None` stands for the sink.
    states: Numbering<Option<C::State>>,
}

impl<C: Construction> Operation for Exploration<'_, C> {
    type Tuple = C::Tuple;

    #[inline(always)]
    fn node(&self, side: usize, id: NodeId) -> Node {
        self.construction.node(side, id)
    }

    #[inline(always)]
    fn shortcut(&self, tuple: &C::Tuple) -> Option<NodeId> {
        self.construction.is_lost(tuple).then_some(SINK_LEAF)
    }

    fn leaf(&mut self, tuple: &C::Tuple) -> Result<Node, TooLarge> {
        let (target, priority) = self.construction.edge(tuple)?;
        Ok(Node::of_edge(State::new(self.states.insert_full(Some(target)).0), priority))
    }
}

impl DiagramAutomaton {
    /// The states that the `construction` reaches from `start`, and a sink. The result is not tidied.
    pub fn explore<C: Construction>(
        construction: &mut C,
        start: C::State,
        acceptance: Acceptance,
        budget: &mut Budget,
    ) -> Attempt<Self> {
        const ROOM: usize = 48;
        let states = Numbering::from_iter([Some(start), None]);
        let mut exploration = Exploration { construction, states };
        let mut apply = Apply::new(Table::with_capacity(ROOM), ROOM);
        apply.table.insert(Node::of_edge(SINK, Priority::REJECTING));
        let mut roots = Vec::new();
        let limits = budget.control.limits;
        while let Some(state) = exploration.states.get_index(roots.len()) {
            let Some(state) = state else {
                roots.push(SINK_LEAF);
                continue;
            };
            let tuple = exploration.construction.roots(state, budget)?;
            apply.meter.charge(apply.tuples(), budget)?;
            apply.meter.allow_at_most(limits.max_tuples().saturating_sub(apply.tuples()));
            let before = apply.tuples();
            let root = apply.of(&mut exploration, tuple);
            // The sink does not count.
            let states = exploration.states.len() - 1;
            if root.is_err() || states > limits.max_states {
                limits.check_tuples(C::WHAT, states, before + apply.meter.steps())?;
                apply.meter.charge(apply.tuples(), budget)?;
            }
            roots.push(root?);
        }
        apply.meter.charge(apply.tuples(), budget)?;
        Ok(Self { nodes: apply.table.into_nodes(), roots, acceptance })
    }
}
