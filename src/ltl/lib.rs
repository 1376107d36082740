//! Linear temporal logic: formulas, their value on words, their simplest spelling, and their automata.
//!
//! | to | see |
//! |---|---|
//! | read and write formulas, also for other tools | [`text`] |
//! | work on a formula | the tree [`Ltl`], and [`Formula`], which adds the names |
//! | evaluate it on a trace | [`Trace`] |
//! | turn it into a DPA | [`translate`] |
//! | read `level < limit + 1` as a proposition | [`Comparison`] |
//!
//! ```
//! use dpainf_ltl::Formula;
//!
//! let formula: Formula = "G(!request | F grant)".parse()?;
//! assert_eq!(formula.to_string(), "G(request -> F grant)");
//! // One state waits for a request, and one for its grant.
//! assert_eq!(formula.to_automaton(&Default::default())?.states(), 2);
//! # Ok::<(), automata::Error>(())
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

mod comparison;
mod consequence;
#[cfg(any(test, feature = "testing"))]
pub mod definitions;
mod finite;
mod formula;
mod implication;
mod operator;
mod outline;
mod past;
#[cfg(test)]
mod past_tests;
mod polishing;
mod shapes;
mod simplification;
mod specification;
mod sugar;
mod syntax;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
pub mod text;
mod translation;
mod value;
mod windows;

pub use self::comparison::{Comparison, Operand, Operation, Reference, Relation, Sum, Summand};
pub use self::consequence::surely_imply;
pub use self::formula::{Formula, MOST_NODES, ROUGH_TRANSLATION};
pub use self::implication::Implication;
pub use self::operator::Operator;
pub use self::outline::{Outline, Role};
pub use self::past::{Bounds, Past};
pub use self::polishing::{PolishedPart, polished_parts};
pub use self::specification::Specification;
pub use self::sugar::{Style, Written};
pub use self::syntax::{Fixpoint, Junction, Ltl};
pub use self::translation::{Finish, translate};
pub use self::value::{Solver, Trace, Truth, WordTrace};
