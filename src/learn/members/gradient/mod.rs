//! Learns large tables from words with long loops, by gradient descent.
//!
//! One wrong transition spoils nearly every long run, so a search over tables has no slope to follow.
//! With probabilities in place of transitions, a nearly right automaton is still nearly right. Such a
//! *soft* automaton is fitted to the signs, rounded, and repaired on exact runs.

mod descent;
#[cfg(feature = "lab")]
pub mod kernel;
mod matrix;
mod passes;
mod repair;
mod rounds;
mod soft;
#[cfg(test)]
pub(super) mod tests;
mod trial;
mod tuning;

pub(crate) use self::rounds::GradientSearch;
#[cfg(test)]
pub use self::tests::with_long_loops;
