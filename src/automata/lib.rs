//! Labels, lassos, DPAs and HOA.

mod dpa;
mod error;
pub mod hoa;
pub mod limits;
mod message;
pub mod precise;
pub mod reduce;
pub mod search;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod text;
pub mod words;

pub use self::dpa::{
    AcceptedWords, Annotations, Automaton, Block, Counting, Difference, Dpa, Edge, End, Graph,
    Layer, Lengths, Loops, Monitor, OpenRun, OpenRunner, Outcome, Overlaps, Priority, Reading,
    Residuals, SatEncoding, Shape, State, StepList, Ts, Walker, coarsest_congruence, components,
    explore, is_accepting, layered_dpa, least_priority, random_words, random_words_of_valuations,
    recurring_priority, tabulate,
};
pub use self::error::{Diagnostic, Error, Result};
pub use self::message::{Message, SHOWN_CHARACTERS, abridged, printable, shown};
