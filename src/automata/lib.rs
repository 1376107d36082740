//! Deterministic parity automata (DPAs), and all that needs neither a formula nor a sample.
//!
//! | module | its job |
//! |---|---|
//! | [`diagram`] | decision diagrams, for labels and for all edges of a state |
//! | [`words`] | labels, alphabets, lassos, and the values of propositions along a trace |
//! | `dpa`, exported here | [`Automaton`] and the table [`Dpa`]: normalization, equivalence, products |
//! | [`precise`] | sections 3 and 4 of the paper: precise DPAs and families of right congruences |
//! | [`reduce`] | smaller automata for a known language |
//! | [`hoa`] | the HOA format, and pictures |
//! | [`search`], [`limits`] | budgets, cancellation, a SAT solver, and the limits on sizes |
//! | [`text`] | encodings, faults at places in a text, and the pieces that parsers share |
//!
//! This automaton for "infinitely often `a`" remembers the last letter, which it need not:
//!
//! ```
//! use dpainf_automata::reduce::{ReduceOptions, reduce};
//! use dpainf_automata::{Automaton, limits::Limits};
//!
//! let automaton: Automaton = r#"HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0) --BODY--
//!     State: 0 [0] 1 [!0] 0  State: 1 {0} [0] 1 [!0] 0 --END--"#.parse()?;
//! let smaller = reduce(&automaton, &ReduceOptions::default())?.automaton;
//! assert_eq!(smaller.states(), 1);
//! assert!(smaller.is_equivalent(&automaton, &Limits::default())?);
//! # Ok::<(), dpainf_automata::Error>(())
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

pub mod diagram;
mod dpa;
mod error;
pub mod hoa;
pub mod limits;
mod message;
pub mod precise;
pub mod reduce;
pub mod search;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod text;
pub mod words;

pub use self::dpa::{
    Acceptance, AcceptedWords, Annotations, Automaton, Block, Construction, Counting,
    DiagramAutomaton, Difference, Dpa, Edge, End, Graph, Layer, Lengths, Loops, Monitor, OpenRun,
    OpenRunner, Outcome, Overlaps, Priority, Reading, Residuals, SatEncoding, Shape, State,
    StepList, Ts, Walker, coarsest_congruence, components, explore, is_accepting, layered_dpa,
    least_priority, random_words, random_words_of_valuations, recurring_priority, tabulate,
};
pub use self::error::{Diagnostic, Error, Result};
pub use self::message::{Message, SHOWN_CHARACTERS, abridged, printable, shown};
