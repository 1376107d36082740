//! Settles the conflicts between rules that the examples leave open.
//!
//! A counter wraps around 17 times in a run, and never during a reset. So `"count = 255" & enable -> X "count = 0"`
//! holds, although the reset's rule demands another value. The longer rule gives way: it gets `!reset` as a guard.

use std::sync::Arc;

use automata::search::bits::log2;
use automata::words::StepSet;

use super::atoms::right_terms;
use super::conditions::{Condition, TELLING_ABSENCE, opposite, under};
use super::effects::Effect;
use super::rule::Rule;
use super::significance::is_significant;
use super::table::{Kind, Table, Time};

/// Two rules are taken to agree in general if their agreement in the shared examples is this unlikely by chance.
const AGREEMENT_BITS: f32 = 12.0;

/// The rare Boolean condition that sets the most variables to a constant, if there is one.
///
/// A flag that is seldom set has too few cases to show that the reset clears it. It probably does, though.
pub(super) fn reset(
    table: &Table,
    conditions: &[Condition],
    effects: &[Vec<Arc<Effect>>],
) -> Option<usize> {
    let is_rare_flag = |&place: &usize| {
        let Condition { atom, time, examples, .. } = &conditions[place];
        *time == Time::Before
            && table.variables[atom.subject().variable].kind == Kind::Boolean
            && 10 * examples.count() < table.examples
    };
    let variables_set_by = |place: usize| {
        let is_forced = |effect: &Arc<Effect>| {
            right_terms(&effect.atom).is_empty()
                && effect.fails.count_shared(&conditions[place].examples) == 0
                && is_significant(&[place], effect, &effect.holds, conditions)
        };
        effects.iter().filter(|of_variable| of_variable.iter().any(is_forced)).count()
    };
    let rank = |place: usize| {
        (variables_set_by(place), std::cmp::Reverse(conditions[place].examples.count()), place)
    };
    let (variables, _, place) = (0..conditions.len()).filter(is_rare_flag).map(rank).max()?;
    (variables > 0).then_some(place)
}

/// The same `rules` in the same order, some with more conditions. They fix the same examples.
pub(super) fn with_guards(mut rules: Vec<Rule>, conditions: &[Condition]) -> Vec<Rule> {
    let mut order = Vec::from_iter(0..rules.len());
    order.sort_by_cached_key(|&place| {
        (
            rules[place].conjunction.len(),
            std::cmp::Reverse(rules[place].examples(conditions).count()),
        )
    });
    for (rank, &weaker) in order.iter().enumerate() {
        for &stronger in &order[..rank] {
            if let Some(guard) = guard_against(&rules[weaker], &rules[stronger], conditions) {
                rules[weaker].conjunction.push(guard);
                rules[weaker].conjunction.sort_unstable();
            }
        }
    }
    rules
}

/// The condition that keeps `rule` from applying along with a `rival`, if it needs one.
fn guard_against(rule: &Rule, rival: &Rule, conditions: &[Condition]) -> Option<usize> {
    if (&rule.effect.atom, rule.effect.value) == (&rival.effect.atom, rival.effect.value) {
        return None;
    }
    let examples = rule.examples(conditions);
    let shared = under(&examples, &rival.conjunction, conditions);
    let excludes = |&place: &usize| {
        let condition = &conditions[place];
        are_exclusive(&examples, &condition.examples)
            || rule.conjunction.iter().any(|&other| contradict(&conditions[other], condition))
    };
    let agreeing = examples.count_shared(&rival.effect.holds) as usize;
    let surprise = log2(examples.count()) - log2(agreeing.max(1));
    let do_agree =
        agreeing == examples.count() || surprise * shared.count() as f32 >= AGREEMENT_BITS;
    if do_agree || rival.conjunction.iter().any(excludes) {
        return None;
    }
    let not_shared = !shared & &examples;
    let keeps_all = |&guard: &usize| {
        conditions[guard].examples.count_shared(&not_shared) as usize == not_shared.count()
    };
    let guards = rival.conjunction.iter().map(|&place| opposite(place)).filter(keeps_all);
    guards.min_by_key(|&guard| conditions[guard].examples.count())
}

/// Whether two sets share no example, although chance would have them share many.
fn are_exclusive(first: &StepSet, second: &StepSet) -> bool {
    let expected = (first.count() * second.count()) as f32 / first.length() as f32;
    first.count_shared(second) == 0 && expected >= TELLING_ABSENCE
}

fn contradict(first: &Condition, second: &Condition) -> bool {
    let have_one_subject = first.time == second.time
        && first.atom.subject().variable == second.atom.subject().variable
        && right_terms(&first.atom) == right_terms(&second.atom);
    are_exclusive(&first.examples, &second.examples)
        || (have_one_subject && first.examples.count_shared(&second.examples) == 0)
}
