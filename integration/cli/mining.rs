//! `learn --mine`.

use dpainf::{Formula, Options, Sample, Word, learn_formula};
use fastrand::Rng;
use predicates::prelude::*;
use predicates::str::contains;

use crate::{dpainf, refused, stdout};

const NAMES: [&str; 5] = ["a", "b", "c", "d", "e"];

fn mined(sample: &Sample) -> Vec<String> {
    let mut options = Options::default();
    (options.mine, options.effort) = (true, 0.03);
    let learned = learn_formula(sample, &options).unwrap();
    assert!(learned.formula.misclassified(sample).is_empty());
    for of_one_variable in learned.parts.chunk_by(|a, b| a.variable == b.variable) {
        let bits = of_one_variable.iter().filter_map(|part| Some(part.evidence?.bits));
        assert!(bits.is_sorted_by(|a, b| a >= b));
    }
    learned.parts.iter().map(|part| part.formula.to_string()).collect()
}

/// Each proposition is true with its own chance in 100, or else keeps its value with that chance.
fn steps(count: usize, chances: [u32; 5], is_lasting: bool, random: &mut Rng) -> Vec<Vec<usize>> {
    let mut values = [false; 5];
    let step = |_| {
        (0..5).for_each(|name| {
            values[name] = (random.u32(..100) < chances[name]) == (!is_lasting || values[name])
        });
        Vec::from_iter((0..5).filter(|&name| values[name]))
    };
    (0..count).map(step).collect()
}

fn lassos(count: usize, chances: [u32; 5], random: &mut Rng) -> Sample {
    let word = |_| {
        let [spoke, cycle] =
            [0, 1].map(|least| steps(random.usize(least..5), chances, false, random));
        (true, spoke, cycle)
    };
    Sample::over_propositions(&NAMES, (0..count).map(word)).unwrap()
}

#[test]
fn random_words_give_next_to_nothing() {
    let (random, mut found) = (&mut Rng::with_seed(0), Vec::new());
    for chances in [[50; 5], [10, 20, 50, 80, 95]] {
        found
            .extend([40, 600].into_iter().flat_map(|count| mined(&lassos(count, chances, random))));
        for is_lasting in [false, true] {
            let log =
                Word::finite(&NAMES, false, steps(3000, chances, is_lasting, random)).unwrap();
            found.extend(mined(&Sample::from_words([(true, log)]).unwrap()));
        }
    }
    assert!(found.len() <= 1, "{found:?}");
}

#[test]
fn planted_properties_are_found_and_negative_words_rejected() {
    let target: Formula = "G(a -> F b) & G!(c & d)".parse().unwrap();
    let words = lassos(4000, [40, 40, 35, 35, 50], &mut Rng::with_seed(1));
    let good = || words.words().filter(|(_, word)| target.accepts(word));
    let mut found = mined(&Sample::from_words(good()).unwrap());
    found.sort();
    assert_eq!(found, ["G!(c & d)", "G(a -> F b)"]);
    let odd = (false, Word::finite(&NAMES, false, vec![vec![0, 1, 2, 4]; 9]).unwrap());
    assert!(
        mined(
            &Sample::from_words(good().filter(|(_, word)| word.cycle().len() > 1).chain([odd]))
                .unwrap()
        )
        .len()
            > 2
    );
}

#[test]
fn a_rule_that_is_seldom_put_to_the_test_is_found() {
    let target: Formula = "G(a & b & c -> X!d)".parse().unwrap();
    let words = lassos(1200, [35; 5], &mut Rng::with_seed(3));
    let good = Sample::from_words(words.words().filter(|(_, word)| target.accepts(word)));
    assert_eq!(mined(&good.unwrap()), [target.to_string()]);
}

/// A table of steps in which `b` follows each `a`.
fn log(count: usize) -> String {
    let mut before = false;
    let row = |step: Vec<usize>| {
        let [a, b] = [0, 1].map(|name| step.contains(&name));
        format!("{a},{}\n", std::mem::replace(&mut before, a) || b)
    };
    "a,b\n".to_owned()
        + &String::from_iter(
            steps(count, [40; 5], false, &mut Rng::with_seed(2)).into_iter().map(row),
        )
}

#[test]
fn one_log_gives_a_property_with_its_evidence() {
    let (log, flags) = (log(1500), ["learn", "--mine", "--effort=0.03", "--positive", "-"]);
    // Nothing is known of the step after the last one, so that is no test.
    let tests = log.lines().rev().skip(1).filter(|row| row.starts_with("true")).count();
    let told = || {
        contains(format!("{tests} times, saves"))
            .and(contains(format!(r#""tests":{tests},"bits":"#)))
    };
    dpainf(&[&flags[..], &["--emit=ltl", "-v", "--stats"]].concat(), &log)
        .stdout("G(a -> X b)\n")
        .stderr(told());
    let answers = ["--threads=1", "--threads=3"].map(|threads| {
        stdout(&dpainf(&[&flags[..], &[threads, "-v", "--stats"]].concat(), &log).stderr(told()))
    });
    assert!(answers[0] == answers[1] && answers[0].contains("States: 3"));
    refused(&[&flags[..], &["--max-states=1"]].concat(), &log, "--emit ltl");
}

#[test]
fn the_flag_is_suggested_and_its_limits_are_told() {
    dpainf(&["learn"], "+ (ab)^w").stderr(contains("--mine"));
    for sample in ["+ (ab)^w", "AP:\n+ cycle{1}", "AP: a\n+ ..."] {
        dpainf(&["learn", "--mine", "--emit=ltl"], sample)
            .stdout("true\n")
            .stderr(contains("no property holds"));
    }
    dpainf(&["learn", "--mine", "--timeout=0"], "+ (ab)^w\n- (a)^w").success();
    for flag in ["--minimal", "--algorithm=sprout"] {
        refused(&["learn", "--mine", flag], "+ (ab)^w", "does not go with --mine");
    }
}
