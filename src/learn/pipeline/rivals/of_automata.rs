//! The rivals of an automaton.
//!
//! Some are those that the members came across. Others are the best answer with a small change, and cost its
//! bits and those of the change. Where too few of these fit, the rest have one more word as an exception.

use automata::search::{Control, if_done};
use automata::words::{Example, Lasso, Letter, Word};
use automata::{Automaton, Error, Result};
use samples::{AutomatonVerdicts, Sample};

use super::Contenders;
use super::languages::Languages;
use crate::auto::Builder;
use crate::members::guards::neighbours;
use crate::pipeline::repair::{Repairer, repaired};
use crate::pipeline::request::Goal;
use crate::task::{Answer, EXCEPTION_BITS, Hypothesis, Solution, Task};

/// The work on neighbours of the best answer, for the usual number of rivals.
const WORK: f64 = 1e7;
/// Most neighbours repeat a language. This many are looked at for each rival that is wanted.
const TRIES_PER_RIVAL: usize = 40;

/// The rivals of `answer`, which is the repaired automaton of the best of the `contenders`.
pub(super) fn rivals(
    answer: &Automaton,
    contenders: &Contenders,
    goal: &Goal,
    task: &Task,
    control: &Control,
) -> Result<Vec<(Solution, f32)>> {
    let Some((best, unrepaired)) = contenders.best else { return Ok(Vec::new()) };
    let sample = &*goal.lines;
    let least = task.score(best);
    let builder = Builder::new(task, &sample.alphabet, goal.effort, control);
    let mut languages = Languages::new(answer, sample.is_plain(), control.limits);
    let mut scores = vec![least];

    let work = WORK * (goal.effort * (1.0 + goal.top as f64 / 24.0)).clamp(0.05, 100.0);
    // Half of the time is kept for comparing the neighbours.
    let near = neighbours(unrepaired, task, &sample.alphabet, work as u64, &control.for_share(0.5));
    let near = if_done(near)?.into_iter().flatten();
    let near = near.map(|neighbour| Hypothesis { bits: best.bits + neighbour.bits, ..neighbour });
    let mut candidates = Vec::from_iter(contenders.others.iter().cloned().chain(near));
    candidates.sort_by(|a, b| a.bits.total_cmp(&b.bits));
    for candidate in candidates.into_iter().take(goal.top.saturating_mul(TRIES_PER_RIVAL)) {
        if let Some(automaton) = builder.automaton_of(&candidate, control)?
            && !languages.has_seen(&automaton)
            && let Some((automaton, errors)) = fitted(automaton, best.errors, goal, control)?
            && languages.insert(automaton)?
        {
            scores.push(task.score(&Hypothesis { errors, ..candidate }).max(least));
        }
        if scores.len() == goal.top || !control.has_time()? {
            break;
        }
    }
    for word in unseen_words(sample, task).take(goal.top.saturating_mul(4)) {
        if scores.len() == goal.top || !control.has_time()? {
            break;
        }
        if let Some(flipped) = with_sign_flipped(answer, word, goal, control)?
            && languages.insert(flipped)?
        {
            scores.push(least + EXCEPTION_BITS);
        }
    }
    let solutions = languages.automata.into_iter().map(Solution::from);
    let mut rivals = Vec::from_iter(solutions.zip(scores).skip(1));
    rivals.sort_by(|a, b| a.1.total_cmp(&b.1));
    Ok(rivals)
}

/// `automaton` with the exceptions that it needs, and its errors before those. `None` if it fits much worse
/// than the best hypothesis, which has `least_errors`.
fn fitted(
    automaton: Automaton,
    least_errors: usize,
    goal: &Goal,
    control: &Control,
) -> Result<Option<(Automaton, usize)>> {
    let errors = automaton.misclassified_indices(&goal.lines).len();
    if errors > 2 * least_errors + 1 || errors > least_errors.max(goal.tolerance) {
        return Ok(None);
    } else if errors <= goal.tolerance {
        return Ok(Some((automaton, errors)));
    }
    match repaired(Answer::new(automaton, ""), goal, control) {
        Ok(Answer { solution: Solution::Automaton(automaton), .. }) => {
            Ok(Some((automaton, errors)))
        }
        Ok(_) | Err(Error::Limit(_)) => Ok(None),
        Err(error) => Err(error),
    }
}

/// `automaton` with the other verdict for a `word` that is not in the sample. `None` if a finite trace needs
/// the verdict that the word has.
fn with_sign_flipped(
    automaton: &Automaton,
    word: Lasso,
    goal: &Goal,
    control: &Control,
) -> Result<Option<Automaton>> {
    let sample = &*goal.lines;
    let positive = !automaton.accepts(&Word::over(&sample.alphabet, &word));
    let control = &control.overtime(sample.examples.bytes());
    let repairer = Repairer { sample, restriction: &goal.restriction, control };
    let flipped = repairer.with_exceptions(automaton, &[Example { word, positive }], 0)?;
    let errors = |automaton: &Automaton| automaton.misclassified_indices(sample).len();
    Ok((!sample.has_sets() || errors(&flipped) <= errors(automaton)).then_some(flipped))
}

/// Short words that the sample does not have.
fn unseen_words(sample: &Sample, task: &Task) -> impl Iterator<Item = Lasso> {
    const MOST_WORDS: usize = 100_000;
    let letters = match sample.is_plain() {
        true => Vec::from_iter(Letter::first(sample.alphabet.len())),
        false => task.letters.clone(),
    };
    let has = |word: &Lasso, positive| {
        sample.examples.contains(&Example { word: word.clone(), positive })
    };
    let words = Lasso::all(letters.len()).take(MOST_WORDS);
    let words = words.map(move |word| word.map(|letter| letters[letter]));
    words.filter(move |word| !has(word, false) && !has(word, true))
}
