//! `learn --emit ltl` and `explain`.

use predicates::prelude::*;
use predicates::str::contains;

use crate::{dpainf, refused, stdout};

const EVEN_AS: &str = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0) --BODY--
    State: 0 [0] 1 {0} State: 1 [t] 0 {0} --END--";

fn automaton_of(formula: &str) -> String {
    formula
        .parse::<dpainf::Formula>()
        .unwrap()
        .to_automaton(&Default::default())
        .unwrap()
        .to_string()
}

fn sample_of(hoa: &str, words: &str) -> String {
    stdout(&dpainf(&["sample", "--valuations", "--random", words], hoa))
}

#[test]
fn the_formula_is_one_line_and_its_parts_are_listed() {
    let sample = sample_of(&automaton_of("G(req -> F ack)"), "200");
    let learned = dpainf(&["learn", "--emit", "ltl", "-v", "--stats"], &sample).success();
    let part = r#""parts":[{"formula":"G(req -> F ack)","role":"guarantee","decides":100}]"#;
    learned
        .stdout("G(req -> F ack)\n")
        .stderr(contains("alone decides   100 words").and(contains(part)));
    let rivals = stdout(&dpainf(&["learn", "--emit", "ltl", "--top=3", "--effort=0.1"], &sample));
    assert_eq!((rivals.lines().count(), rivals.lines().next()), (3, Some("G(req -> F ack)")));
}

#[test]
fn a_wrong_sign_is_mended_or_tolerated() {
    let sample = sample_of(&automaton_of("G(req -> F ack)"), "300")
        + "- req; req; req; !req; req; ack; cycle{ack; !req}\n";
    dpainf(&["learn", "--emit", "ltl", "--noise", "--effort=0.05"], &sample)
        .stdout("G(req -> F ack)\n")
        .stderr(contains("gets 1 of 301"));
    let strict = stdout(&dpainf(&["learn", "--emit", "ltl", "--effort=0.05"], &sample));
    assert!(
        strict
            .parse::<dpainf::Formula>()
            .unwrap()
            .misclassified(&sample.parse().unwrap())
            .is_empty()
    );
}

#[test]
fn samples_of_one_sign_or_none_get_a_constant() {
    dpainf(&["learn", "--emit", "ltl"], "+ (ab)^w").success().stdout("true\n");
    dpainf(&["learn", "--emit", "ltl"], "- cycle{a}").success().stdout("false\n");
    dpainf(&["learn", "--emit", "ltl", "--top=2"], "AP:\n+ cycle{1}").success().stdout("true\n");
    dpainf(&["learn", "--emit", "ltl", "--timeout=0"], "+ (a)^w\n- (b)^w").success().stdout("a\n");
}

#[test]
fn a_language_that_counts_gets_a_warning() {
    let odd_gaps = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0) --BODY--
        State: 0 [0] 1 [!0] 0 {0} State: 1 [0] 2 [!0] 1 State: 2 [0] 0 [!0] 2 --END--";
    let warned = dpainf(&["learn", "--emit", "ltl", "--effort=0.05"], &sample_of(odd_gaps, "400"));
    warned.success().stderr(contains("an automaton with 3 states explains the sample far better"));
}

#[test]
fn flags_that_ask_for_no_formula_are_refused() {
    refused(
        &["learn", "--emit", "ltl", "--minimal"],
        "+ (a)^w",
        "--minimal does not go with a formula",
    );
}

#[test]
fn explain_has_a_line_for_each_automaton() {
    let stream = [&automaton_of("GF a -> GF b"), EVEN_AS, &automaton_of("true")].join("\n");
    dpainf(&["explain"], &stream)
        .code(1)
        .stdout("GF a -> GF b\n\ntrue\n")
        .stderr(contains("not expressible in LTL"));
    dpainf(&["explain", "--timeout=0"], &automaton_of("a U b"))
        .code(1)
        .stdout("\n")
        .stderr(contains("timeout"));
}

#[test]
fn plain_letters_are_explained_with_their_domain() {
    let plain =
        stdout(&dpainf(&["learn"], "+ (ab)^w\n+ (a)^w\n+ b(a)^w\n- (b)^w\n- a(b)^w\n- aa(b)^w"));
    dpainf(&["explain"], &plain).success().stdout("GF a & G(a <-> !b)\n");
}

#[test]
fn a_few_odd_words_add_no_chains() {
    let target = automaton_of("G(a & b -> F c) & G(d -> X(e | f | g | h))");
    let random = &mut fastrand::Rng::with_seed(0);
    let mut letter = || {
        Vec::from_iter(
            "abcdefghijkl"
                .chars()
                .map(|name| format!("{}{name}", ["", "!"][usize::from(random.bool())])),
        )
        .join("&")
    };
    let words = String::from_iter(
        (0..600)
            .map(|_| format!("{}; {}; cycle{{{}; {}}}\n", letter(), letter(), letter(), letter())),
    );
    let automaton: dpainf::Automaton = target.parse().unwrap();
    let signed = |(place, word): (usize, &str)| {
        format!(
            "{} {word}\n",
            if automaton.accepts(&word.parse().unwrap()) != (place < 4) { '+' } else { '-' }
        )
    };
    let sample = String::from_iter(words.lines().enumerate().map(signed));
    let learned: dpainf::Automaton =
        stdout(&dpainf(&["learn", "--effort=0.05"], &sample)).parse().unwrap();
    assert!(
        learned.is_consistent_with(&sample.parse().unwrap())
            && learned.states() <= 2 * automaton.states() + 2,
        "{learned}"
    );
}

#[test]
fn a_constant_formula_gets_no_warning_that_the_language_may_count() {
    let learned = dpainf(&["learn", "--emit=ltl"], "+ ...\n").success().stdout("true\n");
    learned.stderr(contains("may count").not());
}
