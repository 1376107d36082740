//! Gives the search with contrast words the variables that earlier miners have left open, and their rules.
//!
//! The runs are spelled over just those propositions. The contrast words must keep the earlier rules, so that the search
//! finds only what is new. Its rules are then renamed back, and checked on the whole runs.

use super::{Known, mined};
use crate::mined::{Mined, MinedVariable, MiningTask};
use crate::property::Property;
use automata::Result;
use automata::search::Control;
use automata::words::{RunMarker, Variable, VariableType};
use learn::task::Task;
use ltl::Ltl;
use rustc_hash::FxHashMap;

/// Of a longer run, only so many steps are mined. The rules are then checked on all.
const MOST_STEPS: usize = 200_000;

/// The `earlier` properties, and then those that contrast words show.
pub(crate) fn contrast_rules(
    earlier: &Mined,
    mining: &MiningTask,
    effort: f64,
    control: &Control,
) -> Result<Mined> {
    let mut all = earlier.clone();
    let variables = variables_of(earlier, mining);
    let kept = propositions_to_mine(earlier, &variables, mining.runs.has_whole_runs());
    let run_marker =
        RunMarker::place_in(kept.iter().map(|&proposition| &earlier.names[proposition]))
            .filter(|_| mining.runs.has_whole_runs());
    let status = |proposition: usize| {
        earlier.variables.iter().find(|it| it.coverage.name == variables[proposition].name)
    };
    let is_settled =
        |&proposition: &usize| status(proposition).is_some_and(|it| it.is_closed || it.is_input);
    if kept
        .iter()
        .enumerate()
        .all(|(place, proposition)| is_settled(proposition) || Some(place) == run_marker)
    {
        return Ok(all);
    }
    let names = Vec::from_iter(kept.iter().map(|&proposition| earlier.names[proposition].clone()));
    let mut words = mining.runs.beginnings_spelled_with(&names, MOST_STEPS);
    words.alphabet.declare_each(kept.iter().map(|&proposition| variables[proposition].clone()));

    let mut new_number = vec![usize::MAX; earlier.names.len()];
    kept.iter().enumerate().for_each(|(new, &old)| new_number[old] = new);
    let is_usable =
        |propositions: Vec<usize>| propositions.iter().all(|&old| new_number[old] < usize::MAX);
    let usable = earlier
        .properties
        .iter()
        .filter(|it| is_usable(it.formula.propositions()) && is_final(it, earlier));
    // Nothing happens after the end of a run, and the end itself stays where it is.
    let only_in_run = |run_marker: usize| {
        (0..kept.len()).map(move |name| {
            Ltl::or([Ltl::literal(name, false), Ltl::literal(run_marker, true)]).globally()
        })
    };
    let mut task = Task::new(&words, false);
    task.variables.retain(|variable| Some(variable[0]) != run_marker);
    let known = Known {
        rules: usable
            .map(|property| property.formula.renamed(&new_number))
            .chain(run_marker.into_iter().flat_map(only_in_run))
            .collect(),
        is_input: kept
            .iter()
            .map(|&proposition| status(proposition).is_some_and(|it| it.is_input))
            .collect(),
    };
    for mut property in mined(&task, &known, effort, control)? {
        property.formula = property.formula.renamed(&kept);
        all.properties.push(property);
    }
    if mining.runs.is_recorded() {
        all.keep_unbroken(earlier.properties.len(), &mining.runs);
    }
    Ok(all)
}

/// Whether contrast words must keep an earlier `property`.
///
/// A rule such as `G(a -> (b W c))` shows in two steps as several rules for open variables. If contrast words kept
/// those, nothing would be left for it to earn. Once it is found, they follow from it and are dropped.
fn is_final(property: &Property, earlier: &Mined) -> bool {
    let variable =
        earlier.variables.iter().find(|it| Some(&it.coverage.name) == property.variable.as_ref());
    let names = property.formula.propositions().len();
    let is_pair =
        names == 2 && property.formula.under_globally().is_some_and(|always| !always.is_temporal());
    names == 1 || is_pair || variable.is_none_or(|it| it.is_closed || !it.members.is_empty())
}

/// The variable of each basic proposition. The members of a group share one.
fn variables_of(earlier: &Mined, mining: &MiningTask) -> Vec<Variable> {
    let names = mining.runs.basic_propositions();
    let mut variables = mining.runs.variables_of(&names);
    for MinedVariable { coverage, members, .. } in &earlier.variables {
        for proposition in members.iter().filter_map(|member| earlier.names.get_index_of(member)) {
            variables[proposition] =
                Variable { name: coverage.name.clone(), kind: VariableType::Text };
        }
    }
    variables
}

/// A variable whose rules need a comparison is left out, and so is each variable that it explains in turn.
/// Contrast words could not keep those rules, and the search would find rough copies of them.
fn propositions_to_mine(
    earlier: &Mined,
    variables: &[Variable],
    are_whole_runs: bool,
) -> Vec<usize> {
    let closed = earlier.variables.iter().filter(|variable| variable.is_closed);
    let mut needs =
        FxHashMap::from_iter(closed.map(|variable| (&variable.coverage.name, Vec::new())));
    for property in &earlier.properties {
        if let Some(needed) = property.variable.as_ref().and_then(|name| needs.get_mut(name)) {
            needed.extend(property.formula.propositions());
        }
    }
    // The values of a number that follows no rule at all are data, and would only slow the search down.
    let is_data = |Variable { name, kind }: &Variable| {
        const MOST_STATES: usize = 4;
        let has_rule =
            earlier.properties.iter().any(|property| property.variable.as_ref() == Some(name));
        matches!(kind, VariableType::Integer | VariableType::Decimal)
            && !has_rule
            && variables.iter().filter(|other| other.name == *name).count() > MOST_STATES
    };
    // The miner of events finds all that is usual about whole runs, and about a variable with very many values.
    let is_events = |variable: &Variable| {
        const MOST_VALUES: usize = 12;
        let values = variables.iter().filter(|other| other.name == variable.name).count();
        let is_usual = are_whole_runs && (variable.kind == VariableType::Event || values >= 4);
        variable.kind >= VariableType::Text && (is_usual || values > MOST_VALUES)
    };
    let is_kept = |&proposition: &usize| {
        !is_data(&variables[proposition]) && !is_events(&variables[proposition])
    };
    let mut kept = Vec::from_iter((0..variables.len()).filter(is_kept));
    loop {
        let is_described = |&proposition: &usize| {
            let needed = needs.get(&variables[proposition].name);
            needed.into_iter().flatten().all(|other| kept.binary_search(other).is_ok())
        };
        let still_kept = Vec::from_iter(kept.iter().copied().filter(is_described));
        if still_kept.len() == kept.len() {
            return kept;
        }
        kept = still_kept;
    }
}
