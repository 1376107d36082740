//! What the readers of model checkers share. Each finds states that give values to variables.

mod collector;
mod datum;
mod selection;
pub(crate) mod tla;
mod verdict;

pub(crate) use self::collector::{Collector, SELECT};
pub(crate) use self::datum::Datum;
pub(crate) use self::selection::Selection;
pub use self::verdict::ALL_HOLD;
pub(crate) use self::verdict::{Verdicts, warning_of_sampling};
