//! The judge admits the members' hypotheses and ranks them.
//!
//! It enforces the kind of automaton that is asked for, and weighs errors against bits. So a member may offer
//! whatever it finds. Those that build tables step by step also use the restriction to prune their search.

mod building;
mod ranking;

use automata::search::Control;
use automata::{Automaton, Result};

pub(crate) use self::building::Builder;
pub(crate) use self::ranking::Ranking;
use crate::task::{Form, Hypothesis, Standing};

/// The best hypothesis whose automaton can be built, and that automaton. In place of a hypothesis that is too
/// large, a coarser one of the same member competes again.
pub(crate) fn best_automaton(
    ranking: &Ranking,
    builder: &Builder,
    control: &Control,
) -> Result<Option<(Hypothesis, Automaton)>> {
    let task = ranking.task;
    let Standing { best, finalists, .. } = &ranking.standing;
    let is_best =
        |finalist: &&Hypothesis| best.as_ref().is_some_and(|best| best.has_form_of(finalist));
    let others = finalists.iter().filter(|finalist| !is_best(finalist));
    let mut candidates = Vec::from_iter(best.iter().chain(others).cloned());
    while !candidates.is_empty() {
        let next = candidates.remove(0);
        if let Some(automaton) = builder.automaton_of(&next, control)? {
            return Ok(Some((next, automaton)));
        }
        if let Form::Symbolic(symbolic) = &next.form
            && let Some(coarser) = symbolic.coarser(task)
        {
            let errors = coarser.wrong_words(task).len();
            candidates.push(Hypothesis { errors, learner: next.learner, ..coarser });
        }
        candidates.sort_by(|a, b| task.score(a).total_cmp(&task.score(b)));
    }
    Ok(None)
}
