//! Lines of a sample that stand for sets of words, and contradict each other without being equal.
//!
//! A negative finite trace rules out each positive word that begins with it. With open letters, it is
//! enough that some way to fill them in does, or that two lassos have an instance in common.

use std::collections::BTreeMap;

use automata::words::{Alphabet, Lasso, Letter};

use crate::packed::PackedExamples;

/// Lassos are sorted into groups by so many first letters, and then compared in pairs.
const SORTED_LETTERS: usize = 16;

/// A word, and its ordinal.
type Line = (Lasso, usize);

/// The ordinals of a negative and a positive line that overlap, of which the later comes first.
pub(crate) fn first_overlap(examples: &PackedExamples, alphabet: &Alphabet) -> Option<[usize; 2]> {
    let open = alphabet.open_letters();
    let lines = |positive: bool| -> Vec<Line> {
        let is_set = |index: usize| open.is_some() || examples.lengths(index).1 == 0;
        let chosen = (0..examples.len()).filter(|&index| {
            examples.is_positive(index) == positive && (positive || is_set(index))
        });
        chosen.map(|index| (examples.get(index).word, examples.ordinal(index))).collect()
    };
    let negative = Some(lines(false)).filter(|all| !all.is_empty())?;
    let positive = lines(true);
    let meet = |a: Letter, b: Letter| alphabet.meet(a, b);
    let mut first: Option<[usize; 2]> = None;
    let mut found = |negative: &Line, positive: &Line| {
        let pairs = first.into_iter().chain([[negative.1, positive.1]]);
        first = pairs.min_by_key(|&[a, b]| (a.max(b), a.min(b)));
    };
    // Groups of each sign whose first `depth` letters meet.
    let mut pending = vec![(0, Vec::from_iter(&negative), Vec::from_iter(&positive))];
    while let Some((depth, negative, positive)) = pending.pop() {
        let are_lassos = depth >= SORTED_LETTERS && negative.iter().all(|line| !line.0.is_finite());
        if negative.len() <= 1 || positive.len() <= 1 || are_lassos {
            for &ours in &negative {
                let others = positive.iter().filter(|line| overlap(&ours.0, &line.0, depth, &meet));
                others.for_each(|theirs| found(ours, theirs));
            }
            continue;
        }
        let earliest = positive.iter().min_by_key(|line| line.1).expect("there are several");
        let ended = negative.iter().filter(|line| line.0.letter_at(depth).is_none());
        ended.for_each(|line| found(line, earliest));
        let others = by_letter(&positive, depth);
        for (letter, ours) in by_letter(&negative, depth) {
            let candidates =
                if open.is_some() { others.range(..) } else { others.range(letter..=letter) };
            let met = candidates.filter(|pair| meet(letter, *pair.0));
            pending.extend(met.map(|(_, theirs)| (depth + 1, ours.clone(), theirs.clone())));
        }
    }
    first
}

fn by_letter<'a>(lines: &[&'a Line], depth: usize) -> BTreeMap<Letter, Vec<&'a Line>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &line in lines {
        if let Some(letter) = line.0.letter_at(depth) {
            groups.entry(letter).or_default().push(line);
        }
    }
    groups
}

/// Whether the two overlap, given that their first `depth` letters meet.
fn overlap(
    negative: &Lasso,
    positive: &Lasso,
    depth: usize,
    meet: &impl Fn(Letter, Letter) -> bool,
) -> bool {
    let meets_at = |index| {
        negative.letter_at(index).zip(positive.letter_at(index)).is_some_and(|(a, b)| meet(a, b))
    };
    if negative.is_finite() || positive.is_finite() {
        return negative.is_finite() && (depth..negative.letters().len()).all(meets_at);
    }
    // Two places of the cycles coincide at some time if they agree modulo the greatest common divisor.
    let start = negative.spoke().len().max(positive.spoke().len());
    let [ours, theirs] = [negative, positive].map(|word| word.cycle().len());
    let divisor = (1..=ours.min(theirs)).rfind(|d| ours % d == 0 && theirs % d == 0).unwrap_or(1);
    let letters = |word: &Lasso, first: usize| {
        let places = (first..start + word.cycle().len()).step_by(divisor);
        std::collections::BTreeSet::from_iter(places.filter_map(|index| word.letter_at(index)))
    };
    (depth..start + ours.max(theirs)).all(meets_at)
        && (start..start + divisor).all(|first| {
            let others = letters(positive, first);
            letters(negative, first).into_iter().all(|a| others.iter().all(|&b| meet(a, b)))
        })
}
