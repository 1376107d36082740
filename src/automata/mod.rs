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

pub use self::dpa::Reading;
pub(crate) use self::dpa::{
    AcceptedWords, Annotations, Automaton, Block, Counting, Difference, Dpa, Edge, Encoding, End,
    Graph, Layer, Lengths, Loops, Monitor, OpenRun, OpenRunner, Outcome, Overlaps, Priority,
    Residuals, Shape, State, StepList, Ts, Walker, coarsest_congruence, components, explore,
    is_accepting, layered_dpa, least_priority, random_words, random_words_of_valuations,
    recurring_priority, tabulate,
};
pub(crate) use self::error::Result;
pub use self::error::{Diagnostic, Error};
pub use self::message::Message;
pub(crate) use self::message::{SHOWN_CHARACTERS, abridged, message, printable, shown};
