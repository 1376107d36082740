//! Samples drawn from a known language.

mod construction;
mod recorder;
mod separators;

pub(crate) use self::construction::{characteristic_sample, characteristic_words};
