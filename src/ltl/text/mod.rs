//! LTL formulas as text. They are read in Spot's syntax or in LBT's, and written for several tools.

mod keywords;
mod lbt;
mod negations;
mod notation;
mod propositions;
mod reader;
mod sva;
mod sva_comparison;
mod syntaxes;
mod tokens;
mod writer;

pub use self::notation::{Notation, RuleParts, looks_like_formula};
pub use self::reader::conjuncts;
pub use self::syntaxes::Syntax;
pub use self::tokens::LAST;
