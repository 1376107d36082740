//! The member `formulas`: a search for a specification as its many small properties.
//!
//! A hypothesis is a `list` of LTL formulas, each a `rule` that catches words. For "if `GF a`, then
//! `G(r -> F g)` and `G!(g & h)`" the list is
//!
//! | rule | its words are |
//! |---|---|
//! | `FG!a` | accepted |
//! | `F(r & G!g)` | rejected |
//! | `F(g & h)` | rejected |
//! | all others | accepted |
//!
//! Each rule pays off alone, so it can be found alone, however large their product is. A `walk` changes
//! one rule at a time: `growth` makes new ones, and `annealing` tries `moves` on one. The `evaluator`
//! finds a rule's words in a `grid` of bits. If the formula itself is the answer, `mending`, `pruning` and
//! `enumeration` finish it. Without negative words, `mining` makes its own.

mod annealing;
mod enumeration;
pub(crate) mod evaluator;
pub(crate) mod grid;
mod growth;
mod list;
mod marking;
mod mending;
mod mining;
mod moves;
mod neighbours;
mod pruning;
mod rounds;
pub(crate) mod rule;
mod specification;
#[cfg(test)]
mod tests;
mod tuning;
mod walk;
mod word_set;

pub(super) use enumeration::shortest;
pub(super) use marking::Marker;
pub(super) use mending::{with_exceptions, with_more_rules};
pub(super) use mining::{Property, mined};
pub(super) use neighbours::rivals;
pub(super) use pruning::pruned;
pub(super) use rounds::FormulaSearch;
pub(super) use rule::RuleCode;
pub(super) use specification::Specification;
