//! The fewest states, by exact search with a SAT solver.
//!
//! For one number of states after the other, the solver proposes an automaton for a few words, and
//! a word that it gets wrong is added. A few words that no automaton of that size fits prove the
//! bound. Priorities are not limited beyond what an automaton of that size can use.

use std::time::Instant;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use crate::automata::{Dpa, Priority, is_accepting};
use crate::error::Result;
use crate::learn::problem::control::{Attempt, Control, Stop};
use crate::learn::problem::task::Task;
use crate::words::{Example, Letter};

/// The outcome of the search below a known size.
pub(super) struct Proof {
    /// An automaton with `lower_bound` states, if the known one is not the smallest.
    pub smaller: Option<Dpa>,
    pub lower_bound: usize,
}

pub(super) fn fewest_states(task: &Task, known_states: usize, control: &Control) -> Result<Proof> {
    let mut words = Vec::new();
    for states in 1..known_states {
        let began = Instant::now();
        let smaller = match with_states(task, states, &mut words, control) {
            Ok(smaller) => smaller,
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::TimedOut | Stop::GaveUp) => {
                return Ok(Proof { smaller: None, lower_bound: states });
            }
        };
        let verdict = if smaller.is_some() { "possible" } else { "impossible" };
        control.record("exact", began, states, &format!("{verdict}, by {} words", words.len()));
        if smaller.is_some() {
            return Ok(Proof { smaller, lower_bound: states });
        }
    }
    Ok(Proof { smaller: None, lower_bound: known_states })
}

/// A consistent automaton with `states` states, given that none has fewer.
fn with_states(
    task: &Task,
    states: usize,
    words: &mut Vec<Example>,
    control: &Control,
) -> Attempt<Option<Dpa>> {
    loop {
        // Each word can need one more priority, so the encoding is redone when they have doubled.
        let capacity = (2 * words.len()).max(8);
        let mut encoding = Encoding::new(task, states, capacity, control)?;
        words.iter().try_for_each(|word| encoding.add_word(word))?;
        while words.len() < capacity {
            let Some(dpa) = encoding.solve()? else { return Ok(None) };
            let Some(wrong) = task.examples.iter().find(|example| dpa.misclassifies(example))
            else {
                return Ok(Some(dpa));
            };
            encoding.add_word(&wrong)?;
            words.push(wrong);
        }
    }
}

struct Interrupt<'a>(&'a Control);

impl Callbacks for Interrupt<'_> {
    fn stop(&self) -> bool {
        self.0.poll().is_err()
    }
}

struct Encoding<'a> {
    solver: Solver<Interrupt<'a>>,
    control: &'a Control,
    states: usize,
    letters: usize,
    least_priority: Priority,
    truth: Lit,
    /// By transition and state: whether that is the target.
    target: Vec<Vec<Lit>>,
    /// By transition and `k`: whether the priority is at least `k` above the least.
    at_least: Vec<Vec<Lit>>,
    /// The prefixes of the words as a tree. For each, which state it leads to.
    prefixes: Vec<Vec<Lit>>,
    children: FxHashMap<(usize, Letter), usize>,
}

impl<'a> Encoding<'a> {
    fn new(task: &Task, states: usize, words: usize, control: &'a Control) -> Attempt<Self> {
        let (letters, restriction) = (task.letters.len(), &task.restriction);
        let mut solver = Solver::new(SolverOpts::default(), Interrupt(control));
        let truth = Lit::new(solver.new_var_default(), true);
        let mut this = Self {
            solver,
            control,
            states,
            letters,
            least_priority: restriction.priorities.start
                + Priority::from(restriction.by_sink == Some(false)),
            truth,
            target: Vec::new(),
            at_least: Vec::new(),
            prefixes: vec![
                (0..states).map(|state| if state == 0 { truth } else { !truth }).collect(),
            ],
            children: FxHashMap::default(),
        };
        this.clause([truth]);
        // Nested cycles need a priority each, and each has a transition more than the last, beyond
        // one for each state. A weak automaton gets one for each state, falling along its edges.
        let nested = (states * (letters - 1) + 1).min(words);
        let levels = if restriction.by_sink.is_some() {
            2
        } else if restriction.weak {
            2 * states
        } else {
            (nested + 1).min(restriction.priorities.len())
        };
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
        this.number_states_breadth_first();
        if restriction.weak {
            this.require_weakness();
        }
        Ok(this)
    }

    fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut literals.into_iter().collect());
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
    fn number_states_breadth_first(&mut self) {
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

    fn require_weakness(&mut self) {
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

    fn add_word(&mut self, Example { word, positive }: &Example) -> Attempt<()> {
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

    fn solve(&mut self) -> Attempt<Option<Dpa>> {
        let answer = self.solver.solve_limited(&[]);
        if answer == lbool::FALSE {
            return Ok(None);
        }
        if answer != lbool::TRUE {
            return self.control.poll().and(Err(Stop::TimedOut));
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
