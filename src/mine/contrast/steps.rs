//! Rules about one variable with several values: those that it never has, and those that never follow a value.
//!
//! Contrast words keep these, so they cannot show them. They are counted instead, against values that are
//! drawn anew in each step.

use automata::search::bits::log2;
use automata::words::Letter;
use learn::task::Task;
use ltl::Ltl;
use rustc_hash::FxHashMap;

/// A value that never ends may just not have ended yet, unless it has begun at least this many
/// times.
const FEWEST_ENTRIES: usize = 8;

/// Properties of the `variable` that the words of `task` keep, each with the bits that it saves.
pub(super) fn properties_of(variable: &[usize], task: &Task) -> Vec<(Ltl, f32)> {
    // The last value is that none of its propositions holds.
    let none = variable.len();
    let value_of =
        |letter| variable.iter().position(|&name| task.holds(name, letter)).unwrap_or(none);
    let values = Vec::from_iter(Letter::first(task.letters.len()).map(value_of));
    let mut counts = vec![0; none + 1];
    let mut entries = vec![0; none + 1];
    let mut successors = vec![FxHashMap::<usize, usize>::default(); none + 1];
    for example in task.examples.iter() {
        let steps = Vec::from_iter(example.word.letters().iter().map(|&letter| values[letter]));
        steps.iter().for_each(|&value| counts[value] += 1);
        steps.chunk_by(usize::eq).for_each(|same| entries[same[0]] += 1);
        let closing = example.word.cycle().first().map(|&letter| values[letter]);
        for (&value, next) in steps.iter().zip(steps.iter().skip(1).copied().chain(closing)) {
            *successors[value].entry(next).or_default() += 1;
        }
    }
    let all = counts.iter().sum::<usize>();
    let literal = |value: usize| Ltl::literal(variable[value], true);
    let mut found = Vec::new();
    for value in 0..none {
        if counts[value] == 0 {
            found.push((
                literal(value).negated().globally(),
                all as f32 * (log2(none) - log2(none - 1)),
            ));
            continue;
        }
        let next = &successors[value];
        let (seen, unseen): (Vec<_>, Vec<_>) = (0..=none)
            .filter(|&successor| counts[successor] > 0)
            .partition(|successor| next.contains_key(successor));
        let steps = next.values().sum::<usize>();
        let stays = next.get(&value).copied().unwrap_or(0);
        let allowed: usize = seen.iter().map(|&successor| counts[successor]).sum();
        let bits = match stays {
            _ if unseen.is_empty() || seen.is_empty() => continue,
            0 => steps as f32 * (log2(all) - log2(allowed)),
            _ if stays == steps => {
                let cases = if entries[value] < FEWEST_ENTRIES { 0 } else { steps };
                cases as f32 * (log2(all) - log2(allowed))
            }
            // Only the steps that leave the value had a choice.
            _ => {
                (steps - stays) as f32 * (log2(all - counts[value]) - log2(allowed - counts[value]))
            }
        };
        let names_seen =
            unseen.contains(&none) || (!seen.contains(&none) && seen.len() <= unseen.len() + 1);
        let follows = match names_seen {
            true => Ltl::or(seen.into_iter().map(literal)),
            false => Ltl::and(unseen.into_iter().map(|successor| literal(successor).negated())),
        };
        found.push((Ltl::or([literal(value).negated(), follows.next(1)]).globally(), bits));
    }
    found
}
