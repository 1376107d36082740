//! Runs that have ended, as lassos in Spot's convention: the proposition `alive` is true in each step of the run,
//! and afterwards every proposition is false for ever. So the run `a; b` is `a&alive; b&alive; cycle{nothing}`.
//!
//! Only this module spells that name. Other code calls the proposition the *run marker*, and knows it by its place.

use std::fmt;

use super::label::Label;
use super::lasso::{Lasso, Letter};
use super::numbering::Numbering;
use super::valuation::{Literal, Valuation};
use crate::error::Result;

const ALIVE: &str = "alive";

/// The proposition that holds in each step of a whole run, and never after its end. It is displayed as its name.
pub struct RunMarker;

impl RunMarker {
    pub fn is(name: &str) -> bool {
        name == ALIVE
    }

    pub fn place_in<'a>(names: impl IntoIterator<Item = &'a String>) -> Option<usize> {
        names.into_iter().position(|name| Self::is(name))
    }

    /// Returns its place. It is added unless the `names` have it already.
    pub fn add_to(names: &mut Numbering<String>) -> usize {
        names.insert_full(ALIVE.into()).0
    }
}

impl fmt::Display for RunMarker {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(ALIVE)
    }
}

/// The finite `trace` as a whole run, and its letters. The letters of the trace are places among the `valuations`.
pub fn ended(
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
            Some(false) => {
                self.composed(|name| Literal { proposition: name, positive: name != alive })
            }
            _ => self.and(&Self::literal(alive, true)),
        }
    }
}
