//! The interface between the default learner and the searches that compete in it.

use super::hypothesis::Hypothesis;
use super::task::Task;
use crate::automata::Dpa;
use crate::error::Result;
use crate::search::{Attempt, Control};
use crate::words::Example;

/// A search that works in turns. Its work is counted in nanoseconds of one core of a typical machine.
pub(crate) trait Member: Send {
    /// Whether a turn could help now.
    fn suits(&self, _task: &Task, _standing: &Standing) -> bool {
        true
    }

    /// Comes before the first turn on `task`. If there was an earlier task, it had fewer words of the
    /// same language, so what was found then is worth keeping.
    fn begin(&mut self, _task: &Task, _effort: f64) {}

    /// Does one round of the search, offers its hypotheses to the judge, and returns the work done.
    /// What it offers may not depend on the machine or on the number of threads.
    fn work(&mut self, turn: Turn) -> Attempt<u64>;
}

pub(crate) struct Turn<'a> {
    pub task: &'a Task,
    pub control: &'a Control,
    pub judge: &'a mut dyn Judge,
    /// The user's factor on all work.
    pub effort: f64,
    /// About the most that this turn should do. Rounds start small and grow, so most do less.
    pub work: u64,
}

/// The best hypotheses of all members so far. A member may start from them.
#[derive(Clone)]
pub(crate) struct Standing {
    /// The one with the least [score](Task::score).
    pub best: Option<Hypothesis>,
    /// The shortest one without errors.
    pub consistent: Option<Hypothesis>,
    /// The best one of each member.
    pub finalists: Vec<Hypothesis>,
    /// No hypothesis with more states counts.
    pub max_states: usize,
    /// The language, once the sample has been found to be characteristic for it.
    pub settled: Option<Dpa>,
}

impl Standing {
    /// The states of the shortest consistent hypothesis, or `usize::MAX`.
    pub fn consistent_states(&self) -> usize {
        self.consistent.as_ref().map_or(usize::MAX, Hypothesis::states)
    }

    pub fn score(&self, task: &Task) -> f32 {
        self.best.as_ref().map_or(f32::INFINITY, |best| task.score(best))
    }
}

/// What became of a hypothesis.
pub(crate) enum Verdict {
    /// It is no better than those before it.
    Beaten,
    /// It gets the words with these numbers wrong, among others, and may or may not rank.
    Wrong(Vec<usize>),
    /// It fits the sample, but is not for the settled language, as this word shows.
    Refuted(Example),
    Right,
}

/// Checks hypotheses against the whole sample, and keeps the best.
pub(crate) trait Judge: Sync {
    fn standing(&self) -> &Standing;

    /// The hypothesis for `dpa`. Transitions that none of the `words` takes are filled in as simply as
    /// can be; without words, all stay.
    fn describe(&mut self, dpa: Dpa, words: &[Example]) -> Hypothesis;

    fn consider(&mut self, hypothesis: Hypothesis) -> Result<Verdict>;

    /// From now on, only hypotheses with the language of `dpa` count.
    fn settle(&mut self, dpa: Dpa) -> Result<()>;
}
