//! Rounds of growing work. In each, a fixed number of annealing runs start from nothing or from the best
//! machines so far, so the result does not depend on the number of threads.

use std::sync::Arc;

use super::annealing::{Annealed, Cooling, Scored, anneal};
use super::features::Features;
use super::guarded::{Guarded, destuttered};
use super::machine::Machine;
use super::slices::Slices;
use super::tuning::TUNING;
use crate::task::{Hypothesis, Member, STUTTER_BITS, Standing, Task, Turn, Verdict, WorkingSet};
use automata::search::{Attempt, Control};
use rayon::prelude::*;

/// The runs of a round, and how many of their results go on.
const RUNS: usize = 8;
const ELITES: usize = 4;
/// The letters that the working set allows for each word, which keeps long loops from filling it.
const LETTERS_PER_WORD: usize = 14;
/// The work of one step of the evaluator.
const STEP_WORK: f64 = 1.5;

#[derive(Clone, Copy)]
enum Start<'a> {
    Fresh,
    Elite(usize),
    /// The machine for the best table, or for another member's best.
    Table(&'a Machine),
}

#[derive(Default)]
pub(crate) struct GuardSearch {
    features: Arc<Features>,
    words: WorkingSet,
    /// The working set as bit slices, or `None` if the words have changed since those were made.
    slices: Option<Slices>,
    /// The machines that runs go on from, the best first.
    elites: Vec<Scored>,
    /// Whether the elite machines are from an earlier task. Then only one run of a round starts
    /// from nothing.
    is_resumed: bool,
    run_steps: u64,
    rounds: u64,
}

pub(super) fn working_set(task: &Task) -> WorkingSet {
    WorkingSet::of_lassos(&task.examples, TUNING.words, LETTERS_PER_WORD)
}

impl Member for GuardSearch {
    fn begin(&mut self, task: &Task, effort: f64) {
        self.words = working_set(task);
        self.slices = None;
        // Only the propositions themselves mean the same in the next task.
        let lasting = Features::of_propositions(task).filter(|_| task.is_provisional);
        self.elites.retain(|_| lasting.is_some());
        self.features =
            Arc::new(lasting.unwrap_or_else(|| Features::new(task, self.words.examples())));
        self.is_resumed = !self.elites.is_empty();
        self.run_steps =
            TUNING.first_run.min((effort * 8.0 * TUNING.first_run as f64) as u64 + 1000);
    }

    fn work(&mut self, turn: Turn) -> Attempt<u64> {
        if self.features.len() == 0 {
            return Ok(turn.work);
        }
        let allowed = (turn.work as f64 / STEP_WORK) as u64 / RUNS as u64;
        let steps = self.run_steps.min(allowed.max(self.run_steps / 4));
        let longest = (turn.effort.max(1.0).sqrt() * TUNING.longest_run) as u64;
        self.run_steps = (self.run_steps + self.run_steps * 3 / 5).min(longest);
        let found = self.round(&turn, steps)?;
        self.offer(found, turn)?;
        Ok(((steps * RUNS as u64) as f64 * STEP_WORK) as u64)
    }
}

impl GuardSearch {
    /// The machines that this round's runs start from. Each elite machine starts one, and the best
    /// starts two.
    fn starts<'a>(&self, table: Option<&'a Machine>) -> [Start<'a>; RUNS] {
        std::array::from_fn(|run| match table {
            _ if run <= ELITES && run % ELITES < self.elites.len() => Start::Elite(run % ELITES),
            Some(machine) if run == RUNS - 1 => Start::Table(machine),
            None if run == RUNS - 1 && !self.elites.is_empty() => Start::Elite(0),
            _ if run == RUNS - 2 && self.is_resumed => Start::Elite(0),
            _ => Start::Fresh,
        })
    }

    /// The best machine of each run, the best first.
    fn round(
        &mut self,
        Turn { task, control, judge, .. }: &Turn,
        steps: u64,
    ) -> Attempt<Vec<Scored>> {
        if self.slices.is_none() {
            self.slices = Some(Slices::new(self.words.examples(), &self.features));
            self.elites.iter_mut().for_each(|elite| elite.total = f32::INFINITY);
        }
        let Standing { best, finalists, .. } = judge.standing();
        let in_turn = finalists
            .get(self.rounds as usize % (finalists.len() + 1))
            .filter(|finalist| finalist.learner != "guards");
        let table = in_turn.or(best.as_ref()).and_then(Hypothesis::table);
        let table =
            table.and_then(|dpa| Machine::for_table(dpa, &self.features, &task.restriction));
        let starts = self.starts(table.as_ref());
        let first_seed = self.rounds * RUNS as u64;
        let run = |(run, &start)| self.run(start, task, steps, first_seed + run as u64, control);
        let results: Vec<_> =
            starts.par_iter().enumerate().with_max_len(1).map(run).collect::<Attempt<_>>()?;
        self.rounds += 1;

        let mut found = Vec::new();
        for (Annealed { best, promising }, start) in results.into_iter().zip(starts) {
            found.push(best);
            match start {
                Start::Elite(parent) if promising.total < self.elites[parent].total => {
                    self.elites[parent] = promising
                }
                Start::Elite(_) => {}
                Start::Fresh | Start::Table(_) => self.elites.push(promising),
            }
        }
        self.elites.sort_by(|a, b| a.total.total_cmp(&b.total));
        self.elites.dedup_by(|a, b| (a.total - b.total).abs() < 0.01);
        self.elites.truncate(ELITES);
        found.sort_by(|a, b| a.total.total_cmp(&b.total));
        Ok(found)
    }

    fn run(
        &self,
        start: Start,
        task: &Task,
        work: u64,
        seed: u64,
        control: &Control,
    ) -> Attempt<Annealed> {
        let slices = self.slices.as_ref().expect("the round has cut them");
        let hottest = (slices.words.len() as f32 / TUNING.words_when_hot).max(1.0);
        let warm = libm::powf(hottest, fastrand::Rng::with_seed(seed).f32());
        let (machine, heat) = match start {
            Start::Fresh => {
                (&Machine::constant(seed.is_multiple_of(2), &task.restriction), hottest)
            }
            Start::Elite(elite) => (&self.elites[elite].machine, warm),
            Start::Table(machine) => (machine, warm),
        };
        let cooling = Cooling { work, heat, error_weight: task.error_weight(), seed };
        anneal(machine, slices, &task.restriction, cooling, control)
    }

    fn offer(&mut self, found: Vec<Scored>, Turn { task, judge, .. }: Turn) -> Attempt<()> {
        let guarded =
            |machine| Guarded { machine, features: Arc::clone(&self.features) }.into_hypothesis();
        for Scored { machine, errors, .. } in found {
            let mut hypothesis = match task.has_many_letters() {
                true => guarded(machine.clone()),
                false => judge.describe(
                    machine.table(&self.features.of_letter, task.restriction.priorities.start),
                    &[],
                ),
            };
            hypothesis.errors = errors as usize;
            let is_close =
                task.score(&hypothesis) < judge.standing().score(task) + 2.0 * STUTTER_BITS;
            // The hypothesis's errors join the working set if it fits that set. If not, they may
            // just be wrong signs.
            if let Verdict::Wrong(words) = judge.consider(hypothesis)?
                && 200 * errors as usize <= self.words.len()
                && self.words.len() < 2 * TUNING.words
                && self.words.add_violations(&task.examples, words.into_iter())
            {
                self.slices = None;
            }
            // The judge does this for tables.
            if is_close
                && task.has_many_letters()
                && let Some(other) = destuttered(&machine, task)
            {
                judge.consider(guarded(other))?;
            }
        }
        Ok(())
    }
}
