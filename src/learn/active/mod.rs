//! Learning from oracles: a teacher that refutes hypotheses, and a membership oracle that signs words.
//!
//! Without a teacher, `with_membership` asks about the words that decide between rivals. With a teacher, `with_teacher`
//! runs the `schedule`, which gives turns to three learners:
//!
//! | learner | it is good at | it needs |
//! |---|---|---|
//! | `guessing` | a language with a short description, however many states that has | nothing |
//! | `exact` | any language, at a cost for each state | a membership oracle |
//! | `passive` | having a hypothesis where the other two have none | nothing |
//!
//! Every question goes through `knowledge`, so all learners have all answers.

mod exact;
mod formulas;
mod guessing;
mod knowledge;
mod near_misses;
mod oracles;
mod passive;
mod schedule;
mod testing;
#[cfg(test)]
mod tests;
mod tuning;
mod with_membership;
mod with_teacher;

use std::time::Duration;

use automata::search::Control;
use automata::words::JointAlphabet;
use automata::{Automaton, Error, Result};
use samples::Sample;

use self::knowledge::{Knowledge, Settled};
pub use self::oracles::{
    ListenerFn, MembershipFn, OracleFunctions, RecorderFn, TeacherFn, has_passed,
};
use crate::pipeline;
use crate::pipeline::{
    Feature, Memory, Request, Verified, bounds_of, check_combination, learnable_runs,
};
use crate::task::{
    Bounds, Options, Restriction, SPECIFICATION_WORK, Wanted, conjunction, too_large,
    without_ignored,
};

/// What a run with oracles has come to.
pub struct Consulted {
    pub verified: Verified,
    /// The words that were given, and all answers of the oracles.
    pub sample: Sample,
    pub rounds: usize,
    pub queries: usize,
    pub batches: usize,
}

/// Learns from the `oracles`, and from the words of `sample` that satisfy the assumption.
pub fn consult(
    sample: &Sample,
    oracles: OracleFunctions,
    options: &Options,
    wanted: Wanted,
) -> Result<Consulted> {
    sample.require_words()?;
    let control = options.search().control();
    let runs = learnable_runs(sample, options, wanted)?;
    let [mut kept, ignored] =
        without_ignored(runs.as_ref().unwrap_or(sample), &options.given, &control)?;
    let JointAlphabet { names, is_plain } = Bounds::alphabet(&kept, options)?;
    if names.len() > kept.names().len() {
        kept = Sample::united_over(&[&kept], names, is_plain)?;
        if sample.has_whole_runs() {
            kept = kept.into_whole_runs()?;
        }
    }
    check(&oracles, &kept, options, wanted)?;
    let bounds = bounds_of(&kept, options, wanted, &control)?;
    if bounds.is_some() {
        // This fails if a word of the sample contradicts a bound.
        Request::new(&kept, options, wanted, bounds.as_ref())?.goal()?;
    }
    let settled = settled_words(&kept, options, bounds.as_ref(), &control)?;
    let demands_an_end = Restriction::new(options, &kept)?.can_demand_an_end();
    let mut knowledge = Knowledge::new(&kept, settled, bounds, demands_an_end, oracles, control)?;
    let outcome = match wanted {
        Wanted::Automaton => automaton_from(&mut knowledge, &kept, options),
        Wanted::Formula => formulas::learn(&mut knowledge, &kept, options),
    };
    if outcome.as_ref().is_err_and(|error| *error != Error::Cancelled)
        && knowledge.lacks_hypothesis()
    {
        // The caller is to hear of the first failure, whatever becomes of this search.
        drop(quick_hypothesis(&mut knowledge, options));
    }
    let recorded = knowledge.record();
    let mut verified = outcome.and_then(|verified| recorded.map(|()| verified))?;
    verified.context.ignored = ignored;
    let Knowledge { rounds, queries, batches, .. } = knowledge;
    Ok(Consulted { verified, sample: knowledge.all_lines()?, rounds, queries, batches })
}

/// Reports a hypothesis for the words so far, after a run has failed before it had any.
fn quick_hypothesis(knowledge: &mut Knowledge, options: &Options) -> Result<()> {
    const SEARCH: Duration = Duration::from_millis(500);
    let quick = Options { timeout: Some(SEARCH), top: 0, observer: None, ..options.clone() };
    let learned = learn_passively(&knowledge.all_lines()?, &quick, &mut Memory::default())?;
    knowledge.report(learned.automaton());
    Ok(())
}

fn automaton_from(
    knowledge: &mut Knowledge,
    sample: &Sample,
    options: &Options,
) -> Result<Verified> {
    match (knowledge.has_member(), knowledge.has_teacher()) {
        (true, false) => with_membership::learn(knowledge, options),
        (_, true) => with_teacher::learn(knowledge, options),
        (false, false) => pipeline::solve(sample, options, Wanted::Automaton, None),
    }
}

/// Automata for the words that need no question, since they break the assumption or a bound gives their sign.
fn settled_words(
    sample: &Sample,
    options: &Options,
    bounds: Option<&Bounds>,
    control: &Control,
) -> Result<Vec<Settled>> {
    let mut settled = Vec::new();
    let free = |words| Settled { words, sign: None };
    if let Some(bounds) = bounds {
        let side = |sign| Settled { words: bounds.side(sign).required.clone(), sign: Some(sign) };
        settled.extend([false, true].map(side));
    }
    if !options.given.is_empty() {
        let overtime = control.overtime(0);
        let given = conjunction(&options.given, &[], &mut overtime.budget(SPECIFICATION_WORK));
        settled.push(free(given.map_err(too_large)?.complement()?));
    }
    // If the answer cannot demand that a run ends, a word that is no whole run may get either sign.
    if let Some(run_marker) = sample.run_marker()
        && !Restriction::new(options, sample)?.can_demand_an_end()
    {
        settled.push(free(Automaton::of_all_runs(sample.names(), run_marker, true)?.complement()?));
    }
    Ok(settled)
}

/// Fails before any oracle is asked, if the request cannot be met.
fn check(
    oracles: &OracleFunctions,
    sample: &Sample,
    options: &Options,
    wanted: Wanted,
) -> Result<()> {
    options.check_values()?;
    let of_oracles = Feature::of_oracles(oracles.member.is_some(), oracles.teacher.is_some());
    let mut features =
        [of_oracles, Feature::of_options(options), Feature::of_sample(sample)].concat();
    features.extend(Feature::of_answer(wanted, options));
    check_combination(&features)?;
    if oracles.member.is_some() && sample.names().is_empty() {
        let cause = "a membership oracle needs the letters: \
                     give the sample a header such as `alphabet: a b` or `AP: p q`";
        return Err(Error::Invalid(cause.into()));
    }
    if options.noise.is_none() { sample.check_signs() } else { Ok(()) }
}

/// One round of the passive learner, whose `memory` goes on from the rounds before.
fn learn_passively(words: &Sample, options: &Options, memory: &mut Memory) -> Result<Verified> {
    pipeline::solve(words, options, Wanted::Automaton, Some(memory))
}
