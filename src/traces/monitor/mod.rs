//! Checks rules on a run, and finds the first step that breaks one.

mod reading;
mod rule;
mod rules;
#[cfg(test)]
mod tests;

pub use self::rule::{Breach, Rule};
pub use self::rules::RuleSet;
