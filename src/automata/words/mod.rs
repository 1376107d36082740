//! Letters and words: labels, letter classes, canonical lassos, and the values of propositions along a trace.

mod alphabet;
mod classes;
mod cover;
mod diagram;
mod formula;
mod functions;
mod id;
mod joint;
mod label;
mod lasso;
mod names;
mod near_names;
mod number;
mod numbering;
mod recorded;
mod steps;
mod suffixes;
mod sum;
#[cfg(test)]
mod tests;
mod timeline;
mod valuation;
mod value;
mod variable;
mod whole_runs;
mod word;

pub use self::alphabet::Alphabet;
pub use self::formula::{BooleanFormula, Operator, Term};
pub(crate) use self::id::id;
pub use self::joint::JointAlphabet;
pub use self::label::{Branch, Label};
pub use self::lasso::{Example, Lasso, Letter};
pub use self::names::{check_names, composed, places_of, unite};
pub use self::near_names::{doubt_about, is_cut_by_operators};
pub use self::number::Number;
pub use self::numbering::Numbering;
pub use self::recorded::{Gaps, Misfit, RecordedRuns, Steps, TimelineOf};
pub use self::steps::StepSet;
pub(crate) use self::suffixes::least_rotation;
pub use self::suffixes::{Suffix, Suffixes};
pub use self::timeline::{Timeline, Truths};
pub use self::valuation::{Cube, Literal, Valuation};
pub use self::value::{BitRange, Value};
pub use self::variable::{Assignment, MOST_LISTED_NUMBERS, Variable, VariableType, declarations};
pub use self::whole_runs::{RunMarker, ended};
pub use self::word::Word;
