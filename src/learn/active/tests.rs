use super::oracles::OracleFunctions;
use automata::limits::Limits;
use automata::testing::{dpa_of, dpas, seeded, some_suffix_runs};
use automata::words::{Alphabet, Label, Word};
use automata::{Automaton, Dpa};
use proptest::collection::vec;
use proptest::prelude::*;
use samples::AutomatonVerdicts;
use samples::testing::plain_sample;

use super::*;

/// Learns `target` from nothing but its names. Fails if a word is asked twice.
fn taught(
    target: &Automaton,
    start: &Sample,
    with: [bool; 2],
    max_queries: Option<usize>,
) -> Consulted {
    let mut asked = std::collections::HashSet::new();
    let member = |words: &[Word], _, answers: &mut Vec<_>| {
        for word in words {
            assert!(asked.insert(word.clone()), "{word} is asked twice");
            answers.push(Some(target.accepts(word)));
        }
        Ok(())
    };
    let teacher = |guess: &Automaton| {
        let word = target.counterexample(guess, &Limits::default())?;
        word.map(|word| Sample::from_words([(target.accepts(&word), word)])).transpose()
    };
    let member = with[0].then_some(Box::new(member) as _);
    let teacher = with[1].then_some(Box::new(teacher) as _);
    let oracles = OracleFunctions {
        member,
        teacher,
        max_queries,
        max_rounds: 10_000,
        ..OracleFunctions::default()
    };
    let taught =
        consult(start, oracles, &Options { effort: 0.3, ..Options::default() }, Wanted::Automaton)
            .unwrap();
    assert!(taught.queries == asked.len() && taught.queries <= max_queries.unwrap_or(usize::MAX));
    assert!(
        target.is_consistent_with(&taught.sample)
            && taught.verified.automaton().is_consistent_with(&taught.sample)
    );
    taught
}

fn is_exact(taught: &Consulted, target: &Automaton) -> bool {
    taught.verified.automaton().is_equivalent(target, &Limits::default()).unwrap()
}

/// `dpa` over the four classes that `p3 & !p17` and `p0 | p9` make of 20 propositions.
fn wide(dpa: &Dpa) -> (Automaton, Sample) {
    let names = Vec::from_iter((0..20).map(|number| format!("p{number}")));
    let literal = |proposition| Label::literal(proposition, true);
    let labels = [literal(3).without(&literal(17)).unwrap(), literal(0).or(&literal(9)).unwrap()];
    let alphabet = Alphabet::cut_by(names.clone(), &labels, &Limits::default()).unwrap();
    (dpa.labelled(&alphabet), Sample::over_propositions(&names, []).unwrap())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn both_oracles_give_the_exact_language(dpa in dpas(7, 2, 5), forgets in any::<bool>()) {
        // A state that only the last letters decide has the residual language of all others.
        let step = |t: usize| (if forgets { t % dpa.states() } else { dpa.ts.target(t).index() }, dpa.priorities[t].value());
        let dpa = dpa_of(2, (0..dpa.ts.transitions()).map(step));
        let start = plain_sample(2, Vec::new());
        let target = dpa.labelled(&start.alphabet);
        prop_assert!(is_exact(&taught(&target, &start, [true, true], None), &target));
    }

    #[test]
    fn cells_give_the_exact_language(steps in vec((0..9_usize, 0..6_u32), 27), reset in 0..9_usize) {
        // The last letter leads all states to one, so that they have few residuals.
        let step = |t: usize| (if t % 3 == 2 { reset } else { steps[t].0 }, steps[t].1);
        let start = plain_sample(3, Vec::new());
        let target = dpa_of(3, (0..27).map(step)).labelled(&start.alphabet);
        let taught = taught(&target, &start, [true, true], None);
        prop_assert!(is_exact(&taught, &target) && taught.verified.answer().learner == "active");
    }

    #[test]
    fn cost_follows_the_labels(dpa in dpas(4, 4, 4)) {
        let (target, start) = wide(&dpa);
        let taught = taught(&target, &start, [true, true], None);
        prop_assert!(is_exact(&taught, &target) && taught.queries < 1 << 16, "{}", taught.queries);
    }
}

#[test]
fn one_oracle_or_few_queries_suffice_for_a_small_language() {
    let (target, start) =
        wide(&dpa_of(4, [(0, 0), (0, 0), (1, 1), (0, 0), (1, 1), (0, 0), (1, 1), (0, 0)]));
    for (with, max_queries) in
        [([false, true], None), ([true, true], Some(10)), ([true, false], Some(600))]
    {
        assert!(is_exact(&taught(&target, &start, with, max_queries), &target), "{with:?}");
    }
}

/// Two cells of this target allow the same loops, and each has a block that allows more than one of the other.
#[test]
fn of_two_cells_that_cover_each_other_one_stays() {
    let targets = [7, 2, 0, 2, 7, 0, 7, 4, 0, 3, 0, 0, 6, 2, 0, 3, 8, 0, 5, 4, 0, 5, 8, 0, 3, 0, 0];
    let priorities =
        [0, 5, 2, 5, 2, 5, 2, 1, 0, 0, 0, 2, 3, 2, 0, 4, 1, 3, 3, 0, 2, 0, 0, 3, 5, 3, 4];
    let start = plain_sample(3, Vec::new());
    let target = dpa_of(3, targets.into_iter().zip(priorities)).labelled(&start.alphabet);
    assert!(is_exact(&taught(&target, &start, [true, true], None), &target));
}

#[test]
fn two_states_with_one_residual_cost_a_large_automaton_little() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut steps = Vec::from_iter((0..120).map(|_| (random.u32(..60) as usize, random.u32(..4))));
    // States 1 and 2 have the same targets, and priorities of the other sign.
    steps[..6].copy_from_slice(&[(1, 3), (2, 3), (3, 0), (4, 1), (3, 1), (4, 0)]);
    let start = plain_sample(2, Vec::new());
    let target = dpa_of(2, steps).labelled(&start.alphabet);
    let taught = taught(&target, &start, [true, true], None);
    assert!(is_exact(&taught, &target) && taught.queries < 30_000, "{}", taught.queries);
}

/// Some suffix has a run in a random partial system. The words have thousands of effects on its states.
#[test]
fn the_queries_follow_the_states_of_a_language_without_residuals() {
    let mut random = fastrand::Rng::with_seed(3);
    let system =
        Vec::from_iter((0..30).map(|_| Some(random.u32(..15)).filter(|&target| target < 10)));
    let dpa = some_suffix_runs(3, &system);
    let start = plain_sample(3, Vec::new());
    let target = dpa.labelled(&start.alphabet);
    let taught = taught(&target, &start, [true, true], None);
    assert!(dpa.states() > 30 && is_exact(&taught, &target), "{}", dpa.states());
    assert!(
        taught.queries < 5000 && taught.verified.answer().learner == "active",
        "{}",
        taught.queries
    );
}
