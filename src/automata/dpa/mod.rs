//! Automata and the classical algorithms on them.
//!
//! There are three representations. [`Automaton`] has labelled edges, as in HOA, and costs the same
//! however many letter classes its labels make. [`Dpa`] is a dense table over numbered letters,
//! for the algorithms that go letter by letter. `tabulate` converts between them. [`DiagramAutomaton`] has one
//! decision diagram for all edges of a state, and is for products.

mod acceptance;
mod accepted_words;
mod acd;
mod annotations;
mod blocks;
mod combining;
mod completion;
mod counting;
mod disjoint;
mod equivalence;
mod graph;
mod ids;
mod labelled;
mod layered;
mod loop_priorities;
mod minimize;
mod monitor;
mod normalize;
mod on_diagrams;
mod open_runs;
mod pairs;
mod projection;
mod quotient;
mod random_words;
mod refit;
mod residuals;
mod run;
mod sat_encoding;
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

pub use self::acceptance::{Colour, Condition, MarkedAutomaton};
pub use self::accepted_words::AcceptedWords;
pub use self::annotations::Annotations;
pub(crate) use self::blocks::numbered_in_order;
pub use self::counting::Counting;
pub use self::equivalence::Difference;
pub use self::graph::{Graph, components};
pub use self::ids::{Priority, State, is_accepting, least_priority};
pub use self::labelled::{Automaton, Edge};
pub use self::layered::{Block, Layer, layered_dpa};
pub use self::loop_priorities::Loops;
pub use self::minimize::coarsest_congruence;
pub use self::monitor::{Monitor, Outcome};
pub use self::on_diagrams::{Acceptance, Construction, DiagramAutomaton};
pub use self::open_runs::{OpenRun, OpenRunner, Overlaps};
pub(crate) use self::random_words::random_words_within;
pub use self::random_words::{Lengths, random_words, random_words_of_valuations};
pub use self::residuals::Residuals;
pub use self::run::{End, StepList};
pub use self::sat_encoding::{SatEncoding, Shape};
pub(crate) use self::shapes::{Clash, Shapes};
pub use self::table::{Dpa, Ts, explore, recurring_priority};
pub use self::tabulate::{Reading, tabulate};
pub use self::walks::Walker;
