//! Tests of a guessed automaton by membership queries.

use super::knowledge::Knowledge;
use super::testing::{Rows, Tester};
use crate::automata::{Automaton, State};
use crate::search::Attempt;
use crate::words::{Lasso, Valuation};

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
    words.retain(|word| knowledge.known(word).is_none());
    words
}

/// Asks for the signs of the `words`. True if `automaton` gets them all right.
pub(super) fn passes(
    automaton: &Automaton,
    words: &[Lasso],
    knowledge: &mut Knowledge,
) -> Attempt<bool> {
    let mut signed = words.iter().zip(knowledge.signs(words)?);
    Ok(signed.all(|(word, sign)| automaton.accepts(&knowledge.word(word)) == sign))
}
