//! Rounds of growing work. In each, searches with several bounds on the states run on the working set.
//!
//! A low bound ends hopeless systems early, so the same work gives it a wider beam. Once an answer is known, the bounds
//! lie around its size. The words that a result gets wrong join the working set for the next round.

use super::expansion;
use super::expansion::Plan;
use crate::task::{Hypothesis, Member, Standing, Task, Turn, Verdict, WorkingSet};
use automata::search::Attempt;
use automata::search::bits::log2;
use automata::tuning;
use rayon::prelude::*;

tuning! { "beam":
    /// The working set at first. More words guide the beam better, and fewer leave it wider.
    first_words: usize = 1200,
    /// The working set grows to one word for every this many steps of a round.
    steps_per_word: u64 = 5000,
    /// The steps of the first round. A small one answers easy tasks at once.
    first_round: u64 = 20_000,
    /// Longer rounds leave the small bounds out, which by then have had their chance.
    long_round: u64 = 20_000_000,
}

/// The work of one step of a run.
const STEP_WORK: u64 = 5;

#[derive(Default)]
pub(crate) struct BeamSearch {
    words: WorkingSet,
    round_steps: u64,
    /// A search has seen every system of up to this many states.
    exhausted_states: usize,
    rounds: usize,
}

impl Member for BeamSearch {
    fn begin(&mut self, task: &Task, _: f64) {
        let words = WorkingSet::of_lassos(&task.examples, TUNING.first_words, 1);
        *self = Self { words, round_steps: TUNING.first_round, ..Self::default() };
    }

    fn work(&mut self, turn: Turn) -> Attempt<u64> {
        let Turn { task, control, .. } = turn;
        control.poll()?;
        self.round_steps = self.round_steps.min((turn.work / STEP_WORK).max(self.round_steps / 2));
        if self.words.grow_to(&task.examples, (self.round_steps / TUNING.steps_per_word) as usize) {
            self.exhausted_states = 0;
        }
        let bounds = self.bounds(task, turn.judge.standing());
        let steps = self.round_steps;
        let search = |&max_states: &usize| {
            let even_sizes = (self.rounds + max_states) % 2 == 1;
            let plan = Plan { max_states, work: steps / bounds.len() as u64, even_sizes };
            expansion::search(task, self.words.examples(), plan, control)
        };
        let results: Vec<_> = bounds.par_iter().map(search).collect::<Attempt<_>>()?;
        let mut found = Vec::new();
        for (result, bound) in results.into_iter().zip(bounds) {
            if !result.was_cut {
                self.exhausted_states = self.exhausted_states.max(bound);
            }
            found.extend(
                result
                    .answers
                    .into_iter()
                    .map(|dpa| turn.judge.describe(dpa, self.words.examples())),
            );
        }
        found.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        self.rounds += 1;
        self.offer(found, turn)?;
        Ok(steps * STEP_WORK)
    }
}

impl BeamSearch {
    /// The bounds on the states for this round's searches. A low bound ends hopeless systems early, and
    /// leaves the work to a wider beam.
    fn bounds(&self, task: &Task, standing: &Standing) -> Vec<usize> {
        let known = standing.consistent.as_ref().and_then(Hypothesis::table);
        let most = known.map_or(usize::MAX, |dpa| dpa.states()).min(standing.max_states);
        let is_affordable = |&bound: &usize| {
            expansion::least_work(task, self.words.len(), bound) <= self.round_steps
        };
        let cannot_memorize = |&bound: &usize| {
            let table_bits = (bound * task.letters.len()) as f32 * log2(bound);
            bound <= 8 || table_bits <= 0.7 * self.words.len() as f32
        };
        let ladder = std::iter::successors(Some([6, 8][self.rounds % 2]), |bound| Some(2 * bound));
        let is_worthwhile =
            |bound: &usize| *bound < most / 4 * 3 && is_affordable(bound) && cannot_memorize(bound);
        let mut bounds = Vec::from_iter(ladder.take_while(is_worthwhile));
        match bounds[..] {
            // With no answer in sight, the work goes to two wide beams rather than many narrow ones.
            [.., top] if self.round_steps > TUNING.long_round && most > 2 * top => {
                let bound = bounds[(bounds.len() - 1).min(2 + self.rounds % 3)];
                bounds = vec![bound * 3 / 4 + 1, bound];
            }
            _ if most < usize::MAX => {
                let spare =
                    most.saturating_add(expansion::spare_states(task)).min(standing.max_states);
                bounds.extend([most - 1, most, spare].into_iter().filter(is_affordable));
            }
            _ => {}
        }
        bounds.dedup();
        bounds.retain(|&bound| bound > self.exhausted_states);
        bounds
    }

    /// Offers what a round has `found`, and learns from the words that it gets wrong.
    fn offer(&mut self, found: Vec<Hypothesis>, Turn { task, judge, .. }: Turn) -> Attempt<()> {
        let has_answer = judge.standing().consistent_states() <= self.words.len() / 8;
        let mut has_new_words = false;
        for hypothesis in found {
            match judge.consider(hypothesis)? {
                Verdict::Wrong(words) if !has_new_words || has_answer => {
                    has_new_words |= self.words.add_violations(&task.examples, words.into_iter());
                }
                Verdict::Refuted(example) => {
                    self.words.add(example);
                    has_new_words = true;
                }
                Verdict::Beaten | Verdict::Right | Verdict::Wrong(_) => {}
            }
        }
        if has_new_words {
            self.exhausted_states = 0;
        }
        // While new words keep coming in, they help more than more work would.
        self.round_steps += self.round_steps / if has_new_words && has_answer { 4 } else { 1 };
        Ok(())
    }
}
