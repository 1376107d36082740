//! Fits a soft automaton to the signs, by Adam with weight decay (Loshchilov and Hutter 2019).
//!
//! The rate stays high, so the weights never come to rest. The automaton wanders among poor fits until
//! some of its states match the target's, and then the others follow within a few hundred steps.

use super::matrix::{Matrix, dot};
use super::passes::SoftRun;
use super::soft::{PRIORITIES, SoftAutomaton};
use super::tuning::TUNING;
use automata::words::Example;
use fastrand::Rng;
use multiversion::multiversion;
use rayon::prelude::*;
use samples::PackedExamples;

/// A batch is cut into this many shares whatever the number of threads, which fixes the order of the sums.
const SHARES: usize = 8;
/// How much of its past Adam's running mean keeps in each step, for the gradient and for its square.
const MEMORY: [f32; 2] = [0.5, 0.9];
/// The loss of a word is `-ln(DOUBT + the chance of its sign)`, so that a wrong sign cannot pull too hard.
const DOUBT: f32 = 0.05;
/// The head start of the last priority. Long loops would otherwise all see the first.
const LAST_PRIORITY_WEIGHT: f32 = 5.0;

struct Share {
    run: SoftRun,
    gradient: Matrix,
    random: Rng,
    /// How often runs have visited each row, since the states were last renewed.
    visits: Vec<f32>,
}

pub(super) struct Descent {
    pub soft: SoftAutomaton,
    weights: Matrix,
    /// Adam's two running means.
    means: [Matrix; 2],
    shares: Vec<Share>,
    random: Rng,
}

impl Descent {
    pub fn new(states: usize, letters: usize, seed: u64) -> Self {
        let mut weights = Matrix::zeros(states * letters, states + PRIORITIES);
        let mut random = Rng::with_seed(seed);
        for row in 0..states * letters {
            weights[row][..states].fill_with(|| 3.0 * random.f32());
            weights[row][states + PRIORITIES - 1] = LAST_PRIORITY_WEIGHT;
        }
        Self::with_weights(weights, states, letters, random)
    }

    fn with_weights(weights: Matrix, states: usize, letters: usize, mut random: Rng) -> Self {
        let zeros = Matrix::zeros(states * letters, states + PRIORITIES);
        let share = |_| Share {
            run: SoftRun::default(),
            gradient: zeros.clone(),
            random: random.fork(),
            visits: vec![0.0; states * letters],
        };
        let shares = (0..SHARES).map(share).collect();
        let soft = SoftAutomaton::new(&weights, states, letters);
        Self { soft, weights, means: [zeros.clone(), zeros], shares, random }
    }

    /// Takes one step on words drawn from the first `count` of `words`. Returns their mean loss,
    /// and the number of multiplications.
    pub fn step(&mut self, words: &PackedExamples, count: usize) -> (f32, u64) {
        let soft = &self.soft;
        let shares = self.shares.par_iter_mut().with_max_len(1);
        let losses: Vec<f32> = shares.map(|share| share.gather(soft, words, count)).collect();
        update(self);
        self.soft.follow(&self.weights);
        let products = self.shares.iter_mut().map(|share| std::mem::take(&mut share.run.products));
        (losses.iter().sum::<f32>() / SHARES as f32, products.sum())
    }

    /// Gives the automaton this many `states`, and keeps its language. New states, and states that
    /// runs have hardly visited, become copies of busy states. The next steps part the copies where
    /// the words call for two states.
    pub fn renew(&mut self, states: usize) {
        let old = self.soft.states;
        let letters = self.soft.letters;
        let mut visits = vec![0.0; states];
        for share in &mut self.shares {
            share.visits.iter().enumerate().for_each(|(row, count)| visits[row % old] += count);
            share.visits.fill(0.0);
        }
        if states > old {
            let mut weights = Matrix::zeros(states * letters, states + PRIORITIES);
            for row in 0..old * letters {
                let wider = &mut weights[row / old * states + row % old];
                wider[..old].copy_from_slice(&self.weights[row][..old]);
                wider[states..].copy_from_slice(&self.weights[row][old..]);
            }
            *self = Self::with_weights(weights, states, letters, self.random.fork());
        }
        let total: f32 = visits.iter().sum();
        let is_idle = |state: usize| visits[state] < TUNING.idle * total / states as f32;
        for idle in (1..states).filter(|&state| state >= old || is_idle(state)) {
            let mut left = total * self.random.f32();
            let is_drawn = |share: &f32| {
                left -= share;
                left <= 0.0
            };
            self.make_twin(idle, visits.iter().position(is_drawn).unwrap_or(0));
        }
        self.soft.follow(&self.weights);
    }

    fn make_twin(&mut self, copy: usize, busy: usize) {
        let states = self.soft.states;
        for first in (0..self.soft.letters).map(|letter| letter * states) {
            let row = self.weights[first + busy].to_vec();
            self.weights[first + copy].copy_from_slice(&row);
        }
        for row in 0..self.soft.letters * states {
            self.weights[row][copy] = self.weights[row][busy] - 2.0 * self.random.f32();
        }
    }
}

impl Share {
    /// Sets the gradient to that of the loss on a few words, and returns their mean loss.
    fn gather(&mut self, soft: &SoftAutomaton, words: &PackedExamples, count: usize) -> f32 {
        let batch = (words.len() / TUNING.words_per_drawn).max(TUNING.least_batch);
        let size = batch.min(TUNING.most_batch).div_ceil(SHARES);
        let mut loss = 0.0;
        self.gradient.entries_mut().fill(0.0);
        for _ in 0..size {
            let Example { word, positive } = words.get(self.random.u32(..count as u32) as usize);
            let accepted = self.run.forward(soft, &word, self.random.u32(..) as usize);
            let (right, slope) = if positive { (accepted, -1.0) } else { (1.0 - accepted, 1.0) };
            self.run.backward(soft, slope / (DOUBT + right), &mut self.gradient);
            loss -= libm::logf((DOUBT + right) / (DOUBT + 1.0));
            self.run.visits().iter().for_each(|&(row, chance)| self.visits[row as usize] += chance);
        }
        loss / size as f32
    }
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn update(descent: &mut Descent) {
    let Descent { soft, weights, means: [means, squares], shares, .. } = descent;
    let (Share { gradient, .. }, others) = shares.split_first_mut().expect("there are shares");
    for other in others {
        let pairs = gradient.entries_mut().iter_mut().zip(other.gradient.entries());
        pairs.for_each(|(sum, addend)| *sum += addend);
    }
    for (row, chances) in soft.priorities.iter().enumerate() {
        // The true gradient of a target's weight has its chance as a factor. Without that factor, a
        // target that has fallen behind comes back as soon as it is better (Kakade 2001).
        let (targets, priorities) = gradient[row].split_at_mut(soft.states);
        let mean = dot(targets, &soft.steps[row][..soft.states]);
        targets.iter_mut().for_each(|weight| *weight -= mean);
        // The chain rule leads from the chances of a higher priority to the chance of each
        // priority, and on to the weights.
        let mut below = 0.0;
        priorities.iter_mut().for_each(|weight| (*weight, below) = (below, below + *weight));
        let mean = dot(priorities, chances);
        priorities
            .iter_mut()
            .zip(chances)
            .for_each(|(weight, chance)| *weight = chance * (*weight - mean));

        let rate = TUNING.rate;
        let decay = TUNING.decay;
        let targets = soft.states;
        weights[row][..targets].iter_mut().for_each(|weight| *weight *= 1.0 - rate * decay);
        let running = means[row].iter_mut().zip(&mut squares[row]);
        for ((weight, &slope), (mean, square)) in
            weights[row].iter_mut().zip(&gradient[row]).zip(running)
        {
            // The tiny terms keep both from becoming subnormal.
            *mean = MEMORY[0] * *mean + (1.0 - MEMORY[0]) * slope + 1e-20;
            *square = MEMORY[1] * *square + (1.0 - MEMORY[1]) * slope * slope + 1e-16;
            *weight -= rate * *mean / square.sqrt();
        }
    }
}
