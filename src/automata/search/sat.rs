//! A SAT solver whose work is counted, so that it gives up at the same point on every machine.
//!
//! It wraps the crate `batsat`. Each clause that is added costs a fixed amount, and each conflict an amount that grows
//! with the formula.

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};

use super::control::{Attempt, Control, Stop};

/// A variable of the solver, or its negation.
pub type Lit = batsat::Lit;

/// The work for adding a clause.
const CLAUSE_WORK: u64 = 25;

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

pub struct Solver<'a> {
    solver: batsat::Solver<Interrupt<'a>>,
    /// A literal that always holds.
    pub truth: Lit,
    /// Scratch space for a clause.
    literals: Vec<Lit>,
}

impl<'a> Solver<'a> {
    /// It gives up once it has done so much `work`.
    pub fn new(control: &'a Control, work: u64) -> Self {
        let interrupt = Interrupt { control, work_left: work, conflict_work: 0 };
        let mut solver = batsat::Solver::new(SolverOpts::default(), interrupt);
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth, literals: Vec::new() }
    }

    pub fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.literals.clear();
        self.literals.extend(literals);
        let is_trivial = self.literals.contains(&self.truth);
        if !is_trivial {
            self.solver.add_clause_reuse(&mut self.literals);
        }
        self.spend(if is_trivial { 2 } else { CLAUSE_WORK });
    }

    /// Fails once the work is done, or the run is over.
    pub fn poll(&self) -> Attempt<()> {
        self.solver.cb().control.poll()?;
        if self.work_left() == 0 { Err(Stop::GaveUp) } else { Ok(()) }
    }

    /// Fails if the work that is left does not suffice to add so many `clauses`.
    pub fn afford(&self, clauses: usize) -> Attempt<()> {
        let work = CLAUSE_WORK.saturating_mul(clauses as u64);
        if work <= self.work_left() { Ok(()) } else { Err(Stop::GaveUp) }
    }

    pub fn spend(&mut self, work: u64) {
        self.solver.cb_mut().work_left = self.work_left().saturating_sub(work);
    }

    pub fn work_left(&self) -> u64 {
        self.solver.cb().work_left
    }

    /// A choice of one among so many `options`.
    pub fn exactly_one(&mut self, options: usize) -> Vec<Lit> {
        let choice: Vec<Lit> = (0..options).map(|_| self.fresh()).collect();
        self.clause(choice.iter().copied());
        for (place, &later) in choice.iter().enumerate() {
            choice[..place].iter().for_each(|&earlier| self.clause([!earlier, !later]));
        }
        choice
    }

    /// A number below `levels`. Entry `k` says that it is at least `k`, for `k` up to `levels`.
    pub fn ladder(&mut self, levels: usize) -> Vec<Lit> {
        let mut rungs = vec![self.truth];
        rungs.extend((1..levels).map(|_| self.fresh()));
        rungs.push(!self.truth);
        rungs.windows(2).for_each(|pair| self.clause([!pair[1], pair[0]]));
        rungs
    }

    /// Whether the clauses have a model, which [`Self::holds`] then reads.
    pub fn solve(&mut self) -> Attempt<bool> {
        let variables = u64::from(self.solver.num_vars());
        self.solver.cb_mut().conflict_work = 2000 + 4 * variables;
        self.spend(100 * variables);
        match self.solver.solve_limited(&[]) {
            answer if answer == lbool::UNDEF => {
                self.solver.cb().control.poll().and(Err(Stop::GaveUp))
            }
            answer => Ok(answer == lbool::TRUE),
        }
    }

    pub fn holds(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
