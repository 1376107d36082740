//! Smaller automata for a known language.
//!
//! The residual languages give a lower bound, and cut the automaton into parts that are reduced on their
//! own. `search` says which methods a part gets.

mod classes;
mod decomposition;
mod labelled;
mod layers;
mod merging;
mod options;
mod part;
mod pinned;
mod proof;
mod search;
#[cfg(test)]
mod tests;
mod trials;

use std::time::Instant;

use rayon::prelude::*;

use self::classes::{ClassTable, rough_classes};
use self::decomposition::Decomposition;
pub use self::options::{ReduceOptions, Reduction};
use self::part::Part;
use crate::dpa::Automaton;
use crate::error::{Error, Result};
use crate::search::{Attempt, Budget, Control, Stop, check_effort, on_threads};

/// For all parts together, which is about two seconds. More work keeps finding a few states less.
const WORK: f64 = 4e8;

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

/// A smaller automaton for the complete and tidied `given`, as a step of other work. Its searches get up to
/// so much `work`. It takes at most about half of the `budget`.
pub fn reduced_under(given: &Automaton, work: u64, budget: &mut Budget) -> Attempt<Automaton> {
    /// The work of finding the residual languages, for each edge and for each entry of a table.
    const EDGE_WORK: usize = 300;
    const ENTRY_WORK: usize = 20;
    let quarter = usize::try_from(budget.left() / 4).unwrap_or(usize::MAX);
    if EDGE_WORK * given.edges.len() > quarter {
        return Ok(given.clone());
    }
    let mut control = budget.control.for_share(0.5);
    let work = work.min(quarter as u64);
    control.limits.max_letters =
        control.limits.max_letters.min(quarter / ENTRY_WORK / given.states());
    let (smaller, lower_bound) = smallest(given, work as f64, false, &control)?;
    let letters = control.limits.max_letters.min(4 * given.labels.len());
    // A search that has met the bound has mostly ended early.
    let searched = if smaller.states() == lower_bound { work / 8 } else { work };
    budget.spend(
        EDGE_WORK * given.edges.len() + ENTRY_WORK * given.states() * letters + searched as usize,
    )?;
    Ok(smaller)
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
    let began = Instant::now();
    let rough = rough_classes(given)?;
    // The merges on labels need a part of the time, should the residual languages take too long.
    let table = control
        .for_share(0.5)
        .enforced(|| ClassTable::by_residuals(given, &rough, &control.limits));
    let table = match table {
        Ok(table) if table.classes() == given.states() => {
            return Ok((given.clone(), given.states()));
        }
        Ok(table) => table,
        Err(Error::Limit(_)) => return on_labels(given, &rough, work, control),
        Err(other) => return Err(other),
    };
    let mut decomposition = Decomposition::of(&table);
    let mut parts: Vec<&mut Part> = decomposition
        .parts
        .iter_mut()
        .flatten()
        .filter(|part| part.states() > part.classes())
        .collect();
    parts.par_iter_mut().for_each(|part| **part = part.tidied());
    let spare = |part: &Part| part.states() - part.classes();
    let all_spare: usize = parts.iter().map(|part| spare(part)).sum();
    control.record(
        "parts",
        began,
        table.classes() + all_spare,
        &format!("{} residual languages", table.classes()),
    );

    // Half of the work is shared evenly, and half by what there is to gain.
    let open = parts.iter().filter(|part| spare(part) > 0).count();
    let needed = |part: &mut Part| {
        let share = 0.5 / open.max(1) as f64 + 0.5 * spare(part) as f64 / all_spare.max(1) as f64;
        let reduce = || search::reduce_part(part, (work * share) as u64, is_exact, control);
        Ok(control.enforced(reduce)? - part.classes())
    };
    let needed: usize = parts.into_par_iter().map(needed).sum::<Result<_>>()?;
    let result = decomposition.assembled(&table)?;
    Ok((
        if result.states() < given.states() { result } else { given.clone() },
        table.classes() + needed,
    ))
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
