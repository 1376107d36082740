//! Letters and words: labels, letter classes, canonical lassos and samples.

mod alphabet;
mod classes;
mod cover;
mod diagram;
mod formula;
mod functions;
mod id;
mod label;
mod lasso;
mod names;
mod numbering;
mod overlap;
mod packed;
mod sample;
mod suffixes;
mod sum;
#[cfg(test)]
mod tests;
mod valuation;
mod word;

pub(crate) use alphabet::Alphabet;
pub(crate) use formula::{BooleanFormula, Operator, Term};
pub(crate) use id::id;
pub(crate) use label::{Branch, Label};
pub(crate) use lasso::{Example, Lasso, Letter};
pub(crate) use names::{check_names, composed, places_of, unite};
pub(crate) use numbering::Numbering;
pub(crate) use packed::PackedExamples;
pub(crate) use sample::Origins;
pub use sample::Sample;
pub(crate) use suffixes::{Suffix, Suffixes, least_rotation};
pub(crate) use valuation::{Cube, Literal, Valuation};
pub use word::Word;
