//! Linear temporal logic: formulas, their value on words, their simplest spelling, and their automata.

mod breakpoint;
mod consequence;
mod finite;
mod formula;
mod history;
mod implication;
mod normal_form;
mod operator;
mod outline;
mod polishing;
mod report;
mod rule;
mod rules;
mod shapes;
mod simplification;
mod specification;
mod sugar;
mod syntax;
#[cfg(test)]
mod tests;
mod translation;
mod unrolling;
mod value;
mod windows;

pub(crate) use consequence::surely_imply;
pub use formula::Formula;
pub(crate) use formula::{MOST_NODES, Mistakes, ROUGH_TRANSLATION};
pub(crate) use implication::{Implication, Tally};
pub(crate) use operator::Operator;
pub(crate) use outline::Outline;
pub use outline::Role;
pub(crate) use polishing::{PolishedPart, polished_parts};
pub use report::{Report, Violation};
pub(crate) use rule::{Breach, Rule};
pub use rules::Rules;
pub use specification::Specification;
pub(crate) use sugar::{Style, Written};
pub(crate) use syntax::{Fixpoint, Junction, Ltl};
pub(crate) use translation::{Finish, translate};
pub(crate) use value::{Trace, Truth, WordTrace};
