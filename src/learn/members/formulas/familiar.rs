//! The rules that the caller has written into a bound.
//!
//! A bound such as "the assumptions imply these two guarantees" settles the words that break those guarantees. But the
//! other guarantees have the same assumptions, so a guess needs them again. It gets them for a few bits.

use ltl::Ltl;

use super::rule::{MAX_NODES, Rule};
use crate::task::Task;

/// The bits that say which rule of the bounds is meant.
pub(super) const FAMILIAR_BITS: f32 = 4.0;
/// Each search for a guess tries all these rules, so their number is limited.
const MOST_RULES: usize = 64;

/// The rules for the words that keep a part of a bound, and for those that break it.
pub(super) fn familiar_rules(task: &Task) -> Vec<Rule> {
    let mut parts = Vec::from_iter(&task.bounds);
    let mut rules = Vec::new();
    while let Some(part) = parts.pop().filter(|_| rules.len() < MOST_RULES) {
        if let Ltl::Junction(_, operands) = part {
            parts.extend(operands);
        } else if can_be_a_rule(part) {
            rules.extend([part, &part.negated()].map(Rule::from_ltl));
        }
    }
    rules.retain(|rule| rule.0.len() <= MAX_NODES);
    rules
}

fn can_be_a_rule(part: &Ltl) -> bool {
    let is_far = |it: &Ltl| matches!(it, Ltl::Next(steps, _) | Ltl::Bounded(_, steps, _) if *steps > MAX_NODES);
    part.top().is_some() && !part.has_past() && part.find(&is_far).is_none()
}
