//! Samples drawn from a known language.

mod characteristic;
mod recorder;
mod separators;

pub(crate) use characteristic::characteristic_words;
