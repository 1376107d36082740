//! A formula from oracles. The learners of automata need far fewer questions, so they go first.

use super::knowledge::Knowledge;
use super::{asking, confirmed, refinement};
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::learn::explaining::{ExplainOptions, explain_over};
use crate::learn::path::{LearnedFormula, solve, verify};
use crate::learn::problem::{Answer, Options};
use crate::learn::request::{Request, Wanted, bounds_of};
use crate::words::Sample;

/// If the automaton has no formula, the teacher gets to see formulas from this many searches.
const FORMULA_SEARCHES: usize = 40;

/// The `knowledge` began with the words of `sample`.
pub(super) fn learn(
    knowledge: &mut Knowledge,
    sample: &Sample,
    options: &Options,
) -> Result<LearnedFormula> {
    let automaton = match (knowledge.has_member(), knowledge.has_teacher()) {
        (false, false) => return solve(sample, options, Wanted::Formula, None).map(Into::into),
        (true, false) => {
            asking::ask(knowledge, options)?;
            let options = asking::for_last_search(knowledge, options);
            return solve(&lines(knowledge, sample)?, &options, Wanted::Formula, None)
                .map(Into::into);
        }
        (true, true) => confirmed::learn(knowledge, options)?.automaton,
        (false, true) => refinement::learn(knowledge, options)?.automaton,
    };
    let Options { effort, timeout, cancel, threads, limits, observer, .. } = options.clone();
    let ltlf = sample.has_whole_runs();
    let given = Vec::new();
    let explaining =
        ExplainOptions { ltlf, given, effort, timeout, cancel, threads, limits, observer };
    let explained = explain_over(&automaton, knowledge.is_plain, &explaining)?;
    if let Some(formula) = explained.formula {
        let lines = lines(knowledge, sample)?;
        let control = options.control();
        let bounds = bounds_of(&lines, options, Wanted::Formula, &control)?;
        let request = Request::new(&lines, options, Wanted::Formula, bounds.as_ref())?;
        return verify(Answer::new(formula, "formulas"), &request, &control).map(Into::into);
    }
    // The teacher may be content with another language too.
    if !ltlf
        && let Some(accepted) =
            refinement::search(knowledge, options, Wanted::Formula, FORMULA_SEARCHES)?
    {
        return Ok(accepted.into());
    }
    let why = match explained.counts {
        true => "its language counts, which no formula can",
        false => "no formula for it was found",
    };
    Err(Error::Limit(format!(
        "the teacher is content with an automaton of {} states, but {why}; ask for the automaton instead",
        automaton.states()
    )))
}

/// All known words. If the `sample` has whole runs, these are the runs that have a step.
fn lines(knowledge: &Knowledge, sample: &Sample) -> Result<Sample> {
    let lines = knowledge.all_lines()?;
    if !sample.has_whole_runs() {
        return Ok(lines);
    }
    let lines = lines.into_whole_runs()?;
    let alive = lines.alive().expect("whole runs have that proposition");
    let runs = Automaton::of_all_runs(lines.names(), alive, false)?;
    Ok(lines.without(&runs.lines_without_accepted_word(&lines)))
}
