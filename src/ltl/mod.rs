//! Linear temporal logic: formulas, their value on words, their simplest spelling, and their automata.

mod breakpoint;
mod formula;
mod normal_form;
mod outline;
mod simplification;
mod sugar;
mod syntax;
#[cfg(test)]
mod tests;
mod translation;
mod value;

pub use formula::Formula;
pub(crate) use outline::Outline;
pub use outline::Role;
pub(crate) use sugar::{Connector, Prefix, Written};
pub(crate) use syntax::{Fixpoint, Junction, Ltl};
pub(crate) use translation::{Finish, translate};
pub(crate) use value::Shown;
