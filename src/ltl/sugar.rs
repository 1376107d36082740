//! How a formula is written: with implications and negations wherever they make it easier to read, and never
//! with `M`. So `G(!a | !b)` becomes `G!(a & b)`, and `G(a | F b)` becomes `G(!a -> F b)`.
//!
//! A part is spelled without regard to the other parts, so rules of one shape have one spelling.

use std::rc::Rc;

use crate::operator::Operator;
use crate::outline::Outline;
use crate::past::Past;
use crate::syntax::{Fixpoint, Junction, Ltl};

#[derive(Clone, Debug)]
pub enum Written {
    Constant(bool),
    Name(usize),
    Unary(Operator, Rc<Written>),
    /// In LTLf, a bounded operator whose steps must exist, such as `X[!]`.
    Strong(Operator, Rc<Written>),
    /// Two operands, or more for "and" and "or".
    Infix(Operator, Rc<[Written]>),
    /// One operand for `Y`, `Z`, `O` and `H`, and two for `S` and `T`.
    Past(Past, Rc<[Written]>),
}

/// A spelling, and how much it takes to read: [`NODE`] for each node, and a little for what is unusual.
#[derive(Clone)]
struct Spelling {
    written: Written,
    cost: usize,
    is_temporal: bool,
}

const NODE: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// With the fewest nodes.
    Shortest,
    /// As an engineer would write it, with the cause before the effect.
    Plain,
}

impl Style {
    /// What `R` costs besides its node, and so does a negation above a temporal operator.
    fn surcharge(self) -> usize {
        match self {
            Self::Shortest => 4,
            Self::Plain => 140,
        }
    }
}

impl Spelling {
    fn unary(prefix: Operator, operand: &Self) -> Self {
        let operator_cost = match prefix {
            Operator::Next(steps) => steps as usize * NODE,
            Operator::Within(steps) | Operator::Throughout(steps) => {
                steps as usize * (2 * NODE + operand.cost)
            }
            _ => NODE,
        };
        let written = Written::Unary(prefix, Rc::new(operand.written.clone()));
        Self {
            written,
            cost: operator_cost + operand.cost,
            is_temporal: operand.is_temporal || prefix != Operator::Not,
        }
    }

    fn infix(connector: Operator, operands: &[&Self]) -> Self {
        if let [only] = operands {
            return (*only).clone();
        }
        let unusual = match connector {
            Operator::Implies => 1 + usize::from(operands[0].is_temporal),
            _ => 0,
        };
        Self {
            written: Written::Infix(
                connector,
                operands.iter().map(|operand| operand.written.clone()).collect(),
            ),
            cost: NODE * (operands.len() - 1)
                + unusual
                + operands.iter().map(|operand| operand.cost).sum::<usize>(),
            is_temporal: connector.is_temporal()
                || operands.iter().any(|operand| operand.is_temporal),
        }
    }

    fn past(past: Past, operands: &[&Self]) -> Self {
        let written = operands.iter().map(|operand| operand.written.clone()).collect();
        let cost = NODE + operands.iter().map(|operand| operand.cost).sum::<usize>();
        Self { written: Written::Past(past, written), cost, is_temporal: true }
    }

    fn dearer(self, is_odd: bool, style: Style) -> Self {
        Self { cost: self.cost + if is_odd { style.surcharge() } else { 0 }, ..self }
    }

    fn or_else(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

/// The best spellings of the negation of a formula, and of the formula.
type Both = [Spelling; 2];

/// If `formula` is the operand of `G`, then `always` is `Some(true)`. Under `F` it is `Some(false)`, since the
/// negation then stands under `G`.
fn both(formula: &Ltl, style: Style, always: Option<bool>) -> Both {
    let inner_always = match formula.top() {
        Some((Operator::Globally, _)) => Some(true),
        Some((Operator::Finally, _)) => Some(false),
        _ => None,
    };
    let operands =
        Vec::from_iter(formula.operands().iter().map(|operand| both(operand, style, inner_always)));
    let leaf = |written| Spelling { written, cost: NODE, is_temporal: false };
    let direct = |positive: bool| {
        let same = usize::from(positive);
        let other = usize::from(!positive);
        match formula {
            Ltl::Constant(value) => leaf(Written::Constant(*value == positive)),
            Ltl::Literal(literal) if literal.positive == positive => {
                leaf(Written::Name(literal.proposition))
            }
            Ltl::Literal(literal) => {
                Spelling::unary(Operator::Not, &leaf(Written::Name(literal.proposition)))
            }
            Ltl::Junction(junction, _) if (*junction == Junction::And) == positive => {
                Spelling::infix(
                    Operator::And,
                    &Vec::from_iter(operands.iter().map(|pair| &pair[same])),
                )
            }
            Ltl::Junction(_, all) => {
                let cases = Vec::from_iter(operands.iter().map(|pair| [&pair[other], &pair[same]]));
                let is_rule = style == Style::Plain && always == Some(positive);
                disjunction(&cases, &if is_rule { causes(all) } else { Vec::new() })
            }
            Ltl::Iff(_) => Spelling::infix(Operator::Iff, &[&operands[0][1], &operands[1][same]])
                .or_else(Spelling::infix(Operator::Iff, &[&operands[0][0], &operands[1][other]])),
            Ltl::Next(..) | Ltl::Bounded(..) => {
                let (operator, _) = formula.top().expect("it is no constant");
                Spelling::unary(
                    if positive { operator } else { operator.dual() },
                    &operands[0][same],
                )
            }
            Ltl::Fixpoint(kind, pair) => {
                let kind = if positive { *kind } else { kind.dual() };
                let is_unary = matches!(pair[0], Ltl::Constant(_));
                fixpoint(kind, is_unary, &operands[0][same], &operands[1][same])
                    .dearer(kind == Fixpoint::Release && !is_unary, style)
            }
            Ltl::Past(past, pair) => {
                let is_unary = pair[0] == Ltl::Constant(past.idle_operand());
                let sides = [&operands[0][same], &operands[1][same]];
                Spelling::past(
                    if positive { *past } else { past.dual() },
                    &sides[usize::from(is_unary)..],
                )
            }
        }
    };
    let [negation, itself] = [false, true].map(direct);
    let negated = [&itself, &negation].map(|spelling| {
        Spelling::unary(Operator::Not, spelling).dearer(spelling.is_temporal, style)
    });
    [negation.or_else(negated[0].clone()), itself.or_else(negated[1].clone())]
}

fn fixpoint(kind: Fixpoint, is_unary: bool, left: &Spelling, right: &Spelling) -> Spelling {
    match kind {
        Fixpoint::Until if is_unary => Spelling::unary(Operator::Finally, right),
        Fixpoint::Release if is_unary => Spelling::unary(Operator::Globally, right),
        Fixpoint::Until => Spelling::infix(Operator::Fixpoint(Fixpoint::Until), &[left, right]),
        Fixpoint::WeakUntil => {
            Spelling::infix(Operator::Fixpoint(Fixpoint::WeakUntil), &[left, right])
        }
        Fixpoint::Release => Spelling::infix(Operator::Fixpoint(Fixpoint::Release), &[left, right]),
        Fixpoint::StrongRelease => Spelling::infix(
            Operator::Fixpoint(Fixpoint::Until),
            &[right, &Spelling::infix(Operator::And, &[left, right])],
        ),
    }
}

fn without_delay(formula: &Ltl) -> &Ltl {
    if let Ltl::Next(_, operand) = formula { operand } else { formula }
}

/// The places of those `cases` of a rule that are its causes: the ones that are decided before the others, and
/// the second half of an edge such as `!a & X a`.
fn causes(cases: &[Ltl]) -> Vec<usize> {
    /// A longer list of cases is no rule that a person reads.
    const MOST_CASES: usize = 32;
    if cases.len() > MOST_CASES {
        return Vec::new();
    }
    let furthest = cases.iter().map(Ltl::reach).max().unwrap_or(0);
    let (earlier, latest): (Vec<usize>, Vec<usize>) =
        (0..cases.len()).partition(|&case| cases[case].reach() < furthest);
    let is_among = |places: &[usize], wanted: &Ltl| {
        places.iter().any(|&place| without_delay(&cases[place]) == wanted)
    };
    // In `r -> (g | X g)`, the first `g` belongs to the effect.
    let mut causes = earlier.clone();
    causes.retain(|&case| !is_among(&latest, without_delay(&cases[case])));
    if causes.is_empty() {
        return earlier;
    }
    let ends_edge = |&case: &usize| is_among(&earlier, &without_delay(&cases[case]).negated());
    if !latest.iter().all(ends_edge) {
        causes.extend(latest.iter().copied().filter(ends_edge));
    }
    causes
}

/// Each case, given as its negation and itself, becomes a premise if it is shorter negated or is one of the `causes`.
fn disjunction(cases: &[[&Spelling; 2]], causes: &[usize]) -> Spelling {
    let is_premise = |case: usize| {
        causes.contains(&case) || cases[case][0].cost / NODE < cases[case][1].cost / NODE
    };
    // Something has to follow, and best what lies in the future.
    let kept = (0..cases.len()).max_by_key(|&case| {
        let itself = cases[case][1];
        (!causes.contains(&case), !is_premise(case), itself.is_temporal, itself.cost)
    });
    let (premises, conclusions): (Vec<_>, Vec<_>) =
        (0..cases.len()).partition(|&case| is_premise(case) && Some(case) != kept);
    let side = |connector, places: &[usize], sign: usize| {
        Spelling::infix(connector, &Vec::from_iter(places.iter().map(|&case| cases[case][sign])))
    };
    let conclusion = side(Operator::Or, &conclusions, 1);
    if premises.is_empty() {
        return conclusion;
    }
    Spelling::infix(Operator::Implies, &[&side(Operator::And, &premises, 0), &conclusion])
}

impl Written {
    /// With the fewest nodes.
    pub fn shortest(formula: &Ltl) -> Self {
        Self::of(formula, Style::Shortest)
    }

    pub(super) fn of(formula: &Ltl, style: Style) -> Self {
        let [_, itself] = both(formula, style, None);
        itself.written
    }

    /// Part by part, in their order.
    pub fn of_outline(Outline { assumptions, guarantees }: &Outline, style: Style) -> Self {
        let list = |parts: &[Ltl]| {
            Self::conjunction(parts.iter().map(|part| Self::of(part, style)).collect())
        };
        if assumptions.is_empty() {
            list(guarantees)
        } else {
            Self::Infix(Operator::Implies, [list(assumptions), list(guarantees)].into())
        }
    }

    pub fn conjunction(mut conjuncts: Vec<Self>) -> Self {
        match conjuncts.len() {
            0 => Self::Constant(true),
            1 => conjuncts.swap_remove(0),
            _ => Self::Infix(Operator::And, conjuncts.into()),
        }
    }

    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Constant(_) | Self::Name(_) => &[],
            Self::Unary(_, operand) | Self::Strong(_, operand) => std::slice::from_ref(operand),
            Self::Infix(_, operands) | Self::Past(_, operands) => operands,
        }
    }

    pub fn is_temporal(&self) -> bool {
        matches!(self, Self::Unary(operator, _) | Self::Strong(operator, _) | Self::Infix(operator, _) if operator.is_temporal())
            || matches!(self, Self::Past(..))
            || self.operands().iter().any(Self::is_temporal)
    }

    /// The names, constants and operators, as Spot counts them.
    pub fn nodes(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Name(_) => 1,
            Self::Unary(Operator::Next(steps), operand) => *steps as usize + operand.nodes(),
            Self::Unary(Operator::Within(steps) | Operator::Throughout(steps), operand) => {
                let nodes = operand.nodes();
                nodes.saturating_add((*steps as usize).saturating_mul(2 + nodes))
            }
            Self::Strong(operator, operand) => Self::Unary(*operator, Rc::clone(operand)).nodes(),
            Self::Unary(_, operand) => 1 + operand.nodes(),
            Self::Past(_, all) => 1 + all.iter().map(Self::nodes).sum::<usize>(),
            Self::Infix(_, all) => all.len() - 1 + all.iter().map(Self::nodes).sum::<usize>(),
        }
    }
}
