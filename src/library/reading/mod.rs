//! From files to samples, automata and rules.
//!
//! The crates below have a reader for each format. This module tells which one an input needs.

#[cfg(test)]
mod checker_tests;
mod foreign;
mod formulas;
mod hoa;
mod inputs;
mod kinds;
mod mistaken;
mod sample_reader;
#[cfg(test)]
mod tests;
mod text;
#[cfg(test)]
mod text_tests;
#[cfg(test)]
mod waveform_tests;

pub use self::hoa::AutomatonReader;
pub(crate) use self::inputs::give_signs;
pub(crate) use self::kinds::InputKind;
pub(crate) use self::mistaken::refuse_other_kinds;
pub use self::sample_reader::SampleReader;
pub(crate) use self::text::{bytes_of, first_bytes, is_markup, opened};
