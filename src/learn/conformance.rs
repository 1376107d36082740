//! What every learner must do. Each member of the schedule is tested alone, on words of a kind that it is
//! scheduled for. So it needs a planted target.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::auto::{Ranking, SCHEDULE, Team};
use crate::dpainf::characteristic_sample;
use crate::members::gradient::with_long_loops;
use crate::pipeline::{Memory, Verified};
use crate::task::{Acceptance, Algorithm, Options, Task, Turn, Wanted};
use crate::testing::{KINDS, is_of_kind};
use crate::{learn_automaton, pipeline};
use automata::search::{Control, Observer, Stop};
use automata::testing::{naively_accepts, seeded, signed_words};
use automata::words::{Example, Letter};
use automata::{Automaton, Error, Lengths, Reading, Result};
use ltl::Formula;
use proptest::prelude::*;
use samples::testing::{plain_sample, signed_by};
use samples::{AutomatonVerdicts, Sample, finite_trace, random_runs, random_sample};

#[derive(Clone, Debug)]
struct Learner {
    options: Options,
    /// The only member of the default learner, if there is just one.
    member: Option<&'static str>,
}

impl Learner {
    fn learn(&self, sample: &Sample, change: impl FnOnce(&mut Options)) -> Result<Verified> {
        let mut options = self.options.clone();
        change(&mut options);
        let mut memory = self.member.map(|member| Memory::of_team(Team::of_one(member)));
        pipeline::solve(sample, &options, Wanted::Automaton, memory.as_mut())
    }
}

/// The exact search is exponential, so it is left out for samples of more than a few `words`.
fn learners(words: usize) -> impl Iterator<Item = Learner> {
    let learner = |algorithm, minimal, member| Learner {
        options: Options { algorithm, minimal, effort: 0.004, ..Options::default() },
        member,
    };
    let alone = SCHEDULE.iter().map(move |entry| learner(Algorithm::Auto, false, Some(entry.name)));
    let algorithms = [Algorithm::Auto, Algorithm::DpaInf, Algorithm::Sprout];
    let whole = algorithms.map(|algorithm| learner(algorithm, false, None));
    alone.chain(whole).chain((words <= 8).then(|| learner(Algorithm::Sprout, true, None)))
}

/// The names of the samples that are planted for `member`. Most members have a single sample, named after them.
fn cases(member: &'static str) -> Vec<&'static str> {
    if member == "merging" { vec!["finite traces", "whole runs"] } else { vec![member] }
}

/// Each member alone, with its name and each of its cases.
fn members() -> impl Iterator<Item = (&'static str, &'static str, Learner)> {
    let mut all = Vec::new();
    for mut learner in learners(usize::MAX) {
        let Some(member) = learner.member else { continue };
        // The voting beam gets turns only if signs may be wrong.
        learner.options.noise = (member == "voting").then_some(1.0);
        all.extend(cases(member).into_iter().map(|case| (member, case, learner.clone())));
    }
    all.into_iter()
}

/// A language for one of the [`cases`], and a sample of it.
fn planted(case: &str) -> (Automaton, Sample) {
    let (hoa, words) = match case {
        "beam" => (include_str!("../../hoa-examples/l3.hoa"), 300),
        // Votes tell states apart only by their residual languages, and these all differ.
        "voting" => (
            r#"HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0) --BODY--
            State: 0 [0] 1 [!0] 0 {0} State: 1 [0] 2 [!0] 1 State: 2 [0] 0 [!0] 3
            State: 3 [0] 3 {0} [!0] 1 --END--"#,
            600,
        ),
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
        "covering" => {
            let formula: Formula = "G!(a & b) -> G(c -> X d) & G(d & e -> X!a)".parse().unwrap();
            let target = formula.to_automaton(&Default::default()).unwrap();
            return (target.clone(), signed_by(&target, 1500));
        }
        "whole runs" => {
            // The number of `a` is a multiple of 3, which no formula can say.
            let target: Automaton = r#"HOA: v1 Start: 0 AP: 2 "a" "alive" Acceptance: 1 Inf(0) --BODY--
                State: 0 [0&1] 1 [!0&1] 0 [!1] 3 State: 1 [0&1] 2 [!0&1] 1 State: 2 [0&1] 0 [!0&1] 2 State: 3 [!1] 3 {0} --END--"#
                .parse()
                .unwrap();
            return (target.clone(), random_runs(&target, 300, None, 0).unwrap());
        }
        "gradient" => return with_long_loops(1500),
        "finite traces" => {
            // No `b` comes at every third step, which no formula can say.
            let target: Automaton = r#"HOA: v1 Start: 0 AP: 1 "b" Acceptance: 0 t --BODY--
                State: 0 [t] 1 State: 1 [t] 2 State: 2 [!0] 0 --END--"#
                .parse()
                .unwrap();
            let trace = |code: usize| {
                let steps = (0..code.ilog2())
                    .map(|bit| Vec::from_iter((code >> bit & 1 == 1).then_some(0)));
                finite_trace(&["b"], false, steps.collect())
                    .map(|trace| (target.accepts(&trace), trace))
                    .unwrap()
            };
            let sample = Sample::from_words((2..256).map(trace)).unwrap();
            return (target, sample);
        }
        _ => panic!("{case} needs a planted target"),
    };
    let (target, reading): (Automaton, _) = (hoa.parse().unwrap(), Reading::default());
    let sample = match words {
        _ if target.propositions().len() >= 5 => signed_by(&target, 800),
        0 => characteristic_sample(&target, &reading).unwrap(),
        _ => random_sample(&target, words, Lengths::default(), 0, &reading).unwrap(),
    };
    (target, sample)
}

#[test]
fn each_member_finds_a_target_of_its_kind_by_itself() {
    for (member, case, learner) in members() {
        let (target, sample) = planted(case);
        let effort = if member == "gradient" { 0.1 } else { 0.05 };
        let learned = learner.learn(&sample, |options| options.effort = effort).unwrap();
        assert_eq!((learned.answer().learner, learned.answer().exceptions), (member, 0));
        assert_eq!(
            target.counterexample(learned.automaton(), &Default::default()).unwrap(),
            None,
            "{member}"
        );
    }
}

/// The planted sample of `case` with a few words more, which break its pattern. DPAInf would have nothing
/// to offer then, so it gets none.
fn disturbed(case: &str, seed: u64) -> Sample {
    let (target, sample) = planted(case);
    let mut random = fastrand::Rng::with_seed(seed);
    let mut words = Vec::from_iter(sample.words());
    for _ in 0..if case == "dpainf" { 0 } else { 3 } {
        let place = random.usize(words.len() * 3 / 5..words.len());
        // A finite trace that turns negative must be a longest one, or it would contradict its continuations.
        if words[place].0 || case != "finite traces" {
            words[place].0 = !target.accepts(&words[place].1);
        }
    }
    let words = Sample::from_words(words).unwrap();
    if sample.has_whole_runs() { words.into_whole_runs().unwrap() } else { words }
}

#[test]
fn each_member_gives_the_answer_and_that_is_consistent_and_the_same_on_any_threads() {
    for ((member, case, learner), seed) in members().flat_map(|it| [(it.clone(), 1), (it, 2)]) {
        let sample = disturbed(case, seed);
        let [first, second, third] = [1, 2, 4].map(|threads| {
            let change = |options: &mut Options| {
                options.threads = Some(threads);
                options.effort = 0.03;
            };
            learner.learn(&sample, change).unwrap()
        });
        // If the member had offered nothing, the answer would be a repaired constant.
        assert_eq!(first.answer().learner, member);
        let wrong = first.automaton().misclassified_indices(&sample).len();
        assert_eq!(wrong, if member == "voting" { 3 } else { 0 }, "{member}");
        for other in [second, third] {
            assert_eq!(other.automaton().to_string(), first.automaton().to_string(), "{member}");
        }
    }
}

/// The scheduler also looks at the flag between turns, so this calls the members themselves.
#[test]
fn each_member_heeds_a_cancellation_within_its_turn() {
    for (name, case, _) in members() {
        let entry = SCHEDULE.iter().find(|entry| entry.name == name).unwrap();
        let task = &Task::new(&planted(case).1, false);
        let cancel = Arc::new(AtomicBool::new(false));
        let control = &Control::new(Default::default(), None, Some(Arc::clone(&cancel)), None);
        let mut member = (entry.new)();
        member.begin(task, 1.0);
        let mut turn = || {
            let judge = &mut Ranking::new(task, control);
            member.work(Turn { task, control, judge, effort: 1.0, work: 10_000_000 })
        };
        if entry.name != "dpainf" {
            turn().unwrap();
        }
        cancel.store(true, Ordering::Relaxed);
        assert!(matches!(turn(), Err(Stop::Failed(Error::Cancelled))), "{}", entry.name);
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
        let sample = plain_sample(4, examples);
        let acceptance = KINDS[kind];
        for learner in learners(sample.len()) {
            let learned = learner.learn(&sample, |options| options.acceptance = acceptance).unwrap();
            let dpa = learned.automaton().table(&Reading::default()).unwrap().1;
            prop_assert!(sample.examples.iter().all(|e| naively_accepts(&dpa, 0, &e.word) == e.positive), "{learner:?}");
            prop_assert!(is_of_kind(&dpa, acceptance), "{learner:?}");
            prop_assert!(acceptance == Acceptance::CoBuchi || dpa.clone().reduced() == dpa, "{learner:?}");
        }
    }

    #[test]
    fn is_consistent_and_complete_over_many_valuations(examples in signed_words(32, 3, 24), kind in 0..KINDS.len()) {
        let sample = wide_sample(&examples);
        let acceptance = KINDS[kind];
        for learner in learners(sample.len() + 4) {
            let text = learner.learn(&sample, |options| options.acceptance = acceptance).unwrap().automaton().to_string();
            let automaton: Automaton = text.parse().unwrap();
            prop_assert!(text.contains(" complete") && automaton.is_consistent_with(&sample), "{learner:?}");
            prop_assert!(is_of_kind(&automaton.table(&Reading::default()).unwrap().1, acceptance), "{learner:?}");
        }
    }
}

#[test]
fn is_deterministic_on_random_signs() {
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
                learner.learn(&sample, change).unwrap().automaton().to_string()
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
        assert!(
            hurried.context.timed_out && hurried.automaton().is_consistent_with(&sample),
            "{learner:?}"
        );
    }
    for learner in learners(sample.len()) {
        let idle = learner.learn(&sample, |options| options.effort = 0.0).unwrap();
        assert!(idle.automaton().is_consistent_with(&sample), "{learner:?}");
        assert!(idle.context.steps.iter().all(|step| !["beam", "guards"].contains(&step.name)));
    }
}

#[test]
fn is_cancellable() {
    for learner in learners(0).filter(|learner| learner.member.is_none()) {
        let cancel = Arc::new(AtomicBool::new(true));
        let outcome = learner.learn(&hard_sample(), |options| options.cancel = Some(cancel));
        assert_eq!(outcome.err(), Some(Error::Cancelled), "{learner:?}");
    }
    // Now the flag is set in the middle of the work, once the first step has ended.
    for (effort, minimal) in [(0.1, false), (0.0, true)] {
        let cancel = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&cancel);
        let observer = Some(Observer::new(move |_| flag.store(true, Ordering::Relaxed)));
        let options =
            Options { cancel: Some(cancel), observer, effort, minimal, ..Options::default() };
        assert_eq!(learn_automaton(&hard_sample(), &options).err(), Some(Error::Cancelled));
    }
}
