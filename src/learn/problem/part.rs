//! The single properties of an answer.

use crate::ltl::{Formula, Role};

/// One property of a learned formula.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The property.
    pub formula: Formula,
    /// What it is there for.
    pub role: Role,
    /// How many words of the sample would get the other verdict without it.
    pub decides: usize,
    /// What speaks for it, if it was [mined](crate::Options::mine).
    pub evidence: Option<Evidence>,
}

/// What speaks for a mined property.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evidence {
    /// How often it was put to the test: the steps at which its premise holds, or the words if it is only
    /// about their beginnings or their loops.
    pub tests: usize,
    /// How much shorter it makes the description of the positive words, given the other properties. It is an
    /// estimate, and may change between versions.
    pub bits: f64,
}
