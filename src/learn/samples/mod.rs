//! Samples drawn from a known language.

mod characteristic;
mod random;
mod recorder;
mod separators;

pub(crate) use characteristic::characteristic_words;
pub(crate) use random::{Lengths, random_words};
