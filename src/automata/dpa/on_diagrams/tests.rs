use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::dpa::{Automaton, Dpa, Reading, Residuals};
use crate::limits::Limits;
use crate::search::Control;
use crate::testing::{dpa_of, dpas, lassos, naively_accepts, seeded};
use crate::words::{Alphabet, Label, Lasso, Letter, Valuation};

fn names() -> Vec<String> {
    vec!["a".into(), "b".into()]
}

fn alphabet() -> Alphabet {
    let literals = [0, 1].map(|proposition| Label::literal(proposition, true));
    Alphabet::cut_by(names(), &literals, &Limits::default()).unwrap()
}

fn on_diagrams(dpa: &Dpa) -> DiagramAutomaton {
    DiagramAutomaton::of(&dpa.labelled(&alphabet()), &mut Control::default().unlimited()).unwrap()
}

fn labelled(automaton: &DiagramAutomaton) -> Automaton {
    automaton.labelled(&names(), &mut Control::default().unlimited()).unwrap()
}

fn accepts(automaton: &Automaton, word: &Lasso) -> bool {
    let alphabet = alphabet();
    let valuations: Vec<Valuation> =
        Letter::first(4).map(|it| alphabet.least(it).clone()).collect();
    automaton.accepts_lasso(word, &valuations)
}

/// No edge leads to an earlier block of three states, and all edges of a block have one sign.
fn weak_dpas() -> impl Strategy<Value = Dpa> {
    const STATES: usize = 12;
    (vec(0..6_usize, 4 * STATES), vec(0..2_u32, STATES / 3)).prop_map(|(jumps, signs)| {
        let step = |(transition, jump): (usize, usize)| {
            let block = transition / 4 / 3;
            ((3 * block + jump).min(STATES - 1), signs[block])
        };
        dpa_of(4, jumps.into_iter().enumerate().map(step))
    })
}

fn any_dpas() -> impl Strategy<Value = Dpa> {
    prop_oneof![dpas(4, 4, 4), dpas(4, 4, 2), weak_dpas()]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn boolean_combinations_accept_what_their_operands_say(factors in vec(any_dpas(), 2..5), words in vec(lassos(4, 4), 30)) {
        let control = Control::default();
        let budget = &mut control.unlimited();
        let automata = Vec::from_iter(factors.iter().map(on_diagrams));
        let (persistent, others): (Vec<_>, Vec<_>) = automata.iter().partition(|it| it.is_persistent());
        let mut all = DiagramAutomaton::constant(true, false);
        for factor in persistent {
            all = all.and(factor, budget).unwrap();
        }
        let all = labelled(&all.and_all(&others, budget).unwrap());
        let complement = automata[0].clone().complemented();
        let differ = labelled(&complement.iff(&automata[1], budget).unwrap());
        for word in &words {
            let verdicts = Vec::from_iter(factors.iter().map(|dpa| naively_accepts(dpa, 0, word)));
            prop_assert_eq!(accepts(&all, word), !verdicts.contains(&false));
            prop_assert_eq!(accepts(&differ, word), verdicts[0] != verdicts[1]);
        }
    }

    #[test]
    fn many_conditions_take_turns(signs in vec(vec(any::<bool>(), 4), 11..15), words in vec(lassos(4, 4), 30)) {
        // With one good and one bad letter for sure, each has the acceptance of a condition.
        let sign = |signs: &[bool], letter: usize| letter == 0 || (letter < 3 && signs[letter]);
        let condition = |signs: &Vec<bool>| dpa_of(4, (0..4).map(|it| (0, u32::from(!sign(signs, it)))));
        let conditions = Vec::from_iter(signs.iter().map(condition));
        let automata = Vec::from_iter(conditions.iter().map(on_diagrams));
        let control = Control::default();
        let all = DiagramAutomaton::constant(true, false).and_all(&Vec::from_iter(&automata), &mut control.unlimited());
        let all = labelled(&all.unwrap());
        prop_assert!(all.states() <= conditions.len());
        for word in &words {
            prop_assert_eq!(accepts(&all, word), conditions.iter().all(|dpa| naively_accepts(dpa, 0, word)));
        }
    }

    #[test]
    fn a_weak_automaton_gets_one_state_for_each_residual(dpa in weak_dpas()) {
        let reachable = dpa.quotient(State::index);
        let residuals = Residuals::of(&reachable, &Limits::default()).unwrap().block_of;
        let automaton = on_diagrams(&dpa);
        prop_assert_eq!(automaton.acceptance(), Acceptance::Weak);
        prop_assert_eq!(automaton.states(), residuals.into_iter().max().unwrap() + 1);
    }

    #[test]
    fn no_two_states_output_the_same(dpa in dpas(40, 4, 2)) {
        let automaton = labelled(&on_diagrams(&dpa));
        let table = automaton.table(&Reading { valuations: true, ..Reading::default() }).unwrap().1;
        prop_assert_eq!(table.minimized().states(), automaton.states());
        prop_assert!(automaton.is_equivalent(&dpa.labelled(&alphabet()), &Limits::default()).unwrap());
    }
}

#[test]
fn minimizing_a_long_chain_takes_linear_work() {
    const LENGTH: usize = 20_000;
    let step = |transition: usize| {
        ((transition / 4 + transition % 2).min(LENGTH), u32::from(transition / 4 < LENGTH))
    };
    let chain = dpa_of(4, (0..4 * (LENGTH + 1)).map(step)).labelled(&alphabet());
    let control = Control::default();
    let automaton =
        DiagramAutomaton::of(&chain, &mut control.budget(1000 * LENGTH as u64)).unwrap();
    // Each state still needs its number of steps, and may wait for ever before them.
    assert_eq!(automaton.states(), LENGTH + 1);
}
