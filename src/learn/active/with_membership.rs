//! Learning from a membership oracle alone. Nobody confirms the answer, so it is the passive one for
//! words that were chosen to decide between its rivals, and to refute it.

use std::time::Duration;

use automata::Result;
use automata::search::Stop;
use automata::words::{Lasso, Numbering};

use super::knowledge::Knowledge;
use super::learn_passively;
use super::near_misses::{near_misses, passes};
use super::testing::Tester;
use super::tuning::TUNING;
use crate::pipeline::{Memory, Verified};
use crate::questions::{USUAL_RIVALS, telling_words};
use crate::task::Options;

/// An answer that keeps changing gets this many batches, each a quarter of all questions before it.
const MAX_BATCHES: usize = 30;
const FIRST_BATCH: usize = 20;
/// The share of the timeout that the last search gets even if the oracle has used it all up.
const LAST_SEARCH: f64 = 0.25;

pub(super) fn learn(knowledge: &mut Knowledge, options: &Options) -> Result<Verified> {
    let mut memory = ask(knowledge, options)?;
    let last = for_last_search(knowledge, options);
    let mut learned = learn_passively(&knowledge.all_lines()?, &last, &mut memory)?;
    learned.context.timed_out |= knowledge.control.timed_out();
    Ok(learned)
}

/// Asks until the answer has stood for a while. Returns what its searches remember.
pub(super) fn ask(knowledge: &mut Knowledge, options: &Options) -> Result<Memory> {
    let mut memory = Memory::default();
    let mut tester = Tester::default();
    let mut calm = 0;
    let quick = Options {
        effort: options.effort * TUNING.effort_share,
        top: USUAL_RIVALS,
        minimal: false,
        ..options.clone()
    };
    for _ in 0..MAX_BATCHES {
        let size = FIRST_BATCH.max(knowledge.queries / 4).min(knowledge.queries_left());
        if size == 0 || calm == TUNING.calm_batches {
            break;
        }
        let sample = knowledge.all_lines()?;
        let learned = learn_passively(&sample, &quick.within(&knowledge.control), &mut memory)?;
        knowledge.report(learned.automaton());
        let telling = telling_words(&learned, &sample, &knowledge.control)?;
        let mut batch: Numbering<Lasso> =
            telling.iter().take(size / 2).map(|word| knowledge.lasso(word)).collect();
        batch.extend(near_misses(learned.automaton(), size, &mut tester, knowledge));
        let batch = Vec::from_iter(batch.into_iter().take(size));
        calm = match passes(learned.automaton(), &batch, knowledge) {
            Ok(true) => calm + 1,
            Ok(false) => 0,
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::GaveUp | Stop::TimedOut) => break,
        };
        knowledge.control.announce(
            "asked",
            learned.automaton().states(),
            format!("{} words", knowledge.queries),
        );
    }
    Ok(memory)
}

pub(super) fn for_last_search(knowledge: &Knowledge, options: &Options) -> Options {
    let at_least =
        options.timeout.map(|timeout| timeout.mul_f64(LAST_SEARCH).min(Duration::from_secs(1)));
    Options { timeout: knowledge.control.time_left().max(at_least), ..options.clone() }
}
