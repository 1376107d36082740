//! Finds the residual languages, reduces the part over each of their components, and puts the parts together.

use std::time::Instant;

use rayon::prelude::*;

use super::classes::ClassTable;
use super::decomposition::Decomposition;
use super::part::Part;
use super::reducible::Reducible;
use super::search;
use crate::dpa::{Residuals, numbered_in_order};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::search::Control;

/// What the parts give.
pub(super) struct Found<A> {
    pub smaller: Option<A>,
    pub lower_bound: usize,
    /// The size of the table.
    pub entries: usize,
}

/// The table of `given` whose classes are the residual languages. Finding those may take the work of `comparing`, and
/// some more for each entry of the table.
pub(super) fn table_by_residuals<A: Reducible>(
    given: &A,
    rough: &[usize],
    comparing: u64,
    limits: &Limits,
) -> Result<(ClassTable, A::Letters)> {
    let (table, letters) = given.table(numbered_in_order(rough), limits)?;
    let residuals =
        Residuals::within(&table.dpa, table.class_of.clone(), comparing, limits)?.block_of;
    if !residuals.contains(&table.classes()) {
        return Ok((table, letters));
    }
    drop((table, letters));
    given.table(numbered_in_order(&residuals), limits)
}

/// The `result` of each of the `parts`, on all cores if there is enough `work` to pay for starting them.
fn each_part<T: Send>(
    parts: &mut [&mut Part],
    work: f64,
    result: impl Fn(&mut Part) -> T + Sync,
) -> Vec<T> {
    const PARALLEL_WORK: f64 = 1e7;
    match parts.len() > 1 && work >= PARALLEL_WORK {
        true => parts.par_iter_mut().map(|part| result(part)).collect(),
        false => parts.iter_mut().map(|part| result(part)).collect(),
    }
}

/// Reduces each part of `given`. `None` if the residual languages take too much work for `comparing`, or too much time or memory.
pub(super) fn by_parts<A: Reducible>(
    given: &A,
    rough: &[usize],
    work: f64,
    is_exact: bool,
    comparing: u64,
    control: &Control,
) -> Result<Option<Found<A>>> {
    let began = Instant::now();
    if rough.contains(&(given.states() - 1)) {
        return Ok(Some(Found { smaller: None, lower_bound: given.states(), entries: 0 }));
    }
    // The merges on labels need a part of the time, should the residual languages take too long.
    let by_residuals = || table_by_residuals(given, rough, comparing, &control.limits);
    let (table, letters) = match control.for_share(0.5).enforced(by_residuals) {
        Err(Error::Limit(_)) => return Ok(None),
        other => other?,
    };
    let entries = table.dpa.ts.transitions();
    if table.classes() == given.states() {
        return Ok(Some(Found { smaller: None, lower_bound: given.states(), entries }));
    }
    let mut decomposition = Decomposition::of(&table);
    let mut parts: Vec<&mut Part> = decomposition
        .parts
        .iter_mut()
        .flatten()
        .filter(|part| part.states() > part.classes())
        .collect();
    each_part(&mut parts, work, |part| *part = part.tidied());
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
    let needed: usize = each_part(&mut parts, work, needed).into_iter().sum::<Result<_>>()?;
    let (start, rows) = decomposition.assembled(table.class_of[0]);
    let is_smaller = decomposition.states() < given.states();
    let smaller = is_smaller.then(|| given.of_rows(&letters, start, rows)).transpose()?;
    Ok(Some(Found { smaller, lower_bound: table.classes() + needed, entries }))
}
