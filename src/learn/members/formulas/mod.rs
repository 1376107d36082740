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
//! `enumeration` finish it.
//!
//! A guess for oracles also gets `mending`, `covering` and `familiar` rules, and has `questions` that would decide
//! between its rivals.

mod annealing;
mod covering;
mod enumeration;
mod evaluator;
mod exceptions;
mod extension;
mod familiar;
mod grid;
mod growth;
mod hypothesis;
#[cfg(feature = "lab")]
pub mod kernel;
mod list;
mod mending;
mod moves;
mod neighbours;
mod pruning;
mod questions;
mod rounds;
mod rule;
mod scoring;
mod telltales;
#[cfg(test)]
mod tests;
mod tuning;
mod walk;
mod word_set;

pub use self::annealing::{Cooling, anneal};
pub(crate) use self::covering::CoveringSearch;
pub(crate) use self::enumeration::shortest;
pub use self::evaluator::Evaluator;
pub(crate) use self::exceptions::with_exceptions;
pub use self::grid::Grid;
pub use self::growth::{MOST_LITERALS, SHAPES, grown};
pub(crate) use self::hypothesis::{Judgement, RuleList};
pub use self::list::{CostModel, List, Slot};
pub use self::moves::Mover;
pub(crate) use self::neighbours::rivals;
pub(crate) use self::pruning::{pruned, pruned_while};
pub(crate) use self::rounds::FormulaSearch;
pub use self::rule::{Rule, RuleCode};
pub use self::scoring::{Scorer, words_decided};
pub use self::tuning::TUNING;
pub use self::word_set::WordSet;
