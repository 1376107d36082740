//! What a passive learner hands to its caller.

use super::labels::labelled;
use super::options::Rival;
use super::task::Task;
use crate::automata::{Automaton, Dpa};
use crate::error::Result;
use crate::words::Alphabet;

/// An automaton over the sample's own alphabet.
pub(crate) struct Answer {
    pub automaton: Automaton,
    pub learner: &'static str,
    /// How many words had to be added to the learner's automaton one by one.
    pub exceptions: usize,
    pub memorizes: bool,
    /// A much simpler automaton that gets only a few words wrong.
    pub simpler: Option<Automaton>,
    pub rivals: Vec<Rival>,
}

impl Answer {
    /// The answer that is just a consistent table over the letters of `task`.
    pub fn of_table(
        dpa: Dpa,
        learner: &'static str,
        task: &Task,
        alphabet: &Alphabet,
    ) -> Result<Self> {
        let automaton = labelled(dpa, task, alphabet)?;
        Ok(Self {
            automaton,
            learner,
            exceptions: 0,
            memorizes: false,
            simpler: None,
            rivals: Vec::new(),
        })
    }
}
