//! Rules that know their cause from their effect.
//!
//! `G((a & !b) -> c)` and `G((a & !c) -> b)` are one formula. A miner knows which variable it has explained, and an
//! [`Implication`] keeps that, so that the rule is written in the same direction.

use crate::operator::Operator;
use crate::sugar::{Style, Written};
use crate::syntax::{Junction, Ltl};

/// "Always, if all of the `premise` holds, then so does the `effect`."
#[derive(Clone, Debug, PartialEq)]
pub struct Implication {
    /// In the order in which it is written.
    pub premise: Vec<Ltl>,
    pub effect: Ltl,
    /// Whether the converse holds too.
    pub is_equivalence: bool,
}

impl Implication {
    pub fn demand(&self) -> Ltl {
        let premise = Ltl::and(self.premise.iter().cloned());
        match self.is_equivalence {
            true => Ltl::iff(premise, self.effect.clone()),
            false => Ltl::or([premise.negated(), self.effect.clone()]),
        }
    }

    pub fn formula(&self) -> Ltl {
        self.demand().globally()
    }

    /// Whether it only forbids some literals to hold together. Any of them could then be written as the effect.
    pub fn is_clause(&self) -> bool {
        let is_literal = |part: &Ltl| part.propositions().len() == 1;
        !self.is_equivalence && self.premise.iter().chain([&self.effect]).all(is_literal)
    }

    /// The same rule for whole runs, if there is a run marker. It demands nothing of the steps after the end.
    pub fn within_run(mut self, run_marker: Option<usize>) -> Self {
        let Some(run_marker) = run_marker else { return self };
        let delay = usize::from(self.demand().is_temporal());
        match &self.effect {
            Ltl::Next(_, later) if !self.is_equivalence => {
                self.effect = later.clone().ending_in(true, Some(run_marker)).next(1)
            }
            _ if delay == 0 && self.demand().value_after_the_end() => {}
            _ if self.is_equivalence => {
                self = Self {
                    premise: vec![Ltl::literal(run_marker, true).next(delay)],
                    effect: self.demand(),
                    is_equivalence: false,
                };
            }
            _ => self.premise.push(Ltl::literal(run_marker, true).next(delay)),
        }
        self
    }

    pub fn renamed(&self, new_number: &[usize]) -> Self {
        Self {
            premise: self.premise.iter().map(|condition| condition.renamed(new_number)).collect(),
            effect: self.effect.renamed(new_number),
            is_equivalence: self.is_equivalence,
        }
    }

    pub(super) fn written(&self) -> Written {
        let plainly = |formula: &Ltl| Written::of(formula, Style::Plain);
        let alternatives = |condition: &Ltl| match condition {
            Ltl::Junction(Junction::Or, all) => {
                Written::Infix(Operator::Or, all.iter().map(plainly).collect())
            }
            other => plainly(other),
        };
        let premise = Written::conjunction(self.premise.iter().map(alternatives).collect());
        let connector = if self.is_equivalence { Operator::Iff } else { Operator::Implies };
        let demand = match self.premise.is_empty() {
            true => {
                // What must hold comes before what must not.
                let mut parts =
                    Vec::from_iter(self.effect.joined_by(Junction::And).iter().map(plainly));
                parts.sort_by_key(|part| !matches!(part, Written::Infix(Operator::Or, _)));
                Written::conjunction(parts)
            }
            false => Written::Infix(connector, [premise, plainly(&self.effect)].into()),
        };
        Written::Unary(Operator::Globally, demand.into())
    }
}
