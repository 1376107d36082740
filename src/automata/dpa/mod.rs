//! Automata and the classical algorithms on them.
//!
//! There are two representations. [`Automaton`] has labelled edges, as in HOA, and costs the same
//! however many letter classes its labels make. [`Dpa`] is a dense table over numbered letters,
//! for the algorithms that go letter by letter. `tabulate` converts between them.

mod acceptance;
mod accepted_words;
mod acd;
mod annotations;
mod combining;
mod completion;
mod counting;
mod disjoint;
mod encoding;
mod equivalence;
mod graph;
mod ids;
mod labelled;
mod layered;
mod loop_priorities;
mod minimize;
mod monitor;
mod normalize;
mod open_runs;
mod pairs;
mod product;
mod projection;
mod quotient;
mod random_words;
mod refit;
mod residuals;
mod run;
mod shapes;
mod shorten;
mod split;
mod state_based;
mod table;
mod tabulate;
#[cfg(test)]
mod tests;
mod to_parity;
mod walks;
mod whole_runs;

pub(crate) use self::acceptance::{Colour, Condition, MarkedAutomaton};
pub(crate) use self::accepted_words::AcceptedWords;
pub(crate) use self::annotations::Annotations;
pub(crate) use self::counting::Counting;
pub(crate) use self::encoding::{Encoding, Shape};
pub(crate) use self::equivalence::Difference;
pub(crate) use self::graph::{Graph, components};
pub(crate) use self::ids::{Priority, State, is_accepting, least_priority};
pub(crate) use self::labelled::{Automaton, Edge};
pub(crate) use self::layered::{Block, Layer, layered_dpa};
pub(crate) use self::loop_priorities::Loops;
pub(crate) use self::minimize::coarsest_congruence;
pub(crate) use self::monitor::{Monitor, Outcome};
pub(crate) use self::open_runs::{OpenRun, OpenRunner, Overlaps};
pub(crate) use self::random_words::{Lengths, random_words, random_words_of_valuations};
pub(crate) use self::residuals::Residuals;
pub(crate) use self::run::{End, StepList};
pub(crate) use self::shapes::{Clash, Shapes};
pub(crate) use self::table::{Dpa, Ts, explore, recurring_priority};
pub use self::tabulate::Reading;
pub(crate) use self::tabulate::tabulate;
pub(crate) use self::walks::Walker;
