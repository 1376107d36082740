//! Samples of words.

mod batches;
mod comparisons;
mod drawing;
pub mod formats;
mod formula_verdicts;
mod instances;
mod open_letters;
mod overlap;
mod packed;
mod respelling;
mod sample;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod timelines;
mod union;
mod verdicts;
mod whole_runs;

pub use self::comparisons::with_comparisons;
pub use self::drawing::{random_runs, random_sample};
pub use self::formula_verdicts::{FormulaVerdicts, Mistakes};
pub use self::instances::Instances;
pub use self::open_letters::OverClasses;
pub use self::packed::PackedExamples;
pub use self::sample::{LEAST_VALUATION_HINT, Origins, Sample, finite_trace};
pub use self::timelines::{Timelines, needs_values};
pub use self::verdicts::AutomatonVerdicts;
