//! What a learner returns.

use crate::automata::Dpa;

/// A consistent automaton over a task's letters, and the learner that found it.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub dpa: Dpa,
    pub learner: &'static str,
}
