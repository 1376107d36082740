//! Samples drawn from a known language.

mod construction;
mod recorder;
mod separators;

pub use self::construction::characteristic_sample;
pub(crate) use self::construction::characteristic_words;
