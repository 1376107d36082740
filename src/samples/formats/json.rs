//! Samples as JSON: an object with `"alphabet"` or `"ap"`, `"positive"` and `"negative"`.
//! Flie has `"literals"` and words of its own kind.

use super::item::{Header, Item, Kind, Sink, Text, Word, before_dots};
use automata::shown;
use automata::text::{Fault, Members, Parsed, offset_in, parse};
use serde_json::value::RawValue;

const KEYS: &str = "the keys are \"alphabet\" or \"ap\", \"positive\" and \"negative\"";
/// Keys that describe a sample, if their value is a string or a number.
const REMARKS: [&str; 8] =
    ["name", "title", "comment", "description", "author", "source", "version", "$schema"];
/// The settings for Flie's search.
const FLIE_SETTINGS: [&str; 6] = [
    "number-of-formulas",
    "max-depth-of-formula",
    "start-depth",
    "num-solutions-per-depth",
    "operators",
    "hints",
];

pub(super) fn read(text: &str, sink: Sink) -> Parsed<()> {
    let mut members = parse::<Members>(text, text)?.0;
    members.retain(|(_, value)| value.get() != "null");
    let is_flies = |key: &str| key == "literals" || FLIE_SETTINGS.contains(&key);
    let has = |test: &dyn Fn(&str) -> bool| members.iter().any(|m| test(&m.0.to_ascii_lowercase()));
    let is_flie = has(&is_flies) && !has(&|key| key == "ap" || key == "alphabet");
    let mut unknown = Vec::new();
    let mut words = WordCounts::default();
    for (key, value) in &members {
        let value = Text::within(text, value.get());
        match key.to_ascii_lowercase().as_str() {
            header @ ("alphabet" | "ap" | "literals") => {
                let kind = if header == "alphabet" { Kind::Plain } else { Kind::Valuations };
                let names = parse(text, value.text)?;
                sink(Item::Header(Header { kind, names, offset: value.offset }))?;
            }
            sign @ ("positive" | "negative") => {
                read_words(text, value.text, (sign == "positive", is_flie), &mut words, sink)?;
            }
            "positive_traces" | "negative_traces" => {
                let cause = "these are finite words, as for Bolt, whose signs say nothing of their continuations";
                return Err(Fault::new(value.offset, cause)
                    .hint("the option `ltlf` reads them as whole runs"));
            }
            key if is_flie && is_flies(key) => {}
            key if REMARKS.contains(&key) && !value.text.starts_with(['[', '{']) => {}
            _ => unknown.push((key.as_str(), value)),
        }
    }
    if words.flies > 0 && words.flies_with_loops == 0 {
        sink(Item::Loopless(0, "|"))?;
    }
    report_unknown(&unknown, words.all > 0, sink)
}

#[derive(Default)]
struct WordCounts {
    all: usize,
    flies: usize,
    flies_with_loops: usize,
}

fn read_words(
    text: &str,
    list: &str,
    (positive, is_flie): (bool, bool),
    counts: &mut WordCounts,
    sink: Sink,
) -> Parsed<()> {
    for raw in parse::<Vec<&RawValue>>(text, list)? {
        let unescaped: String = parse(text, raw.get())?;
        let word = Text { offset: offset_in(text, raw.get()) + 1, text: &unescaped };
        let is_flies =
            is_flie && !unescaped.contains(['(', '{']) && before_dots(&unescaped).is_none();
        counts.all += 1;
        counts.flies += usize::from(is_flies);
        counts.flies_with_loops += usize::from(is_flies && unescaped.contains('|'));
        sink(Item::Word(positive, if is_flies { Word::Flie(word) } else { Word::Whole(word) }))?;
    }
    Ok(())
}

/// An unknown key is an error where words are likely to hide behind it, and else a warning.
fn report_unknown(unknown: &[(&str, Text)], has_words: bool, sink: Sink) -> Parsed<()> {
    let hides_words = |value: &str| {
        let has_key = |key| value.starts_with('{') && value.to_ascii_lowercase().contains(key);
        value.starts_with('[') || has_key("\"positive\"") || has_key("\"negative\"")
    };
    let suspect = unknown.iter().find(|(_, value)| hides_words(value.text));
    if let Some(&(key, value)) = suspect {
        let kind = if value.text.starts_with('[') { "list" } else { "key" };
        return Err(Fault::new(value.offset, format!("unknown {kind} {}", shown(key))).hint(KEYS));
    }
    let Some((_, first)) = unknown.first() else { return Ok(()) };
    let keys: Vec<String> = unknown.iter().take(8).map(|(key, _)| shown(key)).collect();
    let keys = format!("unknown key{} {}", if keys.len() > 1 { "s" } else { "" }, keys.join(", "));
    if !has_words {
        return Err(Fault::new(first.offset, format!("{keys}, and no word")).hint(KEYS));
    }
    sink(Item::Warning(Fault::new(first.offset, format!("{keys} ignored"))))
}
