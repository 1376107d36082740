//! Checks rules on a run, and finds the first step that breaks one.
//!
//! A [`Rule`] asks a few `question`s of a trace, each of the form "at which steps does this formula hold?". A word or
//! a short run is judged in one go. A [`Watch`] judges a long run in windows as its pieces arrive, and keeps only each
//! rule's `progress` from one window to the next.

mod progress;
mod question;
mod reading;
mod rule;
mod rules;
#[cfg(test)]
mod tests;
mod waiting;
mod watch;

pub use self::progress::{Breach, Verdict};
pub use self::rule::Rule;
pub use self::rules::RuleSet;
pub use self::watch::{FirstViolation, Interruption, STEPS_AFTER, STEPS_BEFORE, Watch, Watched};
