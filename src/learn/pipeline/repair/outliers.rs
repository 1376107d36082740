//! Which lines may stay wrong, if an answer has more errors than are tolerated.
//!
//! One line of each contradiction has to. The rest of the tolerance goes to the longest errors, since those
//! would take the most to repair.

use std::borrow::Cow;
use std::collections::BTreeSet;

use automata::search::Control;
use automata::{Error, Result, message};
use samples::Sample;

use super::contradictions::Contradiction;

/// The search for contradictions may read this many letters in all, which takes a few seconds.
const MOST_LETTERS: usize = 50_000_000;
/// Each look at the sample counts as at least this many letters.
const LETTERS_PER_LOOK: usize = 2000;

/// All of `sample` but at most `tolerance` lines, without a contradiction. The ascending `wrong` lines are
/// the first to be left out.
pub(super) fn required_lines<'a>(
    sample: &'a Sample,
    wrong: &[usize],
    tolerance: usize,
    control: &Control,
) -> Result<Cow<'a, Sample>> {
    if tolerance == 0 {
        return Ok(Cow::Borrowed(sample));
    }
    let mut outliers = without_contradictions(sample, wrong, tolerance, control)?;
    for &line in wrong.iter().rev() {
        if outliers.len() < tolerance {
            outliers.insert(line);
        }
    }
    Ok(Cow::Owned(sample.select((0..sample.len()).filter(|line| !outliers.contains(line)))))
}

/// At most `tolerance` lines without which `sample` has no contradiction. It is a depth-first search that
/// tries each line of a contradiction in turn.
fn without_contradictions(
    sample: &Sample,
    wrong: &[usize],
    tolerance: usize,
    control: &Control,
) -> Result<BTreeSet<usize>> {
    let looks = MOST_LETTERS / sample.examples.bytes().max(LETTERS_PER_LOOK);
    let mut pending = vec![BTreeSet::new()];
    for _ in 0..=looks {
        let Some(outliers) = pending.pop() else {
            return Err(Error::RuledOut(
                format!("an answer with at most {tolerance} errors").into(),
            ));
        };
        control.limits.check("choosing the outliers", 0, 0)?;
        let kept = Vec::from_iter((0..sample.len()).filter(|line| !outliers.contains(line)));
        let rest = sample.select(kept.iter().copied());
        let Some(Contradiction { positive, negative }) = Contradiction::find(&rest, control)?
        else {
            return Ok(outliers);
        };
        if outliers.len() < tolerance {
            let mut choices =
                Vec::from_iter([positive].into_iter().chain(negative).map(|place| kept[place]));
            // The last one is tried first.
            choices.sort_by_key(|line| wrong.binary_search(line).is_ok());
            pending.extend(choices.into_iter().map(|line| &outliers | &BTreeSet::from([line])));
        }
    }
    Err(Error::Limit(message![
        format!(
            "no answer with at most {tolerance} errors was found, since so many lines overlap; "
        ),
        "the option `noise` may allow more"
    ]))
}
