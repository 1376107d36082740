//! Recorded runs: what a logger, a simulator or a model checker has written, and rules that are checked on it.
//!
//! Each of the [`readers`] turns one format into a [`Recording`], which has the value of each variable in each step.
//! The [`monitor`] finds the first step that breaks a rule. Nothing here learns.
//!
//! ```
//! use automata::words::RecordedRuns;
//! use dpainf_traces::{monitor::Rule, readers::events};
//!
//! let (log, _) = events::read("open\nread\nclose\nread\n", true).runs.expect("it has one run");
//! let rule = Rule::parse("rule", "G(close -> X(!read W open))", ltl::text::Notation::Spot)?;
//! let timeline_of = log.timelines(rule.formula.propositions());
//! // Steps count from 0, so this is the second `read`.
//! assert_eq!(rule.breach(&timeline_of(0)).map(|breach| breach.step), Some(3));
//! # Ok::<(), automata::Error>(())
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

pub mod monitor;
pub mod readers;
mod recording;

pub use self::recording::{Column, Recording, Run, roundest};
