//! Recorded runs: what a logger, a simulator or a model checker has seen, and rules that are checked on it.
//!
//! A [`Recording`] has the value of each variable in each step. The crate `readers` makes one from a file, through a
//! [`Recorder`]. The [`monitor`] finds the first step that breaks a rule. Nothing here learns.
//!
//! ```
//! use automata::words::{RecordedRuns, Value};
//! use dpainf_traces::{Recorder, monitor::Rule};
//!
//! let mut recorder = Recorder::default();
//! let level = recorder.variable("level");
//! for (line, value) in [(1, 3), (2, 4), (3, 7)] {
//!     recorder.set(level, Value::integer(value));
//!     recorder.end_step(line);
//! }
//! recorder.end_run(None);
//! let recording = recorder.finish(true);
//!
//! let rule = Rule::parse("rule", r#"G "level < 5""#, ltl::text::Notation::Spot)?;
//! let timeline_of = recording.timelines(rule.formula.propositions());
//! // Steps count from 0.
//! assert_eq!(rule.breach(&timeline_of(0)).map(|breach| breach.step), Some(2));
//! # Ok::<(), automata::Error>(())
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

pub mod monitor;
mod recording;

pub use self::recording::{
    Column, Dense, DenseBuilder, Filter, Piece, Recorder, Recording, Run, is_placeholder, roundest,
    truth_named,
};
