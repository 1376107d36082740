//! Boolean formulas in postfix form, so that nothing recurses on their depth.

use super::label::Label;
use super::valuation::{Cube, Literal};
use crate::error::{Error, Result};
use crate::limits::MAX_LABEL_NODES;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    And,
    Or,
    Xor,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Constant(bool),
    Atom(usize),
    /// A label that was defined earlier, by its number.
    Alias(usize),
    Not,
    Binary(Operator),
}

/// A well-formed sequence of terms, operands before their operator.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BooleanFormula(pub Vec<Term>);

/// A value on the evaluation stack. Keeping products and sums as lists saves a diagram
/// operation for each literal, and lets long sums be added up in pairs.
enum Value {
    Cube(Cube),
    Sum(Vec<Label>),
}

impl Value {
    fn summands(self) -> Vec<Label> {
        match self {
            Self::Cube(cube) => vec![Label::cube(&cube)],
            Self::Sum(labels) => labels,
        }
    }

    fn label(self) -> Result<Label> {
        Label::any(self.summands())
    }
}

/// Appends the shorter list to the longer, so that any bracketing takes near-linear time.
fn concatenated<T>(left: Vec<T>, right: Vec<T>) -> Vec<T> {
    let (mut long, short) = if left.len() < right.len() { (right, left) } else { (left, right) };
    long.extend(short);
    long
}

impl BooleanFormula {
    /// The decision nodes that all formulas of one input may make, beyond a share for each term.
    /// It keeps the cost of reading linear in the input.
    pub const NODE_ALLOWANCE: usize = 4 * MAX_LABEL_NODES;
    /// That share. It is a limit, far above what written labels need.
    pub(super) const NODES_PER_TERM: usize = 256;

    /// The valuations that satisfy the formula, whose atoms are propositions.
    pub fn label(&self, aliases: &[Label], allowance: &mut usize) -> Result<Label> {
        if let Some(cubes) = self.as_cover() {
            return Self::sum(&cubes, allowance);
        }
        *allowance += Self::NODES_PER_TERM * self.0.len();
        let mut charged = |label: Label| charged(label, allowance);
        let mut stack = Vec::new();
        for &term in &self.0 {
            let mut operand = || stack.pop().expect("a formula is well formed");
            let value = match term {
                Term::Constant(true) => Value::Cube(Vec::new()),
                Term::Constant(false) => Value::Sum(Vec::new()),
                Term::Atom(proposition) => {
                    Value::Cube(vec![Literal { proposition, positive: true }])
                }
                Term::Alias(alias) => Value::Sum(vec![charged(aliases[alias].clone())?]),
                Term::Not => match operand() {
                    Value::Cube(mut cube) if cube.len() == 1 => {
                        cube[0].positive ^= true;
                        Value::Cube(cube)
                    }
                    other => Value::Sum(vec![charged(other.label()?.not())?]),
                },
                Term::Binary(operator) => match (operator, operand(), operand()) {
                    (Operator::And, Value::Cube(right), Value::Cube(left)) => {
                        Value::Cube(concatenated(left, right))
                    }
                    (Operator::Or, right, left) => {
                        Value::Sum(concatenated(left.summands(), right.summands()))
                    }
                    (_, right, left) => {
                        let label = combine(operator, &left.label()?, &right.label()?)?;
                        Value::Sum(vec![charged(label)?])
                    }
                },
            };
            stack.push(value);
        }
        charged(stack.pop().expect("a formula is not empty").label()?)
    }

    /// As [`Self::label`], for a formula that is the sum of `cubes`.
    pub fn sum(cubes: &[Cube], allowance: &mut usize) -> Result<Label> {
        *allowance += Self::NODES_PER_TERM * 3 * cubes.iter().map(Vec::len).sum::<usize>();
        charged(Label::sum(cubes)?, allowance)
    }

    /// The cubes, if the formula is written as a sum of cubes without brackets.
    pub fn as_cover(&self) -> Option<Vec<Cube>> {
        let mut cubes: Vec<Cube> = Vec::new();
        let mut rest = &self.0[..];
        while let [Term::Atom(proposition), after @ ..] = rest {
            let negated = after.strip_prefix(&[Term::Not]);
            let literal = Literal { proposition: *proposition, positive: negated.is_none() };
            rest = negated.unwrap_or(after);
            if let Some(after) = rest.strip_prefix(&[Term::Binary(Operator::And)]) {
                cubes.last_mut()?.push(literal);
                rest = after;
            } else {
                cubes.push(Cube::with_capacity(8));
                cubes.last_mut()?.push(literal);
            }
            if let Some(after) = rest.strip_prefix(&[Term::Binary(Operator::Or)]) {
                rest = after;
                // A literal joined by "and" to a finished sum would distribute over it.
                if let [Term::Atom(_), Term::Binary(Operator::And), ..]
                | [Term::Atom(_), Term::Not, Term::Binary(Operator::And), ..] = rest
                {
                    return None;
                }
            }
        }
        rest.is_empty().then_some(cubes)
    }

    pub fn atoms_mut(&mut self) -> impl Iterator<Item = &mut usize> {
        self.0.iter_mut().filter_map(|term| match term {
            Term::Atom(atom) => Some(atom),
            _ => None,
        })
    }
}

fn charged(label: Label, allowance: &mut usize) -> Result<Label> {
    let too_many = || Error::Limit("the labels need too many decision nodes".into());
    *allowance = allowance.checked_sub(label.size()).ok_or_else(too_many)?;
    Ok(label)
}

fn combine(operator: Operator, left: &Label, right: &Label) -> Result<Label> {
    match operator {
        Operator::And => left.and(right),
        Operator::Or => left.or(right),
        Operator::Xor => left.xor(right),
        Operator::Implies => left.not().or(right),
        Operator::Iff => left.not().xor(right),
    }
}
