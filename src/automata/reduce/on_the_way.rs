//! Reduction as a step of other work, within a budget.

use super::by_parts::{Found, by_parts};
use super::labelled::merge_pairs;
use crate::dpa::DiagramAutomaton;
use crate::search::{Attempt, Budget};

/// The work of the searches, for each node and at most. More finds a few states less.
const SEARCHING_PER_NODE: u64 = 5000;
const MOST_SEARCHING: u64 = 100_000_000;
/// The work of finding the residual languages and the parts, for each entry of the table.
const ENTRY_WORK: usize = 30;
/// The work of comparing the languages of states, beyond that for each entry.
const COMPARING: u64 = 10_000_000;
/// Trial merges on labels are for few states with many letters, since each trial costs a product.
const FEW_STATES: usize = 64;

/// How large the table of an automaton may be if that is still to be reduced.
#[derive(Clone, Copy)]
pub struct Allowance {
    entries: usize,
}

impl Allowance {
    /// This takes up to about a tenth of a second.
    pub const FOR_A_PART: Self = Self { entries: 1_000_000 };
    pub const FOR_AN_ANSWER: Self = Self { entries: 8_000_000 };
}

/// An automaton for the language of the tidied `given`, with no more states. It takes at most about half of the `budget`.
pub fn reduced_under(
    given: DiagramAutomaton,
    allowance: Allowance,
    budget: &mut Budget,
) -> Attempt<DiagramAutomaton> {
    if given.states() == 1 || given.is_weak() {
        return Ok(given);
    }
    let rough = given.blocks_by_sinks(budget)?;
    let quarter = budget.left() / 4;
    let work = (SEARCHING_PER_NODE * given.size() as u64).min(MOST_SEARCHING).min(quarter);
    let entries =
        allowance.entries.min(usize::try_from(quarter).unwrap_or(usize::MAX) / ENTRY_WORK);
    let mut control = budget.control.for_share(0.5);
    control.limits.max_letters = control.limits.max_letters.min(entries / given.states());
    let found = by_parts(&given, &rough, work as f64, false, COMPARING.min(quarter), &control)?;
    let Some(Found { smaller, lower_bound, entries }) = found else {
        return merged_on_labels(given, work, budget);
    };
    // A search that has met the bound has mostly ended early.
    let searched = match smaller.as_ref().unwrap_or(&given).states() == lower_bound {
        true if entries == 0 => 0,
        true => work / 8,
        false => work,
    };
    budget.spend(ENTRY_WORK * entries + searched as usize)?;
    smaller.map_or(Ok(given), |smaller| smaller.tidied(budget))
}

fn merged_on_labels(
    given: DiagramAutomaton,
    work: u64,
    budget: &mut Budget,
) -> Attempt<DiagramAutomaton> {
    if given.states() > FEW_STATES {
        return Ok(given);
    }
    let mut merged = given.labelled(&vec![String::new(); given.variables()], budget)?.tidied()?;
    budget.tried(work, |budget| merge_pairs(&mut merged, budget))?;
    if merged.states() < given.states() { DiagramAutomaton::of(&merged, budget) } else { Ok(given) }
}
