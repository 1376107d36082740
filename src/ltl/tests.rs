use fastrand::Rng;

use super::*;
use crate::search::Control;
use crate::words::{Lasso, Letter, Valuation};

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
                Self(pick("!!XFG"), vec![Self::random(size - 1, random)])
            }
            _ => {
                let (operator, left) = (pick("&&||^UUWRM"), random.usize(1..size - 1));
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
            '&' => operand(0, at) && operand(1, at),
            '|' => operand(0, at) || operand(1, at),
            '^' => operand(0, at) != operand(1, at),
            'U' => until(true),
            'W' => until(true) || future().all(|i| operand(0, i)),
            'R' => !until(false),
            'M' => !until(false) && future().any(|i| operand(0, i)),
            name => is_true(name as usize - 'a' as usize, word.unrolled().nth(at).unwrap()),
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
    let (mut random, names) = (Rng::with_seed(1), NAMES.map(String::from));
    for size in (1..13).cycle().take(3000) {
        let raw = Raw::random(size, &mut random);
        let (formula, simplified) = (raw.formula(), raw.formula().simplified());
        let text = Formula::new(&simplified, &names, false).to_string();
        let reread: Formula = format!("(a | b | c | 1) & ({text})").parse().unwrap();
        assert!(!text.contains('M') && simplified.size() <= formula.size(), "{text}");
        for word in (0..12).map(|_| random_word(&mut random)) {
            for own in [&formula, &simplified, &reread.outline.formula()] {
                assert_eq!(
                    own.holds_on(&word, &is_true),
                    raw.holds(&word, 0),
                    "{} as {text} on {word:?}",
                    raw.text()
                );
            }
        }
    }
}

#[test]
fn automata_accept_the_words_that_satisfy_the_formula() {
    let (mut random, names, control) =
        (Rng::with_seed(2), NAMES.map(String::from), Control::default());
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
        ("G(!a | !p | X q)", "G(a & p -> X q)"),
        (
            "FG!a | F(a & b) | G((!a | F p) & (!p | !q))",
            "G!(a & b) & GF a -> G(a -> F p) & G!(p & q)",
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
    let (ltl, control) = (formula.outline.formula(), Control::default());
    let outcome =
        translate(&ltl, &formula.names, false, Finish::Rough, &mut control.budget(1_000_000));
    assert!(matches!(outcome, Err(crate::search::Stop::GaveUp)));
}

#[test]
fn rewriting_ends_on_nested_untils() {
    for text in ["G(a M F b)", "G((a U b) U (F a -> G c))", "G(a U (b U (c W F a)))"] {
        let automaton = text.parse::<Formula>().unwrap().to_automaton(&Default::default());
        assert!(automaton.is_ok_and(|own| own.states() < 20), "{text}");
    }
}
