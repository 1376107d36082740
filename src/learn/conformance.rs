//! What every learner must do. Each member of the schedule is tested alone, and needs a planted target.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use proptest::prelude::*;

use super::auto::{SCHEDULE, Team};
use super::gradient::tests::with_long_loops;
use super::{Acceptance, Algorithm, Learned, Options, passive};
use crate::automata::{Automaton, Reading};
use crate::error::{Error, Result};
use crate::library::RandomWords;
use crate::ltl::Formula;
use crate::search::Observer;
use crate::testing::{KINDS, is_of_kind, naively_accepts, plain_sample, seeded, signed_words};
use crate::words::{Example, Letter, Sample, Word};

#[derive(Clone, Debug)]
struct Learner {
    options: Options,
    /// The only member of the default learner, if there is just one.
    member: Option<&'static str>,
}

impl Learner {
    fn learn(&self, sample: &Sample, change: impl FnOnce(&mut Options)) -> Result<Learned> {
        let mut options = self.options.clone();
        change(&mut options);
        passive::learn(
            sample,
            &options,
            self.member.map(|only| Team::of(|name| name == only)).as_mut(),
        )
    }
}

/// The exact search is exponential, so it is left out for samples of more than a few `words`.
fn learners(words: usize) -> impl Iterator<Item = Learner> {
    let learner = |algorithm, minimal, member| Learner {
        options: Options { algorithm, minimal, effort: 0.004, ..Options::default() },
        member,
    };
    let alone = SCHEDULE.iter().map(move |entry| learner(Algorithm::Auto, false, Some(entry.name)));
    let algorithms = [Algorithm::Auto, Algorithm::DpaInf, Algorithm::Sprout]
        .map(|own| learner(own, false, None));
    alone.chain(algorithms).chain((words <= 8).then(|| learner(Algorithm::Sprout, true, None)))
}

/// A language of the kind that `member` is there for, and a sample of it.
fn planted(member: &str) -> (Automaton, Sample) {
    let (hoa, words) = match member {
        "beam" => (include_str!("../../hoa-examples/l3.hoa"), 300),
        "sprout" | "voting" => (include_str!("../../hoa-examples/response.hoa"), 300),
        "dpainf" => (include_str!("../../hoa-examples/two-classes.hoa"), 0),
        "guards" => (
            r#"HOA: v1 Start: 0 AP: 5 "a" "b" "c" "d" "e" Acceptance: 1 Inf(0) --BODY--
            State: 0 [0&!1] 1 [!0&2] 0 {0} [!0&!2] 0 [0&1] 0 State: 1 [3&4] 0 {0} [!3] 1 [3&!4] 1 --END--"#,
            0,
        ),
        "formulas" => {
            let formula: Formula = "GF a -> G(b -> F c) & G(d & e -> X a)".parse().unwrap();
            let target = formula.to_automaton(&Default::default()).unwrap();
            return (target.clone(), signed_by(&target, 1500));
        }
        "gradient" => return with_long_loops(1500),
        "merging" => {
            // No `b` comes at every third step, which no formula can say.
            let target: Automaton = r#"HOA: v1 Start: 0 AP: 1 "b" Acceptance: 0 t --BODY--
                State: 0 [t] 1 State: 1 [t] 2 State: 2 [!0] 0 --END--"#
                .parse()
                .unwrap();
            let trace = |code: usize| {
                let steps = (0..code.ilog2())
                    .map(|bit| Vec::from_iter((code >> bit & 1 == 1).then_some(0)));
                Word::finite(&["b"], false, steps.collect())
                    .map(|own| (target.accepts(&own), own))
                    .unwrap()
            };
            let sample = Sample::from_words((2..256).map(trace)).unwrap();
            return (target, sample);
        }
        _ => panic!("{member} needs a planted target"),
    };
    let (target, reading): (Automaton, _) = (hoa.parse().unwrap(), Reading::default());
    let sample = match words {
        _ if target.propositions().len() >= 5 || member == "voting" => signed_by(&target, 800),
        0 => target.characteristic_sample(&reading).unwrap(),
        _ => target.random_sample(words, &RandomWords::default(), &reading).unwrap(),
    };
    (target, sample)
}

/// So many `words` of random valuations.
fn signed_by(target: &Automaton, words: usize) -> Sample {
    let (mut random, names) = (fastrand::Rng::with_seed(1), target.propositions());
    let mut letters = |least| {
        let (length, bias) = (random.u32(least..5), random.u32(2..7));
        Vec::from_iter(
            (0..length)
                .map(|_| Vec::from_iter((0..names.len()).filter(|_| random.u32(..8) < bias))),
        )
    };
    let unsigned =
        Sample::over_propositions(names, (0..words).map(|_| (true, letters(0), letters(1))))
            .unwrap();
    Sample::from_words(unsigned.words().map(|(_, word)| (target.accepts(&word), word))).unwrap()
}

#[test]
fn each_member_finds_a_target_of_its_kind_by_itself() {
    for learner in learners(usize::MAX) {
        let Some(member) = learner.member else { continue };
        let (target, sample) = planted(member);
        let noise = (member == "voting").then_some(1.0);
        let flipped = sample
            .words()
            .zip(0..)
            .map(|((sign, word), n)| (sign != (noise.is_some() && n % 25 == 7), word));
        let effort = if member == "gradient" { 0.1 } else { 0.05 };
        let change = |options: &mut Options| (options.effort, options.noise) = (effort, noise);
        let given =
            if noise.is_some() { Sample::from_words(flipped).unwrap() } else { sample.clone() };
        let learned = learner.learn(&given, change).unwrap();
        assert_eq!((learned.learner, learned.exceptions), (member, 0));
        let difference = target.counterexample(&learned.automaton, &Default::default()).unwrap();
        assert_eq!(difference, None, "{member}");
    }
}

/// The letters are the valuations of five propositions.
fn wide_sample(examples: &[Example]) -> Sample {
    let valuation =
        |&letter: &Letter| Vec::from_iter((0..5).filter(|p| letter.index() >> p & 1 == 1));
    let letters = |part: &[Letter]| part.iter().map(valuation).collect();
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
        for learner in learners(sample.len()) {
            let learned = learner.learn(&sample, |options| options.acceptance = acceptance).unwrap();
            let dpa = learned.automaton.table(&Reading::default()).unwrap().1;
            prop_assert!(sample.examples.iter().all(|e| naively_accepts(&dpa, 0, &e.word) == e.positive), "{learner:?}");
            prop_assert!(is_of_kind(&dpa, acceptance), "{learner:?}");
            prop_assert!(acceptance == Acceptance::CoBuchi || dpa.clone().reduced() == dpa, "{learner:?}");
        }
    }

    #[test]
    fn is_consistent_and_complete_over_many_valuations(examples in signed_words(32, 3, 24), kind in 0..KINDS.len()) {
        let (sample, acceptance) = (wide_sample(&examples), KINDS[kind]);
        for learner in learners(sample.len() + 4) {
            let text = learner.learn(&sample, |options| options.acceptance = acceptance).unwrap().automaton.to_string();
            let automaton: Automaton = text.parse().unwrap();
            prop_assert!(text.contains(" complete") && automaton.is_consistent_with(&sample), "{learner:?}");
            prop_assert!(is_of_kind(&automaton.table(&Reading::default()).unwrap().1, acceptance), "{learner:?}");
        }
    }
}

#[test]
fn is_deterministic() {
    let examples = hard_sample().examples.to_vec();
    let spread = |e: &Example| Example {
        word: e
            .word
            .map(|a| Letter::new([5, 26, 11][a.index()]))
            .prefixed(&[Letter::new(e.word.cycle().iter().map(|a| a.index()).sum())]),
        ..*e
    };
    for sample in [hard_sample(), wide_sample(&Vec::from_iter(examples.iter().map(spread)))] {
        for learner in learners(sample.len()) {
            let answers = [1, 2, 4].map(|threads| {
                let change = |options: &mut Options| {
                    (options.threads, options.effort) = (Some(threads), 0.01)
                };
                learner.learn(&sample, change).unwrap().automaton.to_string()
            });
            assert!(answers[0] == answers[1] && answers[1] == answers[2], "{learner:?}");
        }
    }
}

#[test]
fn answers_without_work_or_time() {
    let sample = hard_sample();
    for learner in learners(0) {
        let hurried =
            learner.learn(&sample, |options| options.timeout = Some(Duration::ZERO)).unwrap();
        assert!(hurried.timed_out && hurried.automaton.is_consistent_with(&sample), "{learner:?}");
    }
    for learner in learners(sample.len()) {
        let idle = learner.learn(&sample, |options| options.effort = 0.0).unwrap();
        assert!(idle.automaton.is_consistent_with(&sample), "{learner:?}");
        assert!(idle.steps.iter().all(|step| !["beam", "guards"].contains(&step.name)));
    }
}

#[test]
fn is_cancellable() {
    for learner in learners(0) {
        let cancel = Arc::new(AtomicBool::new(true));
        let outcome = learner.learn(&hard_sample(), |options| options.cancel = Some(cancel));
        assert_eq!(outcome.unwrap_err(), Error::Cancelled, "{learner:?}");
    }
    // Now in the middle of the work, once the first step has ended.
    for (effort, minimal) in [(0.1, false), (0.0, true)] {
        let cancel = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&cancel);
        let observer = Some(Observer(Arc::new(move |_| flag.store(true, Ordering::Relaxed))));
        let options =
            Options { cancel: Some(cancel), observer, effort, minimal, ..Options::default() };
        assert_eq!(super::learn(&hard_sample(), &options).unwrap_err(), Error::Cancelled);
    }
}
