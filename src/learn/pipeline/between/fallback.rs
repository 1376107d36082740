//! Answers between the bounds that need no search: a bound itself, or an answer that is repaired with the bounds.
//!
//! `(answer | lower) & upper` lies between the bounds whatever the answer was. It is built as a product or as a formula,
//! and is taken if it still fits the sample and is of the kind asked for.

use automata::DiagramAutomaton;
use automata::reduce::{Allowance, reduced_under};
use automata::search::{Control, if_done};
use automata::{Automaton, Result};
use ltl::{Formula, Ltl};

use super::words::{Drawn, with_drawn};
use crate::pipeline::repair;
use crate::pipeline::request::Goal;
use crate::task::{Answer, Bounds, SPECIFICATION_WORK, Solution, Wanted};

/// The bounds that are valid answers themselves.
pub(super) fn bounds_as_answers(
    goal: &Goal,
    bounds: &Bounds,
    control: &Control,
) -> Result<Vec<Answer>> {
    let mut answers = Vec::new();
    for positive in [true, false] {
        let bound = bounds.side(positive);
        let solutions = match goal.wanted {
            Wanted::Automaton => {
                let within_assumption =
                    if positive { bound.required.clone() } else { bound.required.complement()? };
                vec![bound.language.clone().into(), within_assumption.into()]
            }
            _ => Vec::from_iter(bound.formula.as_ref().map(|ltl| formula_over(ltl, bounds))),
        };
        for solution in solutions {
            let solution = if_it_fits(solution, goal, bounds, control)?;
            answers.extend(solution.map(|solution| Answer::new(solution, "bounds")));
        }
    }
    Ok(answers)
}

fn formula_over(ltl: &Ltl, bounds: &Bounds) -> Solution {
    Formula::new(ltl, &bounds.names, bounds.is_plain).into()
}

/// `solution` in the form of an answer, if it satisfies the `goal` and lies between the `bounds`.
fn if_it_fits(
    mut solution: Solution,
    goal: &Goal,
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Solution>> {
    if let Solution::Automaton(automaton) = &mut solution
        && bounds.is_plain
    {
        *automaton = automaton.renumbered()?.over_plain_letters()?;
    }
    if solution.mistakes(&goal.lines, control)?.lines.len() > goal.tolerance
        || !solution.is_of_kind(&goal.restriction, control)?
    {
        return Ok(None);
    }
    let budget = &mut control.budget(SPECIFICATION_WORK);
    let Some(automaton) = solution.automaton(control)? else { return Ok(None) };
    if if_done(bounds.admit(automaton, budget))? != Some(true) {
        return Ok(None);
    }
    let Solution::Automaton(mut automaton) = solution else { return Ok(Some(solution)) };
    if !bounds.is_plain {
        let reduced = DiagramAutomaton::of(&automaton, budget)
            .and_then(|given| reduced_under(given, Allowance::FOR_AN_ANSWER, budget))
            .and_then(|smaller| smaller.labelled(automaton.propositions(), budget));
        automaton = if_done(reduced)?.unwrap_or(automaton);
    }
    Ok(Some(goal.restriction.tidied(automaton)?.into()))
}

/// `answer` with all words of the lower bound, and with only words of the upper bound. `None` if the result does
/// not satisfy the `goal`.
pub(super) fn repaired(
    answer: Answer,
    goal: &Goal,
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Answer>> {
    let [upper, lower] = [false, true].map(|positive| bounds.side(positive));
    let answer = with_continuations(answer, goal, bounds, control)?;
    let solution = match &answer.solution {
        Solution::Automaton(automaton) => {
            let budget = &mut control.budget(SPECIFICATION_WORK);
            let widened = if_done(lower.required.or(automaton, budget))?;
            let Some(widened) = widened else { return Ok(None) };
            if_done(widened.without(&upper.required, budget))?.map(Solution::from)
        }
        Solution::Formula(formula, _) => {
            let found = formula.over(&bounds.names, bounds.is_plain)?.outline.formula();
            // A bound that is an automaton cannot be part of a formula. The formula may meet that bound anyway.
            let least = lower.formula.clone().unwrap_or(Ltl::Constant(false));
            let most = upper.formula.clone().unwrap_or(Ltl::Constant(true));
            Some(formula_over(&Ltl::and([Ltl::or([found, least]), most]), bounds))
        }
    };
    let Some(solution) = solution else { return Ok(None) };
    let solution = if_it_fits(solution, goal, bounds, control)?;
    Ok(solution.map(|solution| Answer {
        solution,
        is_shortest: false,
        rivals: Vec::new(),
        ..answer
    }))
}

/// A positive finite trace needs a continuation that the upper bound allows. So `answer` gets one for each.
fn with_continuations(
    answer: Answer,
    goal: &Goal,
    bounds: &Bounds,
    control: &Control,
) -> Result<Answer> {
    if goal.lines.examples.count_finite() == 0 || goal.tolerance > 0 {
        return Ok(answer);
    }
    let lines = with_drawn(&goal.lines, bounds, &Drawn::default())?;
    let negative = lines.select((0..lines.len()).filter(|&it| !lines.examples.is_positive(it)));
    // The greatest answer has all words that neither the upper bound nor a negative line rules out.
    let everything = Answer::new(Automaton::constant(&bounds.names, true), "bounds");
    let negative_goal = Goal { wanted: Wanted::Automaton, ..goal.for_words(&negative) };
    let all_others = repair::repaired(everything, &negative_goal, control)?.solution;
    let budget = &mut control.budget(SPECIFICATION_WORK);
    let allowed = all_others.into_automaton().without(&bounds.side(false).required, budget);
    let Some(allowed) = if_done(allowed)? else { return Ok(answer) };
    let mut continued = Drawn::default();
    for (_, trace) in lines.words().filter(|(positive, word)| *positive && word.is_finite()) {
        let word = allowed.continuation(&trace, &control.limits)?;
        continued.extend(word.map(|word| (true, word)));
    }
    let lines = with_drawn(&goal.lines, bounds, &continued)?;
    repair::repaired(answer, &goal.for_words(&lines), control)
}
