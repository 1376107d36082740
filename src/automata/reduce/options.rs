//! What a caller can ask of the reduction, and what it gets back.

use crate::dpa::Automaton;
use crate::search::Step;
use crate::search_options;

search_options! {
    /// How to [`reduce`](crate::reduce). Start from the default and set fields.
    #[non_exhaustive]
    pub struct ReduceOptions {
        /// Go on until the answer provably has the fewest states. That can take exponential time.
        pub exact: bool,
    }
}

/// A small automaton, and how small one can be.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// It has the same language, the least priorities for its structure, and no more states.
    pub automaton: Automaton,
    /// No DPA for the language has fewer states. If the input is complete, that is among complete ones.
    pub lower_bound: usize,
    /// Whether [`ReduceOptions::timeout`] cut the work short.
    pub timed_out: bool,
    /// The steps that gained something, in no fixed order.
    pub steps: Vec<Step>,
}
