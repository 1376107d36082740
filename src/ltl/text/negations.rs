//! Moves the negations of a written formula inwards, past its temporal operators.
//!
//! `!(stop & F[0:2] move)` becomes `stop -> G[0:2] !move`. The Boolean parts stay as they are written.

use std::cell::Cell;
use std::rc::Rc;

use automata::{Error, Result};

use crate::operator::Operator;
use crate::sugar::Written;

/// An equivalence between temporal formulas doubles what it encloses, so the work needs a bound.
const MOST_NODES: usize = 1_000_000;

/// No temporal operator in the result is negated, be it by `!`, in a premise or in an equivalence.
pub(super) fn with_negations_inside(written: &Written) -> Result<Written> {
    signed(written, true, &Cell::new(MOST_NODES))
}

fn infix(operator: Operator, operands: Vec<Written>) -> Written {
    Written::Infix(operator, operands.into())
}

fn dual(operator: Operator) -> Operator {
    match operator {
        Operator::And => Operator::Or,
        Operator::Or => Operator::And,
        Operator::Finally => Operator::Globally,
        Operator::Globally => Operator::Finally,
        Operator::Within(steps) => Operator::Throughout(steps),
        Operator::Throughout(steps) => Operator::Within(steps),
        Operator::Fixpoint(kind) => Operator::Fixpoint(kind.dual()),
        next => next,
    }
}

/// `written` if it `is_positive`, and else its negation.
fn signed(written: &Written, is_positive: bool, nodes_left: &Cell<usize>) -> Result<Written> {
    let too_long = || Error::Limit("the formula would be too long in this syntax".into());
    nodes_left.set(nodes_left.get().checked_sub(1).ok_or_else(too_long)?);
    let part = |part: &Written, is_positive| signed(part, is_positive, nodes_left);
    let with_sign = |operator| if is_positive { operator } else { dual(operator) };
    Ok(match written {
        _ if !written.is_temporal() && is_positive => written.clone(),
        Written::Unary(Operator::Not, inner) => part(inner, !is_positive)?,
        Written::Unary(operator, inner) => {
            Written::Unary(with_sign(*operator), Rc::new(part(inner, is_positive)?))
        }
        Written::Infix(Operator::Implies, sides) if written.is_temporal() => {
            let effect = part(&sides[1], is_positive)?;
            match is_positive && !sides[0].is_temporal() {
                true => infix(Operator::Implies, vec![sides[0].clone(), effect]),
                false => {
                    infix(with_sign(Operator::Or), vec![part(&sides[0], !is_positive)?, effect])
                }
            }
        }
        Written::Infix(Operator::Iff, sides) if written.is_temporal() => {
            let case = |sign: bool| -> Result<Written> {
                let both = vec![part(&sides[0], sign)?, part(&sides[1], sign == is_positive)?];
                Ok(infix(Operator::And, both))
            };
            infix(Operator::Or, vec![case(true)?, case(false)?])
        }
        Written::Infix(operator, operands) if written.is_temporal() => {
            let (later, now): (Vec<_>, Vec<_>) =
                operands.iter().cloned().partition(Written::is_temporal);
            if *operator == Operator::And && !is_positive && !now.is_empty() {
                let effect = part(&Written::conjunction(later), false)?;
                return Ok(infix(Operator::Implies, vec![Written::conjunction(now), effect]));
            }
            let parts = operands.iter().map(|operand| part(operand, is_positive));
            infix(with_sign(*operator), parts.collect::<Result<_>>()?)
        }
        _ => Written::Unary(Operator::Not, Rc::new(written.clone())),
    })
}
