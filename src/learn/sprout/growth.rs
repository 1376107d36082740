//! A transition system that grows while staying consistent with a sample under some parity
//! condition, for the greedy learners.
//!
//! Each word's run is parked at a missing transition or has closed a loop. The system is consistent
//! if no two parked runs of different signs have the same future, and the loops have priorities.

use automata::limits::Limits;
use automata::search::{Attempt, Budget};
use automata::words::{Suffix, Suffixes};
use automata::{Dpa, Loops, Priority, Result, State};

use crate::consistency::{Leaves, Marking, Parking, PartialTs, Purity, Remainder};
use crate::task::Restriction;

/// Runs with the same future must have the same sign.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Future {
    /// At a missing transition, with a suffix.
    Parked(u32, u32),
    /// On the cycle whose least transition and suffix these are.
    Cycle(u32, u32),
    /// On a cycle of just these transitions. This exposes most wrong targets after a few runs.
    Among([u64; 2]),
}

#[derive(Clone, Copy)]
pub(super) struct WordRun {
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
    /// This knows the sign of each future that a run has now, or had before it moved on.
    parking: Parking<Future, WordRun>,
    loops: Loops,
    /// Priorities that give all loops their signs, unless the automaton is to be weak.
    priorities: Vec<Priority>,
    purity: Purity,
    /// The runs that the last insertion has parked, each with its missing transition.
    pub newly_parked: Vec<(usize, WordRun)>,
    /// A state and the sign of each loop that the current try has closed.
    closed: Vec<(State, bool)>,
    /// Scratch space: the transitions and suffixes of a run.
    cycle: Vec<(u32, u32)>,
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
            parking: Parking::new(),
            loops: Loops::default(),
            priorities: Vec::new(),
            purity: Purity::default(),
            newly_parked: Vec::new(),
            closed: Vec::new(),
            cycle: Vec::new(),
        };
        for (word, &(suffix, positive)) in words.iter().enumerate() {
            this.advance(
                State::INITIAL,
                WordRun { word: word as u32, steps: 0, positive, suffix: suffix as u32 },
                &mut 0,
            );
        }
        this.keep_try();
        this
    }

    fn keep_try(&mut self) {
        self.parking.newly_parked().clone_into(&mut self.newly_parked);
        self.parking.keep();
    }

    /// Follows `suffix` from `state`. Ends at a missing transition, with the pair there and the
    /// steps taken, or else with `None` and the run's cycle in `self.cycle`.
    fn walk(
        &mut self,
        mut state: State,
        mut suffix: Suffix,
        work: &mut usize,
    ) -> Option<(State, Suffix, usize)> {
        let mut steps = 0;
        let mut rounds = 1;
        loop {
            // Each pass reads one letter of the spoke, or twice as many rounds of the loop as the
            // last one, as in Brent's algorithm.
            let anchor = (state, suffix);
            let period = self.suffixes.period(suffix);
            self.cycle.clear();
            for _ in 0..period.map_or(1, |period| rounds * period) {
                let transition = self.ts.transition(state, self.suffixes.first_letter(suffix));
                *work += 1;
                let Some(target) = self.ts.target(transition) else {
                    return Some((state, suffix, steps));
                };
                self.cycle.push((transition as u32, suffix as u32));
                state = target;
                suffix = self.suffixes.next(suffix);
                steps += 1;
                if (state, suffix) == anchor {
                    return None;
                }
            }
            rounds <<= usize::from(period.is_some());
        }
    }

    fn loop_future(&self) -> Future {
        let among =
            self.cycle.iter().try_fold(0, |set, step| Some(set | 1_u128.checked_shl(step.0)?));
        among.map_or_else(
            || {
                self.cycle
                    .iter()
                    .min()
                    .map(|step| Future::Cycle(step.0, step.1))
                    .expect("a cycle has a step")
            },
            |set| Future::Among([set as u64, (set >> 64) as u64]),
        )
    }

    /// Continues a run from `state` until it parks or closes a loop. False on a conflict.
    fn advance(&mut self, state: State, run: WordRun, work: &mut usize) -> bool {
        *work += 4;
        let stop = self.walk(state, run.suffix as usize, work);
        let future = if let Some((state, suffix, steps)) = stop {
            let transition = self.ts.transition(state, self.suffixes.first_letter(suffix));
            self.parking.park(
                transition,
                WordRun { steps: run.steps + steps as u32, suffix: suffix as u32, ..run },
            );
            Future::Parked(transition as u32, suffix as u32)
        } else if self.restriction.by_sink == Some(run.positive) {
            return false;
        } else {
            self.loop_future()
        };
        let scoring = self.parking.mark(future, run.positive);
        if scoring == Marking::New && stop.is_none() {
            self.loops.push(self.cycle.iter().map(|step| step.0 as usize), run.positive);
            self.closed.push((self.ts.source(self.cycle[0].0 as usize), run.positive));
        }
        scoring != Marking::Conflict
    }

    /// Gives the missing `transition` its `target` if that keeps the system consistent. The number
    /// of states as a target makes a new state, which always does.
    pub fn insert(
        &mut self,
        transition: usize,
        target: State,
        budget: &mut Budget,
    ) -> Attempt<bool> {
        if target == State::new(self.ts.states()) {
            self.ts.add_state();
        }
        self.ts.set_target(transition, Some(target));
        let runs = self.parking.take_parked(transition);
        let known_loops = self.loops.len();
        self.closed.clear();
        let mut work = 0;
        let conflict = runs.iter().position(|&run| {
            let suffix = self.suffixes.next(run.suffix as usize) as u32;
            !self.advance(target, WordRun { steps: run.steps + 1, suffix, ..run }, &mut work)
        });
        let consistent =
            conflict.is_none() && self.admit_loops(transition, target, known_loops, &mut work);
        if consistent {
            self.keep_try();
        } else {
            self.parking.undo(transition, runs, conflict);
            self.loops.truncate(known_loops);
            self.ts.set_target(transition, None);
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
        let letters = self.ts.letters();
        let states = self.ts.states();
        let lists = (0..self.ts.transitions()).map(|transition| {
            let runs = self.parking.parked_at(transition);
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
                row.fill(Priority::of_sign(self.purity.sign(State::new(state)) != Some(false)));
            }
        }
        self.restriction.fixed_priority().inspect(|&fixed| self.priorities.fill(fixed));
        let target = |transition| {
            self.ts.target(transition).unwrap_or(State::new(states + roots[transition].index()))
        };
        let grown = (0..self.ts.transitions()).map(|t| (target(t), self.priorities[t]));
        let grafted = State::first(forest.states()).flat_map(|state| forest.row(state));
        Ok(Dpa::new(
            letters,
            grown.chain(
                grafted.map(|(target, priority)| (State::new(states + target.index()), priority)),
            ),
        ))
    }
}
