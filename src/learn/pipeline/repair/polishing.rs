//! The last step before the final check: a formula gets the form and the style in which it is written.
//!
//! The new form has the same language. But a formula whose automaton is too large is judged by its form alone, so the
//! old form stays if the new form no longer shows that the answer is right.

use automata::Result;
use automata::search::Control;
use ltl::{Formula, Style, Written};

use crate::pipeline::request::Goal;
use crate::task::{Answer, Solution};

/// Only a sample with more words vouches for a plausible formula against a shorter one.
pub(super) const MANY_WORDS: usize = 200;

pub(crate) fn polished(answer: Answer, goal: &Goal, control: &Control) -> Result<Answer> {
    let Solution::Formula(formula, _) = &answer.solution else { return Ok(answer) };
    let new = as_a_whole(formula);
    rewritten(answer, new, goal, control)
}

/// The `answer` with a `new` formula of the same language, unless that cannot be shown to satisfy the `goal`.
pub fn rewritten(
    mut answer: Answer,
    mut new: Formula,
    goal: &Goal,
    control: &Control,
) -> Result<Answer> {
    let Solution::Formula(formula, _) = &answer.solution else { return Ok(answer) };
    let fewest_nodes =
        answer.is_shortest.then(|| Written::shortest(&formula.outline.formula()).nodes());
    if answer.is_shortest && goal.lines.len() <= MANY_WORDS {
        new.style = Style::Shortest;
    }
    let is_shortest = fewest_nodes == Some(new.nodes());
    let has_changed = new.outline.formula() != formula.outline.formula();
    let solution = match &answer.solution {
        Solution::Formula(_, automaton) if !has_changed => {
            Solution::Formula(new, automaton.clone())
        }
        _ => Solution::from(new),
    };
    // If its automaton is too large, a formula is judged by its form, and another form may show less.
    if has_changed {
        let overtime = &control.overtime(goal.lines.examples.bytes());
        let is_in_doubt = goal.lines.has_sets() && solution.automaton(overtime)?.is_none();
        let mistakes =
            |solution: &Solution| solution.mistakes(&goal.lines, overtime).map(|found| found.lines);
        let is_worse = is_in_doubt && mistakes(&solution)? != mistakes(&answer.solution)?;
        if is_worse || !solution.is_of_kind(&goal.restriction, overtime)? {
            return Ok(Answer { is_shortest: false, ..answer });
        }
    }
    for (rival, _) in &mut answer.rivals {
        if let Solution::Formula(formula, _) = rival {
            *rival = as_a_whole(formula).into();
        }
    }
    Ok(Answer { solution, is_shortest, ..answer })
}

fn as_a_whole(formula: &Formula) -> Formula {
    let ltl = formula.outline.formula();
    match ltl.polished() {
        same if same == ltl => formula.clone(),
        other => Formula::new(&other, &formula.names, formula.is_plain),
    }
}
