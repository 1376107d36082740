//! Makes the best hypothesis satisfy the goal, however many words it gets wrong.
//!
//! First the `outliers` are chosen, which may stay wrong. All other lines are then set right as exceptions, in
//! `automata` or in `formulas`. That succeeds unless the lines have `contradictions`. An exception tests only
//! a prefix or follows a single word, so it keeps the kind of automaton.

mod contradictions;
mod exceptions;
mod formulas;
mod outliers;
mod phrasing;
mod polishing;
mod repairer;
mod shortcuts;

use automata::limits::Limits;
use automata::search::Control;
use automata::words::Word;
use automata::{
    Automaton, Edge, Error, Result, SHOWN_CHARACTERS, State, abridged, is_accepting, message,
};
use ltl::{Formula, Ltl};

pub(crate) use self::phrasing::{phrased, shortened};
pub(crate) use self::polishing::polished;
pub use self::polishing::rewritten;
pub(crate) use self::repairer::Repairer;
use super::request::Goal;
use crate::task::{Answer, Solution, Wanted};

/// `answer` with no more errors than the goal tolerates.
pub fn repaired(answer: Answer, goal: &Goal, control: &Control) -> Result<Answer> {
    let overtime = control.overtime(goal.lines.examples.bytes());
    let wrong = answer.solution.mistakes(&goal.lines, &overtime)?.lines;
    let exceptions = wrong.len().saturating_sub(goal.tolerance);
    if exceptions == 0 {
        return Ok(answer);
    }
    refuse_to_memorize(exceptions, goal, &control.limits)?;
    let solution = overtime.enforced(|| {
        let required = outliers::required_lines(&goal.lines, &wrong, goal.tolerance, &overtime)?;
        // A mined answer may have comparisons that the lines lack.
        let required = required.spelled_with(answer.solution.names());
        Ok::<_, Error>(match &answer.solution {
            Solution::Automaton(automaton) => {
                let repairer = Repairer {
                    sample: &required,
                    restriction: &goal.restriction,
                    control: &overtime,
                };
                repairer.repaired(automaton)?.into()
            }
            Solution::Formula(formula, _) => {
                formulas::repaired(formula, &required, &goal.restriction, &overtime)?
            }
        })
    })?;
    let exceptions = answer.exceptions.max(exceptions).min(goal.lines.len());
    Ok(Answer { solution, exceptions, is_shortest: false, ..answer })
}

/// An exception takes a few states, and it would take minutes to find that they are too many.
fn refuse_to_memorize(exceptions: usize, goal: &Goal, limits: &Limits) -> Result<()> {
    const STATES_PER_EXCEPTION: usize = 8;
    if exceptions <= limits.max_states.max(Limits::default().max_states) / STATES_PER_EXCEPTION {
        return Ok(());
    }
    Err(Error::Limit(message![
        format!(
            "the best automaton found gets {exceptions} of {} words wrong, too many to add as exceptions; ",
            goal.lines.len()
        ),
        "the option `noise` lets them stay wrong, and the option `max_states` allows more"
    ]))
}

/// The answer if only one priority is allowed. Then an automaton accepts every word or none.
pub fn constant(goal: &Goal) -> Result<Answer> {
    let sample = &*goal.lines;
    let priority = goal.restriction.priorities.start;
    let positive = sample.examples.count_positive();
    // An automaton without edges is an answer only where signs are in doubt.
    let accepts = is_accepting(priority) && (!goal.has_noise || 2 * positive >= sample.len());
    let errors = if accepts { sample.len() - positive } else { positive };
    if errors > goal.tolerance {
        let outlier = sample.examples.iter().find(|example| example.positive != accepts);
        let word = Word::over(&sample.alphabet, &outlier.expect("there is an error").word);
        let (sign, verdict) =
            if accepts { ("negative", "accepts") } else { ("positive", "rejects") };
        return Err(Error::RuledOut(format!(
            "priority {priority} alone: the best such automaton {verdict} every word, even the {sign} word {}",
            abridged(word, SHOWN_CHARACTERS)
        ).into()));
    }
    let solution: Solution = if goal.wanted == Wanted::Automaton {
        // If the one priority accepts, only missing edges can reject.
        let mut automaton = Automaton::new(sample.names().to_vec());
        let has_loop = accepts == is_accepting(priority);
        let self_loop = has_loop.then(|| automaton.add_label(sample.alphabet.domain()));
        automaton.push_state(self_loop.map(|label| Edge::new(label, State::INITIAL, priority)));
        automaton.into()
    } else {
        Formula::new(&Ltl::Constant(accepts), sample.names(), sample.is_plain()).into()
    };
    Ok(Answer { lower_bound: goal.minimal.then_some(1), ..Answer::new(solution, "constant") })
}
