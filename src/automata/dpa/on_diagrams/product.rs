//! Boolean combinations of automata.
//!
//! Two automata run side by side. Once one of them is in its rejecting sink, a conjunction is lost, and the diagram of
//! the other is not walked any further.
//!
//! A weak or co-Büchi factor adds no memory: its odd priorities just override those of the other factor. Several other
//! factors mark each edge with all their priorities. "All of them accept" is a condition on those marks, which `acd`
//! turns into one parity condition. They enter it at once, since they can then share one counter.

use super::tidying::NodeGraph;
use super::{Acceptance, Construction, DiagramAutomaton};
use crate::diagram::{Node, NodeId, TooLarge};
use crate::dpa::acceptance::{Colour, Condition};
use crate::dpa::acd::{Branch, Decomposition};
use crate::dpa::{Priority, State, is_accepting};
use crate::search::{Attempt, Budget};
use crate::words::{Numbering, Operator, Term};

struct Product<'a, Joined> {
    sides: [&'a DiagramAutomaton; 2],
    /// The leaves at which the product is lost.
    dead_ends: [Option<NodeId>; 2],
    /// The priority for those of the two sides.
    joined: Joined,
}

impl<Joined: FnMut([Priority; 2]) -> Priority> Construction for Product<'_, Joined> {
    type State = [u32; 2];
    type Tuple = [NodeId; 2];

    const WHAT: &'static str = "the product";

    fn roots(&mut self, states: &[u32; 2], _: &mut Budget) -> Attempt<[NodeId; 2]> {
        Ok([0, 1].map(|side| self.sides[side].roots[states[side] as usize]))
    }

    #[inline(always)]
    fn node(&self, side: usize, id: NodeId) -> Node {
        self.sides[side].node(id)
    }

    #[inline(always)]
    fn is_lost(&self, pair: &[NodeId; 2]) -> bool {
        self.dead_ends[0] == Some(pair[0]) || self.dead_ends[1] == Some(pair[1])
    }

    fn edge(&mut self, pair: &[NodeId; 2]) -> Result<([u32; 2], Priority), TooLarge> {
        let leaves = [0, 1].map(|side| self.sides[side].node(pair[side]));
        Ok((leaves.map(|leaf| leaf.low), (self.joined)(leaves.map(Node::priority))))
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

    /// Runs the `factor` alongside, with a new set for each of its priorities. Returns the first of those sets.
    fn add(
        &mut self,
        factor: &DiagramAutomaton,
        is_conjunction: bool,
        budget: &mut Budget,
    ) -> Attempt<usize> {
        let first_set = self.condition.sets;
        let mut marks = Numbering::from_iter(self.marks.iter().take(2).cloned());
        let mut known = rustc_hash::FxHashMap::default();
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
        let mut dead_ends = [None; 2];
        if is_conjunction {
            let is_forbidden =
                |&id: &NodeId| self.automaton.node(id).priority() == Priority::REJECTING;
            dead_ends = [self.automaton.sinks().find(is_forbidden), factor.dead_end()];
        }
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
        let dead_end =
            automaton.sinks().find(|&id| automaton.node(id).priority() == Priority::REJECTING);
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

impl DiagramAutomaton {
    /// The priorities that occur, ascending.
    fn priorities(&self) -> Vec<Priority> {
        let mut priorities = Vec::from_iter(self.leaves().map(Node::priority));
        priorities.sort_unstable();
        priorities.dedup();
        priorities
    }

    fn is_finite(&self) -> bool {
        self.acceptance == Acceptance::Finite
    }

    fn is_weak(&self) -> bool {
        matches!(self.acceptance, Acceptance::Finite | Acceptance::Weak)
    }

    /// Whether it adds no memory to a conjunction.
    pub fn is_persistent(&self) -> bool {
        self.is_weak() || self.acceptance == Acceptance::CoBuchi
    }

    /// The automaton for the other words. All automata that this file takes and gives are tidied.
    pub fn complemented(mut self) -> Self {
        let least = self.leaves().map(Node::priority).min().unwrap_or_default().value();
        let is_weak = self.is_weak();
        self.set_priorities(|_, leaf| match is_weak {
            true => Priority::of_sign(!is_accepting(leaf.priority())),
            false => Priority::new(leaf.priority().value() + 1 - least.next_multiple_of(2)),
        });
        self.acceptance = match self.acceptance {
            Acceptance::Buchi => Acceptance::CoBuchi,
            Acceptance::CoBuchi => Acceptance::Buchi,
            other => other,
        };
        self
    }

    /// The automaton for the words that never lead this one to its dead end. `None` if it has none.
    pub fn closure(&self, budget: &mut Budget) -> Attempt<Option<Self>> {
        let Some(dead_end) = self.dead_end() else { return Ok(None) };
        let mut closure = self.clone();
        closure.set_priorities(|id, _| Priority::of_sign(id != dead_end as usize));
        closure.acceptance = if self.is_finite() { Acceptance::Finite } else { Acceptance::Weak };
        closure.tidied(budget).map(Some)
    }

    /// The conjunction with a factor that [is persistent](Self::is_persistent).
    pub fn and(&self, persistent: &Self, budget: &mut Budget) -> Attempt<Self> {
        let sides = [self, persistent];
        let are_weak = self.is_weak() && persistent.is_weak();
        let joined = |[own, other]: [Priority; 2]| match is_accepting(other) {
            false => Priority::REJECTING,
            true if are_weak => own,
            true if self.is_persistent() => Priority::new(2 - own.value() % 2),
            true => own + 2,
        };
        let acceptance = if are_weak { self.acceptance } else { Acceptance::Parity };
        let product = &mut Product { sides, dead_ends: sides.map(Self::dead_end), joined };
        Self::explore(product, [0; 2], acceptance, budget)?.tidied(budget)
    }

    /// The conjunction of a factor that [is persistent](Self::is_persistent) and any `others`.
    pub fn and_all(self, others: &[&Self], budget: &mut Budget) -> Attempt<Self> {
        /// Each Büchi automaton with one state doubles the edges of a marked product.
        const MOST_CONDITIONS: usize = 10;
        let is_condition = |it: &&Self| it.states() == 1 && it.acceptance == Acceptance::Buchi;
        let (conditions, mut rest): (Vec<&Self>, Vec<&Self>) =
            others.iter().copied().partition(is_condition);
        if conditions.len() > MOST_CONDITIONS {
            let in_turn = Self::explore(
                &mut InTurn { conditions, current: 0 },
                0,
                Acceptance::Buchi,
                budget,
            )?
            .tidied(budget)?;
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
        let sides = if self.is_weak() { [other, self] } else { [self, other] };
        if sides[1].is_weak() {
            let joined = |[own, weak]: [Priority; 2]| match sides[0].is_weak() {
                true => Priority::of_sign(own == weak),
                false => own + weak.value(),
            };
            let acceptance =
                if sides[0].is_weak() { sides[0].acceptance } else { Acceptance::Parity };
            let product = &mut Product { sides, dead_ends: [None; 2], joined };
            return Self::explore(product, [0; 2], acceptance, budget)?.tidied(budget);
        }
        let mut marked = Marked::of(Self::constant(true, self.is_finite()));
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
