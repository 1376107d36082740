//! A formula from oracles.
//!
//! The learners of automata need far fewer questions, so they go first, and `explain` turns the automaton that the
//! teacher has accepted into a formula. If that fails, the teacher is shown formulas from the passive search.

use automata::{Error, Result, message};
use samples::Sample;

use super::knowledge::Knowledge;
use super::{with_both, with_membership, with_teacher};
use crate::explain::{explain_over, explaining_within};
use crate::pipeline::{Request, Verified, bounds_of, solve, verify};
use crate::task::{Answer, Options, Wanted};

/// If the automaton has no formula, the teacher gets to see formulas from this many searches.
const FORMULA_SEARCHES: usize = 40;

/// The `knowledge` began with the words of `sample`.
pub(super) fn learn(
    knowledge: &mut Knowledge,
    sample: &Sample,
    options: &Options,
) -> Result<Verified> {
    let accepted = match (knowledge.has_member(), knowledge.has_teacher()) {
        (false, false) => return solve(sample, options, Wanted::Formula, None),
        (true, false) => {
            with_membership::ask(knowledge, options)?;
            let options = with_membership::for_last_search(knowledge, options);
            return solve(&lines(knowledge)?, &options, Wanted::Formula, None);
        }
        (true, true) => with_both::learn(knowledge, options)?,
        (false, true) => with_teacher::learn(knowledge, options)?,
    };
    let automaton = accepted.automaton();
    let ltlf = sample.has_whole_runs();
    let explaining = explaining_within(&options.within(&knowledge.control), ltlf);
    let explained = explain_over(automaton, knowledge.is_plain, &explaining)?;
    if let Some(formula) = explained.formula {
        let lines = lines(knowledge)?;
        let control = options.within(&knowledge.control).search().control();
        let bounds = bounds_of(&lines, options, Wanted::Formula, &control)?;
        let request = Request::new(&lines, options, Wanted::Formula, bounds.as_ref())?;
        return verify(Answer::new(formula, "formulas"), &request, &control);
    }
    // The teacher may be content with another language too.
    if !ltlf
        && !explained.timed_out
        && let Some(accepted) =
            with_teacher::search(knowledge, options, Wanted::Formula, FORMULA_SEARCHES)?
    {
        return Ok(accepted);
    }
    let why = match explained.counting.is_some() {
        true => "its language counts, which no formula can",
        false if explained.timed_out => "the option `timeout` leaves no time to find its formula",
        false => "no formula for it was found",
    };
    Err(Error::Limit(message![
        format!("the teacher is content with an automaton of {} states, but ", automaton.states()),
        why,
        "; ask for the automaton instead",
    ]))
}

/// All known words but the empty run, which no LTLf formula accepts.
fn lines(knowledge: &Knowledge) -> Result<Sample> {
    let lines = knowledge.all_lines()?;
    Ok(lines.select((0..lines.len()).filter(|&line| !lines.is_empty_run(line))))
}
