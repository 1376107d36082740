//! Moves that make the machine shorter, or say the same in another way.
//!
//! They need no wrong word. The first kind drops a rule, a literal or a state. The second reorders rules, names a cube
//! that recurs, or makes room between priorities, after which other moves have new chances.

use super::editor::Editor;
use crate::members::guards::machine::{
    FEATURES, Guard, MAX_FEATURES, MAX_PRIORITIES, Outcome, Rule, Step, TERMS, members,
};

impl Editor<'_> {
    pub fn simplify(&mut self) -> Option<()> {
        match self.below(100) {
            0..20 => self.remove_rule(),
            20..36 => self.drop_literal(),
            36..48 => self.merge_states(),
            48..58 => self.swap_rules(),
            58..66 => self.negate_last_guard(),
            66..72 => self.name_a_term(),
            72..76 => self.spell_out_a_term(),
            76..82 => self.shift_priorities(),
            82..88 => self.copy_rule(),
            _ => self.drift(),
        }
    }

    fn remove_rule(&mut self) -> Option<()> {
        let place = self.any_rule();
        let old = self.machine.rules[place];
        if old.guard.atoms() == 0 {
            let before =
                place.checked_sub(1).filter(|&r| self.machine.rules[r].state == old.state)?;
            self.machine.rules[before].guard = Guard::default();
        } else if self.chance(30) {
            self.machine.rules.retain(|rule| rule.guard != old.guard);
        } else {
            self.machine.rules.remove(place);
        }
        Some(())
    }

    fn drop_literal(&mut self) -> Option<()> {
        let place = self.guarded_rule()?;
        let old = self.machine.rules[place].guard;
        let atom = self.one_of(old.atoms())?;
        match (atom.trailing_zeros() as usize).checked_sub(MAX_FEATURES) {
            Some(term) if self.chance(40) => {
                let cube = self.machine.terms[term];
                let dropped = self.one_of(cube.atoms())?;
                return self.redefine(term, cube.without(dropped));
            }
            _ => self.set_guard(place, old.without(atom)),
        }
        Some(())
    }

    fn merge_states(&mut self) -> Option<()> {
        let states = self.machine.states();
        let mut gone = self.below(states) as u8;
        let kept = self.below(states + 1);
        let mut kept =
            if kept == states { Outcome::sink(self.chance(50)).target } else { kept as u8 };
        if gone == 0 {
            gone = Some(kept).filter(|&kept| usize::from(kept) < states)?;
            kept = self.make_initial(gone);
            if self.chance(50) {
                return Some(());
            }
        }
        for rule in self.machine.rules.iter_mut().filter(|rule| rule.outcome.target == gone) {
            rule.outcome.target = kept;
            rule.outcome.priority *= u8::from(!rule.outcome.is_sink());
        }
        (gone != kept).then_some(())
    }

    fn swap_rules(&mut self) -> Option<()> {
        let place = self.guarded_rule()?;
        let range = self.machine.range_of(self.machine.rules[place].state.into());
        let to = range.start + self.below(range.len() - 1);
        match to.cmp(&place) {
            std::cmp::Ordering::Less => self.machine.rules[to..=place].rotate_right(1),
            std::cmp::Ordering::Greater => self.machine.rules[place..=to].rotate_left(1),
            std::cmp::Ordering::Equal => return None,
        }
        Some(())
    }

    /// `g → x, else y` becomes `¬g → y, else x`, from which guards grow in the other direction.
    /// Likewise `g∧h → x, g → y` becomes `g∧¬h → y, g → x`.
    fn negate_last_guard(&mut self) -> Option<()> {
        let place = self.guarded_rule()?;
        let [first, second] = [self.machine.rules[place], self.machine.rules[place + 1]];
        let narrowed = Some(first.guard.without(second.guard.atoms()))
            .filter(|_| first.guard.implies(second.guard))?;
        let guard = second.guard.and(self.literal_for(narrowed)?.flipped());
        self.machine.rules[place] = Rule { guard, ..second };
        self.machine.rules[place + 1].outcome = first.outcome;
        Some(())
    }

    fn name_a_term(&mut self) -> Option<()> {
        let place = self.guarded_rule()?;
        let mut cube = self.machine.rules[place].guard.without(!FEATURES);
        while cube.len() > 2 && self.chance(40) {
            cube = cube.without(self.one_of(cube.atoms())?);
        }
        let literal = self.literal_for(Some(cube).filter(|cube| cube.len() > 1)?)?;
        for rule in self.machine.rules.iter_mut().filter(|rule| rule.guard.implies(cube)) {
            rule.guard = rule.guard.without(cube.atoms()).and(literal);
        }
        Some(())
    }

    /// Puts a term's literals where it holds, and a rule for each of them where it fails.
    fn spell_out_a_term(&mut self) -> Option<()> {
        let atom = self.one_of(self.machine.atoms() & !FEATURES)?;
        let cube = self.machine.terms[(atom.trailing_zeros() as usize - MAX_FEATURES) % TERMS];
        for place in (0..self.machine.rules.len()).rev() {
            let rule = self.machine.rules[place];
            let with = |more: Guard| Rule { guard: rule.guard.without(atom).and(more), ..rule };
            if rule.guard.holds & atom != 0 {
                self.machine.rules[place] = with(cube);
            } else if rule.guard.fails & atom != 0 {
                let each = members(cube.atoms()).map(|a| with(cube.flipped().without(!(1 << a))));
                self.machine.rules.splice(place..=place, each);
            }
        }
        Some(())
    }

    /// Moves the priorities from some level up by two, or some down, which makes room between them.
    fn shift_priorities(&mut self) -> Option<()> {
        let level = self.priority();
        let up = self.chance(35);
        let allowed = &self.restriction.priorities;
        for rule in self
            .machine
            .rules
            .iter_mut()
            .filter(|r| !r.outcome.is_sink() && r.outcome.priority >= level)
        {
            let new = if up {
                rule.outcome.priority + 2
            } else {
                rule.outcome.priority.checked_sub(2)?
            };
            let is_allowed = allowed.contains(&new.into()) && usize::from(new) < MAX_PRIORITIES;
            rule.outcome.priority = Some(new).filter(|_| is_allowed)?;
        }
        Some(())
    }

    /// Gives a rule the guard of another, or a state the rule of another.
    fn copy_rule(&mut self) -> Option<()> {
        let model = self.guarded_rule()?;
        let place = self.any_rule();
        let model = self.machine.rules[model];
        let old = self.machine.rules[place];
        if old.guard.atoms() & model.guard.atoms() != 0 && self.chance(70) {
            self.set_guard(place, model.guard);
        } else {
            self.insert(place, Rule { state: old.state, ..model });
        }
        Some(())
    }

    /// Gives any rule another outcome. Many do not matter yet, but will after a repair.
    fn drift(&mut self) -> Option<()> {
        let step = Step { letter: 0, rule: self.any_rule() };
        self.touched = self.machine.rules[step.rule].state.into();
        let positive = self.chance(50);
        self.change_outcome(step, positive)
    }
}
