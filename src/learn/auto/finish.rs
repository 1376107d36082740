//! From the best hypothesis of a ranking to a consistent automaton over the sample's alphabet.

use super::building::Builder;
use super::ranking::Ranking;
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::learn::consistency::mending::Mending;
use crate::learn::problem::{Answer, Form, Hypothesis, Judge, Standing, Task, labelled};
use crate::limits::Limits;
use crate::search::Control;
use crate::words::{Example, Lasso, Sample, Word};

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
            // Only the automaton shows whether a finite trace has an accepted continuation.
            Some((best, base)) if task.finite > 0 => {
                (Hypothesis { errors: base.misclassified_indices(sample).count(), ..best }, base)
            }
            Some((best, base)) if best.errors > 0 => {
                (Hypothesis { errors: best.wrong_words(task).len(), ..best }, base)
            }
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
        self.refuse_to_memorize(exceptions)?;
        Ok(Answer {
            automaton: if exceptions > 0 { self.mended(&self.base)? } else { self.base.clone() },
            learner: self.best.learner,
            exceptions,
            memorizes: self.ranking.memorizes(&self.best),
            simpler: simpler.map_or(Ok(None), |simpler| self.automaton_of(simpler))?,
            rivals: Vec::new(),
        })
    }

    /// An exception takes a few states, and it would take minutes to find that they are too many.
    fn refuse_to_memorize(&self, exceptions: usize) -> Result<()> {
        const STATES_EACH: usize = 8;
        if exceptions
            <= self.control.limits.max_states.max(Limits::default().max_states) / STATES_EACH
        {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "the best automaton found gets {exceptions} of {} words wrong, too many to add as exceptions; \
             the option `noise` lets them stay wrong, and the option `max_states` allows more",
            self.sample.len()
        )))
    }

    pub fn automaton_of(&self, hypothesis: &Hypothesis) -> Result<Option<Automaton>> {
        self.builder.automaton_of(hypothesis, self.control)
    }

    fn mending(&self) -> Mending<'_> {
        let Self { sample, task, control, .. } = self;
        let (restriction, tolerance) = (&task.restriction, task.tolerance.unwrap_or(0));
        Mending { sample, restriction, tolerance, limits: &control.limits }
    }

    pub fn mended(&self, automaton: &Automaton) -> Result<Automaton> {
        self.mending().mended(automaton)
    }

    /// `word` must not be in the sample. `None` if its sign matters to a finite trace.
    pub fn with_sign_flipped(
        &self,
        automaton: &Automaton,
        word: Lasso,
    ) -> Result<Option<Automaton>> {
        let positive = !automaton.accepts(&Word::over(&self.sample.alphabet, &word));
        let flipped =
            self.mending().with_exceptions(automaton, &[Example { word, positive }], 0)?;
        let errors = |own: &Automaton| own.misclassified_indices(self.sample).count();
        Ok((self.task.finite == 0 || errors(&flipped) <= errors(automaton)).then_some(flipped))
    }
}
