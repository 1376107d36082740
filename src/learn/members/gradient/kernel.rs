//! For the benchmarks: the speed of the inner loop, and that of plain code for the same job.

use std::hint::black_box;

use automata::search::rate;

use super::matrix::Matrix;
use super::passes::SoftRun;
use super::soft::{PRIORITIES, SoftAutomaton};
use crate::task::Task;

/// Letters a second on one core, forward and backward through a soft automaton of 64 states that are all in play.
pub fn speeds(task: &Task) -> [f64; 2] {
    const STATES: usize = 64;
    const COLUMNS: usize = STATES + PRIORITIES;
    let zeros = Matrix::zeros(STATES * task.letters.len(), COLUMNS);
    let soft = SoftAutomaton::new(&zeros, STATES, task.letters.len());
    let word = task.examples.get(task.examples.len() / 2).word;
    let mut run = SoftRun::default();
    let mut gradient = zeros.clone();
    let vectors = rate(|| {
        run.forward(&soft, black_box(&word), 0);
        run.backward(&soft, 1.0, &mut gradient);
    });
    let letters = Vec::from_iter(word.unrolled().take(run.visits().len() / STATES));
    let plain = rate(|| {
        let mut chances = vec![vec![1.0 / STATES as f32; COLUMNS]];
        for (place, letter) in black_box(&letters).iter().enumerate() {
            let entry = |state: usize, column| soft.steps[letter.index() * STATES + state][column];
            let next = |column| {
                (0..STATES).map(|state| chances[place][state] * entry(state, column)).sum()
            };
            chances.push((0..COLUMNS).map(next).collect());
        }
        let mut worth = vec![1.0; COLUMNS];
        for (place, letter) in letters.iter().enumerate().rev() {
            let mut earlier = vec![1.0; COLUMNS];
            for (state, row) in (letter.index() * STATES..).take(STATES).enumerate() {
                (0..COLUMNS).for_each(|column| {
                    gradient[row][column] += chances[place][state] * worth[column]
                });
                earlier[state] =
                    (0..COLUMNS).map(|column| soft.steps[row][column] * worth[column]).sum();
            }
            worth = earlier;
        }
        worth
    });
    [vectors, plain].map(|passes| passes * letters.len() as f64)
}
