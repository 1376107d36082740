//! What speaks for a mined rule, over the whole sample.

use fastrand::Rng;
use rayon::prelude::*;

use super::super::evaluator::Evaluator;
use super::super::grid::Grid;
use super::super::rule::Rule;
use super::contrast::Contrast;
use super::pieces::{Pieces, with_copies};
use super::tuning::TUNING;
use crate::learn::problem::Task;
use crate::ltl::{Junction, Ltl, Shown};

/// For each of the `rules` that is `wanted`: the bits that it saves on all `pieces`, given the others.
pub(super) fn savings(
    rules: &[&Rule],
    wanted: &[usize],
    pieces: &Pieces,
    variables: &[Vec<usize>],
    task: &Task,
) -> Vec<f32> {
    let batches = pieces.all.len().div_ceil(TUNING.pieces);
    let of_batch = |batch: usize| {
        let own = Vec::from_iter(pieces.all.iter().skip(batch).step_by(batches));
        let grid = Grid::new(&with_copies(&own), task);
        let saving = |&rule: &usize| {
            let others = (0..rules.len()).filter(|&other| other != rule).map(|other| rules[other]);
            let others =
                Vec::from_iter(others.filter(|own| own.is_lasting() || pieces.are_beginnings));
            let (random, evaluator) =
                (&mut Rng::with_seed(batch as u64), &mut Evaluator::default());
            let contrast = Contrast::drawn(&grid, variables, (&others, true), random, evaluator);
            contrast.saving(rules[rule], evaluator).unwrap_or(0.0)
        };
        wanted.par_iter().map(saving).collect()
    };
    let all: Vec<Vec<f32>> = (0..batches).into_par_iter().map(of_batch).collect();
    (0..wanted.len()).map(|rule| all.iter().map(|batch| batch[rule]).sum()).collect()
}

/// How often `property` was put to the test. For `G(a & b -> F c)` that is the steps with `a & b`, and for
/// `G!(a & b)` those with the rarer one. Without a premise it is all steps, or the words if it is about their
/// beginnings or their loops.
pub(super) fn tests(property: &Ltl, task: &Task) -> usize {
    let Some(always) = property.under_globally().filter(|_| !property.is_limit()) else {
        return task.examples.len();
    };
    let (violation, is_true) = (always.negated(), |name, letter| task.holds(name, letter));
    let conjuncts = violation.joined_by(Junction::And);
    let reach = |own: &Ltl| (own.is_temporal(), own.size());
    let furthest = conjuncts.iter().map(reach).max();
    let steps = |conclusion: &Ltl| {
        let premise = Ltl::and(conjuncts.iter().filter(|&own| own != conclusion).cloned());
        let count = |word: usize| {
            let word = task.examples.get(word).word;
            let shown = premise.shown(&word, &is_true);
            shown[..word.letters().len()].iter().filter(|&&own| own == Shown::True).count()
        };
        (0..task.examples.len()).into_par_iter().map(count).sum::<usize>()
    };
    conjuncts.iter().filter(|own| Some(reach(own)) == furthest).map(steps).min().unwrap_or(0)
}
