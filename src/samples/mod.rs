//! Samples of words.

mod batches;
mod comparisons;
pub(crate) mod formats;
mod formula_verdicts;
mod instances;
mod open_letters;
mod overlap;
mod packed;
mod random_runs;
mod random_words;
mod respelling;
mod sample;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod timelines;
mod union;
mod verdicts;
mod whole_runs;

pub(crate) use self::comparisons::with_comparisons;
pub(crate) use self::formula_verdicts::Mistakes;
pub(crate) use self::instances::Instances;
pub(crate) use self::open_letters::{LEAST_VALUATION_HINT, OverClasses};
pub(crate) use self::packed::PackedExamples;
pub(crate) use self::random_words::{Lengths, random_words, random_words_of_valuations};
pub(crate) use self::sample::Origins;
pub use self::sample::Sample;
pub(crate) use self::timelines::{Timelines, needs_values};
