//! The default learner: the simplest consistent answer of several learners.
//!
//! It learns every language in the limit, because DPAInf does. DPAInf is only dropped once the
//! sample has proved not to be characteristic. If the sample does contain the characteristic
//! sample of DPAInf's answer, that settles the language, and the other learners may only offer a
//! simpler automaton for it.

mod description;
mod projection;
mod search;
mod working_set;

use std::borrow::Cow;
use std::time::Instant;

use self::projection::Projection;
use self::search::Search;
use super::consistency::prefix_tree::separating_tree;
use super::dpainf::DpaInf;
use super::problem::candidate::Candidate;
use super::problem::control::{Attempt, Control, Stop};
use super::problem::options::{Member, Options};
use super::problem::task::Task;
use super::samples::{characteristic_words, longest_loop};
use super::sprout;
use crate::automata::{Dpa, Residuals};
use crate::error::{Error, Result};
use crate::words::Example;

/// The search gets this much work before the other learners run, since its answer bounds theirs.
const HEAD_START: u64 = 30_000_000;
/// Sprout is run if the search has no answer with up to this many states by then.
const SMALL: usize = 24;
const SPROUT_WORK: f64 = 5e8;

pub(super) fn learn(task: &Task, options: &Options, control: &Control) -> Attempt<Candidate> {
    let mut search = Search::new(task, options, control);
    match compete(&mut search, task, options, control) {
        Ok(()) | Err(Stop::GaveUp | Stop::TimedOut) => search.best().ok_or(Stop::GaveUp),
        Err(failure) => Err(failure),
    }
}

/// The simplest automaton found that has no more states than the exact search's `dpa`.
pub(super) fn simplified(
    task: &Task,
    dpa: Dpa,
    options: &Options,
    control: &Control,
) -> Result<Candidate> {
    let exact = Candidate { dpa: dpa.reduced(), learner: "exact" };
    let mut search = Search::new(task, options, control);
    search.limit_states(exact.dpa.states());
    match search.offer(exact.clone()).and_then(|()| search.run(HEAD_START)) {
        Err(Stop::Failed(error)) => Err(error),
        _ => Ok(search.best().unwrap_or(exact)),
    }
}

fn compete(search: &mut Search, task: &Task, options: &Options, control: &Control) -> Attempt<()> {
    if !options.without.contains(&Member::Projection)
        && let Some(projection) = Projection::best(task, options.effort, control)?
    {
        let mut inner = Search::new(&projection.task, options, control);
        let outcome = inner.run(4 * HEAD_START);
        if let Some(Candidate { dpa, learner }) = inner.best() {
            search.offer(Candidate { dpa: projection.lifted(&dpa), learner })?;
        }
        outcome?;
    }
    search.run(HEAD_START)?;
    if search.states().is_none()
        && let Some(tree) = optional(separating_tree(task, control).map_err(Stop::from))?
    {
        search.offer(tree)?;
    }
    if !options.without.contains(&Member::DpaInf) && offer_dpainf(search, task, control)? {
        return Ok(());
    }
    if !options.without.contains(&Member::Sprout)
        && search.states().is_none_or(|states| states > SMALL)
    {
        let mut budget = control.budget((options.effort * SPROUT_WORK) as u64);
        if let Some(answer) = optional(sprout::candidate(task, &mut budget))? {
            search.offer(answer)?;
        }
    }
    search.run(u64::MAX)
}

/// Runs DPAInf for as long as it can win. True if no further search could find fewer states.
fn offer_dpainf(search: &mut Search, task: &Task, control: &Control) -> Attempt<bool> {
    let rival_states = search.states().unwrap_or(usize::MAX);
    // DPAInf is quadratic in the length of a loop, and can do without the words that no
    // characteristic sample this small has.
    let is_needed =
        |example: &&Example| example.word.cycle().len() <= longest_loop(task.examples.len());
    let examples: Cow<[Example]> = match task.examples.iter().all(|example| is_needed(&example)) {
        true => Cow::Borrowed(&task.examples),
        false => task.examples.iter().filter(is_needed).cloned().collect(),
    };
    let mut dpainf = DpaInf::new(&examples, task.letters.len(), control).against(rival_states);
    let fits = |dpa: &Dpa| {
        task.restriction.admits(dpa)
            && (examples.len() == task.examples.len()
                || !task.examples.iter().any(|e| dpa.misclassifies(e)))
    };
    let answer = optional(dpainf.dpa())?.map(Dpa::reduced).filter(fits);
    let Some(dpa) = answer else { return Ok(false) };
    if !(dpainf.may_be_characteristic && is_characteristic(task, &dpa, control)) {
        return search.offer(Candidate { dpa, learner: "dpainf" }).map(|()| false);
    }
    // Blocks are numbered without gaps, so this says that each state has a language of its own.
    let has_fewest_states =
        Residuals::of(&dpa, &control.limits)?.block_of.contains(&(dpa.states() - 1));
    search.settle(Candidate { dpa, learner: "dpainf" })?;
    Ok(has_fewest_states)
}

/// One learner's giving up, or outgrowing a limit, does not end the others.
fn optional<T>(attempt: Attempt<T>) -> Attempt<Option<T>> {
    match attempt {
        Err(Stop::GaveUp | Stop::Failed(Error::Limit(_))) => Ok(None),
        other => other.map(Some),
    }
}

/// Whether the sample contains the characteristic sample of the language of `dpa`.
fn is_characteristic(task: &Task, dpa: &Dpa, control: &Control) -> bool {
    let began = Instant::now();
    let needed = characteristic_words(dpa.clone(), &control.limits);
    let contained = needed
        .is_ok_and(|words| words.iter().all(|word| task.examples.binary_search(word).is_ok()));
    let remark =
        if contained { "the sample is characteristic" } else { "the sample is not characteristic" };
    control.record("certify", began, dpa.states(), remark);
    contained
}
