//! The public operations that span several layers. The commands call them too.

mod comparison;
mod drawing;
mod edges;
mod families;
mod games;
mod judging;
mod language;
mod reading;
mod saving;
mod snapshot;

pub(crate) use crate::automata::OpenRunner;
pub(crate) use crate::learn::{Feature, check_combination, questions_and_answer};
pub(crate) use crate::words::{
    ALIVE, LEAST_VALUATION_HINT, Label, Lasso, Letter, Valuation, ended, needs_values,
};
pub use drawing::RandomWords;
pub use edges::{Edge, Run};
pub use families::{Forc, Mappings};
pub(crate) use judging::{NO_ONE_VERDICT, unshared};
pub use language::{Language, Leading};
pub use reading::SampleReader;
pub use saving::SavedSample;
pub(crate) use saving::{sync, sync_folder_of};
