//! Further rules for the few words that a list still gets wrong.
//!
//! The search leaves an error where a rule would cost more bits than it saves. But an answer must fit every word. So two
//! walks go on from the list, at a price for errors that is above that of any rule.

use automata::search::{Attempt, Control, Stop};

use super::grid::Grid;
use super::list::{CostModel, List};
use super::rule::Rule;
use super::tuning::TUNING;
use super::walk::Walk;
use crate::task::{Task, WorkingSet};

/// An error is dearer than any rule that could repair it.
const ERROR_BITS: f32 = 200.0;
/// With more errors, the rules would be too many to search for.
const MOST_ERRORS: usize = 100;

/// The `rules` with the cheapest further ones that are found for their `wrong` words, and the grid of the words seen.
pub(super) fn with_more_rules(
    rules: &[Rule],
    wrong: &[usize],
    task: &Task,
    work: u64,
    control: &Control,
) -> Attempt<Option<(List, Grid)>> {
    if wrong.len() > MOST_ERRORS {
        return Ok(None);
    }
    let mut words = WorkingSet::new(&task.examples, 4 * TUNING.words, usize::MAX >> 32);
    wrong.chunks(1).for_each(|word| _ = words.add_violations(&task.examples, word.iter().copied()));
    let grid = Grid::new(words.examples(), task);
    let costs = CostModel::new(&grid, task, ERROR_BITS, false);
    let walk = |seed: u64| {
        let mut walk = Walk::new(seed);
        walk.start(rules, &costs);
        match walk.go(work / 2, &costs, &[], control) {
            Err(Stop::Failed(error)) => Err(error),
            _ => Ok(walk),
        }
    };
    let (mut first, second) = rayon::join(|| walk(0), || walk(1));
    let first = first.as_mut().map_err(|error| error.clone())?;
    first.learn_from(&second?.best.list, &costs);
    Ok(Some((first.best.list.clone(), grid)))
}
