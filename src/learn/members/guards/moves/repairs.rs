//! Moves that change what happens at one step of a wrong word's run, and add no state but by chance.
//!
//! Either the rule that takes the step's letter gets another outcome, or the letter gets another rule: a new one, an
//! earlier one that is widened, or a later one. Some moves change all equal rules at once, since states often share them.

use automata::State;

use super::editor::Editor;
use crate::members::guards::machine::{Guard, MAX_FEATURES, MAX_STATES, Outcome, Rule, Step};

impl Editor<'_> {
    pub(super) fn repair_step(&mut self, step: Step, positive: bool) -> Option<()> {
        match self.below(100) {
            0..22 => self.change_outcome(step, positive),
            22..42 => self.add_rule(step, positive),
            42..54 => self.split_rule(step, positive),
            54..68 => self.borrow_rule(step, positive),
            68..78 => self.narrow_guard(step),
            78..86 => self.widen_earlier_guard(step),
            86..96 => self.change_atom(step),
            _ => self.move_rule_up(step),
        }
    }

    pub(super) fn change_outcome(&mut self, step: Step, positive: bool) -> Option<()> {
        let old = self.machine.rules[step.rule];
        let new = self.outcome(old.outcome, old.state, positive)?;
        let scope = self.below(10);
        let reach = if scope == 2 { self.machine.reach() } else { [0; MAX_STATES] };
        for (place, rule) in self.machine.rules.iter_mut().enumerate() {
            let shares_component =
                |a: u8, b: u8| reach[usize::from(a)] >> b & reach[usize::from(b)] >> a & 1 == 1;
            if place == step.rule
                || (scope == 0 && (rule.guard, rule.outcome) == (old.guard, old.outcome))
            {
                rule.outcome = new;
            } else if new.target == old.outcome.target
                && !rule.outcome.is_sink()
                && ((scope == 1 && rule.state == old.state)
                    || (scope == 2 && shares_component(rule.state, old.state)))
            {
                rule.outcome.priority = new.priority;
            }
        }
        Some(())
    }

    /// Adds a rule that applies to `step`: in its state, or now and then first in all states.
    fn insert_before(&mut self, step: Step, guard: Guard, outcome: Outcome) {
        let state = self.machine.rules[step.rule].state;
        if self.chance(if outcome.is_sink() { 40 } else { 8 }) {
            let only_those_with_sink = outcome.is_sink() && self.chance(50);
            for other in (0..self.machine.states()).rev() {
                let has_sink =
                    self.machine.rules_of(State::new(other)).iter().any(|r| r.outcome == outcome);
                if other == usize::from(state) || has_sink || !only_those_with_sink {
                    self.insert(
                        self.machine.range_of(State::new(other)).start,
                        Rule { guard, state: other as u8, outcome },
                    );
                }
            }
            return;
        }
        let first = self.machine.range_of(state.into()).start;
        let place =
            if self.chance(50) { step.rule } else { first + self.below(step.rule - first + 1) };
        self.insert(place, Rule { guard, state, outcome });
    }

    fn add_rule(&mut self, step: Step, positive: bool) -> Option<()> {
        let old = self.machine.rules[step.rule];
        let mut guard = self.literals(step.letter, 0)?;
        if guard.len() > 1 && self.chance(15) {
            guard = self.literal_for(guard.flipped())?.flipped();
        }
        let outcome = self.outcome(old.outcome, old.state, positive)?;
        self.insert_before(step, guard, outcome);
        Some(())
    }

    /// Gives some of the letters of a rule another outcome.
    fn split_rule(&mut self, step: Step, positive: bool) -> Option<()> {
        let old = self.machine.rules[step.rule];
        let guard = old.guard.and(self.literals(step.letter, old.guard.atoms())?);
        let outcome = self.outcome(old.outcome, old.state, positive)?;
        if old.guard.atoms() != 0 && self.chance(30) {
            for place in (0..self.machine.rules.len()).rev() {
                let rule = self.machine.rules[place];
                if (rule.guard, rule.outcome) == (old.guard, old.outcome) {
                    self.machine.rules.insert(place, Rule { guard, outcome, ..rule });
                }
            }
            self.machine.index();
        } else {
            self.insert(step.rule, Rule { guard, outcome, ..old });
        }
        Some(())
    }

    /// Splits a rule, so that some of its letters get a new rule with the same outcome.
    pub(super) fn set_apart(&mut self, step: Step) -> Option<()> {
        let old = self.machine.rules[step.rule];
        let guard = old.guard.and(self.literals(step.letter, old.guard.atoms())?);
        self.insert(step.rule, Rule { guard, ..old });
        Some(())
    }

    /// Adds a rule with the guard of another, but for a literal that the letter violates.
    fn borrow_rule(&mut self, step: Step, positive: bool) -> Option<()> {
        let old = self.machine.rules[step.rule];
        let model = self.guarded_rule()?;
        let model = self.machine.rules[model];
        let violated = model.guard.violated_by(step.letter);
        let mut guard =
            Some(model.guard.without(violated)).filter(|_| violated.count_ones() <= 1)?;
        if violated != 0 {
            let atom = if self.chance(50) { violated } else { self.atom(guard.atoms())? };
            guard = guard.and(Guard::around(step.letter, atom));
        }
        let is_copy = model.outcome != old.outcome && self.chance(55);
        let outcome =
            if is_copy { model.outcome } else { self.outcome(old.outcome, old.state, positive)? };
        self.insert_before(step, guard, outcome);
        Some(())
    }

    /// Lets the letter fall through to later rules.
    fn narrow_guard(&mut self, step: Step) -> Option<()> {
        let old = Some(self.machine.rules[step.rule].guard).filter(|guard| guard.atoms() != 0)?;
        let mut literal = self.literals(step.letter, old.atoms())?;
        if literal.len() > 1 {
            literal = if self.chance(30) {
                self.literal_for(literal)?
            } else {
                literal.without(!self.one_of(literal.atoms())?)
            };
        }
        let replaced = if self.chance(25) { self.one_of(old.atoms())? } else { 0 };
        self.set_guard(step.rule, old.without(replaced).and(literal.flipped()));
        Some(())
    }

    fn earlier_rule(&mut self, step: Step) -> Option<usize> {
        let first = self.machine.range_of(self.machine.rules[step.rule].state.into()).start;
        (first < step.rule).then(|| first + self.below(step.rule - first))
    }

    /// Lets an earlier rule take the letter.
    fn widen_earlier_guard(&mut self, step: Step) -> Option<()> {
        let place = self.earlier_rule(step)?;
        let old = self.machine.rules[place].guard;
        let mut new = old.without(old.violated_by(step.letter));
        if new.atoms() == 0 || self.chance(30) {
            new = new.and(Guard::around(step.letter, self.atom(old.atoms())?));
        }
        self.set_guard(place, new);
        Some(())
    }

    /// Gives an atom that the step has looked at the other value on its letter, wherever it is used.
    fn change_atom(&mut self, step: Step) -> Option<()> {
        let first = self.machine.range_of(self.machine.rules[step.rule].state.into()).start;
        let seen =
            self.machine.rules[first..=step.rule].iter().fold(0, |all, r| all | r.guard.atoms());
        let atom = self.one_of(seen)?;
        let old = Guard::around(step.letter, atom);
        let other = self.one_of(((1 << self.features) - 1) & !atom)?;
        let excluding = Guard::around(!step.letter, other);
        let Some(term) = (atom.trailing_zeros() as usize).checked_sub(MAX_FEATURES) else {
            let new =
                if self.chance(15) { excluding } else { self.literal_for(old.and(excluding))? };
            self.substitute(old, new);
            return Some(());
        };
        let cube = self.machine.terms[term];
        let new = match cube.violated_by(step.letter) {
            0 if self.chance(25) => cube.without(self.one_of(cube.atoms())?).and(excluding),
            0 => cube.and(excluding),
            violated if self.chance(25) => cube.without(violated).and(excluding.flipped()),
            violated => cube.without(violated),
        };
        self.redefine(term, new)
    }

    /// Lets a later rule that admits the letter come first.
    fn move_rule_up(&mut self, step: Step) -> Option<()> {
        let end = self.machine.range_of(self.machine.rules[step.rule].state.into()).end - 1;
        let later =
            (step.rule + 1..end).find(|&r| self.machine.rules[r].guard.admits(step.letter))?;
        self.machine.rules[step.rule..=later].rotate_right(1);
        Some(())
    }
}
