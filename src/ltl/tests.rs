use crate::testing::{Raw, is_true};
use automata::search::Control;
use automata::words::{Lasso, Letter, Valuation};
use fastrand::Rng;

use super::*;

const NAMES: [&str; 3] = ["a", "b", "c"];

fn random_word(random: &mut Rng) -> Lasso {
    let mut letters =
        |least| Vec::from_iter((0..random.usize(least..4)).map(|_| Letter::new(random.usize(..8))));
    Lasso::new(&letters(0), &letters(1))
}

#[test]
fn values_rewrites_and_spellings_agree_with_the_definitions() {
    let mut random = Rng::with_seed(1);
    let names = NAMES.map(String::from);
    for size in (1..13).cycle().take(3000) {
        let raw = Raw::random(size, &mut random);
        let formula = raw.formula();
        let simplified = raw.formula().simplified();
        let polished = formula.polished();
        let text = Formula::new(&simplified, &names, false).to_string();
        let reread: Formula = format!("(a | b | c | 1) & ({text})").parse().unwrap();
        assert!(!text.contains('M') && simplified.size() <= formula.size(), "{text}");
        for word in (0..12).map(|_| random_word(&mut random)) {
            for version in [&formula, &simplified, &polished, &reread.outline.formula()] {
                assert_eq!(
                    version.holds_on(&word, &is_true),
                    raw.holds(&word, 0),
                    "{} as {text} on {word:?}",
                    raw.text()
                );
            }
        }
    }
}

#[test]
fn values_agree_with_the_definitions_on_long_words() {
    let mut random = Rng::with_seed(3);
    for size in (2..6).cycle().take(200) {
        let raw = Raw::random(size, &mut random);
        // Long stretches of one letter make the fixpoints reach across blocks of steps.
        let stretch = |_| vec![Letter::new(random.usize(..8)); random.usize(1..50)];
        let letters = Vec::from_iter((0..5).flat_map(stretch));
        let (spoke, cycle) = letters.split_at(random.usize(..letters.len()));
        let word = Lasso::new(spoke, cycle);
        let truths = raw.formula().truths(&WordTrace { word: &word, is_true: &is_true });
        for step in (0..word.letters().len()).step_by(13) {
            assert_eq!(Truth::at(&truths, step), raw.holds(&word, step).into(), "{}", raw.text());
        }
    }
}

#[test]
fn a_finite_trace_leaves_open_what_its_steps_do_not_show() {
    let trace = Lasso::new(&[1, 0].map(Letter::new), &[]);
    for (text, truth) in [
        ("G(a -> X b)", Truth::False),
        ("G(a -> F b)", Truth::Unknown),
        ("G(a -> F[0:2] b)", Truth::Unknown),
        ("G(a -> F[0:1] b)", Truth::False),
        ("a U !a", Truth::True),
        ("a <-> XX b", Truth::Unknown),
    ] {
        let formula = text.parse::<Formula>().unwrap().outline.formula();
        assert_eq!(formula.truth_on(&trace, &is_true), truth, "{text}");
    }
}

#[test]
fn automata_accept_the_words_that_satisfy_the_formula() {
    let mut random = Rng::with_seed(2);
    let names = NAMES.map(String::from);
    let control = Control::default();
    for (size, is_plain) in
        (2..14).cycle().zip([false, false, false, false, true].into_iter().cycle()).take(600)
    {
        let raw = Raw::random(size, &mut random);
        let formula = raw.formula();
        let automaton = translate(
            &formula,
            &names,
            is_plain,
            Finish::Reduced,
            &mut control.budget(2_000_000_000),
        )
        .unwrap_or_else(|stop| panic!("{stop:?} for {}", raw.text()));
        let valuations = Vec::from_iter(
            Letter::first(8)
                .map(|letter| Valuation::new((0..3).filter(|&name| is_true(name, letter)))),
        );
        for word in (0..40).map(|_| random_word(&mut random)) {
            let word = if is_plain {
                word.map(|letter| Letter::new(1 << (letter.index() % 3)))
            } else {
                word
            };
            assert_eq!(
                automaton.accepts_lasso(&word, &valuations),
                formula.holds_on(&word, &is_true),
                "{} on {word:?}",
                raw.text()
            );
        }
    }
}

#[test]
fn formulas_are_written_as_an_engineer_would() {
    for (given, written) in [
        ("G(!a | !b)", "G!(a & b)"),
        ("!F(req & G!ack)", "G(req -> F ack)"),
        ("!(p M !a)", "!p W a"),
        ("(!p U a) | G!p", "!p W a"),
        ("G!q | (!p U q)", "F q -> (!p U q)"),
        ("G(a & b)", "G(a & b)"),
        ("G(!r | g | X(g | X(g | X g)))", "G(r -> F[0:3] g)"),
        ("F[0:3](g | XXX g)", "F[0:6] g"),
        ("XXXXXXX a", "X[7] a"),
        ("G(!a | !p | X q)", "G((a & p) -> X q)"),
        ("G(held | (!held W waits))", "G(!held -> (!held W waits))"),
        ("G(a | X!a | X p)", "G((!a & X a) -> X p)"),
        ("G(!r | g | X g)", "G(r -> (g | X g))"),
        ("G(r -> XX F[0:3] g)", "G(r -> F[2:5] g)"),
        (
            "FG!a | F(a & b) | G((!a | F p) & (!p | !q))",
            "(G!(a & b) & GF a) -> (G(a -> F p) & G!(p & q))",
        ),
        (r#"G("x > 1" | "Fuel" | "U" | _u1)"#, r#"G("x > 1" | "Fuel" | "U" | _u1)"#),
    ] {
        let formula: Formula = given.parse().unwrap();
        assert_eq!(
            Formula::new(&formula.outline.formula().simplified(), &formula.names, false)
                .to_string(),
            written
        );
    }
}

#[test]
fn polishing_gives_the_familiar_form() {
    for (given, written) in [
        ("GF(!a W b)", "GF a -> GF b"),
        ("FG(a -> F b)", "GF a -> GF b"),
        ("G(GF a -> F b)", "GF a -> GF b"),
        ("G(a -> b) & G(b -> a)", "G(a <-> b)"),
        ("G((a & X b) | (!a & X!b))", "G(a <-> X b)"),
        ("G(a -> (a W b)) & G((c & !d) -> X(c | d))", "G(a -> (a W b)) & G(c -> (c W d))"),
    ] {
        let formula: Formula = given.parse().unwrap();
        let polished = formula.outline.formula().polished();
        assert_eq!(Formula::new(&polished, &formula.names, false).to_string(), written, "{given}");
    }
}

#[test]
fn a_fault_in_a_formula_has_its_place() {
    let deep = format!("{}a", "(".repeat(10_000));
    for (text, fault) in [
        ("G(a ->", "1:7: an operand is missing"),
        ("G(a b)", "1:5: an operator is missing"),
        ("(a U b", "1:1: this `(` is never closed"),
        ("a)", "1:2: this `)` closes nothing"),
        ("F \"a", "1:3: this `\"` is never closed"),
        (&deep, "nests deeper"),
        (&"a U ".repeat(10_000), "nests deeper"),
    ] {
        let error = text.parse::<Formula>().unwrap_err().to_string();
        assert!(error.contains(fault), "{error}");
    }
}

#[test]
fn a_translation_ends_with_its_budget() {
    let formula: Formula = format!("G(a -> {}b)", "X".repeat(40)).parse().unwrap();
    let ltl = formula.outline.formula();
    let control = Control::default();
    let outcome =
        translate(&ltl, &formula.names, false, Finish::Rough, &mut control.budget(1_000_000));
    assert!(matches!(outcome, Err(automata::search::Stop::GaveUp)));
}

#[test]
fn rewriting_ends_on_nested_untils() {
    for text in ["G(a M F b)", "G((a U b) U (F a -> G c))", "G(a U (b U (c W F a)))"] {
        let automaton = text.parse::<Formula>().unwrap().to_automaton(&Default::default());
        assert!(automaton.is_ok_and(|automaton| automaton.states() < 20), "{text}");
    }
}

#[test]
fn xor_binds_more_tightly_than_or() {
    let read = |text: &str| text.parse::<Formula>().unwrap().outline.formula();
    assert_eq!(read("busy xor idle | halted"), read("(busy xor idle) | halted"));
    assert_ne!(read("busy xor idle | halted"), read("busy xor (idle | halted)"));
}
