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
//! finds a rule's words in a `grid` of bits. If the formula itself is the answer, `extension`, `exceptions`, `pruning` and
//! `enumeration` finish it. Without negative words, `mining` makes its own.

mod annealing;
mod enumeration;
pub(crate) mod evaluator;
mod exceptions;
mod extension;
pub(crate) mod grid;
mod growth;
mod hypothesis;
mod list;
mod moves;
mod neighbours;
mod pruning;
mod rounds;
pub(crate) mod rule;
mod scoring;
mod telltales;
#[cfg(test)]
mod tests;
mod tuning;
mod walk;
mod word_set;

pub(crate) use self::annealing::{Cooling, anneal};
pub(crate) use self::enumeration::shortest;
pub(crate) use self::evaluator::Evaluator;
pub(crate) use self::exceptions::with_exceptions;
pub(crate) use self::grid::Grid;
pub(crate) use self::growth::{MOST_LITERALS, SHAPES, grown};
pub(crate) use self::list::{CostModel, List, Slot};
pub(crate) use self::moves::Mover;
pub(crate) use self::neighbours::rivals;
pub(crate) use self::pruning::{pruned, pruned_while};
pub(crate) use self::rounds::FormulaSearch;
pub(crate) use self::rule::{Rule, RuleCode};
pub(crate) use self::scoring::{Scorer, words_decided};
pub(crate) use self::tuning::TUNING;
pub(crate) use self::word_set::WordSet;
