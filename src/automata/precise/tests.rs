use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::dpa::{Dpa, Priority, State, explore};
use crate::limits::Limits;
use crate::testing::{
    all_words, dpa_of, dpas, lassos, naively_accepts, outputs, seeded, table_of, ts_of, word,
};
use crate::words::{Lasso, Letter};

fn language(dpa: Dpa) -> Language {
    Language::by_residuals(dpa, &Limits::default()).unwrap()
}

fn precise(dpa: Dpa) -> Dpa {
    language(dpa).precise_dpa(&Limits::default()).unwrap()
}

/// States and greatest priority of the precise DPA, and the size of each progress congruence.
fn sizes(dpa: Dpa) -> (usize, u32, Vec<usize>) {
    let forc = language(dpa.clone()).canonical_forc(&Limits::default()).unwrap();
    let precise = precise(dpa);
    (
        precise.states(),
        precise.max_priority().value(),
        forc.progress.iter().map(|p| p.ts.states()).collect(),
    )
}

#[test]
fn the_papers_examples_have_their_known_sizes() {
    let aba = table_of(include_str!("../../../hoa-examples/aba.hoa"));
    assert_eq!(outputs(&precise(aba.clone()), 0, word("abaaba")), [2, 1, 0, 2, 1, 0]);
    assert_eq!(sizes(aba), (3, 2, vec![13]));
    assert_eq!(
        sizes(table_of(include_str!("../../../hoa-examples/two-classes.hoa"))),
        (8, 3, vec![14, 13])
    );
    for d in 2..=7 {
        let step = |q: usize, a: usize| {
            if a == q { ((q + 1) % d, u32::from(q + 1 < d)) } else { (q, 1) }
        };
        let every_letter_recurs = dpa_of(d, (0..d * d).map(|t| step(t / d, t % d)));
        assert_eq!(sizes(every_letter_recurs), ((1 << d) - 1, 1, vec![1 << d]));
    }
}

/// The join by its definition: the greatest priority with which every suffix is covered.
fn join_by_covering(fwpm: &Fwpm, word: &[Letter]) -> Vec<u32> {
    let value = |cut: usize, end: usize| {
        let machine = &fwpm.machines[fwpm.leading.after(State::INITIAL, &word[..cut])];
        *outputs(machine, 0, word[cut..end].to_vec()).last().unwrap()
    };
    let mut emitted: Vec<u32> = Vec::new();
    for end in 1..=word.len() {
        let is_uncovered =
            |&cut: &usize| emitted[cut..].iter().all(|&earlier| earlier > value(cut, end));
        emitted.push((0..end).filter(is_uncovered).map(|cut| value(cut, end)).min().unwrap());
    }
    emitted
}

/// Families that need not be monotonic: each machine outputs the least priority of a DPA so far.
fn families() -> impl Strategy<Value = Fwpm> {
    (dpas(3, 2, 1), vec(dpas(4, 2, 7), 3)).prop_map(|(leading, dpas)| {
        let weak = |dpa: &Dpa| {
            let step = |key: &[u32], letter, next: &mut Vec<u32>| {
                let (target, priority) = dpa.step(State::new(key[0] as usize), letter);
                next.extend([target.index() as u32, priority.min(Priority::new(key[1])).value()]);
                Priority::new(next[1])
            };
            explore("a mapping", 2, &Limits::default(), [vec![0, Priority::MAX.value()]], step)
                .unwrap()
                .0
        };
        Fwpm { machines: dpas[..leading.states()].iter().map(weak).collect(), leading: leading.ts }
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_join_agrees_with_its_definition_by_covering(dpa in dpas(5, 2, 5), lasso in lassos(2, 6)) {
        let fwpm = language(dpa.clone()).precise_fwpm(&Limits::default()).unwrap();
        let word: Vec<Letter> = lasso.unrolled().take(24).collect();
        let expected = join_by_covering(&fwpm, &word);
        prop_assert_eq!(&outputs(&precise(dpa), 0, word.clone()), &expected);
        prop_assert_eq!(&outputs(&fwpm.join(&Limits::default()).unwrap(), 0, word), &expected);
    }

    #[test]
    fn colouring_a_lasso_agrees_with_the_join(fwpm in families(), word in lassos(2, 5)) {
        let ColouredWord { steps, cycle_start } = fwpm.colour(&word);
        let unrolled = steps.iter().chain(steps[cycle_start..].iter().cycle()).take(300);
        let (letters, priorities): (Vec<_>, Vec<_>) = unrolled.map(|step| (step.0, step.1.value())).unzip();
        prop_assert!(letters.iter().copied().eq(word.unrolled().take(300)));
        prop_assert_eq!(priorities, outputs(&fwpm.join(&Limits::default()).unwrap(), 0, letters));
    }

    #[test]
    fn the_precise_dpa_is_a_canonical_form(dpa in dpas(5, 2, 4), noise in dpas(3, 2, 1), words in vec(lassos(2, 5), 20)) {
        let step = |key: &[u32], letter, next: &mut Vec<u32>| {
            let (target, priority) = dpa.step(State::new(key[0] as usize), letter);
            next.extend([target.index() as u32, noise.ts.next(State::new(key[1] as usize), letter).index() as u32]);
            Priority::new(3 * priority.value() + 2 * (key[1] % 2))
        };
        let same_language = explore("a product", 2, &Limits::default(), [vec![0, 0]], step).unwrap().0;
        let canonical = precise(dpa.clone());
        prop_assert!(words.iter().all(|word| canonical.accepts(word) == naively_accepts(&dpa, 0, word)));
        prop_assert_eq!(&precise(same_language), &canonical);
        prop_assert_eq!(&precise(canonical.clone()), &canonical);
    }

    #[test]
    fn the_coloured_forc_joins_to_the_precise_dpa(dpa in dpas(5, 2, 5)) {
        let limits = &Limits::default();
        let by_states = Language::by_states(&dpa);
        let given = Language::by_congruence(dpa.clone(), &dpa.ts, limits).unwrap();
        prop_assert_eq!(given.precise_dpa(limits).unwrap(), by_states.precise_dpa(limits).unwrap());
        for language in [language(dpa), by_states, given] {
            let fwpm = language.canonical_forc(limits).unwrap().coloured().unwrap();
            prop_assert_eq!(&fwpm.machines, &language.precise_fwpm(limits).unwrap().machines);
            prop_assert_eq!(fwpm.join(limits).unwrap(), language.precise_dpa(limits).unwrap());
        }
    }

    #[test]
    fn the_papers_size_bounds_hold(dpa in dpas(5, 2, 4)) {
        let language = language(dpa);
        let limits = &Limits::default();
        let m = language.leading.states();
        let k = language.dpa.max_priority().value() as usize + 1;
        let d = language.states_of.iter().map(Vec::len).max().unwrap();
        let precise = language.precise_dpa(limits).unwrap();
        let forc = language.canonical_forc(limits).unwrap();
        prop_assert!(precise.states() <= m * ((1 << d) - 1_usize).pow(k as u32 - 1));
        prop_assert!(precise.states() <= (m + forc.progress_classes()).pow(k as u32));
        let bound = m * (d * k).pow(d as u32);
        prop_assert!(forc.progress.iter().all(|progress| progress.ts.states() - 1 <= bound));
        prop_assert!(language.precise_fwpm(limits).unwrap().machines.iter().all(|machine| machine.states() <= bound));
    }

    #[test]
    fn progress_classes_agree_with_their_definition(dpa in dpas(3, 2, 3)) {
        let forc = language(dpa.clone()).canonical_forc(&Limits::default()).unwrap();
        let short = all_words(2, 4);
        let long = all_words(2, 7);
        for (class, u) in forc.leading.representatives().into_iter().flatten().enumerate() {
            let verdict = |v: &[Letter]| (forc.leading.after(State::new(class), v) == State::new(class)).then(|| dpa.accepts(&Lasso::new(&u, v)));
            let behaviour = |x: &Vec<Letter>| {
                (forc.leading.after(State::new(class), x), Vec::from_iter(long.iter().map(|z| verdict(&[&x[..], z].concat()))))
            };
            let known: Vec<_> = short[1..].iter().map(|x| (forc.progress[class].ts.after(State::INITIAL, x), behaviour(x))).collect();
            prop_assert!(known.iter().all(|x| x.0 != State::INITIAL && known.iter().all(|y| (x.0 == y.0) == (x.1 == y.1))));
        }
    }
}

#[test]
fn a_leading_congruence_must_refine_the_residuals() {
    let two_classes = table_of(include_str!("../../../hoa-examples/two-classes.hoa"));
    let refused = Language::by_congruence(two_classes, &ts_of(3, [0; 3]), &Limits::default());
    assert!(refused.err().unwrap().to_string().contains("does not refine"));
}
