//! The search over rules, which suits samples with many letters or wrong signs.
//!
//! It goes in rounds of growing work. In each, a fixed number of annealing runs start from nothing
//! or from the best machines so far, so the result does not depend on the number of threads.

use std::time::Instant;

use rayon::prelude::*;

use super::projection;
use super::ranking::{Form, Ranking, Verdict};
use super::working_set::WorkingSet;
use crate::automata::Dpa;
use crate::learn::beam::{Plan, voting};
use crate::learn::guards::{Annealed, Machine, Schedule, Scored, Slices, anneal};
use crate::learn::problem::options::{Member, Options};
use crate::learn::problem::task::Task;
use crate::search::{Attempt, Control};

/// Ten blocks. More would only slow down the candidates that are taken. Half, this and twice find
/// 13, 14 and 14 of 24 in suite `rules`.
pub(super) const WORDS: usize = 2560;
/// The letters that the working set allows for each word, which keeps long loops from filling it.
/// Half or twice finds as many in suite `rules`.
pub(super) const LETTERS_PER_WORD: usize = 14;
/// Runs in a round, and how many of their results go on. On twelve specifications, four longer runs
/// gave an accuracy of 0.965 against 0.967, and more but shorter runs from the best 0.964 against 0.980.
const RUNS: usize = 8;
const ELITES: usize = 4;
/// The work of a run in the first round and at most. A unit takes about 1.5 ns. In suite `rules`,
/// which has 14 of 24 found, half and twice of the first find 12 and 11, and of the second 13 and
/// 14.
const FIRST_RUN: u64 = 500_000;
const LONGEST_RUN: f64 = 1e8;
/// The work after which the search ends in any case: about nine seconds of one core. Half, this and
/// twice leave 1214, 353 and 103 states in suite `rules`, in 11, 17 and 27 s.
const MOST_WORK: f64 = 6e9;
/// The share of that for noisy samples, where the beam in which words vote takes time too. Half,
/// this and twice find 25, 27 and 27 of 42 in suite `noisy`.
const NOISY_SHARE: f64 = 0.65;
/// The work that is spent after the last gain, for each cubed bit of the best description. At 500, a few
/// searches on specifications ended while they still needed exceptions.
const PATIENCE: f64 = 1200.0;
/// A fresh run starts as if it had only this many words. 60 gave 0.945 and 400 gave 0.956.
const WORDS_WHEN_HOT: f32 = 700.0;

/// A machine that runs go on from, and the learner that its line began with.
type Elite = (Scored, &'static str);

/// What a search hands on to the next, for a sample with a few more words.
#[derive(Default)]
pub(crate) struct Memory {
    elites: Vec<Elite>,
    rounds: u64,
}

/// What a run starts from.
#[derive(Clone, Copy)]
enum Start<'m> {
    Fresh,
    Elite(usize),
    /// The beam's answer over the atoms of this elite.
    Projected(usize),
    /// The answer of the beam in which words vote.
    Voted,
    /// A machine for the best table.
    Seed(&'m Machine),
}

pub(super) struct RuleSearch<'a> {
    task: &'a Task,
    control: &'a Control,
    effort: f64,
    projects: bool,
    votes: bool,
    /// Then only one run of a round starts from nothing.
    is_resumed: bool,
    words: WorkingSet<'a>,
    /// `None` when the words have changed.
    slices: Option<Slices>,
    /// The best first.
    elites: Vec<Elite>,
    run_work: u64,
    rounds: u64,
    spent: u64,
    spent_at_last_gain: u64,
}

impl<'a> RuleSearch<'a> {
    pub fn new(task: &'a Task, options: &Options, control: &'a Control) -> Self {
        Self {
            task,
            control,
            effort: options.effort_of(Member::Guards),
            projects: !options.without.contains(&Member::Projection),
            votes: task.tolerance.is_some()
                && !task.restriction.weak
                && !options.without.contains(&Member::Beam),
            words: WorkingSet::new(&task.examples, WORDS, LETTERS_PER_WORD),
            is_resumed: false,
            slices: None,
            elites: Vec::new(),
            run_work: FIRST_RUN.min((options.effort * 8.0 * FIRST_RUN as f64) as u64 + 1000),
            rounds: 0,
            spent: 0,
            spent_at_last_gain: 0,
        }
    }

    pub fn resume(&mut self, memory: &mut Memory) {
        Memory { elites: self.elites, rounds: self.rounds } = std::mem::take(memory);
        self.is_resumed = !self.elites.is_empty();
    }

    pub fn into_memory(self) -> Memory {
        Memory { elites: self.elites, rounds: self.rounds }
    }

    /// The work after which the search ends.
    fn allowance(&self, ranking: &Ranking) -> u64 {
        let patience = ranking.best.as_ref().map_or(MOST_WORK, |best| {
            // Errors that are tolerated will stay, but may hide that much more of an automaton.
            let most = if self.task.tolerance.is_some() { best.bits + 50.0 } else { f32::INFINITY };
            let bits = f64::from(ranking.score(best).min(most));
            PATIENCE * bits * bits * bits
        });
        (self.effort * patience + self.spent_at_last_gain as f64)
            .min(self.effort * MOST_WORK * if self.votes { NOISY_SHARE } else { 1.0 })
            as u64
    }

    /// Searches until the allowance is spent, or for `work` times the effort.
    pub fn run(&mut self, ranking: &mut Ranking, work: f64) -> Attempt<()> {
        if self.words.len() == 0 || ranking.features().len() == 0 {
            return Ok(());
        }
        let (began, rounds) = (Instant::now(), self.rounds);
        let pause_at = self.spent.saturating_add((self.effort * work) as u64);
        let longest = (self.effort.max(1.0).sqrt() * LONGEST_RUN) as u64;
        let mut outcome = Ok(());
        while outcome.is_ok() && self.spent < self.allowance(ranking).min(pause_at) {
            let left = (self.allowance(ranking).min(pause_at) - self.spent) / RUNS as u64;
            outcome = self.round(ranking, self.run_work.min(left.max(self.run_work / 4)));
            self.run_work = (self.run_work + self.run_work * 3 / 5).min(longest);
        }
        if self.rounds > rounds {
            ranking.report("guards", began, self.rounds, self.control);
        }
        outcome
    }

    /// Spends `work` times the effort on the best table so far, which is nearly right.
    pub fn polish(&mut self, ranking: &mut Ranking, work: f64) -> Attempt<()> {
        let Some(machine) = self.seed(ranking) else { return Ok(()) };
        self.elites = vec![(Scored::unscored(machine), "beam"); ELITES];
        self.run_work = (self.effort * work) as u64 / 64 + 1000;
        self.spent_at_last_gain = self.spent;
        self.run(ranking, work)
    }

    /// A machine for the best table so far.
    fn seed(&self, ranking: &Ranking) -> Option<Machine> {
        let Form::Table(dpa) = &ranking.best.as_ref()?.form else { return None };
        Machine::for_table(dpa, ranking.features(), &self.task.restriction)
    }

    /// Each elite goes on, the best twice. The last run is that in which the beam has a part.
    fn starts<'m>(&self, ranking: &Ranking, seed: Option<&'m Machine>) -> [Start<'m>; RUNS] {
        let if_known =
            |elite: usize, start| if elite < self.elites.len() { start } else { Start::Fresh };
        let projected = [0, 1, 0, 2][self.rounds as usize % 4];
        std::array::from_fn(|run| match (run, seed) {
            (..=ELITES, _) => if_known(run % ELITES, Start::Elite(run % ELITES)),
            _ if run == RUNS - 2 && self.votes && !ranking.prefers_rules() && self.rounds >= 4 => {
                Start::Voted
            }
            (_, Some(seed)) if run == RUNS - 1 => Start::Seed(seed),
            _ if run == RUNS - 1 && self.projects && ranking.prefers_rules() => {
                if_known(projected, Start::Projected(projected))
            }
            _ if self.is_resumed && run == RUNS - 2 => Start::Elite(0),
            _ => Start::Fresh,
        })
    }

    fn round(&mut self, ranking: &mut Ranking, work: u64) -> Attempt<()> {
        if self.slices.is_none() {
            self.slices = Some(Slices::new(self.words.examples(), ranking.features()));
            self.elites.iter_mut().for_each(|(elite, _)| elite.total = f32::INFINITY);
        }
        let seed = self.seed(ranking);
        let starts = self.starts(ranking, seed.as_ref());
        let first = self.rounds * RUNS as u64;
        let one_run = |(run, &start)| self.one_run(start, ranking, work, first + run as u64);
        let results: Vec<_> =
            starts.par_iter().enumerate().with_max_len(1).map(one_run).collect::<Attempt<_>>()?;
        (self.rounds, self.spent) = (self.rounds + 1, self.spent + work * RUNS as u64);

        let mut answers = Vec::new();
        for ((met, learner), start) in results.into_iter().zip(starts) {
            answers.push((met.best, learner));
            match start {
                Start::Fresh | Start::Voted | Start::Seed(_) => {
                    self.elites.push((met.promising, learner))
                }
                Start::Elite(parent) | Start::Projected(parent) => {
                    if met.promising.total < self.elites[parent].0.total {
                        self.elites[parent] = (met.promising, learner);
                    }
                }
            }
        }
        self.elites.sort_by(|a, b| a.0.total.total_cmp(&b.0.total));
        self.elites.dedup_by(|a, b| (a.0.total - b.0.total).abs() < 0.01);
        self.elites.truncate(ELITES);
        answers.sort_by(|a, b| a.0.total.total_cmp(&b.0.total));
        self.rank(answers, ranking)
    }

    fn one_run(
        &self,
        start: Start,
        ranking: &Ranking,
        work: u64,
        seed: u64,
    ) -> Attempt<(Annealed, &'static str)> {
        let slices = self.slices.as_ref().expect("the round has cut them");
        let restriction = &self.task.restriction;
        let hottest = (slices.words.len() as f32 / WORDS_WHEN_HOT).max(1.0);
        let mut random = fastrand::Rng::with_seed(seed);
        let warm = libm::powf(hottest, random.f32());
        let run = |start: &Machine, heat: f32, work: u64, learner| {
            let schedule = Schedule { work, heat, error_weight: ranking.error_weight(), seed };
            Ok((anneal(start, slices, restriction, schedule, self.control)?, learner))
        };
        match start {
            Start::Fresh => run(
                &Machine::constant(seed.is_multiple_of(2), restriction),
                hottest,
                work,
                "guards",
            ),
            Start::Seed(machine) => run(machine, warm, work, "guards"),
            Start::Elite(elite) => {
                run(&self.elites[elite].0.machine, warm, work, self.elites[elite].1)
            }
            Start::Voted => run(&self.voted(ranking, work)?, 1.0, work / 2, "beam"),
            Start::Projected(elite) => {
                let (model, learner) = (&self.elites[elite].0.machine, self.elites[elite].1);
                let max_states = model.states() + [3, 6, 12][self.rounds as usize / 4 % 3];
                let plan = Plan { max_states, work: work / 8, even_sizes: random.bool() };
                let problem = (self.task, ranking.features());
                let found =
                    projection::search(model, problem, self.words.examples(), plan, self.control)?;
                let shortest = found.iter().min_by_key(|machine| machine.rules.len());
                run(shortest.unwrap_or(model), 1.5, work / 2, shortest.map_or(learner, |_| "beam"))
            }
        }
    }

    /// The best answer of the beam in which words vote.
    fn voted(&self, ranking: &Ranking, work: u64) -> Attempt<Machine> {
        let (max_states, restriction) =
            ([12, 18, 26, 18][self.rounds as usize % 4], &self.task.restriction);
        let found = voting::search(
            self.task,
            self.words.examples(),
            max_states,
            3 * work / 2,
            self.control,
        )?;
        let fitted = |dpa: Dpa| Machine::for_table(&dpa.reduced(), ranking.features(), restriction);
        Ok(found
            .into_iter()
            .find_map(fitted)
            .unwrap_or_else(|| Machine::constant(true, restriction)))
    }

    fn rank(&mut self, answers: Vec<Elite>, ranking: &mut Ranking) -> Attempt<()> {
        let best_score = |ranking: &Ranking| {
            ranking.best.as_ref().map_or(f32::INFINITY, |best| ranking.score(best))
        };
        let before = best_score(ranking);
        for (scored, learner) in answers {
            let mut found = ranking.machine(&scored.machine, learner);
            found.errors = scored.errors as usize;
            // Its errors help if it has learned the working set, but not if they are wrong signs.
            if let Verdict::Wrong(words) = ranking.consider(found)?
                && 200 * scored.errors as usize <= self.words.len()
                && self.words.len() < 2 * WORDS
                && self.words.add_violations(words.into_iter())
            {
                self.slices = None;
            }
        }
        if best_score(ranking) < before - 1.0 {
            self.spent_at_last_gain = self.spent;
        }
        Ok(())
    }
}
