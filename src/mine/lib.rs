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
pub mod stepwise;
mod tally;

pub use self::completion::conjunction;
pub use self::operation::mine;
pub use self::property::{Coverage, Evidence, Findings, Property};
