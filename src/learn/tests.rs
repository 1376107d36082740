use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::automata::{Automaton, Priority, Reading, components};
use crate::limits::Limits;
use crate::precise::Language;
use crate::testing::{dpas, lassos, naively_accepts, plain_sample, seeded, signed_words, tuples};
use crate::words::{Example, Lasso};

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Auto, Algorithm::DpaInf, Algorithm::Sprout];
const KINDS: [Acceptance; 4] =
    [Acceptance::Parity, Acceptance::Buchi, Acceptance::CoBuchi, Acceptance::Weak];

fn quick(algorithm: Algorithm) -> Options {
    Options { algorithm, effort: 0.005, ..Options::default() }
}

fn table(sample: &Sample, options: &Options) -> Dpa {
    learn(sample, options).unwrap().automaton.table(&Reading::default()).unwrap().1
}

fn fits(dpa: &Dpa, examples: &[Example]) -> bool {
    examples.iter().all(|example| naively_accepts(dpa, 0, &example.word) == example.positive)
}

fn signed_by(dpa: &Dpa, words: Vec<Lasso>) -> Vec<Example> {
    words
        .into_iter()
        .map(|word| Example { positive: naively_accepts(dpa, 0, &word), word })
        .collect()
}

fn is_of_kind(dpa: &Dpa, kind: Acceptance) -> bool {
    let component = components(&dpa.ts);
    let inner = (0..dpa.ts.transitions())
        .filter(|&t| component[t / dpa.letters()] == component[dpa.ts.target(t)]);
    let inner: Vec<_> = inner.map(|t| (component[dpa.ts.target(t)], dpa.priorities[t])).collect();
    match kind {
        Acceptance::Parity => true,
        Acceptance::Buchi => dpa.max_priority() <= 1,
        Acceptance::CoBuchi => dpa.priorities.iter().all(|priority| (1..=2).contains(priority)),
        Acceptance::Weak => {
            dpa.max_priority() <= 1
                && inner.iter().all(|a| inner.iter().all(|b| a.0 != b.0 || a.1 == b.1))
        }
    }
}

/// Whether some automaton of a kind with `states` states over two letters is consistent.
fn exists(states: usize, kind: Acceptance, examples: &[Example]) -> bool {
    // Nested cycles over two letters number at most one more than the states.
    let (first, count) = match kind {
        Acceptance::Parity => (0, states + 2),
        Acceptance::CoBuchi => (1, 2),
        Acceptance::Buchi | Acceptance::Weak => (0, 2),
    };
    tuples(2 * states, states).any(|targets| {
        let cycles = examples.iter().map(|e| {
            dpainf::recurring_transitions(&crate::automata::Ts::new(2, targets.clone()), &e.word)
        });
        let cycles: Vec<_> = cycles.zip(examples.iter().map(|example| example.positive)).collect();
        !cycles.iter().any(|a| cycles.iter().any(|b| a.0 == b.0 && a.1 != b.1))
            && tuples(2 * states, count).any(|priorities| {
                let priority = |transition: &usize| (first + priorities[*transition]) as Priority;
                let dpa = || Dpa::new(2, (0..2 * states).map(|t| (targets[t], priority(&t))));
                cycles.iter().all(|(cycle, positive)| {
                    (cycle.iter().map(priority).min().unwrap() % 2 == 0) == *positive
                }) && is_of_kind(&dpa(), kind)
            })
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_learner_is_consistent_with_randomly_signed_words(examples in signed_words(3, 4, 30)) {
        let sample = plain_sample(4, examples);
        for (algorithm, acceptance) in ALGORITHMS.into_iter().flat_map(|a| KINDS.map(|kind| (a, kind))) {
            let dpa = table(&sample, &Options { acceptance, ..quick(algorithm) });
            prop_assert!(fits(&dpa, &sample.examples.to_vec()) && is_of_kind(&dpa, acceptance), "{algorithm:?} {acceptance:?}");
            prop_assert!(acceptance == Acceptance::CoBuchi || dpa.clone().reduced() == dpa);
        }
    }

    #[test]
    fn every_learner_is_consistent_with_words_of_a_language(dpa in dpas(6, 2, 5), words in vec(lassos(2, 6), 0..80)) {
        let sample = plain_sample(2, signed_by(&dpa, words));
        for (algorithm, priorities) in ALGORITHMS.into_iter().flat_map(|a| [(a, None), (a, Some(3))]) {
            let learned = table(&sample, &Options { priorities, ..quick(algorithm) });
            prop_assert!(fits(&learned, &sample.examples.to_vec()) && priorities.is_none_or(|k| (learned.max_priority() as usize) < k));
        }
    }

    #[test]
    fn samples_over_formulas_are_learned(words in signed_words(9, 3, 25)) {
        let formulas = ["a", "!a&b", "a&c", "b&c&d", "1", "d&e", "a&b&c&d&e", "e", "c&!e"];
        let spelled = |part: &[usize]| part.iter().map(|&letter| format!("{};", formulas[letter])).collect::<String>();
        let line = |e: &Example| {
            format!("{} {} cycle{{{}}}\n", if e.positive { '+' } else { '-' }, spelled(e.word.spoke()), spelled(e.word.cycle()))
        };
        let sample: Sample = format!("AP: a b c d e\n{}", words.iter().map(line).collect::<String>()).parse().unwrap();
        for algorithm in ALGORITHMS {
            let text = learn(&sample, &quick(algorithm)).unwrap().automaton.to_string();
            prop_assert!(text.contains(" complete") && text.parse::<Automaton>().unwrap().is_consistent_with(&sample));
        }
    }

    #[test]
    fn a_characteristic_sample_settles_the_answer(dpa in dpas(6, 2, 4), more in vec(lassos(2, 7), 0..60)) {
        let limits = &Limits::default();
        let words = characteristic_words(dpa.clone(), limits).unwrap();
        prop_assert!(fits(&dpa, &words));
        let precise = Language::by_residuals(dpa.clone(), limits).unwrap().precise_dpa(limits).unwrap();
        let superset = plain_sample(2, [words.clone(), signed_by(&dpa, more)].concat());
        let sample = plain_sample(2, words);
        let learned = table(&sample, &quick(Algorithm::DpaInf));
        prop_assert!(learned.states() <= precise.states());
        prop_assert_eq!(&table(&superset, &quick(Algorithm::DpaInf)), &learned);
        for answer in [learned, table(&sample, &quick(Algorithm::Auto)), table(&superset, &quick(Algorithm::Auto))] {
            prop_assert_eq!(answer.difference(&dpa, limits).unwrap(), None);
        }
    }

    #[test]
    fn minimal_agrees_with_brute_force(examples in signed_words(2, 3, 11), kind in 0..4usize) {
        let (sample, acceptance) = (plain_sample(2, examples), KINDS[kind]);
        // DPAInf's large answer leaves all the work to the exact search.
        let learned = learn(&sample, &Options { minimal: true, acceptance, ..quick(Algorithm::DpaInf) }).unwrap();
        let dpa = learned.automaton.table(&Reading::default()).unwrap().1;
        prop_assert!(fits(&dpa, &sample.examples.to_vec()) && is_of_kind(&dpa, acceptance));
        prop_assert_eq!(learned.lower_bound, Some(dpa.states()));
        prop_assert_eq!((1..=3).find(|&states| exists(states, acceptance, &sample.examples.to_vec())), Some(dpa.states()).filter(|&n| n <= 3));
    }

    #[test]
    fn random_samples_are_right_distinct_and_balanced(dpa in dpas(6, 2, 4), seed in any::<u64>()) {
        let words = random_words(&dpa, 60, Lengths::default(), seed, &Limits::default()).unwrap();
        prop_assert!(fits(&dpa, &words));
        prop_assert_eq!(plain_sample(2, words.clone()).len(), 60);
        for positive in [false, true] {
            let of_sign = |words: &[Example]| words.iter().filter(|word| word.positive == positive).count();
            let short = Lengths { max_spoke: Some(6), max_cycle: Some(6) };
            let available = of_sign(&random_words(&dpa, 10_000, short, 0, &Limits::default()).unwrap());
            prop_assert!(of_sign(&words) >= available.min(30), "{} of {available}", of_sign(&words));
        }
    }
}

#[test]
fn the_answer_does_not_depend_on_threads_or_on_the_order_of_words() {
    let target = Dpa::new(
        2,
        [(1, 2), (2, 1), (3, 0), (0, 3), (4, 2), (1, 1), (2, 3), (4, 2), (0, 1), (3, 2)],
    );
    let mut words = random_words(&target, 70, Lengths::default(), 7, &Limits::default()).unwrap();
    let answers = [1, 2, 4].map(|threads| {
        words.rotate_left(23);
        table(
            &plain_sample(2, words.clone()),
            &Options { threads: Some(threads), effort: 0.1, ..Options::default() },
        )
    });
    assert!(answers[0] == answers[1] && answers[1] == answers[2]);
}

#[test]
fn unseen_valuations_follow_the_shortest_label() {
    let sample: Sample =
        "AP: a b c\n+ cycle{a&b&c}\n+ cycle{a&!b&!c}\n- cycle{!a&b&!c}\n- cycle{!a&!b&c}"
            .parse()
            .unwrap();
    let learned = learn(&sample, &Options::default()).unwrap().automaton.to_string();
    assert!(learned.contains("\n[!0] 0 {") && learned.contains("\n[0] 0 {"), "{learned}");
}

#[test]
fn the_propositions_that_matter_are_found_among_many() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut letters = |most| {
        Vec::from_iter(
            (0..random.usize(1..=most)).map(|_| Vec::from_iter((0..20).filter(|_| random.bool()))),
        )
    };
    let words = (0..200).map(|_| {
        let (spoke, cycle) = (letters(3), letters(3));
        let recurs =
            |proposition| cycle.iter().any(|letter: &Vec<usize>| letter.contains(&proposition));
        (recurs(13) || !recurs(4), spoke, cycle)
    });
    let names = Vec::from_iter((0..20).map(|number| format!("p{number}")));
    let learned = learn(&Sample::over_propositions(&names, words).unwrap(), &Options::default())
        .unwrap()
        .automaton;
    let fairness = "HOA: v1 Start: 0 AP: 2 \"p4\" \"p13\" Acceptance: 2 Fin(0) | Inf(1) --BODY--
        State: 0 [0&1] 0 {0 1} [0&!1] 0 {0} [!0&1] 0 {1} [!0&!1] 0 --END--";
    assert!(
        learned.is_equivalent(&fairness.parse().unwrap(), &Limits::default()).unwrap(),
        "{learned}"
    );
}

#[test]
fn a_timeout_still_gives_a_consistent_answer_and_honest_bounds() {
    let sample: Sample = include_str!("../../hoa-examples/two-classes.txt").parse().unwrap();
    for algorithm in ALGORITHMS {
        let options = Options {
            algorithm,
            minimal: true,
            timeout: Some(Duration::ZERO),
            ..Options::default()
        };
        let learned = learn(&sample, &options).unwrap();
        assert!(learned.timed_out && learned.automaton.is_consistent_with(&sample));
        assert_eq!(learned.lower_bound, Some(1));
    }
}

#[test]
fn very_long_loops_do_not_unsettle_a_characteristic_sample() {
    let target = crate::testing::table_of(include_str!("../../hoa-examples/two-classes.hoa"));
    let long = Lasso::new(&[], &[vec![1; 50_000], vec![2]].concat());
    let words = [
        characteristic_words(target.clone(), &Limits::default()).unwrap(),
        signed_by(&target, vec![long]),
    ];
    let learned = table(&plain_sample(3, words.concat()), &quick(Algorithm::Auto));
    assert_eq!(learned.difference(&target, &Limits::default()).unwrap(), None);
}

#[test]
fn one_priority_is_ruled_out_by_a_negative_word() {
    let options = Options { priorities: Some(1), ..Options::default() };
    assert!(matches!(learn(&"+ (a)\n- (b)".parse().unwrap(), &options), Err(Error::RuledOut(_))));
    assert_eq!(
        learn(&"+ (a)\n+ (b)".parse().unwrap(), &options).unwrap().automaton.priorities(),
        1
    );
}

#[test]
fn a_characteristic_sample_reaches_classes_deeper_than_its_words_are_long() {
    // The words that start with (ab)^10.
    let step = |q: usize, a: usize| {
        if q < 20 && a == q % 2 {
            (q + 1, 0)
        } else {
            (if q == 20 { 20 } else { 21 }, Priority::from(q == 21))
        }
    };
    let dpa = Dpa::new(2, (0..44).map(|t| step(t / 2, t % 2)));
    let sample = plain_sample(2, characteristic_words(dpa.clone(), &Limits::default()).unwrap());
    assert_eq!(
        table(&sample, &quick(Algorithm::DpaInf)).difference(&dpa, &Limits::default()).unwrap(),
        None
    );
}
