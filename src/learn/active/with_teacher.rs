//! Learning from a teacher by a passive search that goes on from round to round.
//!
//! It needs no word to have a sign, so it also serves a teacher that is content with many languages. A membership
//! oracle, if there is one, tests each hypothesis first, and signs the neighbours of each counterexample.

use super::knowledge::{Knowledge, renamed};
use super::near_misses::{near_misses, neighbours, passes};
use super::testing::Tester;
use super::tuning::TUNING;
use crate::pipeline::{Memory, Verified, solve};
use crate::task::{Algorithm, Options, Wanted};
use automata::Result;
use automata::search::if_done;
use automata::words::{Example, Lasso, Letter, places_of};
use fastrand::Rng;
use samples::Sample;

/// Random instances of the teacher's open letters. The least instance alone says little about many propositions.
struct Instances {
    words: Vec<Example>,
    random: Rng,
}

pub(super) fn learn(knowledge: &mut Knowledge, options: &Options) -> Result<Verified> {
    let accepted = search(knowledge, options, Wanted::Automaton, usize::MAX)?;
    Ok(accepted.expect("the rounds are bounded, and each answer is an automaton"))
}

/// An answer that the teacher is content with, unless it takes more than so many `searches`.
pub(super) fn search(
    knowledge: &mut Knowledge,
    options: &Options,
    wanted: Wanted,
    searches: usize,
) -> Result<Option<Verified>> {
    let mut memory = Memory::default();
    let mut instances = Instances { words: Vec::new(), random: Rng::with_seed(0) };
    let mut tester = Tester::default();
    let mut failed_tests = 0;
    // The paper's learners and the exact one are slow on many words.
    let wants_more_words = options.algorithm == Algorithm::Auto && !options.minimal;
    for round in 1..=searches {
        let more = if round > TUNING.instances_after { &instances.words[..] } else { &[] };
        let mut sample = knowledge.sample(more)?;
        // If single instances do not lead to a fitting hypothesis, the search gets the lines with their open letters.
        if knowledge.keeps_missing_instances() || sample.check_signs().is_err() {
            sample = knowledge.all_lines()?;
            knowledge.check_open_letters(&sample)?;
        }
        let can_ask = wants_more_words && knowledge.can_ask()?;
        let least_share =
            if can_ask || options.has_bounds() { TUNING.least_share_with_many_words } else { 0.0 };
        let effort = options.effort * effort_share(round).max(least_share);
        let options = Options { effort, ..options.within(&knowledge.control) };
        let answer = solve(&sample, &options, wanted, Some(&mut memory));
        let answer = answer.map_err(|error| knowledge.unless_out_of_time(error))?;
        let Some(hypothesis) = answer.answer().solution.automaton(&knowledge.control)? else {
            return Ok(None);
        };
        if can_ask && failed_tests < TUNING.failed_tests_per_round {
            let mut tests =
                near_misses(hypothesis, TUNING.tests_per_search, &mut tester, knowledge);
            tests.truncate(TUNING.tests_per_search);
            if if_done(passes(hypothesis, &tests, knowledge))? == Some(false) {
                failed_tests += 1;
                continue;
            }
        }
        failed_tests = 0;
        let Some(refutation) = knowledge.refutation(hypothesis)? else { return Ok(Some(answer)) };
        if refutation.has_new_names {
            memory = Memory::default();
            instances.words.clear();
        }
        match refutation.words.iter().find(|word| !word.is_finite()) {
            Some(word) if can_ask => {
                let words = neighbours(word, TUNING.tests_per_search, &mut tester, knowledge);
                if_done(knowledge.answers(&words))?;
            }
            _ => instances.add(&refutation.answer, knowledge),
        }
    }
    Ok(None)
}

/// The teacher corrects a poor guess sooner than a long search would. So most rounds get little
/// effort, but every `2^k`th round gets `2^k` times as much, in case the words suffice by now.
fn effort_share(round: usize) -> f64 {
    (TUNING.least_effort_share * f64::from(1 << round.trailing_zeros().min(11))).min(1.0)
}

impl Instances {
    /// The names of `answer` must be among those of the `knowledge`.
    fn add(&mut self, answer: &Sample, knowledge: &mut Knowledge) {
        let Some(labels) = answer.alphabet.open_letters() else { return };
        let places = places_of(answer.names(), &knowledge.names);
        for Example { word, positive } in answer.examples.iter() {
            for _ in 0..TUNING.instances_per_word {
                let instance = |&letter: &Letter| {
                    let valuation = labels[letter].draw(places.len(), &mut self.random);
                    knowledge.letter(renamed(&valuation, &places))
                };
                let letters = Vec::from_iter(word.letters().iter().map(instance));
                let (spoke, cycle) = letters.split_at(word.spoke().len());
                self.words.push(Example { word: Lasso::new(spoke, cycle), positive });
            }
        }
    }
}
