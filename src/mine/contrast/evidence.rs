//! What speaks for a mined rule, over the whole sample.
//!
//! The search weighs a rule on a few pieces at a time. Here it is weighed on all pieces, against contrast words that
//! keep the other rules, so that it gets no credit for what the other rules explain. Its tests are counted too.

use super::pieces::{Pieces, with_copies};
use super::tuning::TUNING;
use super::words::Contrast;
use automata::search::Control;
use fastrand::Rng;
use learn::members::formulas::{Evaluator, Grid, Rule};
use learn::task::Task;
use ltl::{Junction, Ltl, WordTrace};
use rayon::prelude::*;

/// The bits that each `wanted` rule saves on all `pieces`, given the other `rules`. If the time
/// runs out, the result is scaled up from the pieces that were weighed.
pub(super) fn savings(
    rules: &[&Rule],
    wanted: &[usize],
    pieces: &Pieces,
    task: &Task,
    control: &Control,
) -> Vec<f32> {
    let batches = pieces.all.len().div_ceil(TUNING.pieces);
    let of_batch = |batch: usize| {
        let in_batch = Vec::from_iter(pieces.all.iter().skip(batch).step_by(batches));
        let grid = Grid::new(&with_copies(&in_batch), task);
        let saving = |&rule: &usize| {
            let others = (0..rules.len()).filter(|&other| other != rule).map(|other| rules[other]);
            let others =
                Vec::from_iter(others.filter(|other| other.is_lasting() || pieces.are_beginnings));
            let random = &mut Rng::with_seed(batch as u64);
            let evaluator = &mut Evaluator::default();
            let contrast =
                Contrast::drawn(&grid, &task.variables, (&others, true), random, evaluator);
            contrast.saving(rules[rule], evaluator).unwrap_or(0.0)
        };
        wanted.par_iter().map(saving).collect()
    };
    let in_time =
        (0..batches).into_par_iter().filter(|&batch| batch == 0 || control.poll().is_ok());
    let weighed: Vec<Vec<f32>> = in_time.map(of_batch).collect();
    let scale = batches as f32 / weighed.len().max(1) as f32;
    let total = |rule: usize| scale * weighed.iter().map(|batch| batch[rule]).sum::<f32>();
    (0..wanted.len()).map(total).collect()
}

/// How often `property` was put to the test. For `G(a & b -> F c)` that is the steps with `a & b`, and for
/// `G!(a & b)` those with the rarer one. Without a premise it is all steps, or the words if it is about their
/// beginnings or their loops.
pub(super) fn tests(property: &Ltl, task: &Task) -> usize {
    let Some(always) = property.under_globally().filter(|_| !property.is_limit()) else {
        return task.examples.len();
    };
    let violation = always.negated();
    let is_true = |name, letter| task.holds(name, letter);
    let conjuncts = violation.joined_by(Junction::And);
    let reach = |conjunct: &Ltl| (conjunct.reach(), conjunct.size());
    let furthest = conjuncts.iter().map(reach).max();
    let steps = |conclusion: &Ltl| {
        // What looks ahead without bound is never sure on a finite trace, and belongs to the conclusion.
        let is_premise = |&conjunct: &&Ltl| conjunct != conclusion && conjunct.reach() < usize::MAX;
        let premise = Ltl::and(conjuncts.iter().filter(is_premise).cloned());
        let count = |word: usize| {
            let word = task.examples.get(word).word;
            premise.truths(&WordTrace { word: &word, is_true: &is_true }).surely.count()
        };
        (0..task.examples.len()).into_par_iter().map(count).sum::<usize>()
    };
    conjuncts
        .iter()
        .filter(|conjunct| Some(reach(conjunct)) == furthest)
        .map(steps)
        .min()
        .unwrap_or(0)
}
