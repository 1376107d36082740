//! A leading congruence that the caller gives, in place of the one that GLeRC would learn.
//!
//! It must be MN-consistent with the sample. To check that, each word is run until an earlier word has been in the same
//! state with the same suffix left. Those two words must have the same sign.

use crate::consistency::remainders;
use automata::limits::Limits;
use automata::words::{Alphabet, Example, Word};
use automata::{
    Automaton, Error, Priority, Result, SHOWN_CHARACTERS, State, Ts, abridged, explore, message,
};
use rustc_hash::FxHashMap;

/// The transitions of `leading` on the letters of `alphabet`. Missing edges lead to one more class.
///
/// Fails unless it is MN-consistent with the `examples`, which the later steps rely on.
pub(super) fn checked(
    leading: &Automaton,
    examples: &[Example],
    alphabet: &Alphabet,
    limits: &Limits,
) -> Result<Ts> {
    let complete = leading.completed()?;
    let valuations = complete.valuations(alphabet);
    let start = [vec![complete.start() as u32]];
    let (table, _) =
        explore("the leading congruence", alphabet.len(), limits, start, |state, letter, next| {
            let step = complete.read(State::new(state[0] as usize), &valuations[letter]);
            next.push(step.expect("it is complete").0.index() as u32);
            Priority::ACCEPTING
        })?;
    let (suffixes, words) = remainders(examples);
    let mut first_visitors = FxHashMap::default();
    for (line, &(mut suffix, positive)) in words.iter().enumerate() {
        let mut state = State::INITIAL;
        while !first_visitors.contains_key(&(state, suffix)) {
            first_visitors.insert((state, suffix), line);
            state = table.ts.next(state, suffixes.first_letter(suffix));
            suffix = suffixes.next(suffix);
        }
        let other = first_visitors[&(state, suffix)];
        if words[other].1 != positive {
            let [first, second] = [other, line]
                .map(|line| abridged(Word::over(alphabet, &examples[line].word), SHOWN_CHARACTERS));
            return Err(Error::Invalid(message![
                "the option `leading` does not fit the sample: the words ",
                format!(
                    "{first} and {second} have different signs, but they reach the same state and go on alike from there"
                )
            ]));
        }
    }
    Ok(table.ts)
}
