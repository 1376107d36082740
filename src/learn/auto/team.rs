//! Gives the members their turns, by the [`SCHEDULE`] and by what they gain.
//!
//! The next turn goes to the member that has had the least work for its weight. The weight is its share
//! in the schedule, raised by its part in the recent gains. Turns follow each other and only counted
//! work enters, so neither the machine nor the threads matter.

use std::time::{Duration, Instant};

use automata::search::{Attempt, Control, Stop};
use automata::{Result, tuning};

use super::judge::Ranking;
use super::schedule::{Entry, SCHEDULE, Situation, Turns};
use crate::task::{Hypothesis, Member, Standing, Task, Turn, Wanted};

tuning! { "auto":
    /// The work after the last gain, for each cubed bit of the best description. More finds the truth
    /// behind a near miss more often, and makes easy tasks slower.
    patience: f64 = 2000.0,
    /// A member that has made all recent gains gets this many shares more. A high value starves a
    /// member that gains nothing until it finds the answer.
    reward: f64 = 2.0,
}

/// The work in a second.
const SECOND: f64 = 1e9;
/// While the best hypothesis only memorizes and a member is gaining, the search gets this many times its budget.
const MOST_EXTENSION: f64 = 4.0;

/// With more exceptions than this, an answer mostly memorizes.
const MANY_EXCEPTIONS: usize = 50;

struct Seat {
    entry: &'static Entry,
    /// Its row in the schedule, counted from 1.
    row: usize,
    member: Box<dyn Member>,
    /// Grows while its guesses for oracles lose.
    losses: usize,
    /// The searches for a guess that it has yet to sit out.
    rests: usize,
}

/// The work that a member has had on the task at hand, and what it has gained.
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
        let mut team = Self::for_guesses();
        team.0.retain(|seat| !matches!(seat.entry.turns, Turns::LastOfGuess));
        team
    }
}

impl Team {
    /// All members of the schedule.
    pub fn for_guesses() -> Self {
        let seat = |(entry, row): (&'static Entry, usize)| Seat {
            entry,
            row,
            member: (entry.new)(),
            losses: 0,
            rests: 0,
        };
        Self(SCHEDULE.iter().zip(1..).map(seat).collect())
    }

    /// The members that search for automata themselves.
    pub fn without_formulas() -> Self {
        let mut team = Self::default();
        team.0.retain(|seat| !seat.member.finds_formulas());
        team
    }

    /// The member with this `name`, alone.
    #[cfg(test)]
    pub fn of_one(name: &str) -> Self {
        let mut team = Self::for_guesses();
        team.0.retain(|seat| seat.entry.name == name);
        team
    }

    /// Records that the member `winner` has made the chosen guess. A member that keeps losing skips more and more of
    /// the searches that follow. A loss counts less for the members that came `close`.
    pub fn rest_losers(&mut self, winner: &str, close: &[&str]) {
        const LOSSES_PER_REST: usize = 4;
        const MOST_RESTS: usize = 8;
        for Seat { entry, losses, rests, .. } in &mut self.0 {
            if entry.name == winner {
                *losses = 0;
            } else if *rests > 0 {
                *rests -= 1;
            } else {
                *losses += if close.contains(&entry.name) { 1 } else { 3 };
                *rests = (*losses / LOSSES_PER_REST).min(MOST_RESTS);
            }
        }
    }

    /// Lets the members work until nothing more is to be expected, or the time is up. Returns their work.
    pub(crate) fn compete(
        &mut self,
        ranking: &mut Ranking,
        effort: f64,
        control: &Control,
    ) -> Result<f64> {
        let mut accounts = vec![Account::default(); self.0.len()];
        let outcome = self.take_turns(&mut accounts, ranking, effort, control);
        for (seat, account) in self.0.iter().zip(&accounts).filter(|pair| pair.1.turns > 0) {
            let (states, best) = ranking.finalist_of(seat.entry.name).map_or(
                (0, "nothing better".into()),
                |finalist| {
                    (
                        finalist.states(),
                        format!("{:.0} bits and {} errors", finalist.bits, finalist.errors),
                    )
                },
            );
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
            Ok(accounts.iter().map(|account| account.work).sum())
        }
    }

    fn take_turns(
        &mut self,
        accounts: &mut [Account],
        ranking: &mut Ranking,
        effort: f64,
        control: &Control,
    ) -> Attempt<()> {
        let task = ranking.task;
        let mut spent = 0.0;
        let mut last_gain = 0.0;
        control.poll()?;
        while !task.examples.is_empty() && !ranking.is_final {
            let budget = allowance(task, &ranking.standing, effort, last_gain);
            let mut left = budget - spent;
            if left <= 0.0 && self.deserves_more_work(ranking, last_gain > 0.75 * spent) {
                left = (MOST_EXTENSION * budget - spent).min(budget / 4.0);
            }
            let weights = self.weights(accounts, task, &ranking.standing);
            let Some((next, share)) = self.next(accounts, &weights, spent / effort / SECOND, left)
            else {
                break;
            };
            let Seat { entry, row, member, .. } = &mut self.0[next];
            let account = &mut accounts[next];
            let began = Instant::now();
            let bits_before = ranking.standing.score(task);
            if account.turns == 0 {
                member.begin(task, effort);
            }
            ranking.learner = entry.name;
            ranking.precedence = *row;
            let done = member.work(Turn {
                task,
                control,
                judge: ranking,
                effort,
                work: (left * share) as u64 + 1,
            });
            account.turns += 1;
            account.time += began.elapsed();
            let work = (done? + std::mem::take(&mut ranking.work)) as f64;
            account.weighted_work += work / weights[next];
            account.work += work;
            spent += work;
            let bits = ranking.standing.score(task);
            if bits < bits_before - 0.5 {
                accounts.iter_mut().for_each(|account| account.gains /= 2.0);
                accounts[next].gains += f64::from(1.0 - bits.max(0.0) / bits_before.max(1.0));
                last_gain = spent;
                let states = ranking.standing.best.as_ref().map_or(0, Hypothesis::states);
                control.announce(entry.name, states, format!("{bits:.0} bits"));
            }
            control.poll()?;
        }
        Ok(())
    }

    /// Whether the search goes on beyond its budget. Large automata are often found late and all at once, and
    /// random signs never are.
    fn deserves_more_work(&self, ranking: &Ranking, has_gained_lately: bool) -> bool {
        let Some(best) = ranking.standing.best.as_ref().filter(|_| !ranking.task.is_provisional)
        else {
            return false;
        };
        let needs_many_exceptions = ranking.task.exceptions(best.errors) > MANY_EXCEPTIONS;
        let explains_something = 10 * best.errors < 9 * ranking.task.rarer;
        let is_gaining = (has_gained_lately && explains_something)
            || self.0.iter().any(|seat| seat.member.is_gaining());
        needs_many_exceptions && is_gaining
    }

    /// Each member's claim on the work. It is 0 if the member is not to work now.
    fn weights(&self, accounts: &[Account], task: &Task, standing: &Standing) -> Vec<f64> {
        let situation = Situation::of(task, standing);
        let all_gains = accounts.iter().map(|account| account.gains).sum::<f64>();
        let weight = |(Seat { entry, member, rests, .. }, account): (&Seat, &Account)| {
            let serves = task.wanted == Wanted::Automaton || member.finds_formulas();
            let is_of_use =
                serves && member.suits(task, standing) && (*rests == 0 || !task.is_guess);
            let share = if is_of_use { entry.share(situation) } else { 0.0 };
            share * (1.0 + TUNING.reward * account.gains / all_gains.max(f64::MIN_POSITIVE))
        };
        self.0.iter().zip(accounts).map(weight).collect()
    }

    /// The member whose turn it is after this many `seconds` of work, and its share of the work
    /// that is `left`.
    fn next(
        &self,
        accounts: &[Account],
        weights: &[f64],
        seconds: f64,
        left: f64,
    ) -> Option<(usize, f64)> {
        let able = || (0..self.0.len()).filter(|&seat| weights[seat] > 0.0);
        let turns = |seat: usize| self.0[seat].entry.turns;
        let regular = || able().filter(|&seat| matches!(turns(seat), Turns::Many) && left > 0.0);
        let is_due = |&seat: &usize| match turns(seat) {
            Turns::OneAfter(due) => {
                accounts[seat].turns == 0 && (seconds >= due || regular().count() == 0)
            }
            Turns::LastOfGuess => accounts[seat].turns == 0 && regular().count() == 0,
            Turns::Many => false,
        };
        let order = |&seat: &usize| (accounts[seat].weighted_work, -weights[seat]);
        let furthest_behind =
            || regular().min_by(|a, b| order(a).partial_cmp(&order(b)).expect("they are numbers"));
        let next = able().find(is_due).or_else(furthest_behind)?;
        let all_weights: f64 = regular().map(|seat| weights[seat]).sum();
        Some((next, weights[next] / all_weights.max(weights[next])))
    }
}

/// The work after which the search ends. A short description leaves few rivals to rule out.
fn allowance(task: &Task, standing: &Standing, effort: f64, last_gain: f64) -> f64 {
    /// Tolerated errors do not lengthen the search, except that they may hide this many bits of a better automaton.
    const HIDDEN_BITS: f32 = 50.0;
    /// The work that each letter of the sample causes outside the turns, in DPAInf and in the repair.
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
