//! The searches that compete in the default learner. None uses another.

pub(crate) mod beam;
pub(crate) mod folding;
pub(crate) mod formulas;
pub(crate) mod gradient;
pub(crate) mod guards;
pub(crate) mod merging;
