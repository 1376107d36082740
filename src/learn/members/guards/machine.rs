//! Automata whose states are short lists of rules, so that their size follows the labels rather
//! than the letters.

use std::ops::Range;

use automata::{Priority, State, is_accepting, least_priority};

use crate::task::Restriction;

/// A set of atoms, as bits. The low ones are the task's features, and the others a machine's terms.
pub(crate) type Atoms = u64;

pub(crate) const TERMS: usize = 8;
pub(crate) const MAX_FEATURES: usize = 64 - TERMS;
pub(crate) const FEATURES: Atoms = (1 << MAX_FEATURES) - 1;
/// The sinks are targets but no states, since they need no rules.
pub(crate) const REJECT: u8 = 62;
pub(crate) const ACCEPT: u8 = 63;
pub(crate) const MAX_STATES: usize = REJECT as usize;
pub(crate) const MAX_RULES: usize = 250;
pub(crate) const MAX_PRIORITIES: usize = 8;

/// The places of the bits of `set`, ascending.
#[inline]
pub(crate) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(least)
    })
}

/// A conjunction of atoms and negated atoms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Guard {
    pub holds: Atoms,
    pub fails: Atoms,
}

impl Guard {
    /// The guard that fixes `atoms` to their values in `letter`.
    pub fn around(letter: Atoms, atoms: Atoms) -> Self {
        Self { holds: letter & atoms, fails: !letter & atoms }
    }

    pub fn atoms(self) -> Atoms {
        self.holds | self.fails
    }

    pub fn len(self) -> usize {
        self.atoms().count_ones() as usize
    }

    /// The atoms for which `letter` has the wrong value.
    #[inline]
    pub fn violated_by(self, letter: Atoms) -> Atoms {
        self.holds & !letter | self.fails & letter
    }

    #[inline]
    pub fn admits(self, letter: Atoms) -> bool {
        self.violated_by(letter) == 0
    }

    pub fn and(self, other: Self) -> Self {
        Self { holds: self.holds | other.holds, fails: self.fails | other.fails }
    }

    pub fn without(self, atoms: Atoms) -> Self {
        Self { holds: self.holds & !atoms, fails: self.fails & !atoms }
    }

    /// The guard in which each literal is negated.
    pub fn flipped(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }

    /// Whether this has all literals of `other`.
    pub fn implies(self, other: Self) -> bool {
        self.and(other) == self
    }

    pub fn is_contradictory(self) -> bool {
        self.holds & self.fails != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Outcome {
    pub target: u8,
    pub priority: u8,
}

impl Outcome {
    pub fn sink(accepting: bool) -> Self {
        Self { target: if accepting { ACCEPT } else { REJECT }, priority: 0 }
    }

    pub fn is_sink(self) -> bool {
        self.target >= REJECT
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub guard: Guard,
    pub state: u8,
    pub outcome: Outcome,
}

/// In each state the first rule applies whose guard admits the letter, and the last admits all.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Machine {
    /// The rules are sorted by their state. State 0 is the initial one.
    pub rules: Vec<Rule>,
    /// Conjunctions of features that guards use as one atom. Specifications repeat conditions, and
    /// this way one edit changes all their uses. It also gives guards negated cubes.
    pub terms: [Guard; TERMS],
    /// Where each state's rules begin, and where the last one's end.
    first_rule: Vec<u16>,
}

impl Clone for Machine {
    fn clone(&self) -> Self {
        Self { rules: self.rules.clone(), terms: self.terms, first_rule: self.first_rule.clone() }
    }

    /// Candidates are made by the million, so this must not allocate.
    fn clone_from(&mut self, other: &Self) {
        self.rules.clone_from(&other.rules);
        self.first_rule.clone_from(&other.first_rule);
        self.terms = other.terms;
    }
}

pub(crate) fn term_atom(term: usize) -> Atoms {
    1 << (MAX_FEATURES + term)
}

/// One step of a run.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    /// The letter, together with the values of the named cubes.
    pub letter: Atoms,
    pub rule: usize,
}

impl Machine {
    pub fn new(rules: Vec<Rule>, terms: [Guard; TERMS]) -> Self {
        let mut machine = Self { rules, terms, first_rule: Vec::new() };
        machine.index();
        machine
    }

    /// A machine of the kind asked for that gives all words the sign `positive`.
    pub fn constant(positive: bool, restriction: &Restriction) -> Self {
        let priority = least_priority(restriction.priorities.start, positive).value() as u8;
        let by_sink = restriction.by_sink == Some(positive);
        let outcome =
            if by_sink { Outcome::sink(positive) } else { Outcome { target: 0, priority } };
        Self::new(vec![Rule { guard: Guard::default(), state: 0, outcome }], Default::default())
    }

    /// Must follow a change in the number of rules.
    pub fn index(&mut self) {
        self.first_rule.clear();
        for (place, rule) in self.rules.iter().enumerate() {
            if usize::from(rule.state) == self.first_rule.len() {
                self.first_rule.push(place as u16);
            }
        }
        self.first_rule.push(self.rules.len() as u16);
    }

    /// The number of states, not counting the sinks.
    pub fn states(&self) -> usize {
        self.first_rule.len() - 1
    }

    #[inline]
    pub fn range_of(&self, state: State) -> Range<usize> {
        self.first_rule[state].into()..self.first_rule[state.index() + 1].into()
    }

    pub fn rules_of(&self, state: State) -> &[Rule] {
        &self.rules[self.range_of(state)]
    }

    /// The atoms that some guard has.
    pub fn atoms(&self) -> Atoms {
        self.rules.iter().fold(0, |atoms, rule| atoms | rule.guard.atoms())
    }

    /// The features that some guard or term has.
    pub fn features(&self) -> Atoms {
        self.terms.iter().fold(self.atoms() & FEATURES, |all, term| all | term.atoms())
    }

    /// The numbers of the terms that are defined.
    pub fn used_terms(&self) -> impl Iterator<Item = usize> {
        (0..TERMS).filter(|&term| self.terms[term].atoms() != 0)
    }

    /// `letter` with the values of the terms.
    #[inline]
    pub fn extended(&self, letter: Atoms) -> Atoms {
        let value =
            |term: usize| Atoms::from(self.terms[term].admits(letter)) << (MAX_FEATURES + term);
        (0..TERMS).fold(letter, |letter, term| letter | value(term))
    }

    #[inline]
    pub fn step(&self, state: State, letter: Atoms) -> Step {
        let letter = self.extended(letter);
        let mut rule = self.range_of(state).start;
        while !self.rules[rule].guard.admits(letter) {
            rule += 1;
        }
        Step { letter, rule }
    }

    /// Whether `spoke · cycle^ω` is accepted, one letter after the other. `visit` sees each step.
    #[inline]
    pub fn run(&self, spoke: &[Atoms], cycle: &[Atoms], mut visit: impl FnMut(Step)) -> bool {
        let mut read = |mut state: u8, letters: &[Atoms]| {
            let mut least = u8::MAX;
            for &letter in letters {
                let step = self.step(state.into(), letter);
                visit(step);
                let outcome = self.rules[step.rule].outcome;
                if outcome.is_sink() {
                    return Err(outcome.target == ACCEPT);
                }
                state = outcome.target;
                least = least.min(outcome.priority);
            }
            Ok((state, least))
        };
        let mut verdict = || {
            let (mut state, _) = read(0, spoke)?;
            // The least priority since each state was left at the start of a round.
            let mut seen = 0_u64;
            let mut least_since = [u8::MAX; 64];
            while seen >> state & 1 == 0 {
                seen |= 1 << state;
                let least;
                (state, least) = read(state, cycle)?;
                members(seen).for_each(|q| least_since[q] = least_since[q].min(least));
            }
            Ok(is_accepting(Priority::from(least_since[usize::from(state)])))
        };
        verdict().unwrap_or_else(|by_sink| by_sink)
    }

    /// Whether `letters` do not lead to the rejecting sink.
    pub fn survives(&self, letters: &[Atoms]) -> bool {
        let step = |state: u8, &letter: &Atoms| {
            let outcome = self.rules[self.step(state.into(), letter).rule].outcome;
            if outcome.is_sink() { Err(outcome.target) } else { Ok(outcome.target) }
        };
        letters.iter().try_fold(0, step) != Err(REJECT)
    }

    /// For each state, the states that it can reach in one step or more.
    pub fn reach(&self) -> [u64; MAX_STATES] {
        let mut reach = [0_u64; MAX_STATES];
        for rule in self.rules.iter().filter(|rule| !rule.outcome.is_sink()) {
            reach[usize::from(rule.state)] |= 1 << rule.outcome.target;
        }
        let states = self.states();
        for middle in 0..states {
            let onward = reach[middle];
            for reached in &mut reach[..states] {
                *reached |= onward & (*reached >> middle & 1).wrapping_neg();
            }
        }
        reach
    }

    /// Drops the rules, states and terms that plainly have no effect.
    pub fn tidy(&mut self) {
        self.drop_idle_rules();
        self.drop_unreachable_states();
        let atoms = self.atoms();
        for term in (0..TERMS).filter(|&term| atoms & term_atom(term) == 0) {
            self.terms[term] = Guard::default();
        }
    }

    fn drop_idle_rules(&mut self) {
        let mut kept = 0;
        let mut first = 0;
        for place in 0..self.rules.len() {
            let rule = self.rules[place];
            if kept > 0 && self.rules[kept - 1].state != rule.state {
                first = kept;
            }
            let is_shadowed = self.rules[first..kept].iter().any(|r| rule.guard.implies(r.guard));
            if is_shadowed || rule.guard.is_contradictory() {
                continue;
            }
            self.rules[kept] = rule;
            kept += 1;
        }
        self.rules.truncate(kept);
        self.index();
    }

    fn drop_unreachable_states(&mut self) {
        let mut reached = 1_u64;
        let mut open = 1_u64;
        while open != 0 {
            let rules = members(open).flat_map(|state| self.rules_of(State::new(state)));
            open = rules.fold(0, |all, rule| all | 1 << rule.outcome.target) & !reached;
            open &= (1 << REJECT) - 1;
            reached |= open;
        }
        if reached.count_ones() as usize == self.states() {
            return;
        }
        let number = |state: u8| (reached & ((1 << state) - 1)).count_ones() as u8;
        self.rules.retain_mut(|rule| {
            let is_reached = reached >> rule.state & 1 == 1;
            rule.state = number(rule.state);
            if !rule.outcome.is_sink() {
                rule.outcome.target = number(rule.outcome.target);
            }
            is_reached
        });
        self.index();
    }
}
