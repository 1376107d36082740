//! Learning from oracles: a teacher that refutes hypotheses, and an oracle that signs words.

mod asking;
mod both_oracles;
mod cell;
mod conjecture;
mod frame;
mod guessing;
mod knowledge;
mod labels;
mod layering;
mod leading;
mod near_misses;
mod oracles;
mod progress;
mod refinement;
mod residual_tests;
mod structure;
mod testing;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;

use std::time::Instant;

use self::knowledge::Knowledge;
pub use self::oracles::{MembershipOracle, Oracles, Taught, Teacher};
use super::problem::{Algorithm, Learned, Options};
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::search::Stop;
use crate::words::Sample;

/// The answer is not reduced yet.
pub(crate) fn from_oracles<'a>(
    sample: &'a Sample,
    oracles: Oracles<'a>,
    options: &Options,
) -> Result<Taught> {
    check(&oracles, sample, options)?;
    // Under a teacher, the timeout is for each passive search.
    let timeout = options.timeout.filter(|_| oracles.member.is_some());
    let control = Options { timeout, ..options.clone() }.control();
    let mut knowledge = Knowledge::new(sample, oracles, control)?;
    let outcome = run(&mut knowledge, options);
    let recorded = knowledge.record();
    let learned = outcome.and_then(|learned| recorded.map(|()| learned))?;
    Ok(Taught {
        learned,
        sample: knowledge.sample(&[]),
        rounds: knowledge.rounds,
        queries: knowledge.queries,
    })
}

fn check(oracles: &Oracles, sample: &Sample, options: &Options) -> Result<()> {
    options.check()?;
    let (has_member, has_teacher) = (oracles.member.is_some(), oracles.teacher.is_some());
    let cause = match () {
        _ if options.noise.is_some() || options.top > 0 || options.mine => {
            "oracles do not go with the option `mine`, the option `noise` or the option `top`"
        }
        _ if has_member && sample.alphabet.names().is_empty() => {
            "a membership oracle needs the letters: give the sample a header such as `alphabet: a b` or `AP: p q`"
        }
        _ if has_member && (options.algorithm != Algorithm::Auto || options.minimal) => {
            "the option `member` does not go with the option `algorithm` or the option `minimal`"
        }
        _ if !has_teacher && sample.has_open_letters() => {
            "open letters go with the option `member` only if there is a teacher too"
        }
        _ if has_member && has_teacher && options.is_restricted() => {
            "the option `member` and the option `teacher` together do not go with the option `acceptance` or the option `priorities`"
        }
        _ => return Ok(()),
    };
    Err(Error::Invalid(cause.into()))
}

fn run(knowledge: &mut Knowledge, options: &Options) -> Result<Learned> {
    let began = Instant::now();
    match (knowledge.has_member(), knowledge.has_teacher()) {
        (true, true) => match both_oracles::learn(knowledge, options) {
            Ok(automaton) => Ok(finished(automaton, began, knowledge)),
            Err(Stop::Failed(error)) => Err(error),
            // The queries are spent, or the time for them.
            Err(Stop::GaveUp | Stop::TimedOut) => refinement::learn(knowledge, options),
        },
        (true, false) => asking::learn(knowledge, options),
        (false, true) => refinement::learn(knowledge, options),
        (false, false) => super::passive::learn(&knowledge.sample(&[]), options, None),
    }
}

fn finished(automaton: Automaton, began: Instant, knowledge: &Knowledge) -> Learned {
    let remark = format!("{} rounds and {} queries", knowledge.rounds, knowledge.queries);
    knowledge.control.record("active", began, automaton.states(), &remark);
    let mut learned = Learned::new(automaton, "active", &knowledge.sample(&[]).alphabet);
    learned.steps = knowledge.control.steps();
    learned
}
