use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::limits::Limits;
use crate::testing::{all_words, dpa_of, dpas, lassos, naively_accepts, outputs, seeded, tuples};
use crate::words::{Alphabet, Label, Lasso, Numbering};

/// Every set of transitions that some run takes infinitely often.
fn cycles(ts: &Ts) -> Vec<Vec<usize>> {
    let reach = |from: State, allowed: &[usize]| {
        let mut reached = vec![from];
        for _ in 0..ts.states() {
            let leaving = allowed.iter().filter(|&t| reached.contains(&(ts.source(*t))));
            reached.extend(leaving.map(|&t| ts.target(t)).collect::<Vec<_>>());
        }
        reached
    };
    let all = Vec::from_iter(0..ts.transitions());
    let is_cycle = |set: &Vec<usize>| {
        reach(State::INITIAL, &all).contains(&ts.source(set[0]))
            && set
                .iter()
                .all(|&s| set.iter().all(|t| reach(ts.target(s), set).contains(&(ts.source(*t)))))
    };
    let subset = |bits: usize| Vec::from_iter(all.iter().copied().filter(|t| bits >> t & 1 == 1));
    (1..1 << ts.transitions()).map(subset).filter(is_cycle).collect()
}

/// An acceptance formula over four sets as text, and whether it holds for each set of colours.
/// Bits 0 to 3 of the index are the sets, and bits 4 to 7 their complements.
fn conditions() -> impl Strategy<Value = (String, Vec<bool>)> {
    let atom = (0..8usize, any::<bool>()).prop_map(|(colour, inf)| {
        let text = format!(
            "{}({}{})",
            if inf { "Inf" } else { "Fin" },
            if colour < 4 { "" } else { "!" },
            colour % 4
        );
        (text, Vec::from_iter((0..256).map(|seen| (seen >> colour & 1 == 1) == inf)))
    });
    let constant = any::<bool>()
        .prop_map(|value| (String::from(if value { "t" } else { "f" }), vec![value; 256]));
    prop_oneof![12 => atom, 1 => constant].prop_recursive(4, 12, 2, |part| {
        (part.clone(), part, any::<bool>()).prop_map(|(left, right, and)| {
            let table = left.1.iter().zip(&right.1).map(|(a, b)| if and { a & b } else { a | b });
            (format!("({} {} {})", left.0, if and { '&' } else { '|' }, right.0), table.collect())
        })
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn merging_passing_states_keeps_the_language(dpa in dpas(5, 2, 3)) {
        let further = dpa.clone().reduced_further();
        prop_assert_eq!(further.difference(&dpa, &Limits::default()).unwrap(), None);
        prop_assert!(further.states() <= dpa.reduced().states());
    }

    #[test]
    fn acceptance_agrees_with_unrolling(dpa in dpas(7, 2, 5), word in lassos(2, 5)) {
        let expected = Vec::from_iter(State::first(dpa.states()).map(|state| naively_accepts(&dpa, state.index(), &word)));
        prop_assert_eq!(dpa.accepts(&word), expected[0]);
        prop_assert_eq!(dpa.verdicts(&word), expected);
    }

    #[test]
    fn normalization_is_pointwise_least_and_idempotent(dpa in prop_oneof![dpas(3, 2, 5), dpas(2, 3, 5)]) {
        let cycles = cycles(&dpa.ts);
        let verdict = |priority: &dyn Fn(usize) -> usize, cycle: &[usize]| cycle.iter().map(|&t| priority(t)).min().unwrap() % 2;
        let mut least = dpa.priorities.clone();
        for other in tuples(dpa.ts.transitions(), 5) {
            if cycles.iter().all(|c| verdict(&|t| other[t], c) == verdict(&|t| dpa.priorities[t].value() as usize, c)) {
                least.iter_mut().zip(other).for_each(|(least, other)| *least = (*least).min(Priority::new(other as u32)));
            }
        }
        let normalized = dpa.normalized();
        prop_assert_eq!(&normalized.priorities, &least);
        prop_assert_eq!(normalized.clone().normalized(), normalized);
    }

    #[test]
    fn minimization_keeps_one_state_for_each_behaviour(dpa in dpas(8, 2, 2)) {
        let words = all_words(2, 8);
        let behaviour = |dpa: &Dpa, state| Vec::from_iter(words.iter().map(|word| outputs(dpa, state, word.clone())));
        let reachable = Numbering::from_iter(words.iter().map(|word| dpa.ts.after(State::INITIAL, word)));
        let minimal = dpa.minimized();
        prop_assert_eq!(minimal.states(), Numbering::from_iter(reachable.iter().map(|&q| behaviour(&dpa, q.index()))).len());
        prop_assert_eq!(behaviour(&minimal, 0), behaviour(&dpa, 0));
    }

    #[test]
    fn differences_separate_and_none_is_missed(left in dpas(3, 2, 4), right in dpas(2, 2, 4)) {
        let alphabet = Alphabet::cut_by(vec!["p".into()], &[Label::literal(0, true)], &Limits::default()).unwrap();
        let found = left.difference(&right, &Limits::default()).unwrap();
        let equivalent = left.labelled(&alphabet).is_equivalent(&right.labelled(&alphabet), &Limits::default());
        prop_assert_eq!(equivalent.unwrap(), found.is_none());
        let separates = |word: &Lasso| naively_accepts(&left, 0, word) != naively_accepts(&right, 0, word);
        if let Some(word) = found {
            prop_assert!(separates(&word));
        } else {
            let words = all_words(2, 6);
            prop_assert!(!words[..31].iter().any(|u| words[1..].iter().any(|v| separates(&Lasso::new(u, v)))));
        }
    }

    #[test]
    fn residuals_agree_with_comparing_each_pair(dpa in dpas(9, 2, 3)) {
        let blocks = Residuals::of(&dpa, &Limits::default()).unwrap().block_of;
        for pair in tuples(2, dpa.states()) {
            let differences = dpa.differences(&dpa, [[pair[0], pair[1]].map(State::new)], 1, &Limits::default()).unwrap();
            prop_assert_eq!(blocks[pair[0]] == blocks[pair[1]], differences.is_empty());
        }
    }

    /// The priorities of `marked` serve as sets of marks.
    #[test]
    fn any_condition_becomes_parity((formula, holds) in conditions(), marked in dpas(4, 2, 16), words in vec(lassos(2, 7), 40)) {
        let mut hoa = format!("HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 4 {formula} --BODY--");
        for state in State::first(marked.states()) {
            hoa += &format!(" State: {state}");
            for (label, (target, marks)) in ["0&!1", "!0&1"].into_iter().zip(marked.row(state)) {
                let sets: String = (0..4).filter(|set| marks.value() >> set & 1 == 1).map(|set| format!("{set} ")).collect();
                hoa += &format!(" [{label}] {target} {{{sets}}}");
            }
        }
        let parity = crate::testing::table_of(&(hoa + " --END--"));
        for word in words {
            let stretch = marked.states() * word.letters().len();
            let recurring = &outputs(&marked, 0, word.unrolled().take(2 * stretch))[stretch..];
            let seen = recurring.iter().fold(0, |seen, marks| seen | marks | (!marks & 15) << 4);
            prop_assert_eq!(parity.accepts(&word), holds[seen as usize]);
        }
    }
}

#[test]
fn long_chains_need_no_recursion() {
    const STATES: usize = 200_000;
    let step = |state: usize| ((state + 1) % STATES, u32::from(state != 0));
    let reduced =
        dpa_of(2, (0..STATES).flat_map(|state| [step(state), (state, 1 + u32::from(state == 0))]))
            .reduced();
    assert_eq!((reduced.states(), reduced.max_priority().value()), (STATES, 1));
}
