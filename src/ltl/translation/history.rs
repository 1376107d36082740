//! A co-Büchi automaton for `FG φ`, where `φ` looks ahead by a bounded number of steps.
//!
//! A state has what each of the last few instances of `φ` still demands. An instance that fails is dropped, and
//! the others go on. The breakpoint construction starts afresh then, and needs states for each shorter history.
//! So this automaton is the smaller one for `FG(a <-> XXXXX a)`, and the larger one for `FG(a -> F[0:6] b)`.

use automata::diagram::{FALSE, Functions, Node, NodeId, TRUE, TooLarge};
use automata::search::{Attempt, Budget, Stop};
use automata::{Acceptance, Construction, DiagramAutomaton, Priority};

use super::context::Context;
use super::unrolling::Unrolling;
use crate::syntax::Ltl;

/// The work on one instance of a state, in all the tuples that have it.
const INSTANCE_WORK: usize = 50;

struct History<'a> {
    unrolling: Unrolling<'a>,
    /// What the instance that begins in this step demands.
    fresh: NodeId,
    states_left: usize,
}

impl Construction for History<'_> {
    type State = Vec<NodeId>;
    type Tuple = Vec<NodeId>;

    const WHAT: &'static str = "the formula's automaton";

    fn roots(&mut self, pending: &Vec<NodeId>, budget: &mut Budget) -> Attempt<Vec<NodeId>> {
        self.states_left = self.states_left.checked_sub(1).ok_or(Stop::GaveUp)?;
        budget.spend(INSTANCE_WORK * pending.len())?;
        self.unrolling.functions.charge(budget)?;
        let stepped = pending.iter().map(|&instance| self.unrolling.step(instance));
        Ok(stepped.chain([Ok(self.fresh)]).collect::<Result<_, _>>()?)
    }

    fn node(&self, _: usize, id: NodeId) -> Node {
        self.unrolling.node(id)
    }

    fn edge(&mut self, rests: &Vec<NodeId>) -> Result<(Vec<NodeId>, Priority), TooLarge> {
        let priority = Priority::new(if rests.contains(&FALSE) { 1 } else { 2 });
        Ok((rests.iter().copied().filter(|&rest| rest > TRUE).collect(), priority))
    }
}

/// Gives up beyond `most_states`.
pub(super) fn automaton(
    lasting: &Ltl,
    context: &Context,
    most_states: usize,
    functions: &mut Functions,
    budget: &mut Budget,
) -> Attempt<DiagramAutomaton> {
    let mut unrolling = Unrolling::of(std::slice::from_ref(lasting), context, functions);
    unrolling.functions.charge(budget)?;
    let fresh = unrolling.now(lasting)?;
    let history = &mut History { unrolling, fresh, states_left: most_states };
    DiagramAutomaton::explore(history, Vec::new(), Acceptance::CoBuchi, budget)?.tidied(budget)
}
