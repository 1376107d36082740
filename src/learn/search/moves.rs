//! The random changes that annealing tries on a table.

use std::ops::Range;

use fastrand::Rng;

use crate::automata::{Dpa, Priority, State};
use crate::learn::task::Task;
use crate::words::Letter;

/// A transition with a target and priority.
pub(super) type Change = (usize, (State, Priority));

/// A table while a move is made on it.
struct Table<'a, Spares> {
    dpa: &'a mut Dpa,
    undo: &'a mut Vec<Change>,
    reachable: &'a [State],
    /// The states that nothing leads to.
    spares: Spares,
}

impl<Spares: Iterator<Item = State>> Table<'_, Spares> {
    fn set(&mut self, state: State, letter: Letter, step: (State, Priority)) {
        let transition = state * self.dpa.letters() + letter;
        let old = self.dpa.replace(transition, step);
        self.undo.extend((old != step).then_some((transition, old)));
    }

    fn copy_row(&mut self, from: State, to: State) {
        (0..self.dpa.letters())
            .for_each(|letter| self.set(to, letter, self.dpa.step(from, letter)));
    }

    fn rewrite(&mut self, states: &[State], new: impl Fn((State, Priority)) -> (State, Priority)) {
        for &state in states {
            (0..self.dpa.letters())
                .for_each(|letter| self.set(state, letter, new(self.dpa.step(state, letter))));
        }
    }

    fn redirect(&mut self, states: &[State], from: State, to: State) {
        self.rewrite(states, |(target, priority)| {
            (if target == from { to } else { target }, priority)
        });
    }

    /// Leaves state 0 for the first letter alone, and returns it.
    fn split_start(&mut self) -> Option<State> {
        let copy = self.spares.next()?;
        self.redirect(self.reachable, 0, copy);
        self.copy_row(0, copy);
        Some(0)
    }

    /// Sends `letters` of `state` to a copy of the target of `letter`, and returns the copy.
    fn split_target(
        &mut self,
        state: State,
        letter: Letter,
        letters: &[Letter],
        own_loops: bool,
    ) -> Option<State> {
        let (copy, (target, priority)) = (self.spares.next()?, self.dpa.step(state, letter));
        self.copy_row(target, copy);
        if own_loops {
            self.redirect(&[copy], target, copy);
        }
        letters.iter().for_each(|&letter| self.set(state, letter, (copy, priority)));
        Some(copy)
    }

    /// A sink with the verdict of `priority`, made if there is none.
    fn sink(&mut self, priority: Priority) -> Option<State> {
        let is_one =
            |&q: &State| self.dpa.row(q).all(|(target, p)| target == q && p % 2 == priority % 2);
        self.reachable.iter().copied().find(is_one).or_else(|| {
            let sink = self.spares.next()?;
            self.rewrite(&[sink], |_| (sink, priority));
            Some(sink)
        })
    }

    /// Lets `kept` stand in for `gone`. State 0 cannot go, so it takes the other's row instead.
    fn merge(&mut self, gone: State, kept: State) {
        if gone == 0 {
            self.copy_row(kept, 0);
            self.redirect(self.reachable, kept, 0);
        } else {
            self.redirect(self.reachable, gone, kept);
        }
    }
}

pub(super) struct Mover<'a> {
    task: &'a Task,
    pub random: Rng,
    priorities: Range<Priority>,
    letters: Vec<Letter>,
}

impl<'a> Mover<'a> {
    pub fn new(task: &'a Task, seed: u64, priorities: Range<Priority>) -> Self {
        Self { task, random: Rng::with_seed(seed), priorities, letters: Vec::new() }
    }

    /// A number below `bound`, the same on every platform.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    pub fn priority(&mut self) -> Priority {
        self.random.u32(self.priorities.clone())
    }

    /// Changes `dpa` at one of its `reachable` states, and logs the old entries in `undo`.
    pub fn make_move(&mut self, dpa: &mut Dpa, reachable: &[State], undo: &mut Vec<Change>) {
        let letters = dpa.letters();
        let spares = (1..dpa.states()).filter(|state| !reachable.contains(state));
        let mut table = Table { dpa, undo, reachable, spares };
        let (mut state, other) =
            (reachable[self.below(reachable.len())], reachable[self.below(reachable.len())]);
        // A state is often split just to change one copy, which no sequence of small gains finds.
        match self.below(100) {
            0..3 => state = table.split_start().unwrap_or(state),
            3..15 => {
                let letter = self.below(letters);
                self.choose_letters(table.dpa, state, letter);
                state = table
                    .split_target(state, letter, &self.letters, self.random.bool())
                    .unwrap_or(state);
            }
            _ => {}
        }
        let letter = self.below(letters);
        let (old_target, old_priority) = table.dpa.step(state, letter);
        self.choose_letters(table.dpa, state, letter);
        let step = match self.below(100) {
            0..15 => (old_target, self.priority()),
            15..30 => (other, old_priority),
            30..50 => (other, self.priority()),
            50..68 => table.dpa.step(state, self.below(letters)),
            68..72 => table.dpa.step(other, self.below(letters)),
            72..82 => (table.sink(self.priority()).unwrap_or(other), old_priority),
            82..88 => {
                return self
                    .letters
                    .iter()
                    .for_each(|&a| table.set(state, a, table.dpa.step(other, a)));
            }
            88..92 => {
                let priority = self.priority();
                return table.rewrite(&[state], |(target, _)| (target, priority));
            }
            92..95 => {
                let (priority, any_target) = (self.priority(), self.random.bool());
                let is_alike = |(t, p)| p == old_priority && (any_target || t == old_target);
                return table.rewrite(reachable, |step| {
                    if is_alike(step) { (step.0, priority) } else { step }
                });
            }
            _ => return table.merge(state, other),
        };
        self.letters.iter().for_each(|&letter| table.set(state, letter, step));
    }

    /// Chooses `letter` alone, its whole edge, or a cube of letters around it.
    fn choose_letters(&mut self, dpa: &Dpa, state: State, letter: Letter) {
        self.letters.clear();
        let kind = self.below(8);
        let same_edge = |other: &Letter| dpa.step(state, *other) == dpa.step(state, letter);
        match &self.task.valuations {
            _ if kind < 2 => self.letters.extend((0..dpa.letters()).filter(same_edge)),
            Some(valuations) if kind < 6 && self.task.propositions > 0 => {
                let tested = [(); 3].map(|()| self.below(self.task.propositions));
                let tested = &tested[..1 + self.below(3)];
                let in_cube = |other: &Letter| {
                    tested
                        .iter()
                        .all(|&p| valuations[*other].holds(p) == valuations[letter].holds(p))
                };
                self.letters.extend(
                    (0..dpa.letters())
                        .filter(|other| (kind < 4 || same_edge(other)) && in_cube(other)),
                );
            }
            _ => self.letters.push(letter),
        }
    }
}
