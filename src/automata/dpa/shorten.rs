//! Short counterexamples, which people can read and from which learners gain the most.
//!
//! A cycle of the product may spell many rounds of a short loop, so the shortest way through the
//! product is often not a short word.

use crate::words::{Lasso, Letter};

/// How many short words are tried.
const SHORT_WORDS: usize = 4096;
/// Longer words are left as they are, since cutting takes cubic time.
const MAX_LENGTH: usize = 128;

/// A word that `separates`, as `word` does, and is no longer. Letters are below `letters`.
pub(super) fn shortened(
    mut word: Lasso,
    letters: usize,
    separates: impl Fn(&Lasso) -> bool,
) -> Lasso {
    let words_of = |length: usize| {
        let spelled = move |code: usize| {
            Vec::from_iter(
                (0..length)
                    .map(|place| code / letters.pow(place as u32) % letters)
                    .map(Letter::new),
            )
        };
        let cut_up = move |all: Vec<Letter>| {
            (0..length).map(move |cut| Lasso::new(&all[..cut], &all[cut..]))
        };
        (0..letters.pow(length as u32)).map(spelled).flat_map(cut_up)
    };
    if let Some(short) =
        (1..word.letters().len()).flat_map(words_of).take(SHORT_WORDS).find(&separates)
    {
        return short;
    }
    while word.letters().len() <= MAX_LENGTH
        && let Some(shorter) = with_a_factor_cut_out(&word).find(&separates)
    {
        word = shorter;
    }
    word
}

/// Long cuts first.
fn with_a_factor_cut_out(word: &Lasso) -> impl Iterator<Item = Lasso> + use<> {
    let all = word.letters().to_vec();
    let spoke = word.spoke().len();
    let total = all.len();
    let cuts = (1..total)
        .rev()
        .flat_map(move |length| (0..=total - length).map(move |start| start..start + length));
    cuts.filter(move |cut| cut.start > spoke || cut.end < total).map(move |cut| {
        let rest = [&all[..cut.start], &all[cut.end..]].concat();
        let spoke = spoke - (cut.end.min(spoke) - cut.start.min(spoke));
        Lasso::new(&rest[..spoke], &rest[spoke..])
    })
}
