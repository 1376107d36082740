//! JSON whose parts keep their place in the text, so that a fault can name its line.

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::source::{Fault, Parsed, offset_in};

/// The members of an object, repeated keys included. Raw values keep their place in the text.
pub struct Members<'a>(pub Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

/// Parses `part`, which is a slice of `text`.
pub fn parse<'a, T: Deserialize<'a>>(text: &str, part: &'a str) -> Parsed<T> {
    serde_json::from_str(part).map_err(|error| bad_json(text, part, &error))
}

pub fn bad_json(text: &str, part: &str, error: &serde_json::Error) -> Fault {
    let line = part.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(part);
    let message = error.to_string();
    let cause: String =
        message.split(" at line ").next().unwrap_or_default().chars().take(200).collect();
    Fault::new(
        offset_in(text, line) + error.column().saturating_sub(1),
        format!("bad JSON: {cause}"),
    )
}
