//! Mines the rules that say how each variable gets its value, from one step to the next:
//!
//! ```text
//! G((push & !pop & !full & !rst) -> X "level = prev(level) + 1")
//! G("level = 12" <-> full)
//! ```
//!
//! A rule earns the bits by which it narrows the next value, and is kept if it earns more than it costs to write
//! down. The `table` has the examples. The `conditions` and the `effects` are bit sets over them, from which the
//! `beam` builds one rule, and `covering` all rules for a variable. The variables are explained in an `order`.
//!
//! The table of a large sample has only a part of the steps. So each rule is checked on the whole sample, and the
//! steps that break one join the table for another round.

mod atoms;
mod beam;
mod codes;
mod conditions;
mod counting;
mod covering;
mod effects;
mod groups;
mod guards;
#[cfg(feature = "lab")]
pub mod kernel;
mod order;
mod phrasing;
mod rule;
mod significance;
mod table;

use std::sync::Arc;

use self::beam::TESTS_PER_EXCEPTION;
use self::conditions::conditions_of;
use self::covering::Explainer;
use self::effects::Effect;
use self::phrasing::Phraser;
use self::table::{Kind, Reader, Table, Window};
use crate::mined::{Mined, MinedVariable, MiningTask};
use crate::property::{Coverage, Evidence, Property};
use crate::tally::Tally;
use automata::Result;
use automata::search::Control;
use automata::words::{RunMarker, VariableType};
use ltl::Implication;
use rayon::prelude::*;
use samples::Sample;

/// The blocks of 64 examples that all searches of a round may read, which takes a few seconds.
const WORK: f64 = 2e10;
const ROUNDS: usize = 4;

pub(super) fn suits(task: &MiningTask) -> bool {
    // A log that is only a list of events has a miner of its own.
    let recorded = task.runs.origins.variables();
    let has_events =
        task.runs.alphabet.variables().iter().any(|it| it.variable.kind == VariableType::Event);
    !has_events && !matches!(recorded, [only] if only.kind >= VariableType::Text)
}

/// The `earlier` properties, and then the rules over two steps.
pub(crate) fn extended(
    earlier: &Mined,
    task: &MiningTask,
    effort: f64,
    control: &Control,
) -> Result<Mined> {
    let reader = Reader::new(&task.runs);
    let mut windows = reader.first_windows();
    for round in 1.. {
        let mut mined = earlier.clone();
        let rules = mine(reader.table(&windows), &mut mined, task, effort, control)?;
        let implications = Vec::from_iter(rules.iter().map(|rule| &rule.implication));
        let tallies = Tally::of_each(&implications, &mined.name_list(), &task.runs);
        let is_tolerated = |tally: &Tally| {
            let most = if task.allows_exceptions { tally.tests / TESTS_PER_EXCEPTION } else { 0 };
            tally.exceptions.iter().map(|&(line, _)| task.runs.occurrences(line)).sum::<usize>()
                <= most
        };
        // Even a near miss gets one more round, since its exceptions may be a rare case with a rule of its own.
        let doubted = tallies.iter().filter(|tally| round == 1 || !is_tolerated(tally));
        let mut new = Vec::from_iter(doubted.flat_map(|tally| counterexamples(tally, &reader)));
        new.retain(|window| !windows.iter().any(|known| known.contains(window)));
        if !new.is_empty() && round < ROUNDS && control.has_time()? {
            windows.extend(new);
            windows.sort_by_key(|window| (window.line, window.steps.start));
            continue;
        }
        for (rule, tally) in rules.into_iter().zip(tallies) {
            let variable = &mut mined.variables[rule.variable];
            if is_tolerated(&tally) {
                mined.properties.push(rule.property(&tally, &variable.coverage.name, &task.runs));
            } else {
                variable.is_closed = false;
                variable.coverage.fixed =
                    (variable.coverage.fixed - tally.tests as f64 / tally.steps as f64).max(0.0);
            }
        }
        return Ok(mined);
    }
    unreachable!("the last round returns")
}

/// A few of the steps that break a rule, from all over the sample.
fn counterexamples(tally: &Tally, reader: &Reader) -> Vec<Window> {
    const MOST: usize = 16;
    let spread = tally.exceptions.iter().step_by(tally.exceptions.len().div_ceil(MOST).max(1));
    spread.map(|&(line, step)| reader.window_at(line, step)).collect()
}

/// A rule that holds in the table, and has not been checked on the whole sample.
struct Conjecture {
    implication: Implication,
    /// Its place among the mined variables.
    variable: usize,
    /// Whether the effect is known to be the effect. In `G!(a & b)` for two open variables, neither is.
    is_directed: bool,
    /// The bits that it saves in an average example.
    savings: f64,
}

impl Conjecture {
    fn property(self, tally: &Tally, variable: &str, runs: &Sample) -> Property {
        Property {
            formula: self.implication.formula(),
            evidence: Evidence {
                tests: tally.tests,
                bits: self.savings * tally.steps as f64,
                runs: None,
            },
            description: None,
            variable: Some(variable.into()),
            exceptions: tally
                .exceptions
                .iter()
                .flat_map(|&(line, step)| {
                    runs.examples.ordinals(line).map(move |ordinal| (ordinal, step))
                })
                .collect(),
            implication: (self.is_directed || !tally.exceptions.is_empty())
                .then_some(self.implication),
        }
    }
}

/// The rules of the `table`. Its variables, and the propositions that the rules need, are added to `mined`.
fn mine(
    mut table: Table,
    mined: &mut Mined,
    task: &MiningTask,
    effort: f64,
    control: &Control,
) -> Result<Vec<Conjecture>> {
    /// A low effort shortens the searches for other properties. These rules are cheap, and are found anyway.
    const LEAST_EFFORT: f64 = 0.05;
    if table.examples == 0 {
        return Ok(Vec::new());
    }
    let groups = groups::join_groups(&mut table);
    let table = &table;
    let count = table.variables.len();
    let is_input = |number: usize| match &table.variables[number] {
        table::Variable { kind: Kind::Choice(members), .. } if groups.contains(&number) => {
            members.iter().all(|member| task.inputs.contains(member))
        }
        variable => task.inputs.contains(&variable.name),
    };
    let inputs = Vec::from_iter((0..count).map(is_input));
    let effects_of = |number: usize| {
        let is_wanted = !inputs[number] && control.poll().is_ok();
        let effects = if is_wanted { Effect::fixing(number, table) } else { Vec::new() };
        Vec::from_iter(effects.into_iter().map(Arc::new))
    };
    let effects: Vec<_> = (0..count).into_par_iter().map(effects_of).collect();
    // After a timeout the rules so far are the answer, but a cancellation is an error.
    control.has_time()?;
    let overflows = effects.iter().flatten().filter_map(|effect| effect.overflow(table));
    let conditions = &conditions_of(table, overflows.collect());
    let work = (WORK * effort.max(LEAST_EFFORT)) as u64 / (2 * count.max(1) as u64);
    let reset = guards::reset(table, conditions, &effects);
    let explainer = Explainer {
        table,
        conditions,
        effects,
        reset,
        allows_exceptions: task.allows_exceptions,
        work,
        control,
    };
    let explanations = order::explanations(&explainer, &inputs)?;

    let run_marker = RunMarker::place_in(&mined.names).filter(|_| task.runs.has_whole_runs());
    let mut phraser = Phraser { table, conditions, names: &mut mined.names };
    let mut conjectures = Vec::new();
    for (number, (variable, explanation)) in table.variables.iter().zip(explanations).enumerate() {
        let mut formulas = phraser.formulas(&explanation.rules, explanation.is_closed());
        formulas.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut members = Vec::new();
        if let (Kind::Choice(names), true) = (&variable.kind, groups.contains(&number)) {
            members.clone_from(names);
            // Knowing the group saves at least one bit in each step.
            formulas.extend(
                (!inputs[number]).then(|| (phraser.exactly_one(names), table.examples as f32)),
            );
        }
        let is_closed = explanation.is_closed();
        let is_directed = is_closed || !matches!(variable.kind, Kind::Boolean | Kind::Choice(_));
        conjectures.extend(formulas.into_iter().map(|(implication, savings)| Conjecture {
            is_directed: is_directed || run_marker.is_some() || !implication.is_clause(),
            implication: implication.within_run(run_marker),
            variable: mined.variables.len(),
            savings: f64::from(savings) / table.examples as f64,
        }));
        let coverage = Coverage { name: variable.name.clone(), fixed: explanation.fixed };
        mined.variables.push(MinedVariable {
            coverage,
            is_closed,
            is_input: inputs[number],
            members,
        });
    }
    Ok(conjectures)
}
