//! The residual congruence `∼_L`: which states accept the same language.
//!
//! Comparing all pairs of states would be quadratic. Instead a few lassos tell most states apart,
//! and only the states that they leave together are compared. Any difference found is one more
//! lasso.

use super::ids::State;
use super::minimize::coarsest_congruence;
use super::table::Dpa;
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Lasso, Letter};

/// Lassos added in one round.
const BATCH: usize = 32;

pub struct Residuals {
    /// The block of each state; states of a block accept the same language.
    pub block_of: Vec<usize>,
    /// States of different blocks differ on `x·w` for a finite word `x` and a `w` from here.
    pub witnesses: Vec<Lasso>,
}

impl Residuals {
    pub fn of(dpa: &Dpa, limits: &Limits) -> Result<Self> {
        Self::within(dpa, vec![0; dpa.states()], limits)
    }

    /// Only states that share one of the given blocks are compared.
    pub fn within(dpa: &Dpa, block_of: Vec<usize>, limits: &Limits) -> Result<Self> {
        let mut residuals = Self { block_of, witnesses: Vec::new() };
        let mut lassos = first_guesses(dpa.letters());
        while !lassos.is_empty() {
            residuals.refine(dpa, lassos);
            let mut first_of_block = vec![None; dpa.states()];
            let pairs = State::first(dpa.states())
                .map(|state| {
                    [*first_of_block[residuals.block_of[state]].get_or_insert(state), state]
                })
                .filter(|[first, state]| first != state);
            lassos = dpa.differences(dpa, pairs, BATCH, limits)?;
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
