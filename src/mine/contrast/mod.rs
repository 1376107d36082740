//! The properties that reach further than two steps, such as deadlines and what must happen in the end.
//!
//! Chance is stood for by contrast `words`. A rule that catches many of those and no real word makes the
//! sample that much likelier, and is kept if this saves more bits than the rule takes. Contrast words keep the
//! rules found so far, so a rule earns only what it adds to them. Long words count as many `pieces`.

mod evidence;
mod miner;
mod pieces;
mod search;
mod sieve;
mod steps;
mod tuning;
mod words;

use automata::Result;
use automata::search::{Control, Stop};
use learn::members::formulas::{Rule, Scorer};
use learn::task::Task;
use ltl::Ltl;

pub(crate) use self::miner::contrast_rules;
use self::pieces::Pieces;
use self::search::{Found, Search};
use self::tuning::TUNING;
use crate::property::{Evidence, Property};

/// What earlier miners have found out.
struct Known {
    rules: Vec<Ltl>,
    /// For each proposition, whether it belongs to an input.
    is_input: Vec<bool>,
}

/// Further properties, the strongest first. All words of `task` must be positive.
fn mined(task: &Task, known: &Known, effort: f64, control: &Control) -> Result<Vec<Property>> {
    let variables = &task.variables[..];
    if task.examples.is_empty() || variables.is_empty() {
        return Ok(Vec::new());
    }
    let as_rule = |formula: &Ltl| {
        let violation = formula.without_equivalences().negated();
        (!matches!(violation, Ltl::Constant(_))).then(|| Rule::from_ltl(&violation))
    };
    let mut search = Search {
        task,
        variables,
        is_input: &known.is_input,
        kinds: Pieces::of(task),
        known: known
            .rules
            .iter()
            .flat_map(Ltl::conjuncts)
            .filter_map(|rule| as_rule(&rule))
            .collect(),
        found: Vec::new(),
        scorer: Scorer::new(task),
    };
    // The rules about a Boolean and its next value are known already.
    let with_many_values =
        variables.iter().filter(|variable| variable.len() > 1 && !known.is_input[variable[0]]);
    let mut properties =
        Vec::from_iter(with_many_values.flat_map(|variable| steps::properties_of(variable, task)));
    let code = search.code(0);
    properties.retain(|(formula, bits)| {
        let rule = as_rule(formula)
            .filter(|rule| *bits > code.bits(rule) + TUNING.margin && search.holds(rule, 0));
        rule.map(|rule| search.known.push(rule)).is_some()
    });
    if let Err(Stop::Failed(error)) = search.run(effort * TUNING.work, control) {
        return Err(error);
    }
    // The search may have used up the timeout.
    let found = weighed(&search, &control.overtime(0).for_share(0.25));
    // Rules over two steps only clear the way here. Their own miner judges them more strictly.
    let reaches_further =
        |formula: &Ltl| formula.under_globally().is_none_or(|always| always.reach() > 1);
    properties.extend(found.into_iter().filter(|(formula, _)| reaches_further(formula)));
    properties.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    let property = |(formula, bits): (Ltl, f32)| {
        let evidence =
            Evidence { tests: evidence::tests(&formula, task), bits: bits.into(), runs: None };
        Property::new(formula, evidence)
    };
    Ok(properties.into_iter().map(property).collect())
}

/// The rules found as single properties, each with the bits that it saves on the whole sample. Those that
/// add too little go one by one, since two may each make the other needless.
fn weighed(search: &Search, control: &Control) -> Vec<(Ltl, f32)> {
    let split = |entry: &Found| {
        entry.rule.cases().into_iter().map(|rule| Found { rule, ..*entry }).collect::<Vec<_>>()
    };
    let mut found = Vec::from_iter(search.found.iter().flat_map(split));
    found.retain(|entry| !search.is_about_inputs(&entry.rule));
    let savings = |found: &[Found], wanted: &[usize], kind: usize| {
        let rules = Vec::from_iter(found.iter().map(|entry| &entry.rule).chain(&search.known));
        evidence::savings(&rules, wanted, &search.kinds[kind], search.task, control)
    };
    let mut bits = vec![0.0; found.len()];
    for kind in 0..search.kinds.len() {
        let wanted = Vec::from_iter((0..found.len()).filter(|&place| found[place].kind == kind));
        wanted
            .iter()
            .zip(savings(&found, &wanted, kind))
            .for_each(|(&place, saved)| bits[place] = saved);
    }
    let mut has_dropped = false;
    for place in (0..found.len()).rev() {
        // The price is halved, since the case shares some of its nodes with the other cases of its
        // rule.
        let least = search.code(found[place].kind).bits(&found[place].rule) / 2.0;
        if bits[place] < least && has_dropped {
            bits[place] = savings(&found, &[place], found[place].kind)[0];
        }
        if bits[place] < least {
            has_dropped = true;
            found.remove(place);
            bits.remove(place);
        }
    }
    let property = |Found { rule, kind }: Found| {
        let property = rule.ltl().negated();
        // Without a loop, no piece has shown anything of what must happen in the end.
        let is_finite = search.kinds[kind].all.iter().all(|piece| piece.is_finite());
        if is_finite { property.weakened() } else { property }.simplified()
    };
    found.into_iter().map(property).zip(bits).collect()
}
