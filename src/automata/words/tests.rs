use proptest::collection::vec;
use proptest::prelude::*;

use super::alphabet::least_class;
use super::*;
use crate::limits::Limits;
use crate::testing::{lassos, seeded};

const PROPOSITIONS: usize = 5;

fn sums() -> impl Strategy<Value = Vec<Cube>> {
    let literal = (0..PROPOSITIONS, any::<bool>())
        .prop_map(|(proposition, positive)| Literal { proposition, positive });
    vec(vec(literal, 0..5), 0..6)
}

fn single_valuations() -> impl Strategy<Value = Vec<Cube>> {
    prop::sample::select(valuations()).prop_map(|valuation| vec![valuation.cube(PROPOSITIONS)])
}

/// In ascending order.
fn valuations() -> Vec<Valuation> {
    let valuation = |code: usize| {
        Valuation::new((0..PROPOSITIONS).filter(|p| code >> (PROPOSITIONS - 1 - p) & 1 == 1))
    };
    (0..1 << PROPOSITIONS).map(valuation).collect()
}

fn truth_table(cubes: &[Cube]) -> Vec<bool> {
    let satisfies = |v: &Valuation| {
        cubes.iter().any(|cube| cube.iter().all(|l| v.holds(l.proposition) == l.positive))
    };
    valuations().iter().map(satisfies).collect()
}

fn members(label: &Label) -> Vec<bool> {
    valuations().iter().map(|valuation| label.contains(valuation)).collect()
}

fn names() -> Vec<String> {
    (0..PROPOSITIONS).map(|number| format!("p{number}")).collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn lassos_are_equal_exactly_if_their_words_are(parts in vec((vec((0..2usize).prop_map(Letter::new), 0..4), vec((0..2usize).prop_map(Letter::new), 1..5)), 2)) {
        let unrolled = |(u, v): &(Vec<_>, Vec<_>)| Vec::from_iter(u.iter().chain(v.iter().cycle()).take(40).copied());
        let [left, right] = [0, 1].map(|i| Lasso::new(&parts[i].0, &parts[i].1));
        prop_assert_eq!(Vec::from_iter(left.unrolled().take(40)), unrolled(&parts[0]));
        prop_assert_eq!(left == right, unrolled(&parts[0]) == unrolled(&parts[1]));
        prop_assert_eq!(left.cmp_unrolled(&right), unrolled(&parts[0]).cmp(&unrolled(&parts[1])));
    }

    #[test]
    fn suffixes_have_one_number_for_each_infinite_word(words in vec(lassos(2, 7), 1..8)) {
        let suffixes = Suffixes::of(&words);
        let spelled = |suffix| {
            let tails = std::iter::successors(Some(suffix), |&tail| Some(suffixes.next(tail)));
            Vec::from_iter(tails.take(40).map(|tail| suffixes.first_letter(tail)))
        };
        prop_assert_eq!(Numbering::from_iter((0..suffixes.len()).map(spelled)).len(), suffixes.len());
        for (word, &number) in words.iter().zip(suffixes.whole_words()) {
            prop_assert_eq!(spelled(number), Vec::from_iter(word.unrolled().take(40)));
        }
    }

    #[test]
    fn labels_agree_with_truth_tables(left in sums(), right in sums()) {
        let label = Label::sum(&left).unwrap();
        let other = Label::sum(&right).unwrap();
        let table = truth_table(&left);
        prop_assert_eq!(&members(&label), &table);
        prop_assert_eq!(&label, &Label::any(left.iter().map(|cube| Label::cube(cube)).collect()).unwrap());
        prop_assert_eq!(label.intersects(&other).unwrap(), table.iter().zip(truth_table(&right)).any(|(a, b)| *a && b));
        let by_operation = [label.and(&other), label.or(&other), label.xor(&other), label.without(&other), Ok(label.not())];
        for (place, result) in by_operation.into_iter().map(Result::unwrap).enumerate() {
            let expected = table.iter().zip(truth_table(&right)).map(|(&a, b)| [a & b, a | b, a ^ b, a & !b, !a][place]);
            // Equal sets must be equal labels, however they were made.
            let held = valuations().into_iter().zip(expected).filter(|pair| pair.1);
            let mut bits = Vec::from_iter(held.map(|(v, _)| v.true_propositions().map(|p| 1 << p).sum()));
            prop_assert_eq!(result, Label::of_bits(&mut bits, PROPOSITIONS as u32).unwrap());
        }
        prop_assert_eq!(label.share() >> (127 - PROPOSITIONS), table.iter().filter(|&&holds| holds).count() as u128);
        if let Some(first) = table.iter().position(|&holds| holds) {
            prop_assert_eq!(&label.least(), &valuations()[first]);
        }
    }

    #[test]
    fn covers_are_prime_and_irredundant(cubes in sums()) {
        let cover = Label::sum(&cubes).unwrap().cover().unwrap();
        let table = truth_table(&cubes);
        prop_assert_eq!(&truth_table(&cover), &table);
        for place in 0..cover.len() {
            prop_assert_ne!(&truth_table(&[&cover[..place], &cover[place + 1..]].concat()), &table);
            for literal in 0..cover[place].len() {
                let mut wider = cover.clone();
                wider[place].remove(literal);
                prop_assert_ne!(&truth_table(&wider), &table);
            }
        }
    }

    #[test]
    fn classes_are_the_valuations_that_no_label_tells_apart(sums in prop_oneof![vec(sums(), 0..5), vec(single_valuations(), 0..50)]) {
        let labels: Vec<Label> = sums.iter().map(|cubes| Label::sum(cubes).unwrap()).collect();
        let alphabet = Alphabet::cut_by(names(), &labels, &Limits::default()).unwrap();
        let mut signatures = Numbering::default();
        let mut class = |v: &Valuation| signatures.insert_full(Vec::from_iter(labels.iter().map(|l| l.contains(v)))).0;
        let class_of: Vec<usize> = valuations().iter().map(&mut class).collect();
        prop_assert_eq!(alphabet.len(), signatures.len());
        for letter in Letter::first(alphabet.len()) {
            let expected: Vec<bool> = class_of.iter().map(|&class| class == letter.index()).collect();
            prop_assert_eq!(alphabet.are_single_valuations(&[letter]), expected.iter().filter(|&&is| is).count() == 1);
            prop_assert_eq!(members(&alphabet.label(&[letter])), expected);
        }
    }

    #[test]
    fn a_formula_stands_for_the_class_of_its_least_valuation(sums in vec(sums(), 1..7)) {
        let cubes = sums.iter().flatten().map(|cube| Label::cube(cube)).take(6);
        let all = sums.iter().map(|cubes| Label::sum(cubes).unwrap()).chain(cubes);
        let formulas = Vec::from_iter(all.filter(|formula| !formula.is_false()));
        for formula in &formulas {
            let is_alike = |v: &Valuation| formulas.iter().all(|f| f.contains(v) == f.contains(&formula.least()));
            let class = least_class(formula, &formulas, &mut 0, &Limits::default()).unwrap();
            prop_assert_eq!(members(&class), Vec::from_iter(valuations().iter().map(is_alike)));
        }
    }
}

#[test]
fn thirty_propositions_cost_only_the_letters_used() {
    let names = (0..30).map(|number| format!("p{number}")).collect();
    let formulas: Vec<Label> =
        (0..30).map(|proposition| Label::literal(proposition, true)).collect();
    let alphabet = Alphabet::used_by(names, &formulas, &Limits::default()).unwrap();
    assert_eq!(alphabet.len(), 31);
}

proptest! {
    #![proptest_config(seeded(200))]


    #[test]
    fn valuations_are_ordered_as_lists_of_truth_values(set in proptest::collection::vec(0..200usize, 0..4), other in 0..200usize) {
        let left = Valuation::new(set.clone());
        let mut right = Valuation::new(set.clone());
        right.set(other, !left.holds(other));
        let values = |v: &Valuation| Vec::from_iter((0..200).map(|p| v.holds(p)));
        prop_assert_eq!(left.cmp(&right), values(&left).cmp(&values(&right)));
        prop_assert!(right.true_propositions().eq((0..200).filter(|&p| right.holds(p))));
    }
}

#[test]
fn two_small_labels_with_too_many_pairs_of_nodes_are_an_error() {
    // Each compares two blocks of 13 propositions, and must remember the first while the other does.
    let equal_blocks = |first: usize, parity: bool| {
        let differ = |p: usize| Label::literal(p, true).xor(&Label::literal(p + 26, true)).unwrap();
        let last = Label::literal(52, parity).xor(&Label::literal(53, true)).unwrap();
        last.without(&Label::any((first..first + 13).map(differ).collect()).unwrap()).unwrap()
    };
    let left = equal_blocks(0, false);
    let right = equal_blocks(13, true);
    assert!(left.size() + right.size() < 50_000);
    assert!(matches!(left.intersects(&right), Err(crate::Error::Limit(_))));
    assert!(matches!(left.and(&right), Err(crate::Error::Limit(_))));
}

#[test]
fn only_intricate_formulas_count_against_the_limit_on_classes() {
    let differ = |p: usize| Label::literal(p, true).xor(&Label::literal(p + 10, true)).unwrap();
    let formulas = Vec::from_iter((0..10).map(differ));
    let at_the_limit = |formulas: &[Label], limits: &Limits| {
        least_class(&formulas[0], formulas, &mut 64_000_000, limits)
    };
    assert!(at_the_limit(&formulas[..4], &Limits::default()).is_ok());
    assert!(matches!(at_the_limit(&formulas, &Limits::default()), Err(crate::Error::Limit(_))));
    assert!(
        at_the_limit(&formulas, &Limits { max_states: 3_000_000, ..Limits::default() }).is_ok()
    );
}
