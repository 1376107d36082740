//! What `learn` tells the user about its answer.

use super::console::{Console, Result, SHOWN_CHARACTERS};
use crate::{Algorithm, Learned, Message, Options, Part, Sample};

/// How many words a note lists.
const SHOWN_WORDS: usize = 5;

pub(super) const TIMED_OUT: &str = "the timeout was reached; this is the best answer so far";
pub(super) const MEMORIZES: &str = "the answer mostly memorizes the sample and is unlikely to generalize; \
    more words, shorter loops or a higher --effort may help";

/// Says that a sample with words of one sign alone cannot teach anything, unless it is to be `mined`.
pub(super) fn warn_of_one_sign(sample: &Sample, mined: bool, console: &Console) {
    let positive = sample.positives();
    match (positive > 0, positive < sample.len() || (mined && positive > 0)) {
        (true, false) => console.warning(
            "the sample has no negative word, so the answer may accept everything; \
             --mine finds the properties that the positive words keep",
        ),
        (false, true) => {
            console.warning("the sample has no positive word, so the answer may accept nothing")
        }
        (false, false) => console.warning("the sample has no positive word and no negative word"),
        (true, true) => {}
    }
}

pub(super) fn tell_of_ignored(ignored: &Sample, console: &Console) -> Result<()> {
    let count = match ignored.len() {
        0 => return Ok(()),
        1 => "1 word breaks --given, and is".into(),
        count => format!("{count} words break --given, and are"),
    };
    let shown = match ignored.has_words() {
        true => listed(ignored)?,
        false => {
            ignored.origin(0).map_or(String::new(), |(file, _)| format!("; the first is in {file}"))
        }
    };
    console.note(format!("{count} ignored{shown}"));
    Ok(())
}

/// Says how the search ended.
pub(super) fn tell_of_search(learned: &Learned, options: &Options, console: &Console) {
    let states = learned.automaton.states();
    let learner = learned.learner;
    match learned.lower_bound {
        Some(least) if least < states => console.warning(format!(
            "{} cut the proof short, so the answer may not be minimal: \
             the fewest states are at least {least} and at most {states}",
            if learned.timed_out || (options.at_least.is_empty() && options.at_most.is_empty()) {
                "the timeout"
            } else {
                "the limit on its rounds"
            }
        )),
        None if learned.timed_out => console.note(TIMED_OUT),
        None if options.algorithm == Algorithm::DpaInf && learner != "dpainf" => {
            console.note(format!(
                "DPAInf's answer is not of the kind asked for, so {learner} answers"
            ));
        }
        _ => {}
    }
    console.step(&format!("the answer is from {learner}"));
}

/// Says how well the answer explains a sample of so many `words`.
pub(super) fn tell_of_fit(
    learned: &Learned,
    words: usize,
    options: &Options,
    console: &Console,
) -> Result<()> {
    let Learned { exceptions, outliers, suspects, .. } = learned;
    if learned.memorizes {
        console.warning(MEMORIZES);
    }
    if *exceptions > 0 {
        console.note(format!(
            "the simplest automaton found misses {exceptions} of {words} words, which are added as exceptions"
        ));
    }
    if !suspects.is_empty() {
        console.note(format!(
            "a much simpler automaton gets only {} of {words} words wrong; \
             if these signs may be wrong, use --noise{}",
            suspects.len(),
            listed(suspects)?
        ));
    }
    options.noise.map_or(Ok(()), |_| tell_of_outliers(outliers, &learned.parts, words, console))
}

pub(super) fn tell_of_outliers(
    outliers: &Sample,
    parts: &[Part],
    words: usize,
    console: &Console,
) -> Result<()> {
    // The near misses have been told step by step, which says more than a whole run would.
    if parts.iter().any(|part| !part.exceptions.is_empty()) {
        console.note(format!("{} of {words} traces break a rule of the answer", outliers.len()));
        return Ok(());
    }
    let shown = if outliers.has_words() { listed(outliers)? } else { String::new() };
    console.note(format!("the answer gets {} of {words} words wrong{shown}", outliers.len()));
    Ok(())
}

/// The first few words in the order of their lines, each on a line of its own.
fn listed(words: &Sample) -> Result<String> {
    let mut shown = words.in_given_order();
    shown.truncate(SHOWN_WORDS);
    let line = |(&word, line)| {
        let place = words.origin(word).map(|(file, line)| format!("{file}:{line}: "));
        format!("\n  {}{}", place.unwrap_or_default(), Message::abridged(line, SHOWN_CHARACTERS))
    };
    let more =
        (words.len() > SHOWN_WORDS).then(|| format!("\n  and {} more", words.len() - SHOWN_WORDS));
    Ok(shown.iter().zip(words.lines(&shown)?).map(line).chain(more).collect())
}
