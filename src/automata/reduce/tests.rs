use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use proptest::collection::vec;
use proptest::prelude::*;

use super::by_parts::table_by_residuals;
use super::decomposition::Decomposition;
use super::layers::Layers;
use super::part::Part;
use super::trials::Trials;
use super::*;
use crate::dpa::{Dpa, Priority, State};
use crate::limits::Limits;
use crate::precise::Language;
use crate::testing::{dpa_of, dpas, seeded, some_suffix_runs, ts_of, tuples};

fn labelled(dpa: &Dpa) -> Automaton {
    let mut text = String::from(
        "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" \
         Acceptance: 5 Inf(0) | (Fin(1) & (Inf(2) | (Fin(3) & Inf(4)))) --BODY--",
    );
    let labels = if dpa.letters() == 2 { &["0", "!0"][..] } else { &["0", "!0&1", "!0&!1"] };
    for state in State::first(dpa.states()) {
        text += &format!(" State: {state}");
        for (label, (target, priority)) in labels.iter().zip(dpa.row(state)) {
            text += &format!(" [{label}] {target} {{{priority}}}");
        }
    }
    (text + " --END--").parse().unwrap()
}

/// The last letter leads all states to one, so that many of them have the same residual.
fn with_reset(states: usize, letters: usize) -> impl Strategy<Value = Dpa> {
    let rest = vec((0..states, 0..5_u32), states * (letters - 1));
    (rest, vec(0..5_u32, states), 0..states).prop_map(move |(rest, on_reset, reset)| {
        let rows = rest.chunks(letters - 1).zip(on_reset);
        dpa_of(letters, rows.flat_map(|(row, last)| row.iter().copied().chain([(reset, last)])))
    })
}

/// Some suffix has a run in a partial system over three letters.
fn persistence(states: u32) -> impl Strategy<Value = Dpa> {
    vec(proptest::option::weighted(0.7, 0..states), 3 * states as usize)
        .prop_map(|system| some_suffix_runs(3, &system))
}

fn open_parts(dpa: &Dpa) -> Vec<Part> {
    let automaton = labelled(dpa).renumbered().unwrap().normalized();
    let rough = rough_classes(&automaton).unwrap();
    let (table, _) = table_by_residuals(&automaton, &rough, u64::MAX, &Limits::default()).unwrap();
    let parts = Decomposition::of(&table).parts.into_iter().flatten().map(|part| part.tidied());
    parts.filter(|part| part.states() > part.classes()).collect()
}

/// Tries every structure and all priorities, for two letters.
fn fits_by_brute_force(dpa: &Dpa, states: usize) -> bool {
    let priorities = dpa.clone().normalized().max_priority().value() as usize + 1;
    tuples(2 * states, states).any(|targets| {
        tuples(2 * states, priorities).any(|colouring| {
            let ts = ts_of(2, targets.iter().copied());
            let other = Dpa {
                ts,
                priorities: colouring.iter().map(|&p| Priority::new(p as u32)).collect(),
            };
            other.differences(dpa, [[State::INITIAL; 2]], 1, &Limits::default()).unwrap().is_empty()
        })
    })
}

fn exactly() -> ReduceOptions {
    ReduceOptions { exact: true, ..ReduceOptions::default() }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_result_is_equivalent_normalized_and_no_larger(dpa in dpas(9, 3, 5)) {
        let given = labelled(&dpa);
        let options = ReduceOptions { effort: 0.01, ..ReduceOptions::default() };
        let Reduction { automaton, lower_bound, .. } = reduce(&given, &options).unwrap();
        prop_assert!(automaton.is_equivalent(&given, &Limits::default()).unwrap());
        prop_assert!(lower_bound <= automaton.states() && automaton.states() <= given.states());
        prop_assert_eq!(automaton.clone().normalized().to_string(), automaton.to_string());
    }

    #[test]
    fn no_automaton_is_smaller_than_the_exact_one(dpa in dpas(3, 2, 4)) {
        let Reduction { automaton, lower_bound, .. } = reduce(&labelled(&dpa), &exactly()).unwrap();
        prop_assert_eq!(lower_bound, automaton.states());
        prop_assert!(lower_bound == 1 || !fits_by_brute_force(&dpa, lower_bound - 1));
    }

    #[test]
    fn the_layers_keep_the_language_and_the_solver_confirms_their_bound(
        dpa in prop_oneof![with_reset(6, 3), dpas(6, 2, 3)],
    ) {
        let control = Control::default();
        for part in open_parts(&dpa) {
            let layers = Layers::of(&part, &mut control.unlimited()).unwrap();
            let built = layers.automaton(&control.limits).unwrap();
            prop_assert!(built.dpa.differences(&part.dpa, [[State::INITIAL; 2]], 1, &control.limits).unwrap().is_empty());
            prop_assert!(layers.leaves() <= built.states().min(part.states()));

            let mut trials = Trials::new(part.clone(), Limits::default(), control.unlimited());
            // Beyond two spare states, a proof can take minutes.
            for states in (part.classes() + 1..layers.leaves()).take(2) {
                let found = proof::with_states(&mut trials, states, &mut Vec::new(), &mut (1 << 60));
                prop_assert!(found.unwrap().is_none());
            }
        }
    }

    #[test]
    fn pinning_states_loses_no_automaton_of_one_layer(dpa in prop_oneof![persistence(4), with_reset(5, 3)]) {
        let control = Control::default();
        for part in open_parts(&dpa) {
            let layers = Layers::of(&part, &mut control.unlimited()).unwrap();
            let mut trials = Trials::new(part.clone(), Limits::default(), control.unlimited());
            for states in (layers.leaves()..6).take(2) {
                if let Some(found) = pinned::with_states(&layers, states, &mut (1 << 60), &control).unwrap() {
                    let wrong = found.dpa.differences(&part.dpa, [[State::INITIAL; 2]], 1, &control.limits);
                    prop_assert!(wrong.unwrap().is_empty() && found.states() <= states);
                    break;
                }
                // To find one takes the other formula far less work than to rule all out.
                let other = proof::with_states(&mut trials, states, &mut Vec::new(), &mut 5_000_000);
                prop_assert!(layers.depth() > 1 || !matches!(other, Ok(Some(_))));
            }
        }
    }

    #[test]
    fn merging_on_labels_keeps_the_language(dpa in dpas(7, 3, 4)) {
        let given = labelled(&dpa);
        let control = Control::default();
        let mut merged = given.renumbered().unwrap().normalized();
        labelled::merge_pairs(&mut merged, &mut control.unlimited()).unwrap();
        prop_assert!(merged.is_equivalent(&given, &Limits::default()).unwrap());
    }
}

/// "All three letters recur", by the sets of letters seen: 7 states where 3 suffice.
fn all_letters_recur() -> Dpa {
    let step = |t: usize| match (t / 3) | 1 << (t % 3) {
        7 => (0, 0),
        seen => (seen, 1),
    };
    dpa_of(3, (0..21).map(step))
}

#[test]
fn each_method_shrinks_a_subset_automaton_on_its_own() {
    let control = Control::default();
    let [part] = &open_parts(&all_letters_recur())[..] else { panic!("it has one part") };
    let states_after = |method: &dyn Fn(&mut Trials)| {
        let mut trials = Trials::new(part.clone(), Limits::default(), control.budget(1 << 30));
        method(&mut trials);
        let wrong =
            trials.best.dpa.differences(&part.dpa, [[State::INITIAL; 2]], 1, &control.limits);
        assert!(wrong.unwrap().is_empty());
        trials.best.states()
    };
    assert_eq!(part.states(), 7);
    assert!(states_after(&|trials| merging::merge_pairs(&mut part.clone(), trials).unwrap()) <= 4);
    let solve = |trials: &mut Trials| {
        let found = proof::with_states(trials, 3, &mut Vec::new(), &mut (1 << 60));
        trials.offer(found.unwrap().unwrap());
    };
    assert_eq!(states_after(&solve), 3);
    let drain = |trials: &mut Trials| {
        let mut walker = part.clone();
        let mut random = fastrand::Rng::with_seed(0);
        (0..50).for_each(|_| merging::drain(&mut walker, trials, &mut random).unwrap());
    };
    assert_eq!(states_after(&drain), 3);
    let layers = Layers::of(part, &mut control.unlimited()).unwrap();
    assert_eq!((layers.leaves(), layers.automaton(&control.limits).unwrap().states()), (3, 3));
}

#[test]
fn too_many_letter_classes_fall_back_on_labels() {
    let given = labelled(&all_letters_recur());
    let limits = Limits { max_letters: 2, ..Limits::default() };
    let reduced = reduce(&given, &ReduceOptions { limits, ..ReduceOptions::default() }).unwrap();
    assert!(reduced.automaton.states() < 7);
    assert!(reduced.steps.iter().any(|step| step.remark.starts_with("on labels")));
    assert!(reduced.automaton.is_equivalent(&given, &Limits::default()).unwrap());
}

#[test]
fn a_reduction_can_be_cancelled() {
    let options = ReduceOptions { cancel: Some(Arc::new(AtomicBool::new(true))), ..exactly() };
    assert!(matches!(reduce(&labelled(&all_letters_recur()), &options), Err(Error::Cancelled)));
}

/// The solver is then asked for no spare state, which is else ruled out before.
#[test]
fn the_exact_search_takes_a_part_without_spare_states() {
    let text = include_str!("../../../hoa-examples/two-classes.hoa");
    let (alphabet, table) = text.parse::<Automaton>().unwrap().table(&Default::default()).unwrap();
    let language = Language::by_residuals(table.completed(), &Limits::default()).unwrap();
    let given = language.precise_dpa(&Limits::default()).unwrap().labelled(&alphabet);
    for max_states in 1..12 {
        let limits = Limits { max_states, ..Limits::default() };
        let options = ReduceOptions { exact: true, limits, ..Default::default() };
        let reduced = reduce(&given, &options).unwrap();
        assert!(reduced.automaton.is_equivalent(&given, &Limits::default()).unwrap());
    }
}

#[test]
fn the_solver_raises_the_bound_above_the_leaves() {
    let control = Control::default();
    let mut raised = 0;
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..30 {
        let system =
            Vec::from_iter((0..15).map(|_| Some(random.u32(..7)).filter(|&target| target < 5)));
        for part in open_parts(&some_suffix_runs(3, &system)) {
            let leaves = Layers::of(&part, &mut control.unlimited()).unwrap().leaves();
            let mut reduced = part.clone();
            let bound = search::reduce_part(&mut reduced, 20_000_000, false, &control).unwrap();
            raised += usize::from(leaves < bound && bound == reduced.states());
        }
    }
    assert!(raised >= 3, "{raised}");
}
