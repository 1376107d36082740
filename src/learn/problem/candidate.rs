//! What a learner returns.

use super::labels::labelled;
use super::options::Rival;
use super::task::Task;
use crate::automata::{Automaton, Dpa};
use crate::error::Result;
use crate::words::Alphabet;

/// A consistent automaton over a task's letters, and the learner that found it.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub dpa: Dpa,
    pub learner: &'static str,
}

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

impl Candidate {
    pub fn labelled(self, task: &Task, alphabet: &Alphabet) -> Result<Answer> {
        let automaton = labelled(&task.restriction.imposed_on(self.dpa), task, alphabet)?;
        let automaton = if task.restriction.by_sink.is_some() {
            task.restriction.tidied(automaton)?
        } else {
            automaton
        };
        Ok(Answer {
            automaton,
            learner: self.learner,
            exceptions: 0,
            memorizes: false,
            simpler: None,
            rivals: Vec::new(),
        })
    }
}
