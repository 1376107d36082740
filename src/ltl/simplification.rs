//! Rewrites that keep the language and make a formula shorter.
//!
//! They apply from the leaves up, until none does. Most rest on [`Ltl::implies`], which looks only at the form of two
//! formulas: `G a | F a` becomes `F a`, and `(a U b) | G a` becomes `a W b`. Each is stated for one operator, and its
//! dual comes by negation.

use crate::syntax::{Fixpoint, Junction, Ltl};

/// All pairs of operands are compared, which a long list of exceptions would make slow.
const MOST_OPERANDS: usize = 64;

impl Ltl {
    pub fn simplified(&self) -> Self {
        let formula = self.map(Self::simplified);
        let by_negation =
            |rewrite: fn(&Self) -> Option<Self>| Some(rewrite(&formula.negated())?.negated());
        let shorter = match &formula {
            Self::Junction(Junction::Or, _) => formula.shorter_disjunction(),
            Self::Junction(Junction::And, _) => by_negation(Self::shorter_disjunction),
            Self::Bounded(junction, ..) => formula.with_window(*junction),
            Self::Fixpoint(kind, _) if kind.is_release() => by_negation(Self::shorter_until),
            Self::Fixpoint(..) => formula.shorter_until(),
            _ => None,
        };
        shorter.map_or(formula, |shorter| shorter.simplified())
    }

    /// Whether `self` implies `other`, as far as their forms show.
    pub fn implies(&self, other: &Self) -> bool {
        let implies_other = |operand: &Self| operand.implies(other);
        let is_implied = |operand: &Self| self.implies(operand);
        match (self, other) {
            _ if self == other => true,
            (Self::Constant(false), _) | (_, Self::Constant(true)) => true,
            (Self::Junction(Junction::Or, cases), _) => cases.iter().all(implies_other),
            (_, Self::Junction(Junction::And, conjuncts)) => conjuncts.iter().all(is_implied),
            (Self::Junction(_, conjuncts), _) if conjuncts.iter().any(implies_other) => true,
            (_, Self::Junction(_, cases)) => cases.iter().any(is_implied),
            (Self::Next(left_steps, left), Self::Next(right_steps, right)) => {
                left_steps == right_steps && left.implies(right)
            }
            (
                Self::Bounded(left_kind, left_steps, left),
                Self::Bounded(right_kind, right_steps, right),
            ) if left_kind == right_kind && left.implies(right) => {
                // A deadline implies a later one, and a duration implies a shorter one.
                left_steps == right_steps
                    || (left_steps < right_steps) == (*left_kind == Junction::Or)
            }
            (Self::Fixpoint(left_kind, left), Self::Fixpoint(right_kind, right))
                if (left_kind == right_kind
                    || (left_kind.is_least() && left_kind.counterpart() == *right_kind))
                    && left[1].implies(&right[1])
                    && left[0].implies(&right[0]) =>
            {
                true
            }
            (Self::Fixpoint(kind, pair), _) if kind.is_release() => pair[1].implies(other),
            (_, Self::Fixpoint(kind, pair)) if !kind.is_release() => self.implies(&pair[1]),
            (Self::Bounded(Junction::And, _, operand), _) => operand.implies(other),
            (_, Self::Bounded(Junction::Or, _, operand)) => self.implies(operand),
            _ => false,
        }
    }

    /// The disjunction in which the first two cases that `join` can join are one.
    pub(super) fn with_cases_joined(
        &self,
        join: impl Fn(&Self, &Self) -> Option<Self>,
    ) -> Option<Self> {
        let cases = Some(self.operands()).filter(|cases| cases.len() <= MOST_OPERANDS)?;
        let places = || 0..cases.len();
        let pairs = places().flat_map(|first| places().map(move |second| (first, second)));
        pairs.filter(|(first, second)| first != second).find_map(|(first, second)| {
            let joined = join(&cases[first], &cases[second])?;
            let others = places().filter(|&place| place != first && place != second);
            Some(Self::or(others.map(|place| cases[place].clone()).chain([joined])))
        })
    }

    fn shorter_disjunction(&self) -> Option<Self> {
        self.with_cases_joined(Self::joined_with).or_else(|| self.with_window(Junction::Or))
    }

    /// A shorter formula for `self | other`.
    fn joined_with(&self, other: &Self) -> Option<Self> {
        let negation = self.negated();
        match (self, other) {
            _ if other.implies(self) => Some(self.clone()),
            _ if negation.implies(other) => Some(Self::Constant(true)),
            (_, Self::Junction(Junction::And, _)) => {
                let rest = other.without(Junction::And, |conjunct| negation.implies(conjunct))?;
                Some(Self::or([self.clone(), rest]))
            }
            (Self::Fixpoint(Fixpoint::Until, pair), _)
                if other.under_globally() == Some(&pair[0]) =>
            {
                Some(Self::fixpoint(Fixpoint::WeakUntil, pair[0].clone(), pair[1].clone()))
            }
            _ => None,
        }
    }

    /// The `junction` of its other operands, if some operand `is_needless`.
    fn without(&self, junction: Junction, is_needless: impl Fn(&Self) -> bool) -> Option<Self> {
        let operands = self.joined_by(junction);
        let needed =
            Vec::from_iter(operands.iter().filter(|operand| !is_needless(operand)).cloned());
        (needed.len() < operands.len()).then(|| Self::junction(junction, needed))
    }

    /// A shorter formula for a `U` or a `W`.
    fn shorter_until(&self) -> Option<Self> {
        let Self::Fixpoint(kind, pair) = self else { return None };
        let [left, right] = &**pair;
        if left.implies(right) || right.under_finally().is_some() && kind.is_least() {
            return Some(right.clone());
        }
        // The left side matters only where the right one is false.
        let negation = right.negated();
        let shorter_left =
            left.without(Junction::And, |conjunct| negation.implies(conjunct)).or_else(|| {
                left.without(Junction::Or, |case| case.implies(right))
                    .filter(|_| *left != Self::Constant(true))
            });
        if let Some(left) = shorter_left {
            return Some(Self::fixpoint(*kind, left, right.clone()));
        }
        if let Some(right) = right.without(Junction::Or, |case| case.under_globally() == Some(left))
        {
            return Some(Self::fixpoint(Fixpoint::WeakUntil, left.clone(), right));
        }
        match right {
            Self::Fixpoint(Fixpoint::Until, inner) if *left == Self::Constant(true) => {
                Some(inner[1].clone().finally())
            }
            Self::Bounded(Junction::Or, _, inner) if *left == Self::Constant(true) => {
                Some((**inner).clone().finally())
            }
            Self::Fixpoint(inner_kind, inner) if inner_kind == kind && inner[0] == *left => {
                Some(right.clone())
            }
            // `a U (a & b)` is `b M a`.
            Self::Junction(Junction::And, _) => {
                let rest = right.without(Junction::And, |conjunct| conjunct == left)?;
                let kind =
                    if kind.is_least() { Fixpoint::StrongRelease } else { Fixpoint::Release };
                Some(Self::fixpoint(kind, rest, left.clone()))
            }
            _ => None,
        }
    }
}
