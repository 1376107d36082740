//! A formula from oracles.
//!
//! A guess that the teacher has accepted may be a formula already. Otherwise `explain` turns the accepted automaton into
//! one. If that fails, the teacher is shown formulas from the passive search.

use automata::search::if_done;
use automata::{Error, Result, message};
use ltl::Formula;
use samples::Sample;

use super::guessing::Proposal;
use super::knowledge::Knowledge;
use super::passive::PassiveLearner;
use super::schedule::Accepted;
use super::{with_membership, with_teacher};
use crate::explain::{explain_over, explaining_within};
use crate::pipeline::{Memory, Request, Verified, solve, verify};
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
        (_, true) => with_teacher::language(knowledge, options, Wanted::Formula)?,
    };
    if let Accepted::Guessed(Proposal { formula: Some(ltl), .. }) = &accepted {
        return verified(
            Formula::new(&ltl.polished(), &knowledge.names, knowledge.is_plain),
            knowledge,
            options,
        );
    }
    let accepted = with_teacher::as_automaton(accepted, knowledge, options)?;
    let automaton = accepted.automaton();
    let ltlf = sample.has_whole_runs();
    let explaining = explaining_within(&options.within(&knowledge.control), ltlf);
    let explained = explain_over(automaton, knowledge.is_plain, &explaining)?;
    if let Some(formula) = explained.formula {
        return verified(formula, knowledge, options);
    }
    // The teacher may be content with another language too.
    if !ltlf
        && !explained.timed_out
        && let Some(accepted) = searched(knowledge, options)?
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

fn verified(formula: Formula, knowledge: &Knowledge, options: &Options) -> Result<Verified> {
    let lines = lines(knowledge)?;
    let control = options.within(&knowledge.control).search().control();
    let request = Request::new(&lines, options, Wanted::Formula, knowledge.bounds.as_ref())?;
    let mut verified = verify(Answer::new(formula, "formulas"), &request, &control)?;
    verified.context.steps = knowledge.control.steps();
    Ok(verified)
}

/// A formula of the passive learner that the teacher accepts, if one comes soon.
fn searched(knowledge: &mut Knowledge, options: &Options) -> Result<Option<Verified>> {
    let mut learner = PassiveLearner::default();
    let mut memory = Memory::default();
    for _ in 0..FORMULA_SEARCHES {
        match if_done(learner.turn(knowledge, &mut memory, options, Wanted::Formula))? {
            Some(None) => {}
            ended => return Ok(ended.flatten()),
        }
    }
    Ok(None)
}

/// All known words but the empty run, which no LTLf formula accepts.
fn lines(knowledge: &Knowledge) -> Result<Sample> {
    let lines = knowledge.all_lines()?;
    Ok(lines.select((0..lines.len()).filter(|&line| !lines.is_empty_run(line))))
}
