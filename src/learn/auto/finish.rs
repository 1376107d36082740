//! From the best hypothesis of a ranking to a consistent automaton over the sample's alphabet.

use super::ranking::Ranking;
use crate::automata::Automaton;
use crate::error::Result;
use crate::learn::consistency::exceptions::{Extent, with_exceptions};
use crate::learn::consistency::shortcuts::with_shortcuts;
use crate::learn::problem::{Answer, Form, Hypothesis, Judge, Task, labelled, with_whole_classes};
use crate::search::{Control, Stop, optional};
use crate::words::{Example, Lasso, Sample, Word};

/// Exceptions are single words as long as they have at most this many letters in all. Beyond that, they
/// change more of the language to take fewer states.
const EXACT_LETTERS: usize = 2000;

/// The work of building one hypothesis's automaton, which is about two seconds.
const TRANSLATING: u64 = 400_000_000;

pub(super) struct Finisher<'a> {
    pub ranking: Ranking<'a>,
    pub best: Hypothesis,
    /// That of `best`, without exceptions.
    pub base: Automaton,
    pub sample: &'a Sample,
    pub task: &'a Task,
    control: &'a Control,
}

/// The automaton of `hypothesis`, unless it is too large to build.
pub(crate) fn built(
    hypothesis: &Hypothesis,
    task: &Task,
    sample: &Sample,
    control: &Control,
) -> Result<Option<Automaton>> {
    let symbolic = match &hypothesis.form {
        Form::Table(dpa) => return labelled(dpa.clone(), task, &sample.alphabet).map(Some),
        Form::Symbolic(symbolic) => symbolic,
    };
    match optional(symbolic.automaton(task, &sample.alphabet, &mut control.budget(TRANSLATING))) {
        Ok(Some(automaton)) => task
            .restriction
            .tidied(with_whole_classes(automaton, task, &sample.alphabet)?)
            .map(Some),
        Err(Stop::Failed(error)) => Err(error),
        Ok(None) | Err(Stop::GaveUp | Stop::TimedOut) => Ok(None),
    }
}

impl<'a> Finisher<'a> {
    /// The best hypothesis whose automaton can be built answers. Failing all, a constant one does.
    pub fn new(mut ranking: Ranking<'a>, sample: &'a Sample, control: &'a Control) -> Result<Self> {
        let task = ranking.task;
        let mut finalists = ranking.standing.finalists.clone();
        finalists.sort_by(|a, b| task.score(a).total_cmp(&task.score(b)));
        for best in ranking.standing.best.clone().into_iter().chain(finalists) {
            if let Some(base) = built(&best, task, sample, control)? {
                return Ok(Self { ranking, best, base, sample, task, control });
            }
        }
        let dpa = task.constant();
        let best = Hypothesis {
            errors: task.rarer,
            learner: "constant",
            ..ranking.describe(dpa.clone(), &[])
        };
        Ok(Self {
            ranking,
            best,
            base: labelled(dpa, task, &sample.alphabet)?,
            sample,
            task,
            control,
        })
    }

    pub fn answer(&self) -> Result<Answer> {
        let (exceptions, simpler) =
            (self.task.exceptions(self.best.errors), self.ranking.simpler_than(&self.best));
        Ok(Answer {
            automaton: if exceptions > 0 { self.mended(&self.base)? } else { self.base.clone() },
            learner: self.best.learner,
            exceptions,
            memorizes: self.ranking.memorizes(&self.best),
            simpler: simpler.map_or(Ok(None), |simpler| self.automaton_of(simpler))?,
            rivals: Vec::new(),
        })
    }

    pub fn automaton_of(&self, hypothesis: &Hypothesis) -> Result<Option<Automaton>> {
        built(hypothesis, self.task, self.sample, self.control)
    }

    /// Sets the shortest errors right, until the others are tolerated: by an edge each, or else by a chain.
    pub fn mended(&self, automaton: &Automaton) -> Result<Automaton> {
        let wrong = automaton.misclassified_indices(self.sample);
        let mut wrong: Vec<Example> = wrong.map(|index| self.sample.examples.get(index)).collect();
        wrong.truncate(self.task.exceptions(wrong.len()));
        let restriction = &self.task.restriction;
        let (shortcut, left) =
            with_shortcuts(automaton, wrong, self.sample, restriction.priorities.start)?;
        if left.is_empty() {
            restriction.tidied(shortcut)
        } else {
            self.with_exceptions(&shortcut, &left)
        }
    }

    /// `word` must not be in the sample.
    pub fn with_sign_flipped(&self, automaton: &Automaton, word: Lasso) -> Result<Automaton> {
        let positive = !automaton.accepts(&Word::over(&self.sample.alphabet, &word));
        self.with_exceptions(automaton, &[Example { word, positive }])
    }

    fn with_exceptions(&self, automaton: &Automaton, wrong: &[Example]) -> Result<Automaton> {
        let restriction = &self.task.restriction;
        let are_few = wrong.iter().map(|e| e.word.letters().len()).sum::<usize>() <= EXACT_LETTERS;
        let extent =
            |example: &Example| match are_few && restriction.by_sink != Some(example.positive) {
                true => Extent::Word,
                false => Extent::Prefix,
            };
        let least = restriction.priorities.start;
        restriction.tidied(with_exceptions(
            automaton,
            wrong,
            self.sample,
            extent,
            least,
            &self.control.limits,
        )?)
    }
}
