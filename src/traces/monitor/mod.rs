//! Checks rules on a run, and finds the first step that breaks one.

mod rule;
mod rules;
#[cfg(test)]
mod tests;

pub(crate) use self::rule::{Breach, Rule};
pub use self::rules::Rules;
