//! Complete transition systems and parity automata as flat tables. State 0 is the initial one.

use super::ids::{Priority, State, is_accepting};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Example, Lasso, Letter, Numbering, least_rotation};

/// A transition system, or the right congruence that it stands for.
///
/// The transition from `q` on `a` has the number `q * letters + a`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ts {
    letters: usize,
    targets: Vec<State>,
}

/// A deterministic parity automaton, or a Mealy machine that outputs priorities.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dpa {
    pub ts: Ts,
    /// By transition number.
    pub priorities: Vec<Priority>,
}

/// In the order of the transitions' numbers.
fn pairs(states: usize, letters: usize) -> impl Iterator<Item = (State, Letter)> {
    State::first(states)
        .flat_map(move |state| Letter::first(letters).map(move |letter| (state, letter)))
}

impl Ts {
    pub fn new(letters: usize, targets: impl IntoIterator<Item = State>) -> Self {
        Self { letters, targets: targets.into_iter().collect() }
    }

    pub fn from_fn(states: usize, letters: usize, next: impl Fn(State, Letter) -> State) -> Self {
        Self::new(letters, pairs(states, letters).map(|(state, letter)| next(state, letter)))
    }

    #[inline]
    pub fn letters(&self) -> usize {
        self.letters
    }

    pub fn states(&self) -> usize {
        self.targets.len() / self.letters
    }

    pub fn transitions(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    pub fn target(&self, transition: usize) -> State {
        self.targets[transition]
    }

    #[inline]
    pub fn transition(&self, source: State, letter: Letter) -> usize {
        source.index() * self.letters + letter.index()
    }

    #[inline]
    pub fn source(&self, transition: usize) -> State {
        State::new(transition / self.letters)
    }

    pub fn letter(&self, transition: usize) -> Letter {
        Letter::new(transition % self.letters)
    }

    pub fn set_target(&mut self, transition: usize, target: State) {
        self.targets[transition] = target;
    }

    #[inline]
    pub fn next(&self, state: State, letter: Letter) -> State {
        self.target(self.transition(state, letter))
    }

    #[inline]
    pub fn after(&self, state: State, word: &[Letter]) -> State {
        word.iter().fold(state, |state, &letter| self.next(state, letter))
    }

    /// The cycle in which the run on `word` ends, as its least rotation.
    pub fn recurring_transitions(&self, word: &Lasso) -> Vec<usize> {
        let mut boundaries = Vec::new();
        let mut state = self.after(State::INITIAL, word.spoke());
        while !boundaries.contains(&state) {
            boundaries.push(state);
            state = self.after(state, word.cycle());
        }
        let anchor = state;
        let mut cycle = Vec::new();
        while cycle.is_empty() || state != anchor {
            for &letter in word.cycle() {
                cycle.push(self.transition(state, letter));
                state = self.next(state, letter);
            }
        }
        let shift = least_rotation(&cycle);
        cycle.rotate_left(shift);
        cycle
    }

    /// The length-lexicographically least word that reaches each state, if one does.
    pub fn representatives(&self) -> Vec<Option<Vec<Letter>>> {
        let mut words = vec![None; self.states()];
        words[0] = Some(Vec::new());
        let mut queue = std::collections::VecDeque::from([State::INITIAL]);
        while let Some(state) = queue.pop_front() {
            for letter in Letter::first(self.letters) {
                let target = self.next(state, letter);
                if words[target].is_none() {
                    words[target] = words[state].as_deref().map(|word| [word, &[letter]].concat());
                    queue.push_back(target);
                }
            }
        }
        words
    }

    /// The reachable part of the quotient by the right congruence `block_of`, numbered
    /// breadth-first, and one old state for each new one.
    pub fn quotient(&self, block_of: impl Fn(State) -> usize) -> (Self, Vec<State>) {
        let mut number = vec![u32::MAX; self.states()];
        number[block_of(State::INITIAL)] = 0;
        let mut members = vec![State::INITIAL];
        let mut targets = Vec::new();
        while let Some(&state) = members.get(targets.len() / self.letters) {
            for letter in Letter::first(self.letters) {
                let target = self.next(State::new(state.index()), letter);
                let number = &mut number[block_of(target)];
                if *number == u32::MAX {
                    *number = members.len() as u32;
                    members.push(target);
                }
                targets.push(State::new(*number as usize));
            }
        }
        (Self { letters: self.letters, targets }, members)
    }
}

impl Dpa {
    /// From the target and the priority of each transition in turn.
    pub fn new(letters: usize, transitions: impl IntoIterator<Item = (State, Priority)>) -> Self {
        let (targets, priorities) = transitions.into_iter().unzip();
        Self { ts: Ts { letters, targets }, priorities }
    }

    /// One state, whose transitions all have this `priority`.
    pub fn constant(letters: usize, priority: Priority) -> Self {
        Self::new(letters, vec![(State::INITIAL, priority); letters])
    }

    pub fn from_fn(
        states: usize,
        letters: usize,
        mut step: impl FnMut(State, Letter) -> (State, Priority),
    ) -> Self {
        Self::new(letters, pairs(states, letters).map(|(state, letter)| step(state, letter)))
    }

    #[inline]
    pub fn letters(&self) -> usize {
        self.ts.letters
    }

    pub fn states(&self) -> usize {
        self.ts.states()
    }

    #[inline]
    pub fn step(&self, state: State, letter: Letter) -> (State, Priority) {
        let transition = self.ts.transition(state, letter);
        (self.ts.target(transition), self.priorities[transition])
    }

    pub fn row(&self, state: State) -> impl Iterator<Item = (State, Priority)> {
        Letter::first(self.letters()).map(move |letter| self.step(state, letter))
    }

    pub fn set(&mut self, transition: usize, (target, priority): (State, Priority)) {
        self.ts.set_target(transition, target);
        self.priorities[transition] = priority;
    }

    pub fn push_state(&mut self, row: impl IntoIterator<Item = (State, Priority)>) {
        for (target, priority) in row {
            self.ts.targets.push(target);
            self.priorities.push(priority);
        }
    }

    pub fn max_priority(&self) -> Priority {
        self.priorities.iter().copied().max().unwrap_or(Priority::ACCEPTING)
    }

    /// As [`Ts::quotient`]; states of a block must agree on their priorities.
    pub fn quotient(&self, block_of: impl Fn(State) -> usize) -> Self {
        let (ts, members) = self.ts.quotient(block_of);
        let priorities = members.iter().flat_map(|&q| self.row(q).map(|(_, p)| p)).collect();
        Self { ts, priorities }
    }

    #[inline]
    pub fn accepts(&self, word: &Lasso) -> bool {
        self.accepts_from(State::INITIAL, word)
    }

    #[inline]
    pub fn accepts_from(&self, state: State, word: &Lasso) -> bool {
        is_accepting(recurring_priority(state, word, |state, letter| self.step(state, letter)))
    }

    pub fn misclassifies(&self, example: &Example) -> bool {
        self.accepts(&example.word) != example.positive
    }
}

/// The least priority that recurs on the run of `step` on `word`, by Brent's cycle detection.
pub fn recurring_priority(
    start: State,
    word: &Lasso,
    mut step: impl FnMut(State, Letter) -> (State, Priority),
) -> Priority {
    let mut state = word.spoke().iter().fold(start, |state, &letter| step(state, letter).0);
    let mut patience = 1_usize;
    loop {
        let anchor = state;
        let mut least = Priority::MAX;
        for _ in 0..patience {
            for &letter in word.cycle() {
                let (target, priority) = step(state, letter);
                state = target;
                least = least.min(priority);
            }
            if state == anchor {
                return least;
            }
        }
        patience *= 2;
    }
}

/// Builds `what` breadth-first from `starts`. States are known by keys: `step` appends the key of
/// the target to its last argument and returns the priority. Returns the keys by state as well.
pub fn explore(
    what: &str,
    letters: usize,
    limits: &Limits,
    starts: impl IntoIterator<Item = Vec<u32>>,
    mut step: impl FnMut(&[u32], Letter, &mut Vec<u32>) -> Priority,
) -> Result<(Dpa, Numbering<Box<[u32]>>)> {
    let mut keys: Numbering<Box<[u32]>> = starts.into_iter().map(Vec::into_boxed_slice).collect();
    let mut targets = Vec::new();
    let mut priorities = Vec::new();
    let mut target_key = Vec::new();
    let mut cells = 0;
    while let Some(key) = keys.get_index(targets.len() / letters).cloned() {
        for letter in Letter::first(letters) {
            target_key.clear();
            priorities.push(step(&key, letter, &mut target_key));
            let target = keys.get_index_of(target_key.as_slice()).unwrap_or_else(|| {
                cells += letters + target_key.len();
                keys.insert_full(target_key.as_slice().into()).0
            });
            targets.push(State::new(target));
        }
        limits.check(what, keys.len(), cells)?;
    }
    Ok((Dpa { ts: Ts { letters, targets }, priorities }, keys))
}
