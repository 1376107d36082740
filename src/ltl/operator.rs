//! The operators of LTL that do not look back. Formulas are read, searched for and written in terms of these.

use crate::syntax::{Fixpoint, Junction, Ltl};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operator {
    /// It has no operand. Its code is twice the proposition, and one more if the literal is positive.
    Literal(u16),
    Not,
    /// `X[n]`: after this many steps.
    Next(u32),
    Finally,
    Globally,
    /// `F[0:n]`: at this step or at one of the next `n`.
    Within(u32),
    /// `G[0:n]`: at this step and at all of the next `n`.
    Throughout(u32),
    And,
    Or,
    Implies,
    Iff,
    Fixpoint(Fixpoint),
}

impl Operator {
    pub const NEXT: Self = Self::Next(1);

    pub fn literal(proposition: usize, positive: bool) -> Self {
        Self::Literal((2 * proposition + usize::from(positive)) as u16)
    }

    #[inline(always)]
    pub fn arity(self) -> usize {
        match self {
            Self::Literal(_) => 0,
            Self::And | Self::Or | Self::Implies | Self::Iff | Self::Fixpoint(_) => 2,
            _ => 1,
        }
    }

    pub fn is_temporal(self) -> bool {
        !matches!(
            self,
            Self::Literal(_) | Self::Not | Self::And | Self::Or | Self::Implies | Self::Iff
        )
    }

    /// The formula with this operator on top. `operand` gives the left or only one for 0, and the right one for 1.
    pub fn applied(self, mut operand: impl FnMut(usize) -> Ltl) -> Ltl {
        match self {
            Self::Literal(code) => Ltl::literal(usize::from(code / 2), code % 2 == 1),
            Self::Not => operand(0).negated(),
            Self::Next(steps) => operand(0).next(steps as usize),
            Self::Finally => operand(0).finally(),
            Self::Globally => operand(0).globally(),
            Self::Within(steps) => operand(0).bounded(Junction::Or, steps as usize),
            Self::Throughout(steps) => operand(0).bounded(Junction::And, steps as usize),
            Self::And => Ltl::and([operand(0), operand(1)]),
            Self::Or => Ltl::or([operand(0), operand(1)]),
            Self::Implies => Ltl::or([operand(0).negated(), operand(1)]),
            Self::Iff => Ltl::iff(operand(0), operand(1)),
            Self::Fixpoint(kind) => Ltl::fixpoint(kind, operand(0), operand(1)),
        }
    }

    pub fn applied_to<const ARITY: usize>(self, mut operands: [Ltl; ARITY]) -> Ltl {
        self.applied(|side| std::mem::replace(&mut operands[side], Ltl::Constant(true)))
    }

    /// The operator that gives the opposite value on the negated operands. For `<->`, only one is negated.
    /// `->` has no such operator, and so does not occur where formulas are negated in this way.
    #[inline]
    pub fn dual(self) -> Self {
        match self {
            Self::Literal(code) => Self::Literal(code ^ 1),
            Self::Finally => Self::Globally,
            Self::Globally => Self::Finally,
            Self::Within(steps) => Self::Throughout(steps),
            Self::Throughout(steps) => Self::Within(steps),
            Self::And => Self::Or,
            Self::Or => Self::And,
            Self::Fixpoint(kind) => Self::Fixpoint(kind.dual()),
            Self::Not | Self::Next(_) | Self::Iff => self,
            Self::Implies => unreachable!("a formula in negation normal form has no implication"),
        }
    }
}

impl Ltl {
    /// The operator on top and its operands, of which "and" and "or" may have many. `None` for a constant
    /// and for a past operator, since no search builds one.
    pub fn top(&self) -> Option<(Operator, &[Self])> {
        let operands = self.operands();
        Some(match *self {
            Self::Constant(_) | Self::Past(..) => return None,
            Self::Literal(literal) => {
                (Operator::literal(literal.proposition, literal.positive), operands)
            }
            Self::Junction(Junction::And, _) => (Operator::And, operands),
            Self::Junction(Junction::Or, _) => (Operator::Or, operands),
            Self::Iff(_) => (Operator::Iff, operands),
            Self::Next(steps, _) => (Operator::Next(steps as u32), operands),
            Self::Bounded(Junction::Or, steps, _) => (Operator::Within(steps as u32), operands),
            Self::Bounded(Junction::And, steps, _) => {
                (Operator::Throughout(steps as u32), operands)
            }
            Self::Fixpoint(..) if self.under_finally().is_some() => {
                (Operator::Finally, &operands[1..])
            }
            Self::Fixpoint(..) if self.under_globally().is_some() => {
                (Operator::Globally, &operands[1..])
            }
            Self::Fixpoint(kind, _) => (Operator::Fixpoint(kind), operands),
        })
    }
}
