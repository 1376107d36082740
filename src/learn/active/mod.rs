//! Learning from oracles: a teacher that refutes hypotheses, and an oracle that signs words.

mod asking;
mod both_oracles;
mod cell;
mod confirmed;
mod conjecture;
mod formulas;
mod frame;
mod guessing;
mod knowledge;
mod labels;
mod layering;
mod leading;
mod near_misses;
mod oracles;
mod progress;
mod refinement;
mod residual_tests;
mod structure;
mod testing;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;

use std::time::Duration;

use self::knowledge::Knowledge;
pub use self::oracles::{MembershipOracle, Oracles, Taught, Teacher, WithFreeWords};
use super::pipeline;
use super::pipeline::{
    Feature, LearnedFormula, Memory, Request, Wanted, bounds_of, check_combination, learnable_runs,
};
use super::task::{
    Bounds, KNOWING, Learned, Options, Restriction, conjunction, too_large, without_ignored,
};
use crate::automata::search::Control;
use crate::automata::words::JointAlphabet;
use crate::automata::{Automaton, Error, Result};
use crate::samples::Sample;

/// Learns a DPA from `sample` and from `oracles`.
///
/// With both oracles, the run ends with exactly the teacher's language, and the answer is reduced.
/// With one, or if some words are free, the passive learner of [`learn`](crate::learn) runs again and again on the
/// words so far.
///
/// ```
/// use dpainf::{Automaton, Limits, Options, Oracles, Sample, Word};
///
/// let target: Automaton = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 2 Inf(0) & Inf(1)
///     --BODY-- State: 0 [0&1] 0 {0 1} [0&!1] 0 {0} [!0&1] 0 {1} [!0&!1] 0 --END--".parse()?;
/// let mut member = |word: &Word| Ok(target.accepts(word));
/// let mut teacher = |guess: &Automaton| {
///     let word = target.counterexample(guess, &Limits::default())?;
///     word.map(|word| Sample::from_words([(target.accepts(&word), word)])).transpose()
/// };
/// let mut oracles = Oracles::default();
/// oracles.member = Some(&mut member);
/// oracles.teacher = Some(&mut teacher);
/// let taught = dpainf::learn_from(&"AP: a b".parse()?, oracles, &Options::default())?;
/// assert!(taught.learned.automaton.is_equivalent(&target, &Limits::default())?);
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// An oracle fails or contradicts what is known, the rounds or the time run out, or as for `learn`.
pub fn learn_from<'a>(
    sample: &'a Sample,
    oracles: Oracles<'a>,
    options: &Options,
) -> Result<Taught> {
    let (mut taught, ignored) =
        consult(sample, oracles, options, Wanted::Automaton, |knowledge, kept| {
            automaton_from(knowledge, kept, options)
        })?;
    taught.learned.ignored = ignored;
    Ok(taught)
}

/// Learns an LTL formula from `sample` and from `oracles`. A teacher gets automata, as in [`learn_from`], and the
/// formula has the language of one that the teacher was content with.
///
/// ```
/// let target: dpainf::Formula = "G(req -> F ack)".parse()?;
/// let mut member = |word: &dpainf::Word| Ok(target.accepts(word));
/// let mut oracles = dpainf::Oracles::default();
/// oracles.member = Some(&mut member);
/// let taught = dpainf::learn_formula_from(&"AP: req ack".parse()?, oracles, &Default::default())?;
/// assert_eq!(taught.learned.formula.to_string(), "G(req -> F ack)");
/// # Ok::<(), dpainf::Error>(())
/// ```
///
/// # Errors
/// No formula is found that the teacher is content with, or as for [`learn_from`] and
/// [`learn_formula`](crate::learn_formula).
pub fn learn_formula_from<'a>(
    sample: &'a Sample,
    oracles: Oracles<'a>,
    options: &Options,
) -> Result<Taught<LearnedFormula>> {
    let (mut taught, ignored) =
        consult(sample, oracles, options, Wanted::Formula, |knowledge, kept| {
            formulas::learn(knowledge, kept, options)
        })?;
    taught.learned.ignored = ignored;
    Ok(taught)
}

/// Runs `learn` on the words of `sample` that satisfy the assumption. Also returns the other words.
fn consult<Answer>(
    sample: &Sample,
    oracles: Oracles,
    options: &Options,
    wanted: Wanted,
    learn: impl FnOnce(&mut Knowledge, &Sample) -> Result<Answer>,
) -> Result<(Taught<Answer>, Sample)> {
    sample.require_words()?;
    let control = options.control();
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
    let settled = settled_words(&kept, options, wanted, &control)?;
    let demands_an_end = Restriction::new(options, &kept)?.can_demand_an_end();
    let mut knowledge =
        Knowledge::new(&kept, settled, demands_an_end, oracles.shortened(), control)?;
    let outcome = learn(&mut knowledge, &kept);
    if outcome.as_ref().is_err_and(|error| *error != Error::Cancelled)
        && knowledge.lacks_hypothesis()
    {
        // The caller is to hear of the first failure, whatever becomes of this search.
        drop(quick_hypothesis(&mut knowledge, options));
    }
    let recorded = knowledge.record();
    let learned = outcome.and_then(|learned| recorded.map(|()| learned))?;
    let Knowledge { rounds, queries, .. } = knowledge;
    Ok((Taught { learned, sample: knowledge.all_lines()?, rounds, queries }, ignored))
}

/// Reports a hypothesis for the words so far, after a run has failed before it had any.
fn quick_hypothesis(knowledge: &mut Knowledge, options: &Options) -> Result<()> {
    const SEARCH: Duration = Duration::from_millis(500);
    let quick = Options { timeout: Some(SEARCH), top: 0, observer: None, ..options.clone() };
    let learned = learn_passively(&knowledge.all_lines()?, &quick, &mut Memory::default())?;
    knowledge.report(&learned.automaton);
    Ok(())
}

fn automaton_from(
    knowledge: &mut Knowledge,
    sample: &Sample,
    options: &Options,
) -> Result<Learned> {
    match (knowledge.has_member(), knowledge.has_teacher()) {
        (true, true) => confirmed::learn(knowledge, options),
        (true, false) => asking::learn(knowledge, options),
        (false, true) => refinement::learn(knowledge, options),
        (false, false) => super::learn(sample, options),
    }
}

/// Automata for the words that need no question, since they break the assumption or a bound gives their sign.
/// Fails if a word of the `sample` contradicts a bound.
fn settled_words(
    sample: &Sample,
    options: &Options,
    wanted: Wanted,
    control: &Control,
) -> Result<Vec<Automaton>> {
    let mut settled = Vec::new();
    if let Some(bounds) = bounds_of(sample, options, wanted, control)? {
        Request::new(sample, options, wanted, Some(&bounds))?.goal()?;
        settled.extend([false, true].map(|positive| bounds.side(positive).required.clone()));
    }
    if !options.given.is_empty() {
        let overtime = control.overtime(0);
        let given = conjunction(&options.given, &[], &mut overtime.budget(KNOWING));
        settled.push(given.map_err(too_large)?.complement()?);
    }
    // If the answer cannot demand that a run ends, a word that is no whole run may get either sign.
    if let Some(alive) = sample.alive()
        && !Restriction::new(options, sample)?.can_demand_an_end()
    {
        settled.push(Automaton::of_all_runs(sample.names(), alive, true)?.complement()?);
    }
    Ok(settled)
}

/// Fails before any oracle is asked, if the request cannot be met.
fn check(oracles: &Oracles, sample: &Sample, options: &Options, wanted: Wanted) -> Result<()> {
    options.check_values()?;
    let of_oracles = Feature::of_oracles(oracles.member.is_some(), oracles.teacher.is_some());
    let mut features =
        [of_oracles, Feature::of_options(options), Feature::of_sample(sample)].concat();
    features.extend(wanted.features(options));
    check_combination(&features)?;
    if oracles.member.is_some() && sample.names().is_empty() {
        let cause = "a membership oracle needs the letters: \
                     give the sample a header such as `alphabet: a b` or `AP: p q`";
        return Err(Error::Invalid(cause.into()));
    }
    if options.noise.is_none() { sample.check_signs() } else { Ok(()) }
}

/// One round of the passive learner, whose `memory` goes on from the rounds before.
fn learn_passively(words: &Sample, options: &Options, memory: &mut Memory) -> Result<Learned> {
    pipeline::solve(words, options, Wanted::Automaton, Some(memory)).map(Learned::from)
}
