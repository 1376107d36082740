//! The learner for any case: a passive search on all answers, whose result is repaired until it fits them.
//!
//! So it always has a hypothesis for the teacher, and needs no word to have a sign. A membership oracle, if there is
//! one, tests each hypothesis first, and signs the neighbours of each counterexample.

use automata::search::{Attempt, Stop, if_done};

use super::knowledge::Knowledge;
use super::near_misses::{near_misses, neighbours, passes};
use super::testing::Tester;
use super::tuning::TUNING;
use crate::pipeline::{Memory, Verified, solve};
use crate::task::{Algorithm, Options, Wanted};

/// The nanoseconds of a search with the whole effort.
const FULL_SEARCH: f64 = 9e9;

#[derive(Default)]
pub(super) struct PassiveLearner {
    tester: Tester,
    turns: usize,
    /// The hypotheses in a row that have failed their tests.
    failed_tests: usize,
    /// The most that its searches can have taken, in nanoseconds.
    pub work: f64,
}

impl PassiveLearner {
    /// Returns its answer if the teacher accepts it. Gives up only if a formula is `wanted`, and that formula's
    /// automaton is too large.
    pub fn turn(
        &mut self,
        knowledge: &mut Knowledge,
        memory: &mut Memory,
        options: &Options,
        wanted: Wanted,
    ) -> Attempt<Option<Verified>> {
        self.turns += 1;
        let mut sample = match knowledge.rounds >= TUNING.instances_after {
            true => knowledge.sample_with_instances(&[])?,
            false => knowledge.sample()?,
        };
        // If single instances do not lead to a fitting hypothesis, the search gets the lines with their open letters.
        if knowledge.keeps_missing_instances() || sample.check_signs().is_err() {
            sample = knowledge.all_lines()?;
            knowledge.check_open_letters(&sample)?;
        }
        // The paper's learners and the exact search are slow on many words.
        let wants_more_words = options.algorithm == Algorithm::Auto && !options.minimal;
        let can_ask = wants_more_words && knowledge.can_ask()?;
        let least_share =
            if can_ask || options.has_bounds() { TUNING.least_share_with_many_words } else { 0.0 };
        let effort = options.effort * effort_share(self.turns).max(least_share);
        self.work += effort * FULL_SEARCH;
        let options = Options { effort, ..options.within(&knowledge.control) };
        let answer = solve(&sample, &options, wanted, Some(memory));
        let answer = answer.map_err(|error| knowledge.unless_out_of_time(error))?;
        let hypothesis = answer.answer().solution.automaton(&knowledge.control)?;
        let hypothesis = hypothesis.ok_or(Stop::GaveUp)?;
        if can_ask && self.failed_tests < TUNING.failed_tests_per_round {
            let mut tests =
                near_misses(hypothesis, TUNING.tests_per_search, &mut self.tester, knowledge);
            tests.truncate(TUNING.tests_per_search);
            if if_done(passes(hypothesis, &tests, knowledge))? == Some(false) {
                self.failed_tests += 1;
                return Ok(None);
            }
        }
        self.failed_tests = 0;
        let Some(refutation) = knowledge.refutation(hypothesis)? else { return Ok(Some(answer)) };
        if can_ask && let Some(word) = refutation.words.iter().find(|word| !word.is_finite()) {
            let words = neighbours(word, TUNING.tests_per_search, &mut self.tester, knowledge);
            if_done(knowledge.answers(&words))?;
        }
        Ok(None)
    }
}

/// The teacher corrects a poor guess sooner than a long search would. So most turns get little
/// effort, but every `2^k`th gets `2^k` times as much, in case the words suffice by now.
fn effort_share(turn: usize) -> f64 {
    (TUNING.least_effort_share * f64::from(1 << turn.trailing_zeros().min(11))).min(1.0)
}
