//! The learners, and samples to learn from.

mod auto;
mod beam;
#[cfg(test)]
mod conformance;
mod consistency;
mod dpainf;
mod exact;
mod guards;
mod problem;
mod samples;
mod sprout;
#[cfg(test)]
mod tests;

use self::consistency::prefix_tree::separating_tree;
use self::dpainf::DpaInf;
use self::exact::Proof;
use self::problem::candidate::{Answer, Candidate};
use self::problem::control::{Attempt, Control, Stop};
pub use self::problem::options::{Acceptance, Algorithm, Learned, Options, Step};
pub(crate) use self::problem::options::{Member, Observer};
use self::problem::task::Task;
pub(crate) use self::samples::{Lengths, characteristic_words, random_words};
use crate::automata::Dpa;
use crate::error::{Error, Result};
use crate::words::Sample;

/// Learns a DPA that accepts the positive words of `sample` and rejects the negative ones.
///
/// # Errors
/// The sample rules out the kind of automaton asked for, the run is cancelled, or it outgrows
/// [`Options::limits`].
pub fn learn(sample: &Sample, options: &Options) -> Result<Learned> {
    if !(options.effort >= 0.0 && options.effort.is_finite()) {
        return Err(Error::Invalid("the effort must be a number, 0 or more".into()));
    }
    let generalizes = options.algorithm == Algorithm::Auto || options.minimal;
    let task = Task::new(sample, options, !generalizes)?;
    let control = Control::new(options);
    let (Answer { automaton, learner, exceptions, memorizes }, lower_bound) =
        on_threads(options, || {
            let answer = first_answer(sample, &task, options, &control)?;
            if !options.minimal {
                return Ok((answer, None));
            }
            let Proof { smaller, lower_bound } =
                exact::fewest_states(&task, answer.automaton.states(), &control)?;
            let simplified =
                smaller.map(|dpa| auto::simplified(sample, &task, dpa, options, &control));
            Ok((simplified.unwrap_or(Ok(answer))?, Some(lower_bound)))
        })?;
    Ok(Learned {
        automaton,
        learner,
        timed_out: control.timed_out(),
        steps: control.into_steps(),
        lower_bound,
        exceptions,
        memorizes,
    })
}

fn first_answer(
    sample: &Sample,
    task: &Task,
    options: &Options,
    control: &Control,
) -> Result<Answer> {
    let allowed = &task.restriction.priorities;
    let candidate = if allowed.len() == 1
        || (task.examples.is_empty() && options.algorithm == Algorithm::Auto)
    {
        let dpa = Dpa::new(task.letters.len(), vec![(0, allowed.start); task.letters.len()]);
        control.poll().map(|()| Candidate { dpa, learner: "constant" })
    } else if options.algorithm == Algorithm::Auto {
        return auto::learn(sample, task, options, control);
    } else {
        by_one_learner(task, options, control)
    };
    let candidate = match candidate {
        Ok(candidate) => candidate,
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::GaveUp | Stop::TimedOut) => separating_tree(task, control)?,
    };
    candidate.labelled(task, &sample.alphabet)
}

fn by_one_learner(task: &Task, options: &Options, control: &Control) -> Attempt<Candidate> {
    control.poll()?;
    if options.algorithm == Algorithm::DpaInf {
        let dpa =
            DpaInf::new(&task.examples.to_vec(), task.letters.len(), control).dpa()?.reduced();
        if task.restriction.admits(&dpa) {
            return Ok(Candidate { dpa, learner: "dpainf" });
        }
    }
    sprout::candidate(task, &mut control.unlimited())
}

/// The words a second that the evaluator of guards gets through, and that a plain one does.
pub(crate) fn evaluator_speeds(sample: &Sample) -> Result<[f64; 2]> {
    let task = Task::new(sample, &Options::default(), false)?;
    guards::speeds(&task).map_err(|_| Error::Invalid("the sample is too small to time".into()))
}

/// Runs some of DPAInf's steps, for their intermediate results.
pub(crate) fn with_dpainf<T: Send>(
    sample: &Sample,
    options: &Options,
    steps: impl FnOnce(&DpaInf) -> Attempt<T> + Send,
) -> Result<(T, Vec<Step>)> {
    let control = Control::new(options);
    let result = on_threads(options, || {
        steps(&DpaInf::new(&sample.examples.to_vec(), sample.alphabet.len(), &control)).map_err(
            |stop| match stop {
                Stop::Failed(error) => error,
                Stop::GaveUp | Stop::TimedOut => {
                    Error::Limit("the timeout came before this result".into())
                }
            },
        )
    })?;
    Ok((result, control.into_steps()))
}

fn on_threads<T: Send>(options: &Options, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let Some(threads) = options.threads else { return work() };
    // Threads beyond the cores would only cost memory.
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads > 4 { threads.min(cores()) } else { threads.max(1) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| Error::Invalid(format!("cannot start threads: {error}")))?.install(work)
}
