//! What a caller can ask of an explanation, and what it gets back.

use automata::search::Step;
use automata::{Counting, search_options};
use ltl::{Formula, Specification};

use crate::task::Options;

search_options! {
    /// How to [`explain`](crate::explain). Start from the default and set fields.
    #[non_exhaustive]
    pub struct ExplainOptions {
        /// Explain just the whole runs that the automaton accepts, by a formula in LTLf. The empty run does not count.
        pub ltlf: bool,
        /// Only the words that satisfy all of these matter. On the others, the formula may differ from the automaton.
        pub given: Vec<Specification>,
    }
}

/// The options for an explanation that is a step of learning with these `options`.
pub(crate) fn explaining_within(options: &Options, ltlf: bool) -> ExplainOptions {
    ExplainOptions { ltlf, ..ExplainOptions::default().with_search(&options.search()) }
}

/// A formula for an automaton, or why there is none.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// A formula with the automaton's language, or `None` if none was found.
    pub formula: Option<Formula>,
    /// Words which show that the language counts repeats, as no LTL formula can.
    pub counting: Option<Counting>,
    /// Whether [`ExplainOptions::timeout`] cut the work short.
    pub timed_out: bool,
    /// The rounds.
    pub steps: Vec<Step>,
}
