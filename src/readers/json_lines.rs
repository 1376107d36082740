//! JSON Lines: a table with an object for each step. A missing key and `null` are unknown.
//!
//! The parts of a value are variables of their own, such as `pose.x` or `wheels[0]`. The same objects in one list
//! are a table too.

use std::borrow::Cow;

use automata::text::{Fault, Members, Parsed, bad_json, offset_in, parse};
use automata::words::VariableType;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::options::{DecimalMark, ReadOptions};
use crate::table::Table;

/// Each level parses its text again.
const MOST_LEVELS: usize = 16;

/// The lines that are neither empty, nor comments, nor the fences of Markdown.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let is_remark = |line: &str| ["#", "//", "```"].iter().any(|mark| line.starts_with(mark));
    text.lines().map(str::trim).filter(move |line| !line.is_empty() && !is_remark(line))
}

/// Whether `text` begins with a whole object on one line or in a list, and that is none of a sample or of a model
/// checker.
pub fn is_json_lines(text: &str) -> bool {
    const LISTS: [&str; 8] =
        ["positive", "negative", "positive_traces", "alphabet", "ap", "literals", "states", "vars"];
    let is_of_other_format = |(key, value): &(String, &RawValue)| match &**key {
        "state" => value.get().replace(' ', "").starts_with("[["),
        "counterexample" => value.get().starts_with('{'),
        key => LISTS.contains(&key) && value.get().starts_with('['),
    };
    let first = match text.trim_start().strip_prefix('[') {
        Some(list) => serde_json::Deserializer::from_str(list).into_iter::<Members>().next(),
        None => lines(text).next().map(serde_json::from_str),
    };
    first.is_some_and(|members| {
        members.is_ok_and(|members| !members.0.iter().any(is_of_other_format))
    })
}

/// Whether the steps in a `text` are the elements of one list.
pub(crate) fn is_one_list(text: &str) -> bool {
    text.trim_start().starts_with('[')
}

pub(crate) fn table(options: &ReadOptions) -> Table {
    let mut table = Table::new(options);
    table.decimal_mark = Some(DecimalMark::Point);
    table
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Parsed<Table> {
    let mut table = table(options);
    match is_one_list(text) {
        true => parse::<Vec<&RawValue>>(text, text)?
            .into_iter()
            .try_for_each(|step| add_step(&mut table, text, step.get()))?,
        false => fill(&mut table, text)?,
    }
    Ok(table)
}

/// Adds a row for each line of the `text` that has a step.
pub(crate) fn fill(table: &mut Table, text: &str) -> Parsed<()> {
    /// A shorter text is not worth a second thread.
    const BYTES_FOR_TWO_THREADS: usize = 1 << 16;
    let fill_from = |table: &mut Table, part: &str| {
        lines(part).try_for_each(|step| add_step(table, text, step))
    };
    let middle =
        memchr::memchr(b'\n', &text.as_bytes()[text.len() / 2..]).map(|end| text.len() / 2 + end);
    let Some(middle) = middle.filter(|_| text.len() >= BYTES_FOR_TWO_THREADS) else {
        return fill_from(table, text);
    };
    let mut later = table.without_rows();
    let (first_half, second_half) = rayon::join(
        || fill_from(table, &text[..middle]),
        || fill_from(&mut later, &text[middle..]),
    );
    first_half.and(second_half)?;
    table.append(later).map_err(|cause| Fault::new(middle, cause))
}

/// The `step` is a slice of the `text`.
fn add_step(table: &mut Table, text: &str, step: &str) -> Parsed<()> {
    table.add_row(offset_in(text, step));
    let mut deserializer = serde_json::Deserializer::from_str(step);
    let filled = deserializer.deserialize_map(Step { table, text });
    let filled = filled.and_then(|filled| {
        filled.map_or_else(|fault| Ok(Err(fault)), |()| deserializer.end().map(Ok))
    });
    filled.map_err(|error| bad_json(text, step, &error))?
}

/// Fills the last row of a table while its object is parsed, so that no key is copied.
struct Step<'a> {
    table: &'a mut Table,
    text: &'a str,
}

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'de> Visitor<'de> for Step<'_> {
    type Value = Parsed<()>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Parsed<()>, A::Error> {
        let mut filled = Ok(());
        while let Some((Key(key), value)) = members.next_entry::<Key, &RawValue>()? {
            filled = filled.and_then(|()| add_value(self.table, self.text, &key, value.get(), 0));
        }
        Ok(filled)
    }
}

/// Fills the cells of the last row that a `value` makes. It is a slice of the `text`.
fn add_value(table: &mut Table, text: &str, name: &str, value: &str, level: usize) -> Parsed<()> {
    let fault = |cause: String| Fault::new(offset_in(text, value), cause);
    let row = table.rows() - 1;
    match value.as_bytes()[0] {
        b'{' | b'[' if level == MOST_LEVELS => {
            Err(fault(format!("the values nest deeper than {MOST_LEVELS}")))
        }
        b'{' => parse::<Members>(text, value)?.0.into_iter().try_for_each(|(key, part)| {
            add_value(table, text, &format!("{name}.{key}"), part.get(), level + 1)
        }),
        b'[' => parse::<Vec<&RawValue>>(text, value)?.into_iter().enumerate().try_for_each(
            |(index, part)| {
                add_value(table, text, &format!("{name}[{index}]"), part.get(), level + 1)
            },
        ),
        b'"' if !value.contains('\\') => table
            .set(row, name, &value[1..value.len() - 1], Some(VariableType::Text))
            .map_err(fault),
        b'"' => table
            .set(row, name, &parse::<String>(text, value)?, Some(VariableType::Text))
            .map_err(fault),
        b'n' => table.set(row, name, "", None).map_err(fault),
        _ => table.set(row, name, value, None).map_err(fault),
    }
}
