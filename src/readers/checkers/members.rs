//! The objects of traces in JSON.

use automata::shown;
use automata::text::{Fault, Members, Parsed, bad_json, offset_in, parse};
use indexmap::IndexMap;
use serde_json::Deserializer;
use serde_json::value::RawValue;

/// The keys of the first object of `text` in lower case, unless those are a sample's.
pub(crate) fn first_keys(text: &str) -> Vec<String> {
    let first = Deserializer::from_str(text).into_iter::<Members>().next().and_then(Result::ok);
    let keys = Vec::from_iter(
        first.iter().flat_map(|object| &object.0).map(|member| member.0.to_ascii_lowercase()),
    );
    if keys.iter().any(|key| key == "positive" || key == "negative") { Vec::new() } else { keys }
}

/// The objects that follow each other in `text`.
pub(super) fn objects(text: &str) -> impl Iterator<Item = Parsed<&str>> {
    let values = Deserializer::from_str(text).into_iter::<&RawValue>();
    values.map(|value| value.map(RawValue::get).map_err(|error| bad_json(text, text, &error)))
}

/// The members of an `object` without `#meta`, each as a slice of `text`.
pub(super) fn members<'a>(text: &str, object: &'a str) -> Parsed<IndexMap<String, &'a str>> {
    let mut members = IndexMap::new();
    for (key, value) in parse::<Members>(text, object)?.0.into_iter().filter(|m| m.0 != "#meta") {
        let twice =
            Fault::new(offset_in(text, value.get()), format!("{} is given twice", shown(&key)));
        members.insert(key, value.get()).map_or(Ok(()), |_| Err(twice))?;
    }
    Ok(members)
}
