//! Spells recorded runs as words, over the comparisons that tell the good runs from the bad ones.

use automata::search::Control;
use automata::words::Numbering;
use automata::{Error, Result, message};

use crate::sample::Sample;

/// `sample` as words over its basic propositions and the telling comparisons. `None` if it is that already.
///
/// Unless it `has_noise`, runs of different signs stay apart. A bad run is bad whatever its unknown values are, so
/// those become open letters. For a good run, it suffices that one way to fill them in is good.
pub fn with_comparisons(
    sample: &Sample,
    has_noise: bool,
    control: &Control,
) -> Result<Option<Sample>> {
    let opened = |words: &Sample| words.with_unknown_values_open(|positive| !positive);
    // Words that were apart may overlap once they are open.
    let as_it_is = || match opened(sample) {
        Some(words) if !has_noise => {
            words.check_signs().map(|()| Some(words)).map_err(|it| sample.with_places(it))
        }
        other => Ok(other),
    };
    let recorded =
        sample.origins.runs().filter(|_| sample.is_tabular() && !sample.has_open_letters());
    let Some(runs) = recorded else {
        return sample.require_words().and_then(|()| as_it_is());
    };
    let mut names = Numbering::from_iter(sample.basic_propositions());
    let is_whole = sample.require_words().is_ok() && names.len() == sample.names().len();
    let ordinals = Vec::from_iter((0..sample.len()).map(|line| sample.examples.ordinal(line)));
    names.extend(runs.telling_comparisons(&ordinals, !is_whole, control)?);
    if is_whole && names.len() == sample.names().len() {
        return as_it_is();
    }
    /// Each further proposition takes a pass over the sample.
    const MOST_SEPARATORS: usize = 300;
    for _ in 0..MOST_SEPARATORS {
        let words = sample.spelled_with(&Vec::from_iter(names.iter().cloned()));
        let words = opened(&words).unwrap_or(words);
        let Err(clash @ Error::Contradiction { positive, negative }) =
            (if has_noise { Ok(()) } else { words.check_signs() })
        else {
            return Ok(Some(words));
        };
        control.has_time()?;
        runs.separators([positive, negative])
            .into_iter()
            .find(|name| names.insert(name.clone()))
            .ok_or_else(|| sample.with_places(clash))?;
    }
    Err(Error::Limit(message![
        format!("{MOST_SEPARATORS} comparisons do not tell the good runs from the bad ones; "),
        "the option `noise` lets some stay wrong"
    ]))
}
