//! Learning from a teacher by a passive search that goes on from round to round.
//!
//! It needs no word to have a sign, so it also serves a teacher that is content with many languages. A membership
//! oracle, if there is one, tests each hypothesis first, and signs the neighbours of each counterexample.

use fastrand::Rng;

use super::knowledge::{Knowledge, Refutation, renamed};
use super::near_misses::{near_misses, neighbours, passes};
use super::testing::Tester;
use super::tuning::TUNING;
use crate::error::Result;
use crate::learn::path::{Memory, Verified, solve};
use crate::learn::problem::{Algorithm, Learned, Options};
use crate::learn::request::Wanted;
use crate::search::if_done;
use crate::words::{Example, Label, Lasso, places_of};

/// Teachers such as Spot answer with formulas of which every valuation is a counterexample. Only the
/// least one is promised, but it says little about many propositions. So others are added as guesses.
struct Guesses {
    words: Vec<Example>,
    random: Rng,
}

pub(super) fn learn(knowledge: &mut Knowledge, options: &Options) -> Result<Learned> {
    let accepted = search(knowledge, options, Wanted::Automaton, usize::MAX)?;
    Ok(accepted.expect("the teacher's rounds are bounded").into())
}

/// An answer that the teacher is content with, unless it takes more than so many `searches`.
pub(super) fn search(
    knowledge: &mut Knowledge,
    options: &Options,
    wanted: Wanted,
    searches: usize,
) -> Result<Option<Verified>> {
    let mut memory = Memory::default();
    let mut guesses = Guesses { words: Vec::new(), random: Rng::with_seed(0) };
    let mut tester = Tester::default();
    let mut failed_tests = 0;
    // The paper's learners and the exact one are slow on many words.
    let wants_more_words = options.algorithm == Algorithm::Auto && !options.minimal;
    for round in 1..=searches {
        let guessed = if trusts_guesses(round) { &guesses.words[..] } else { &[] };
        let mut sample = knowledge.sample(guessed);
        // A guess that contradicts a bound would end the run.
        if sample.check_signs().is_err() || options.has_bounds() {
            guesses.words.clear();
            sample = knowledge.sample(&[]);
        }
        let can_ask = wants_more_words && knowledge.can_ask()?;
        let least_share =
            if can_ask || options.has_bounds() { TUNING.least_share_with_many_words } else { 0.0 };
        let effort = options.effort * effort_share(round).max(least_share);
        let answer =
            solve(&sample, &Options { effort, ..options.clone() }, wanted, Some(&mut memory))?;
        let Some(hypothesis) = answer.automaton(&options.control())? else { return Ok(None) };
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
            guesses.words.clear();
        }
        match refutation.words.iter().find(|word| !word.is_finite()) {
            Some(word) if can_ask => {
                let words = neighbours(word, TUNING.tests_per_search, &mut tester, knowledge);
                if_done(knowledge.answers(&words))?;
            }
            _ => guesses.add(&refutation, knowledge),
        }
    }
    Ok(None)
}

/// A teacher may mean unnamed propositions to be false. Then the guesses mislead, so they are left
/// out for ever longer stretches.
fn trusts_guesses(round: usize) -> bool {
    round > TUNING.guess_after && (round < 512 || round.ilog2().is_multiple_of(2))
}

/// The teacher corrects a poor guess sooner than a long search would. So most rounds get little
/// effort, but every `2^k`th round gets `2^k` times as much, in case the words suffice by now.
fn effort_share(round: usize) -> f64 {
    (TUNING.least_effort_share * f64::from(1 << round.trailing_zeros().min(11))).min(1.0)
}

impl Guesses {
    fn add(&mut self, Refutation { answer, .. }: &Refutation, knowledge: &mut Knowledge) {
        if knowledge.is_plain {
            return;
        }
        let places = places_of(answer.alphabet.names(), &knowledge.names);
        let unnamed =
            Vec::from_iter((0..knowledge.names.len()).filter(|&p| !places.contains(&Some(p))));
        for Example { word, positive } in answer.examples.iter() {
            let labels: Vec<Label> =
                word.letters().iter().map(|&class| answer.alphabet.label(&[class])).collect();
            for _ in 0..TUNING.guesses_per_word {
                let letter = |label: &Label| {
                    let mut valuation =
                        renamed(&label.draw(places.len(), &mut self.random), &places);
                    unnamed
                        .iter()
                        .for_each(|&proposition| valuation.set(proposition, self.random.bool()));
                    knowledge.letter(valuation)
                };
                let letters = Vec::from_iter(labels.iter().map(letter));
                let (spoke, cycle) = letters.split_at(word.spoke().len());
                self.words.push(Example { word: Lasso::new(spoke, cycle), positive });
            }
        }
    }
}
