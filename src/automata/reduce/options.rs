//! What a caller can ask of the reduction, and what it gets back.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::automata::dpa::Automaton;
use crate::automata::limits::Limits;
use crate::automata::search::{Control, Observer, Step};

/// How to [`reduce`](crate::reduce). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReduceOptions {
    /// A factor on the work that is spent on searching. The default is 1.
    pub effort: f64,
    /// Go on until the answer provably has the fewest states. That can take exponential time.
    pub exact: bool,
    /// Return the best answer so far after this time. Results then need not repeat.
    pub timeout: Option<Duration>,
    /// The reduction fails with [`Error::Cancelled`](crate::Error::Cancelled) soon after this is set.
    pub cancel: Option<Arc<AtomicBool>>,
    /// The most threads to use; by default the current `rayon` pool. The result is the same.
    pub threads: Option<usize>,
    /// A construction that outgrows these is dropped.
    pub limits: Limits,
    /// Is told of each step that gains something.
    pub observer: Option<Observer>,
}

impl Default for ReduceOptions {
    fn default() -> Self {
        let limits = Limits::default();
        Self {
            effort: 1.0,
            exact: false,
            timeout: None,
            cancel: None,
            threads: None,
            limits,
            observer: None,
        }
    }
}

impl ReduceOptions {
    /// The timeout counts from this call.
    pub(crate) fn control(&self) -> Control {
        Control::new(self.limits, self.timeout, self.cancel.clone(), self.observer.clone())
    }
}

/// A small automaton, and how small one can be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    /// It has the same language, the least priorities for its structure, and no more states.
    pub automaton: Automaton,
    /// No DPA for the language has fewer states. If the input is complete, that is among complete ones.
    pub lower_bound: usize,
    /// Whether [`ReduceOptions::timeout`] cut the work short.
    pub timed_out: bool,
    /// The steps that gained something, in no fixed order.
    pub steps: Vec<Step>,
}
