//! The public types and operations. The programs and the Python module use nothing else.
//!
//! The crates below may change freely. So each type that the manual shows is defined here, around the one that does the
//! work, and has just the methods that are promised. What joins the two halves is here too, such as `reading`, which
//! hands an input to a reader of words or of runs.

mod answers;
mod automaton;
mod checking;
mod classifier;
mod comparison;
mod drawing;
mod edges;
mod excerpt;
mod explaining;
mod families;
mod formula;
mod games;
mod language;
mod learning;
mod lines;
mod listing;
mod monitor;
mod options;
mod oracles;
mod outcomes;
mod reading;
mod reducing;
mod reference;
mod report;
mod results;
mod rules;
mod run_report;
mod sample;
mod saving;
mod snapshot;
mod teaching;
#[cfg(test)]
mod tests;
mod word;

pub use self::answers::{AnswerReader, TeacherAnswer};
pub use self::automaton::Automaton;
pub use self::classifier::{Classified, Classifier};
pub use self::comparison::SampleLine;
pub use self::drawing::RandomWords;
pub use self::edges::{Edge, Run};
pub use self::explaining::{Counting, Explained, explain};
pub use self::families::{Family, Forc, Mappings};
pub use self::formula::Formula;
pub use self::language::{Language, Leading};
pub use self::learning::{learn, learn_formula, questions, questions_and_answer};
pub use self::monitor::{Monitor, Monitored};
pub use self::options::Options;
pub use self::oracles::{MembershipOracle, Oracles, Teacher, WithFreeWords};
pub use self::outcomes::{Outcome, Place, RuleReport};
pub use self::reading::{AutomatonReader, SampleReader};
pub use self::reducing::{Reduced, reduce, reduce_given};
pub use self::reference::Reference;
pub use self::report::{Report, Violation};
pub use self::results::{Learned, LearnedFormula, Part, Rival};
pub use self::rules::Rules;
pub use self::run_report::RunReport;
pub use self::sample::Sample;
pub use self::saving::SavedSample;
pub use self::teaching::{Taught, learn_formula_from, learn_from};
pub use self::word::Word;
