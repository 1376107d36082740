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
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
pub mod text;
mod translation;
mod unrolling;
mod value;
mod windows;

pub use self::comparison::{Comparison, Operand, Reference, Relation, Sum, Summand};
pub use self::consequence::surely_imply;
pub use self::formula::{Formula, MOST_NODES, ROUGH_TRANSLATION};
pub use self::implication::Implication;
pub use self::operator::Operator;
pub use self::outline::{Outline, Role};
pub use self::polishing::{PolishedPart, polished_parts};
pub use self::specification::Specification;
pub use self::sugar::{Style, Written};
pub use self::syntax::{Fixpoint, Junction, Ltl};
pub use self::translation::{Finish, translate};
pub use self::value::{Trace, Truth, WordTrace};
