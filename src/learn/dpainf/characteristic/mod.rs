//! Characteristic samples: those from which DPAInf is sure to learn a given language.

mod construction;
mod recorder;
mod separators;

pub use self::construction::characteristic_sample;
pub(crate) use self::construction::characteristic_words;
