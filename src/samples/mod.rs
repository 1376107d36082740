//! Samples of words.

mod batches;
mod comparisons;
mod drawing;
pub(crate) mod formats;
mod formula_verdicts;
mod instances;
mod open_letters;
mod overlap;
mod packed;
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
pub(crate) use self::drawing::{random_runs, random_sample};
pub(crate) use self::formula_verdicts::{FormulaVerdicts, Mistakes};
pub(crate) use self::instances::Instances;
pub(crate) use self::open_letters::OverClasses;
pub(crate) use self::packed::PackedExamples;
pub(crate) use self::sample::{LEAST_VALUATION_HINT, Origins, Sample, finite_trace};
pub(crate) use self::timelines::{Timelines, needs_values};
pub(crate) use self::verdicts::AutomatonVerdicts;
