//! The default learner: the answer with the shortest description, of several learners.
//!
//! It learns every language in the limit, because DPAInf does. If the sample contains the
//! characteristic sample of DPAInf's answer, that settles the language, and the other learners may
//! only offer a simpler automaton for it.

mod certificate;
mod description;
mod finish;
mod projection;
mod questions;
mod ranking;
mod rivals;
mod rule_search;
mod stuttering;
mod table_search;
mod working_set;

use self::finish::Finisher;
pub(super) use self::questions::{USUAL_RIVALS, telling_words};
use self::ranking::Ranking;
pub(super) use self::rule_search::Memory;
use self::rule_search::RuleSearch;
use self::table_search::TableSearch;
use super::problem::candidate::{Answer, Candidate};
use super::problem::options::{Member, Options};
use super::problem::task::Task;
use super::sprout;
use crate::automata::{Dpa, Residuals};
use crate::error::Result;
use crate::search::{Attempt, Control, Stop, optional};
use crate::words::Sample;

/// The search gets this much work before the other learners run, since its answer bounds theirs.
/// Half, this and twice find 47, 47 and 48 of 84 in suite `small`.
const HEAD_START: u64 = 30_000_000;
/// Sprout is run if the search has no answer with up to this many states by then. Half or twice
/// finds as many in suite `small`.
const SMALL: usize = 24;
/// About a second. Half or twice finds as many in suite `large`.
const SPROUT_WORK: f64 = 1e8;
/// With few letters, the guards get this much work for each cubed bit of the best description, and
/// at most the second. That is a fifth of the time, and finds automata that miss only a few words.
/// Half or twice of either finds as many in suites `small` and `large`.
const SIDE_PATIENCE: f64 = 100.0;
const SIDE_WORK: f64 = 6e8;
/// Under a second. The beam demands consistency, so it helps a noisy sample only if that is clean.
/// Half or twice finds as many in suite `noisy`.
const NOISY_BEAM_WORK: u64 = 150_000_000;

pub(super) fn learn(
    sample: &Sample,
    task: &Task,
    options: &Options,
    memory: Option<&mut Memory>,
    control: &Control,
) -> Result<Answer> {
    let mut ranking = Ranking::new(task, control.limits);
    let mut rules = RuleSearch::new(task, options, control);
    let mut memory = memory.filter(|_| ranking.fix_features());
    if let Some(memory) = &mut memory {
        rules.resume(memory);
    }
    ranking.others = (options.top > 1).then(Vec::new);
    if let Err(Stop::Failed(error)) = compete(&mut ranking, &mut rules, task, options, control) {
        return Err(error);
    }
    if let Some(memory) = memory {
        *memory = rules.into_memory();
    }
    let finisher = Finisher::new(ranking, sample, task, control)?;
    let mut answer = finisher.answer()?;
    answer.rivals = rivals::best(&finisher, &answer.automaton, options, control)?;
    Ok(answer)
}

/// The simplest automaton found that has no more states than the exact search's `dpa`.
pub(super) fn simplified(
    sample: &Sample,
    task: &Task,
    dpa: Dpa,
    options: &Options,
    control: &Control,
) -> Result<Answer> {
    let mut ranking = Ranking::new(task, control.limits);
    let dpa = dpa.reduced();
    ranking.max_states = dpa.states();
    ranking.offer(Candidate { dpa, learner: "exact" })?;
    if let Err(Stop::Failed(error)) =
        TableSearch::new(task, options.effort, control).run(&mut ranking, HEAD_START)
    {
        return Err(error);
    }
    Finisher::new(ranking, sample, task, control)?.answer()
}

fn compete(
    ranking: &mut Ranking,
    rules: &mut RuleSearch,
    task: &Task,
    options: &Options,
    control: &Control,
) -> Attempt<()> {
    control.poll()?;
    if task.examples.is_empty() {
        return Ok(());
    }
    let mut tables = TableSearch::new(task, options.effort_of(Member::Beam), control);
    if ranking.prefers_rules() {
        rules.run(ranking, HEAD_START as f64)?;
    } else {
        tables.run(ranking, HEAD_START)?;
    }
    if let Some(dpa) = certified(ranking, task, options, control)? {
        // Blocks are numbered without gaps, so this says that each state has a language of its own.
        let has_fewest_states =
            Residuals::of(&dpa, &control.limits)?.block_of.contains(&(dpa.states() - 1));
        ranking.settle(Candidate { dpa, learner: "dpainf" })?;
        return if has_fewest_states { Ok(()) } else { tables.run(ranking, u64::MAX) };
    }
    if ranking.prefers_rules() {
        return rules.run(ranking, f64::MAX);
    }
    let bits = ranking.consistent.as_ref().map_or(f64::INFINITY, |best| best.bits.into());
    rules.run(ranking, (SIDE_PATIENCE * bits * bits * bits).min(SIDE_WORK))?;
    if task.tolerance.is_some() && ranking.best.as_ref().is_some_and(|best| best.errors > 0) {
        // If signs are wrong, only the guards can succeed. But it may be the search that is at fault.
        rules.run(ranking, f64::MAX)?;
        return tables.run(ranking, NOISY_BEAM_WORK);
    }
    if ranking.consistent_states() > SMALL {
        offer_sprout(ranking, task, options, control)?;
    }
    tables.run(ranking, u64::MAX)?;
    if ranking.best.as_ref().is_some_and(|best| best.errors > 0 && best.learner == "beam") {
        rules.polish(ranking, SIDE_WORK)?;
    }
    Ok(())
}

/// A DPA of the kind asked for whose characteristic sample the task contains.
fn certified(
    ranking: &Ranking,
    task: &Task,
    options: &Options,
    control: &Control,
) -> Attempt<Option<Dpa>> {
    if options.without.contains(&Member::DpaInf) {
        return Ok(None);
    }
    // A machine does not count its two sinks.
    let rival_states = ranking.consistent_states().saturating_add(2);
    let dpa = certificate::certified(task, rival_states, options.effort, control)?;
    Ok(dpa.filter(|dpa| task.restriction.admits(dpa)))
}

fn offer_sprout(
    ranking: &mut Ranking,
    task: &Task,
    options: &Options,
    control: &Control,
) -> Attempt<()> {
    let mut budget = control.budget((options.effort_of(Member::Sprout) * SPROUT_WORK) as u64);
    match optional(sprout::candidate(task, &mut budget))? {
        Some(answer) => Ok(ranking.offer(answer)?),
        None => Ok(()),
    }
}
