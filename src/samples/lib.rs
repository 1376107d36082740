//! Samples: sets of positive and negative words, which the learners learn from.
//!
//! A [`Sample`] holds lassos, finite traces or whole runs, each with the file and line that it came from.
//! [`formats`] reads and writes them. [`AutomatonVerdicts`] and [`FormulaVerdicts`] tell which of them an answer
//! gets wrong, and [`random_sample`] draws them from an automaton.
//!
//! ```
//! use dpainf_samples::{FormulaVerdicts, Sample};
//!
//! let sample: Sample = "AP: a\n+ cycle{a}\n+ cycle{a; !a}\n- a; cycle{!a}".parse()?;
//! let always: ltl::Formula = "G a".parse()?;
//! assert_eq!(always.misclassified(&sample).to_text()?, "AP: a\n+ cycle{a; !a}\n");
//! # Ok::<(), automata::Error>(())
//! ```
//!
//! Programs should depend on the crate `dpainf`, whose names stay the same from release to release.

mod batches;
mod comparisons;
mod drawing;
pub mod formats;
mod formula_verdicts;
mod instances;
mod names;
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

pub use self::batches::steps_on_runs;
pub use self::comparisons::with_comparisons;
pub use self::drawing::{random_runs, random_sample};
pub use self::formula_verdicts::{FormulaVerdicts, Mistakes};
pub use self::instances::Instances;
pub use self::names::{doubt_about_new_name, needs_values};
pub use self::open_letters::OverClasses;
pub use self::packed::PackedExamples;
pub use self::sample::{LEAST_VALUATION_HINT, Origins, Sample, finite_trace};
pub use self::timelines::Timelines;
pub use self::verdicts::AutomatonVerdicts;
