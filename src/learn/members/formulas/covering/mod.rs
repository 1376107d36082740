//! The member `covering`: a search for many plain rules that together get every word right.
//!
//! Most of a hardware specification says what may follow what, as `G(a & b -> X c)` does, and it may have dozens of
//! such rules. The general search finds about ten. Beyond that, it patches its errors with obscure temporal rules
//! faster than it finds plain ones. Here each new rule is one of the `conjunctions`, and a `cover` never has an error.
//! The rules of the general search may be part of it.

mod conjunctions;
mod cover;

use automata::search::Attempt;
use fastrand::Rng;
use rayon::prelude::*;

use self::conjunctions::Conjunctions;
use self::cover::{Cover, Coverer};
use super::evaluator::Evaluator;
use super::familiar::familiar_rules;
use super::grid::Grid;
use super::hypothesis::{LETTERS_PER_WORD, RuleList};
use super::list::CostModel;
use super::rule::Rule;
use super::tuning::TUNING;
use crate::task::{Member, Standing, Task, Turn, WorkingSet};

/// The signs of the layers, for each search: "assumptions imply guarantees", and the same after some guarantees that
/// hold in any case.
const SHAPES: [&[bool]; 2] = [&[true, false], &[false, true, false]];

/// A cover is to get all words right, so it sees far more of them than a walk does.
const MOST_WORDS: usize = 20_000;
/// Each conjunction tries each literal, which gets slow beyond so many names.
const MOST_NAMES: usize = 64;
/// Until there is any cover, a search gets this many times its work.
const FIRST_COVER: u64 = 10;

#[derive(Default)]
pub(crate) struct CoveringSearch {
    /// For each shape, the best rules for the task before.
    rules: [Vec<Rule>; 2],
    turns: u64,
}

impl Member for CoveringSearch {
    fn finds_formulas(&self) -> bool {
        true
    }

    fn suits(&self, task: &Task, _: &Standing) -> bool {
        task.rarer > 0 && task.propositions <= MOST_NAMES
    }

    fn work(&mut self, Turn { task, control, judge, effort, .. }: Turn) -> Attempt<u64> {
        let words = WorkingSet::new(&task.examples, MOST_WORDS, LETTERS_PER_WORD);
        let grid = &Grid::new(words.examples(), task);
        let familiar = &familiar_rules(task);
        let costs = &CostModel { familiar, ..CostModel::new(grid, task, 0.0, false) };
        let conjunctions = &Conjunctions::new(grid);
        let lists = judge.standing().finalists.iter().filter_map(RuleList::of);
        let borrowed = Vec::from_iter(lists.flat_map(|list| &list.rules).map(|it| it.0.clone()));
        let work = (effort * TUNING.covering_work) as u64;
        self.turns += 1;
        let search = |(rules, signs): (&mut Vec<Rule>, &[bool])| {
            let mut coverer = Coverer {
                costs,
                conjunctions,
                signs,
                random: Rng::with_seed(self.turns),
                evaluator: Evaluator::default(),
                most_work: FIRST_COVER * work,
            };
            let entries = rules
                .iter()
                .chain(&borrowed)
                .chain(familiar)
                .map(|rule| coverer.entry(rule.clone()));
            let entries = entries.collect();
            let first = coverer.completed(entries, f32::INFINITY);
            let best = first.map(|cover| coverer.improved(cover, work, control)).transpose()?;
            if let Some(best) = &best {
                *rules = best.list.0.iter().map(|entry| entry.rule.clone()).collect();
            }
            Ok((best, coverer.evaluator.work))
        };
        let found: Vec<(Option<Cover>, u64)> =
            self.rules.par_iter_mut().zip(SHAPES).map(search).collect::<Attempt<_>>()?;
        let mut done = 0;
        for (cover, work) in found {
            done += work;
            if let Some(cover) = cover {
                judge.consider(RuleList::offer(&cover.list, grid, task))?;
            }
        }
        Ok(done)
    }
}
