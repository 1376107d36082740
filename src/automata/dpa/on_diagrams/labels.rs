//! From labelled edges to one diagram for each state, and back.

use rustc_hash::FxHashMap;

use super::{Acceptance, Construction, DiagramAutomaton};
use crate::diagram::{FALSE, Functions, Node, NodeId, Order, TRUE, TooLarge};
use crate::dpa::{Automaton, Edge, Priority, Shapes, State};
use crate::error::Error;
use crate::limits::MAX_LABEL_NODES;
use crate::search::{Attempt, Budget};
use crate::words::Label;

/// The work of an edge, and of a node of a new label.
const EDGE_WORK: usize = 20;
const NODE_WORK: usize = 4;

const WHAT: &str = "labelling the edges";

/// The edges of a labelled automaton.
struct Edges<'a> {
    automaton: &'a Automaton,
    shapes: Shapes,
    functions: Functions,
    /// For each shape, a diagram whose leaves hold the places of its edges, and are false where it has none.
    diagrams: Vec<Option<NodeId>>,
}

impl Edges<'_> {
    fn diagram(&mut self, shape: usize) -> Result<NodeId, TooLarge> {
        let mut diagram = FALSE;
        for (place, &label) in self.shapes.lists[shape].iter().enumerate() {
            let leaf = self.functions.table.insert(Node::leaf([place as u32, NodeId::MAX]));
            let label = self.automaton.labels[label].imported(&mut self.functions);
            diagram = self.functions.choice(label, leaf, diagram)?;
        }
        Ok(diagram)
    }
}

impl Construction for Edges<'_> {
    type State = State;
    /// A node of the diagram of a shape, and a state in the place of a leaf.
    type Tuple = [NodeId; 2];

    const WHAT: &'static str = "the diagram of the edges";

    fn roots(&mut self, &state: &State, budget: &mut Budget) -> Attempt<[NodeId; 2]> {
        let shape = self.shapes.of_state[state];
        let diagram = self.diagrams[shape].map_or_else(|| self.diagram(shape), Ok)?;
        self.diagrams[shape] = Some(diagram);
        self.functions.charge(budget)?;
        Ok([diagram, state.index() as NodeId])
    }

    fn node(&self, side: usize, id: NodeId) -> Node {
        if side == 0 { self.functions.node(id) } else { Node::leaf([id; 2]) }
    }

    fn is_lost(&self, &[id, _]: &[NodeId; 2]) -> bool {
        id == FALSE
    }

    fn edge(&mut self, &[leaf, state]: &[NodeId; 2]) -> Result<(State, Priority), TooLarge> {
        let place = self.functions.node(leaf).low as usize;
        let edge = self.automaton.edges_of(State::new(state as usize))[place];
        Ok((edge.target(), edge.priority))
    }
}

/// A leaf, and the function that holds on the ways to it.
#[derive(Clone, Copy)]
struct Way {
    leaf: NodeId,
    function: NodeId,
}

/// The ways from each node, ascending by leaf.
struct Ways {
    all: Vec<Way>,
    /// Where those of each node begin, and where those of the last one end.
    starts: Vec<usize>,
}

impl Ways {
    /// There are none to the `omitted` leaf.
    fn of(
        automaton: &DiagramAutomaton,
        omitted: Option<NodeId>,
        functions: &mut Functions,
        budget: &mut Budget,
    ) -> Attempt<Self> {
        let mut ways = Self { all: Vec::new(), starts: vec![0] };
        let limits = budget.control.limits;
        for (id, &node) in (0..).zip(&automaton.nodes) {
            let before = ways.all.len();
            if !node.is_leaf() {
                ways.add_merged(node, functions);
            } else if Some(id) != omitted {
                ways.all.push(Way { leaf: id, function: TRUE });
            }
            ways.starts.push(ways.all.len());
            budget.spend(NODE_WORK * (ways.all.len() - before))?;
            // A way takes a quarter of the memory of a tuple.
            let tuples = ways.all.len() / 4 + functions.table.nodes().len();
            if tuples > limits.max_tuples() {
                limits.check_tuples(WHAT, 0, tuples)?;
            }
        }
        Ok(ways)
    }

    fn range(&self, id: NodeId) -> std::ops::Range<usize> {
        self.starts[id as usize]..self.starts[id as usize + 1]
    }

    fn add_merged(&mut self, node: Node, functions: &mut Functions) {
        let mut sides = [self.range(node.low), self.range(node.high)];
        loop {
            let heads =
                sides.each_ref().map(|side| (!side.is_empty()).then(|| self.all[side.start]));
            let Some(leaf) = heads.iter().flatten().map(|way| way.leaf).min() else { return };
            let [low, high] = [0, 1].map(|side| match heads[side] {
                Some(way) if way.leaf == leaf => {
                    sides[side].start += 1;
                    way.function
                }
                _ => FALSE,
            });
            self.all.push(Way { leaf, function: functions.table.branch(node.variable, low, high) });
        }
    }
}

/// Turns each of the `labels` from a function of the variables of the `order` into one of the propositions.
fn restore_order(
    labels: &mut [NodeId],
    order: &Order,
    functions: &mut Functions,
    budget: &mut Budget,
) -> Attempt<()> {
    const MOST_STEPS: usize = 2 * MAX_LABEL_NODES;
    let too_large = || {
        let cause = format!(
            "a label needs more than {MAX_LABEL_NODES} decision nodes in the order in which the propositions are first named"
        );
        Error::Limit(format!("{cause}; name those that belong together one after the other").into())
    };
    let proposition = |functions: &mut Functions, variable: u32| {
        functions.variable(order.propositions()[variable as usize] as u32)
    };
    let mut known = FxHashMap::default();
    for label in labels {
        functions.charge(budget)?;
        functions.meter.allow_at_most(MOST_STEPS);
        match functions.composed(*label, &mut known, &proposition) {
            Err(TooLarge) if functions.meter.steps() > MOST_STEPS => return Err(too_large().into()),
            composed => *label = composed?,
        }
    }
    Ok(())
}

impl DiagramAutomaton {
    /// The reachable part of the `automaton`, completed and tidied.
    pub fn of(automaton: &Automaton, budget: &mut Budget) -> Attempt<Self> {
        let shapes = Shapes::of(automaton);
        let diagrams = vec![None; shapes.lists.len()];
        let mut edges = Edges { automaton, shapes, functions: Functions::default(), diagrams };
        Self::explore(&mut edges, automaton.start, Acceptance::Parity, budget)?.tidied(budget)
    }

    /// The same automaton with labelled edges, whose variables are the `names`.
    pub fn labelled(&self, names: &[String], budget: &mut Budget) -> Attempt<Automaton> {
        self.labelled_in_order(names, &Order::declared(names.len()), budget)
    }

    /// Works like [`Self::labelled`], if the variables are the `names` in this `order`.
    pub fn labelled_in_order(
        &self,
        names: &[String],
        order: &Order,
        budget: &mut Budget,
    ) -> Attempt<Automaton> {
        self.labelled_without(None, names, order, budget)
    }

    /// Works like [`Self::labelled_in_order`], and leaves out the edges to the dead end.
    pub fn labelled_without_sink(
        &self,
        names: &[String],
        order: &Order,
        budget: &mut Budget,
    ) -> Attempt<Automaton> {
        self.labelled_without(self.dead_end(), names, order, budget)
    }

    fn labelled_without(
        &self,
        omitted: Option<NodeId>,
        names: &[String],
        order: &Order,
        budget: &mut Budget,
    ) -> Attempt<Automaton> {
        /// The words of memory for an edge, and for a label beside its nodes. The copies of later steps are included.
        const EDGE_CELLS: usize = 12;
        const LABEL_CELLS: usize = 32;
        let mut functions = Functions::default();
        let ways = Ways::of(self, omitted, &mut functions, budget)?;
        let edges: usize = self.roots.iter().map(|&root| ways.range(root).len()).sum();
        let limits = budget.control.limits;
        limits.check(WHAT, 0, EDGE_CELLS * edges)?;
        budget.spend(EDGE_WORK * edges)?;

        let mut result = Automaton::new(names.to_vec());
        let mut distinct = Vec::new();
        let mut label_of = vec![None; functions.table.nodes().len()];
        for &root in &self.roots {
            result.push_state(ways.all[ways.range(root)].iter().map(|way| {
                let label = label_of[way.function as usize].get_or_insert_with(|| {
                    distinct.push(way.function);
                    distinct.len() as u32 - 1
                });
                let leaf = self.node(way.leaf);
                Edge::new(*label as usize, leaf.target(), leaf.priority())
            }));
        }
        drop((ways, label_of));
        if !order.is_declared() {
            restore_order(&mut distinct, order, &mut functions, budget)?;
        }
        let mut cells = 0;
        result.labels.reserve(distinct.len());
        for function in distinct {
            let label = Label::exported(function, &mut functions).within_limit()?;
            budget.spend(NODE_WORK * label.size())?;
            cells += 3 * label.size() + LABEL_CELLS;
            if cells > limits.max_cells() {
                limits.check(WHAT, 0, cells)?;
            }
            result.add_label(label);
        }
        Ok(result)
    }
}
