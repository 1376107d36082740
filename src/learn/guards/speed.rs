//! Times the evaluator beside running the same machine on one word after the other.

use std::hint::black_box;
use std::time::Instant;

use super::annealing::{Schedule, anneal};
use super::evaluator::Evaluator;
use super::features::Features;
use super::machine::Machine;
use super::slices::{Slices, Word};
use crate::learn::problem::task::Task;
use crate::search::{Attempt, Control, Stop};

/// The words a second of the two, on a machine that annealing finds for `task`.
pub(crate) fn speeds(task: &Task) -> Attempt<[f64; 2]> {
    let mut examples = task.examples.to_vec();
    fastrand::Rng::with_seed(0).shuffle(&mut examples);
    let features =
        Some(Features::new(task, &examples)).filter(|all| all.len() > 0).ok_or(Stop::GaveUp)?;
    let slices = Slices::new(&examples, &features);
    let schedule = Schedule { work: 200_000_000, heat: 2.0, error_weight: 4.0, seed: 0 };
    let start = Machine::constant(true, &task.restriction);
    let machine =
        anneal(&start, &slices, &task.restriction, schedule, &Control::default())?.best.machine;

    let (mut evaluator, mut tally) = (Evaluator::default(), vec![[0; 2]; machine.rules.len()]);
    let sliced = speed(slices.words.len(), || {
        evaluator.load(black_box(&machine));
        tally.fill([0; 2]);
        slices
            .blocks
            .iter()
            .map(|block| evaluator.wrong_words(&machine, block, &mut tally).count())
            .sum()
    });
    let plain = speed(slices.words.len(), || {
        let is_wrong = |word: &&Word| {
            black_box(&machine).run(word.spoke(), word.cycle(), drop) != word.positive
        };
        slices.words.iter().filter(is_wrong).count() as u32
    });
    Ok([sliced, plain])
}

fn speed(words: usize, mut errors: impl FnMut() -> u32) -> f64 {
    let (began, mut passes) = (Instant::now(), 0);
    while began.elapsed().as_secs_f64() < 0.2 {
        black_box(errors());
        passes += 1;
    }
    (passes * words) as f64 / began.elapsed().as_secs_f64()
}
