//! What all learners share: the task, the options, budgets, and what a learner returns.

pub(crate) mod candidate;
pub(crate) mod labels;
pub(crate) mod options;
pub(crate) mod restriction;
pub(crate) mod task;
