//! The residual congruence `∼_L`: which states accept the same language.
//!
//! Comparing all pairs of states would be quadratic. Instead a few lassos tell most states apart,
//! and only the states that they leave together are compared. Any difference found is one more
//! lasso.
//!
//! If two states agree, so do all pairs that follow from them. So the comparisons go in growing batches, and a pair that
//! the earlier ones have settled is not explored again. In a ring of `n` states, that is `n` pairs in place of `n²`.

use super::ids::State;
use super::minimize::coarsest_congruence;
use super::pairs::{DistinctSteps, Product};
use super::table::Dpa;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::words::{Lasso, Letter};

/// Lassos added in one round.
const BATCH: usize = 32;
/// A batch of comparisons is so many times as large as the one before.
const GROWTH: usize = 8;
/// The work on a transition in a refinement, and on an edge between pairs.
const REFINING_WORK: usize = 4;
const EDGE_WORK: usize = 12;
/// The work that is always allowed.
const WORK_PER_TRANSITION: u64 = 200;

pub struct Residuals {
    /// The block of each state; states of a block accept the same language.
    pub block_of: Vec<usize>,
    /// States of different blocks differ on `x·w` for a finite word `x` and a `w` from here.
    pub witnesses: Vec<Lasso>,
}

/// The states that have been proved to accept the same language, as a forest with a tree for each set.
struct Proved {
    parents: Vec<State>,
}

impl Proved {
    fn root(&mut self, mut state: State) -> State {
        while self.parents[state] != state {
            self.parents[state] = self.parents[self.parents[state]];
            state = self.parents[state];
        }
        state
    }

    fn has(&mut self, [left, right]: [State; 2]) -> bool {
        self.root(left) == self.root(right)
    }

    fn add(&mut self, pair: [State; 2]) {
        let [left, right] = pair.map(|state| self.root(state));
        self.parents[left.max(right)] = left.min(right);
    }
}

/// Compares states, and remembers which agree.
struct Comparison<'a> {
    dpa: &'a Dpa,
    limits: &'a Limits,
    proved: Proved,
    /// How many pairs the next batch starts from.
    at_once: usize,
    work_left: u64,
}

impl Comparison<'_> {
    /// Words on which some states of one block differ. There are none only if the blocks are the residual languages.
    fn differences(&mut self, block_of: &[usize]) -> Result<Vec<Lasso>> {
        let mut first_of_block = vec![None; self.dpa.states()];
        let mut pairs = State::first(self.dpa.states())
            .map(|state| [*first_of_block[block_of[state]].get_or_insert(state), state]);
        loop {
            let open = pairs.by_ref().filter(|&pair| !self.proved.has(pair));
            let starts = Vec::from_iter(open.take(self.at_once));
            if starts.is_empty() {
                return Ok(Vec::new());
            }
            self.at_once = self.at_once.saturating_mul(GROWTH);
            let lassos = self.compare(starts)?;
            if !lassos.is_empty() {
                return Ok(lassos);
            }
        }
    }

    fn compare(&mut self, starts: Vec<[State; 2]>) -> Result<Vec<Lasso>> {
        let mut steps = DistinctSteps::new([self.dpa; 2]);
        let mut explored = Vec::new();
        let mut product = Product::explore(starts, self.limits, |pair, found| {
            if self.proved.has(pair) {
                return Ok(());
            }
            explored.push(pair);
            steps.add(pair, found);
            self.spend(self.dpa.letters() + EDGE_WORK * found.len())
        })?;
        let lassos = product.differing_words(BATCH);
        if lassos.is_empty() {
            explored.into_iter().for_each(|pair| self.proved.add(pair));
        }
        Ok(lassos)
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        let too_much = || Error::Limit("comparing the languages of states takes too long".into());
        self.work_left = self.work_left.checked_sub(work as u64).ok_or_else(too_much)?;
        Ok(())
    }
}

impl Residuals {
    pub fn of(dpa: &Dpa, limits: &Limits) -> Result<Self> {
        Self::within(dpa, vec![0; dpa.states()], u64::MAX, limits)
    }

    /// Only states that share one of the given blocks are compared. It fails after about so much `work`, beyond some
    /// for each transition.
    pub fn within(dpa: &Dpa, block_of: Vec<usize>, work: u64, limits: &Limits) -> Result<Self> {
        let mut residuals = Self { block_of, witnesses: Vec::new() };
        let proved = Proved { parents: State::first(dpa.states()).collect() };
        let work = work.saturating_add(WORK_PER_TRANSITION * dpa.ts.transitions() as u64);
        let mut comparison = Comparison { dpa, limits, proved, at_once: 1, work_left: work };
        let mut lassos = first_guesses(dpa.letters());
        while !lassos.is_empty() {
            comparison.spend(REFINING_WORK * dpa.ts.transitions())?;
            residuals.refine(dpa, lassos);
            lassos = comparison.differences(&residuals.block_of)?;
        }
        Ok(residuals)
    }

    fn refine(&mut self, dpa: &Dpa, lassos: Vec<Lasso>) {
        let verdicts: Vec<Vec<bool>> = lassos.iter().map(|word| dpa.verdicts(word)).collect();
        let colour = |state: State| {
            (self.block_of[state], verdicts.iter().map(|all| all[state]).collect::<Vec<_>>())
        };
        self.block_of = coarsest_congruence(&dpa.ts, colour);
        self.witnesses.extend(lassos);
    }
}

impl Dpa {
    /// Whether `word` is accepted, from each state. Takes one round of the cycle for each state.
    pub fn verdicts(&self, word: &Lasso) -> Vec<bool> {
        let mut periodic: Vec<Option<bool>> = vec![None; self.states()];
        let mut on_path = vec![false; self.states()];
        let cycle = Lasso::new(&[], word.cycle());
        let mut path = Vec::new();
        let verdict = |start| {
            let mut state = self.ts.after(start, word.spoke());
            while periodic[state].is_none() && !std::mem::replace(&mut on_path[state], true) {
                path.push(state);
                state = self.ts.after(state, word.cycle());
            }
            let verdict = periodic[state].unwrap_or_else(|| self.accepts_from(state, &cycle));
            path.drain(..).for_each(|state| periodic[state] = Some(verdict));
            verdict
        };
        State::first(self.states()).map(verdict).collect()
    }
}

/// Short periodic words, from a fixed seed.
fn first_guesses(letters: usize) -> Vec<Lasso> {
    let mut random = fastrand::Rng::with_seed(0);
    let single = Letter::first(letters.min(BATCH / 2)).map(|letter| vec![letter]);
    let longer = (0..BATCH / 2).map(|i| {
        (0..2 + i / 4).map(|_| Letter::new(random.u32(..letters as u32) as usize)).collect()
    });
    single.chain(longer).map(|cycle| Lasso::new(&[], &cycle)).collect()
}
