use automata::limits::Limits;
use automata::search::Control;
use automata::words::{Lasso, Letter, Valuation};
use fastrand::Rng;

use super::*;
use crate::Formula;
use crate::definitions::Naive;
use crate::testing::{Raw, is_true};
use crate::text::Notation;

fn names() -> Vec<String> {
    ["a", "b", "c"].map(String::from).into()
}

fn boolean(size: usize, random: &mut Rng) -> Raw {
    let operands = |random: &mut Rng| vec![boolean(1, random), boolean(size - 1, random)];
    match size {
        1 if random.bool() => Raw('!', vec![boolean(1, random)]),
        1 => Raw(random.char('a'..='c'), Vec::new()),
        _ => Raw(if random.u8(..4) == 0 { '^' } else { '|' }, operands(random)),
    }
}

/// Invariants, some of them from the second step on, beside any formula or as its assumption.
fn specification(depth: usize, random: &mut Rng) -> Raw {
    if depth == 0 {
        return Raw::random(random.usize(2..9), random);
    }
    let letters = boolean(random.usize(2..4), random);
    let invariant = Raw('G', vec![if random.bool() { letters } else { Raw('X', vec![letters]) }]);
    let rest = specification(depth - 1, random);
    match random.bool() {
        true => Raw('&', vec![invariant, rest]),
        false => Raw('|', vec![Raw('!', vec![invariant]), rest]),
    }
}

/// They use few letters each, so that many keep the invariants.
fn words(random: &mut Rng) -> Vec<Lasso> {
    let word = |_| {
        let palette = [(); 3].map(|()| Letter::new(random.usize(..8)));
        let mut letters =
            |least| Vec::from_iter((0..random.usize(least..4)).map(|_| palette[random.usize(..3)]));
        Lasso::new(&letters(0), &letters(1))
    };
    (0..60).map(word).collect()
}

fn accepts(automaton: &Automaton, word: &Lasso) -> bool {
    let valuation = |letter| Valuation::new((0..3).filter(|&name| is_true(name, letter)));
    automaton.accepts_lasso(word, &Vec::from_iter(Letter::first(8).map(valuation)))
}

fn translated(formula: &Ltl, order: Order) -> (Acceptance, Automaton) {
    let control = Control::default();
    let budget = &mut control.unlimited();
    let mut translation =
        Translation::new(&formula.simplified().with_limits_apart(), order, Words::Valuations);
    let automaton = translation.run(budget).unwrap();
    let labelled = automaton.labelled_in_order(&names(), &translation.order, budget).unwrap();
    (automaton.acceptance(), labelled.tidied().unwrap())
}

#[test]
fn parts_in_the_context_of_invariants_keep_the_language_in_any_order() {
    let mut random = Rng::with_seed(1);
    for depth in (1..4).cycle().take(600) {
        let raw = specification(depth, &mut random);
        let (acceptance, automaton) = translated(&raw.formula(), Order::declared(3));
        for word in words(&mut random) {
            assert_eq!(
                accepts(&automaton, &word),
                raw.holds(&word, 0),
                "{} on {word:?}",
                raw.text()
            );
        }
        let mut propositions = vec![0, 1, 2];
        random.shuffle(&mut propositions);
        let (_, reordered) = translated(&raw.formula(), Order::of(propositions));
        assert!(reordered.is_equivalent(&automaton, &Limits::default()).unwrap(), "{}", raw.text());
        if acceptance == Acceptance::Weak {
            assert_eq!(reordered.to_string(), automaton.to_string());
        }
    }
}

#[test]
fn a_guided_automaton_is_right_about_the_words_of_its_guide() {
    let mut random = Rng::with_seed(2);
    let control = Control::default();
    let budget = &mut control.unlimited();
    let mut guided_words = 0;
    for _ in 0..600 {
        let rule = Raw('|', vec![boolean(2, &mut random), Raw('X', vec![boolean(1, &mut random)])]);
        let rule = Raw('G', vec![rule]);
        let raw = specification(random.usize(..2), &mut random);
        let mut translation =
            Translation::new(&rule.formula(), Order::declared(3), Words::Valuations);
        let guide = translation.run(budget).unwrap().closure(budget).unwrap();
        let setting = Setting { context: &translation.context, guide: guide.as_ref() };
        let automaton = translation.translator.automaton(&raw.formula(), setting, budget).unwrap();
        let automaton = automaton.labelled(&names(), budget).unwrap();
        for word in words(&mut random).into_iter().filter(|word| rule.holds(word, 0)) {
            assert_eq!(
                accepts(&automaton, &word),
                raw.holds(&word, 0),
                "{} on {word:?}",
                raw.text()
            );
            guided_words += 1;
        }
    }
    assert!(guided_words > 10_000);
}

#[test]
fn finite_automata_give_what_the_translation_for_infinite_words_gives() {
    let mut random = Rng::with_seed(3);
    let control = Control::default();
    for size in (2..8).cycle().take(600) {
        let text = match size % 2 {
            0 => Naive::random(size, 3, &mut random).text(),
            _ => specification(size / 3, &mut random).text(),
        };
        let formula = Notation::Ltlf.parse("<formula>", &text).unwrap();
        let infinite = translate(
            &formula.meaning(),
            &formula.names,
            false,
            Finish::Rough,
            &mut control.unlimited(),
        );
        let expected = infinite.unwrap().for_whole_runs().unwrap();
        let automaton = formula.to_automaton(&Limits::default()).unwrap();
        assert_eq!(automaton.to_string(), expected.to_string(), "{text}");
    }
}

#[test]
fn a_bound_costs_work_in_proportion_to_the_states() {
    const WORK_PER_STATE: u64 = 3000;
    let control = Control::default();
    for (text, states) in [
        ("F[0:20000] a", 20_003),
        ("F[10000:20000] a", 20_003),
        ("a U[0:20000] b", 20_003),
        ("G(a -> F[0:20000] b)", 20_002),
        ("G(a -> G[0:20000] b)", 20_002),
        ("G(a -> O[0:20000] b)", 20_002),
        ("G(a -> F[0:20000] b) & G(a -> F[0:30000] b)", 20_002),
    ] {
        let formula: Formula = text.parse().unwrap();
        let budget = &mut control.budget(WORK_PER_STATE * states);
        let automaton =
            translate(&formula.meaning(), &formula.names, false, Finish::Reduced, budget);
        assert_eq!(automaton.ok().map(|it| it.states() as u64), Some(states), "{text}");
    }
}

#[test]
fn nested_untils_need_one_state_each() {
    let text = Vec::from_iter((0..60).map(|place| format!("p{place}"))).join(" U ");
    let automaton = text.parse::<Formula>().unwrap().quick_automaton().unwrap();
    assert_eq!(automaton.states(), 61);
}

/// Joining the alphabets of two inputs can give more propositions than either may have.
#[test]
fn propositions_beyond_the_limit_of_one_input_are_propositions_like_any_other() {
    const FIRST: usize = automata::limits::MAX_PROPOSITIONS - 1;
    let many = Vec::from_iter((0..FIRST + 3).map(|number| format!("p{number}")));
    let valuation = |letter| {
        Valuation::new((0..3).filter(|&name| is_true(name, letter)).map(|name| FIRST + name))
    };
    let valuations = Vec::from_iter(Letter::first(8).map(valuation));
    let control = Control::default();
    let mut random = Rng::with_seed(5);
    for depth in (0..3).cycle().take(90) {
        let formula = specification(depth, &mut random).formula();
        let (_, expected) = translated(&formula, Order::declared(3));
        let moved = formula.renamed(&[FIRST, FIRST + 1, FIRST + 2]);
        let automaton =
            translate(&moved, &many, false, Finish::Reduced, &mut control.unlimited()).unwrap();
        for word in words(&mut random) {
            assert_eq!(automaton.accepts_lasso(&word, &valuations), accepts(&expected, &word));
        }
    }
}
