//! The search over tables, which suits samples with few letters.
//!
//! It goes in rounds of growing work. In each, beam searches with several bounds on the states run
//! on a working set of words. The searches of a round do not depend on the number of threads.

use std::time::Instant;

use rayon::prelude::*;

use super::ranking::{Found, Ranking, Verdict};
use super::working_set::WorkingSet;
use crate::learn::beam;
use crate::learn::problem::task::Task;
use crate::search::bits::log2;
use crate::search::{Attempt, Control};

/// The working set at first. It grows, so this only decides how soon large samples are used in
/// full. Half, this and twice find 12, 11 and 11 of 24 in suite `large`.
const FIRST_WORDS: usize = 1200;
/// The work of the first round. Half, this and twice find 49, 47 and 49 of 84 in suite `small`.
const FIRST_ROUND: u64 = 20_000;
/// The work after which the search ends in any case: about five seconds of one core. Half, this and
/// twice reach an accuracy of 0.977, 0.987 and 0.989 in suite `large`.
const MOST_WORK: f64 = 1e9;
/// A tenth of a second. Beyond that, a round without an answer has two wide beams. Half, this and
/// twice find 12, 11 and 12 of 24 in suite `large`.
const LONG_ROUND: u64 = 20_000_000;
/// The work that is spent after the last gain, for each cubed bit of the best description. From 1000
/// words of 42 small languages, all budgets as they are find 38, and a tenth of them 34.
const PATIENCE: f64 = 400.0;
/// The working set grows to this many words for each bit of the best answer, as the work allows.
/// Half or twice of either finds 11 or 12 of 24 in suite `large`, against 11.
const WORDS_PER_BIT: usize = 8;
const WORK_PER_WORD: u64 = 5000;

pub(super) struct TableSearch<'a> {
    task: &'a Task,
    control: &'a Control,
    effort: f64,
    words: WorkingSet<'a>,
    round_work: u64,
    /// A beam search has seen every system of up to this many states.
    exhausted_states: usize,
    rounds: u64,
    spent: u64,
    spent_at_last_gain: u64,
}

impl<'a> TableSearch<'a> {
    pub fn new(task: &'a Task, effort: f64, control: &'a Control) -> Self {
        Self {
            task,
            control,
            effort,
            words: WorkingSet::new(&task.examples, FIRST_WORDS, 1),
            round_work: FIRST_ROUND,
            exhausted_states: 0,
            rounds: 0,
            spent: 0,
            spent_at_last_gain: 0,
        }
    }

    /// The work after which the search ends. A short description leaves few rivals to rule out,
    /// and one that is far shorter than the sample's signs is no accident.
    fn allowance(&self, ranking: &Ranking) -> u64 {
        let patience = ranking.consistent.as_ref().map_or(MOST_WORK, |best| {
            let (bits, words) = (f64::from(best.bits), self.words.len() as f64);
            let doubt = (2.0 * bits / words).clamp(0.3, 1.0);
            PATIENCE * bits * bits * bits * doubt * doubt
        });
        (self.effort * patience + self.spent_at_last_gain as f64).min(self.effort * MOST_WORK)
            as u64
    }

    /// Searches until the allowance is spent, or `pause_at` times the effort.
    pub fn run(&mut self, ranking: &mut Ranking, pause_at: u64) -> Attempt<()> {
        let (began, rounds) = (Instant::now(), self.rounds);
        let pause_at = (self.effort * pause_at as f64) as u64;
        let mut outcome = Ok(());
        while outcome.is_ok() && self.spent < self.allowance(ranking).min(pause_at) {
            let left = self.allowance(ranking) - self.spent;
            self.round_work = self.round_work.min(left.max(self.round_work / 2));
            outcome = self.round(ranking);
        }
        if self.rounds > rounds {
            ranking.report("search", began, self.rounds, self.control);
        }
        outcome
    }

    /// The bounds on the states for this round's beam searches. A low bound ends hopeless systems
    /// early, and leaves the work to a wider beam.
    fn beam_bounds(&self, ranking: &Ranking) -> Vec<usize> {
        let most = ranking.consistent_states().min(ranking.max_states);
        let is_affordable = |&bound: &usize| {
            beam::least_work(self.task, self.words.len(), bound) <= self.round_work
        };
        let cannot_memorize = |&bound: &usize| {
            let table_bits = (bound * self.task.letters.len()) as f32 * log2(bound);
            bound <= 8 || table_bits <= 0.7 * self.words.len() as f32
        };
        let first = [6, 8][self.rounds as usize % 2];
        let ladder = std::iter::successors(Some(first), |bound| Some(2 * bound));
        let mut bounds: Vec<usize> = ladder
            .take_while(|bound| {
                *bound < most / 4 * 3 && is_affordable(bound) && cannot_memorize(bound)
            })
            .collect();
        match bounds[..] {
            // With no answer in sight, the work goes to two wide beams rather than many narrow ones.
            [.., top] if self.round_work > LONG_ROUND && most > 2 * top => {
                let bound = bounds[(bounds.len() - 1).min(2 + self.rounds as usize % 3)];
                bounds = vec![bound * 3 / 4 + 1, bound];
            }
            _ if most < usize::MAX => {
                let spare =
                    most.saturating_add(beam::spare_states(self.task)).min(ranking.max_states);
                bounds.extend([most - 1, most, spare].into_iter().filter(is_affordable));
            }
            _ => {}
        }
        bounds.dedup();
        bounds.retain(|&bound| bound > self.exhausted_states);
        bounds
    }

    fn round(&mut self, ranking: &mut Ranking) -> Attempt<()> {
        self.control.poll()?;
        // While the best answer is long, more words help more than a wider beam does.
        let wanted = ranking
            .consistent
            .as_ref()
            .map_or(usize::MAX, |best| WORDS_PER_BIT * best.bits as usize);
        if self.words.grow_to(wanted.min((self.round_work / WORK_PER_WORD) as usize)) {
            self.exhausted_states = 0;
        }
        let bounds = self.beam_bounds(ranking);
        let build = |&bound: &usize| {
            let work = self.round_work / bounds.len() as u64;
            let plan = beam::Plan {
                max_states: bound,
                work,
                even_sizes: (self.rounds + bound as u64) % 2 == 1,
            };
            beam::search(self.task, self.words.examples(), plan, self.control)
        };
        let built: Vec<_> = bounds.par_iter().map(build).collect::<Attempt<_>>()?;
        self.rounds += 1;
        self.spent += self.round_work;

        let mut answers = Vec::new();
        for (result, bound) in built.into_iter().zip(bounds) {
            if !result.was_cut {
                self.exhausted_states = self.exhausted_states.max(bound);
            }
            answers.extend(
                result
                    .answers
                    .into_iter()
                    .map(|dpa| ranking.table(dpa, self.words.examples(), "beam")),
            );
        }
        answers.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        self.rank(answers, ranking)
    }

    /// Offers the `answers` of a round, and learns from the words that they get wrong.
    fn rank(&mut self, answers: Vec<Found>, ranking: &mut Ranking) -> Attempt<()> {
        let mut all_right = true;
        let has_answer = ranking.consistent_states() <= self.words.len() / 8;
        for found in answers {
            match ranking.consider(found)? {
                Verdict::Beaten => {}
                Verdict::Right => self.spent_at_last_gain = self.spent,
                Verdict::Wrong(words) if all_right || has_answer => {
                    all_right &= !self.words.add_violations(words.into_iter());
                }
                Verdict::Wrong(_) => {}
                Verdict::Refuted(example) => {
                    self.words.add(example);
                    all_right = false;
                }
            }
        }
        if !all_right {
            self.exhausted_states = 0;
        }
        // While new words keep coming in they help more than more work would.
        self.round_work +=
            if all_right || !has_answer { self.round_work } else { self.round_work / 4 };
        Ok(())
    }
}
