//! Reduced ordered decision diagrams with any leaves: the one kernel of labels, letter classes and translation.
//!
//! A diagram is a place in a flat list of [`Node`]s, in which children come before their parents. Many diagrams can
//! share one list. The leaves of a label are false and true. Those of a state are its targets and priorities, so that
//! one diagram holds all its edges:
//!
//! ```text
//!   [!a] 0 {0}                 a ? ── false ──> (0, {0})
//!   [a & b] 0 {0}              │                    ^
//!   [a & !b] 1 {1}             └─ true ─> b ? ─ true┘
//!                                         └──── false ──> (1, {1})
//! ```
//!
//! | to | use |
//! |---|---|
//! | make nodes, each of them once | [`Table`] |
//! | copy a diagram with other leaves | [`Map`] |
//! | walk several diagrams at once, as a product does | [`Apply`] |
//! | compute with many Boolean functions | [`Functions`] |
//! | find an order of the variables that keeps diagrams small | [`Order`] |
//!
//! A result gets a list of its own, which is freed as a whole. So there is no manager, no lock and no collection of
//! garbage, and a small operation costs far less than in a general package (`docs/benchmarks.md`).

mod apply;
mod functions;
mod meter;
mod order;
mod partition;
mod table;
#[cfg(test)]
mod tests;

pub use self::apply::{Apply, Operation};
pub use self::functions::Functions;
pub(crate) use self::meter::slowdown;
pub use self::meter::{Meter, TooLarge};
pub use self::order::Order;
pub(crate) use self::partition::{Diagram, Partition};
pub(crate) use self::table::mixed;
pub use self::table::{CONSTANTS, FALSE, Map, Node, NodeId, TRUE, Table};
