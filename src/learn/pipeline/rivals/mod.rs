//! Other answers that fit the sample and have other languages.

mod languages;
mod of_automata;

use automata::search::{Control, if_done};
use automata::{Automaton, Result};
use ltl::{Formula, Ltl, MOST_NODES};

pub(crate) use self::languages::Languages;
use super::request::Goal;
use crate::members::formulas::{RuleCode, Scorer, rivals};
use crate::task::{Answer, Hypothesis, Solution, Task};

/// The work on the rivals of a formula, in nanoseconds.
const FORMULA_WORK: f64 = 4e8;

/// The hypotheses that a search has come across.
pub(crate) struct Contenders<'a> {
    /// If the goal is an automaton, this is the best hypothesis, and its automaton before any
    /// repair.
    pub best: Option<(&'a Hypothesis, &'a Automaton)>,
    pub others: &'a [Hypothesis],
}

/// As many rivals of `answer` as the goal asks for besides it, each with its bits, the simplest first.
pub(crate) fn of(
    answer: &Answer,
    contenders: &Contenders,
    goal: &Goal,
    task: &Task,
    control: &Control,
) -> Result<Vec<(Solution, f32)>> {
    if let Solution::Automaton(automaton) = &answer.solution {
        return of_automata::rivals(automaton, contenders, goal, task, control);
    }
    let others = contenders.others.iter().filter_map(Hypothesis::formula).collect();
    rivals_of_formula(answer, others, goal, task, control)
}

/// The rivals of an answer that is a formula. The `others` are formulas that have come close.
pub fn rivals_of_formula(
    answer: &Answer,
    others: Vec<Ltl>,
    goal: &Goal,
    task: &Task,
    control: &Control,
) -> Result<Vec<(Solution, f32)>> {
    let Solution::Formula(formula, _) = &answer.solution else { return Ok(Vec::new()) };
    let formula = formula.outline.formula();
    if formula.length() > MOST_NODES || task.propositions == 0 {
        return Ok(Vec::new());
    }
    let work = (FORMULA_WORK * goal.effort) as u64;
    let scorer = &mut Scorer::new(task);
    let found = if_done(rivals(&formula, others, goal.top - 1, task, scorer, work, control))?;
    let code = RuleCode::new(task);
    let rival = |rival| {
        let named = Formula::new(&rival, goal.lines.names(), goal.lines.is_plain());
        let more_bits = code.bits_of_formula(&rival) - code.bits_of_formula(&formula);
        (named.into(), answer.bits + more_bits.max(0.0))
    };
    Ok(found.into_iter().flatten().map(rival).collect())
}
