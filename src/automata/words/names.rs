//! The names of letters and propositions.
//!
//! A name keeps its spelling, since other tools compare bytes. But editors save one accented
//! character in several ways, so a name that is missing as spelled is looked for in composed form.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::numbering::Numbering;
use crate::error::{Error, Result};
use crate::limits::MAX_PROPOSITIONS;

/// Unicode's normal form C.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfc().collect::<String>().into() }
}

/// The place in `known` of each of `names`.
pub fn places_of(names: &[String], known: &[String]) -> Vec<Option<usize>> {
    let place = |name: &String| {
        known.iter().position(|other| other == name).or_else(|| {
            let is_respelled =
                |other: &String| composed(other) == composed(name) && !names.contains(other);
            known.iter().position(is_respelled)
        })
    };
    names.iter().map(place).collect()
}

/// Checks a list of letters or propositions for repeats and for its length.
pub fn check_names(names: &[String]) -> Result<()> {
    if names.len() > MAX_PROPOSITIONS {
        let cause = format!("more than {MAX_PROPOSITIONS} propositions or plain letters");
        return Err(Error::Limit(cause.into()));
    }
    let mut seen = Numbering::default();
    match names.iter().find(|name| !seen.insert(*name)) {
        Some(name) => Err(Error::Invalid(format!("{name:?} is declared twice").into())),
        None => Ok(()),
    }
}

/// Adds `more` to `names` and sorts them. Of two spellings of a name, the composed one stays.
pub fn unite(names: &mut Vec<String>, more: &[String]) {
    for (place, name) in places_of(more, names).into_iter().zip(more) {
        match place {
            Some(place) if names[place] != *name => names[place] = composed(name).into_owned(),
            Some(_) => {}
            None => names.push(name.clone()),
        }
    }
    names.sort_unstable();
}
