//! A short cut for small targets, with both oracles: the passive learner guesses from the words so far.
//!
//! To tell classes apart for certain takes hundreds of queries. The simplest automaton that fits a few dozen
//! words is often right already, and the teacher can say so.

use automata::Automaton;
use automata::search::Attempt;

use super::knowledge::Knowledge;
use super::learn_passively;
use super::near_misses::{near_misses, passes};
use super::testing::Tester;
use super::tuning::TUNING;
use crate::pipeline::Memory;
use crate::task::Options;

/// Smaller batches save a few queries, and take more searches.
const BATCH: usize = 4;
/// Among more propositions or letters, a few dozen words do not even show which ones matter.
const MOST_NAMES: usize = 8;

/// An automaton that the teacher is content with, unless the guesses run out first.
pub(super) fn guess(knowledge: &mut Knowledge, options: &Options) -> Attempt<Option<Automaton>> {
    if knowledge.names.len() > MOST_NAMES {
        return Ok(None);
    }
    let mut memory = Memory::default();
    let mut tester = Tester::default();
    let last_round = knowledge.rounds + TUNING.guessed_rounds;
    while knowledge.len() < TUNING.guessing_words && knowledge.rounds < last_round {
        knowledge.control.poll()?;
        let effort = options.effort * TUNING.guessing_effort;
        let quick = Options { effort, observer: None, ..options.within(&knowledge.control) };
        let guess =
            learn_passively(&knowledge.sample(&[])?, &quick, &mut memory)?.automaton().clone();
        if guess.states() > TUNING.guessed_states {
            break;
        }
        let tests = near_misses(&guess, TUNING.tests_per_guess, &mut tester, knowledge);
        let mut has_passed = true;
        for batch in tests.chunks(BATCH).take(TUNING.tests_per_guess.div_ceil(BATCH)) {
            has_passed = has_passed && passes(&guess, batch, knowledge)?;
        }
        if has_passed && knowledge.refutation(&guess)?.is_none() {
            return Ok(Some(guess));
        }
    }
    Ok(None)
}
