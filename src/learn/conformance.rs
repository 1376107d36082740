//! What every learner must do. A new one is tested by adding a line to [`LEARNERS`].

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use proptest::prelude::*;

use super::problem::options::Member::{self, Beam, DpaInf, Guards, Projection, Sprout};
use super::{Acceptance, Algorithm, Options, learn};
use crate::automata::{Automaton, Reading};
use crate::error::Error;
use crate::search::Observer;
use crate::testing::{KINDS, is_of_kind, naively_accepts, plain_sample, seeded, signed_words};
use crate::words::{Example, Sample};

/// The algorithm, the members left out, and whether the exact search follows.
const LEARNERS: [(Algorithm, &[Member], bool); 8] = [
    (Algorithm::Auto, &[], false),
    (Algorithm::Auto, &[Guards, Sprout, DpaInf], false),
    (Algorithm::Auto, &[Beam, Projection, Sprout, DpaInf], false),
    (Algorithm::Auto, &[Beam, Guards, DpaInf], false),
    (Algorithm::Auto, &[Beam, Guards, Sprout, DpaInf], false),
    (Algorithm::DpaInf, &[], false),
    (Algorithm::Sprout, &[], false),
    (Algorithm::Sprout, &[], true),
];

/// The exact search is exponential, so it is left out for samples of more than a few `words`.
fn learners(words: usize) -> impl Iterator<Item = Options> {
    let options = |(algorithm, without, minimal): (_, &[Member], _)| Options {
        algorithm,
        without: without.to_vec(),
        minimal,
        effort: 0.004,
        ..Options::default()
    };
    LEARNERS.into_iter().map(options).filter(move |options| !options.minimal || words <= 8)
}

/// The letters are the valuations of five propositions.
fn wide_sample(examples: &[Example]) -> Sample {
    let valuation = |&letter: &usize| Vec::from_iter((0..5).filter(|p| letter >> p & 1 == 1));
    let letters = |part: &[usize]| part.iter().map(valuation).collect();
    let words =
        examples.iter().map(|e| (e.positive, letters(e.word.spoke()), letters(e.word.cycle())));
    Sample::over_propositions(&["a", "b", "c", "d", "e"], words).unwrap()
}

/// Words that take every learner several steps.
fn hard_sample() -> Sample {
    let mut random = fastrand::Rng::with_seed(5);
    let word = |number: usize| {
        (random.bool(), vec![], (0..9).map(|bit| (512 + number) >> bit & 1).chain([2]).collect())
    };
    Sample::over_letters(&["a", "b", "c"], (0..60).map(word)).unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn is_consistent_and_of_the_kind_asked_for(examples in signed_words(3, 4, 30), kind in 0..KINDS.len()) {
        let (sample, acceptance) = (plain_sample(4, examples), KINDS[kind]);
        for options in learners(sample.len()) {
            let learned = learn(&sample, &Options { acceptance, ..options.clone() }).unwrap();
            let dpa = learned.automaton.table(&Reading::default()).unwrap().1;
            prop_assert!(sample.examples.iter().all(|e| naively_accepts(&dpa, 0, &e.word) == e.positive), "{options:?}");
            prop_assert!(is_of_kind(&dpa, acceptance), "{options:?}");
            prop_assert!(acceptance == Acceptance::CoBuchi || dpa.clone().reduced() == dpa, "{options:?}");
        }
    }

    #[test]
    fn is_consistent_and_complete_over_many_valuations(examples in signed_words(32, 3, 24), kind in 0..KINDS.len()) {
        let (sample, acceptance) = (wide_sample(&examples), KINDS[kind]);
        for options in learners(sample.len() + 4) {
            let text = learn(&sample, &Options { acceptance, ..options.clone() }).unwrap().automaton.to_string();
            let automaton: Automaton = text.parse().unwrap();
            prop_assert!(text.contains(" complete") && automaton.is_consistent_with(&sample), "{options:?}");
            prop_assert!(is_of_kind(&automaton.table(&Reading::default()).unwrap().1, acceptance), "{options:?}");
        }
    }
}

#[test]
fn is_deterministic() {
    let examples = hard_sample().examples.to_vec();
    let spread = |e: &Example| Example {
        word: e.word.map(|a| [5, 26, 11][a]).prefixed(&[e.word.cycle().iter().sum()]),
        ..*e
    };
    for sample in [hard_sample(), wide_sample(&Vec::from_iter(examples.iter().map(spread)))] {
        for options in learners(sample.len()) {
            let answers = [1, 2, 4].map(|threads| {
                let options = Options { threads: Some(threads), effort: 0.01, ..options.clone() };
                learn(&sample, &options).unwrap().automaton.to_string()
            });
            assert!(answers[0] == answers[1] && answers[1] == answers[2], "{options:?}");
        }
    }
}

#[test]
fn answers_without_work_or_time() {
    let sample = hard_sample();
    for options in learners(0) {
        let hurried =
            learn(&sample, &Options { timeout: Some(Duration::ZERO), ..options.clone() }).unwrap();
        assert!(hurried.timed_out && hurried.automaton.is_consistent_with(&sample), "{options:?}");
    }
    for options in learners(sample.len()) {
        let idle = learn(&sample, &Options { effort: 0.0, ..options.clone() }).unwrap();
        assert!(idle.automaton.is_consistent_with(&sample), "{options:?}");
        assert!(idle.steps.iter().all(|step| !["search", "guards"].contains(&step.name)));
    }
}

#[test]
fn is_cancellable() {
    for options in learners(0) {
        let cancel = Arc::new(AtomicBool::new(true));
        let options = Options { cancel: Some(cancel), ..options };
        assert_eq!(learn(&hard_sample(), &options).unwrap_err(), Error::Cancelled, "{options:?}");
    }
    // Now in the middle of the work, once the first step has ended.
    for (effort, minimal) in [(0.1, false), (0.0, true)] {
        let cancel = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&cancel);
        let observer = Some(Observer(Arc::new(move |_| flag.store(true, Ordering::Relaxed))));
        let options =
            Options { cancel: Some(cancel), observer, effort, minimal, ..Options::default() };
        assert_eq!(learn(&hard_sample(), &options).unwrap_err(), Error::Cancelled);
    }
}
