//! A language together with a leading right congruence `∼` that refines `∼_L`.
//!
//! Two words are in one class of `∼_L` if the same continuations complete them to words of the language. The paper's
//! constructions depend on the choice of `∼`, and there are three: `∼_L` itself, the states of the given DPA, or a
//! transition system of the caller's, which runs beside that DPA.

use crate::dpa::{Dpa, Residuals, State, Ts, explore};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// A normalized DPA `A` with `∼_A` refining `∼`, and `∼` refining `∼_L`, which is what the precise
/// FWPM and the canonical FORC are read off.
pub struct Language {
    pub(super) dpa: Dpa,
    /// Numbered breadth-first.
    pub leading: Ts,
    /// The `c`-states of `dpa` for each class `c`, ascending.
    pub(super) states_of: Vec<Vec<u32>>,
}

impl Language {
    /// `dpa` must be normalized with all states reachable, and `block_of` a right congruence.
    pub fn new(dpa: Dpa, block_of: &[usize]) -> Self {
        let (leading, members) = dpa.ts.quotient(|state| block_of[state]);
        let mut class_of_block = vec![0; dpa.states()];
        for (class, &member) in members.iter().enumerate() {
            class_of_block[block_of[member]] = class;
        }
        let mut states_of = vec![Vec::new(); members.len()];
        for (state, &block) in block_of.iter().enumerate() {
            states_of[class_of_block[block]].push(state as u32);
        }
        Self { dpa, leading, states_of }
    }

    /// With the residual congruence `∼_L`.
    pub fn by_residuals(dpa: Dpa, limits: &Limits) -> Result<Self> {
        let dpa = dpa.reduced();
        let residuals = Residuals::of(&dpa, limits)?;
        Ok(Self::new(dpa, &residuals.block_of))
    }

    /// With the automaton's own transition system.
    pub fn by_states(dpa: &Dpa) -> Self {
        let dpa = dpa.quotient(|state| state.index()).normalized();
        let identity: Vec<usize> = (0..dpa.states()).collect();
        Self::new(dpa, &identity)
    }

    /// With `leading`, which is checked to refine `∼_L`.
    pub fn by_congruence(dpa: Dpa, leading: &Ts, limits: &Limits) -> Result<Self> {
        let dpa = dpa.reduced();
        let residuals = Residuals::of(&dpa, limits)?;
        let what = "the product with the leading congruence";
        let (product, pairs) =
            explore(what, dpa.letters(), limits, [vec![0, 0]], |pair, a, next| {
                let (target, priority) = dpa.step(State::new(pair[0] as usize), a);
                next.extend([
                    target.index() as u32,
                    leading.next(State::new(pair[1] as usize), a).index() as u32,
                ]);
                priority
            })?;
        let mut first_of_class = vec![None; leading.states()];
        let mut block_of = Vec::new();
        for (state, pair) in pairs.iter().enumerate() {
            let first = *first_of_class[pair[1] as usize].get_or_insert(state);
            if residuals.block_of[pairs[first][0] as usize] != residuals.block_of[pair[0] as usize]
            {
                return Err(Error::Invalid(
                    "the leading congruence does not refine the residual one: \
                     words with different residual languages reach one of its states"
                        .into(),
                ));
            }
            block_of.push(first);
        }
        Ok(Self::new(product.normalized(), &block_of))
    }
}
