//! Which members there are, and how they share the work. A new member is one more line of [`SCHEDULE`].

use automata::search::share_of;

use super::certificate::Certifier;
use crate::members::beam::{BeamSearch, VotingSearch};
use crate::members::formulas::{CoveringSearch, FormulaSearch};
use crate::members::gradient::GradientSearch;
use crate::members::guards::GuardSearch;
use crate::members::merging::StateMerging;
use crate::task::{Member, Standing, Task};

/// The kind of task at hand, which decides the members' shares. It can change while the search goes
/// on.
#[derive(Clone, Copy)]
pub(super) enum Situation {
    FewLetters,
    /// Few letters, and the best hypothesis takes some signs to be wrong.
    WrongSigns,
    ManyLetters,
    /// The language or the number of states is known, and only a simpler table can still win.
    Settled,
    /// There is no lasso, and so nothing for the searches that go by loops.
    FiniteTraces,
    /// Few letters, and loops on which a table with one wrong transition fails.
    LongLoops,
    /// All words are runs that have ended.
    WholeRuns,
}

impl Situation {
    pub fn of(task: &Task, standing: &Standing) -> Self {
        match standing.best.as_ref().map_or(1, |best| best.errors) {
            _ if standing.max_states < usize::MAX => Self::Settled,
            _ if task.end.is_some() => Self::WholeRuns,
            _ if task.is_finite() => Self::FiniteTraces,
            _ if task.has_many_letters() => Self::ManyLetters,
            _ if task.has_long_loops() => Self::LongLoops,
            1.. if task.tolerance.is_some() => Self::WrongSigns,
            _ => Self::FewLetters,
        }
    }

    #[rustfmt::skip]
    pub fn pace(self) -> Pace {
        let (most_seconds, least_doubt, after_fit) = match self {
            Self::FewLetters   => (7.0, 0.3, 1.0),
            Self::WrongSigns   => (6.5, 1.0, 1.0),
            Self::ManyLetters  => (9.0, 1.0, 1.0),
            Self::Settled      => (5.0, 0.3, 1.0),
            Self::FiniteTraces => (9.0, 1.0, 1.0),
            Self::LongLoops    => (8.0, 1.0, 0.25),
            Self::WholeRuns => (5.0, 1.0, 0.25),
        };
        Pace { most_seconds, least_doubt, after_fit }
    }
}

/// How long the search goes on.
pub(super) struct Pace {
    /// The most work of all members together, in seconds of one core.
    pub most_seconds: f64,
    /// A hypothesis that is far shorter than a list of the sample's signs is unlikely to fit by chance. That
    /// shortens the search, down to this factor. Over many letters, several short hypotheses may fit.
    pub least_doubt: f64,
    /// Once such a hypothesis fits all words, the search ends after as little as this share of the most work
    /// has passed without a gain. Hardly any wrong table fits many long loops.
    pub after_fit: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Turns {
    /// The member gets turns until the search ends.
    Many,
    /// The member gets one turn, when the others have worked for this many seconds or have ended.
    OneAfter(f64),
    /// The member is only in the team that guesses for oracles, and gets one turn when the others have ended.
    LastOfGuess,
}

pub(crate) struct Entry {
    pub name: &'static str,
    /// The member's share of the work in each [`Situation`], in that order.
    shares: [u8; 7],
    pub(super) turns: Turns,
    pub new: fn() -> Box<dyn Member>,
}

impl Entry {
    pub(super) fn share(&self, situation: Situation) -> f64 {
        f64::from(self.shares[situation as usize]) * share_of(self.name)
    }
}

const fn entry(
    name: &'static str,
    shares: [u8; 7],
    turns: Turns,
    new: fn() -> Box<dyn Member>,
) -> Entry {
    Entry { name, shares, turns, new }
}

/// Of two hypotheses with equal bits, the one from the earlier row wins.
#[rustfmt::skip]
pub(crate) const SCHEDULE: &[Entry] = &[
    //                 few wrong many settled finite long runs
    entry("beam",     [ 8,   1,   0,   1,      0,     1,   0], Turns::Many,           || Box::new(BeamSearch::default())),
    entry("voting",   [ 0,   3,   0,   0,      0,     0,   0], Turns::Many,           || Box::new(VotingSearch::default())),
    entry("guards",   [ 2,   8,   8,   0,      0,     2,   1], Turns::Many,           || Box::new(GuardSearch::default())),
    entry("merging",  [ 2,   0,   0,   0,      4,     0,  12], Turns::Many,           || Box::new(StateMerging::default())),
    entry("formulas", [ 2,   2,   8,   0,      8,     1,   4], Turns::Many,           || Box::new(FormulaSearch::default())),
    entry("covering", [ 1,   0,   1,   0,      0,     0,   0], Turns::LastOfGuess,    || Box::new(CoveringSearch::default())),
    entry("gradient", [ 3,   4,   0,   0,      0,    40,   0], Turns::Many,           || Box::new(GradientSearch::default())),
    entry("dpainf",   [ 1,   1,   1,   0,      0,     1,   0], Turns::OneAfter(0.15), || Box::new(Certifier)),
];
