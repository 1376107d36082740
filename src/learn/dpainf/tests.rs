//! The fast checks against the paper's definitions, and the places where the paper fails as printed.

use super::glerc::{Admission, Consistency};
use super::mealy::Oracle;
use super::progress::{ProgressConsistency, default_structure};
use crate::consistency::PartialTs;
use automata::limits::Limits;
use automata::testing::{outputs, seeded, signed_words, ts_of, word};
use automata::words::{Letter, Numbering};
use automata::{Priority, State};
use proptest::prelude::*;
use samples::Sample;

use super::*;

/// Longer than any prefix that matters in these small cases.
const HORIZON: usize = 120;

fn examples(text: &str) -> Vec<Example> {
    text.parse::<Sample>().unwrap().examples.to_vec()
}

/// The states that `word` leads through, until it ends or a transition is missing.
fn states_on(ts: &PartialTs, word: impl IntoIterator<Item = Letter>) -> Vec<State> {
    let mut states = vec![State::INITIAL];
    for letter in word {
        let Some(target) = ts.target(ts.transition(states[states.len() - 1], letter)) else {
            break;
        };
        states.push(target);
    }
    states
}

fn partial(ts: &Ts) -> PartialTs {
    let mut partial = PartialTs::new(ts.letters());
    (1..ts.states()).for_each(|_| assert!(partial.add_state() < State::new(ts.states())));
    (0..ts.transitions())
        .for_each(|transition| partial.set_target(transition, Some(ts.target(transition))));
    partial
}

fn have_both_signs<T: std::hash::Hash + Eq>(facts: impl Iterator<Item = (T, bool)>) -> bool {
    let mut signs = std::collections::HashMap::new();
    facts.into_iter().any(|(key, positive)| *signs.entry(key).or_insert(positive) != positive)
}

/// No `xw` in `S+` and `yw` in `S-` with `x` and `y` in one state.
fn is_mn_consistent(ts: &PartialTs, examples: &[Example]) -> bool {
    !have_both_signs(examples.iter().flat_map(|Example { word, positive }| {
        let rest = |cut| Vec::from_iter(word.unrolled().skip(cut).take(20));
        let states = states_on(ts, word.unrolled().take(HORIZON));
        states.into_iter().enumerate().map(move |(cut, state)| ((state, rest(cut)), *positive))
    }))
}

/// The words `v` up to the horizon that loop on `class` and have `v^ω` in `S_c`.
fn loop_words(leading: &Ts, class: State, examples: &[Example]) -> Numbering<(Vec<Letter>, bool)> {
    let mut found = Numbering::default();
    for Example { word, positive } in examples {
        let letters: Vec<Letter> = word.unrolled().take(3 * HORIZON).collect();
        for cut in (word.spoke().len()..HORIZON / 2)
            .filter(|&cut| leading.after(State::INITIAL, &letters[..cut]) == class)
        {
            let powers = (word.cycle().len()..HORIZON)
                .step_by(word.cycle().len())
                .map(|n| &letters[cut..cut + n]);
            found.extend(
                powers
                    .filter(|v| leading.after(class, v) == class)
                    .map(|v| (v.to_vec(), *positive)),
            );
        }
    }
    found
}

/// Iteration consistency, and then components of one sign.
fn progress_verdict(ts: &PartialTs, loops: &Numbering<(Vec<Letter>, bool)>) -> Admission {
    let splits = loops.iter().flat_map(|(v, positive)| {
        states_on(ts, v.clone())
            .into_iter()
            .enumerate()
            .map(move |(cut, state)| ((state, &v[cut..]), *positive))
    });
    if have_both_signs(splits) {
        return Admission::Conflict;
    }
    let reachable = |state: State| {
        let mut reached = Numbering::from_iter([state]);
        let mut next = 0;
        while let Some(&source) = reached.get_index(next) {
            reached.extend(
                Letter::first(ts.letters())
                    .filter_map(|letter| ts.target(ts.transition(source, letter))),
            );
            next += 1;
        }
        std::collections::BTreeSet::from_iter(reached)
    };
    let components = loops.iter().filter_map(|(v, positive)| {
        let length = (ts.states() + 1) * v.len();
        let recurring = *states_on(ts, v.iter().copied().cycle().take(length)).get(length)?;
        Some((reachable(recurring), *positive))
    });
    if have_both_signs(components) { Admission::Impure } else { Admission::Admitted }
}

/// Grows a system with the targets from `choices`, and compares each verdict with `naive`'s.
fn compare(
    check: &mut impl Consistency,
    first_target: usize,
    choices: &[usize],
    naive: impl Fn(&PartialTs) -> Admission,
) {
    let control = Control::default();
    let mut ts = PartialTs::new(2);
    let mut transition = 0;
    for choice in choices {
        let target = first_target + choice % (ts.states() + 1 - first_target);
        if transition == ts.transitions() || ts.states() == 7 {
            return;
        }
        if target == ts.states() {
            ts.add_state();
        }
        ts.set_target(transition, Some(State::new(target)));
        let verdict = check.admit(&ts, transition, &mut control.unlimited()).unwrap();
        assert!(verdict == naive(&ts), "transition {transition} to {target}");
        transition += usize::from(verdict == Admission::Admitted);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn mn_consistency_agrees_with_its_definition(examples in signed_words(2, 3, 10), choices in any::<[usize; 30]>()) {
        let (suffixes, words) = remainders(&examples);
        let naive = |ts: &PartialTs| if is_mn_consistent(ts, &examples) { Admission::Admitted } else { Admission::Conflict };
        compare(&mut MnConsistency::new(&suffixes, &words, 2), 0, &choices, naive);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn progress_consistency_agrees_with_its_definition(examples in signed_words(2, 3, 7), choices in any::<[usize; 20]>()) {
        let control = Control::default();
        let leading = DpaInf::new(&examples, 2, &control).leading().unwrap();
        prop_assume!(leading.states() <= 3);
        let loops = SampleLoops::new(&examples, &leading);
        for class in State::first(leading.states()) {
            let words = loops.on(class);
            let naive_words = loop_words(&leading, class, &examples);
            let mut check = ProgressConsistency::new(&words, &mut control.unlimited()).unwrap();
            compare(&mut check, 1, &choices, |ts| progress_verdict(ts, &naive_words));
        }
    }

    #[test]
    fn learned_and_default_structures_are_consistent(examples in signed_words(2, 3, 7)) {
        let control = Control::default();
        let limits = Limits::default();
        prop_assert!(is_mn_consistent(&partial(&Leaves::Loops.tree_of(&examples, 2, &limits).unwrap().ts), &examples));
        let Forc { leading, progress } = DpaInf::new(&examples, 2, &control).forc().unwrap();
        prop_assert!(is_mn_consistent(&partial(&leading), &examples));
        let loops = SampleLoops::new(&examples, &leading);
        for (class, learned) in progress.into_iter().enumerate().take(3) {
            let suffixes_in_class = examples.iter().flat_map(|Example { word, positive }| {
                let states = states_on(&partial(&leading), word.unrolled().take(20)).into_iter().enumerate();
                states.filter(|&(_, state)| state == State::new(class)).map(move |(cut, _)| {
                    let rest: Vec<Letter> = word.unrolled().skip(cut).take(6 + word.cycle().len()).collect();
                    Example { word: Lasso::new(&rest[..6], &rest[6..]), positive: *positive }
                })
            });
            let suffixes_in_class: Vec<Example> = suffixes_in_class.collect();
            for ts in [learned.ts, default_structure(&leading, State::new(class), &loops.on(State::new(class)), &limits).unwrap()] {
                prop_assert!((0..ts.transitions()).all(|transition| ts.target(transition) != State::INITIAL));
                prop_assert!(is_mn_consistent(&partial(&ts), &suffixes_in_class));
                prop_assert!(progress_verdict(&partial(&ts), &loop_words(&leading, State::new(class), &examples)) == Admission::Admitted);
            }
        }
    }

    #[test]
    fn counterexamples_are_the_least_wrong_prefixes(examples in signed_words(2, 4, 12)) {
        let coloured = ColouredSample::fallback(&examples);
        let mut learner = MealyLearner::new(coloured.oracle(), 2);
        let mut finder = MismatchFinder::new(&coloured);
        let prefixes = |e: &Example| Vec::from_iter((1..HORIZON).map(|n| Vec::from_iter(e.word.unrolled().take(n))));
        let negative: Numbering<_> = examples.iter().filter(|e| !e.positive).flat_map(prefixes).collect();
        let mut all: Vec<Vec<Letter>> = examples.iter().flat_map(prefixes).collect();
        all.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        while examples.iter().any(|example| learner.hypothesis().misclassifies(example)) {
            let hypothesis = learner.hypothesis();
            let is_wrong = |x: &&Vec<Letter>| (outputs(hypothesis, 0, x.to_vec()).pop() == Some(Priority::REJECTING.value())) != negative.contains(*x);
            let found = finder.least_mismatch(hypothesis);
            prop_assert_eq!(Some(&found), all.iter().find(is_wrong));
            let retargeted = learner.refine(&found);
            finder.update(learner.hypothesis(), &retargeted);
        }
    }
}

#[test]
fn the_default_structure_keeps_signs_apart() {
    let tree =
        Leaves::Loops.tree_of(&examples("+ a(c)^w\n- b(c)^w"), 3, &Limits::default()).unwrap().ts;
    assert_ne!(tree.after(State::INITIAL, &word("a")), tree.after(State::INITIAL, &word("b")));
}

#[test]
fn the_fallback_rejects_a_negative_word_with_a_spoke() {
    let coloured = ColouredSample::fallback(&examples("- a(b)^w\n+ (b)^w"));
    let mut oracle = coloured.oracle();
    let mut last_output = |text| {
        word(text)
            .into_iter()
            .fold((coloured.root.index(), Priority::ACCEPTING), |(node, _), a| oracle.step(node, a))
            .1
            .value()
    };
    assert_eq!(["a", "abbb", "aa", "bb"].map(&mut last_output), [1, 1, 0, 0]);
}

#[test]
fn loop_words_are_the_rotations_and_powers_that_return() {
    let parity_of_a = ts_of(2, [1, 0, 0, 1]);
    let loops = SampleLoops::new(&examples("+ (ab)^w"), &parity_of_a);
    let on = |class| {
        std::collections::BTreeSet::from_iter(loops.on(class).iter().map(|v| v.letters.to_vec()))
    };
    assert_eq!(
        [on(State::INITIAL), on(State::new(1))],
        [(); 2].map(|()| [word("abab"), word("baba")].into())
    );
    let after_a_letter = ts_of(2, [1; 4]);
    assert!(SampleLoops::new(&examples("+ (ab)^w"), &after_a_letter).on(State::INITIAL).is_empty());
}

#[test]
fn glerc_takes_the_default_when_purity_would_force_states_for_ever() {
    // Each new state's `a` goes back into the positive component before the `b`-loop can close.
    let sample = examples("+ (a)^w\n- (b)^w\n- (bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbc)^w\n+ (ab)^w");
    let control = Control::default();
    let dpa = DpaInf::new(&sample, 3, &control).dpa().unwrap();
    assert!(!sample.iter().any(|example| dpa.misclassifies(example)));
    assert!(control.steps().iter().any(|step| step.remark == "1 of 1 default structures taken"));
}

#[test]
fn glerc_takes_the_default_rather_than_a_class_deeper_than_the_words() {
    let sample = examples("+ (a)^w\n- a(b)^w\n+ (b)^w\n+ aa(b)^w");
    let control = Control::default();
    let (suffixes, words) = remainders(&sample);
    let is_default = |max_depth| {
        let glerc = Glerc {
            refines: &ts_of(2, [0, 0]),
            start: State::INITIAL,
            keep_empty_word_apart: false,
            words: words.len(),
            max_depth,
            give_up_above: usize::MAX,
            wants_default: true,
        };
        let default = || Ok(Leaves::Loops.tree_of(&sample, 2, &control.limits)?.ts);
        let mut check = MnConsistency::new(&suffixes, &words, 2);
        glerc.run(&mut check, default, &mut control.unlimited()).unwrap().is_default
    };
    assert_eq!([is_default(0), is_default(1)], [true, false]);
}
