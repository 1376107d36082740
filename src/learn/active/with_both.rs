//! Learning with both oracles: first the teacher's language, and then a small automaton of the kind asked for.
//!
//! `exact` finds any automaton that the teacher accepts. That settles the language, so `reduce` can do the rest
//! without a question. If the membership oracle leaves words free, there is no one language to find, and `with_teacher`
//! takes over.

use std::time::Instant;

use automata::reduce::{ReduceOptions, reduce};
use automata::search::{Step, Stop};
use automata::{Error, Result};

use super::knowledge::Knowledge;
use super::{exact, with_teacher};
use crate::pipeline::{Request, Verified, verify};
use crate::task::{Acceptance, Algorithm, Answer, Options, Wanted};

/// The constructions of the reduction mostly decide, and its searches should not outlast the learning.
const REDUCING_SHARE: f64 = 0.1;

pub(super) fn learn(knowledge: &mut Knowledge, options: &Options) -> Result<Verified> {
    let Some((language, mut steps)) = language(knowledge, options)? else {
        return with_teacher::learn(knowledge, options);
    };
    let automaton = knowledge.in_final_form(&language.solution.into_automaton())?.into_owned();
    let lines = knowledge.all_lines()?;
    let options = &options.within(&knowledge.control);
    let request = Request::new(&lines, options, Wanted::Automaton, None)?;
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
    steps.extend(reduced.steps);
    let automaton = match options.is_restricted() {
        true => request.restriction.tidied(reduced.automaton)?,
        false => reduced.automaton,
    };
    let lower_bound = exact.then_some(reduced.lower_bound);
    let answer = Answer { lower_bound, ..Answer::new(automaton, language.learner) };
    let mut verified = verify(answer, &request, &options.search().control())?;
    verified.context.steps = steps;
    verified.context.timed_out = exact && reduced.timed_out;
    Ok(verified)
}

/// Any automaton that the teacher is content with, and the steps that have led to it. `None` if some words are free,
/// so that the teacher may be content with many languages.
fn language(knowledge: &mut Knowledge, options: &Options) -> Result<Option<(Answer, Vec<Step>)>> {
    if knowledge.has_free_words() {
        return Ok(None);
    }
    let began = Instant::now();
    let acceptance = Acceptance::Parity;
    let options = Options { acceptance, priorities: None, minimal: false, ..options.clone() };
    let outcome = match options.algorithm {
        Algorithm::Auto => exact::learn(knowledge, &options),
        Algorithm::DpaInf | Algorithm::Sprout => Err(Stop::GaveUp),
    };
    match outcome {
        Ok(automaton) => {
            let remark = format!("{} rounds and {} queries", knowledge.rounds, knowledge.queries);
            knowledge.control.record("active", began, automaton.states(), &remark);
            Ok(Some((Answer::new(automaton, "active"), knowledge.control.steps())))
        }
        Err(Stop::Failed(error)) => Err(error),
        Err(Stop::GaveUp) if knowledge.has_free_words() => Ok(None),
        Err(Stop::TimedOut) => Err(knowledge.out_of_time()),
        // The queries are spent, or a passive learner is asked for.
        Err(Stop::GaveUp) => {
            let (answer, context) = with_teacher::learn(knowledge, &options)?.into_parts();
            Ok(Some((answer, context.steps)))
        }
    }
}
