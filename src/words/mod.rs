//! Letters and words: labels, letter classes, canonical lassos and samples.

mod alphabet;
mod classes;
mod cover;
mod formula;
mod label;
mod lasso;
mod sample;
mod suffixes;
mod sum;
#[cfg(test)]
mod tests;

pub(crate) use alphabet::{Alphabet, check_names};
pub(crate) use formula::{Formula, Operator, Term};
pub(crate) use label::{Cube, Label, Literal, Valuation};
pub(crate) use lasso::{Example, Lasso};
pub use sample::Sample;
pub(crate) use suffixes::{Suffix, Suffixes, least_rotation};

/// A plain letter or a class of valuations, by its place in the alphabet.
pub(crate) type Letter = usize;
/// An insertion-ordered set, which numbers the values put into it.
pub(crate) type Numbering<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
