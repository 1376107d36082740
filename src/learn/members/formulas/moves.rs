//! Small random changes of a rule, for annealing.
//!
//! A move picks a subformula, and replaces it, joins it with a new term, puts an operator over it, negates it, or moves
//! its operator elsewhere. New terms are often parts of the other rules, since properties share their conditions.

use super::rule::Rule;
use fastrand::Rng;
use ltl::{Fixpoint, Operator};

pub struct Mover<'a> {
    pub random: &'a mut Rng,
    pub propositions: usize,
    /// Rules whose parts may be borrowed, since properties share their conditions.
    pub donors: &'a [Rule],
}

impl Mover<'_> {
    /// A random number below `bound`, which is the same on every platform.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    pub fn literal(&mut self) -> Operator {
        Operator::Literal(self.below(2 * self.propositions) as u16)
    }

    fn unary(&mut self) -> Operator {
        const MOST_STEPS: usize = 4;
        match self.below(11) {
            9 => Operator::Within(1 + self.below(MOST_STEPS) as u32),
            10 => Operator::Throughout(1 + self.below(MOST_STEPS) as u32),
            usual => [Operator::NEXT, Operator::Finally, Operator::Globally][usual % 3],
        }
    }

    pub fn fixpoint(&mut self) -> Operator {
        Operator::Fixpoint(Fixpoint::ALL[self.below(4)])
    }

    fn binary(&mut self) -> Operator {
        match self.below(16) {
            0..6 => Operator::And,
            6..11 => Operator::Or,
            11 => Operator::Iff,
            _ => self.fixpoint(),
        }
    }

    /// A part of `rule` or of a donor, with either sign.
    pub fn borrowed(&mut self, rule: &Rule) -> Rule {
        let donors = self.donors;
        let donor = donors.get(self.below(2 * donors.len() + 1)).unwrap_or(rule);
        let mut part = Rule::of(&[donor.part(self.below(donor.0.len()))]);
        if self.random.bool() {
            part.negate(part.root());
        }
        part
    }

    /// A literal or a small formula, to go into `rule`.
    fn term(&mut self, rule: &Rule) -> Rule {
        match self.below(16) {
            0..7 => Rule::of(&[&[self.literal()]]),
            7..10 => Rule::of(&[&[self.literal(), self.unary()]]),
            10 => Rule::of(&[&[self.literal(), self.unary(), self.unary()]]),
            11 => Rule::of(&[&[self.literal(), self.literal(), self.binary()]]),
            12 => Rule::of(&[&self.borrowed(rule).0, &[self.unary()]]),
            _ => self.borrowed(rule),
        }
    }

    pub fn fresh(&mut self) -> Rule {
        let literal = Rule::of(&[&[self.literal()]]);
        let other = self.literal();
        let joined = self.joined(&literal, 0, &[other]);
        Rule::of(&[&joined.0, &[[Operator::Finally, Operator::Globally][self.below(2)]]])
    }

    /// `rule` with a random binary operator that joins the subformula at `top` with `other`.
    fn joined(&mut self, rule: &Rule, top: usize, other: &[Operator]) -> Rule {
        let operands =
            if self.random.bool() { [rule.part(top), other] } else { [other, rule.part(top)] };
        rule.with(top, &[operands[0], operands[1], &[self.binary()]])
    }

    /// Two versions of `rule`: one keeps only the left operand of some binary operator, and one
    /// only the right.
    pub fn halves(&mut self, rule: &Rule) -> [Rule; 2] {
        let binary = Vec::from_iter((0..rule.0.len()).filter(|&top| rule.0[top].arity() == 2));
        let Some(&top) = binary.get(self.below(binary.len().max(1))) else {
            return [rule.clone(), self.fresh()];
        };
        let over = |operand| {
            if let Operator::Fixpoint(_) = rule.0[top] {
                &[Operator::Globally, Operator::Finally][operand..=operand]
            } else {
                &[]
            }
        };
        let mut halves =
            [0, 1].map(|side| rule.with(top, &[rule.part(rule.operands(top)[side]), over(side)]));
        halves.swap(0, self.below(2));
        halves
    }

    /// `rule` after one random change. The result may be the same rule, or one that is too long.
    pub fn changed(&mut self, rule: &Rule) -> Rule {
        let top = self.below(rule.0.len());
        let arity = rule.0[top].arity();
        match self.below(20) {
            0..2 => rule.with(top, &[&self.term(rule).0]),
            2..8 => {
                let term = self.term(rule);
                self.joined(rule, top, &term.0)
            }
            8..10 => rule.with(top, &[rule.part(top), &[self.unary()]]),
            10 => {
                let mut negated = rule.clone();
                negated.negate(top);
                negated
            }
            11..14 if arity > 0 => rule.with(top, &[rule.part(rule.operands(top)[self.below(2)])]),
            14..17 if arity > 0 => self.regrafted(rule, top),
            _ => self.with_other_operator(rule, top),
        }
    }

    fn with_other_operator(&mut self, rule: &Rule, top: usize) -> Rule {
        let arity = rule.0[top].arity();
        if arity == 0 {
            return rule.with(top, &[&[self.literal()]]);
        }
        let [left, right] = rule.operands(top).map(|operand| rule.part(operand));
        let is_swapped = self.random.bool();
        match arity {
            // `F a` is `true U a`, so a left operand narrows it a little.
            1 if is_swapped => rule.with(top, &[&self.term(rule).0, right, &[self.fixpoint()]]),
            1 => rule.with(top, &[right, &[self.unary()]]),
            _ if self.below(5) == 0 => {
                rule.with(top, &[if is_swapped { left } else { right }, &[self.unary()]])
            }
            _ if is_swapped => rule.with(top, &[right, left, &[self.binary()]]),
            _ => rule.with(top, &[left, right, &[self.binary()]]),
        }
    }

    /// Takes out the operator at `top`, with one operand if it has two, and puts it in elsewhere. That moves
    /// a conjunct across an operator, or an operator across a conjunct.
    fn regrafted(&mut self, rule: &Rule, top: usize) -> Rule {
        let operands = rule.operands(top);
        let kept = self.below(2);
        let rest = rule.with(top, &[rule.part(operands[kept])]);
        let place = self.below(rest.0.len());
        let node = rule.0[top];
        let moved = if node.arity() == 2 { rule.part(operands[1 - kept]) } else { &[] };
        let [left, right] =
            if kept == 0 { [rest.part(place), moved] } else { [moved, rest.part(place)] };
        rest.with(place, &[left, right, &[node]])
    }
}
