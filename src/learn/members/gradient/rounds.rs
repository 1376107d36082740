//! Stages of descent. After each, the automaton is rounded and perhaps repaired, and its states are renewed.
//!
//! Repairs get more work the better the rounded table already fits. If the loss has long stopped falling, the automaton
//! gets half as many states again. At the most states that the sample can support, the descent begins anew.

use automata::search::{Attempt, Control};

use super::descent::Descent;
use super::matrix::WIDTH;
use super::repair::Repair;
use super::soft::MOST_STATES;
use super::tuning::TUNING;
use crate::task::{Member, Standing, Task, Turn, Verdict, WorkingSet};

/// The steps of a stage. A state and its copy need about this many to part.
const STAGE: usize = 100;
/// A smaller sample has too few bits for a table that the other members cannot find.
const LEAST_WORDS: usize = 200;
/// If there are fewer short words than this, longer ones are added, up to the next number of
/// letters.
const ENOUGH_WORDS: usize = 1000;
const MOST_LETTERS: usize = 512;
const MOST_ROWS: usize = 2 * MOST_STATES;
/// The words on which tables are repaired at first, and the letters that are allowed for each.
const REPAIR_WORDS: usize = 4000;
const REPAIR_LETTERS: usize = 40;
/// The work of a multiplication, of a weight's update, and of a step of an exact run.
const PRODUCT_WORK: f64 = 0.17;
const UPDATE_WORK: f64 = 5.0;
const RUN_WORK: f64 = 2.5;

#[derive(Default)]
pub(crate) struct GradientSearch {
    descent: Option<Descent>,
    /// The descent draws from this many of the task's first words.
    short_words: usize,
    exact_words: WorkingSet,
    turn_steps: usize,
    /// The steps of this stage so far, and the sum of their losses.
    stage_steps: usize,
    stage_loss: f32,
    /// The least loss of a stage, and the steps since then.
    least_loss: f32,
    idle_steps: usize,
    /// The stages of all descents so far, and the last one that has clearly lowered the loss.
    stages: usize,
    last_gaining_stage: usize,
    /// The work that repairs may still do. It grows with the work of the descent, and faster if the
    /// fit is good.
    credit: f64,
    restarts: u64,
}

/// How many words have at most this many `letters`.
fn words_up_to(letters: usize, task: &Task) -> usize {
    task.examples.partition_point(|(spoke, cycle)| spoke + cycle <= letters)
}

/// A table has some 7 bits for each transition, and a sign says about a quarter of a bit.
fn most_states(task: &Task) -> usize {
    let rows = (task.examples.len() / 14).min(MOST_ROWS);
    (rows / task.letters.len() / WIDTH).max(2) * WIDTH
}

impl Member for GradientSearch {
    fn suits(&self, task: &Task, standing: &Standing) -> bool {
        let has_errors = standing.best.as_ref().is_none_or(|best| best.errors > 0);
        (has_errors || task.has_long_loops())
            && task.finite == 0
            && (2..=MOST_ROWS / (2 * WIDTH)).contains(&task.letters.len())
            && words_up_to(MOST_LETTERS, task) >= LEAST_WORDS
    }

    /// The loss stays level for long stretches, so a gain counts until twice as many stages again have passed.
    fn is_gaining(&self) -> bool {
        self.stages < 3 * self.last_gaining_stage
    }

    fn begin(&mut self, task: &Task, _: f64) {
        let enough = words_up_to(MOST_LETTERS, task).min(ENOUGH_WORDS);
        let short_words = words_up_to(TUNING.long_word, task).max(enough);
        *self = Self { short_words, turn_steps: 1, ..Self::default() };
    }

    fn work(&mut self, turn: Turn) -> Attempt<u64> {
        // From outside the pool, each step would first have to wake its threads.
        let mut work = rayon::scope(|_| self.descend(turn.task, turn.work, turn.control))?;
        self.credit += work / 32.0;
        if self.stage_steps == STAGE {
            let task = turn.task;
            work += self.offer(work, turn)?;
            self.next_stage(task);
        }
        Ok(work as u64)
    }
}

impl GradientSearch {
    /// Takes steps until the stage ends or the work that is `allowed`, and returns the work.
    fn descend(&mut self, task: &Task, allowed: u64, control: &Control) -> Attempt<f64> {
        let descent = self.descent.get_or_insert_with(|| {
            self.least_loss = f32::INFINITY;
            self.idle_steps = 0;
            self.restarts += 1;
            let states = TUNING.first_states.min(most_states(task));
            Descent::new(states, task.letters.len(), self.restarts)
        });
        let end = STAGE.min(self.stage_steps + self.turn_steps);
        let mut work = 0.0;
        self.turn_steps = STAGE.min(2 * self.turn_steps);
        while self.stage_steps < end && work < allowed as f64 {
            control.poll()?;
            let (loss, products) = descent.step(&task.examples, self.short_words);
            self.stage_steps += 1;
            self.stage_loss += loss;
            work += PRODUCT_WORK * products as f64
                + UPDATE_WORK * descent.soft.steps.entries().len() as f64;
        }
        Ok(work)
    }

    /// Rounds, repairs as far as the credit goes, and returns the work.
    fn offer(
        &mut self,
        stage_work: f64,
        Turn { task, control, judge, work: allowed, .. }: Turn,
    ) -> Attempt<f64> {
        let mut dpa = self.descent.as_ref().expect("a stage has ended").soft.rounded();
        if self.exact_words.len() == 0 {
            self.exact_words = WorkingSet::new(&task.examples, REPAIR_WORDS, REPAIR_LETTERS);
        }
        let state_price = if task.tolerance.is_some() { 2 } else { 0 };
        let mut work = 0.0;
        let polled = &self.exact_words.examples()[..LEAST_WORDS.min(self.exact_words.len())];
        let errors = polled.iter().filter(|example| dpa.misclassifies(example)).count();
        let positive = polled.iter().filter(|example| example.positive).count();
        if 2 * errors < positive.min(polled.len() - positive) {
            self.credit += stage_work;
        }
        while self.credit > 0.0 && work < allowed as f64 {
            let words = self.exact_words.examples();
            let mut repair = Repair::new(&dpa, words, state_price);
            let most = (allowed as f64 - work).min(8.0 * stage_work.max(self.credit));
            repair.climb((most / RUN_WORK) as u64, control)?;
            let has_learned =
                200 * repair.trial.errors() <= words.len() && task.tolerance.is_none();
            dpa = repair.trial.dpa;
            work += RUN_WORK * repair.work as f64;
            let hypothesis = judge.describe(dpa.clone(), words);
            match judge.consider(hypothesis)? {
                Verdict::Wrong(wrong)
                    if has_learned
                        && self
                            .exact_words
                            .add_violations(&task.examples, wrong.iter().copied()) => {}
                _ => break,
            }
        }
        self.credit -= work;
        Ok(work)
    }

    /// If the loss has long stopped falling, the automaton gets more states. If it has the most
    /// states already, the descent begins anew.
    fn next_stage(&mut self, task: &Task) {
        /// A smaller share of the loss is chance.
        const GAIN: f32 = 0.1;
        self.stages += 1;
        if self.stage_loss < (1.0 - GAIN) * self.least_loss {
            if self.least_loss.is_finite() {
                self.last_gaining_stage = self.stages;
            }
            self.least_loss = self.stage_loss;
            self.idle_steps = 0;
        } else {
            self.idle_steps += STAGE;
        }
        self.stage_steps = 0;
        self.stage_loss = 0.0;
        let descent = self.descent.as_mut().expect("a stage has ended");
        let states = descent.soft.states;
        if self.idle_steps < TUNING.patience * states {
            descent.renew(states);
        } else if states < most_states(task) {
            descent.renew((states * 3 / 2).next_multiple_of(WIDTH).min(most_states(task)));
            self.idle_steps = 0;
        } else {
            self.descent = None;
        }
    }
}
