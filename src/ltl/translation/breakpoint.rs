//! The co-Büchi automaton of a persistence formula, after Sickert and Esparza, *An Efficient Normalisation
//! Procedure for Linear Temporal Logic and Very Weak Alternating Automata* (LICS 2020).
//!
//! A state is a pair of Boolean functions of the temporal subformulas. The *debt* says what the rest of the
//! word must satisfy. The *bet* is what was left of an earlier debt without its least fixpoints, and so is a
//! safety property. A word is accepted if some bet is never lost. For `FG a` the debt is `FG a | G a` after
//! an `a`, and the bet is `G a`. Each `!a` loses it, and the next one is made from the debt.
//!
//! For finite words the debt alone is a state, and a word is accepted if its last debt holds after the end. That works for
//! any formula.
//!
//! A *guide* is an automaton that runs alongside. No state is explored once it has lost, since the caller cares only
//! about the words that it accepts.

use automata::diagram::{FALSE, Functions, Node, NodeId, TRUE, TooLarge};
use automata::search::{Attempt, Budget};
use automata::{Acceptance, Construction, DiagramAutomaton, Priority};

use super::context::Context;
use super::unrolling::Unrolling;
use crate::syntax::Ltl;

/// It stands for the node of the guide where there is none, or none is needed any more.
const UNGUIDED: NodeId = NodeId::MAX;

struct Breakpoint<'a> {
    unrolling: Unrolling<'a>,
    is_finite: bool,
    guide: Option<&'a DiagramAutomaton>,
    dead_end: Option<NodeId>,
}

impl Construction for Breakpoint<'_> {
    /// The root of the guide's state, the bet and the debt.
    type State = [NodeId; 3];
    type Tuple = [NodeId; 3];

    const WHAT: &'static str = "the formula's automaton";

    fn roots(
        &mut self,
        &[guide, bet, debt]: &[NodeId; 3],
        budget: &mut Budget,
    ) -> Attempt<[NodeId; 3]> {
        self.unrolling.functions.charge(budget)?;
        Ok([guide, self.unrolling.step(bet)?, self.unrolling.step(debt)?])
    }

    #[inline(always)]
    fn node(&self, side: usize, id: NodeId) -> Node {
        match (side, self.guide) {
            (0, Some(guide)) if id != UNGUIDED => guide.node(id),
            (0, _) => Node::leaf([id; 2]),
            _ => self.unrolling.node(id),
        }
    }

    #[inline(always)]
    fn is_lost(&self, &[guide, _, debt]: &[NodeId; 3]) -> bool {
        debt == FALSE || self.dead_end == Some(guide)
    }

    fn edge(
        &mut self,
        &[guide, bet, debt]: &[NodeId; 3],
    ) -> Result<([NodeId; 3], Priority), TooLarge> {
        let guiding = self.guide.filter(|_| guide != UNGUIDED && debt != TRUE);
        let guide = guiding.map_or(UNGUIDED, |it| it.root(it.node(guide).target()));
        Ok(if self.is_finite {
            ([guide, bet, debt], Priority::of_sign(self.unrolling.holds_after_the_end(debt)))
        } else if bet == FALSE {
            ([guide, self.unrolling.bet_on(debt)?, debt], Priority::REJECTING)
        } else {
            ([guide, bet, debt], Priority::new(2))
        })
    }
}

/// For infinite words, the `formula` must be monotone.
pub(super) fn automaton(
    formula: &Ltl,
    context: &Context,
    guide: Option<&DiagramAutomaton>,
    functions: &mut Functions,
    budget: &mut Budget,
) -> Attempt<DiagramAutomaton> {
    let mut unrolling = Unrolling::of(std::slice::from_ref(formula), context, functions);
    let debt = unrolling.start(formula)?;
    let is_finite = context.run_marker.is_some();
    let (bet, acceptance) = match is_finite {
        true => (FALSE, Acceptance::Finite),
        false if formula.has_fixpoint(true) => (unrolling.bet_on(debt)?, Acceptance::CoBuchi),
        false => (debt, Acceptance::Weak),
    };
    let start = [guide.map_or(UNGUIDED, |guide| guide.root(automata::State::INITIAL)), bet, debt];
    let dead_end = guide.and_then(DiagramAutomaton::dead_end);
    let breakpoint = &mut Breakpoint { unrolling, is_finite, guide, dead_end };
    DiagramAutomaton::explore(breakpoint, start, acceptance, budget)?.tidied(budget)
}
