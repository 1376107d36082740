//! The interface between the default learner and the searches that compete in it.

use automata::search::{Attempt, Control};
use automata::words::Example;
use automata::{Dpa, Result};

use super::hypothesis::Hypothesis;
use super::numbered::Task;

/// A search that works in turns. Its work is counted in nanoseconds of one core of a typical machine.
pub(crate) trait Member: Send {
    /// Whether its hypotheses are formulas. Those can serve as automata too.
    fn finds_formulas(&self) -> bool {
        false
    }

    /// Whether a turn could help now.
    fn suits(&self, _task: &Task, _standing: &Standing) -> bool {
        true
    }

    /// Whether it is getting closer to an answer, even though its hypotheses may not show that yet.
    fn is_gaining(&self) -> bool {
        false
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
    /// The turn should do about this much work at most. Rounds start small and grow, so most do
    /// less.
    pub work: u64,
}

/// The best hypotheses of all members so far. A member may start from them.
#[derive(Clone)]
pub(crate) struct Standing {
    /// The hypothesis with the least [score](Task::score).
    pub best: Option<Hypothesis>,
    /// The shortest hypothesis without errors.
    pub consistent: Option<Hypothesis>,
    /// The best hypothesis of each member.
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
    /// The hypothesis is no better than those before it.
    Beaten,
    /// The hypothesis gets the words with these numbers wrong, and perhaps others. It may still
    /// have been kept.
    Wrong(Vec<usize>),
    /// The hypothesis fits the sample, but this word shows that it does not have the settled
    /// language.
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
