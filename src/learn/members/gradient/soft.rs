//! A parity automaton with probabilities in place of transitions and priorities.
//!
//! Its weights have a row for each letter and state: one weight for each target, and then one for each of
//! eight priorities. Probabilities grow exponentially with the weights.

use super::matrix::{Matrix, Vector, WIDTH};
use automata::{Dpa, Priority, State};
use multiversion::multiversion;

pub(crate) const PRIORITIES: usize = WIDTH;
/// Larger matrices fall out of the caches.
pub(super) const MOST_STATES: usize = 192;

pub(crate) struct SoftAutomaton {
    /// A multiple of [`WIDTH`].
    pub states: usize,
    pub letters: usize,
    /// Row `letter * states + state` has the chance of each target. Then, for each priority but the last,
    /// the chance of a higher one. Last comes 1, which gives a sum of rows its total.
    pub steps: Matrix,
    /// For each letter, its rows of `steps` as columns.
    pub transposed: Vec<Matrix>,
    /// The chance of each priority, by row.
    pub priorities: Vec<Vector>,
}

impl SoftAutomaton {
    pub fn new(weights: &Matrix, states: usize, letters: usize) -> Self {
        let rows = states * letters;
        let columns = states + PRIORITIES;
        let mut this = Self {
            states,
            letters,
            steps: Matrix::zeros(rows, columns),
            transposed: vec![Matrix::zeros(columns, states); letters],
            priorities: vec![Vector::default(); rows],
        };
        fill(&mut this, weights);
        this
    }

    pub fn follow(&mut self, weights: &Matrix) {
        fill(self, weights);
    }

    /// The table of the likeliest targets and priorities.
    pub fn rounded(&self) -> Dpa {
        let likeliest = |chances: &[f32]| {
            (0..chances.len()).max_by(|&a, &b| chances[a].total_cmp(&chances[b])).unwrap_or(0)
        };
        Dpa::from_fn(self.states, self.letters, |state, letter| {
            let row = letter.index() * self.states + state.index();
            let target = State::new(likeliest(&self.steps[row][..self.states]));
            (target, Priority::new(likeliest(&self.priorities[row]) as u32))
        })
    }
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn fill(soft: &mut SoftAutomaton, weights: &Matrix) {
    let states = soft.states;
    for (row, priorities) in soft.priorities.iter_mut().enumerate() {
        let (targets, higher) = soft.steps[row].split_at_mut(states);
        softmax(&weights[row][..states], targets);
        softmax(&weights[row][states..], priorities);
        let mut sum = 0.0;
        for priority in (1..PRIORITIES).rev() {
            sum += priorities[priority];
            higher[priority - 1] = sum;
        }
        higher[PRIORITIES - 1] = 1.0;
        let columns = soft.transposed[row / states].entries_mut().chunks_exact_mut(states);
        for (column, &chance) in columns.zip(&soft.steps[row]) {
            column[row % states] = chance;
        }
    }
}

#[inline(always)]
fn softmax(weights: &[f32], chances: &mut [f32]) {
    let larger = |a: f32, b: f32| if a > b { a } else { b };
    let weights = weights.as_chunks::<WIDTH>().0;
    let mut largest = [f32::MIN; WIDTH];
    let mut sums = [0.0; WIDTH];
    for vector in weights {
        for lane in 0..WIDTH {
            largest[lane] = larger(vector[lane], largest[lane]);
        }
    }
    let largest = largest.into_iter().fold(f32::MIN, larger);
    for (vector, chances) in weights.iter().zip(chances.as_chunks_mut::<WIDTH>().0) {
        for lane in 0..WIDTH {
            // (1 + x/64)^64 is close enough to e^x, takes vector instructions, and is the same everywhere.
            // The floor keeps products of chances from becoming subnormal, which is slow.
            let root = 1.0 + larger(vector[lane] - largest, -16.0) / 64.0;
            let fourth = |x: f32| (x * x) * (x * x);
            chances[lane] = fourth(fourth(fourth(root)));
            sums[lane] += chances[lane];
        }
    }
    let scale = 1.0 / sums.iter().sum::<f32>();
    chances.iter_mut().for_each(|chance| *chance *= scale);
}
