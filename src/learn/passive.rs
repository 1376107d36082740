//! Learning from a sample: which learner runs, and what its caller gets.

use std::borrow::Cow;

use super::auto::{self, Team};
use super::consistency::prefix_tree::separating_tree;
use super::dpainf::DpaInf;
use super::exact::{self, Proof};
use super::problem::{Algorithm, Answer, Learned, Options, Rival, Task};
use super::sprout;
use crate::automata::{Automaton, Dpa};
use crate::error::{Error, Result, SHOWN_CHARACTERS, abridged};
use crate::search::{Attempt, Control, Stop, on_threads};
use crate::words::{Example, Sample, Word};

/// A `team` that is given goes on from its earlier tasks, and will get more.
pub(super) fn learn(
    sample: &Sample,
    options: &Options,
    team: Option<&mut Team>,
) -> Result<Learned> {
    options.check()?;
    if options.algorithm != Algorithm::Auto || options.minimal {
        refuse_sets(sample, "the option `algorithm` or the option `minimal`")?;
    }
    let (trusted, mut task) = task_for(sample, options)?;
    task.is_provisional = team.is_some();
    let control = options.control();
    let (answer, lower_bound) = on_threads(options.threads, || {
        let mut answer = first_answer(&trusted, &task, options, team, &control)?;
        if task.tolerance.is_some() && answer.memorizes {
            answer = second_answer(answer, &trusted, &mut task, options, &control)?;
        }
        if !options.minimal {
            return Ok((answer, None));
        }
        let Proof { smaller, lower_bound } =
            exact::fewest_states(&task, answer.automaton.states(), &control)?;
        let simplified =
            smaller.map(|dpa| auto::simplified(sample, &task, dpa, options.effort, &control));
        Ok((simplified.unwrap_or(Ok(answer))?, Some(lower_bound)))
    })?;
    let Answer { automaton, learner, exceptions, memorizes, simpler, rivals } = answer;
    let missed_by = |automaton: &Automaton| sample.select(automaton.misclassified_indices(sample));
    let (timed_out, steps, usual) =
        (control.timed_out(), control.steps(), Learned::new(automaton, learner, &sample.alphabet));
    Ok(Learned {
        outliers: options.noise.map_or(usual.outliers.clone(), |_| missed_by(&usual.automaton)),
        suspects: simpler
            .as_ref()
            .filter(|_| options.noise.is_none())
            .map_or(usual.suspects.clone(), missed_by),
        timed_out,
        steps,
        lower_bound,
        exceptions,
        memorizes,
        rivals,
        ..usual
    })
}

/// Fails if `sample` has lines that stand for many words, which `learner` cannot take.
fn refuse_sets(sample: &Sample, learner: &str) -> Result<()> {
    let what = if sample.has_open_letters() { "open letters" } else { "finite traces" };
    let cause = || format!("{what} need the default learner, and do not go with {learner}");
    if sample.has_sets() { Err(Error::Invalid(cause())) } else { Ok(()) }
}

/// What stands in for an `answer` under noise that explains little. If the signs follow no pattern, that is
/// a constant. If they do, and it takes a third of them for noise, it is a consistent answer.
fn second_answer(
    answer: Answer,
    sample: &Sample,
    task: &mut Task,
    options: &Options,
    control: &Control,
) -> Result<Answer> {
    let is_guess = 3 * answer.automaton.misclassified_indices(sample).count() > sample.len();
    let could_be_chance = 3 * task.rarer > sample.len() && task.exceptions(task.rarer) == 0;
    if !(is_guess || could_be_chance) {
        return Ok(answer);
    }
    if signs_are_predictable(sample, options, control)? {
        if !is_guess {
            return Ok(answer);
        }
        task.tolerance = None;
        return first_answer(sample, task, options, None, control);
    }
    if !could_be_chance || options.top > 0 {
        return Ok(answer);
    }
    let constant = Answer::of_table(task.constant(), "constant", task, &sample.alphabet)?;
    Ok(Answer { memorizes: true, ..constant })
}

/// Whether consistent answers for two thirds of the words get at most a third of the others wrong. That
/// tells a language too large for its sample from noise, which description lengths cannot.
fn signs_are_predictable(sample: &Sample, options: &Options, control: &Control) -> Result<bool> {
    const FOLDS: usize = 3;
    const MOST_WORDS: usize = 900;
    let quick = Options { noise: None, top: 0, effort: options.effort / 50.0, ..options.clone() };
    let words = Vec::from_iter((0..sample.len()).step_by(sample.len().div_ceil(MOST_WORDS)));
    let mut errors = 0;
    for fold in 0..FOLDS {
        let [known, held_out] = [false, true].map(|is_held_out| {
            let own = (0..words.len()).filter(|place| (place % FOLDS == fold) == is_held_out);
            sample.select(own.map(|place| words[place]))
        });
        let answer =
            first_answer(&known, &Task::new(&known, &quick, false)?, &quick, None, control)?;
        errors += answer.automaton.misclassified_indices(&held_out).count();
    }
    Ok(3 * errors <= words.len())
}

/// The sample without the words that have both signs, which any answer gets wrong once, and its task.
pub(super) fn task_for<'a>(
    sample: &'a Sample,
    options: &Options,
) -> Result<(Cow<'a, Sample>, Task)> {
    let trusted = match (sample.check_signs(), options.noise) {
        (Ok(()), _) => Cow::Borrowed(sample),
        (Err(contradiction), None) => return Err(contradiction),
        (Err(_), Some(_)) => Cow::Owned(
            sample.select((0..sample.len()).filter(|&word| !sample.examples.is_contested(word))),
        ),
    };
    let generalizes = options.algorithm == Algorithm::Auto || options.minimal;
    let mut task = Task::new(&trusted, options, !generalizes)?;
    if let Some(rate) = options.noise {
        // The nudge keeps 0.29 of 100 words from being 28.
        let (allowed, contested) =
            ((rate * sample.len() as f64 + 1e-9) as usize, (sample.len() - trusted.len()) / 2);
        let too_few = || {
            Error::RuledOut(format!(
                "a noise rate of {rate}, since {contested} words have both signs"
            ))
        };
        task.tolerance =
            Some(allowed.checked_sub(contested).ok_or_else(too_few)?).filter(|&n| n > 0);
    }
    if let Some(Example { word, positive }) = task.restriction.ruled_out_by(&trusted) {
        let (sign, word) = (
            if positive { "positive" } else { "negative" },
            abridged(Word::over(&sample.alphabet, &word), SHOWN_CHARACTERS),
        );
        let priority = task.restriction.priorities.start;
        return Err(Error::RuledOut(format!(
            "priority {priority} alone, since it has the {sign} word {word}"
        )));
    }
    Ok((trusted, task))
}

fn first_answer(
    sample: &Sample,
    task: &Task,
    options: &Options,
    team: Option<&mut Team>,
    control: &Control,
) -> Result<Answer> {
    let allowed = &task.restriction.priorities;
    let found = if task.restriction.levels() == 1 {
        let dpa = Dpa::constant(task.letters.len(), allowed.start);
        control.poll().map(|()| (dpa, "constant"))
    } else if options.algorithm == Algorithm::Auto {
        return auto::learn(sample, task, options, team.unwrap_or(&mut Team::default()), control);
    } else {
        by_one_learner(task, options, control)
    };
    let (dpa, learner) = match found {
        Ok(found) => found,
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::GaveUp | Stop::TimedOut) => (separating_tree(task, control)?, "tree"),
    };
    let mut answer = Answer::of_table(dpa, learner, task, &sample.alphabet)?;
    answer
        .rivals
        .extend((options.top > 0).then(|| Rival::ranked(answer.automaton.clone(), 0, 0.0)));
    Ok(answer)
}

fn by_one_learner(
    task: &Task,
    options: &Options,
    control: &Control,
) -> Attempt<(Dpa, &'static str)> {
    control.poll()?;
    if options.algorithm == Algorithm::DpaInf {
        let dpa =
            DpaInf::new(&task.examples.to_vec(), task.letters.len(), control).dpa()?.reduced();
        if task.restriction.admits(&dpa) {
            return Ok((dpa, "dpainf"));
        }
    }
    Ok((sprout::learn(task, &mut control.unlimited())?, "sprout"))
}

/// Runs some of DPAInf's steps, for their intermediate results.
pub(crate) fn with_dpainf<T: Send>(
    sample: &Sample,
    options: &Options,
    steps: impl FnOnce(&DpaInf) -> Attempt<T> + Send,
) -> Result<T> {
    refuse_sets(sample, "the steps of DPAInf")?;
    let control = options.control();
    on_threads(options.threads, || {
        steps(&DpaInf::new(&sample.examples.to_vec(), sample.alphabet.len(), &control)).map_err(
            |stop| match stop {
                Stop::Failed(error) => error,
                Stop::GaveUp | Stop::TimedOut => {
                    Error::Limit("the timeout came before this result".into())
                }
            },
        )
    })
}
