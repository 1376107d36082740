//! LTL formulas and files of rules. They are read in Spot's syntax or in LBT's, and written for several tools.

mod keywords;
mod lbt;
mod lines;
mod propositions;
mod reader;
mod sva;
mod syntaxes;
mod tokens;
mod writer;

pub(crate) use self::lines::{Notation, looks_like_formula};
pub use self::syntaxes::Syntax;
