//! Priorities that let minimization merge many states.
//!
//! A state is *weak* if each component that it reaches has cycles of one sign only. Such states get the ranks of Löding
//! (*Efficient Minimization of Deterministic Weak ω-Automata*, 2001), which depend on their languages alone. So a weak
//! automaton comes out with the fewest states, and the states from which all words have one sign become a sink.
//!
//! Any other leaf gets the least priority that suits all edges that end in it. Edges could have less, one by one, but
//! their states would then share fewer nodes.

use super::{Acceptance, DiagramAutomaton};
use crate::diagram::{Node, slowdown};
use crate::dpa::graph::{Graph, tarjan};
use crate::dpa::normalize::least_priorities;
use crate::dpa::{Priority, State, is_accepting, least_priority};
use crate::search::{Attempt, Budget};

/// The work of finding the components, for each node.
const NODE_WORK: usize = 6;

/// The least and the greatest priority on the cycles of a component.
type Span = [Priority; 2];

/// The components of the graph of the nodes.
struct Components {
    /// By node. No edge leads to a higher number.
    of_node: Vec<u32>,
    /// `None` for a component without a cycle.
    spans: Vec<Option<Span>>,
}

impl Components {
    fn of(automaton: &DiagramAutomaton) -> Self {
        let successor = |edge: usize| automaton.successors(edge / 2)[edge % 2];
        let of_node = tarjan(automaton.size(), |id| 2 * id, successor);
        let mut components = Self { of_node, spans: Vec::new() };
        components.find_spans(automaton);
        components
    }

    fn is_on_cycle(&self, leaf: usize, automaton: &DiagramAutomaton) -> bool {
        self.of_node[leaf] == self.of_node[automaton.successors(leaf)[0]]
    }

    fn find_spans(&mut self, automaton: &DiagramAutomaton) {
        self.spans = vec![None; self.of_node.iter().max().map_or(0, |&last| last as usize + 1)];
        for (id, node) in automaton.nodes.iter().enumerate() {
            if node.is_leaf() && self.is_on_cycle(id, automaton) {
                let span =
                    self.spans[self.of_node[id] as usize].get_or_insert([node.priority(); 2]);
                *span = [span[0].min(node.priority()), span[1].max(node.priority())];
            }
        }
    }

    fn are_weak(&self) -> bool {
        self.spans.iter().flatten().all(|[least, greatest]| least == greatest)
    }

    /// The priorities must be the least.
    fn acceptance(&self) -> Acceptance {
        let mut mixed = self.spans.iter().flatten().filter(|[least, greatest]| least < greatest);
        let of_span = |&[least, greatest]: &Span| match is_accepting(least) {
            _ if greatest > least + 1 => Acceptance::Parity,
            true => Acceptance::Buchi,
            false => Acceptance::CoBuchi,
        };
        let first = mixed.next().map_or(Acceptance::Weak, of_span);
        if mixed.all(|span| of_span(span) == first) { first } else { Acceptance::Parity }
    }

    /// The rank of each component whose states are weak. It has the sign of the component's cycles, and is as small as
    /// it can be without being less than that of a later component.
    fn ranks(&self, automaton: &DiagramAutomaton) -> Vec<Option<Priority>> {
        let mut by_component = Vec::from_iter(0..automaton.size() as u32);
        by_component.sort_unstable_by_key(|&id| self.of_node[id as usize]);
        let same =
            |&left: &u32, &right: &u32| self.of_node[left as usize] == self.of_node[right as usize];
        let mut ranks: Vec<Option<Priority>> = Vec::with_capacity(self.spans.len());
        for (nodes, span) in by_component.chunk_by(same).zip(&self.spans) {
            let successors = nodes.iter().flat_map(|&id| automaton.successors(id as usize));
            let mut later = successors.filter_map(|id| ranks.get(self.of_node[id] as usize));
            let floor = later.try_fold(Priority::ACCEPTING, |floor, &rank| Some(floor.max(rank?)));
            ranks.push(floor.and_then(|floor| match *span {
                None => Some(floor),
                Some([least, greatest]) if least < greatest => None,
                Some([least, _]) => Some(least_priority(floor, is_accepting(least))),
            }));
        }
        ranks
    }
}

/// The graph whose vertices are first the nodes of an automaton and then its states.
pub(super) struct NodeGraph {
    pub graph: Graph,
    /// The first edge of each vertex. A leaf and a state have just one.
    pub first_edge: Vec<usize>,
    nodes: usize,
}

impl NodeGraph {
    pub fn of(automaton: &DiagramAutomaton) -> Self {
        let mut this =
            Self { graph: Graph::default(), first_edge: Vec::new(), nodes: automaton.size() };
        let vertex = |id: u32| State::new(id as usize);
        for (source, node) in State::along(&automaton.nodes) {
            this.first_edge.push(this.graph.edges());
            if node.is_leaf() {
                this.graph.push(source, this.vertex(node.target()));
            } else {
                this.graph.push(source, vertex(node.low));
                this.graph.push(source, vertex(node.high));
            }
        }
        for (state, &root) in State::along(&automaton.roots) {
            this.graph.push(this.vertex(state), vertex(root));
        }
        this
    }

    pub fn vertex(&self, state: State) -> State {
        State::new(self.nodes + state.index())
    }

    /// The priority of each edge that leaves a leaf, and `neutral` for the others.
    pub fn priorities(&self, automaton: &DiagramAutomaton, neutral: Priority) -> Vec<Priority> {
        let mut priorities = vec![neutral; self.graph.edges()];
        for (node, &edge) in automaton.nodes.iter().zip(&self.first_edge) {
            if node.is_leaf() {
                priorities[edge] = node.priority();
            }
        }
        priorities
    }
}

impl DiagramAutomaton {
    /// The nodes that follow the one at `id`. After a leaf, both are the root of its target.
    #[inline(always)]
    fn successors(&self, id: usize) -> [usize; 2] {
        let node = self.nodes[id];
        match node.is_leaf() {
            true => [self.root(node.target()) as usize; 2],
            false => [node.low as usize, node.high as usize],
        }
    }

    /// Sets the priorities as the head of this file says, and finds out the acceptance.
    fn normalize(&mut self, budget: &mut Budget) -> Attempt<()> {
        let pass = NODE_WORK * slowdown(self.size()) * self.size();
        budget.spend(2 * pass)?;
        let mut components = Components::of(self);
        if !components.are_weak() {
            let greatest = self.leaves().map(|leaf| leaf.priority()).max().unwrap_or_default();
            budget.spend(4 * pass)?;
            let nodes = NodeGraph::of(self);
            let start = nodes.vertex(State::INITIAL);
            let old = nodes.priorities(self, greatest);
            let new = least_priorities(nodes.graph, start, &old);
            let sink = self.dead_end().map(|id| id as usize);
            // The sink may be out of reach, and must still reject.
            self.set_priorities(|id, _| {
                if Some(id) == sink { Priority::REJECTING } else { new[nodes.first_edge[id]] }
            });
            components.find_spans(self);
        }
        self.acceptance = components.acceptance();

        // A leaf on no cycle may have any priority. With that of one on a cycle, the two become one.
        let mut on_entry = vec![None; self.states()];
        for (id, node) in self.nodes.iter().enumerate() {
            if node.is_leaf() && components.is_on_cycle(id, self) {
                on_entry[node.target()] = on_entry[node.target()].max(Some(node.priority()));
            }
        }
        let ranks = components.ranks(self);
        let priority = |(id, leaf): (usize, &Node)| {
            if !leaf.is_leaf() {
                return Priority::ACCEPTING;
            }
            match ranks[components.of_node[self.root(leaf.target()) as usize] as usize] {
                Some(rank) => Priority::of_sign(is_accepting(rank)),
                None if components.is_on_cycle(id, self) => leaf.priority(),
                None => on_entry[leaf.target()].unwrap_or_default(),
            }
        };
        let priorities = Vec::from_iter(self.nodes.iter().enumerate().map(priority));
        self.set_priorities(|id, _| priorities[id]);
        Ok(())
    }

    /// The same language with few priorities, and no two states that output the same.
    pub fn tidied(mut self, budget: &mut Budget) -> Attempt<Self> {
        if self.acceptance != Acceptance::Finite {
            self.normalize(budget)?;
        }
        self.minimized(budget)
    }

    /// The blocks of states that the ways into the sinks do not tell apart. The automaton must be tidied.
    pub(crate) fn blocks_by_sinks(&self, budget: &mut Budget) -> Attempt<Vec<usize>> {
        let kind = |(state, &root): (State, &u32)| {
            let node = self.node(root);
            let is_sink = node.is_leaf() && node.target() == state;
            if is_sink { 1 + usize::from(is_accepting(node.priority())) } else { 0 }
        };
        let kinds = Vec::from_iter(State::along(&self.roots).map(kind));
        let mut bare = self.clone();
        bare.set_priorities(|_, _| Priority::ACCEPTING);
        Ok(bare.refined_blocks(&kinds, budget)?.block_of)
    }
}
