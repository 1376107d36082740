//! Rewrites that keep the language, and give a formula the form in which people know it.
//!
//! | as the search finds it | polished |
//! |---|---|
//! | `GF(!a W b)` | `GF a -> GF b` |
//! | `G(a -> b) & G(b -> a)` | `G(a <-> b)` |
//! | `G(a -> (a W b)) & G((c & !d) -> X(c \| d))` | `G(a -> (a W b)) & G(c -> (c W d))` |

use crate::formula::MOST_NODES;
use crate::shapes::with_one_form_for_each_shape;
use crate::syntax::{Fixpoint, Junction, Ltl};

impl Ltl {
    pub fn polished(&self) -> Self {
        if self.length() > MOST_NODES {
            return self.clone();
        }
        let formula = self.map(Self::polished);
        let by_negation = || Some(formula.negated().more_familiar()?.negated());
        if let Some(better) = formula.more_familiar().or_else(by_negation) {
            return better.polished();
        }
        match &formula {
            Self::Junction(Junction::And, conjuncts) => {
                Self::and(joined_parts(conjuncts.clone()).into_iter().map(|part| part.formula))
            }
            _ => formula,
        }
    }

    /// One step of rewriting. The dual steps come by negation.
    fn more_familiar(&self) -> Option<Self> {
        if let Some(recurring) = self.under_globally().and_then(Self::under_finally) {
            return recurring.recurring_in_parts();
        }
        if let Some(Self::Junction(junction, operands)) = self.under_globally() {
            // `GF a` and `FG a` have one value at all steps, so they can stand outside of the `G`.
            let (limits, others): (Vec<_>, Vec<_>) =
                operands.iter().cloned().partition(Self::is_limit);
            let rest = Self::junction(*junction, others).globally();
            return (!limits.is_empty())
                .then(|| Self::junction(*junction, limits.into_iter().chain([rest])));
        }
        if !matches!(self, Self::Junction(Junction::Or, _)) {
            return None;
        }
        self.with_cases_joined(|first, second| {
            Some(equivalence(&first.negated(), &second.negated())?.negated())
        })
    }

    /// `GF self` with no fixpoint under `GF` or `FG`, if one step gets nearer to that.
    fn recurring_in_parts(&self) -> Option<Self> {
        let recurs = |formula: Self| formula.finally().globally();
        match self {
            Self::Fixpoint(Fixpoint::WeakUntil, pair) => {
                Some(Self::or([pair[0].clone().globally().finally(), recurs(pair[1].clone())]))
            }
            Self::Junction(junction, operands) => {
                let is_lasting =
                    |operand: &Self| operand.under_globally().or(operand.under_finally()).is_some();
                let (lasting, others): (Vec<_>, Vec<_>) =
                    operands.iter().cloned().partition(is_lasting);
                let others = Self::junction(*junction, others);
                let is_split = !lasting.is_empty();
                let limit = |operand: Self| match operand.under_globally() {
                    Some(_) => operand.finally(),
                    None => operand.globally(),
                };
                let parts = lasting.into_iter().map(limit).chain([recurs(others)]);
                is_split.then(|| Self::junction(*junction, parts))
            }
            _ => None,
        }
    }
}

/// `first & second` as an equivalence, if they are its two directions.
fn equivalence(first: &Ltl, second: &Ltl) -> Option<Ltl> {
    let Ltl::Junction(Junction::Or, cases) = first else { return None };
    if first.has_fixpoint(true) || first.has_fixpoint(false) {
        return None;
    }
    cases.iter().find_map(|case| {
        let rest = Ltl::or(cases.iter().filter(|&other| other != case).cloned());
        let converse = Ltl::or([case.negated(), rest.negated()]);
        (converse == *second).then(|| Ltl::iff(case.negated(), rest))
    })
}

/// A conjunct, and the places of those that it is made from.
pub struct PolishedPart {
    pub formula: Ltl,
    pub sources: Vec<usize>,
}

/// The parts of a conjunction in their order, each polished. Two of them may become one.
pub fn polished_parts(parts: &[Ltl]) -> Vec<PolishedPart> {
    joined_parts(parts.iter().map(Ltl::polished).collect())
}

fn joined_parts(parts: Vec<Ltl>) -> Vec<PolishedPart> {
    let mut joined = Vec::<PolishedPart>::new();
    for (place, formula) in with_one_form_for_each_shape(parts).into_iter().enumerate() {
        let with_converse = joined.iter_mut().find_map(|earlier| {
            let [first, second] = [earlier.formula.under_globally()?, formula.under_globally()?];
            let both = equivalence(first, second).or_else(|| equivalence(second, first))?;
            Some((earlier, both))
        });
        match with_converse {
            Some((earlier, both)) => {
                earlier.formula = both.globally();
                earlier.sources.push(place);
            }
            None => joined.push(PolishedPart { formula, sources: vec![place] }),
        }
    }
    joined
}
