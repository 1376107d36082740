//! How a formula is written: with implications and negations wherever they make it shorter, and never
//! with `M`. So `G(!a | !b)` becomes `G!(a & b)`, and `G(!a | F b)` becomes `G(a -> F b)`.

use std::rc::Rc;

use super::outline::Outline;
use super::syntax::{Fixpoint, Junction, Ltl};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Prefix {
    Not,
    Next(usize),
    Finally,
    Globally,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Connector {
    And,
    Or,
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
}

#[derive(Clone, Debug)]
pub(crate) enum Written {
    Constant(bool),
    Name(usize),
    Unary(Prefix, Rc<Written>),
    /// Two operands, or more for "and" and "or".
    Infix(Connector, Rc<[Written]>),
}

/// A spelling, and how much it takes to read: [`NODE`] for each node, and a little for what is unusual.
#[derive(Clone)]
struct Spelling {
    written: Written,
    cost: usize,
    is_temporal: bool,
}

const NODE: usize = 100;
/// A formula of up to so many nodes is read at a glance, and is written as short as can be.
pub(super) const SHORT: usize = 10;

/// What `R` costs besides its node, and so does a negation above a temporal operator.
#[derive(Clone, Copy)]
enum Style {
    Shortest = 4,
    Plainest = 140,
}

impl Spelling {
    fn unary(prefix: Prefix, operand: &Self) -> Self {
        let own = match prefix {
            Prefix::Next(steps) => steps * NODE,
            _ => NODE,
        };
        let written = Written::Unary(prefix, Rc::new(operand.written.clone()));
        Self {
            written,
            cost: own + operand.cost,
            is_temporal: operand.is_temporal || prefix != Prefix::Not,
        }
    }

    fn infix(connector: Connector, operands: &[&Self]) -> Self {
        if let [only] = operands {
            return (*only).clone();
        }
        let is_fixpoint =
            matches!(connector, Connector::Until | Connector::WeakUntil | Connector::Release);
        let unusual = match connector {
            Connector::Implies => 1 + usize::from(operands[0].is_temporal),
            _ => 0,
        };
        Self {
            written: Written::Infix(
                connector,
                operands.iter().map(|own| own.written.clone()).collect(),
            ),
            cost: NODE * (operands.len() - 1)
                + unusual
                + operands.iter().map(|own| own.cost).sum::<usize>(),
            is_temporal: is_fixpoint || operands.iter().any(|own| own.is_temporal),
        }
    }

    fn dearer(self, is_odd: bool, style: Style) -> Self {
        Self { cost: self.cost + if is_odd { style as usize } else { 0 }, ..self }
    }

    fn or_else(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

/// The best spellings of the negation of a formula, and of the formula.
type Both = [Spelling; 2];

fn both(formula: &Ltl, style: Style) -> Both {
    let operands = Vec::from_iter(formula.operands().iter().map(|operand| both(operand, style)));
    let leaf = |written| Spelling { written, cost: NODE, is_temporal: false };
    let direct = |positive: bool| {
        let (own, other) = (usize::from(positive), usize::from(!positive));
        match formula {
            Ltl::Constant(value) => leaf(Written::Constant(*value == positive)),
            Ltl::Literal(literal) if literal.positive == positive => {
                leaf(Written::Name(literal.proposition))
            }
            Ltl::Literal(literal) => {
                Spelling::unary(Prefix::Not, &leaf(Written::Name(literal.proposition)))
            }
            Ltl::Junction(junction, _) if (*junction == Junction::And) == positive => {
                Spelling::infix(
                    Connector::And,
                    &Vec::from_iter(operands.iter().map(|pair| &pair[own])),
                )
            }
            Ltl::Junction(..) => {
                disjunction(&Vec::from_iter(operands.iter().map(|pair| [&pair[other], &pair[own]])))
            }
            Ltl::Iff(_) => Spelling::infix(Connector::Iff, &[&operands[0][1], &operands[1][own]])
                .or_else(Spelling::infix(Connector::Iff, &[&operands[0][0], &operands[1][other]])),
            Ltl::Next(steps, _) => Spelling::unary(Prefix::Next(*steps), &operands[0][own]),
            Ltl::Fixpoint(kind, pair) => {
                let kind = if positive { *kind } else { kind.dual() };
                let is_unary = matches!(pair[0], Ltl::Constant(_));
                fixpoint(kind, is_unary, &operands[0][own], &operands[1][own])
                    .dearer(kind == Fixpoint::Release && !is_unary, style)
            }
        }
    };
    let [negation, itself] = [false, true].map(direct);
    let negated = [&itself, &negation]
        .map(|own| Spelling::unary(Prefix::Not, own).dearer(own.is_temporal, style));
    [negation.or_else(negated[0].clone()), itself.or_else(negated[1].clone())]
}

fn fixpoint(kind: Fixpoint, is_unary: bool, left: &Spelling, right: &Spelling) -> Spelling {
    match kind {
        Fixpoint::Until if is_unary => Spelling::unary(Prefix::Finally, right),
        Fixpoint::Release if is_unary => Spelling::unary(Prefix::Globally, right),
        Fixpoint::Until => Spelling::infix(Connector::Until, &[left, right]),
        Fixpoint::WeakUntil => Spelling::infix(Connector::WeakUntil, &[left, right]),
        Fixpoint::Release => Spelling::infix(Connector::Release, &[left, right]),
        Fixpoint::StrongRelease => Spelling::infix(
            Connector::Until,
            &[right, &Spelling::infix(Connector::And, &[left, right])],
        ),
    }
}

/// Each case, given as its negation and itself, becomes a premise if it is shorter negated.
fn disjunction(cases: &[[&Spelling; 2]]) -> Spelling {
    let is_premise = |case: &[&Spelling; 2]| case[0].cost / NODE < case[1].cost / NODE;
    // Something has to follow, and best what lies in the future.
    let kept = (0..cases.len()).max_by_key(|&case| {
        (!is_premise(&cases[case]), cases[case][1].is_temporal, cases[case][1].cost)
    });
    let (premises, conclusions): (Vec<_>, Vec<_>) =
        (0..cases.len()).partition(|&case| is_premise(&cases[case]) && Some(case) != kept);
    let side = |connector, places: &[usize], sign: usize| {
        Spelling::infix(connector, &Vec::from_iter(places.iter().map(|&case| cases[case][sign])))
    };
    let conclusion = side(Connector::Or, &conclusions, 1);
    if premises.is_empty() {
        return conclusion;
    }
    Spelling::infix(Connector::Implies, &[&side(Connector::And, &premises, 0), &conclusion])
}

impl Written {
    /// With the fewest nodes.
    pub fn shortest(formula: &Ltl) -> Self {
        Self::of(formula, Style::Shortest)
    }

    fn of(formula: &Ltl, style: Style) -> Self {
        let [_, itself] = both(formula, style);
        itself.written
    }

    /// Part by part, in their order.
    pub fn of_outline(outline: &Outline) -> Self {
        Some(Self::in_style(outline, Style::Shortest))
            .filter(|own| own.nodes() <= SHORT)
            .unwrap_or_else(|| Self::in_style(outline, Style::Plainest))
    }

    fn in_style(Outline { assumptions, guarantees }: &Outline, style: Style) -> Self {
        let list = |parts: &[Ltl]| match parts {
            [] => Self::Constant(true),
            [only] => Self::of(only, style),
            _ => Self::Infix(
                Connector::And,
                parts.iter().map(|part| Self::of(part, style)).collect(),
            ),
        };
        if assumptions.is_empty() {
            list(guarantees)
        } else {
            Self::Infix(Connector::Implies, [list(assumptions), list(guarantees)].into())
        }
    }

    /// The names, constants and operators, as Spot counts them.
    pub fn nodes(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Name(_) => 1,
            Self::Unary(Prefix::Next(steps), operand) => steps + operand.nodes(),
            Self::Unary(_, operand) => 1 + operand.nodes(),
            Self::Infix(_, all) => all.len() - 1 + all.iter().map(Self::nodes).sum::<usize>(),
        }
    }
}
