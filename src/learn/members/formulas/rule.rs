//! A rule is a small formula in postfix order, which is quick to copy, change and evaluate.

use std::ops::Range;

use super::tuning::TUNING;
use crate::task::Task;
use automata::search::bits::log2;
use ltl::{Ltl, Operator};
use smallvec::SmallVec;

/// No move makes a rule longer. Longer ones are seldom one property, and their automata get large.
pub(super) const MAX_NODES: usize = 28;

/// A rule is in negation normal form, so it has no `!` and no `->`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rule(pub SmallVec<[Operator; 32]>);

impl Rule {
    pub fn of(pieces: &[&[Operator]]) -> Self {
        let mut nodes = SmallVec::new();
        pieces.iter().for_each(|piece| nodes.extend_from_slice(piece));
        Self(nodes)
    }

    pub fn root(&self) -> usize {
        self.0.len() - 1
    }

    /// Whether it begins with `F`, and so catches a word if it catches a suffix.
    pub fn is_lasting(&self) -> bool {
        self.0.last() == Some(&Operator::Finally)
    }

    /// The nodes of the subformula whose operator is at `top`.
    pub fn span(&self, top: usize) -> Range<usize> {
        let mut start = top;
        let mut missing = self.0[top].arity();
        while missing > 0 {
            start -= 1;
            missing = missing - 1 + self.0[start].arity();
        }
        start..top + 1
    }

    pub fn part(&self, top: usize) -> &[Operator] {
        &self.0[self.span(top)]
    }

    /// The tops of the left and the right operand. They are the same for a unary operator.
    pub fn operands(&self, top: usize) -> [usize; 2] {
        [if self.0[top].arity() == 2 { self.span(top - 1).start - 1 } else { top - 1 }, top - 1]
    }

    /// This rule with the `pieces` in place of the subformula at `top`.
    pub fn with(&self, top: usize, pieces: &[&[Operator]]) -> Self {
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
                Operator::Or => {
                    let halves =
                        self.operands(top).map(|operand| self.with(top, &[self.part(operand)]));
                    return halves.iter().flat_map(Self::cases).collect();
                }
                Operator::And => tops.extend(self.operands(top)),
                Operator::Finally if top == self.root() => tops.push(top - 1),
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
            if self.0[end] == Operator::Iff {
                end = self.span(end - 1).start;
            }
        }
    }

    pub fn ltl(&self) -> Ltl {
        self.ltl_at(self.root())
    }

    fn ltl_at(&self, top: usize) -> Ltl {
        self.0[top].applied(|side| self.ltl_at(self.operands(top)[side]))
    }

    /// `formula` must have no constants, apart from those by which `F` and `G` are represented.
    pub fn from_ltl(formula: &Ltl) -> Self {
        let mut rule = Self::default();
        rule.push(formula);
        rule
    }

    fn push(&mut self, formula: &Ltl) {
        let (operator, operands) = formula.top().expect("constants are folded");
        operands.iter().for_each(|operand| self.push(operand));
        match operator {
            Operator::And | Operator::Or => self.0.extend(operands[1..].iter().map(|_| operator)),
            Operator::Next(steps) => self.0.extend((0..steps).map(|_| Operator::NEXT)),
            _ => self.0.push(operator),
        }
    }
}

/// The lengths of a plausible code for properties. Duals cost about the same, since a rule is the negation of a
/// guarantee as often as not.
#[derive(Clone, Copy, Default)]
pub struct RuleCode {
    literal: f32,
    iff: f32,
    /// The extra bits of a rule that does not begin with `F`.
    anchored: f32,
    /// A factor on all bits.
    weight: f32,
}

impl RuleCode {
    /// The extra bits of a literal that speaks of the first letters only, which few properties do.
    const INITIAL_BITS: f32 = 2.0;
    /// A rule pays extra for more nodes than this, and for more nested fixpoints than the next
    /// number.
    const USUAL_NODES: usize = 9;
    const USUAL_NESTING: u8 = 2;

    /// A price that is higher than any rule can gain.
    pub const FORBIDDEN: f32 = 1e5;

    /// The grid cannot evaluate `<->` after the end of a finite trace, so such a task gets none.
    pub fn new(task: &Task) -> Self {
        let iff = if task.finite > 0 { Self::FORBIDDEN } else { 5.5 };
        Self { literal: 2.0 + log2(task.propositions.max(1)), iff, anchored: 0.0, weight: 1.0 }
    }

    /// The code for rules about pieces of words, which may be `finite`. Unless the pieces
    /// `are_beginnings`, a rule must not single out their first letter.
    pub fn for_pieces(self, finite: bool, are_beginnings: bool, weight: f32) -> Self {
        let iff = if finite { Self::FORBIDDEN } else { self.iff };
        Self { iff, anchored: if are_beginnings { 0.0 } else { Self::FORBIDDEN }, weight, ..self }
    }

    /// The bits of the rules for the words that break `formula`, one for each of its conjuncts.
    pub fn bits_of_formula(self, formula: &Ltl) -> f32 {
        let conjuncts = formula
            .conjuncts()
            .into_iter()
            .filter(|conjunct| !matches!(conjunct, Ltl::Constant(_)));
        conjuncts.map(|conjunct| self.bits(&Rule::from_ltl(&conjunct.negated()))).sum()
    }

    #[inline(always)]
    pub fn bits(self, rule: &Rule) -> f32 {
        // For each operand on the stack, this counts its literals that are under no fixpoint, and
        // its nested fixpoints.
        let mut bits = 0.0;
        let mut operands = [(0_u8, 0_u8); 64];
        let mut height = 0;
        for &node in &rule.0 {
            height += 1 - node.arity() as isize;
            let place = (height - 1) as usize % 63;
            let right = if node.arity() == 2 { operands[place + 1] } else { (0, 0) };
            let initial = operands[place].0.saturating_add(right.0);
            let nesting = operands[place].1.max(right.1);
            let nested = (0, nesting.saturating_add(1));
            let price;
            (price, operands[place]) = match node {
                Operator::Literal(_) => (self.literal, (1, 0)),
                Operator::And | Operator::Or | Operator::Not | Operator::Implies => {
                    (2.5, (initial, nesting))
                }
                Operator::Next(_) => (TUNING.next_bits, (initial, nesting)),
                // Spelled out, a deadline repeats its operand, which a temporal one does not bear.
                Operator::Within(_) | Operator::Throughout(_) if nesting > 0 => {
                    (Self::FORBIDDEN, nested)
                }
                Operator::Within(steps) | Operator::Throughout(steps) => {
                    (TUNING.deadline_bits + steps as f32, (initial, nesting.saturating_add(1)))
                }
                Operator::Iff => (self.iff, (initial, nesting)),
                Operator::Finally | Operator::Globally => (3.0, nested),
                // Where both fit, a rule whose words show in a prefix stands for the weaker property.
                Operator::Fixpoint(kind) => {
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
