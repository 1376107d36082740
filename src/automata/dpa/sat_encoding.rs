//! The DPAs of one size that fit some signed lassos, as a formula for a SAT solver.
//!
//! Each transition has a variable for each target, and its priority in unary. Each prefix of a word has a variable for
//! each state that it may reach, and words share their prefixes.
//!
//! With `n` states, the run on `u(v)^ω` is on its cycle after `u v^(n-1)`, and `n` more rounds of `v` go all around
//! that cycle. So the transitions taken in those rounds are the ones that recur, and their least priority must have the
//! word's sign. States are numbered breadth-first, so that the solver does not try all renamings of one automaton.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ids::{Priority, State, is_accepting};
use super::table::Dpa;
use crate::search::{Attempt, Control, Lit, Solver};
use crate::words::{Example, Letter};

pub struct Shape {
    pub states: usize,
    pub letters: usize,
    pub priorities: Range<Priority>,
}

pub struct SatEncoding<'a> {
    pub solver: Solver<'a>,
    control: &'a Control,
    states: usize,
    letters: usize,
    least_priority: Priority,
    /// By transition and state: whether that is the target.
    pub target: Vec<Vec<Lit>>,
    /// By transition and `k`: whether the priority is at least `k` above the least.
    at_least: Vec<Vec<Lit>>,
    /// The prefixes of the words as a tree. For each, which state it leads to.
    prefixes: Vec<Vec<Lit>>,
    children: FxHashMap<(usize, Letter), usize>,
}

impl<'a> SatEncoding<'a> {
    /// The solver gives up once it has done so much `work`.
    pub fn new(
        Shape { states, letters, priorities }: Shape,
        control: &'a Control,
        work: u64,
    ) -> Attempt<Self> {
        let solver = Solver::new(control, work);
        let truth = solver.truth;
        let mut this = Self {
            solver,
            control,
            states,
            letters,
            least_priority: priorities.start,
            target: Vec::new(),
            at_least: Vec::new(),
            prefixes: vec![
                (0..states).map(|state| if state == 0 { truth } else { !truth }).collect(),
            ],
            children: FxHashMap::default(),
        };
        let levels = Priority::within(&priorities).len();
        control.limits.check(
            "the exact search",
            0,
            states * letters * (states * states + levels),
        )?;
        this.solver.afford(states * letters * (states * states / 2 + levels))?;
        for _ in 0..states * letters {
            let target = this.solver.exactly_one(states);
            let at_least = this.solver.ladder(levels);
            this.target.push(target);
            this.at_least.push(at_least);
        }
        Ok(this)
    }

    /// Leaves one of all renamings: states first occur as targets in order, and before their row.
    pub fn number_states_breadth_first(&mut self) {
        let mut seen = self.prefixes[0].clone();
        for transition in 0..self.target.len() {
            self.solver.clause([seen[transition / self.letters]]);
            for state in (1..self.states).rev() {
                let is_target = self.target[transition][state];
                let now = self.solver.fresh();
                self.solver.clause([!is_target, seen[state - 1]]);
                self.solver.clause([!now, seen[state], is_target]);
                self.solver.clause([now, !seen[state]]);
                self.solver.clause([now, !is_target]);
                seen[state] = now;
            }
        }
    }

    pub fn require_weakness(&mut self) {
        for transition in 0..self.target.len() {
            let first_of_row = transition - transition % self.letters;
            for level in 1..self.at_least[0].len() - 1 {
                let rung_here = self.at_least[transition][level];
                let row = self.at_least[first_of_row][level];
                self.solver.clause([!rung_here, row]);
                self.solver.clause([rung_here, !row]);
                for state in 0..self.states {
                    self.solver.clause([
                        !self.target[transition][state],
                        !self.at_least[state * self.letters][level],
                        rung_here,
                    ]);
                }
            }
        }
    }

    fn child(&mut self, prefix: usize, letter: Letter) -> usize {
        if let Some(&child) = self.children.get(&(prefix, letter)) {
            return child;
        }
        let after = self.solver.exactly_one(self.states);
        for source in 0..self.states {
            for (state, &arrives) in after.iter().enumerate() {
                let starts = self.prefixes[prefix][source];
                let moves = self.target[source * self.letters + letter.index()][state];
                self.solver.clause([!starts, !moves, arrives]);
                self.solver.clause([!starts, moves, !arrives]);
            }
        }
        self.children.insert((prefix, letter), self.prefixes.len());
        self.prefixes.push(after);
        self.prefixes.len() - 1
    }

    pub fn add_word(&mut self, Example { word, positive }: &Example) -> Attempt<()> {
        self.control.poll()?;
        let prefixes = self.prefixes.len() + 2 * self.states * word.letters().len();
        self.control.limits.check("the exact search", 0, prefixes * self.states * self.states)?;
        // After n - 1 rounds the run is on its cycle, and n more rounds go all around it.
        let settling = word.spoke().len() + (self.states - 1) * word.cycle().len();
        let mut uses: Vec<Vec<Lit>> = vec![Vec::new(); self.target.len()];
        let mut prefix = 0;
        for (place, letter) in
            word.unrolled().take(settling + self.states * word.cycle().len()).enumerate()
        {
            for state in (0..self.states).filter(|_| place >= settling) {
                uses[state * self.letters + letter.index()].push(self.prefixes[prefix][state]);
            }
            prefix = self.child(prefix, letter);
        }

        let least = self.solver.ladder(self.at_least[0].len() - 1);
        for (level, rungs) in least.windows(2).enumerate() {
            if is_accepting(self.least_priority + level as u32) != *positive {
                self.solver.clause([!rungs[0], rungs[1]]);
            }
        }
        let mut witnesses = Vec::new();
        for (transition, uses) in uses.into_iter().enumerate().filter(|(_, uses)| !uses.is_empty())
        {
            let recurs = self.solver.fresh();
            let is_least = self.solver.fresh();
            uses.iter().for_each(|&used| self.solver.clause([!used, recurs]));
            self.solver.clause(uses.into_iter().chain([!recurs]));
            self.solver.clause([!is_least, recurs]);
            for (level, &rung) in least.iter().enumerate() {
                let rung_here = self.at_least[transition][level];
                self.solver.clause([!recurs, !rung, rung_here]);
                self.solver.clause([!is_least, rung, !rung_here]);
            }
            witnesses.push(is_least);
        }
        self.solver.clause(witnesses);
        Ok(())
    }

    pub fn solve(&mut self) -> Attempt<Option<Dpa>> {
        if !self.solver.solve()? {
            return Ok(None);
        }
        let holds = |&literal: &Lit| self.solver.holds(literal);
        let step = |(target, at_least): (&Vec<Lit>, &Vec<Lit>)| {
            let level = at_least[1..].iter().take_while(|literal| holds(literal)).count();
            (
                State::new(target.iter().position(holds).expect("there is one target")),
                self.least_priority + level as u32,
            )
        };
        Ok(Some(Dpa::new(self.letters, self.target.iter().zip(&self.at_least).map(step))))
    }
}
