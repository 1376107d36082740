//! Samples as JSON: an object with `"alphabet"` or `"ap"`, `"positive"` and `"negative"`.

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::draft::{Contents, Header, Kind, Text, Word};
use super::plain::composed;
use crate::formats::source::{Fault, Parsed, offset_in, shown};

/// The members of an object, repeated keys included. Raw values keep their place in the text.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object with \"positive\" and \"negative\"")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

/// Parses `part`, which is a slice of `text`.
fn parse<'a, T: Deserialize<'a>>(text: &str, part: &'a str) -> Parsed<T> {
    serde_json::from_str(part).map_err(|error| {
        let line = part.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(part);
        let message = error.to_string();
        let cause: String =
            message.split(" at line ").next().unwrap_or_default().chars().take(200).collect();
        Fault::new(
            offset_in(text, line) + error.column().saturating_sub(1),
            format!("bad JSON: {cause}"),
        )
    })
}

pub(super) fn read(text: &str) -> Parsed<Contents> {
    let mut contents = Contents::default();
    for (key, value) in parse::<Members>(text, text)?.0 {
        let (value, offset) = (value.get(), offset_in(text, value.get()));
        match key.to_ascii_lowercase().as_str() {
            _ if value == "null" => {}
            header @ ("alphabet" | "ap") => {
                let kind = if header == "ap" { Kind::Valuations } else { Kind::Plain };
                let names = parse::<Vec<String>>(text, value)?;
                let names = names.iter().map(|name| composed(name).into_owned()).collect();
                contents.headers.push(Header { kind, names, offset });
            }
            sign @ ("positive" | "negative") => {
                for word in parse::<Vec<&RawValue>>(text, value)? {
                    let word =
                        Text::Copied(offset_in(text, word.get()) + 1, parse(text, word.get())?);
                    contents.words.push((sign == "positive", Word::Whole(word)));
                }
            }
            // A list under another key is more likely a misspelt list of words than metadata.
            _ if value.starts_with('[') => {
                let fault = Fault::new(offset, format!("unknown list {}", shown(&key)));
                return Err(fault
                    .hint("the keys are \"alphabet\" or \"ap\", \"positive\" and \"negative\""));
            }
            _ => {}
        }
    }
    Ok(contents)
}
