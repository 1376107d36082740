//! Rewrites that keep the language and make a formula shorter. Each is stated for one operator, and its
//! dual comes by negation.

use super::syntax::{Fixpoint, Junction, Ltl};

impl Ltl {
    pub fn simplified(&self) -> Self {
        let formula = self.map(Self::simplified);
        let shorter = match &formula {
            Self::Junction(Junction::Or, _) => formula.shorter_disjunction(),
            Self::Junction(Junction::And, _) => {
                formula.negated().shorter_disjunction().map(|own| own.negated())
            }
            Self::Fixpoint(kind, _) if kind.is_release() => {
                formula.negated().shorter_until().map(|own| own.negated())
            }
            Self::Fixpoint(..) => formula.shorter_until(),
            _ => None,
        };
        shorter.map_or(formula, |own| own.simplified())
    }

    /// Whether `self` implies `other`, as far as their forms show.
    pub fn implies(&self, other: &Self) -> bool {
        match (self, other) {
            _ if self == other => true,
            (Self::Constant(false), _) | (_, Self::Constant(true)) => true,
            (Self::Junction(Junction::Or, all), _) => all.iter().all(|own| own.implies(other)),
            (_, Self::Junction(Junction::And, all)) => all.iter().all(|own| self.implies(own)),
            (Self::Junction(_, all), _) if all.iter().any(|own| own.implies(other)) => true,
            (_, Self::Junction(_, all)) => all.iter().any(|own| self.implies(own)),
            (Self::Next(ours, left), Self::Next(theirs, right)) => {
                ours == theirs && left.implies(right)
            }
            (Self::Fixpoint(ours, left), Self::Fixpoint(theirs, right))
                if (ours == theirs || (ours.is_least() && ours.twin() == *theirs))
                    && left[1].implies(&right[1])
                    && left[0].implies(&right[0]) =>
            {
                true
            }
            (Self::Fixpoint(kind, pair), _) if kind.is_release() => pair[1].implies(other),
            (_, Self::Fixpoint(kind, pair)) if !kind.is_release() => self.implies(&pair[1]),
            _ => false,
        }
    }

    fn shorter_disjunction(&self) -> Option<Self> {
        /// All pairs of operands are compared, which a long list of exceptions would make slow.
        const MOST_OPERANDS: usize = 64;
        let all = Some(self.operands()).filter(|all| all.len() <= MOST_OPERANDS)?;
        let pairs = (0..all.len()).flat_map(|i| (0..all.len()).map(move |j| (i, j)));
        pairs.filter(|(i, j)| i != j).find_map(|(i, j)| {
            let others = (0..all.len()).filter(|&k| k != i && k != j).map(|k| all[k].clone());
            Some(Self::or(others.chain([all[i].joined_with(&all[j])?])))
        })
    }

    /// Something shorter for `self | other`.
    fn joined_with(&self, other: &Self) -> Option<Self> {
        let negation = self.negated();
        match (self, other) {
            _ if other.implies(self) => Some(self.clone()),
            _ if negation.implies(other) => Some(Self::Constant(true)),
            (_, Self::Junction(_, all)) => {
                let needless = all.iter().position(|own| negation.implies(own))?;
                let rest = (0..all.len())
                    .filter(|&place| place != needless)
                    .map(|place| all[place].clone());
                Some(Self::or([self.clone(), Self::and(rest)]))
            }
            (Self::Fixpoint(Fixpoint::Until, pair), _)
                if other.under_globally() == Some(&pair[0]) =>
            {
                Some(Self::fixpoint(Fixpoint::WeakUntil, pair[0].clone(), pair[1].clone()))
            }
            _ => None,
        }
    }

    /// For `U` and `W`.
    fn shorter_until(&self) -> Option<Self> {
        let Self::Fixpoint(kind, pair) = self else { return None };
        let [left, right] = &**pair;
        let without = |whole: &Self, junction, is_needless: &dyn Fn(&Self) -> bool| {
            let all = whole.joined_by(junction);
            let needed = Vec::from_iter(all.iter().filter(|own| !is_needless(own)).cloned());
            (needed.len() < all.len()).then(|| Self::junction(junction, needed))
        };
        if left.implies(right) || right.under_finally().is_some() && kind.is_least() {
            return Some(right.clone());
        }
        // The left side matters only where the right one is false.
        let negation = right.negated();
        let shorter_left =
            without(left, Junction::And, &|own| negation.implies(own)).or_else(|| {
                without(left, Junction::Or, &|own| own.implies(right))
                    .filter(|_| *left != Self::Constant(true))
            });
        if let Some(left) = shorter_left {
            return Some(Self::fixpoint(*kind, left, right.clone()));
        }
        if let Some(right) = without(right, Junction::Or, &|own| own.under_globally() == Some(left))
        {
            return Some(Self::fixpoint(Fixpoint::WeakUntil, left.clone(), right));
        }
        match right {
            Self::Fixpoint(Fixpoint::Until, inner) if *left == Self::Constant(true) => {
                Some(inner[1].clone().finally())
            }
            Self::Fixpoint(own, inner) if own == kind && inner[0] == *left => Some(right.clone()),
            // `a U (a & b)` is `b M a`.
            Self::Junction(Junction::And, all) if all.contains(left) => {
                let kind =
                    if kind.is_least() { Fixpoint::StrongRelease } else { Fixpoint::Release };
                Some(Self::fixpoint(
                    kind,
                    without(right, Junction::And, &|own| own == left)?,
                    left.clone(),
                ))
            }
            _ => None,
        }
    }
}
