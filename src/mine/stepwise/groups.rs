//! Finds the variables that nobody has declared: groups of Booleans of which exactly one always holds.
//!
//! A log with the events `0 is THINKING`, `0 is HUNGRY` and `0 is EATING` has one variable for them. The steps of
//! such a group are an exact cover of all steps, which a small backtracking search finds.

use automata::words::StepSet;

use super::codes::UNKNOWN;
use super::table::{Kind, Table, Time, Variable};

/// Two Booleans are better described by one equivalence.
const LEAST_MEMBERS: usize = 3;
/// Booleans that change less often than this may take turns by chance.
const LEAST_STRETCHES: usize = 24;
/// The sets that the search for all groups may try.
const MOST_TRIES: usize = 200_000;

/// Replaces each group in `table` by a choice among its members. Returns the new variables' places.
pub(super) fn join_groups(table: &mut Table) -> Vec<usize> {
    let is_candidate = |&number: &usize| {
        let variable = &table.variables[number];
        variable.kind == Kind::Boolean
            && variable.counts.len() == 2
            && !variable.at(Time::Now).contains(&UNKNOWN)
    };
    let with_examples = |number: usize| {
        (number, table.variables[number].examples_with(Time::Now, |code| code == 1))
    };
    let mut free =
        Vec::from_iter((0..table.variables.len()).filter(is_candidate).map(with_examples));
    let mut groups = Vec::new();
    let mut tries = MOST_TRIES;
    while let Some(mut group) =
        cover(&Vec::from_iter(&free), &StepSet::filled(table.examples, true), [0, 0], &mut tries)
    {
        group.sort_unstable();
        free.retain(|(number, _)| !group.contains(number));
        groups.push(group);
    }
    let joined = Vec::from_iter(groups.iter().map(|group| choice_among(group, table)));
    let members = groups.concat();
    let others = std::mem::take(&mut table.variables).into_iter().enumerate();
    table.variables.extend(
        others.filter(|(number, _)| !members.contains(number)).map(|(_, variable)| variable),
    );
    table.variables.extend(joined);
    (table.variables.len() - groups.len()..table.variables.len()).collect()
}

/// Some of the `sets` that cover the examples that are `left`, without overlap. The group has so many `members`
/// and `stretches` already.
fn cover(
    sets: &[&(usize, StepSet)],
    left: &StepSet,
    [members, stretches]: [usize; 2],
    tries: &mut usize,
) -> Option<Vec<usize>> {
    let Some(example) = left.first() else {
        return (members >= LEAST_MEMBERS && stretches >= LEAST_STRETCHES).then(Vec::new);
    };
    let reachable = sets.iter().fold(left.clone(), |missed, (_, set)| missed & &!set.clone());
    if reachable.first().is_some() {
        return None;
    }
    for (number, examples) in sets.iter().filter(|(_, examples)| examples.contains(example)) {
        *tries = tries.checked_sub(sets.len())?;
        let disjoint = Vec::from_iter(
            sets.iter().copied().filter(|(_, other)| other.count_shared(examples) == 0),
        );
        let so_far = [members + 1, stretches + examples.stretches()];
        if let Some(mut group) = cover(&disjoint, &(!examples.clone() & left), so_far, tries) {
            group.push(*number);
            return Some(group);
        }
    }
    None
}

fn choice_among(group: &[usize], table: &Table) -> Variable {
    let members = Vec::from_iter(group.iter().map(|&number| &table.variables[number]));
    let codes_at = |time: Time| {
        let code = |example: usize| {
            let place = members.iter().position(|member| member.at(time)[example] == 1);
            place.map_or(UNKNOWN, |place| place as i64)
        };
        (0..table.examples).map(code).collect()
    };
    let names = Vec::from_iter(members.iter().map(|member| member.name.clone()));
    Variable::new(
        format!("{{{}}}", names.join(", ")),
        Kind::Choice(names),
        [Time::Before, Time::Now].map(codes_at),
    )
}
