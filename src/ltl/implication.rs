//! Rules that know their cause from their effect, and how often a sample tests and breaks them.
//!
//! `G((a & !b) -> c)` and `G((a & !c) -> b)` are one formula. A miner knows which variable it has explained.

use rayon::prelude::*;

use super::operator::Operator;
use super::sugar::{Style, Written};
use super::syntax::{Junction, Ltl};
use crate::words::{Sample, Timelines};

/// "Always, if all of the `premise` holds, then so does the `effect`."
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Implication {
    /// In the order in which it is written.
    pub premise: Vec<Ltl>,
    pub effect: Ltl,
    /// Whether the converse holds too.
    pub is_equivalence: bool,
}

impl Implication {
    fn demand(&self) -> Ltl {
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

    /// The same rule for whole runs, if there is an `alive`. It demands nothing of the steps after the end.
    pub fn within_run(mut self, alive: Option<usize>) -> Self {
        let Some(alive) = alive else { return self };
        let delay = usize::from(self.demand().is_temporal());
        match &self.effect {
            Ltl::Next(_, later) if !self.is_equivalence => {
                self.effect = later.clone().ending_in(true, Some(alive)).next(1)
            }
            _ if delay == 0 && self.demand().value_after_the_end() => {}
            _ if self.is_equivalence => {
                self = Self {
                    premise: vec![Ltl::literal(alive, true).next(delay)],
                    effect: self.demand(),
                    is_equivalence: false,
                };
            }
            _ => self.premise.push(Ltl::literal(alive, true).next(delay)),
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

/// What a sample does to an implication that looks at most one step ahead.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    /// The steps of all lines. In this number and the next, a line counts as often as it occurs.
    pub steps: usize,
    /// The steps at which the premise holds, and the effect is known.
    pub tests: usize,
    /// The line and the step at which each violation shows. A rule with very many has only the first ones here.
    pub exceptions: Vec<(usize, usize)>,
}

impl Tally {
    /// The tally of each of the `rules`, whose propositions have these `names`.
    pub fn of_each(rules: &[&Implication], names: &[String], sample: &Sample) -> Vec<Self> {
        /// That is more than a hundredth of the longest trace that can be read.
        const MOST_EXCEPTIONS_IN_A_LINE: usize = 200_000;
        // Only the propositions in use are evaluated.
        let used = Ltl::and(rules.iter().map(|rule| rule.formula())).propositions();
        let mut new_number = vec![0; names.len()];
        used.iter().enumerate().for_each(|(new, &old)| new_number[old] = new);
        let timelines =
            Timelines::new(sample, &Vec::from_iter(used.iter().map(|&old| names[old].clone())));
        let parts = |rule: &&Implication| {
            let rule = rule.renamed(&new_number);
            let premise = if rule.is_equivalence { Vec::new() } else { rule.premise.clone() };
            [Ltl::and(premise), rule.effect.clone(), rule.demand()]
        };
        let rules = Vec::from_iter(rules.iter().map(parts));
        let of_line = |line: usize| {
            let timeline = timelines.of(line);
            let occurrences = sample.occurrences(line);
            let tally = |[premise, effect, demand]: &[Ltl; 3]| {
                let effect = effect.truths(&timeline);
                let is_known = effect.surely | &!effect.possibly;
                let broken = !demand.truths(&timeline).possibly;
                let delay = usize::from(demand.is_temporal());
                Self {
                    steps: occurrences * timeline.steps,
                    tests: occurrences
                        * premise.truths(&timeline).surely.count_shared(&is_known) as usize,
                    exceptions: broken
                        .iter()
                        .take(MOST_EXCEPTIONS_IN_A_LINE)
                        .map(|step| (line, step + delay))
                        .collect(),
                }
            };
            rules.par_iter().with_min_len(100_000 / (timeline.steps + 1)).map(tally).collect()
        };
        let added = |mut sums: Vec<Self>, more: Vec<Self>| {
            for (sum, tally) in sums.iter_mut().zip(more) {
                sum.steps += tally.steps;
                sum.tests += tally.tests;
                sum.exceptions.extend(tally.exceptions);
            }
            sums
        };
        (0..sample.len())
            .into_par_iter()
            .map(of_line)
            .reduce(|| vec![Self::default(); rules.len()], added)
    }
}
