//! Smaller automata for a known language.
//!
//! The residual languages give a lower bound, and cut the automaton into parts that are reduced on their
//! own. `search` says which methods a part gets.

mod by_parts;
mod classes;
mod decomposition;
mod labelled;
mod layers;
mod merging;
mod of_diagrams;
mod of_labels;
mod on_the_way;
mod options;
mod part;
mod pinned;
mod proof;
mod reducible;
mod search;
#[cfg(test)]
mod tests;
mod trials;

use std::time::Instant;

use self::by_parts::by_parts;
use self::of_labels::rough_classes;
pub use self::on_the_way::{Allowance, reduced_under};
pub use self::options::{ReduceOptions, Reduction};
use crate::dpa::Automaton;
use crate::error::{Error, Result};
use crate::search::{Control, Stop, check_effort, on_threads};

/// For all parts together, which is about two seconds. More work keeps finding a few states less.
const WORK: f64 = 4e8;
/// Comparing the languages of states gets one part in so many of that. Its memory grows with its work.
const COMPARING_SHARE: u64 = 5;

/// An equivalent DPA with as few states as can be found, and a lower bound on their number.
pub fn reduce(automaton: &Automaton, options: &ReduceOptions) -> Result<Reduction> {
    check_effort(options.effort)?;
    let control = options.search().control();
    let with_sink = automaton.with_sink()?;
    let given = with_sink.as_ref().unwrap_or(automaton).renumbered()?.with_least_priorities();
    let (mut result, mut lower_bound) = on_threads(options.threads, || {
        smallest(&given, options.effort * WORK, options.exact, &control)
    })?;
    if result.states() < given.states() {
        result = checked(result, &given, &control.overtime(given.edges.len()))?;
    }
    result = result.with_least_priorities().renumbered()?;
    if with_sink.is_some() {
        let signs = result.reachable_signs();
        let states = result.states();
        result = result.redirected(|state| signs[state][1].then_some(state)).renumbered()?;
        lower_bound = (lower_bound - usize::from(result.states() < states)).max(1);
    }
    result.name.clone_from(&automaton.name);
    let timed_out =
        control.timed_out() || (result.states() > lower_bound && !control.has_time()?);
    let steps = control.steps();
    Ok(Reduction { automaton: result.in_place_of(automaton), lower_bound, timed_out, steps })
}

/// `result`, if it is seen to be equivalent to `given` on labels, and so apart from all that built it.
fn checked(result: Automaton, given: &Automaton, control: &Control) -> Result<Automaton> {
    match control.enforced(|| given.is_equivalent(&result, &control.limits)) {
        Ok(true) => Ok(result),
        Ok(false) => Err(Error::Invalid(
            "the reduced automaton has another language; please report this bug".into(),
        )),
        Err(Error::Limit(_)) => Ok(given.clone()),
        Err(other) => Err(other),
    }
}

/// The best automaton found for the complete and normalized `given`, and a lower bound.
fn smallest(
    given: &Automaton,
    work: f64,
    is_exact: bool,
    control: &Control,
) -> Result<(Automaton, usize)> {
    let rough = rough_classes(given)?;
    let comparing = if is_exact { u64::MAX } else { work.max(WORK) as u64 / COMPARING_SHARE };
    match by_parts(given, &rough, work, is_exact, comparing, control)? {
        Some(found) => Ok((found.smaller.unwrap_or_else(|| given.clone()), found.lower_bound)),
        None => on_labels(given, &rough, work, control),
    }
}

fn on_labels(
    given: &Automaton,
    rough: &[usize],
    work: f64,
    control: &Control,
) -> Result<(Automaton, usize)> {
    let began = Instant::now();
    let mut best = given.clone().tidied()?;
    let budget = &mut control.budget(work as u64);
    match control.enforced(|| labelled::merge_pairs(&mut best, budget)) {
        Err(Stop::Failed(error)) if !matches!(error, Error::Limit(_)) => return Err(error),
        _ => control.record(
            "merging",
            began,
            best.states(),
            "on labels, since the residual languages take too much time or memory",
        ),
    }
    Ok((best, rough.iter().max().map_or(1, |last| last + 1)))
}
