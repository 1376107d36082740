//! LTLf: formulas about runs that have ended. `X a` holds at the last step, and `X[!] a` does not.
//!
//! Such a formula is kept as an LTL formula about the run's lasso, in which every proposition is false after the end.
//! There each subformula has one constant value, its *value after the end*. Where that is not the value that LTLf
//! assumes, the subformula gets a guard with the run marker. So `G(a -> F b)` stays as it is, and `G a` is `G(alive -> a)`.
//! Writing goes the other way: the value after the end tells whether an operator is weak or strong.
//! A past operator still changes after the end, so it always has a guard.

use std::rc::Rc;

use crate::operator::Operator;
use crate::sugar::Written;
use crate::syntax::{Fixpoint, Junction, Ltl};

impl Ltl {
    pub fn value_after_the_end(&self) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::Literal(literal) => !literal.positive,
            Self::Junction(Junction::And, all) => all.iter().all(Self::value_after_the_end),
            Self::Junction(Junction::Or, all) => all.iter().any(Self::value_after_the_end),
            Self::Iff(pair) => pair[0].value_after_the_end() == pair[1].value_after_the_end(),
            Self::Next(_, operand) | Self::Bounded(_, _, operand) => operand.value_after_the_end(),
            Self::Fixpoint(kind, pair) => {
                fixpoint_after_the_end(*kind, pair.each_ref().map(Self::value_after_the_end))
            }
            // The guard around a past operator gives it this value.
            Self::Past(past, _) => past.junction == Junction::And,
        }
    }

    /// The same in each step of a run, and with this `value` after its end. Without a run marker, there is no end.
    pub fn ending_in(self, value: bool, run_marker: Option<usize>) -> Self {
        let needs_guard = |_: &usize| self.value_after_the_end() != value;
        let run_marker = run_marker.filter(needs_guard);
        self.guarded(value, run_marker)
    }

    /// Works like [`Self::ending_in`], whatever its own value after the end seems to be.
    pub(crate) fn guarded(self, value: bool, run_marker: Option<usize>) -> Self {
        match run_marker {
            Some(run_marker) => Self::junction(
                if value { Junction::Or } else { Junction::And },
                [Self::literal(run_marker, !value), self],
            ),
            None => self,
        }
    }

    /// The formula that `ltlfilt --from-ltlf` would make of it. It accepts only words in which the run marker holds at
    /// first and then never again, and ignores all other propositions after that.
    pub fn on_any_word(&self, run_marker: usize) -> Self {
        let is_in_run = Self::literal(run_marker, true);
        let ends =
            Self::fixpoint(Fixpoint::Until, is_in_run.clone(), is_in_run.negated().globally());
        Self::and([is_in_run, self.with_guarded_literals(run_marker), ends])
    }

    fn with_guarded_literals(&self, run_marker: usize) -> Self {
        match self {
            Self::Literal(literal) => {
                Self::and([literal.proposition, run_marker].map(|name| Self::literal(name, true)))
                    .signed(literal.positive)
            }
            _ => self.map(|operand| operand.with_guarded_literals(run_marker)),
        }
    }
}

fn fixpoint_after_the_end(kind: Fixpoint, [left, right]: [bool; 2]) -> bool {
    match kind {
        Fixpoint::Until | Fixpoint::Release => right,
        Fixpoint::WeakUntil => left || right,
        Fixpoint::StrongRelease => left && right,
    }
}

impl Operator {
    /// Works like [`Self::applied_to`], with the meaning that the operator has in LTLf if there is a run marker.
    pub fn applied_in_runs<const ARITY: usize>(
        self,
        operands: [Ltl; ARITY],
        is_strong: bool,
        run_marker: Option<usize>,
    ) -> Ltl {
        self.applied_with(operands, is_strong, |operand, value| {
            operand.ending_in(value, run_marker)
        })
    }

    /// Works like [`Self::applied_to`] on a trace that stops where the proposition `goes_on` turns false. An `F` or a
    /// `U` is false if it still waits then, and their duals are true. What `X` asks of later steps stays unknown.
    pub fn applied_until<const ARITY: usize>(self, operands: [Ltl; ARITY], goes_on: usize) -> Ltl {
        if matches!(self, Self::Next(_)) {
            return self.applied_to(operands);
        }
        let is_strong = matches!(self, Self::Within(_));
        self.applied_with(operands, is_strong, |operand, value| match value {
            true => Ltl::or([operand, Ltl::literal(goes_on, false)]),
            false => Ltl::and([operand, Ltl::literal(goes_on, true)]),
        })
    }

    /// `guarded` gives an operand the value that it must have after the end.
    fn applied_with<const ARITY: usize>(
        self,
        operands: [Ltl; ARITY],
        is_strong: bool,
        guarded: impl Fn(Ltl, bool) -> Ltl,
    ) -> Ltl {
        let guarded_operand = match self {
            Self::Next(_) | Self::Within(_) | Self::Throughout(_) => Some((0, !is_strong)),
            Self::Finally | Self::Fixpoint(Fixpoint::StrongRelease) => Some((0, false)),
            Self::Globally | Self::Fixpoint(Fixpoint::WeakUntil) => Some((0, true)),
            Self::Fixpoint(kind) => Some((1, !kind.is_least())),
            _ => None,
        };
        let mut operands = operands.map(Some);
        self.applied(|side| {
            let operand = operands[side].take().expect("each operand is taken once");
            match guarded_operand {
                Some((guarded_side, value)) if guarded_side == side => guarded(operand, value),
                _ => operand,
            }
        })
    }
}

impl Written {
    /// The same formula in LTLf, without the run marker. Also returns its value after the end.
    pub(super) fn in_ltlf(&self, run_marker: usize) -> (Self, bool) {
        let (operands, values): (Vec<Self>, Vec<bool>) =
            self.operands().iter().map(|operand| operand.in_ltlf(run_marker)).unzip();
        match *self {
            Self::Constant(value) => (Self::Constant(value), value),
            Self::Name(name) => {
                (if name == run_marker { Self::Constant(true) } else { Self::Name(name) }, false)
            }
            Self::Unary(Operator::Not, _) => (negation(&operands[0]), !values[0]),
            Self::Unary(operator, _) | Self::Strong(operator, _) => {
                (temporal(operator, &operands[0], values[0]), values[0])
            }
            Self::Past(past, _) => {
                (Self::Past(past, operands.into()), past.junction == Junction::And)
            }
            Self::Infix(Operator::And, _) => {
                (junction(Operator::And, operands), values.iter().all(|&value| value))
            }
            Self::Infix(Operator::Or, _) => {
                (junction(Operator::Or, operands), values.contains(&true))
            }
            Self::Infix(Operator::Fixpoint(kind), _) => {
                let value = fixpoint_after_the_end(kind, [values[0], values[1]]);
                (fixpoint(kind.is_release(), value, &operands[0], &operands[1]), value)
            }
            Self::Infix(operator, _) => {
                let is_implication = operator == Operator::Implies;
                let written = match &operands[..] {
                    [Self::Constant(true), other] => other.clone(),
                    [other, Self::Constant(false)] => negation(other),
                    [Self::Constant(false), _] | [_, Self::Constant(true)] if is_implication => {
                        Self::Constant(true)
                    }
                    [Self::Constant(false), other] => negation(other),
                    [other, Self::Constant(true)] => other.clone(),
                    _ => Self::Infix(operator, operands.into()),
                };
                (written, values[0] == values[1] || (is_implication && values[1]))
            }
        }
    }
}

fn negation(operand: &Written) -> Written {
    match operand {
        Written::Constant(value) => Written::Constant(!value),
        Written::Unary(Operator::Not, inner) => Written::clone(inner),
        _ => Written::Unary(Operator::Not, Rc::new(operand.clone())),
    }
}

fn junction(operator: Operator, mut operands: Vec<Written>) -> Written {
    let neutral = operator == Operator::And;
    operands.retain(|operand| !matches!(operand, Written::Constant(value) if *value == neutral));
    match &operands[..] {
        [] => Written::Constant(neutral),
        [only] => only.clone(),
        _ if operands.iter().any(|operand| matches!(operand, Written::Constant(_))) => {
            Written::Constant(!neutral)
        }
        _ => Written::Infix(operator, operands.into()),
    }
}

/// A temporal `operator` with one operand, which has this `value` after the end.
fn temporal(operator: Operator, operand: &Written, value: bool) -> Written {
    let is_unbounded = matches!(operator, Operator::Finally | Operator::Globally);
    match (operator, operand) {
        (Operator::Finally, _) if value => Written::Constant(true),
        (Operator::Globally, _) if !value => Written::Constant(false),
        (_, Written::Constant(constant)) if is_unbounded || *constant == value => operand.clone(),
        _ if is_unbounded || value => Written::Unary(operator, Rc::new(operand.clone())),
        _ => Written::Strong(operator, Rc::new(operand.clone())),
    }
}

/// `left U right` or `left R right`, in the weak form if it `holds` when it is put off until the end.
fn fixpoint(is_release: bool, holds: bool, left: &Written, right: &Written) -> Written {
    let infix =
        |kind, operands: [Written; 2]| Written::Infix(Operator::Fixpoint(kind), operands.into());
    match (is_release, holds, left, right) {
        (true, false, ..) => fixpoint(
            false,
            false,
            right,
            &junction(Operator::And, vec![left.clone(), right.clone()]),
        ),
        (true, _, Written::Constant(false), _) => temporal(Operator::Globally, right, true),
        (true, _, Written::Constant(true), _) | (true, _, _, Written::Constant(_)) => right.clone(),
        (true, ..) => infix(Fixpoint::Release, [left.clone(), right.clone()]),
        (_, true, _, Written::Constant(false)) => temporal(Operator::Globally, left, true),
        (_, _, Written::Constant(false), _) | (_, _, _, Written::Constant(_)) => right.clone(),
        (_, _, Written::Constant(true), _) => temporal(Operator::Finally, right, holds),
        _ => infix(
            if holds { Fixpoint::WeakUntil } else { Fixpoint::Until },
            [left.clone(), right.clone()],
        ),
    }
}
