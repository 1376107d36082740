//! Complete automata in which all edges of a state are one decision diagram, whose leaves are targets and priorities.
//!
//! Spot keeps its automata for LTLf so (Duret-Lutz, Zhu, Piterman, De Giacomo and Vardi, *Engineering an LTLf Synthesis
//! Tool*, 2025). The states share their nodes, so there can be far fewer nodes than edges: the automaton for
//! `F a1 & … & F an` has 3ⁿ edges, and about n·2ⁿ nodes. No algorithm here lists the edges. Cycles, too, are looked for in
//! the graph of the nodes, in which a leaf leads on to the root of its target.
//!
//! | file | its job |
//! |---|---|
//! | `construction` | explores the states of a new automaton |
//! | `product`, `marked` | conjunction, complement and equivalence |
//! | `tidying`, `minimize` | fewer priorities and fewer states |
//! | `finite` | from finite words to whole runs |
//! | `labels` | from and to an [`Automaton`](super::Automaton) |
//! | `letters` | from and to a table, for `reduce` |

mod construction;
mod finite;
mod labels;
mod letters;
mod marked;
mod minimize;
mod product;
#[cfg(test)]
mod tests;
mod tidying;

pub use self::construction::Construction;
use super::ids::{Priority, State, is_accepting};
use crate::diagram::{Node, NodeId};

/// What the priorities mean, and what is known about them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Acceptance {
    /// The words are finite and not empty, and one is accepted if its last priority is even.
    Finite,
    /// Each run sees only even priorities in the end, or only odd ones.
    Weak,
    /// A run is accepted if it sees only even priorities in the end.
    CoBuchi,
    /// A run is rejected if it sees only odd priorities in the end.
    Buchi,
    Parity,
}

/// It starts in state 0.
#[derive(Clone, Debug)]
pub struct DiagramAutomaton {
    nodes: Vec<Node>,
    /// The diagram of each state.
    roots: Vec<NodeId>,
    acceptance: Acceptance,
}

impl Node {
    fn of_edge(target: State, priority: Priority) -> Self {
        Self::leaf([target.index() as u32, priority.value()])
    }

    /// The target of a leaf of a [`DiagramAutomaton`].
    #[inline(always)]
    pub fn target(self) -> State {
        State::new(self.low as usize)
    }

    /// The priority of such a leaf.
    #[inline(always)]
    pub fn priority(self) -> Priority {
        Priority::new(self.high)
    }
}

impl DiagramAutomaton {
    /// The automaton for all words, or for none.
    pub fn constant(accepts: bool, is_finite: bool) -> Self {
        Self {
            nodes: vec![Node::of_edge(State::INITIAL, Priority::of_sign(accepts))],
            roots: vec![0],
            acceptance: if is_finite { Acceptance::Finite } else { Acceptance::Weak },
        }
    }

    pub fn states(&self) -> usize {
        self.roots.len()
    }

    /// The number of its nodes.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// One more than the last variable that it tests.
    pub fn variables(&self) -> usize {
        let inner = self.nodes.iter().filter(|node| !node.is_leaf());
        inner.map(|node| node.variable as usize + 1).max().unwrap_or(0)
    }

    pub fn acceptance(&self) -> Acceptance {
        self.acceptance
    }

    #[inline(always)]
    pub fn root(&self, state: State) -> NodeId {
        self.roots[state]
    }

    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    /// The leaf after which no word is accepted, if there is one. The automaton must be tidied.
    pub fn dead_end(&self) -> Option<NodeId> {
        self.sinks().find(|&id| !is_accepting(self.node(id).priority()))
    }

    /// The leaves that are the whole diagram of their own target.
    fn sinks(&self) -> impl Iterator<Item = NodeId> {
        let is_sink = |&(state, &root): &(State, &NodeId)| {
            self.node(root).is_leaf() && self.node(root).target() == state
        };
        State::along(&self.roots).filter(is_sink).map(|(_, &root)| root)
    }

    fn leaves(&self) -> impl Iterator<Item = Node> {
        self.nodes.iter().copied().filter(|node| node.is_leaf())
    }

    /// Gives each leaf the `priority` for its place and itself. Nodes may then repeat, until it is minimized.
    fn set_priorities(&mut self, mut priority: impl FnMut(usize, Node) -> Priority) {
        for (id, node) in self.nodes.iter_mut().enumerate().filter(|(_, node)| node.is_leaf()) {
            *node = Node::of_edge(node.target(), priority(id, *node));
        }
    }
}
