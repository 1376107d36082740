//! The public operations that span several layers. The commands call them too.

mod comparison;
mod drawing;
mod edges;
mod families;
mod judging;
mod language;
mod reading;
mod taught;

pub(crate) use crate::automata::Runner;
pub use drawing::RandomWords;
pub use edges::{Edge, Run};
pub use families::{Forc, Mappings};
pub(crate) use judging::unshared;
pub use language::{Language, Leading};
pub use reading::SampleReader;
pub use taught::learn_from;
