//! Steps of a walk that aim at the words which its list gets wrong.
//!
//! Between two guesses for oracles only a few words are new, and they are about one rule. A step on a random rule would
//! mostly be wasted.

use super::evaluator::Evaluator;
use super::grid::Grid;
use super::growth::grown_around;
use super::list::{CostModel, List, Slot};
use super::moves::Mover;
use super::rule::Rule;
use super::word_set::WordSet;

/// Words of one `sign` that get the other from the rule at `place`, or from no rule if that is the list's end.
struct Fault {
    place: usize,
    sign: bool,
    words: WordSet,
}

fn faults(list: &List, grid: &Grid) -> Vec<Fault> {
    let mut left = grid.signed.clone();
    let mut faults = Vec::new();
    for (place, sign) in list.verdicts(grid).0.into_iter().enumerate() {
        let mut words = left[usize::from(!sign)].clone();
        if let Some(entry) = list.0.get(place) {
            words = &words & &entry.caught;
            left.iter_mut().for_each(|of_sign| of_sign.remove(&entry.caught));
        }
        faults.extend((!words.is_empty()).then_some(Fault { place, sign: !sign, words }));
    }
    faults
}

/// A rule to anneal, and the place in the list that it is for.
pub(super) struct Mending {
    pub list: List,
    pub place: usize,
    pub start: Rule,
}

impl Mending {
    /// Takes out a rule that catches wrong words, or grows a new one around them. `None` if there are none.
    pub fn of(
        list: &List,
        costs: &CostModel,
        mover: &mut Mover,
        evaluator: &mut Evaluator,
    ) -> Option<Self> {
        let faults = faults(list, costs.grid);
        let fault = faults.get(mover.below(faults.len().max(1)))?;
        let mut list = list.clone();
        let is_caught = fault.place < list.0.len();
        if is_caught && mover.random.bool() {
            let start = list.0.remove(fault.place).rule;
            return Some(Self { list, place: fault.place, start });
        }
        // An exception may be one to this rule alone, or to all.
        let place = if is_caught && mover.random.bool() { 0 } else { fault.place };
        let slot = Slot::new(&list, place, *costs);
        let start = grown_around(&fault.words, &slot, fault.sign, mover, evaluator);
        Some(Self { list, place, start })
    }
}
