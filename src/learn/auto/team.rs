//! Gives the members their turns, by the [`SCHEDULE`] and by what they gain.
//!
//! The next turn goes to the member that has had the least work for its weight. The weight is its share
//! in the schedule, raised by its part in the recent gains. Turns follow each other and only counted
//! work enters, so neither the machine nor the threads matter.

use std::time::{Duration, Instant};

use super::ranking::Ranking;
use super::schedule::{Entry, SCHEDULE, Situation, Turns};
use crate::error::Result;
use crate::learn::problem::{Member, Standing, Task, Turn};
use crate::search::{Attempt, Control, Stop, tuning};

tuning! { "auto":
    /// The work after the last gain, for each cubed bit of the best description. More finds the truth
    /// behind a near miss more often, and makes easy tasks slower.
    patience: f64 = 2000.0,
    /// How many times its share a member gets more if all recent gains are its own. Too much starves a
    /// member that gains nothing until it finds the answer.
    reward: f64 = 2.0,
}

/// The work in a second.
const SECOND: f64 = 1e9;

struct Seat {
    entry: &'static Entry,
    member: Box<dyn Member>,
}

/// What a member has had and done on the task at hand.
#[derive(Clone, Default)]
struct Account {
    turns: usize,
    time: Duration,
    work: f64,
    /// The sum of each turn's work divided by the weight at that time.
    weighted_work: f64,
    /// The shares by which it has shortened the best description. Older gains count less.
    gains: f64,
}

/// The members, with what they remember from earlier tasks.
pub(crate) struct Team(Vec<Seat>);

impl Default for Team {
    fn default() -> Self {
        Self::of(|_| true)
    }
}

impl Team {
    /// The members whose names are `chosen`.
    pub fn of(chosen: impl Fn(&str) -> bool) -> Self {
        let entries = SCHEDULE.iter().filter(|entry| chosen(entry.name));
        Self(entries.map(|entry| Seat { entry, member: (entry.new)() }).collect())
    }

    pub fn of_formulas() -> Self {
        Self::of(|name| name == "formulas")
    }

    /// Lets the members work until nothing more is to be expected, or the time is up. Returns their work.
    pub(super) fn compete(
        &mut self,
        ranking: &mut Ranking,
        effort: f64,
        control: &Control,
    ) -> Result<f64> {
        let mut accounts = vec![Account::default(); self.0.len()];
        let outcome = self.take_turns(&mut accounts, ranking, effort, control);
        for (seat, account) in self.0.iter().zip(&accounts).filter(|pair| pair.1.turns > 0) {
            let (states, best) =
                ranking.finalist_of(seat.entry.name).map_or((0, "nothing better".into()), |own| {
                    (own.states(), format!("{:.0} bits and {} errors", own.bits, own.errors))
                });
            let began = Instant::now().checked_sub(account.time).unwrap_or_else(Instant::now);
            control.record(
                seat.entry.name,
                began,
                states,
                &format!("{best} after {} turns", account.turns),
            );
        }
        if let Err(Stop::Failed(error)) = outcome {
            Err(error)
        } else {
            Ok(accounts.iter().map(|own| own.work).sum())
        }
    }

    fn take_turns(
        &mut self,
        accounts: &mut [Account],
        ranking: &mut Ranking,
        effort: f64,
        control: &Control,
    ) -> Attempt<()> {
        let (task, mut spent, mut last_gain) = (ranking.task, 0.0, 0.0);
        control.poll()?;
        while !task.examples.is_empty() && !ranking.is_final {
            let left = allowance(task, &ranking.standing, effort, last_gain) - spent;
            let weights = self.weights(accounts, task, &ranking.standing);
            let Some((next, share)) = self.next(accounts, &weights, spent / effort / SECOND, left)
            else {
                break;
            };
            let (Seat { entry, member }, account) = (&mut self.0[next], &mut accounts[next]);
            let (began, before) = (Instant::now(), ranking.standing.score(task));
            if account.turns == 0 {
                member.begin(task, effort);
            }
            ranking.learner = entry.name;
            let done = member.work(Turn {
                task,
                control,
                judge: ranking,
                effort,
                work: (left * share) as u64 + 1,
            });
            (account.turns, account.time) = (account.turns + 1, account.time + began.elapsed());
            let work = (done? + std::mem::take(&mut ranking.work)) as f64;
            account.weighted_work += work / weights[next];
            (account.work, spent) = (account.work + work, spent + work);
            let after = ranking.standing.score(task);
            if after < before - 0.5 {
                accounts.iter_mut().for_each(|account| account.gains /= 2.0);
                accounts[next].gains += f64::from(1.0 - after.max(0.0) / before.max(1.0));
                last_gain = spent;
                control.announce(
                    entry.name,
                    ranking.standing.best.as_ref().map_or(0, |own| own.states()),
                    format!("{after:.0} bits"),
                );
            }
            control.poll()?;
        }
        Ok(())
    }

    /// Each member's claim on the work. It is 0 if the member is not to work now.
    fn weights(&self, accounts: &[Account], task: &Task, standing: &Standing) -> Vec<f64> {
        let (situation, all_gains) =
            (Situation::of(task, standing), accounts.iter().map(|own| own.gains).sum::<f64>());
        let weight = |(Seat { entry, member }, account): (&Seat, &Account)| {
            let share = if member.suits(task, standing) { entry.share(situation) } else { 0.0 };
            share * (1.0 + TUNING.reward * account.gains / all_gains.max(f64::MIN_POSITIVE))
        };
        self.0.iter().zip(accounts).map(weight).collect()
    }

    /// Whose turn it is after so many `seconds` of work, and its share of the work that is `left`.
    fn next(
        &self,
        accounts: &[Account],
        weights: &[f64],
        seconds: f64,
        left: f64,
    ) -> Option<(usize, f64)> {
        let (able, turns) = (
            || (0..self.0.len()).filter(|&seat| weights[seat] > 0.0),
            |seat: usize| self.0[seat].entry.turns,
        );
        let regular = || able().filter(|&seat| matches!(turns(seat), Turns::Many) && left > 0.0);
        let is_due = |&seat: &usize| matches!(turns(seat), Turns::OneAfter(due) if accounts[seat].turns == 0 && (seconds >= due || regular().count() == 0));
        let order = |&seat: &usize| (accounts[seat].weighted_work, -weights[seat]);
        let next = able().find(is_due).or_else(|| {
            regular().min_by(|a, b| order(a).partial_cmp(&order(b)).expect("they are numbers"))
        })?;
        Some((
            next,
            weights[next] / regular().map(|seat| weights[seat]).sum::<f64>().max(weights[next]),
        ))
    }
}

/// The work after which the search ends. A short description leaves few rivals to rule out.
fn allowance(task: &Task, standing: &Standing, effort: f64, last_gain: f64) -> f64 {
    /// Errors that are tolerated will stay, but may hide so many more bits of an automaton.
    const HIDDEN_BITS: f32 = 50.0;
    /// What each letter of the sample takes outside the turns, in DPAInf and in mending.
    const LETTER_WORK: f64 = 800.0;
    let pace = Situation::of(task, standing).pace();
    let most = effort * pace.most_seconds * SECOND;
    let most = most - (LETTER_WORK * task.examples.bytes() as f64).min(most / 2.0);
    standing.best.as_ref().map_or(most, |best| {
        let at_most =
            if task.tolerance.is_some() { best.bits + HIDDEN_BITS } else { f32::INFINITY };
        let bits = f64::from(task.score(best).min(at_most).max(1.0));
        let density = bits / task.examples.len() as f64;
        let doubt = (2.0 * density).clamp(pace.least_doubt, 1.0);
        let patience = effort * TUNING.patience * bits * bits * bits * doubt * doubt;
        let share = if best.errors == 0 { (4.0 * density).clamp(pace.after_fit, 1.0) } else { 1.0 };
        most.min(last_gain + patience.min(most * share))
    })
}
