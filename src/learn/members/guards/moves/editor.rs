//! A machine that is being changed, and the random choices and edits that all moves share.

use crate::members::guards::machine::{
    Atoms, FEATURES, Guard, MAX_PRIORITIES, MAX_RULES, MAX_STATES, Machine, Outcome, Rule, members,
    term_atom,
};
use crate::task::Restriction;
use automata::State;
use fastrand::Rng;

/// Each move returns `None` if it does not apply.
pub(crate) struct Editor<'a> {
    pub machine: &'a mut Machine,
    pub random: &'a mut Rng,
    pub restriction: &'a Restriction,
    pub features: usize,
    /// The atoms of the machine before the change.
    pub known_atoms: Atoms,
    /// The state whose priority a weak machine gives to its whole component.
    pub touched: usize,
}

impl<'a> Editor<'a> {
    pub fn new(
        machine: &'a mut Machine,
        random: &'a mut Rng,
        restriction: &'a Restriction,
        features: usize,
        known_atoms: Atoms,
    ) -> Self {
        Self { machine, random, restriction, features, known_atoms, touched: 0 }
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    pub(super) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub(super) fn one_of(&mut self, atoms: Atoms) -> Option<Atoms> {
        let place = self.below(atoms.count_ones().max(1) as usize);
        members(atoms).nth(place).map(|atom| 1 << atom)
    }

    /// An atom outside `taken`, often one that the machine has already.
    pub(super) fn atom(&mut self, taken: Atoms) -> Option<Atoms> {
        let known = self.known_atoms & !taken;
        let among = if known != 0 && self.chance(55) { known } else { (1 << self.features) - 1 };
        self.one_of(among & !taken)
    }

    /// A few literals of `letter`, on atoms outside `taken`.
    pub(super) fn literals(&mut self, letter: Atoms, taken: Atoms) -> Option<Guard> {
        let mut atoms = self.atom(taken)?;
        while self.chance(45)
            && let Some(more) = self.atom(taken | atoms)
        {
            atoms |= more;
        }
        Some(Guard::around(letter, atoms))
    }

    pub(super) fn any_rule(&mut self) -> usize {
        self.below(self.machine.rules.len())
    }

    /// Any rule but the last of a state.
    pub(super) fn guarded_rule(&mut self) -> Option<usize> {
        let rule = self.any_rule();
        [rule, rule.saturating_sub(1)]
            .into_iter()
            .find(|&r| self.machine.rules[r].guard.atoms() != 0)
    }

    /// A random priority that is at most one above those in use.
    pub(super) fn priority(&mut self) -> u8 {
        let allowed = &self.restriction.priorities;
        let greatest = self.machine.rules.iter().map(|rule| rule.outcome.priority).max();
        let end = (u32::from(greatest.unwrap_or(0)) + 2).clamp(3, MAX_PRIORITIES as u32);
        self.random.u32(allowed.start.value()..end.min(allowed.end.value())) as u8
    }

    /// Another outcome than `old`, mostly in just one respect.
    pub(super) fn outcome(&mut self, old: Outcome, state: u8, positive: bool) -> Option<Outcome> {
        let states = self.machine.states();
        let usual = self.usual_priority(state);
        let priority = if old.is_sink() { usual } else { old.priority };
        let new = match self.below(20) {
            0..3 => Outcome::sink(positive),
            3..7 if !old.is_sink() => Outcome { priority: self.priority(), ..old },
            3..10 => Outcome { target: self.below(states) as u8, priority: self.priority() },
            10..14 => Outcome { target: self.below(states) as u8, priority },
            14..19 => {
                let model = self.any_rule();
                self.machine.rules[model].outcome
            }
            _ => Outcome { target: self.new_state(positive)?, priority },
        };
        (new != old).then_some(new)
    }

    fn usual_priority(&self, state: u8) -> u8 {
        let priorities =
            self.machine.rules_of(state.into()).iter().rev().find(|r| !r.outcome.is_sink());
        priorities
            .map_or(self.restriction.priorities.start.value() as u8, |rule| rule.outcome.priority)
    }

    /// Adds a state with one rule, or with one guard of another state besides.
    fn new_state(&mut self, positive: bool) -> Option<u8> {
        let state = Some(self.machine.states()).filter(|&n| n < MAX_STATES)? as u8;
        let priority = self.priority();
        let draw = |this: &mut Self| match this.below(4) {
            0 => Outcome::sink(this.chance(70) == positive),
            1 => Outcome { target: state, priority },
            _ => Outcome { target: this.below(state.into()) as u8, priority: this.priority() },
        };
        let first = draw(self);
        let last = draw(self);
        let letter = self.random.u64(..);
        let guard = Guard::around(letter, self.atom(0)?);
        let rules = [(guard, first), (Guard::default(), last)];
        self.machine.rules.extend(rules.map(|(guard, outcome)| Rule { guard, state, outcome }));
        self.machine.index();
        Some(state)
    }

    pub(super) fn insert(&mut self, place: usize, rule: Rule) {
        self.machine.rules.insert(place, rule);
        self.machine.index();
    }

    /// Changes the guard at `place`, and now and then all that are equal to it.
    pub(super) fn set_guard(&mut self, place: usize, new: Guard) {
        let old = std::mem::replace(&mut self.machine.rules[place].guard, new);
        if self.chance(50) {
            self.machine.rules.iter_mut().filter(|r| r.guard == old).for_each(|r| r.guard = new);
        }
    }

    /// The literal that holds just if `cube` does, with a new term if need be.
    pub(super) fn literal_for(&mut self, cube: Guard) -> Option<Guard> {
        if cube.len() == 1 {
            return Some(cube);
        }
        let terms = &self.machine.terms;
        let slot = |wanted: Guard| terms.iter().position(|&term| term == wanted);
        let term = slot(cube).or_else(|| slot(Guard::default()))?;
        if cube.atoms() & !FEATURES != 0 || cube.atoms() == 0 || cube.is_contradictory() {
            return None;
        }
        self.machine.terms[term] = cube;
        Some(Guard { holds: term_atom(term), fails: 0 })
    }

    /// Puts the literal `new` wherever `old` is, and its negation wherever that of `old` is.
    pub(super) fn substitute(&mut self, old: Guard, new: Guard) {
        for Rule { guard, .. } in &mut self.machine.rules {
            if guard.atoms() & old.atoms() != 0 {
                let literal = if guard.implies(old) { new } else { new.flipped() };
                *guard = guard.without(old.atoms()).and(literal);
            }
        }
    }

    pub(super) fn redefine(&mut self, term: usize, cube: Guard) -> Option<()> {
        match cube.len() {
            0 => return None,
            1 => self.substitute(Guard { holds: term_atom(term), fails: 0 }, cube),
            _ => self.machine.terms[term] = Some(cube).filter(|cube| !cube.is_contradictory())?,
        }
        Some(())
    }

    /// Swaps the numbers of `state` and 0. Returns 0.
    pub(super) fn make_initial(&mut self, state: u8) -> u8 {
        let swapped = |q: u8| {
            if q == 0 {
                state
            } else if q == state {
                0
            } else {
                q
            }
        };
        for rule in &mut self.machine.rules {
            (rule.state, rule.outcome.target) = (swapped(rule.state), swapped(rule.outcome.target));
        }
        self.machine.rules.sort_by_key(|rule| rule.state);
        self.machine.index();
        0
    }

    /// Tidies the machine up and makes it of the kind asked for, unless it has grown too large.
    pub fn finish(self) -> Option<()> {
        if let Some(fixed) = self.restriction.fixed_priority() {
            let off_sinks = self.machine.rules.iter_mut().filter(|rule| !rule.outcome.is_sink());
            off_sinks.for_each(|rule| rule.outcome.priority = fixed.value() as u8);
        } else if self.restriction.weak {
            self.machine.index();
            make_weak(self.machine, self.touched);
        }
        self.machine.tidy();
        (self.machine.rules.len() <= MAX_RULES).then_some(())
    }
}

/// Gives each component one priority: that of the last rule that stays in it, in `leader` if possible.
fn make_weak(machine: &mut Machine, leader: usize) {
    let reach = machine.reach();
    let states = machine.states();
    let mut done = 0_u64;
    for state in std::iter::once(leader).chain(0..states) {
        let returns = |&other: &usize| reach[other] >> state & 1 == 1;
        let component =
            members(reach[state] & !done).filter(returns).fold(0_u64, |all, q| all | 1 << q);
        let stays =
            |rule: &Rule| component >> rule.state & component >> rule.outcome.target & 1 == 1;
        let Some(model) = machine.rules_of(State::new(state)).iter().copied().rfind(stays) else {
            continue;
        };
        for rule in machine.rules.iter_mut().filter(|rule| stays(rule)) {
            rule.outcome.priority = model.outcome.priority;
        }
        done |= component;
    }
}
