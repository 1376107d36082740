//! A second opinion on an automaton that explains little of a sample whose signs may be wrong.
//!
//! By their bits alone, random signs cannot be told from a language that is too large for its sample.
//! Cross-validation can: only in the second case do some of the words predict the others.

use automata::search::Control;
use automata::{Error, Result};

use super::request::Goal;
use crate::task::{Algorithm, Answer, Task, Wanted, labelled};

/// What stands in for `answer`, if anything does. Signs without a pattern get a constant. If they have one,
/// and `answer` takes a third of them for noise, they get a consistent automaton.
pub(super) fn second_opinion(
    answer: &Answer,
    goal: &Goal,
    task: &Task,
    mut solve: impl FnMut(&Goal) -> Result<Answer>,
    control: &Control,
) -> Result<Option<Answer>> {
    if goal.tolerance == 0
        || goal.wanted != Wanted::Automaton
        || !answer.memorizes
        || !control.has_time()?
    {
        return Ok(None);
    }
    let words = goal.lines.len();
    let is_guess = 3 * answer.solution.mistakes(&goal.lines, control)?.lines.len() > words;
    let could_be_chance = 3 * task.rarer > words && task.rarer <= goal.tolerance;
    if !is_guess && !could_be_chance {
        return Ok(None);
    }
    let mut predicts = |algorithm| -> Result<bool> {
        let goal = Goal { algorithm, ..goal.clone() };
        Ok(unless_contradictory(signs_are_predictable(&goal, &mut solve, control))? == Some(true))
    };
    // A short search finds only small automata. Sprout finds larger ones at once, but needs few letters and lassos.
    let suits_sprout = task.finite == 0 && !task.has_many_letters();
    if predicts(Algorithm::Auto)? || (suits_sprout && predicts(Algorithm::Sprout)?) {
        let consistent = Goal { tolerance: 0, ..goal.for_words(&goal.lines) };
        return if is_guess { unless_contradictory(solve(&consistent)) } else { Ok(None) };
    }
    if !could_be_chance || goal.top > 0 {
        return Ok(None);
    }
    let constant = labelled(task.constant(), task, &goal.lines.alphabet)?;
    Ok(Some(Answer { memorizes: true, ..Answer::new(constant, "constant") }))
}

/// Finite traces with wrong signs may allow no consistent answer.
fn unless_contradictory<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::RuledOut(_)) => Ok(None),
        other => other.map(Some),
    }
}

/// Whether consistent answers for two thirds of the words get at most a third of the others wrong.
fn signs_are_predictable(
    goal: &Goal,
    solve: &mut impl FnMut(&Goal) -> Result<Answer>,
    control: &Control,
) -> Result<bool> {
    const FOLDS: usize = 3;
    const MOST_WORDS: usize = 900;
    const EFFORT_SHARE: f64 = 0.02;
    let sample = &goal.lines;
    let words = Vec::from_iter((0..sample.len()).step_by(sample.len().div_ceil(MOST_WORDS)));
    let mut errors = 0;
    for fold in 0..FOLDS {
        let [known, held_out] = [false, true].map(|is_held_out| {
            let places = (0..words.len()).filter(|place| (place % FOLDS == fold) == is_held_out);
            sample.select(places.map(|place| words[place]))
        });
        let effort = EFFORT_SHARE * goal.effort;
        let quick = Goal { tolerance: 0, top: 0, effort, ..goal.for_words(&known) };
        errors += solve(&quick)?.solution.mistakes(&held_out, control)?.lines.len();
    }
    Ok(3 * errors <= words.len())
}
