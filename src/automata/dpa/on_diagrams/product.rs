//! The complement, and products in which one factor adds no memory to the acceptance condition.
//!
//! Two automata run side by side. Once one of them is in its rejecting sink, a conjunction is lost, and the diagram of
//! the other is not walked any further. The odd priorities of a weak or co-Büchi factor just override those of the other.
//!
//! All automata that these operations take and give are tidied.

use super::{Acceptance, Construction, DiagramAutomaton};
use crate::diagram::{Node, NodeId, TooLarge};
use crate::dpa::{Priority, is_accepting};
use crate::search::{Attempt, Budget};

pub(super) struct Product<'a, Joined> {
    pub sides: [&'a DiagramAutomaton; 2],
    /// The leaves at which the product is lost.
    pub dead_ends: [Option<NodeId>; 2],
    /// The priority for those of the two sides.
    pub joined: Joined,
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

impl DiagramAutomaton {
    /// Whether it is weak or for finite words. Tidied, it then has the fewest states.
    pub(crate) fn is_weak(&self) -> bool {
        matches!(self.acceptance, Acceptance::Finite | Acceptance::Weak)
    }

    /// Whether it adds no memory to a conjunction.
    pub fn is_persistent(&self) -> bool {
        self.is_weak() || self.acceptance == Acceptance::CoBuchi
    }

    /// The automaton for the other words.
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
        closure.acceptance = if self.is_weak() { self.acceptance } else { Acceptance::Weak };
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

    /// The automaton for the words on which it agrees with a `weak` one.
    pub(super) fn iff_weak(&self, weak: &Self, budget: &mut Budget) -> Attempt<Self> {
        let joined = |[own, sign]: [Priority; 2]| match self.is_weak() {
            true => Priority::of_sign(own == sign),
            false => own + sign.value(),
        };
        let acceptance = if self.is_weak() { self.acceptance } else { Acceptance::Parity };
        let product = &mut Product { sides: [self, weak], dead_ends: [None; 2], joined };
        Self::explore(product, [0; 2], acceptance, budget)?.tidied(budget)
    }
}
