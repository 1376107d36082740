//! The automata of one size that fit some words, as a formula for a SAT solver.

use std::ops::Range;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use crate::automata::{Dpa, Priority, is_accepting};
use crate::learn::problem::control::{Attempt, Control, Stop};
use crate::words::{Example, Letter};

/// The work for adding a clause.
const CLAUSE_WORK: u64 = 25;

pub(crate) struct Shape {
    pub states: usize,
    pub letters: usize,
    pub priorities: Range<Priority>,
}

struct Interrupt<'a> {
    control: &'a Control,
    work_left: u64,
    /// What a conflict counts for. It takes time linear in the formula.
    conflict_work: u64,
}

impl Callbacks for Interrupt<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if kind == ClauseKind::Learnt {
            self.work_left = self.work_left.saturating_sub(self.conflict_work);
        }
    }

    fn stop(&self) -> bool {
        self.work_left == 0 || self.control.poll().is_err()
    }
}

pub(crate) struct Encoding<'a> {
    solver: Solver<Interrupt<'a>>,
    control: &'a Control,
    states: usize,
    letters: usize,
    least_priority: Priority,
    truth: Lit,
    /// By transition and state: whether that is the target.
    pub target: Vec<Vec<Lit>>,
    /// By transition and `k`: whether the priority is at least `k` above the least.
    at_least: Vec<Vec<Lit>>,
    /// The prefixes of the words as a tree. For each, which state it leads to.
    prefixes: Vec<Vec<Lit>>,
    children: FxHashMap<(usize, Letter), usize>,
}

impl<'a> Encoding<'a> {
    /// The solver gives up once it has done so much `work`.
    pub fn new(
        Shape { states, letters, priorities }: Shape,
        control: &'a Control,
        work: u64,
    ) -> Attempt<Self> {
        let mut solver = Solver::new(
            SolverOpts::default(),
            Interrupt { control, work_left: work, conflict_work: 0 },
        );
        let truth = Lit::new(solver.new_var_default(), true);
        let mut this = Self {
            solver,
            control,
            states,
            letters,
            least_priority: priorities.start,
            truth,
            target: Vec::new(),
            at_least: Vec::new(),
            prefixes: vec![
                (0..states).map(|state| if state == 0 { truth } else { !truth }).collect(),
            ],
            children: FxHashMap::default(),
        };
        this.clause([truth]);
        let levels = priorities.len();
        control.limits.check(
            "the exact search",
            0,
            states * letters * (states * states + levels),
        )?;
        for _ in 0..states * letters {
            let (target, at_least) = (this.exactly_one(), this.ladder(levels));
            this.target.push(target);
            this.at_least.push(at_least);
        }
        Ok(this)
    }

    pub fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut literals.into_iter().collect());
        self.spend(CLAUSE_WORK);
    }

    pub fn spend(&mut self, work: u64) {
        self.solver.cb_mut().work_left = self.work_left().saturating_sub(work);
    }

    pub fn work_left(&self) -> u64 {
        self.solver.cb().work_left
    }

    /// A choice of one state.
    fn exactly_one(&mut self) -> Vec<Lit> {
        let choice: Vec<Lit> = (0..self.states).map(|_| self.fresh()).collect();
        self.clause(choice.iter().copied());
        for (place, &later) in choice.iter().enumerate() {
            choice[..place].iter().for_each(|&earlier| self.clause([!earlier, !later]));
        }
        choice
    }

    /// A number below `levels`. Entry `k` says that it is at least `k`, for `k` up to `levels`.
    fn ladder(&mut self, levels: usize) -> Vec<Lit> {
        let mut rungs = vec![self.truth];
        rungs.extend((1..levels).map(|_| self.fresh()));
        rungs.push(!self.truth);
        rungs.windows(2).for_each(|pair| self.clause([!pair[1], pair[0]]));
        rungs
    }

    /// Leaves one of all renamings: states first occur as targets in order, and before their row.
    pub fn number_states_breadth_first(&mut self) {
        let mut seen = self.prefixes[0].clone();
        for transition in 0..self.target.len() {
            self.clause([seen[transition / self.letters]]);
            for state in (1..self.states).rev() {
                let (is_target, now) = (self.target[transition][state], self.fresh());
                self.clause([!is_target, seen[state - 1]]);
                self.clause([!now, seen[state], is_target]);
                self.clause([now, !seen[state]]);
                self.clause([now, !is_target]);
                seen[state] = now;
            }
        }
    }

    pub fn require_weakness(&mut self) {
        for transition in 0..self.target.len() {
            let first_of_row = transition - transition % self.letters;
            for level in 1..self.at_least[0].len() - 1 {
                let (own, row) =
                    (self.at_least[transition][level], self.at_least[first_of_row][level]);
                self.clause([!own, row]);
                self.clause([own, !row]);
                for state in 0..self.states {
                    self.clause([
                        !self.target[transition][state],
                        !self.at_least[state * self.letters][level],
                        own,
                    ]);
                }
            }
        }
    }

    fn child(&mut self, prefix: usize, letter: Letter) -> usize {
        if let Some(&child) = self.children.get(&(prefix, letter)) {
            return child;
        }
        let after = self.exactly_one();
        for source in 0..self.states {
            for (state, &arrives) in after.iter().enumerate() {
                let (starts, moves) = (
                    self.prefixes[prefix][source],
                    self.target[source * self.letters + letter][state],
                );
                self.clause([!starts, !moves, arrives]);
                self.clause([!starts, moves, !arrives]);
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
                uses[state * self.letters + letter].push(self.prefixes[prefix][state]);
            }
            prefix = self.child(prefix, letter);
        }

        let least = self.ladder(self.at_least[0].len() - 1);
        for (level, rungs) in least.windows(2).enumerate() {
            if is_accepting(self.least_priority + level as Priority) != *positive {
                self.clause([!rungs[0], rungs[1]]);
            }
        }
        let mut witnesses = Vec::new();
        for (transition, uses) in uses.into_iter().enumerate().filter(|(_, uses)| !uses.is_empty())
        {
            let (recurs, is_least) = (self.fresh(), self.fresh());
            uses.iter().for_each(|&used| self.clause([!used, recurs]));
            self.clause(uses.into_iter().chain([!recurs]));
            self.clause([!is_least, recurs]);
            for (level, &rung) in least.iter().enumerate() {
                let own = self.at_least[transition][level];
                self.clause([!recurs, !rung, own]);
                self.clause([!is_least, rung, !own]);
            }
            witnesses.push(is_least);
        }
        self.clause(witnesses);
        Ok(())
    }

    pub fn solve(&mut self) -> Attempt<Option<Dpa>> {
        let variables = u64::from(self.solver.num_vars());
        self.solver.cb_mut().conflict_work = 2000 + 4 * variables;
        self.spend(100 * variables);
        let answer = self.solver.solve_limited(&[]);
        if answer == lbool::FALSE {
            return Ok(None);
        }
        if answer != lbool::TRUE {
            return self.control.poll().and(Err(Stop::GaveUp));
        }
        let holds = |&literal: &Lit| self.solver.value_lit(literal) == lbool::TRUE;
        let step = |(target, at_least): (&Vec<Lit>, &Vec<Lit>)| {
            let level = at_least[1..].iter().take_while(|literal| holds(literal)).count();
            (
                target.iter().position(holds).expect("there is one target"),
                self.least_priority + level as Priority,
            )
        };
        Ok(Some(Dpa::new(self.letters, self.target.iter().zip(&self.at_least).map(step))))
    }
}
