//! Boolean combinations of automata that each add memory to the acceptance condition.
//!
//! Each edge of their product is marked with the priorities of all factors. "All of them accept" is a condition on those
//! marks, which `acd` turns into one parity condition. The factors enter it at once, since they can then share one counter.

use rustc_hash::FxHashMap;

use super::product::Product;
use super::tidying::NodeGraph;
use super::{Acceptance, Construction, DiagramAutomaton};
use crate::diagram::{Node, NodeId, TooLarge};
use crate::dpa::acceptance::{Colour, Condition};
use crate::dpa::acd::{Branch, Decomposition};
use crate::dpa::{Priority, State, is_accepting};
use crate::search::{Attempt, Budget};
use crate::words::{Numbering, Operator, Term};

/// Each Büchi automaton with one state doubles the edges of a marked product. More than so many take turns instead.
const MOST_CONDITIONS: usize = 10;

/// A product whose priorities are the places of their marks in a list.
struct Marked {
    automaton: DiagramAutomaton,
    /// Sorted lists of acceptance sets.
    marks: Numbering<Vec<usize>>,
    condition: Condition,
}

impl Marked {
    /// The set of the edges that may not recur, whatever the other sets do.
    const FORBIDDEN: usize = 0;

    /// The odd priorities of the `automaton` are forbidden. So the marks have the places 0 and 1, as the signs do.
    fn of(mut automaton: DiagramAutomaton) -> Self {
        automaton.set_priorities(|_, leaf| Priority::of_sign(is_accepting(leaf.priority())));
        let marks = Numbering::from_iter([vec![], vec![Self::FORBIDDEN]]);
        Self { automaton, marks, condition: Condition { sets: 1, ..Condition::default() } }
    }

    /// The sink whose edge is forbidden.
    fn dead_end(&self) -> Option<NodeId> {
        self.automaton.sinks().find(|&id| self.automaton.node(id).priority() == Priority::REJECTING)
    }

    /// Runs the `factor` alongside, with a new set for each of its priorities. Returns the first of those sets.
    fn add(
        &mut self,
        factor: &DiagramAutomaton,
        is_conjunction: bool,
        budget: &mut Budget,
    ) -> Attempt<usize> {
        let first_set = self.condition.sets;
        let mut marks = Numbering::from_iter(self.marks.iter().take(2).cloned());
        let mut known = FxHashMap::default();
        let joined = |[old, own]: [Priority; 2]| {
            if old == Priority::REJECTING {
                return old;
            }
            *known.entry([old, own]).or_insert_with(|| {
                let set = first_set + own.value() as usize;
                let sets = [&self.marks[old.value() as usize][..], &[set]].concat();
                Priority::new(marks.insert_full(sets).0 as u32)
            })
        };
        let dead_ends = match is_conjunction {
            true => [self.dead_end(), factor.dead_end()],
            false => [None; 2],
        };
        let product = &mut Product { sides: [&self.automaton, factor], dead_ends, joined };
        let product = DiagramAutomaton::explore(product, [0; 2], Acceptance::Parity, budget)?;
        self.automaton = product.minimized(budget)?;
        self.marks = marks;
        self.condition.sets +=
            factor.priorities().last().map_or(0, |last| last.value() as usize + 1);
        Ok(first_set)
    }

    /// Appends the condition that the `factor` accepts, or else that it rejects.
    fn demand(&mut self, factor: &DiagramAutomaton, first_set: usize, accepts: bool) {
        let mut priorities = factor.priorities();
        let is_wanted = |priority: Priority| is_accepting(priority) == accepts;
        self.push(Term::Constant(priorities.pop().is_some_and(is_wanted)));
        for &priority in priorities.iter().rev() {
            self.override_by(first_set + priority.value() as usize, is_wanted(priority));
        }
    }

    fn push(&mut self, term: Term) {
        self.condition.formula.0.push(term);
    }

    /// Gives the formula that the condition ends with this `verdict` whenever `set` recurs.
    fn override_by(&mut self, set: usize, verdict: bool) {
        let colour = self.condition.colours.insert_full(Colour { set, complemented: false }).0;
        self.push(Term::Atom(colour));
        if verdict {
            self.push(Term::Not);
        }
        self.push(Term::Binary(if verdict { Operator::Or } else { Operator::And }));
    }

    fn into_parity(mut self, budget: &mut Budget) -> Attempt<DiagramAutomaton> {
        /// The work on an edge of a cycle.
        const EDGE_WORK: usize = 6;
        self.override_by(Self::FORBIDDEN, false);
        let Self { automaton, marks, condition } = &self;
        let nodes = NodeGraph::of(automaton);
        let places = nodes.priorities(automaton, Priority::ACCEPTING);
        let start = nodes.vertex(State::INITIAL);
        let limits = budget.control.limits;
        let most_cells = usize::try_from(budget.left()).unwrap_or(usize::MAX) / EDGE_WORK;
        let tree =
            Decomposition::new(nodes.graph, start, &places, marks, condition, &limits, most_cells)?;
        budget.spend(EDGE_WORK * tree.cells())?;
        let start = (State::INITIAL, tree.entering(start));
        let dead_end = self.dead_end();
        let mut transform = Transform { automaton, tree, leaf_edges: nodes.first_edge, dead_end };
        DiagramAutomaton::explore(&mut transform, start, Acceptance::Parity, budget)?.tidied(budget)
    }
}

/// The parity automaton whose states also have a branch of the alternating cycle decomposition.
struct Transform<'a> {
    automaton: &'a DiagramAutomaton,
    /// It is over the graph of the nodes.
    tree: Decomposition,
    leaf_edges: Vec<usize>,
    dead_end: Option<NodeId>,
}

impl Construction for Transform<'_> {
    type State = (State, Branch);
    /// A node, and a branch in the place of a leaf.
    type Tuple = [NodeId; 2];

    const WHAT: &'static str = "the product";

    fn roots(&mut self, &(state, branch): &Self::State, _: &mut Budget) -> Attempt<[NodeId; 2]> {
        Ok([self.automaton.root(state), branch.0])
    }

    #[inline(always)]
    fn node(&self, side: usize, id: NodeId) -> Node {
        if side == 0 { self.automaton.node(id) } else { Node::leaf([id; 2]) }
    }

    #[inline(always)]
    fn is_lost(&self, &[id, _]: &[NodeId; 2]) -> bool {
        self.dead_end == Some(id)
    }

    fn edge(&mut self, &[leaf, branch]: &[NodeId; 2]) -> Result<(Self::State, Priority), TooLarge> {
        let target = self.automaton.node(leaf).target();
        let (branch, priority) = self.tree.follow(Branch(branch), self.leaf_edges[leaf as usize]);
        Ok(((target, branch), priority))
    }
}

/// Waits for one of the `conditions` after the other. They are Büchi automata with one state.
struct InTurn<'a> {
    conditions: Vec<&'a DiagramAutomaton>,
    /// That of the state which is being explored.
    current: usize,
}

impl Construction for InTurn<'_> {
    type State = u32;
    /// A node of a condition, and the number of that condition in the place of a leaf.
    type Tuple = [NodeId; 2];

    const WHAT: &'static str = "the product";

    fn roots(&mut self, &turn: &u32, _: &mut Budget) -> Attempt<[NodeId; 2]> {
        self.current = turn as usize;
        Ok([self.conditions[self.current].root(State::INITIAL), turn])
    }

    fn node(&self, side: usize, id: NodeId) -> Node {
        if side == 0 { self.conditions[self.current].node(id) } else { Node::leaf([id; 2]) }
    }

    fn edge(&mut self, &[leaf, turn]: &[NodeId; 2]) -> Result<(u32, Priority), TooLarge> {
        let is_met = is_accepting(self.node(0, leaf).priority());
        let next = (turn + u32::from(is_met)) % self.conditions.len() as u32;
        Ok((next, Priority::of_sign(is_met)))
    }
}

impl DiagramAutomaton {
    /// The priorities that occur, ascending.
    fn priorities(&self) -> Vec<Priority> {
        let mut priorities = Vec::from_iter(self.leaves().map(Node::priority));
        priorities.sort_unstable();
        priorities.dedup();
        priorities
    }

    /// The conjunction of a factor that [is persistent](Self::is_persistent) and any `others`.
    pub fn and_all(self, others: &[&Self], budget: &mut Budget) -> Attempt<Self> {
        let is_condition = |it: &&Self| it.states() == 1 && it.acceptance == Acceptance::Buchi;
        let (conditions, mut rest): (Vec<&Self>, Vec<&Self>) =
            others.iter().copied().partition(is_condition);
        if conditions.len() > MOST_CONDITIONS {
            let in_turn = &mut InTurn { conditions, current: 0 };
            let in_turn = Self::explore(in_turn, 0, Acceptance::Buchi, budget)?.tidied(budget)?;
            rest.push(&in_turn);
            return self.and_all(&rest, budget);
        }
        match others {
            [] => return Ok(self),
            [other] => return other.and(&self, budget),
            _ => {}
        }
        let mut marked = Marked::of(self);
        marked.push(Term::Constant(true));
        for factor in others {
            let first_set = marked.add(factor, true, budget)?;
            marked.demand(factor, first_set, true);
            marked.push(Term::Binary(Operator::And));
        }
        marked.into_parity(budget)
    }

    /// The automaton for the words on which the two agree.
    pub fn iff(&self, other: &Self, budget: &mut Budget) -> Attempt<Self> {
        if other.is_weak() {
            return self.iff_weak(other, budget);
        } else if self.is_weak() {
            return other.iff_weak(self, budget);
        }
        let mut marked = Marked::of(Self::constant(true, false));
        let first_sets = [marked.add(self, false, budget)?, marked.add(other, false, budget)?];
        for accepts in [true, false] {
            marked.demand(self, first_sets[0], accepts);
            marked.demand(other, first_sets[1], accepts);
            marked.push(Term::Binary(Operator::And));
        }
        marked.push(Term::Binary(Operator::Or));
        marked.into_parity(budget)
    }
}
