//! The public operations that span several layers. The commands call them too.

mod comparison;
mod drawing;
mod edges;
mod excerpt;
mod families;
mod games;
mod judging;
mod language;
mod learning;
mod listing;
mod reading;
mod report;
mod results;
mod saving;
mod snapshot;
mod teaching;
#[cfg(test)]
mod tests;

pub use self::drawing::RandomWords;
pub use self::edges::{Edge, Run};
pub use self::families::{Forc, Mappings};
pub(crate) use self::judging::{NO_ONE_VERDICT, unshared};
pub use self::language::{Language, Leading};
pub(crate) use self::learning::questions_and_answer;
pub use self::learning::{learn, learn_formula, questions};
pub use self::reading::SampleReader;
pub(crate) use self::reading::{recognized, refuse_other_kinds};
pub(crate) use self::report::rejected_traces;
pub use self::report::{Report, Violation};
pub use self::results::{Learned, LearnedFormula, Part, Rival};
pub use self::saving::SavedSample;
pub(crate) use self::saving::{sync, sync_folder_of};
pub use self::teaching::{Taught, learn_formula_from, learn_from};
