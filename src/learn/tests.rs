use std::time::Duration;

use crate::dpainf::characteristic_words;
use crate::pipeline::Repairer;
use crate::task::{Acceptance, Algorithm, Restriction};
use crate::testing::{KINDS, is_of_kind};
use automata::limits::Limits;
use automata::precise::Language;
use automata::testing::{
    dpa_of, dpas, lassos, naively_accepts, seeded, signed_words, ts_of, tuples,
};
use automata::words::{Example, Lasso, Letter};
use automata::{Automaton, Dpa, Error, Lengths, Reading, random_words};
use proptest::collection::vec;
use proptest::prelude::*;
use samples::AutomatonVerdicts;
use samples::testing::{plain_sample, with_least_valuations};

use super::*;

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Auto, Algorithm::DpaInf, Algorithm::Sprout];

fn quick(algorithm: Algorithm) -> Options {
    Options { algorithm, effort: 0.005, ..Options::default() }
}

fn table(sample: &Sample, options: &Options) -> Dpa {
    learn_automaton(sample, options).unwrap().automaton().table(&Reading::default()).unwrap().1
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

/// Whether some automaton of a kind with `states` states over two letters is consistent.
fn exists(states: usize, kind: Acceptance, examples: &[Example]) -> bool {
    // Nested cycles over two letters number at most one more than the states.
    let (first, count) = match kind {
        Acceptance::Parity => (0, states + 2),
        Acceptance::CoBuchi => (1, 2),
        _ => (0, 2),
    };
    tuples(2 * states, states).any(|targets| {
        let cycles =
            examples.iter().map(|e| ts_of(2, targets.clone()).recurring_transitions(&e.word));
        let cycles: Vec<_> = cycles.zip(examples.iter().map(|example| example.positive)).collect();
        !cycles.iter().any(|a| cycles.iter().any(|b| a.0 == b.0 && a.1 != b.1))
            && tuples(2 * states, count).any(|priorities| {
                let priority = |transition: &usize| (first + priorities[*transition]) as u32;
                let dpa = || dpa_of(2, (0..2 * states).map(|t| (targets[t], priority(&t))));
                cycles.iter().all(|(cycle, positive)| {
                    (cycle.iter().map(priority).min().unwrap() % 2 == 0) == *positive
                }) && is_of_kind(&dpa(), kind)
            })
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_learner_is_consistent_with_words_of_a_language(dpa in dpas(6, 2, 5), words in vec(lassos(2, 6), 0..80)) {
        let sample = plain_sample(2, signed_by(&dpa, words));
        for (algorithm, priorities) in ALGORITHMS.into_iter().flat_map(|a| [(a, None), (a, Some(3))]) {
            let learned = table(&sample, &Options { priorities, ..quick(algorithm) });
            prop_assert!(fits(&learned, &sample.examples.to_vec()) && priorities.is_none_or(|k| (learned.max_priority().value() as usize) < k));
        }
    }

    #[test]
    fn samples_over_formulas_are_learned(words in signed_words(9, 3, 25)) {
        let formulas = ["a", "!a&b", "a&c", "b&c&d", "1", "d&e", "a&b&c&d&e", "e", "c&!e"];
        let spelled = |part: &[Letter]| part.iter().map(|&letter| format!("{};", formulas[letter.index()])).collect::<String>();
        let line = |e: &Example| {
            format!("{} {} cycle{{{}}}\n", if e.positive { '+' } else { '-' }, spelled(e.word.spoke()), spelled(e.word.cycle()))
        };
        let sample = with_least_valuations(&format!("AP: a b c d e\n{}", words.iter().map(line).collect::<String>()));
        for algorithm in ALGORITHMS {
            let text = learn_automaton(&sample, &quick(algorithm)).unwrap().automaton().to_string();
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
    fn minimal_agrees_with_brute_force(examples in signed_words(2, 3, 11), kind in 0..KINDS.len()) {
        let sample = plain_sample(2, examples);
        let acceptance = KINDS[kind];
        // DPAInf's large answer leaves all the work to the exact search.
        let learned = learn_automaton(&sample, &Options { minimal: true, acceptance, ..quick(Algorithm::DpaInf) }).unwrap();
        let dpa = learned.automaton().table(&Reading::default()).unwrap().1;
        prop_assert!(fits(&dpa, &sample.examples.to_vec()) && is_of_kind(&dpa, acceptance));
        prop_assert_eq!(learned.answer().lower_bound, Some(dpa.states()));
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
    let target =
        dpa_of(2, [(1, 2), (2, 1), (3, 0), (0, 3), (4, 2), (1, 1), (2, 3), (4, 2), (0, 1), (3, 2)]);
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
    let learned = learn_automaton(&sample, &Options::default()).unwrap().automaton().to_string();
    assert!(learned.contains("\n[!0] ") && learned.contains("\n[0] "), "{learned}");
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
        let spoke = letters(3);
        let cycle = letters(3);
        let recurs =
            |proposition| cycle.iter().any(|letter: &Vec<usize>| letter.contains(&proposition));
        (recurs(13) || !recurs(4), spoke, cycle)
    });
    let names = Vec::from_iter((0..20).map(|number| format!("p{number}")));
    let learned =
        learn_automaton(&Sample::over_propositions(&names, words).unwrap(), &Options::default())
            .unwrap()
            .automaton()
            .clone();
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
        let learned = learn_automaton(&sample, &options).unwrap();
        assert!(learned.context.timed_out && learned.automaton().is_consistent_with(&sample));
        assert_eq!(learned.answer().lower_bound, Some(1));
    }
}

#[test]
fn very_long_loops_do_not_unsettle_a_characteristic_sample() {
    let target = automata::testing::table_of(include_str!("../../hoa-examples/two-classes.hoa"));
    let long = Lasso::new(&[], &[vec![Letter::new(1); 50_000], vec![Letter::new(2)]].concat());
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
    assert!(matches!(
        learn_automaton(&"+ (a)\n- (b)".parse().unwrap(), &options),
        Err(Error::RuledOut(_))
    ));
    assert_eq!(
        learn_automaton(&"+ (a)\n+ (b)".parse().unwrap(), &options)
            .unwrap()
            .automaton()
            .priorities(),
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
            (if q == 20 { 20 } else { 21 }, u32::from(q == 21))
        }
    };
    let dpa = dpa_of(2, (0..44).map(|t| step(t / 2, t % 2)));
    let sample = plain_sample(2, characteristic_words(dpa.clone(), &Limits::default()).unwrap());
    assert_eq!(
        table(&sample, &quick(Algorithm::DpaInf)).difference(&dpa, &Limits::default()).unwrap(),
        None
    );
}

#[test]
fn an_invariant_is_preferred_to_persistence() {
    let sample =
        "AP: p q\n+ cycle{p&q; !p&!q}\n+ !p&q; cycle{p&q}\n- cycle{p&!q}\n- p&q; cycle{!p&q; p&!q}";
    let learned =
        learn_automaton(&sample.parse().unwrap(), &Options::default()).unwrap().automaton().clone();
    assert!(
        learned.is_consistent_with(&"AP: p q\n- p&!q; cycle{p&q}".parse().unwrap()),
        "{learned}"
    );
}

type Letters = Vec<Vec<usize>>;

/// 600 words over 14 propositions, signed by "(p1 & !p6 & p9) is always followed by (p3 | p12)".
fn response_words() -> Vec<(bool, Letters, Letters)> {
    let mut random = fastrand::Rng::with_seed(8);
    let mut word = || {
        let rarity = random.u32(2..12);
        let mut letters = |length: usize| -> Vec<Vec<usize>> {
            let mut holds =
                |p: &usize| random.u32(..if [3, 12].contains(p) { rarity } else { 2 }) == 0;
            (0..length).map(|_| (0..14).filter(&mut holds).collect()).collect()
        };
        let spoke = letters(6);
        let cycle = letters(2);
        let grants = |a: &Vec<usize>| a.contains(&3) || a.contains(&12);
        let asks = |a: &Vec<usize>| a.contains(&1) && !a.contains(&6) && a.contains(&9);
        let waits =
            spoke.iter().chain(&cycle).fold(false, |waits, a| (waits || asks(a)) && !grants(a));
        (!waits || cycle.iter().any(grants), spoke, cycle)
    };
    (0..600).map(|_| word()).collect()
}

#[test]
fn guards_over_several_propositions_are_found_and_exceptions_added() {
    let names = Vec::from_iter((0..14).map(|number| format!("p{number}")));
    let response: Automaton = "HOA: v1 Start: 0 AP: 5 \"p1\" \"p6\" \"p9\" \"p3\" \"p12\" Alias: @r 0&!1&2 Alias: @g 3|4
        Acceptance: 1 Inf(0) --BODY-- State: 0 {0} [@r&!@g] 1 [!@r|@g] 0 State: 1 [@g] 0 [!@g] 1 --END--".parse().unwrap();
    let mut words = response_words();
    let options = Options { effort: 0.1, ..Options::default() };
    let clean =
        learn_automaton(&Sample::over_propositions(&names, words.clone()).unwrap(), &options)
            .unwrap();
    assert!(
        clean.automaton().is_equivalent(&response, &Limits::default()).unwrap(),
        "{}",
        clean.automaton().clone()
    );
    assert!(clean.answer().exceptions == 0 && !clean.answer().memorizes);

    words.iter_mut().take(3).for_each(|word| word.0 ^= true);
    let sample = Sample::over_propositions(&names, words.clone()).unwrap();
    let patched = learn_automaton(&sample, &options).unwrap();
    assert!(
        patched.automaton().is_consistent_with(&sample)
            && patched.answer().exceptions > 0
            && !patched.answer().memorizes
    );

    words.iter_mut().for_each(|word| word.0 = word.1[0].len() % 2 == word.2[1].len() % 2);
    let sample = Sample::over_propositions(&names, words).unwrap();
    let memorized = learn_automaton(&sample, &quick(Algorithm::Auto)).unwrap();
    assert!(memorized.automaton().is_consistent_with(&sample) && memorized.answer().memorizes);
    assert!(memorized.automaton().priorities() <= 32);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn exceptions_change_only_their_own_words(dpa in dpas(4, 2, 4), examples in signed_words(2, 4, 16), others in vec(lassos(2, 5), 30)) {
            let sample = plain_sample(2, examples.clone());
        let others = others.into_iter().filter(|word| examples.iter().all(|e| e.word != *word));
        // Under a guarantee, a positive exception is a prefix.
        for acceptance in [Acceptance::Parity, Acceptance::Guarantee] {
            let wrong = Vec::from_iter(examples.iter().filter(|e| dpa.misclassifies(e)).cloned());
            let restriction = &Restriction::new(&Options { acceptance, ..Options::default() }, &sample).unwrap();
            let repairer = Repairer { sample: &sample, restriction, control: &Control::default() };
            let patched = repairer.with_exceptions(&dpa.labelled(&sample.alphabet), &wrong, 0).unwrap();
            let patched = patched.table(&Reading::default()).unwrap().1;
            prop_assert!(fits(&patched, &examples));
            prop_assert!(acceptance == Acceptance::Guarantee || fits(&patched, &signed_by(&dpa, others.clone().collect())));
        }
    }

    #[test]
    fn tidying_labels_agrees_with_reducing_tables(dpa in dpas(8, 3, 4)) {
        let alphabet = plain_sample(3, Vec::new()).alphabet;
        prop_assert_eq!(dpa.labelled(&alphabet).tidied().unwrap().to_string(), dpa.reduced().labelled(&alphabet).to_string());
    }
}

/// The words `u(a)^ω` for all `u` of so many letters and a `b`, signed by the number that `u` spells.
fn numbered_words(length: usize, mut sign: impl FnMut(usize) -> bool) -> Sample {
    let example = |number: usize| {
        let spoke = (0..length).map(|bit| number >> bit & 1).chain([1]).map(Letter::new);
        let word = Lasso::new(&Vec::from_iter(spoke), &[Letter::new(0)]);
        Example { word, positive: sign(number) }
    };
    plain_sample(2, Vec::from_iter((0..1 << length).map(example)))
}

#[test]
fn errors_that_were_estimated_are_counted_in_the_answer() {
    let mut random = fastrand::Rng::with_seed(0);
    let flipped = Vec::from_iter((0..1 << 14).map(|_| random.u32(..100) == 0));
    let sample = numbered_words(14, |number| (number % 2 == 0) != flipped[number]);
    let learned = learn_automaton(&sample, &quick(Algorithm::Auto)).unwrap();
    assert!(learned.automaton().is_consistent_with(&sample));
    assert_eq!(
        learned.answer().exceptions,
        flipped.iter().filter(|&&is_flipped| is_flipped).count()
    );
}

#[test]
fn half_a_million_random_signs_are_refused() {
    let mut random = fastrand::Rng::with_seed(0);
    let options = Options { effort: 0.0, ..Options::default() };
    let refusal = learn_automaton(&numbered_words(19, |_| random.bool()), &options).err().unwrap();
    assert!(matches!(refusal, Error::Limit(cause) if cause.contains("too many to add")));
}
