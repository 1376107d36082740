//! Draws words from the bounds for a search, and finds the words of a bound that an answer gets wrong.
//!
//! The searches know only signed words. A word within the lower bound is positive, and one outside the upper bound is
//! negative. The product of an answer with a bound has just the words that it misses, and new words are drawn from that
//! product.

use std::borrow::Cow;

use automata::search::{Control, if_done};
use automata::words::{Numbering, Word};
use automata::{Automaton, Result};
use samples::Sample;

use crate::task::{Bounds, Solution};

/// The work of one check against the bounds, which is about a second.
pub(super) const CHECKING: u64 = 200_000_000;

/// The signed words that have been drawn from the bounds.
pub(crate) type Drawn = Numbering<(bool, Word)>;

/// The number of states above which an answer has likely just memorized the drawn words.
pub(super) fn most_plausible_states(bounds: &Bounds) -> usize {
    /// A small bound may not be of the kind asked for, so the answer may need more states.
    const FEW_STATES: usize = 50;
    bounds.states().max(FEW_STATES)
}

pub(super) fn with_drawn(lines: &Sample, bounds: &Bounds, drawn: &Drawn) -> Result<Sample> {
    // The comparisons that the bounds speak of have values in a table, and are false in any other word.
    let spelled = match lines.is_tabular() && !lines.has_open_letters() {
        true => Cow::Owned(lines.spelled_with(&bounds.names)),
        false => Cow::Borrowed(lines),
    };
    let drawn = Sample::gathered(Vec::from_iter(drawn.iter().cloned()))?;
    let all = Sample::united_over(&[&spelled, &drawn], bounds.names.to_vec(), bounds.is_plain)?;
    if lines.has_whole_runs() { all.into_whole_runs() } else { Ok(all) }
}

/// Up to `count` words for each bound that `solution` misses. `None` if it is too large to be checked.
pub(super) fn missed_words(
    solution: &Solution,
    bounds: &Bounds,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Option<Vec<(bool, Word)>>> {
    let overtime = control.overtime(0);
    let Some(automaton) = solution.automaton(&overtime)? else { return Ok(None) };
    // A large answer has a costly product with the bounds, and is usually wrong on random words.
    if automaton.states() > most_plausible_states(bounds) {
        let words = missed_random_words(automaton, bounds, count, seed, control)?;
        if !words.is_empty() {
            return Ok(Some(words));
        }
    }
    let mut words = Vec::new();
    for positive in [false, true] {
        let budget = &mut overtime.budget(CHECKING);
        let Some(missed) = if_done(bounds.missed_by(automaton, positive, budget))? else {
            return Ok(None);
        };
        let of_sign = bounds.words_of(&missed, count, seed, control)?;
        words.extend(of_sign.into_iter().map(|word| (positive, word)));
    }
    Ok(Some(words))
}

/// Up to `count` words of each bound that `automaton` gets wrong, among some that are drawn from the whole bound.
fn missed_random_words(
    automaton: &Automaton,
    bounds: &Bounds,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<(bool, Word)>> {
    const DRAWS_PER_WORD: usize = 20;
    let mut missed = Vec::new();
    for positive in [false, true] {
        let required = &bounds.side(positive).required;
        let words = bounds.words_of(required, DRAWS_PER_WORD * count, seed, control)?;
        let wrong = words.into_iter().filter(|word| automaton.accepts(word) != positive);
        missed.extend(wrong.take(count).map(|word| (positive, word)));
    }
    Ok(missed)
}
