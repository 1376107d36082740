//! A formula as a specification: "if these assumptions hold, then so do those guarantees".
//!
//! Formulas are kept in negation normal form, which loses that shape: `GF a -> G b & GF c` is `FG!a | (G b & GF c)`. To
//! get it back, the case of the disjunction that demands the most gives the guarantees, here `G b` and `GF c`. The
//! negation of each other case is an assumption.

use crate::syntax::{Junction, Ltl};

/// What a part of a formula is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// A word that breaks it is accepted.
    Assumption,
    /// A word that breaks it is rejected, unless it breaks an assumption too.
    Guarantee,
}

/// "All `assumptions` imply all `guarantees`".
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    pub assumptions: Vec<Ltl>,
    pub guarantees: Vec<Ltl>,
}

impl Ltl {
    /// Its operands under "and", where `G(a & F b)` counts as `G a & GF b`.
    pub fn conjuncts(&self) -> Vec<Self> {
        let split = |conjunct: &Self| match conjunct.under_globally() {
            Some(always @ Self::Junction(Junction::And, all))
                if always.is_temporal() || always.size() > 1 + all.len() =>
            {
                all.iter().flat_map(|conjunct| conjunct.clone().globally().conjuncts()).collect()
            }
            _ => vec![conjunct.clone()],
        };
        self.joined_by(Junction::And).iter().flat_map(split).collect()
    }
}

impl Outline {
    /// Splits a formula into assumptions and guarantees. In a disjunction, the case that demands
    /// the most gives the guarantees, and each other case is a broken assumption. If no case
    /// demands something at all times, there are only guarantees.
    pub fn of(formula: &Ltl) -> Self {
        let cases = formula.joined_by(Junction::Or);
        let lasting = |case: &Ltl| {
            case.conjuncts().iter().filter(|conjunct| conjunct.under_globally().is_some()).count()
        };
        let demands = |&case: &usize| {
            (lasting(&cases[case]).max(1), cases[case].size(), lasting(&cases[case]))
        };
        match (0..cases.len()).max_by_key(demands).filter(|&case| lasting(&cases[case]) > 0) {
            Some(conclusion) => {
                let others = (0..cases.len()).filter(|&case| case != conclusion);
                let assumptions =
                    others.flat_map(|case| cases[case].negated().conjuncts()).collect();
                Self { assumptions, guarantees: cases[conclusion].conjuncts() }
            }
            None => Self { assumptions: Vec::new(), guarantees: formula.conjuncts() },
        }
    }

    pub fn of_one(guarantee: Ltl) -> Self {
        Self::of_guarantees(vec![guarantee])
    }

    pub fn of_guarantees(guarantees: Vec<Ltl>) -> Self {
        Self { assumptions: Vec::new(), guarantees }
    }

    pub fn without(&self, role: Role, part: &Ltl) -> Self {
        let mut rest = self.clone();
        if role == Role::Assumption { &mut rest.assumptions } else { &mut rest.guarantees }
            .retain(|other| other != part);
        rest
    }

    /// This outline with one more guarantee, which holds whatever is assumed.
    pub fn followed_by(self, guarantee: Ltl) -> Self {
        let mut whole =
            if self.assumptions.is_empty() { self } else { Self::of_one(self.formula()) };
        whole.guarantees.push(guarantee);
        whole
    }

    pub fn formula(&self) -> Ltl {
        Ltl::or(
            self.assumptions
                .iter()
                .map(Ltl::negated)
                .chain([Ltl::and(self.guarantees.iter().cloned())]),
        )
    }

    pub fn parts(&self) -> impl Iterator<Item = (Role, &Ltl)> {
        let assumptions = self.assumptions.iter().map(|part| (Role::Assumption, part));
        assumptions.chain(self.guarantees.iter().map(|part| (Role::Guarantee, part)))
    }
}

impl Ltl {
    /// Whether some proposition occurs both negated and not.
    pub fn has_both_signs(&self) -> bool {
        let occurs = |proposition, positive| {
            self.find(&|part| *part == Self::literal(proposition, positive)).is_some()
        };
        self.find(&|part| matches!(part, Self::Iff(_))).is_some()
            || self
                .propositions()
                .into_iter()
                .any(|proposition| occurs(proposition, true) && occurs(proposition, false))
    }
}
