//! The chance that a soft automaton accepts a word, and its gradient.
//!
//! A distribution over the states is pushed along the word: first some letters to settle, then whole
//! rounds of the loop. Let `s[k]` be the product, over the steps of those rounds, of the chance of a
//! priority above `k`. The least priority is `k` with the chance `s[k - 1] - s[k]`, so the word is
//! accepted with the chance `1 - s[0] + s[1] - s[2] + …`.
//!
//! The backward pass finds what each state would be worth at each step, whether the run is there or not.

use super::matrix::{Matrix, Term, Vector, WIDTH};
use super::soft::{MOST_STATES, PRIORITIES, SoftAutomaton};
use super::tuning::TUNING;
use automata::words::{Lasso, Letter};
use multiversion::multiversion;

/// On a loop this long, a run soon forgets where it came from. So it may start anywhere, in any state.
const FORGETFUL_LOOP: usize = 16;

struct Step {
    letter: Letter,
    /// Where its states end among the terms.
    end: usize,
    /// The chance of a priority above each. It is `None` while the run settles.
    higher: Option<Vector>,
}

/// The run on the last word, and room for the next.
#[derive(Default)]
pub(crate) struct SoftRun {
    steps: Vec<Step>,
    /// For each step in turn, the rows of the states that matter, with their chances.
    terms: Vec<Term>,
    /// For each priority, the chance that all priorities so far were higher. The head of this file
    /// calls it `s`.
    all_higher: Vector,
    rows: [Vec<f32>; 2],
    /// The multiplications so far.
    pub products: u64,
}

impl SoftRun {
    /// The chance that `soft` accepts `word`. A long loop is entered after `skip` of its letters.
    pub fn forward(&mut self, soft: &SoftAutomaton, word: &Lasso, skip: usize) -> f32 {
        let cycle = word.cycle();
        let start = &mut self.rows[0];
        start.clear();
        start.resize(soft.states + PRIORITIES, 0.0);
        let (spoke, skip) = if cycle.len() >= FORGETFUL_LOOP {
            start.fill(1.0 / soft.states as f32);
            (&[][..], skip % cycle.len())
        } else {
            start[0] = 1.0;
            (word.spoke(), 0)
        };
        let looped = cycle.iter().cycle().skip(skip);
        let settling = spoke.len() + TUNING.settling;
        let counted = TUNING.settling.next_multiple_of(cycle.len());
        let step = |(place, &letter)| Step {
            letter,
            end: 0,
            higher: (place >= settling).then(Vector::default),
        };
        self.steps.clear();
        self.steps
            .extend(spoke.iter().chain(looped).take(settling + counted).enumerate().map(step));
        push_forward(self, soft);
        (0..PRIORITIES - 1).fold(1.0, |sum, k| sum + alternating(k) * self.all_higher[k])
    }

    /// Adds `factor` times the derivative of the last result by each entry of `soft.steps` to `gradient`.
    pub fn backward(&mut self, soft: &SoftAutomaton, factor: f32, gradient: &mut Matrix) {
        pull_back(self, soft, factor, gradient);
    }

    /// The rows that the last run has taken, with their chances.
    pub fn visits(&self) -> &[Term] {
        &self.terms[..self.steps.last().map_or(0, |step| step.end)]
    }
}

fn alternating(priority: usize) -> f32 {
    if priority.is_multiple_of(2) { -1.0 } else { 1.0 }
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn push_forward(run: &mut SoftRun, soft: &SoftAutomaton) {
    let SoftRun { steps, terms, all_higher, rows: [chances, _], products } = run;
    let states = soft.states;
    let mut end = 0;
    let negligible = TUNING.negligible.min(0.5 / states as f32);
    terms.resize(terms.len().max(steps.len() * states), (0, 0.0));
    *all_higher = [1.0; PRIORITIES];
    for step in steps {
        let start = end;
        let first_row = (step.letter.index() * states) as u32;
        let mut likely = [0_u8; MOST_STATES / WIDTH];
        for (mask, vector) in likely.iter_mut().zip(chances[..states].as_chunks::<WIDTH>().0) {
            for (lane, &chance) in vector.iter().enumerate() {
                *mask |= u8::from(chance > negligible) << lane;
            }
        }
        for (part, &masks) in likely.as_chunks().0.iter().enumerate() {
            let mut mask = u64::from_le_bytes(masks);
            while mask != 0 {
                let state = 64 * part + mask.trailing_zeros() as usize;
                terms[end] = (first_row + state as u32, chances[state]);
                end += 1;
                mask = mask & (mask - 1);
            }
        }
        step.end = end;
        let in_step = &terms[start..end];
        soft.steps.combine(in_step.len(), |number| in_step[number], chances);
        let scale = 1.0 / chances[states + PRIORITIES - 1];
        chances.iter_mut().for_each(|chance| *chance *= scale);
        if let Some(higher) = &mut step.higher {
            higher.copy_from_slice(&chances[states..]);
            for k in 0..PRIORITIES {
                all_higher[k] = (all_higher[k] * higher[k]).max(1e-12);
            }
        }
    }
    *products += (end * chances.len()) as u64;
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn pull_back(run: &mut SoftRun, soft: &SoftAutomaton, factor: f32, gradient: &mut Matrix) {
    let SoftRun { steps, terms, all_higher, rows: [worth, earlier], products } = run;
    let states = soft.states;
    worth.fill(0.0);
    earlier.clone_from(worth);
    for (place, step) in steps.iter().enumerate().rev() {
        for k in 0..PRIORITIES - 1 {
            let slope = |higher: Vector| factor * alternating(k) * all_higher[k] / higher[k];
            worth[states + k] = step.higher.map_or(0.0, slope);
        }
        let start = place.checked_sub(1).map_or(0, |before| steps[before].end);
        gradient.spread(&terms[start..step.end], worth);
        let columns = if step.higher.is_some() { states + PRIORITIES - 1 } else { states };
        let later = &worth[..columns];
        let term = |column: usize| (column as u32, later[column]);
        soft.transposed[step.letter].combine(columns, term, &mut earlier[..states]);
        std::mem::swap(worth, earlier);
        *products += ((step.end - start) * worth.len() + columns * states) as u64;
    }
}
