//! Turns the rules for a variable into few formulas.
//!
//! | as found | as written |
//! |---|---|
//! | `rst -> X "age = 0"` and `kick -> X "age = 0"` | `G((rst \| kick) -> X "age = 0")` |
//! | `load & d -> X q` and `load & !d -> X!q` | `G(load -> (d <-> X q))` |
//! | `"level = 0" -> empty` and its converse | `G("level = 0" <-> empty)` |

use automata::words::{Numbering, StepSet};
use ltl::{Implication, Ltl, Relation};

use super::atoms::{Atom, atom, constant_of, right_terms};
use super::beam::Conjunction;
use super::conditions::{Condition, opposite, under};
use super::effects::Effect;
use super::rule::Rule;
use super::table::{Kind, Table, Time};

/// One or more rules as one.
struct Merged<'a> {
    shared: Conjunction,
    /// One of these conditions must hold too, if there are any.
    alternatives: Vec<usize>,
    effect: &'a Effect,
    /// If set, the effect holds just if this condition does.
    copied: Option<usize>,
    is_equivalence: bool,
    savings: f32,
}

pub(super) struct Phraser<'a> {
    pub table: &'a Table,
    pub conditions: &'a [Condition],
    /// Gets the propositions that are new.
    pub names: &'a mut Numbering<String>,
}

impl Phraser<'_> {
    /// The formulas for the `rules` of one variable, each with the bits that it saves.
    pub fn formulas(&mut self, rules: &[Rule], is_closed: bool) -> Vec<(Implication, f32)> {
        let same_subject = |a: &Rule, b: &Rule| a.effect.atom.left[0] == b.effect.atom.left[0];
        let merged = Vec::from_iter(
            rules.chunk_by(same_subject).flat_map(|rules| self.merged(rules, is_closed)),
        );
        merged.iter().map(|rule| (self.implication(rule), rule.savings)).collect()
    }

    fn merged<'r>(&self, rules: &'r [Rule], is_closed: bool) -> Vec<Merged<'r>> {
        let single = |rule: &'r Rule| Merged {
            shared: rule.conjunction.clone(),
            alternatives: Vec::new(),
            effect: &rule.effect,
            copied: None,
            is_equivalence: false,
            savings: rule.savings,
        };
        let subject = rules[0].effect.atom.subject();
        let is_truth =
            subject.bits.is_some() || self.table.variables[subject.variable].kind == Kind::Boolean;
        let add_alternative = |earlier: &mut Merged, rule: &Merged| {
            // People know `G!(a & b)` at a glance, so such pairs stay apart unless they add up to a definition.
            let is_pair =
                matches!(rule.shared[..], [only] if self.conditions[only].time == Time::Now);
            (is_closed || !is_pair).then(|| add_alternative(earlier, rule, self.conditions))?
        };
        let mut all = Vec::from_iter(rules.iter().map(single));
        if is_truth {
            let with_alternatives = joined(rules.iter().map(single).collect(), add_alternative);
            if let Some(whole) = self.equivalence(with_alternatives, rules) {
                return vec![whole];
            }
            all = joined(all, add_converse);
        }
        joined(all, add_alternative)
    }

    /// If the `rules` fix a truth value everywhere, and one merged rule has all cases of one value, that says it all.
    fn equivalence<'r>(&self, merged: Vec<Merged<'r>>, rules: &[Rule]) -> Option<Merged<'r>> {
        let savings = rules.iter().map(|rule| rule.savings).sum();
        let is_alone =
            |value: bool| merged.iter().filter(|rule| rule.effect.value == value).count() == 1;
        let are_alone = [is_alone(false), is_alone(true)];
        let none = StepSet::filled(self.table.examples, false);
        let everywhere = !none.clone();
        let applies = |rule: &Rule| under(&everywhere, &rule.conjunction, self.conditions);
        let fixed = rules.iter().fold(none, |all, rule| all | &applies(rule));
        let is_whole = |rule: &Merged| {
            // Where the rule does not apply, the other value must be fixed.
            let against = |&place: &usize| &self.conditions[opposite(place)].examples;
            let opposites = Vec::from_iter(rule.alternatives.iter().map(|&place| opposite(place)));
            let start = StepSet::filled(self.table.examples, !opposites.is_empty());
            let no_alternative = under(&start, &opposites, self.conditions);
            let not_applying =
                rule.shared.iter().map(against).fold(no_alternative, |all, set| all | set);
            let known = rule.effect.holds.clone() | &rule.effect.fails;
            let open = (not_applying & &known & &!fixed.clone()).count();
            are_alone[usize::from(rule.effect.value)] && open == 0
        };
        let whole = merged.into_iter().filter(is_whole).max_by_key(|rule| rule.effect.value)?;
        let has_conditions = !whole.shared.is_empty() || !whole.alternatives.is_empty();
        Some(Merged { is_equivalence: has_conditions, savings, ..whole })
    }

    /// A counter that the examples never take to its limit will wrap around there, and the rule's sum will not.
    fn limit_of(&self, rule: &Merged) -> Option<Atom> {
        let effect = &rule.effect.atom;
        let (left, constant) = (&effect.left, constant_of(effect));
        let variable = &self.table.variables[effect.subject().variable];
        let greatest = variable.range()[1];
        let limit = variable.modulus()? - constant;
        let is_counting =
            constant > 0 && left.len() == 1 && right_terms(effect) == [left[0].previous()];
        let is_still_rising =
            variable.examples_with(Time::Now, |code| code == greatest).stretches() == 1;
        (is_counting && greatest < limit && is_still_rising)
            .then(|| atom(left, Relation::Less, &[], limit))
    }

    fn literal(&mut self, atom: &Atom, value: bool) -> Ltl {
        let (name, sign) = self.table.proposition(atom, value);
        Ltl::literal(self.names.insert_full(name).0, sign)
    }

    fn implication(&mut self, rule: &Merged) -> Implication {
        let conditions = self.conditions;
        let mut places = rule.shared.iter().chain(&rule.alternatives).chain(&rule.copied);
        // The first step has no step before it, so a rule with `prev` starts at the second.
        let has_two_steps = places.any(|&place| conditions[place].time == Time::Before)
            || rule.effect.atom.references().any(|term| term.is_previous());
        let delay = usize::from(has_two_steps);
        let mut effect = self.literal(&rule.effect.atom, rule.effect.value).next(delay);
        let mut formula_of = |&place: &usize| {
            let Condition { atom, time, value, .. } = &conditions[place];
            self.literal(atom, *value).next(if *time == Time::Now { delay } else { 0 })
        };
        let mut shared = rule.shared.clone();
        // Booleans come before comparisons, and what holds before what does not.
        shared.sort_by_key(|&place| {
            (conditions[place].time, !conditions[place].is_simple, !conditions[place].value)
        });
        let mut premise = Vec::from_iter(shared.iter().map(&mut formula_of));
        if !rule.alternatives.is_empty() {
            premise.push(Ltl::or(rule.alternatives.iter().map(&mut formula_of)));
        }
        if let Some(copied) = &rule.copied {
            effect = Ltl::iff(formula_of(copied), effect);
        }
        premise.extend(self.limit_of(rule).map(|limit| self.literal(&limit, true)));
        // Alternatives such as `a | !a` are no condition.
        premise.retain(|condition| *condition != Ltl::Constant(true));
        Implication { premise, effect, is_equivalence: rule.is_equivalence }
    }

    /// Says that exactly one of these propositions holds in each step.
    pub fn exactly_one(&mut self, members: &[String]) -> Implication {
        let numbers =
            Vec::from_iter(members.iter().map(|name| self.names.insert_full(name.clone()).0));
        let any =
            |numbers: &[usize]| Ltl::or(numbers.iter().map(|&number| Ltl::literal(number, true)));
        let excludes_later = |place: usize| {
            Ltl::and([any(&numbers[place..=place]), any(&numbers[place + 1..])]).negated()
        };
        let effect = Ltl::and((0..numbers.len() - 1).map(excludes_later).chain([any(&numbers)]));
        Implication { premise: Vec::new(), effect, is_equivalence: false }
    }
}

/// The `rules`, after each has been added to the first earlier one that `takes` it.
fn joined<'r>(
    rules: Vec<Merged<'r>>,
    takes: impl Fn(&mut Merged<'r>, &Merged<'r>) -> Option<()>,
) -> Vec<Merged<'r>> {
    let mut kept = Vec::<Merged>::new();
    for rule in rules {
        match kept.iter_mut().find_map(|earlier| takes(earlier, &rule).map(|()| earlier)) {
            Some(earlier) => earlier.savings += rule.savings,
            None => kept.push(rule),
        }
    }
    kept
}

/// The one condition of `first` that `second` lacks.
fn only_difference(first: &Conjunction, second: &Conjunction) -> Option<usize> {
    let mut missing = first.iter().copied().filter(|place| !second.contains(place));
    missing.next().filter(|_| missing.next().is_none())
}

/// Merges two rules with one effect that differ in one condition, about the same step.
fn add_alternative(earlier: &mut Merged, rule: &Merged, conditions: &[Condition]) -> Option<()> {
    (std::ptr::eq(earlier.effect, rule.effect) && earlier.copied == rule.copied).then_some(())?;
    let new = only_difference(&rule.shared, &earlier.shared)?;
    let old = earlier
        .alternatives
        .first()
        .copied()
        .or_else(|| only_difference(&earlier.shared, &rule.shared))?;
    (conditions[old].time == conditions[new].time).then_some(())?;
    if earlier.alternatives.is_empty() {
        earlier.shared.retain(|place| *place != old);
        earlier.alternatives.push(old);
    } else if rule.shared.len() != earlier.shared.len() + 1 {
        return None;
    }
    earlier.alternatives.push(new);
    Some(())
}

/// Merges two rules in which opposite conditions give opposite truth values.
fn add_converse<'r>(earlier: &mut Merged<'r>, rule: &Merged<'r>) -> Option<()> {
    let old = only_difference(&earlier.shared, &rule.shared)?;
    let new = only_difference(&rule.shared, &earlier.shared)?;
    (earlier.copied.is_none() && new == opposite(old) && earlier.effect.value != rule.effect.value)
        .then_some(())?;
    earlier.shared.retain(|place| *place != old);
    earlier.copied = Some(if rule.effect.value { new } else { old });
    if rule.effect.value {
        earlier.effect = rule.effect;
    }
    Some(())
}
