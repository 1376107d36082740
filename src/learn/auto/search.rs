//! The search for a simple consistent automaton, which is the heart of the default learner.
//!
//! It goes in rounds of growing work. In each, `beam` searches with several bounds on the states
//! run on a `working_set` of words, and `description` says which answer is simplest. The searches of
//! a round do not depend on the number of threads.

use std::time::Instant;

use rayon::prelude::*;

use super::description::Describer;
use super::working_set::WorkingSet;
use crate::automata::Dpa;
use crate::learn::beam;
use crate::learn::problem::candidate::Candidate;
use crate::learn::problem::control::{Attempt, Control};
use crate::learn::problem::labels::with_unused_transitions_filled;
use crate::learn::problem::options::{Member, Options};
use crate::learn::problem::task::Task;

/// The work of the first round.
const FIRST_ROUND: u64 = 20_000;
/// The work after which the search ends in any case.
const MOST_WORK: f64 = 9e8;
/// The work that is spent after the last gain, for each cubed bit of the best description.
const PATIENCE: f64 = 400.0;
/// The working set grows to this many words for each bit of the best answer, as the work allows.
const WORDS_PER_BIT: usize = 8;
const WORK_PER_WORD: u64 = 5000;

/// A reduced automaton with the length of its description.
struct Found {
    dpa: Dpa,
    bits: f32,
    learner: &'static str,
}

pub(super) struct Search<'a> {
    task: &'a Task,
    control: &'a Control,
    options: &'a Options,
    words: WorkingSet<'a>,
    describer: Describer<'a>,
    /// The simplest table so far that is right on the whole sample.
    best: Option<Found>,
    max_states: usize,
    round_work: u64,
    /// A beam search has seen every system of up to this many states.
    exhausted_states: usize,
    rounds: u64,
    spent: u64,
    spent_at_last_gain: u64,
}

impl<'a> Search<'a> {
    pub fn new(task: &'a Task, options: &'a Options, control: &'a Control) -> Self {
        Self {
            task,
            control,
            options,
            words: WorkingSet::new(&task.examples),
            describer: Describer::new(task),
            best: None,
            max_states: usize::MAX,
            round_work: FIRST_ROUND,
            exhausted_states: 0,
            rounds: 0,
            spent: 0,
            spent_at_last_gain: 0,
        }
    }

    pub fn best(&self) -> Option<Candidate> {
        self.best.as_ref().map(|found| Candidate { dpa: found.dpa.clone(), learner: found.learner })
    }

    /// The states of the best answer so far.
    pub fn states(&self) -> Option<usize> {
        self.best.as_ref().map(|found| found.dpa.states())
    }

    /// Takes a consistent answer of another learner as a rival.
    pub fn offer(&mut self, candidate: Candidate) -> Attempt<()> {
        let found = self.described(candidate.dpa, candidate.learner);
        self.consider(found).map(drop)
    }

    /// From now on, no answer may have more than `states` states.
    pub fn limit_states(&mut self, states: usize) {
        self.max_states = states;
    }

    /// From now on, only answers with the language of `settled` count.
    pub fn settle(&mut self, settled: Candidate) -> Attempt<()> {
        self.words.require_language(settled.dpa.clone());
        let earlier = self.best.take();
        self.max_states = settled.dpa.states();
        self.best = Some(Found {
            bits: self.describer.bits_of(&settled.dpa),
            dpa: settled.dpa,
            learner: settled.learner,
        });
        earlier.map_or(Ok(()), |earlier| self.consider(earlier).map(drop))
    }

    fn described(&mut self, dpa: Dpa, learner: &'static str) -> Found {
        let dpa = with_unused_transitions_filled(dpa, self.task, self.words.all()).reduced();
        Found { bits: self.describer.bits_of(&dpa), dpa, learner }
    }

    /// Keeps `found` if it is simpler than the best and right. False if it was simpler but wrong.
    fn consider(&mut self, found: Found) -> Attempt<bool> {
        const GAIN: f32 = 0.01;
        let is_simpler = self.best.as_ref().is_none_or(|best| found.bits < best.bits - GAIN);
        if !is_simpler || found.dpa.states() > self.max_states {
            return Ok(true);
        }
        if self.words.add_violations(&found.dpa, &self.control.limits)? {
            return Ok(false);
        }
        self.best = Some(found);
        self.spent_at_last_gain = self.spent;
        Ok(true)
    }

    /// The work after which the search ends. A short description leaves few rivals to rule out,
    /// and one that is far shorter than the sample's signs is no accident.
    fn allowance(&self) -> u64 {
        let patience = self.best.as_ref().map_or(MOST_WORK, |best| {
            let (bits, words) = (f64::from(best.bits), self.words.len() as f64);
            let doubt = (2.0 * bits / words).clamp(0.3, 1.0);
            PATIENCE * bits * bits * bits * doubt * doubt
        });
        let effort = self.options.effort;
        (effort * patience + self.spent_at_last_gain as f64).min(effort * MOST_WORK) as u64
    }

    /// Searches until the allowance is spent, or `pause_at` times the effort.
    pub fn run(&mut self, pause_at: u64) -> Attempt<()> {
        let (began, rounds) = (Instant::now(), self.rounds);
        let pause_at = (self.options.effort * pause_at as f64) as u64;
        let mut outcome = Ok(());
        while outcome.is_ok() && self.spent < self.allowance().min(pause_at) {
            self.round_work =
                self.round_work.min((self.allowance() - self.spent).max(self.round_work / 2));
            outcome = self.round();
        }
        if let Some(best) = self.best.as_ref().filter(|_| self.rounds > rounds) {
            let remark =
                format!("{:.0} bits by {} after {} rounds", best.bits, best.learner, self.rounds);
            self.control.record("search", began, best.dpa.states(), &remark);
        }
        outcome
    }

    /// The bounds on the states for this round's beam searches. A low bound ends hopeless systems
    /// early, and leaves the work to a wider beam.
    fn beam_bounds(&self) -> Vec<usize> {
        let most = self.states().unwrap_or(usize::MAX).min(self.max_states);
        let sizes = [
            most - 1,
            most,
            most.saturating_add(beam::spare_states(self.task)).min(self.max_states),
        ];
        let first = [6, 8][self.rounds as usize % 2];
        let ladder = std::iter::successors(Some(first), |bound| Some(2 * bound));
        let is_affordable = |&bound: &usize| {
            beam::least_work(self.task, self.words.len(), bound) <= self.round_work
        };
        let mut bounds: Vec<usize> =
            ladder.take_while(|bound| *bound < most / 4 * 3 && is_affordable(bound)).collect();
        bounds.extend(sizes.into_iter().filter(|_| most < usize::MAX).filter(is_affordable));
        bounds.dedup();
        bounds.retain(|&bound| {
            bound > self.exhausted_states && !self.options.without.contains(&Member::Beam)
        });
        bounds
    }

    fn round(&mut self) -> Attempt<()> {
        self.control.poll()?;
        // While the best answer is long, more words help more than a wider beam does.
        let wanted =
            self.best.as_ref().map_or(usize::MAX, |best| WORDS_PER_BIT * best.bits as usize);
        if self.words.grow_to(wanted.min((self.round_work / WORK_PER_WORD) as usize)) {
            self.exhausted_states = 0;
        }
        let bounds = self.beam_bounds();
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
            answers.extend(result.answers.into_iter().map(|dpa| self.described(dpa, "beam")));
        }
        answers.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        let mut all_right = true;
        for found in answers {
            all_right &= self.consider(found)?;
        }
        if !all_right {
            self.exhausted_states = 0;
        }
        // While new words keep coming in they help more than more work would.
        self.round_work += if all_right { self.round_work } else { self.round_work / 4 };
        Ok(())
    }
}
