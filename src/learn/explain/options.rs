//! What a caller can ask of an explanation, and what it gets back.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::automata::Counting;
use crate::automata::limits::Limits;
use crate::automata::search::{Control, Observer, Step};
use crate::learn::task::Options;
use crate::ltl::{Formula, Specification};

/// How to [`explain`](crate::explain). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// Explain just the whole runs that the automaton accepts, by a formula in LTLf. The empty run does not count.
    pub ltlf: bool,
    /// Only the words that satisfy all of these matter. On the others, the formula may differ from the automaton.
    pub given: Vec<Specification>,
    /// A factor on the work that is spent on searching. The default is 1.
    pub effort: f64,
    /// Stop after this time. Results then need not repeat.
    pub timeout: Option<Duration>,
    /// The search fails with [`Error::Cancelled`](crate::Error::Cancelled) soon after this is set.
    pub cancel: Option<Arc<AtomicBool>>,
    /// The most threads to use; by default the current `rayon` pool. The result is the same.
    pub threads: Option<usize>,
    /// A formula whose automaton outgrows these is dropped.
    pub limits: Limits,
    /// The observer is told of each round.
    pub observer: Option<Observer>,
}

impl Default for ExplainOptions {
    fn default() -> Self {
        Self {
            ltlf: false,
            given: Vec::new(),
            effort: 1.0,
            timeout: None,
            cancel: None,
            threads: None,
            limits: Limits::default(),
            observer: None,
        }
    }
}

impl ExplainOptions {
    /// The options for an explanation that is a step of learning with these `options`.
    pub(crate) fn within(options: &Options, ltlf: bool) -> Self {
        let Options { effort, timeout, cancel, threads, limits, observer, .. } = options.clone();
        Self { ltlf, given: Vec::new(), effort, timeout, cancel, threads, limits, observer }
    }

    /// The timeout counts from this call.
    pub(super) fn control(&self) -> Control {
        Control::new(self.limits, self.timeout, self.cancel.clone(), self.observer.clone())
    }
}

/// A formula for an automaton, or why there is none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explained {
    /// A formula with the automaton's language, or `None` if none was found.
    pub formula: Option<Formula>,
    /// Whether the language was shown to count repeats, which no LTL formula can.
    pub counts: bool,
    /// The words that show it.
    pub counting: Option<Counting>,
    /// Whether [`ExplainOptions::timeout`] cut the work short.
    pub timed_out: bool,
    /// The rounds.
    pub steps: Vec<Step>,
}
