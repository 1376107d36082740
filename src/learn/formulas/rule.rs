//! A rule is a small formula in postfix order, which is quick to copy, change and evaluate.

use std::ops::Range;

use smallvec::SmallVec;

use super::tuning::TUNING;
use crate::learn::problem::Task;
use crate::ltl::{Fixpoint, Junction, Ltl};
use crate::search::bits::log2;

/// No move makes a rule longer. Longer ones are seldom one property, and their automata get large.
pub(super) const MAX_NODES: usize = 28;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Node {
    /// Twice the proposition, and one more if it is true.
    Literal(u16),
    Next,
    Finally,
    Globally,
    /// At this step or one of so many next ones. A deadline is one change away from `F` this way, where
    /// spelled out it would take a dozen nodes that gain nothing one by one.
    Within(u8),
    /// At this step and so many next ones.
    Throughout(u8),
    And,
    Or,
    Iff,
    Fixpoint(Fixpoint),
}

impl Node {
    #[inline(always)]
    pub fn arity(self) -> usize {
        match self {
            Self::Literal(_) => 0,
            Self::Next | Self::Finally | Self::Globally | Self::Within(_) | Self::Throughout(_) => {
                1
            }
            _ => 2,
        }
    }

    /// `operand` gives the left one for 0, and the right one for 1.
    pub fn ltl(self, operand: impl Fn(usize) -> Ltl) -> Ltl {
        match self {
            Self::Literal(code) => Ltl::literal(usize::from(code / 2), code % 2 == 1),
            Self::Next => operand(0).next(1),
            Self::Finally => operand(0).finally(),
            Self::Globally => operand(0).globally(),
            Self::Within(steps) | Self::Throughout(steps) => {
                let junction =
                    if self == Self::Within(steps) { Junction::Or } else { Junction::And };
                let now = operand(0);
                (0..steps).fold(now.clone(), |later, _| {
                    Ltl::junction(junction, [now.clone(), later.next(1)])
                })
            }
            Self::And => Ltl::and([operand(0), operand(1)]),
            Self::Or => Ltl::or([operand(0), operand(1)]),
            Self::Iff => Ltl::iff(operand(0), operand(1)),
            Self::Fixpoint(kind) => Ltl::fixpoint(kind, operand(0), operand(1)),
        }
    }

    /// What it becomes when it and all its operands are negated.
    fn dual(self) -> Self {
        match self {
            Self::Literal(code) => Self::Literal(code ^ 1),
            Self::Finally => Self::Globally,
            Self::Globally => Self::Finally,
            Self::Within(steps) => Self::Throughout(steps),
            Self::Throughout(steps) => Self::Within(steps),
            Self::And => Self::Or,
            Self::Or => Self::And,
            Self::Fixpoint(kind) => Self::Fixpoint(kind.dual()),
            Self::Next | Self::Iff => self,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Rule(pub SmallVec<[Node; 32]>);

impl Rule {
    pub fn of(pieces: &[&[Node]]) -> Self {
        let mut nodes = SmallVec::new();
        pieces.iter().for_each(|piece| nodes.extend_from_slice(piece));
        Self(nodes)
    }

    pub fn root(&self) -> usize {
        self.0.len() - 1
    }

    /// Whether it begins with `F`, and so catches a word if it catches a suffix.
    pub fn is_lasting(&self) -> bool {
        self.0.last() == Some(&Node::Finally)
    }

    /// The nodes of the subformula whose operator is at `top`.
    pub fn span(&self, top: usize) -> Range<usize> {
        let (mut start, mut missing) = (top, self.0[top].arity());
        while missing > 0 {
            start -= 1;
            missing = missing - 1 + self.0[start].arity();
        }
        start..top + 1
    }

    pub fn part(&self, top: usize) -> &[Node] {
        &self.0[self.span(top)]
    }

    /// The tops of the left and the right operand. They are the same for a unary operator.
    pub fn operands(&self, top: usize) -> [usize; 2] {
        [if self.0[top].arity() == 2 { self.span(top - 1).start - 1 } else { top - 1 }, top - 1]
    }

    /// With the `pieces` in place of the subformula at `top`.
    pub fn with(&self, top: usize, pieces: &[&[Node]]) -> Self {
        let mut result = Self::of(&[&self.0[..self.span(top).start]]);
        pieces
            .iter()
            .chain([&&self.0[top + 1..]])
            .for_each(|piece| result.0.extend_from_slice(piece));
        result
    }

    /// Rules that together catch its words. `F(a & (b | c))` is two, and so two properties.
    pub fn cases(&self) -> Vec<Self> {
        let mut tops = vec![self.root()];
        while let Some(top) = tops.pop() {
            match self.0[top] {
                Node::Or => {
                    let halves = self.operands(top).map(|own| self.with(top, &[self.part(own)]));
                    return halves.iter().flat_map(Self::cases).collect();
                }
                Node::And => tops.extend(self.operands(top)),
                Node::Finally if top == self.root() => tops.push(top - 1),
                _ => {}
            }
        }
        vec![self.clone()]
    }

    /// Negates the subformula at `top`.
    pub fn negate(&mut self, top: usize) {
        let mut end = top + 1;
        let start = self.span(top).start;
        while end > start {
            end -= 1;
            self.0[end] = self.0[end].dual();
            // One operand of an equivalence stays as it is.
            if self.0[end] == Node::Iff {
                end = self.span(end - 1).start;
            }
        }
    }

    pub fn ltl(&self) -> Ltl {
        self.ltl_at(self.root())
    }

    fn ltl_at(&self, top: usize) -> Ltl {
        self.0[top].ltl(|side| self.ltl_at(self.operands(top)[side]))
    }

    /// `formula` must have no constant, but those of `F` and `G`.
    pub fn from_ltl(formula: &Ltl) -> Self {
        let mut rule = Self::default();
        rule.push(formula);
        rule
    }

    fn push(&mut self, formula: &Ltl) {
        let (node, operands, times) = match formula {
            Ltl::Constant(_) => unreachable!("constants are folded"),
            Ltl::Literal(own) => (
                Node::Literal((2 * own.proposition + usize::from(own.positive)) as u16),
                &[][..],
                1,
            ),
            Ltl::Junction(junction, all) => (
                if *junction == Junction::And { Node::And } else { Node::Or },
                &all[..],
                all.len() - 1,
            ),
            Ltl::Iff(pair) => (Node::Iff, &pair[..], 1),
            Ltl::Next(steps, _) => (Node::Next, formula.operands(), *steps),
            Ltl::Fixpoint(_, pair) if formula.under_finally().is_some() => {
                (Node::Finally, &pair[1..], 1)
            }
            Ltl::Fixpoint(_, pair) if formula.under_globally().is_some() => {
                (Node::Globally, &pair[1..], 1)
            }
            Ltl::Fixpoint(kind, pair) => (Node::Fixpoint(*kind), &pair[..], 1),
        };
        operands.iter().for_each(|operand| self.push(operand));
        self.0.extend(std::iter::repeat_n(node, times));
    }
}

/// The lengths of a plausible code for properties. Duals cost about the same, since a rule is the negation of a
/// guarantee as often as not.
#[derive(Clone, Copy, Default)]
pub(crate) struct RuleCode {
    literal: f32,
    iff: f32,
    /// For a rule that does not begin with `F`.
    anchored: f32,
    /// A factor on all bits.
    weight: f32,
}

impl RuleCode {
    /// For a literal that speaks of the first letters only, which few properties do.
    const INITIAL_BITS: f32 = 2.0;
    /// Up to so many nodes and so many nested fixpoints are usual.
    const USUAL_NODES: usize = 9;
    const USUAL_NESTING: u8 = 2;

    /// More than any rule can gain.
    pub const FORBIDDEN: f32 = 1e5;

    /// The grid cannot evaluate `<->` after the end of a finite trace, so such a task gets none.
    pub fn new(task: &Task) -> Self {
        let iff = if task.finite > 0 { Self::FORBIDDEN } else { 5.5 };
        Self { literal: 2.0 + log2(task.propositions.max(1)), iff, anchored: 0.0, weight: 1.0 }
    }

    /// For pieces of words, which may be `finite`. Unless they `are_beginnings`, their first letter is
    /// nothing special.
    pub fn for_pieces(self, finite: bool, are_beginnings: bool, weight: f32) -> Self {
        let iff = if finite { Self::FORBIDDEN } else { self.iff };
        Self { iff, anchored: if are_beginnings { 0.0 } else { Self::FORBIDDEN }, weight, ..self }
    }

    /// The bits of the rules for the words that break `formula`, one for each of its conjuncts.
    pub fn bits_of_formula(self, formula: &Ltl) -> f32 {
        let conjuncts =
            formula.conjuncts().into_iter().filter(|own| !matches!(own, Ltl::Constant(_)));
        conjuncts.map(|own| self.bits(&Rule::from_ltl(&own.negated()))).sum()
    }

    #[inline(always)]
    pub fn bits(self, rule: &Rule) -> f32 {
        // For each operand on the stack: its literals that are under no fixpoint, and its nested fixpoints.
        let (mut bits, mut operands, mut height) = (0.0, [(0_u8, 0_u8); 64], 0);
        for &node in &rule.0 {
            height += 1 - node.arity() as isize;
            let place = (height - 1) as usize % 63;
            let right = if node.arity() == 2 { operands[place + 1] } else { (0, 0) };
            let (initial, nesting) =
                (operands[place].0.saturating_add(right.0), operands[place].1.max(right.1));
            let nested = (0, nesting.saturating_add(1));
            let price;
            (price, operands[place]) = match node {
                Node::Literal(_) => (self.literal, (1, 0)),
                Node::And | Node::Or => (2.5, (initial, nesting)),
                Node::Next => (TUNING.next_bits, (initial, nesting)),
                // Spelled out, a deadline repeats its operand, which a temporal one does not bear.
                Node::Within(_) | Node::Throughout(_) if nesting > 0 => (Self::FORBIDDEN, nested),
                Node::Within(steps) | Node::Throughout(steps) => {
                    (TUNING.deadline_bits + f32::from(steps), (initial, nesting.saturating_add(1)))
                }
                Node::Iff => (self.iff, (initial, nesting)),
                Node::Finally | Node::Globally => (3.0, nested),
                // Where both fit, a rule whose words show in a prefix stands for the weaker property.
                Node::Fixpoint(kind) => {
                    (TUNING.until_bits + if kind.is_least() { 0.0 } else { 0.5 }, nested)
                }
            };
            bits += price;
        }
        let (initial, nesting) = operands[0];
        bits += Self::INITIAL_BITS * f32::from(initial)
            + TUNING.length_bits * rule.0.len().saturating_sub(Self::USUAL_NODES) as f32
            + TUNING.nesting_bits * f32::from(nesting.saturating_sub(Self::USUAL_NESTING));
        self.weight * bits + if rule.is_lasting() { 0.0 } else { self.anchored }
    }
}
