//! The searches that compete in the default learner. None uses another.

pub mod beam;
pub mod formulas;
pub mod gradient;
pub mod guards;
pub mod merging;
