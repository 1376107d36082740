//! From the best hypothesis of a ranking to a consistent automaton over the sample's alphabet.

use super::building::Builder;
use super::ranking::Ranking;
use crate::automata::Automaton;
use crate::error::Result;
use crate::learn::consistency::exceptions::{Extent, with_exceptions};
use crate::learn::consistency::shortcuts::with_shortcuts;
use crate::learn::problem::{Answer, Form, Hypothesis, Judge, Standing, Task, labelled};
use crate::search::Control;
use crate::words::{Example, Lasso, Sample, Word};

/// Exceptions are single words as long as they have at most this many letters in all. Beyond that, they
/// change more of the language to take fewer states.
const EXACT_LETTERS: usize = 2000;

pub(super) struct Finisher<'a> {
    pub ranking: Ranking<'a>,
    pub best: Hypothesis,
    /// That of `best`, without exceptions.
    pub base: Automaton,
    pub sample: &'a Sample,
    pub task: &'a Task,
    builder: Builder<'a>,
    control: &'a Control,
}

/// The best hypothesis whose automaton can be built. In place of one that is too large, a coarser one of
/// its member stands again.
fn chosen(
    ranking: &Ranking,
    builder: &Builder,
    control: &Control,
) -> Result<Option<(Hypothesis, Automaton)>> {
    let (task, Standing { best, finalists, .. }) = (ranking.task, &ranking.standing);
    let others =
        finalists.iter().filter(|own| best.as_ref().is_none_or(|best| !best.has_form_of(own)));
    let mut candidates = Vec::from_iter(best.iter().chain(others).cloned());
    while !candidates.is_empty() {
        let next = candidates.remove(0);
        if let Some(automaton) = builder.automaton_of(&next, control)? {
            return Ok(Some((next, automaton)));
        }
        if let Form::Symbolic(symbolic) = &next.form
            && let Some(coarser) = symbolic.coarser(task)
        {
            candidates.push(Hypothesis {
                errors: coarser.wrong_words(task).len(),
                learner: next.learner,
                ..coarser
            });
        }
        candidates.sort_by(|a, b| task.score(a).total_cmp(&task.score(b)));
    }
    Ok(None)
}

impl<'a> Finisher<'a> {
    pub fn new(
        mut ranking: Ranking<'a>,
        sample: &'a Sample,
        effort: f64,
        control: &'a Control,
    ) -> Result<Self> {
        let (task, builder) =
            (ranking.task, Builder::new(ranking.task, &sample.alphabet, effort, control));
        let (best, base) = match chosen(&ranking, &builder, control)? {
            Some(found) => found,
            None => {
                let constant = ranking.describe(task.constant(), &[]);
                (
                    Hypothesis { errors: task.rarer, learner: "constant", ..constant },
                    labelled(task.constant(), task, &sample.alphabet)?,
                )
            }
        };
        Ok(Self { ranking, best, base, sample, task, builder, control })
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
        self.builder.automaton_of(hypothesis, self.control)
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
