//! Tests a guessed automaton by membership queries, before it costs a round with the teacher.
//!
//! The test words take the automaton's edges with random valuations from their labels. A counterexample is followed by
//! its neighbours, which differ from it in one value or step.

use automata::search::Attempt;
use automata::words::{Lasso, Valuation};
use automata::{Automaton, State};

use super::knowledge::Knowledge;
use super::testing::{Rows, Tester};

/// Words around the edges of `automaton` whose signs are not known yet, mostly more than are `wanted`.
pub(super) fn near_misses(
    automaton: &Automaton,
    wanted: usize,
    tester: &mut Tester,
    knowledge: &mut Knowledge,
) -> Vec<Lasso> {
    let row = |state| {
        automaton.edges_of(state).iter().map(|edge| (edge.target(), edge.priority)).collect()
    };
    let (rows, names): (Rows, _) =
        (State::first(automaton.states()).map(row).collect(), knowledge.names.len());
    let mut words = tester.words(&rows, 8 * wanted, |(state, place), random| {
        let valuation: Valuation =
            automaton.labels[automaton.edges_of(state)[place].label()].draw(names, random);
        knowledge.letter(valuation)
    });
    words.retain(|word| !knowledge.is_answered(word));
    words
}

/// Asks for the signs of the `words`. True if `automaton` gets all right that are not free.
pub(super) fn passes(
    automaton: &Automaton,
    words: &[Lasso],
    knowledge: &mut Knowledge,
) -> Attempt<bool> {
    let mut signed = words.iter().zip(knowledge.answers(words)?);
    Ok(signed.all(|(word, sign)| sign != Some(!automaton.accepts(&knowledge.word(word)))))
}

/// Words that differ from `word` in one value or letter, or lack one of its steps. Their signs show which parts of
/// it matter.
pub(super) fn neighbours(
    word: &Lasso,
    count: usize,
    tester: &mut Tester,
    knowledge: &mut Knowledge,
) -> Vec<Lasso> {
    let mut neighbour = || {
        let mut letters = word.letters().to_vec();
        let mut spoke = word.spoke().len();
        let place = tester.below(letters.len());
        let name = tester.below(knowledge.names.len());
        if place < spoke && tester.below(8) == 0 {
            letters.remove(place);
            spoke -= 1;
        } else {
            let mut valuation = match knowledge.is_plain {
                true => Valuation::default(),
                false => knowledge.valuations[letters[place].index()].clone(),
            };
            valuation.set(name, !valuation.holds(name));
            letters[place] = knowledge.letter(valuation);
        }
        Lasso::new(&letters[..spoke], &letters[spoke..])
    };
    (0..count).map(|_| neighbour()).collect()
}
