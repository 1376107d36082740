//! Scores formulas on all words of a task. A finite trace is rejected if its steps show a violation.
//!
//! The words are laid out once as several grids. A formula is evaluated grid by grid, so one that makes a new mistake is
//! mostly refused after the first.

use automata::search::Control;
use ltl::{Formula, Ltl};
use rustc_hash::FxHashSet;
use samples::{FormulaVerdicts, Sample};

use super::evaluator::Evaluator;
use super::grid::Grid;
use super::rule::Rule;
use super::word_set::WordSet;
use crate::task::Task;

/// The words of one grid. More make a formula that fails early take longer to fail.
const BATCH: usize = 2048;

/// The words that a formula gets wrong, grid by grid.
#[derive(Clone, PartialEq)]
pub struct Mistakes(Vec<WordSet>);

impl Mistakes {
    pub fn count(&self) -> usize {
        self.0.iter().map(|words| words.count() as usize).sum()
    }

    /// How many words are in just one of the two.
    pub fn count_changes(&self, other: &Self) -> usize {
        let shared: u32 =
            self.0.iter().zip(&other.0).map(|(ours, theirs)| ours.count_shared(theirs)).sum();
        self.count() + other.count() - 2 * shared as usize
    }
}

pub struct Scorer {
    grids: Vec<Grid>,
    evaluator: Evaluator,
}

impl Scorer {
    pub fn new(task: &Task) -> Self {
        let grid = |batch: std::ops::Range<usize>| {
            Grid::new(&Vec::from_iter(batch.map(|word| task.examples.get(word))), task)
        };
        Self {
            grids: task.batches(BATCH).into_iter().map(grid).collect(),
            evaluator: Evaluator::default(),
        }
    }

    /// The nanoseconds spent so far.
    pub fn work(&self) -> u64 {
        self.evaluator.work
    }

    fn wrong_words(&mut self, formula: &Ltl) -> impl Iterator<Item = WordSet> {
        /// The nanoseconds of making a candidate formula, for each of its nodes.
        const NODE_WORK: u64 = 250;
        let Self { grids, evaluator } = self;
        evaluator.work += NODE_WORK * formula.size() as u64;
        let rule =
            (!matches!(formula, Ltl::Constant(_))).then(|| Rule::from_ltl(&formula.negated()));
        let accepts_all = *formula == Ltl::Constant(true);
        grids.iter().map(move |grid| match &rule {
            None => grid.signed[usize::from(!accepts_all)].clone(),
            Some(rule) => {
                let rejected = evaluator.caught(rule, grid);
                &(&grid.signed[1] & rejected) | &(&grid.signed[0] - rejected)
            }
        })
    }

    pub fn mistakes(&mut self, formula: &Ltl) -> Mistakes {
        Mistakes(self.wrong_words(formula).collect())
    }

    /// Whether `formula` makes no mistake but the `allowed` ones.
    pub fn passes(&mut self, formula: &Ltl, allowed: &Mistakes) -> bool {
        self.wrong_words(formula).zip(&allowed.0).all(|(wrong, allowed)| wrong.is_within(allowed))
    }

    /// A word that `rule` catches. If that begins with `F`, also the letters before its operand holds.
    pub fn first_caught(&mut self, rule: &Rule) -> Option<(usize, usize)> {
        let mut before = 0;
        for grid in &self.grids {
            let caught = self.evaluator.caught(rule, grid);
            if let Some(word) = grid.lanes.iter().position(|&lane| caught.contains(lane)) {
                let operand = rule.is_lasting().then(|| Rule::of(&[&rule.0[..rule.root()]]));
                let position = operand.and_then(|operand| {
                    grid.first_position(self.evaluator.positions(&operand, grid), word)
                });
                return Some((before + word, position.unwrap_or(0)));
            }
            before += grid.lanes.len();
        }
        None
    }

    /// The numbers that the words of `mistakes` have in the task, ascending.
    pub fn words_of(&self, mistakes: &Mistakes) -> Vec<usize> {
        let marks = self
            .grids
            .iter()
            .zip(&mistakes.0)
            .flat_map(|(grid, wrong)| grid.lanes.iter().map(|&lane| wrong.contains(lane)));
        marks.enumerate().filter(|pair| pair.1).map(|pair| pair.0).collect()
    }
}

/// For each part of `formula` in turn, how many `words` would get the other verdict without it. The list ends early
/// if the time is up.
pub fn words_decided(formula: &Formula, words: &Sample, control: &Control) -> Vec<usize> {
    let whole = formula.outline.formula();
    let parts = formula.outline.parts().take_while(|_| control.poll().is_ok());
    let without = parts.map(|(role, part)| formula.outline.without(role, part));
    // A bound can bring past operators into an answer, and the scorer knows none.
    if whole.has_past() {
        let mistakes = |outline| {
            let mistakes = Formula { outline, ..formula.clone() }.mistakes(words, || Ok(None));
            FxHashSet::from_iter(mistakes.expect("nothing is translated").lines)
        };
        let before = mistakes(formula.outline.clone());
        return without.map(|rest| mistakes(rest).symmetric_difference(&before).count()).collect();
    }
    // The scorer cannot tell what `<->` is after the end of a finite trace.
    let has_finite_traces = words.examples.count_finite() > 0;
    let scorable = |ltl: Ltl| if has_finite_traces { ltl.without_equivalences() } else { ltl };
    let mut scorer = Scorer::new(&Task::new(&words.spelled_with(&formula.names), false));
    let mistakes = scorer.mistakes(&scorable(whole));
    without
        .map(|rest| scorer.mistakes(&scorable(rest.formula())).count_changes(&mistakes))
        .collect()
}
