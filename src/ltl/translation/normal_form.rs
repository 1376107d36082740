//! Any formula as a Boolean combination of ones that alternate between least and greatest fixpoints at
//! most once. These are the rules of Esparza, Rubio and Sickert, *A Simple Rewrite System for the
//! Normalization of Linear Temporal Logic* (2022), taken one step at a time, so that each part is only
//! rewritten as far as it needs.
//!
//! A formula is a *persistence* formula if no greatest fixpoint in it has a least one inside, like `FG a`.
//! Its negation is a *recurrence* formula, like `GF a`.

use automata::search::{Attempt, Budget};

use crate::syntax::{Fixpoint, Junction, Ltl};

/// The work of copying and sorting one node.
const NODE_WORK: usize = 200;

impl Ltl {
    fn is_alternation(&self) -> bool {
        matches!(self, Self::Fixpoint(kind, _) if !kind.is_least()) && self.has_fixpoint(true)
    }

    pub fn is_persistence(&self) -> bool {
        self.find(&Self::is_alternation).is_none()
    }

    /// With `GF a & GF b` for each `G(F a & F b)`, and likewise for its dual. A product of those needs only a
    /// counter, where the whole would track each set of what is still owed.
    pub(super) fn with_limits_apart(&self) -> Self {
        let formula = self.map(Self::with_limits_apart);
        let split = |formula: &Self| {
            let conjuncts = formula.under_globally()?.joined_by(Junction::And).iter().cloned();
            let (recurring, others): (Vec<_>, Vec<_>) =
                conjuncts.partition(|conjunct| conjunct.under_finally().is_some());
            (recurring.len() > 1).then(|| {
                Self::and(recurring.into_iter().chain([Self::and(others)]).map(Self::globally))
            })
        };
        let dual = || {
            formula
                .under_finally()
                .and_then(|_| split(&formula.negated()))
                .map(|parts| parts.negated())
        };
        split(&formula).or_else(dual).unwrap_or(formula)
    }

    /// The formula with "and" and "or" in place of each equivalence that has a fixpoint in it. The
    /// rules hold only for monotone formulas.
    pub(super) fn monotone(&self, budget: &mut Budget) -> Attempt<Self> {
        let has_fixpoint = |part: &Self| matches!(part, Self::Iff(_)) && part.has_fixpoint(true);
        let mut formula = self.clone();
        while let Some(iff @ Self::Iff(pair)) = formula.find(&has_fixpoint) {
            let both =
                |positive| Self::and(pair.iter().map(|operand| operand.clone().signed(positive)));
            formula = formula.replaced(iff, &Self::or([both(true), both(false)]));
            budget.spend(NODE_WORK * formula.size())?;
        }
        Ok(formula)
    }

    /// An equivalent formula that is nearer to the normal form. `self` must be monotone, have a temporal
    /// operator on top, and be neither a persistence nor a recurrence formula.
    pub(super) fn rewritten(&self, budget: &mut Budget) -> Attempt<Self> {
        budget.spend(NODE_WORK * self.size())?;
        if let Some(limit) =
            self.operands().iter().find_map(|operand| operand.find(&Self::is_limit))
        {
            let given = |value| self.replaced(limit, &Self::Constant(value));
            return Ok(Self::or([Self::and([limit.clone(), given(true)]), given(false)]));
        }
        let negation = self.negated();
        match (self.under_globally().and_then(Self::under_finally), self.is_limit()) {
            (Some(recurring), _) => Ok(recurring.recurring_with_fewer_greatest()),
            (None, true) => Ok(negation.rewritten(budget)?.negated()),
            (None, false) if negation.alternations() < self.alternations() => {
                Ok(negation.persistent_but_for_limits(budget)?.negated())
            }
            (None, false) => self.clone().persistent_but_for_limits(budget),
        }
    }

    /// How many pairs there are of a greatest fixpoint and a least fixpoint inside it.
    fn alternations(&self) -> usize {
        fn count(formula: &Ltl, above: usize) -> usize {
            let (here, above) = match formula {
                Ltl::Fixpoint(kind, _) if kind.is_least() => (above, above),
                Ltl::Fixpoint(..) => (0, above + 1),
                _ => (0, above),
            };
            here + formula.operands().iter().map(|operand| count(operand, above)).sum::<usize>()
        }
        count(self, 0)
    }

    /// `GF self`, by cases: a greatest fixpoint in it holds from some point on, or is never put off for ever.
    fn recurring_with_fewer_greatest(&self) -> Self {
        let is_greatest = |part: &Self| matches!(part, Self::Fixpoint(kind, _) if !kind.is_least());
        let Some(greatest @ Self::Fixpoint(kind, pair)) = self.find(&is_greatest) else {
            unreachable!("else it would be a recurrence formula")
        };
        let recurring = |new: &Self| self.replaced(greatest, new).finally().globally();
        let lasting = pair[usize::from(kind.is_release())].clone().globally().finally();
        Self::or([
            recurring(&Self::fixpoint(kind.counterpart(), pair[0].clone(), pair[1].clone())),
            Self::and([lasting, recurring(&Self::Constant(true))]),
        ])
    }

    /// Rewrites until all alternations are inside of `GF` and `FG`. It must go from the outside in, or the
    /// two rules can undo each other for ever.
    fn persistent_but_for_limits(mut self, budget: &mut Budget) -> Attempt<Self> {
        while let Some(greatest @ Self::Fixpoint(kind, pair)) = self.outermost_alternation() {
            let [left, right] = match kind.is_release() {
                true => [pair[1].clone(), Self::and(pair.iter().cloned())],
                false => (**pair).clone(),
            };
            let until = |right| Self::fixpoint(Fixpoint::Until, left.clone(), right);
            let new = match (right.outer_least(), left.outer_least()) {
                // Either the goal of the least fixpoint recurs, and then its weak form is as good.
                // Or it is false from some point on.
                (None, Some(least @ Self::Fixpoint(kind, pair))) => {
                    let goal = pair[usize::from(!kind.is_release())].clone().finally().globally();
                    let weak = left.replaced(
                        least,
                        &Self::fixpoint(kind.counterpart(), pair[0].clone(), pair[1].clone()),
                    );
                    let never = left.replaced(least, &Self::Constant(false)).globally();
                    let weak = Self::fixpoint(Fixpoint::WeakUntil, weak, right.clone());
                    Self::or([Self::and([goal, weak]), until(Self::or([right, never]))])
                }
                _ => Self::or([until(right), left.clone().globally()]),
            };
            self = self.replaced_at_the_top(greatest, &new);
            budget.spend(NODE_WORK * self.size())?;
        }
        Ok(self)
    }

    /// An outermost least fixpoint that is in no `GF` or `FG`.
    fn outer_least(&self) -> Option<&Self> {
        match self {
            _ if self.is_limit() => None,
            Self::Fixpoint(kind, _) if kind.is_least() => Some(self),
            _ => self.operands().iter().find_map(Self::outer_least),
        }
    }

    /// An outermost greatest fixpoint with a least one in it, where `GF` and `FG` count as literals.
    fn outermost_alternation(&self) -> Option<&Self> {
        match self {
            _ if self.is_limit() => None,
            Self::Fixpoint(kind, _) if !kind.is_least() => self.outer_least().and(Some(self)),
            _ => self.operands().iter().find_map(Self::outermost_alternation),
        }
    }

    /// The formula with `new` for each `old` that is in no greatest fixpoint, and in no `GF` or
    /// `FG`.
    fn replaced_at_the_top(&self, old: &Self, new: &Self) -> Self {
        match self {
            _ if self == old => new.clone(),
            _ if self.is_limit() => self.clone(),
            Self::Fixpoint(kind, _) if !kind.is_least() => self.clone(),
            _ => self.map(|operand| operand.replaced_at_the_top(old, new)),
        }
    }
}
