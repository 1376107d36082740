use automata::search::Control;
use automata::words::{Lasso, Letter, Valuation};
use fastrand::Rng;

use super::*;
use crate::definitions::{Naive, Steps};
use crate::testing::is_true;

fn names() -> [String; 3] {
    ["a", "b", "c"].map(String::from)
}

fn read(text: &str) -> Formula {
    text.parse::<Formula>().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn over_all_names(text: &str) -> Ltl {
    read(text).over(&names(), false).unwrap().outline.formula()
}

fn random_letters(least: usize, most: usize, random: &mut Rng) -> Vec<Letter> {
    (0..random.usize(least..=most)).map(|_| Letter::new(random.usize(..8))).collect()
}

fn values_of(letters: &[Letter]) -> Vec<[Truth; 3]> {
    letters.iter().map(|&letter| [0, 1, 2].map(|name| is_true(name, letter).into())).collect()
}

fn values_on_lasso(naive: &Naive, spoke: &[Letter], cycle: &[Letter]) -> Vec<Truth> {
    let rounds = 2 + naive.memory(cycle.len()) / cycle.len();
    let values = &values_of(&[spoke, &cycle.repeat(rounds)].concat());
    naive.values(&Steps { values, loop_start: Some(values.len() - cycle.len()) })
}

#[test]
fn values_rewrites_and_spellings_agree_with_the_definitions() {
    let mut random = Rng::with_seed(1);
    for size in (2..9).cycle().take(1500) {
        let naive = Naive::random(size, 4, &mut random);
        let formula = over_all_names(&naive.text());
        let written = read(&naive.text()).to_string();
        let versions =
            [formula.simplified(), formula.polished(), over_all_names(&written), formula];
        for _ in 0..6 {
            let [spoke, cycle] = [0, 1].map(|least| random_letters(least, 3, &mut random));
            let word = Lasso::new(&spoke, &cycle);
            let step = random.usize(..spoke.len() + 2 * cycle.len());
            let expected = values_on_lasso(&naive, &spoke, &cycle)[step];
            for version in &versions {
                let found = version.truth_at(&WordTrace { word: &word, is_true: &is_true }, step);
                assert_eq!(found, expected, "{} as {written} at {step} of {word:?}", naive.text());
            }
        }
    }
}

#[test]
fn long_windows_reach_across_blocks_of_steps() {
    let mut random = Rng::with_seed(2);
    for size in (2..5).cycle().take(150) {
        let naive = Naive::random(size, 150, &mut random);
        let stretch = |_| vec![Letter::new(random.usize(..8)); random.usize(1..90)];
        let letters = Vec::from_iter((0..6).flat_map(stretch));
        let word = Lasso::new(&letters, &[]);
        let truths =
            over_all_names(&naive.text()).truths(&WordTrace { word: &word, is_true: &is_true });
        let found = Vec::from_iter((0..letters.len()).map(|step| Truth::at(&truths, step)));
        assert_eq!(
            found,
            naive.values_so_far(&values_of(&letters))[..letters.len()],
            "{}",
            naive.text()
        );
    }
}

#[test]
fn automata_accept_the_words_that_the_definitions_do() {
    let mut random = Rng::with_seed(3);
    let valuation = |letter| Valuation::new((0..3).filter(|&name| is_true(name, letter)));
    let valuations = Vec::from_iter(Letter::first(8).map(valuation));
    for (size, outer) in (2..7).cycle().zip(["G", "F", "GF"].into_iter().cycle()).take(300) {
        let naive = outer
            .chars()
            .rfold(Naive::random(size, 2, &mut random), |inner, it| Naive::unary(it, inner));
        let control = Control::default();
        let budget = &mut control.budget(2_000_000_000);
        let automaton =
            translate(&over_all_names(&naive.text()), &names(), false, Finish::Rough, budget)
                .unwrap_or_else(|stop| panic!("{stop:?} for {}", naive.text()));
        for _ in 0..25 {
            let [spoke, cycle] = [0, 1].map(|least| random_letters(least, 3, &mut random));
            let is_accepted = automaton.accepts_lasso(&Lasso::new(&spoke, &cycle), &valuations);
            assert_eq!(
                Truth::from(is_accepted),
                values_on_lasso(&naive, &spoke, &cycle)[0],
                "{}",
                naive.text()
            );
        }
    }
}

#[test]
fn whole_runs_agree_with_the_definitions() {
    let mut random = Rng::with_seed(4);
    let names = ["a", "b", "c", "alive"].map(String::from);
    for size in (2..8).cycle().take(1500) {
        let naive = Naive::unary(
            if size % 2 == 0 { 'G' } else { 'F' },
            Naive::random(size, 3, &mut random),
        );
        let formula = Formula::from_ltlf(&naive.text()).unwrap();
        let reread = Formula::from_ltlf(&formula.to_string()).unwrap();
        let meanings = [&formula, &reread].map(|it| it.over(&names, false).unwrap().meaning());
        for _ in 0..6 {
            let letters = random_letters(1, 6, &mut random);
            let alive =
                Vec::from_iter(letters.iter().map(|letter| Letter::new(letter.index() | 8)));
            let expected =
                naive.values(&Steps { values: &values_of(&letters), loop_start: None })[0];
            for meaning in &meanings {
                let found = meaning.truth_on(&Lasso::new(&alive, &[Letter::new(0)]), &is_true);
                assert_eq!(found, expected, "{} as {formula} on {letters:?}", naive.text());
            }
        }
    }
}

#[test]
fn a_past_formula_has_a_small_automaton() {
    for (text, states) in [("G(a -> O b)", 3), ("G(a -> O[0:300] b)", 302), ("G(a -> Y Y b)", 5)] {
        assert_eq!(
            read(text).to_automaton(&Default::default()).unwrap().states(),
            states,
            "{text}"
        );
    }
}

#[test]
fn the_letters_of_past_operators_are_names_where_no_operand_follows() {
    for (text, written) in [
        ("G(O -> Y)", "G(O -> Y)"),
        ("S U T", "S U T"),
        ("G(Yes -> Hot)", "G(Yes -> Hot)"),
        ("O S H", r#""O" S "H""#),
        ("G(a -> O S)", r#"G(a -> O "S")"#),
        ("GH!a", "GH!a"),
        ("G(a -> YO [2, 5] b)", "G(a -> Y O[2:5] b)"),
        ("G(H[1:0] != 2 | O[3])", r#"G("H[1:0] != 2" | "O[3]")"#),
        ("a S[2:$] b", "a S[2:$] b"),
    ] {
        assert_eq!(read(text).to_string(), written, "{text}");
    }
}

#[test]
fn a_comparison_binds_more_tightly_than_any_operator() {
    for (text, names) in [
        ("G(speed<=limit + 5)", &["speed <= limit + 5"][..]),
        ("!x == 1 U (a + b) * 2 > -c->d", &["x = 1", "(a + b) * 2 > -c", "d"]),
        ("a + b * c", &["a", "b", "c"]),
        ("a<->b<=>c=>d", &["a", "b", "c", "d"]),
        ("x<-1 /\\ y /* z = 1 */", &["x < -1", "y"]),
        ("Gx[3] & prev(n, 2) + !y", &["x[3]", "prev(n, 2)", "y"]),
        ("0 < x & id = 007", &["0 < x", "id = 007"]),
        (
            r#""speed (km/h)" > 2 * "a+b" | mode = 'at rest'"#,
            &["speed (km/h) > 2 * (a+b)", "mode = 'at rest'"],
        ),
    ] {
        assert_eq!(read(text).propositions(), names, "{text}");
    }
}

#[test]
fn a_long_or_deep_term_is_read_quickly() {
    let sum = vec!["a"; 50_000].join(" + ");
    assert_eq!(read(&sum).propositions(), ["a"]);
    assert_eq!(read(&format!("{sum} < 3")).propositions().len(), 1);
    let nested = format!("{}a{}", "(".repeat(60), " U[1:2] b)".repeat(60));
    assert!(nested.parse::<Formula>().unwrap_err().to_string().contains("too many others"));
    assert!(format!("{} < 3", vec!["a"; 50_000].join(" % b * ")).parse::<Formula>().is_err());
}
