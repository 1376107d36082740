//! From machines to tables over letters, and back.
//!
//! A row of a table becomes a list of rules greedily. Each letter's own cube drops literals for as long as it admits no
//! letter with another outcome. The cube that then admits the most letters is the next rule, and those letters are done.

use automata::words::Letter;
use automata::{Dpa, Priority, State, is_accepting, least_priority};

use super::features::Features;
use super::machine::{
    ACCEPT, Atoms, Guard, MAX_PRIORITIES, MAX_RULES, MAX_STATES, Machine, Outcome, REJECT, Rule,
    TERMS, members,
};
use crate::task::Restriction;

impl Machine {
    /// The target and the priority of an outcome, where the sinks are the two states after the last.
    pub fn transition(&self, outcome: Outcome, least: Priority) -> (State, Priority) {
        match outcome.target {
            REJECT => (State::new(self.states()), least_priority(least, false)),
            ACCEPT => (State::new(self.states() + 1), least_priority(least, true)),
            target => (target.into(), outcome.priority.into()),
        }
    }

    /// The table over the `letters` with these features. No priority is below `least`.
    pub fn table(&self, letters: &[Atoms], least: Priority) -> Dpa {
        let row =
            |state| letters.iter().map(move |&a| self.rules[self.step(state, a).rule].outcome);
        let sinks = [false, true]
            .into_iter()
            .flat_map(|sign| letters.iter().map(move |_| Outcome::sink(sign)));
        let outcomes = State::first(self.states()).flat_map(row).chain(sinks);
        Dpa::new(letters.len(), outcomes.map(|outcome| self.transition(outcome, least)))
    }

    /// A machine for a table over the letters of a task, unless that is too large.
    pub fn for_table(dpa: &Dpa, features: &Features, restriction: &Restriction) -> Option<Self> {
        const MAX_LETTERS: usize = 64;
        let letters = Some(&features.of_letter).filter(|all| all.len() <= MAX_LETTERS)?;
        let atoms = (1 << features.len()) - 1;
        Self::fitted(&restriction.imposed_on(dpa.clone()), letters, atoms, Default::default())
    }

    /// A machine that does what `dpa` does on `letters`, which have the values of `terms` and differ
    /// in `atoms`. `None` if it is too large.
    pub fn fitted(
        dpa: &Dpa,
        letters: &[Atoms],
        atoms: Atoms,
        terms: [Guard; TERMS],
    ) -> Option<Self> {
        if dpa.states() > MAX_STATES || dpa.max_priority().value() as usize >= MAX_PRIORITIES {
            return None;
        }
        let outcome = |(target, priority): (State, Priority)| {
            let stays = dpa.step(target, Letter::new(0));
            match stays.0 == target
                && target != State::INITIAL
                && dpa.row(target).all(|step| step == stays)
            {
                true => Outcome::sink(is_accepting(stays.1)),
                false => Outcome { target: target.index() as u8, priority: priority.value() as u8 },
            }
        };
        let mut rules = Vec::new();
        for state in 0..dpa.states() {
            let mut open: Vec<_> =
                letters.iter().copied().zip(dpa.row(State::new(state)).map(outcome)).collect();
            while let Some((guard, outcome)) = widest_rule(&open, atoms) {
                open.retain(|&(letter, _)| !guard.admits(letter));
                rules.push(Rule { guard, state: state as u8, outcome });
            }
            if rules.len() > MAX_RULES || rules.last()?.guard.atoms() != 0 {
                return None;
            }
        }
        let mut machine = Self::new(rules, terms);
        machine.tidy();
        Some(machine)
    }
}

/// The rule that is right for the most of the `open` letters and wrong for none, found greedily.
fn widest_rule(open: &[(Atoms, Outcome)], atoms: Atoms) -> Option<(Guard, Outcome)> {
    let widened = |&(letter, outcome): &(Atoms, Outcome)| {
        let is_right =
            |guard: Guard| open.iter().all(|&(a, other)| other == outcome || !guard.admits(a));
        let whole = Some(Guard::around(letter, atoms)).filter(|&guard| is_right(guard))?;
        let drop = |guard: Guard, atom: usize| {
            Some(guard.without(1_u64 << atom)).filter(|&g| is_right(g)).unwrap_or(guard)
        };
        Some((members(atoms).fold(whole, drop), outcome))
    };
    let reach = |&(guard, _): &(Guard, Outcome)| {
        (open.iter().filter(|&&(letter, _)| guard.admits(letter)).count(), usize::MAX - guard.len())
    };
    // With more than a few letters, a letter that some rule covers already is not worth trying as a
    // new rule.
    let mut rules: Vec<(Guard, Outcome)> = Vec::new();
    for pair in open {
        if open.len() <= 64 || !rules.iter().any(|rule| rule.0.admits(pair.0)) {
            rules.extend(widened(pair));
        }
    }
    rules.into_iter().max_by_key(reach)
}
