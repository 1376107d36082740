//! Whether a rule is unlikely to hold by chance.
//!
//! Among thousands of conjunctions, some never meet a counterexample. Take `a & b & c -> X a` for a signal `a`
//! that seldom changes: `a` is a real cause, and `b` and `c` only dodge its few changes. So each group of
//! conditions must earn its own price, given the other conditions.
//!
//! Consecutive examples may be far from independent. So the cases are counted in two ways, as single examples and
//! as stretches of them, and the lower result counts.

use automata::search::bits::subset_bits;
use automata::words::StepSet;

use super::atoms::right_terms;
use super::conditions::{Condition, under};
use super::effects::Effect;

/// The bits that some of the conditions must earn beyond their price.
const MARGIN: f32 = 4.0;
/// The bits that the whole rule must earn beyond its price.
const RULE_MARGIN: f32 = 10.0;

/// `changes` are the examples in which the variable of the `effect` changes.
pub(super) fn is_significant(
    conjunction: &[usize],
    effect: &Effect,
    changes: &StepSet,
    conditions: &[Condition],
) -> bool {
    let confirming = under(&effect.holds, conjunction, conditions);
    if conjunction.is_empty() {
        // Two signals that seldom change may agree for long. Only a constant has no changes to go by.
        let is_constant = right_terms(&effect.atom).is_empty();
        let cases = if is_constant {
            confirming.count()
        } else {
            confirming.count_shared(changes) as usize
        };
        return cases as f32 >= effect.price + RULE_MARGIN;
    }
    let elsewhere = !confirming.clone() & &effect.holds;
    let earned_by = |left_out: &[usize]| {
        let rest =
            Vec::from_iter(conjunction.iter().copied().filter(|place| !left_out.contains(place)));
        let others = under(&elsewhere, &rest, conditions);
        let refuting = under(&effect.fails, &rest, conditions);
        let earned = |cases_in: fn(&StepSet) -> usize| {
            let [confirming, others, refuting] =
                [&confirming, &others, &refuting].map(|set| cases_in(set) as u32);
            subset_bits(confirming + others, refuting) - subset_bits(others, refuting)
        };
        earned(StepSet::count).min(earned(StepSet::stretches))
    };
    let mut earnings =
        Vec::from_iter(conjunction.iter().map(|&place| (earned_by(&[place]), place)));
    earnings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let weakest_first = Vec::from_iter(earnings.into_iter().map(|(_, place)| place));
    (1..=weakest_first.len()).all(|count| {
        let group = &weakest_first[..count];
        let price: f32 = group.iter().map(|&place| conditions[place].price).sum();
        let margin = if count == weakest_first.len() { effect.price + RULE_MARGIN } else { MARGIN };
        earned_by(group) >= price + margin
    })
}
