//! Runs that have ended, as lassos in Spot's convention: the proposition `alive` is true in each step of the run,
//! and afterwards every proposition is false for ever. So the run `a; b` is `a&alive; b&alive; cycle{nothing}`.

use super::label::Label;
use super::lasso::{Lasso, Letter};
use super::valuation::Valuation;
use crate::automata::error::Result;

pub(crate) const ALIVE: &str = "alive";

/// The finite `trace` as a whole run, and its letters. The letters of the trace are places among the `valuations`.
pub(crate) fn ended(
    trace: &Lasso,
    valuations: &[Valuation],
    alive: Option<usize>,
) -> (Lasso, Vec<Valuation>) {
    let mut letters =
        Vec::from_iter(trace.letters().iter().map(|&letter| valuations[letter].clone()));
    if let Some(alive) = alive {
        letters.iter_mut().for_each(|letter| letter.set(alive, true));
    }
    letters.push(Valuation::default());
    let places = Vec::from_iter(Letter::first(letters.len()));
    let (run, end) = places.split_at(letters.len() - 1);
    (Lasso::new(run, end), letters)
}

impl Label {
    /// This open letter as a step of a run, in which `alive` holds whatever the letter says of it.
    pub fn as_step(&self, alive: usize) -> Result<Self> {
        match self.value_of(alive) {
            Some(false) => self.composed(|name| Self::literal(name, name != alive)),
            _ => self.and(&Self::literal(alive, true)),
        }
    }
}
