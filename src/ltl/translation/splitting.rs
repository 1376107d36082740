//! Cuts a formula into the smallest conjuncts, and tells those apart that only restrict the letters.

use crate::syntax::{Junction, Ltl};

impl Ltl {
    /// Formulas whose conjunction it is. `G` and `X` are distributed over "and", as far as something temporal is there.
    pub(super) fn factors(&self) -> Vec<Self> {
        let mut factors = Vec::new();
        self.add_factors(&mut factors);
        factors
    }

    fn add_factors(&self, factors: &mut Vec<Self>) {
        let inside =
            |operand: &Self, wrapped: &dyn Fn(Self) -> Self, factors: &mut Vec<Self>| match operand
                .factors()
            {
                several if several.len() > 1 => {
                    several.into_iter().for_each(|it| wrapped(it).add_factors(factors))
                }
                _ => factors.push(self.clone()),
            };
        match (self, self.under_globally()) {
            (Self::Junction(Junction::And, all), _) if self.is_temporal() => {
                let (temporal, boolean): (Vec<_>, Vec<_>) =
                    all.iter().partition(|it| it.is_temporal());
                temporal.into_iter().for_each(|conjunct| conjunct.add_factors(factors));
                if !boolean.is_empty() {
                    factors.push(Self::and(boolean.into_iter().cloned()));
                }
            }
            (Self::Next(steps, operand), _) => inside(operand, &|it| it.next(*steps), factors),
            (_, Some(always)) => inside(always, &Self::globally, factors),
            _ => factors.push(self.clone()),
        }
    }

    /// The propositions of each part that has more of them than any of its operands.
    pub(super) fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = Vec::new();
        self.add_groups(&mut groups);
        groups
    }

    /// Returns its own propositions.
    fn add_groups(&self, groups: &mut Vec<Vec<usize>>) -> Vec<usize> {
        if let Self::Literal(literal) = self {
            return vec![literal.proposition];
        }
        let of_operands = Vec::from_iter(self.operands().iter().map(|it| it.add_groups(groups)));
        let mut all = of_operands.concat();
        all.sort_unstable();
        all.dedup();
        if of_operands.iter().all(|own| own.len() < all.len()) {
            groups.push(all.clone());
        }
        all
    }

    /// The `b` of `G b`, if that is about one letter.
    pub(super) fn invariant(&self) -> Option<Self> {
        self.under_globally().filter(|always| !always.is_temporal()).cloned()
    }

    /// The `b` of a formula that says that each letter but the first satisfies `b`.
    pub(super) fn later_invariant(&self) -> Option<Self> {
        match self {
            Self::Next(1, operand) => operand.invariant(),
            _ => self.under_globally()?.about_next_letter(),
        }
    }

    /// The `b` of a formula that means `X b`, where `b` is about one letter.
    fn about_next_letter(&self) -> Option<Self> {
        match self {
            Self::Next(1, operand) if !operand.is_temporal() => Some((**operand).clone()),
            Self::Junction(..) | Self::Iff(_) => {
                self.try_map(|it| it.about_next_letter().ok_or(())).ok()
            }
            _ => None,
        }
    }
}
