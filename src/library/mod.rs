//! The public operations that span several layers. The commands call them too.

mod comparison;
mod drawing;
mod edges;
mod families;
mod judging;
mod language;
mod reading;
mod saving;

pub(crate) use crate::learn::{Feature, check_combination, questions_and_answer};
pub(crate) use crate::words::{ALIVE, Lasso, Valuation, ended};
pub use drawing::RandomWords;
pub use edges::{Edge, Run};
pub use families::{Forc, Mappings};
pub(crate) use judging::unshared;
pub use language::{Language, Leading};
pub use reading::SampleReader;
pub use saving::SavedSample;
pub(crate) use saving::{sync, sync_folder_of};
