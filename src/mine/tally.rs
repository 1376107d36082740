//! How often a sample tests and breaks a rule that looks at most one step ahead.
//!
//! The premise and the effect are evaluated on each line as sets of steps. A test is a step at which the premise holds and
//! the effect is known.

use ltl::{Implication, Ltl};
use rayon::prelude::*;
use samples::{Sample, Timelines};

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
