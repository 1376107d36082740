//! Letters and words: labels, letter classes, canonical lassos and samples.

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
mod numbering;
mod recorded;
mod steps;
mod suffixes;
mod sum;
#[cfg(test)]
mod tests;
mod timeline;
mod valuation;
mod variable;
mod whole_runs;
mod word;

pub(crate) use self::alphabet::Alphabet;
pub(crate) use self::formula::{BooleanFormula, Operator, Term};
pub(crate) use self::id::id;
pub(crate) use self::joint::JointAlphabet;
pub(crate) use self::label::{Branch, Label};
pub(crate) use self::lasso::{Example, Lasso, Letter};
pub(crate) use self::names::{check_names, composed, places_of, unite};
pub(crate) use self::numbering::Numbering;
pub(crate) use self::recorded::{RecordedRuns, Steps, TimelineOf};
pub(crate) use self::steps::StepSet;
pub(crate) use self::suffixes::{Suffix, Suffixes, least_rotation};
pub(crate) use self::timeline::{Timeline, Truths};
pub(crate) use self::valuation::{Cube, Literal, Valuation};
pub(crate) use self::variable::{
    Assignment, MOST_LISTED_NUMBERS, Value, Variable, VariableType, declarations,
};
pub(crate) use self::whole_runs::{ALIVE, ended};
pub(crate) use self::word::Word;
