//! What a log says about its properties, apart from its traces.

use automata::text::{Fault, Parsed};
use automata::{Message, shown};

pub const ALL_HOLD: &str = "this log has no trace, since all properties hold";

#[derive(Default)]
pub(crate) struct Verdicts {
    pub some_hold: bool,
    pub some_fail: bool,
    /// The first line of each kind.
    bounded: Option<Fault>,
    undecided: Option<Fault>,
}

impl Verdicts {
    /// A search has found nothing within its `bound`.
    pub fn bounded(&mut self, offset: usize, bound: &str) {
        let cause =
            format!("no counterexample was found up to {bound}, but a longer one may exist");
        self.bounded.get_or_insert(Fault::new(offset, cause));
    }

    /// A search has found nothing in the runs that it tried, as the `warning` says.
    pub fn sampled(&mut self, warning: Fault) {
        self.bounded.get_or_insert(warning);
    }

    pub fn undecided(&mut self, offset: usize, line: &str) {
        self.undecided
            .get_or_insert(Fault::new(offset, format!("a property is undecided: {}", shown(line))));
    }

    /// The warnings. Without a trace, a log must say that nothing was found.
    pub fn judge(self, has_trace: bool, hint: Option<&'static str>) -> Parsed<Vec<Fault>> {
        match self {
            Self { bounded, undecided, .. } if has_trace => {
                Ok(bounded.into_iter().chain(undecided).collect())
            }
            Self { undecided: Some(fault), .. } => Err(fault),
            Self { some_fail: false, bounded: Some(warning), .. } => Ok(vec![warning]),
            Self { some_fail: false, some_hold: true, .. } => Ok(vec![Fault::new(0, ALL_HOLD)]),
            _ => {
                let cause = "this log has no trace, nor does it say that all properties hold";
                Err(Fault { hint: hint.map(Message::from), ..Fault::new(0, cause) })
            }
        }
    }
}

/// For the log of the `checker` with this name, which has only tried some runs.
pub(crate) fn warning_of_sampling(checker: &str) -> Fault {
    Fault::new(
        0,
        format!("{checker} only sampled runs and found no violation, so one may still exist"),
    )
}
