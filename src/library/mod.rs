//! The public operations that span several layers. The commands call them too.

mod comparison;
mod drawing;
mod edges;
mod excerpt;
mod families;
mod games;
mod judging;
mod language;
mod listing;
mod reading;
mod report;
mod saving;
mod snapshot;

pub use self::drawing::RandomWords;
pub use self::edges::{Edge, Run};
pub use self::families::{Forc, Mappings};
pub(crate) use self::judging::{NO_ONE_VERDICT, unshared};
pub use self::language::{Language, Leading};
pub use self::reading::SampleReader;
pub(crate) use self::reading::{Recorded, Syntax, recognized};
pub(crate) use self::report::rejected_traces;
pub use self::report::{Report, Violation};
pub use self::saving::SavedSample;
pub(crate) use self::saving::{sync, sync_folder_of};
