//! Labels, lassos, DPAs and HOA.

mod dpa;
mod error;
pub(crate) mod hoa;
pub(crate) mod limits;
mod message;
pub(crate) mod precise;
pub(crate) mod reduce;
pub(crate) mod search;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod text;
pub(crate) mod words;

pub(crate) use self::dpa::{
    AcceptedWords, Annotations, Block, Difference, Dpa, Edge, Encoding, End, Graph, Layer, Loops,
    Monitor, OpenRun, OpenRunner, Outcome, Overlaps, Priority, Residuals, Shape, State, StepList,
    Ts, Walker, coarsest_congruence, components, explore, is_accepting, layered_dpa,
    least_priority, recurring_priority, tabulate,
};
pub use self::dpa::{Automaton, Counting, Reading};
pub use self::error::{Diagnostic, Error};
pub(crate) use self::error::{Result, SHOWN_CHARACTERS, abridged};
pub use self::message::Message;
pub(crate) use self::message::message;
