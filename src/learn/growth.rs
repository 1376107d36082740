//! A transition system that grows while staying consistent with a sample under some parity
//! condition, for the greedy learners.
//!
//! Each word's run is parked at a missing transition or has closed a loop. The system is consistent
//! if no two parked runs of different signs have the same future, and the loops have priorities.

use rustc_hash::FxHashMap;

use super::control::{Attempt, Budget};
use super::loop_priorities::Loops;
use super::partial::PartialTs;
use super::prefix_tree::{Leaves, Remainder};
use super::purity::Purity;
use super::task::Restriction;
use crate::automata::{Dpa, Priority, State};
use crate::error::Result;
use crate::limits::Limits;
use crate::words::Suffixes;

/// Marks the state of a future that is a closed loop.
const LOOP: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub word: u32,
    /// The letters read so far.
    pub steps: u32,
    pub positive: bool,
    suffix: u32,
}

pub(super) struct Growth<'a> {
    pub ts: PartialTs,
    suffixes: &'a Suffixes,
    restriction: &'a Restriction,
    parked: Vec<Vec<Run>>,
    /// The sign of each (state, suffix) at which a run is or was parked, or a loop was closed.
    futures: FxHashMap<(u32, u32), bool>,
    loops: Loops,
    /// Priorities that give all loops their signs, unless the automaton is to be weak.
    priorities: Vec<Priority>,
    purity: Purity,
    /// What the current try has added: runs to park, futures, and a state of each loop.
    moved: Vec<(usize, Run)>,
    new_futures: Vec<(u32, u32)>,
    closed: Vec<(State, bool)>,
}

impl<'a> Growth<'a> {
    pub fn new(
        suffixes: &'a Suffixes,
        words: &[Remainder],
        letters: usize,
        restriction: &'a Restriction,
    ) -> Self {
        let mut this = Self {
            ts: PartialTs::new(letters),
            suffixes,
            restriction,
            parked: Vec::new(),
            futures: FxHashMap::default(),
            loops: Loops::default(),
            priorities: Vec::new(),
            purity: Purity::default(),
            moved: Vec::new(),
            new_futures: Vec::new(),
            closed: Vec::new(),
        };
        for (word, &(suffix, positive)) in words.iter().enumerate() {
            this.advance(
                0,
                Run { word: word as u32, steps: 0, positive, suffix: suffix as u32 },
                &mut 0,
            );
        }
        this.park_moved();
        this
    }

    /// The runs that the last insertion has parked, each with its missing transition.
    pub fn newly_parked(&self) -> impl Iterator<Item = (usize, Run)> {
        self.moved.iter().copied()
    }

    fn park_moved(&mut self) {
        self.parked.resize_with(self.ts.transitions(), Vec::new);
        self.moved.iter().for_each(|&(transition, run)| self.parked[transition].push(run));
    }

    fn transition(&self, (state, suffix): (u32, u32)) -> usize {
        self.ts.transition(state as usize, self.suffixes.first_letter(suffix as usize))
    }

    fn after(&self, at: (u32, u32)) -> Option<(u32, u32)> {
        let target = self.ts.target(self.transition(at))?;
        Some((target as u32, self.suffixes.next(at.1 as usize) as u32))
    }

    /// Continues a run from `state` until it parks or closes a loop. False on a conflict.
    fn advance(&mut self, state: State, mut run: Run, work: &mut usize) -> bool {
        let mut at = (state as u32, run.suffix);
        let (mut anchor, mut count) = (at, 0_u32);
        let is_loop = loop {
            let Some(next) = self.after(at) else { break false };
            (at, count) = (next, count + 1);
            if at == anchor {
                break true;
            }
            if count.is_power_of_two() {
                anchor = at;
            }
        };
        *work += count as usize + 4;
        let cycle =
            || std::iter::successors(Some(at), |&pair| self.after(pair).filter(|&next| next != at));
        let future =
            if is_loop { cycle().min().map_or(at, |(q, suffix)| (q | LOOP, suffix)) } else { at };
        match self.futures.get(&future) {
            Some(&sign) if sign != run.positive => return false,
            Some(_) => {}
            None => {
                if is_loop {
                    let transitions: Vec<usize> =
                        cycle().map(|pair| self.transition(pair)).collect();
                    self.loops.push(transitions, run.positive);
                    self.closed.push((at.0 as usize, run.positive));
                }
                self.futures.insert(future, run.positive);
                self.new_futures.push(future);
            }
        }
        if !is_loop {
            (run.steps, run.suffix) = (run.steps + count, at.1);
            self.moved.push((self.transition(at), run));
        }
        true
    }

    /// Gives the missing `transition` its `target` if that keeps the system consistent. The number
    /// of states as a target makes a new state, which always does.
    pub fn insert(
        &mut self,
        transition: usize,
        target: State,
        budget: &mut Budget,
    ) -> Attempt<bool> {
        if target == self.ts.states() {
            self.ts.add_state();
        }
        self.ts.set_target(transition, Some(target));
        let (runs, known_loops) = (std::mem::take(&mut self.parked[transition]), self.loops.len());
        self.moved.clear();
        self.new_futures.clear();
        self.closed.clear();
        let mut work = 0;
        let consistent = runs.iter().all(|&run| {
            let suffix = self.suffixes.next(run.suffix as usize) as u32;
            self.advance(target, Run { steps: run.steps + 1, suffix, ..run }, &mut work)
        }) && self.admit_loops(transition, target, known_loops, &mut work);
        if consistent {
            self.park_moved();
        } else {
            for future in &self.new_futures {
                self.futures.remove(future);
            }
            self.loops.truncate(known_loops);
            self.ts.set_target(transition, None);
            self.parked[transition] = runs;
        }
        budget.spend(work)?;
        Ok(consistent)
    }

    /// Whether the loops from `first` on, which `transition` has closed, fit the earlier ones.
    fn admit_loops(
        &mut self,
        transition: usize,
        target: State,
        first: usize,
        work: &mut usize,
    ) -> bool {
        if self.restriction.weak {
            return self.purity.try_edge(self.ts.source(transition), target, &self.closed);
        }
        let allowed = &self.restriction.priorities;
        self.priorities.resize(self.ts.transitions(), allowed.start);
        self.loops.agree_with(&self.priorities, first)
            || self
                .loops
                .priorities(self.ts.transitions(), allowed, work)
                .map(|new| self.priorities = new)
                .is_some()
    }

    /// The automaton in which each missing transition leads to a tree that tells apart the words
    /// parked there. Where no positive word is parked, that is a rejecting sink.
    pub fn into_dpa(mut self, limits: &Limits) -> Result<Dpa> {
        let (letters, states) = (self.ts.letters(), self.ts.states());
        let lists = self.parked.iter().map(|runs| {
            let mut words = Vec::from_iter(
                runs.iter().map(|run| (self.suffixes.next(run.suffix as usize), run.positive)),
            );
            words.sort_unstable();
            words.dedup();
            words
        });
        let (forest, roots) = Leaves::Sinks.forest(self.suffixes, lists, letters, limits)?;
        self.priorities.resize(self.ts.transitions(), self.restriction.priorities.start);
        if self.restriction.weak {
            for (state, row) in self.priorities.chunks_mut(letters).enumerate() {
                row.fill(Priority::from(self.purity.sign(state) == Some(false)));
            }
        }
        let target = |transition| self.ts.target(transition).unwrap_or(states + roots[transition]);
        let grown = (0..self.ts.transitions()).map(|t| (target(t), self.priorities[t]));
        let grafted = (0..forest.states()).flat_map(|state| forest.row(state));
        Ok(Dpa::new(
            letters,
            grown.chain(grafted.map(|(target, priority)| (states + target, priority))),
        ))
    }
}
