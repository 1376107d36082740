use fastrand::Rng;

use super::*;
use crate::search::Control;
use crate::words::{Lasso, Letter, Timeline, Valuation};

const NAMES: [&str; 3] = ["a", "b", "c"];

/// A formula as it is given, before any constructor has folded it.
#[derive(Debug)]
struct Raw(char, Vec<Raw>);

impl Raw {
    fn random(size: usize, random: &mut Rng) -> Self {
        let mut pick = |from: &str| random.choice(Vec::from_iter(from.chars())).unwrap();
        match size {
            1 => Self(pick("aaaabbbbccc01"), Vec::new()),
            _ if size == 2 || pick("12") == '1' => {
                Self(pick("!!XFGfg"), vec![Self::random(size - 1, random)])
            }
            _ => {
                let operator = pick("&&||^UUWRM");
                let left = random.usize(1..size - 1);
                Self(
                    operator,
                    vec![Self::random(left, random), Self::random(size - 1 - left, random)],
                )
            }
        }
    }

    fn text(&self) -> String {
        match &self.1[..] {
            [] => self.0.to_string(),
            [only] if self.0 == 'f' => format!("F[0:2]({})", only.text()),
            [only] if self.0 == 'g' => format!("G[1:4]({})", only.text()),
            [only] => format!("{}({})", self.0, only.text()),
            both => format!("({}) {} ({})", both[0].text(), self.0, both[1].text()),
        }
    }

    fn formula(&self) -> Ltl {
        let formula: Formula = format!("(a | b | c | 1) & ({})", self.text()).parse().unwrap();
        formula.outline.formula()
    }

    /// By the definitions, which need not look further than the word is long.
    fn holds(&self, word: &Lasso, at: usize) -> bool {
        let operand = |place: usize, at: usize| self.1[place].holds(word, at);
        let future = || at..at + word.letters().len();
        let until = |sign: bool| {
            future().any(|end| operand(1, end) == sign && (at..end).all(|i| operand(0, i) == sign))
        };
        match self.0 {
            '0' | '1' => self.0 == '1',
            '!' => !operand(0, at),
            'X' => operand(0, at + 1),
            'F' => future().any(|i| operand(0, i)),
            'G' => future().all(|i| operand(0, i)),
            'f' => (at..=at + 2).any(|i| operand(0, i)),
            'g' => (at + 1..=at + 4).all(|i| operand(0, i)),
            '&' => operand(0, at) && operand(1, at),
            '|' => operand(0, at) || operand(1, at),
            '^' => operand(0, at) != operand(1, at),
            'U' => until(true),
            'W' => until(true) || future().all(|i| operand(0, i)),
            'R' => !until(false),
            'M' => !until(false) && future().any(|i| operand(0, i)),
            name => is_true(name as usize - 'a' as usize, word.letter_at(at).unwrap()),
        }
    }
}

fn is_true(name: usize, letter: Letter) -> bool {
    letter.index() >> name & 1 == 1
}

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
            assert_eq!(truths.at(step), raw.holds(&word, step).into(), "{}", raw.text());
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
fn a_broken_rule_names_the_end_of_the_shortest_prefix_that_no_continuation_mends() {
    let mut random = Rng::with_seed(4);
    // On formulas this small, a satisfiable prefix has a short continuation.
    let continuations = Vec::from_iter(Lasso::all(8).take_while(|word| word.letters().len() < 4));
    let mut broken = 0;
    for size in (2..6).cycle().take(300) {
        let raw = Raw('G', vec![Raw::random(size, &mut random)]);
        if raw.text().contains("[1:4]") {
            continue;
        }
        let formula: Formula = format!("(a | b | c | 1) & ({})", raw.text()).parse().unwrap();
        let ltl = formula.outline.formula();
        let steps = Vec::from_iter((0..5).map(|_| Letter::new(random.usize(..8))));
        let is_bad = |&last: &usize| {
            !continuations
                .iter()
                .any(|rest| ltl.holds_on(&rest.prefixed(&steps[..=last]), &is_true))
        };
        let timeline = Timeline::of_word(&Lasso::new(&steps, &[]), 3, is_true);
        let breach = Rule::new("", String::new(), formula.clone(), None).breach(&timeline);
        broken += usize::from(breach.is_some());
        assert_eq!(
            breach.map(|breach| breach.step),
            (0..5).find(is_bad),
            "{} on {steps:?}",
            raw.text()
        );
    }
    assert!(broken > 50);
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
    assert!(matches!(outcome, Err(crate::search::Stop::GaveUp)));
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
