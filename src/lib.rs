//! Learns deterministic parity automata from positive and negative lasso words, after Bohn and
//! Löding, *Constructing Deterministic Parity Automata from Positive and Negative Examples*
//! (TheoretiCS, 2024).
//!
//! Make a [`Sample`], [`learn`] from it, and use the [`Automaton`]. The library never prints, and
//! the same input gives the same result on every machine.
//!
//! ```
//! use dpainf::{Automaton, Limits, Options, Sample};
//!
//! let sample: Sample = "AP: a\n+ cycle{a}\n+ cycle{a; !a}\n- a; cycle{!a}\n- cycle{!a}".parse()?;
//! let learned = dpainf::learn(&sample, &Options::default())?.automaton;
//! assert!(learned.is_consistent_with(&sample));
//!
//! let infinitely_often: Automaton = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0)
//!     --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--".parse()?;
//! assert!(learned.is_equivalent(&infinitely_often, &Limits::default())?);
//! println!("{learned}"); // HOA
//! # Ok::<(), dpainf::Error>(())
//! ```

mod automata;
mod error;
mod formats;
mod learn;
mod limits;
mod precise;
mod reduce;
mod taught;
#[cfg(test)]
mod testing;
mod words;

/// The programs' entry point. Not part of the library's interface.
#[doc(hidden)]
pub mod cli;

pub use automata::Automaton;
pub use error::{Diagnostic, Error};
/// The version of `hoars` whose types [`Automaton`] converts to and from.
pub use hoars;
pub use learn::{
    Acceptance, Algorithm, Learned, MembershipOracle, Observer, Options, Oracles, Rival, Step,
    Taught, Teacher, learn, questions,
};
pub use limits::Limits;
pub use reduce::{ReduceOptions, Reduced, reduce};
pub use taught::learn_from;
pub use words::{Sample, Word};
