//! Moves that copy a state, so that the machine remembers more.
//!
//! A copy alone changes no verdict and costs bits, so annealing would drop it. Each move therefore also leads a wrong
//! word's run into the copy, and changes what happens to it there.

use automata::State;

use super::editor::Editor;
use crate::members::guards::machine::{FEATURES, Guard, MAX_STATES, Outcome, Rule, Step};

impl Editor<'_> {
    /// Adds a copy of `state`, whose self-loops stay in the copy or lead to the original.
    pub(super) fn copy_state(&mut self, state: usize) -> Option<u8> {
        let copy = Some(self.machine.states()).filter(|&n| n < MAX_STATES)? as u8;
        let first = self.machine.rules.len();
        let stays = self.below(3);
        self.machine.rules.extend_from_within(self.machine.range_of(State::new(state)));
        for place in first..self.machine.rules.len() {
            let keeps_looping = stays == 0 || (stays == 1 && self.chance(50));
            let rule = &mut self.machine.rules[place];
            rule.state = copy;
            if keeps_looping && usize::from(rule.outcome.target) == state {
                rule.outcome.target = copy;
            }
        }
        self.machine.index();
        Some(copy)
    }

    /// Lets the last step of `run` happen in a copy of its state, and repairs it there. A copy alone
    /// changes no word's fate, so nothing would make the annealer keep it.
    pub(super) fn clone_and_repair(&mut self, run: &[Step], positive: bool) -> Option<()> {
        let (&step, before) = run.split_last()?;
        let state = self.machine.rules[step.rule].state;
        let stayed =
            before.iter().rev().take_while(|s| self.machine.rules[s.rule].state == state).count();
        let back = if self.chance(60) { 0 } else { self.below(stayed + 1) };
        let mut copy = self.copy_state(state.into())?;
        match before[..before.len() - back].last() {
            None => copy = self.make_initial(copy),
            Some(&entry) => self.redirect(entry, copy)?,
        }
        self.touched = copy.into();
        self.repair_step(self.machine.step(copy.into(), step.letter & FEATURES), positive)
    }

    /// Sends the letter of `entry` to `target`: with all of its rule, with equal rules too, or with
    /// the part of the rule that shares some literals.
    pub(super) fn redirect(&mut self, entry: Step, target: u8) -> Option<()> {
        let old = self.machine.rules[entry.rule];
        let outcome = Outcome { target, ..old.outcome };
        if self.chance(35) {
            return self.split_entries(entry, target);
        }
        match self.below(10) {
            0..4 => self.machine.rules[entry.rule].outcome = outcome,
            4..6 => {
                let is_alike =
                    |r: &&mut Rule| (r.guard, r.outcome.target) == (old.guard, old.outcome.target);
                self.machine
                    .rules
                    .iter_mut()
                    .filter(is_alike)
                    .for_each(|r| r.outcome.target = target);
            }
            kind => {
                let guard = old.guard.and(self.literals(entry.letter, old.guard.atoms())?);
                if kind < 8 {
                    // The copy, too, is entered again by such a letter.
                    let Step { rule, .. } =
                        self.machine.step(target.into(), entry.letter & FEATURES);
                    let taken = self.machine.rules[rule];
                    if taken.guard == old.guard && !taken.outcome.is_sink() {
                        self.insert(
                            rule,
                            Rule { guard, outcome: Outcome { target, ..taken.outcome }, ..taken },
                        );
                    }
                }
                self.insert(entry.rule, Rule { guard, outcome, ..old });
            }
        }
        Some(())
    }

    /// Lets `copy` remember a literal of the letter of `entry`. Rules that lead to the original
    /// state now lead to the copy on letters with that literal. Either all such rules change, or
    /// only those that are no self-loops.
    fn split_entries(&mut self, entry: Step, copy: u8) -> Option<()> {
        let Rule { state: source, outcome: Outcome { target: original, .. }, .. } =
            self.machine.rules[entry.rule];
        let literal = Guard::around(entry.letter, self.atom(0)?);
        let is_latch = source != original && self.chance(50);
        for place in (0..self.machine.rules.len()).rev() {
            let rule = self.machine.rules[place];
            if ![original, copy].contains(&rule.outcome.target) {
                continue;
            }
            let to = |target| Outcome { target, ..rule.outcome };
            if is_latch && [original, copy].contains(&rule.state) {
                self.machine.rules[place].outcome = to(rule.state);
            } else {
                self.machine.rules[place].outcome = to(original);
                self.machine.rules.insert(
                    place,
                    Rule { guard: rule.guard.and(literal), outcome: to(copy), ..rule },
                );
            }
        }
        self.machine.index();
        Some(())
    }

    /// Lets the priority of `step` come a letter later, in a copy of its target, and only if that
    /// letter differs from the one of `next`, or only if it does not. So patterns grow longer.
    pub(super) fn delay(&mut self, step: Step, next: Step) -> Option<()> {
        let old =
            Some(self.machine.rules[step.rule].outcome).filter(|outcome| !outcome.is_sink())?;
        let copy = self.copy_state(old.target.into())?;
        for place in self.machine.range_of(copy.into()) {
            let original = self.machine.rules[place - self.machine.range_of(copy.into()).start
                + self.machine.range_of(old.target.into()).start];
            self.machine.rules[place].outcome = original.outcome;
        }
        self.machine.rules[step.rule].outcome = Outcome { target: copy, priority: self.priority() };
        let letter = if self.chance(50) { next.letter } else { !next.letter };
        let guard = Guard::around(letter, self.atom(0)?);
        let rule = self.machine.step(copy.into(), letter & FEATURES).rule;
        let model = Some(self.machine.rules[rule]).filter(|rule| !rule.outcome.is_sink())?;
        let outcome = Outcome { priority: old.priority, ..model.outcome };
        self.insert(rule, Rule { guard: model.guard.and(guard), outcome, ..model });
        Some(())
    }
}
