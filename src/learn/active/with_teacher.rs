//! Learning with a teacher: first a language that it accepts, and then a small automaton of the kind asked for.
//!
//! The `schedule` finds the language. That settles it, so `reduce` can do the rest without a question.

use std::time::Instant;

use automata::reduce::{ReduceOptions, reduce};
use automata::{Error, Result};

use super::knowledge::Knowledge;
use super::schedule::{Accepted, accepted};
use crate::pipeline::{Request, Verified, verify};
use crate::task::{Answer, Options, Wanted};

/// The constructions of the reduction mostly decide, and its searches should not outlast the learning.
const REDUCING_SHARE: f64 = 0.1;

pub(super) fn learn(knowledge: &mut Knowledge, options: &Options) -> Result<Verified> {
    let language = language(knowledge, options, Wanted::Automaton)?;
    as_automaton(language, knowledge, options)
}

pub(super) fn language(
    knowledge: &mut Knowledge,
    options: &Options,
    wanted: Wanted,
) -> Result<Accepted> {
    let began = Instant::now();
    let language = accepted(knowledge, options, wanted)?;
    let remark = format!("{} rounds and {} queries", knowledge.rounds, knowledge.queries);
    knowledge.control.record("active", began, language.automaton().states(), &remark);
    Ok(language)
}

pub(super) fn as_automaton(
    language: Accepted,
    knowledge: &Knowledge,
    options: &Options,
) -> Result<Verified> {
    let learner = match language {
        Accepted::Passive(answer) if !knowledge.has_one_language() => return Ok(*answer),
        Accepted::Passive(ref answer) => answer.answer().learner,
        Accepted::Guessed(ref proposal) if !knowledge.has_one_language() => proposal.learner,
        Accepted::Guessed(_) | Accepted::Exact(_) => "active",
    };
    let automaton = knowledge.in_final_form(language.automaton())?;
    let lines = knowledge.all_lines()?;
    let options = &options.within(&knowledge.control);
    let request = Request::new(&lines, options, Wanted::Automaton, knowledge.bounds.as_ref())?;
    if !request.restriction.admits_automaton(&automaton) {
        return Err(Error::RuledOut(
            "this kind of automaton: the teacher's language needs another".into(),
        ));
    }
    let exact = options.minimal;
    let mut reducing = ReduceOptions::default().with_search(&options.search());
    reducing.effort *= REDUCING_SHARE;
    reducing.exact = exact;
    let reduced = reduce(&automaton, &reducing)?;
    let automaton = match options.is_restricted() {
        true => request.restriction.tidied(reduced.automaton)?,
        false => reduced.automaton,
    };
    let lower_bound = exact.then_some(reduced.lower_bound);
    let answer = Answer { lower_bound, ..Answer::new(automaton, learner) };
    let mut verified = verify(answer, &request, &options.search().control())?;
    verified.context.steps = [knowledge.control.steps(), reduced.steps].concat();
    verified.context.timed_out = exact && reduced.timed_out;
    Ok(verified)
}
