//! The letters that matter for a part of a formula.
//!
//! Beside `G!(a & b)`, no other conjunct needs to be right about a word with `a & b`. So each such letter is read as the
//! nearest one that is allowed, by giving the propositions other meanings. Then `X[20](a & b)` is false at once, and
//! states merge if only the other letters tell them apart.

use automata::diagram::{FALSE, Functions, NodeId, TRUE, TooLarge};
use automata::words::{Label, Literal};

use crate::syntax::{Junction, Ltl};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Context {
    /// The letters in which each proposition counts as true. Among the letters that matter, those are just the ones in
    /// which it is true.
    pub meanings: Vec<NodeId>,
    /// The letters that matter after the first step.
    pub later: NodeId,
    /// If the words are finite, this proposition is true in each step, and all are false after the last.
    pub run_marker: Option<usize>,
}

impl Context {
    /// All valuations of so many `propositions` matter, or with `is_plain` those in which just one is true.
    pub fn new(
        propositions: usize,
        is_plain: bool,
        run_marker: Option<usize>,
        functions: &mut Functions,
    ) -> Self {
        let first_true = |name: usize| {
            let literal = |proposition| Literal { proposition, positive: proposition == name };
            Label::cube(&Vec::from_iter((0..(name + 1).min(propositions - 1)).map(literal)))
        };
        let meaning = |name| match name {
            _ if Some(name) == run_marker => TRUE,
            _ if is_plain => first_true(name).imported(functions),
            _ => functions.variable(name as u32),
        };
        Self { meanings: (0..propositions).map(meaning).collect(), later: TRUE, run_marker }
    }

    /// The letters in which a `formula` without temporal operators holds.
    pub fn letters(&self, formula: &Ltl, functions: &mut Functions) -> Result<NodeId, TooLarge> {
        let operands = formula.operands().iter().map(|operand| self.letters(operand, functions));
        let operands: Vec<NodeId> = operands.collect::<Result<_, _>>()?;
        match *formula {
            Ltl::Literal(Literal { proposition, positive: true }) => Ok(self.meanings[proposition]),
            Ltl::Literal(Literal { proposition, .. }) => functions.not(self.meanings[proposition]),
            _ => connected(formula, &operands, functions),
        }
    }

    /// The context of the `formulas` in which only the `letters` matter. There must be some.
    pub fn within<'a>(
        &self,
        letters: NodeId,
        formulas: impl Iterator<Item = &'a Ltl>,
        functions: &mut Functions,
    ) -> Result<Self, TooLarge> {
        let mut within = self.clone();
        if letters == TRUE {
            return Ok(within);
        }
        let mut propositions = Vec::from_iter(formulas.flat_map(Ltl::propositions));
        propositions.sort_unstable();
        propositions.dedup();
        for proposition in propositions {
            within.meanings[proposition] =
                functions.constrained(self.meanings[proposition], letters)?;
        }
        Ok(within)
    }

    /// The context in which only the `letters` matter after the first step, unless there is none.
    pub fn later_within(
        &self,
        letters: NodeId,
        functions: &mut Functions,
    ) -> Result<Self, TooLarge> {
        let later = functions.and(self.later, letters)?;
        Ok(Self { later: if later == FALSE { self.later } else { later }, ..self.clone() })
    }
}

/// The constant or the Boolean operator on top of the `formula`, applied to these `operands`.
pub(super) fn connected(
    formula: &Ltl,
    operands: &[NodeId],
    functions: &mut Functions,
) -> Result<NodeId, TooLarge> {
    match formula {
        Ltl::Constant(value) => Ok(NodeId::from(*value)),
        Ltl::Junction(Junction::And, _) => functions.all(operands),
        Ltl::Junction(Junction::Or, _) => functions.any(operands),
        Ltl::Iff(_) => functions.iff(operands[0], operands[1]),
        _ => unreachable!("the operator is Boolean"),
    }
}
