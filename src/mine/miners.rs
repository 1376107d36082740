//! Lets the miners work one after the other. Each adds its properties to those of the miners before it.
//!
//! The order goes from the cheap and sure rules to the far-reaching ones. A later miner then leaves alone the
//! variables that are explained already, and earns bits only for what the earlier rules do not say.

use std::time::Instant;

use automata::Result;
use automata::search::{Control, share_of};
use automata::words::Numbering;
use learn::pipeline::Goal;
use ltl::Ltl;

use crate::contrast::contrast_rules;
use crate::mined::{Mined, MiningTask};
use crate::{events, stepwise};

/// The `earlier` properties, and after them those that a miner finds with some effort.
type Search = fn(earlier: &Mined, &MiningTask, effort: f64, &Control) -> Result<Mined>;

#[derive(Clone, Copy)]
pub(super) struct Miner {
    pub name: &'static str,
    pub suits: fn(&MiningTask) -> bool,
    pub search: Search,
}

pub(super) const MINERS: [Miner; 3] = [
    Miner { name: "stepwise", suits: stepwise::suits, search: stepwise::extended },
    Miner { name: "events", suits: |_| true, search: events::extended },
    Miner { name: "contrast", suits: |_| true, search: contrast_rules },
];

/// Some miners, with what each has found so far.
pub(super) struct MinerTeam<'a> {
    miners: Vec<(Miner, Option<Mined>)>,
    inputs: &'a [String],
}

impl<'a> MinerTeam<'a> {
    pub fn new(miners: &[Miner], inputs: &'a [String]) -> Self {
        let working = miners.iter().filter(|miner| share_of(miner.name) > 0.0);
        Self { miners: working.map(|&miner| (miner, None)).collect(), inputs }
    }

    /// The longest list of properties that the positive lines keep, and each miner's list as a formula.
    ///
    /// A later call has more lines, which are counterexamples and so no fair evidence. It only drops the properties
    /// that they break.
    pub fn mine(&mut self, goal: &Goal, control: &Control) -> Result<(Mined, Vec<Ltl>)> {
        let lines = &goal.lines;
        let task = &MiningTask {
            runs: lines.select((0..lines.len()).filter(|&line| lines.examples.is_positive(line))),
            inputs: self.inputs.into(),
            allows_exceptions: goal.tolerance > 0,
        };
        let nothing = Mined::nothing_of(lines);
        let mut longest: Option<Mined> = None;
        let mut formulas = Numbering::default();
        for (miner, found) in self.miners.iter_mut().filter(|(miner, _)| (miner.suits)(task)) {
            if lines.is_empty() || !control.has_time()? {
                break;
            }
            let began = Instant::now();
            let mined = match found.take() {
                Some(mut earlier) => {
                    earlier.keep_unbroken(0, &task.runs);
                    earlier
                }
                None => {
                    let earlier = longest.as_ref().unwrap_or(&nothing);
                    of_the_kind_asked_for(
                        (miner.search)(earlier, task, goal.effort, control)?,
                        goal,
                        control,
                    )?
                }
            };
            let count = mined.properties.len();
            control.record(miner.name, began, 0, &format!("{count} rules so far"));
            formulas.insert(mined.ltl());
            if longest.as_ref().is_none_or(|longest| count > longest.properties.len()) {
                longest = Some(mined.clone());
            }
            *found = Some(mined);
        }
        Ok((longest.unwrap_or(nothing), formulas.into_iter().collect()))
    }
}

/// One property of another kind would spoil the whole conjunction. The earlier ones stay.
fn of_the_kind_asked_for(mut mined: Mined, goal: &Goal, control: &Control) -> Result<Mined> {
    /// The work on the automaton of each conjunction whose operators do not show its kind.
    const WORK: u64 = 10_000_000;
    if goal.restriction.admits_syntax(&mined.ltl()) {
        return Ok(mined);
    }
    let task = goal.task();
    for property in std::mem::take(&mut mined.properties) {
        mined.properties.push(property);
        if !task.admits_formula_within(&mined.ltl(), &mut control.budget(WORK))? {
            mined.properties.pop();
        }
    }
    Ok(mined)
}
