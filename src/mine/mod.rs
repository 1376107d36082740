//! Rules from good runs.

mod assumption;
mod completion;
#[cfg(test)]
mod conformance;
mod contrast;
mod events;
mod mined;
mod miners;
mod operation;
mod polishing;
mod property;
pub(crate) mod stepwise;
mod tally;

pub(crate) use self::completion::conjunction;
pub(crate) use self::operation::mine;
pub use self::property::{Coverage, Evidence};
pub(crate) use self::property::{Findings, Property};
