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
mod instances;
mod labelled;
mod layered;
mod loop_priorities;
mod minimize;
mod monitor;
mod normalize;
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

pub(crate) use acceptance::{Colour, Condition, MarkedAutomaton};
pub(crate) use accepted_words::AcceptedWords;
pub(crate) use annotations::Annotations;
pub use counting::Counting;
pub(crate) use encoding::{Encoding, Shape};
pub(crate) use equivalence::Difference;
pub(crate) use graph::{Graph, components};
pub(crate) use ids::{Priority, State, is_accepting, least_priority};
pub(crate) use instances::{Instances, OpenRunner};
pub use labelled::Automaton;
pub(crate) use labelled::Edge;
pub(crate) use layered::{Block, Layer, layered_dpa};
pub(crate) use loop_priorities::Loops;
pub(crate) use minimize::coarsest_congruence;
pub(crate) use monitor::{Monitor, Outcome};
pub(crate) use random_words::{Lengths, random_words, random_words_of_valuations};
pub(crate) use residuals::Residuals;
pub(crate) use run::{End, StepList};
pub(crate) use shapes::{Clash, Shapes};
pub(crate) use table::{Dpa, Ts, explore, recurring_priority};
pub use tabulate::Reading;
pub(crate) use tabulate::tabulate;
pub(crate) use walks::Walker;
