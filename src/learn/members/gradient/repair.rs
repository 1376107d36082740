//! Hill climbing from a nearly right table to a right and small one.
//!
//! Each move lowers the errors plus the price of the states. The cheap kinds of move are tried first.

use super::trial::{Touched, Trial};
use automata::search::{Attempt, Control};
use automata::words::{Example, Letter};
use automata::{Dpa, Priority, State};
use rayon::prelude::*;

/// A new target and priority for a transition. With a `letter`, the transition is led to a copy of its
/// target instead, and the copy gets them on that letter.
#[derive(Clone, Copy)]
struct Change {
    transition: usize,
    letter: Option<Letter>,
    outcome: (State, Priority),
}

impl Change {
    fn applied_to(self, dpa: &Dpa) -> Dpa {
        let mut changed = dpa.clone();
        let mut transition = self.transition;
        if let Some(letter) = self.letter {
            let copy = State::new(dpa.states());
            changed.push_state(dpa.row(dpa.ts.target(transition)));
            changed.ts.set_target(transition, copy);
            transition = dpa.ts.transition(copy, letter);
        }
        changed.set(transition, self.outcome);
        changed
    }
}

pub(super) struct Repair<'a> {
    pub trial: Trial<'a>,
    /// The errors that a state is worth.
    state_price: isize,
    /// The work so far, counted in steps of runs.
    pub work: u64,
}

impl<'a> Repair<'a> {
    pub fn new(dpa: &Dpa, words: &'a [Example], state_price: isize) -> Self {
        let mut work = 0;
        Self { trial: Trial::new(&dpa.quotient(State::index), words, &mut work), state_price, work }
    }

    /// Makes improving moves until none is left, or until about this much `work` is done.
    pub fn climb(&mut self, work: u64, control: &Control) -> Attempt<()> {
        while self.work < work {
            control.poll()?;
            let reachable = self.trial.dpa.quotient(State::index);
            if reachable.states() < self.trial.dpa.states() {
                self.adopt(&reachable);
            }
            // With many errors left, new states would only learn them by heart.
            let is_close = 8 * self.trial.errors() <= self.trial.words.len();
            let has_moved = self.change_transitions(false)
                || self.change_start()
                || (is_close
                    && (self.fit_priorities()
                        || self.drop_states()
                        || self.change_transitions(true)));
            if !has_moved {
                break;
            }
        }
        Ok(())
    }

    fn adopt(&mut self, dpa: &Dpa) {
        self.trial = Trial::new(dpa, self.trial.words, &mut self.work);
    }

    /// Finds the best change for each transition, and makes those that still gain after the better ones.
    fn change_transitions(&mut self, by_copies: bool) -> bool {
        let trial = &self.trial;
        let least = 1 + if by_copies { self.state_price } else { 0 };
        let best_for = |transition: usize| {
            let mut best = None;
            let mut work = 0;
            for change in changes(&trial.dpa, transition, by_copies) {
                let least = best.map_or(least, |(gain, _)| gain + 1);
                let changed = change.applied_to(&trial.dpa);
                let gain = trial.gain(&changed, &trial.users[transition], least, &mut work);
                best = gain.map(|gain| (gain, change)).or(best);
            }
            (best, work)
        };
        let suspects =
            (0..trial.users.len()).into_par_iter().filter(|&edge| !trial.users[edge][1].is_empty());
        let (found, work): (Vec<_>, Vec<u64>) = suspects.map(best_for).unzip();
        self.work += work.iter().sum::<u64>();
        let mut found = Vec::from_iter(found.into_iter().flatten());
        found.sort_by_key(|&(gain, _)| -gain);
        let mut has_gained = false;
        for (_, change) in found {
            let changed = change.applied_to(&self.trial.dpa);
            if self
                .trial
                .gain(&changed, &self.trial.users[change.transition], least, &mut self.work)
                .is_some()
            {
                self.adopt(&changed);
                has_gained = true;
            }
        }
        has_gained
    }

    fn change_start(&mut self) -> bool {
        let dpa = &self.trial.dpa;
        let starting_in = |start: State| {
            let swapped = |state| match state {
                State::INITIAL => start,
                _ if state == start => State::INITIAL,
                _ => state,
            };
            Dpa::from_fn(dpa.states(), dpa.letters(), |state, letter| {
                let (target, priority) = dpa.step(swapped(state), letter);
                (swapped(target), priority)
            })
        };
        let is_better =
            |other: &Dpa| self.trial.gain(other, &self.trial.all, 1, &mut self.work).is_some();
        let better = State::first(dpa.states()).skip(1).map(starting_in).find(is_better);
        better.inspect(|better| self.adopt(better)).is_some()
    }

    /// If the targets are right, priorities that fit all words can be computed.
    fn fit_priorities(&mut self) -> bool {
        if self.trial.errors() == 0 {
            return false;
        }
        let ts = self.trial.dpa.ts.clone();
        let all = Priority::ACCEPTING..Priority::MAX;
        let fitted = self.trial.loops(&mut self.work).priorities(ts.transitions(), &all, &mut 0);
        fitted.map(|priorities| self.adopt(&Dpa { ts, priorities })).is_some()
    }

    fn drop_states(&mut self) -> bool {
        let mut has_dropped = false;
        for state in State::first(self.trial.dpa.states()).skip(1) {
            if let Some(smaller) = self.without(state) {
                self.adopt(&smaller);
                has_dropped = true;
            }
        }
        has_dropped
    }

    /// The table in which all transitions into `state` lead to one other state, or each to its own.
    fn without(&mut self, state: State) -> Option<Dpa> {
        let trial = &self.trial;
        let least = -self.state_price;
        let work = &mut self.work;
        let is_entry = |&edge: &usize| {
            trial.dpa.ts.target(edge) == state && trial.dpa.ts.source(edge) != state
        };
        let entries = Vec::from_iter((0..trial.users.len()).filter(is_entry));
        let others = State::first(trial.dpa.states())
            .filter(|&other| other != state && trial.is_reached(other));
        let mut redirected = |dpa: &Dpa, transitions: &[usize], touched: &Touched| {
            others.clone().find_map(|other| {
                let mut changed = dpa.clone();
                transitions.iter().for_each(|&edge| changed.ts.set_target(edge, other));
                trial.gain(&changed, touched, least, work).map(|_| changed)
            })
        };
        if !trial.is_reached(state) {
            return None;
        } else if let Some(merged) = redirected(&trial.dpa, &entries, &trial.visitors(state)) {
            return Some(merged);
        }
        let drain = |dpa: Dpa, &edge: &usize| redirected(&dpa, &[edge], &trial.users[edge]);
        let drained = entries.iter().try_fold(trial.dpa.clone(), drain)?;
        trial.gain(&drained, &trial.all, least, work).map(|_| drained)
    }
}

/// The tables in which `transition` has another target or another priority.
fn changes(dpa: &Dpa, transition: usize, by_copies: bool) -> impl Iterator<Item = Change> {
    let letters = Letter::first(if by_copies { dpa.letters() } else { 1 });
    letters.flat_map(move |letter| {
        let letter = by_copies.then_some(letter);
        let changed_edge =
            letter.map_or(transition, |a| dpa.ts.transition(dpa.ts.target(transition), a));
        let target = dpa.ts.target(changed_edge);
        let priority = dpa.priorities[changed_edge];
        let priorities = Priority::within(&(Priority::ACCEPTING..dpa.max_priority() + 2));
        let outcomes = State::first(dpa.states()).map(move |other| (other, priority));
        let outcomes = outcomes.chain(priorities.rev().map(move |other| (target, other)));
        let others = outcomes.filter(move |&outcome| outcome != (target, priority));
        others.map(move |outcome| Change { transition, letter, outcome })
    })
}
