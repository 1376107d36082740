//! For the benchmarks: the speed of the inner loop, and that of plain code for the same job.

use std::hint::black_box;

use automata::search::{Control, rate};

use super::annealing::{Cooling, anneal};
use super::evaluator::Evaluator;
use super::features::Features;
use super::machine::Machine;
use super::slices::{FeatureWord, Slices};
use crate::task::Task;

/// Words a second, for a machine that annealing finds.
pub fn speeds(task: &Task) -> [f64; 2] {
    let mut examples = task.examples.to_vec();
    fastrand::Rng::with_seed(0).shuffle(&mut examples);
    let slices = Slices::new(&examples, &Features::new(task, &examples));
    let cooling = Cooling { work: 200_000_000, heat: 2.0, error_weight: 4.0, seed: 0 };
    let start = Machine::constant(true, &task.restriction);
    let found = anneal(&start, &slices, &task.restriction, cooling, &Control::default());
    let machine = found.expect("there is no timeout").best.machine;

    let mut evaluator = Evaluator::default();
    let mut tally = vec![[0; 2]; machine.rules.len()];
    let sliced = rate(|| {
        evaluator.load(black_box(&machine));
        tally.fill([0; 2]);
        let wrong = |batch| evaluator.wrong_words(&machine, batch, &mut tally).count();
        slices.batches.iter().map(wrong).sum::<u32>()
    });
    let is_wrong = |word: &&FeatureWord| {
        black_box(&machine).run(word.spoke(), word.cycle(), drop) != word.positive
    };
    let plain = rate(|| slices.words.iter().filter(is_wrong).count());
    [sliced, plain].map(|passes| passes * examples.len() as f64)
}
