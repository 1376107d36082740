//! Linear temporal logic: formulas, their value on words, their simplest spelling, and their automata.

mod breakpoint;
mod comparison;
mod consequence;
mod finite;
mod formula;
mod history;
mod implication;
mod normal_form;
mod operator;
mod outline;
mod polishing;
mod shapes;
mod simplification;
mod specification;
mod sugar;
mod syntax;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod translation;
mod unrolling;
mod value;
mod windows;

pub(crate) use self::comparison::{Comparison, Operand, Reference, Relation, Sum, Summand};
pub(crate) use self::consequence::surely_imply;
pub(crate) use self::formula::{Formula, MOST_NODES, ROUGH_TRANSLATION};
pub(crate) use self::implication::Implication;
pub(crate) use self::operator::Operator;
pub(crate) use self::outline::Outline;
pub use self::outline::Role;
pub(crate) use self::polishing::{PolishedPart, polished_parts};
pub use self::specification::Specification;
pub(crate) use self::sugar::{Style, Written};
pub(crate) use self::syntax::{Fixpoint, Junction, Ltl};
pub(crate) use self::translation::{Finish, translate};
pub(crate) use self::value::{Trace, Truth, WordTrace};
