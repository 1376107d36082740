//! Rounds of growing work. In each, a fixed number of walks go on side by side, and then learn from each
//! other. So the result does not depend on the number of threads.

use super::familiar::familiar_rules;
use super::grid::Grid;
use super::hypothesis::{RuleList, working_set};
use super::list::{CostModel, List};
use super::rule::Rule;
use super::tuning::TUNING;
use super::walk::Walk;
use crate::task::{EXCEPTION_BITS, Member, Standing, Task, Turn, Verdict, WorkingSet};
use automata::search::Attempt;
use rayon::prelude::*;

const WALKS: usize = 8;
/// The work of a walk in the first round.
const FIRST_ROUND: f64 = 2e5;

#[derive(Default)]
pub(crate) struct FormulaSearch {
    words: WorkingSet,
    /// The grid of the working set, or `None` if the words have changed since it was made.
    grid: Option<Grid>,
    /// The walks outlast a task, and start the next one from their best rules.
    walks: Vec<Walk>,
    round_work: f64,
    rounds: usize,
}

impl Member for FormulaSearch {
    fn finds_formulas(&self) -> bool {
        true
    }

    fn suits(&self, task: &Task, _: &Standing) -> bool {
        task.propositions > 0
    }

    fn begin(&mut self, task: &Task, effort: f64) {
        self.words = working_set(task);
        self.grid = None;
        self.round_work = FIRST_ROUND * (50.0 * effort).clamp(0.1, 1.0);
        self.walks.extend((self.walks.len()..WALKS).map(|seed| Walk::new(seed as u64)));
    }

    fn work(&mut self, turn: Turn) -> Attempt<u64> {
        let task = turn.task;
        let is_new = self.grid.is_none();
        let grid = &*self.grid.get_or_insert_with(|| Grid::new(self.words.examples(), task));
        let work =
            self.round_work.min((turn.work as f64 / WALKS as f64).max(self.round_work / 4.0));
        self.round_work = (1.6 * self.round_work).min(TUNING.longest_round);
        self.rounds += 1;

        let familiar = &familiar_rules(task);
        let lists = Vec::from_iter(self.walks.iter().map(|walk| walk.best.list.clone()));
        let go = |(number, walk): (usize, &mut Walk)| {
            let costs = CostModel { familiar, ..costs_of(number, grid, task) };
            let other = &lists[(number + 1 + self.rounds % (WALKS - 1)) % WALKS];
            walk.evaluator.work = 0;
            if is_new {
                walk.start(&rules_of(&lists[number]), &costs);
                walk.try_rules(familiar, &costs);
            } else {
                walk.learn_from(other, &costs);
            }
            walk.go(work as u64, &costs, &rules_of(other), turn.control)?;
            let mut list = walk.best.list.clone();
            // Rules that change no verdict have helped the search, but are no part of an answer.
            let error_bits = if task.tolerance.is_some() {
                costs.error_bits + 4.0
            } else {
                EXCEPTION_BITS + 10.0
            };
            list.tidy(None, &CostModel::new(grid, task, error_bits, false), &mut walk.evaluator);
            Ok((list, walk.evaluator.work))
        };
        let found: Vec<(List, u64)> = self
            .walks
            .par_iter_mut()
            .enumerate()
            .with_max_len(1)
            .map(go)
            .collect::<Attempt<_>>()?;
        let done = found.iter().map(|outcome| outcome.1).sum();
        self.submit(found.iter().map(|outcome| &outcome.0), turn)?;
        Ok(done)
    }
}

fn rules_of(list: &List) -> Vec<Rule> {
    list.0.iter().map(|entry| entry.rule.clone()).collect()
}

/// Every other walk is strict about errors, unless signs are in doubt.
fn costs_of<'a>(walk: usize, grid: &'a Grid, task: &Task) -> CostModel<'a> {
    let is_strict = walk % 2 == 1 && task.tolerance.is_none();
    let error_bits = if is_strict { TUNING.strict } else { TUNING.lenient };
    CostModel::new(grid, task, error_bits, true)
}

impl FormulaSearch {
    fn submit<'a>(
        &mut self,
        lists: impl Iterator<Item = &'a List>,
        Turn { task, judge, .. }: Turn,
    ) -> Attempt<()> {
        let grid = self.grid.as_ref().expect("the round has made it");
        let mut hypotheses = Vec::from_iter(lists.map(|list| RuleList::offer(list, grid, task)));
        hypotheses.sort_by(|a, b| task.score(a).total_cmp(&task.score(b)));
        hypotheses.dedup_by(|a, b| a.has_form_of(b));
        for hypothesis in hypotheses {
            // The hypothesis's errors join the working set if it fits that set. If not, they may
            // just be wrong signs.
            let has_learned = 200 * hypothesis.errors <= self.words.len();
            if let Verdict::Wrong(words) = judge.consider(hypothesis)?
                && has_learned
                && self.words.len() < 2 * TUNING.words
                && self.words.add_violations(&task.examples, words.into_iter())
            {
                self.grid = None;
            }
        }
        Ok(())
    }
}
