//! TLC's `-dumpTrace json`, as `CounterExample.java` makes it.
//!
//! `state` lists `[number, values]`, and `action` lists `[state, name and place, state]`. Both are sets,
//! so their order says nothing. The action that leads to no higher number closes the loop. Newer
//! versions wrap the two in `counterexample`.

use super::members::{members, objects};
use crate::states::{Collector, Datum, SELECT};
use automata::text::{Fault, Parsed, offset_in, parse, quoted};
use serde::de::IgnoredAny;
use serde_json::Value as Json;
use serde_json::value::RawValue;

type Numbered = (usize, IgnoredAny);

pub(crate) fn recognizes(keys: &[String]) -> bool {
    let has = |key: &str| keys.iter().any(|present| present == key);
    has("counterexample") || (has("state") && has("action"))
}

/// Sets and sequences are both arrays, and TLC has sorted the sets. `serde_json` limits the depth.
fn datum(value: &Json) -> Option<Datum> {
    Some(match value {
        Json::Null => return None,
        Json::Bool(holds) => Datum::Boolean(*holds),
        Json::Number(number) => Datum::atom(&number.to_string()),
        Json::String(text) => Datum::Text(quoted(text)),
        Json::Array(items) => Datum::Tuple(items.iter().map(datum).collect::<Option<_>>()?),
        Json::Object(fields) => {
            let key = |text: &str| {
                text.parse().map_or_else(|_| Datum::Text(quoted(text)), Datum::Integer)
            };
            Datum::function(
                fields
                    .iter()
                    .map(|(name, value)| Some((key(name), datum(value)?)))
                    .collect::<Option<_>>()?,
            )
        }
    })
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Parsed<()> {
    objects(text).try_for_each(|trace| read_trace(text, trace?, collector))
}

fn read_trace(text: &str, trace: &str, collector: &mut Collector) -> Parsed<()> {
    let offset = offset_in(text, trace);
    let outer = members(text, trace)?;
    let keys =
        outer.get("counterexample").map_or(Ok(outer.clone()), |inner| members(text, inner))?;
    let needed = |key| {
        keys.get(key).ok_or_else(|| Fault::new(offset, format!("this trace has no \"{key}\"")))
    };
    let mut states: Vec<(usize, &RawValue)> = parse(text, needed("state")?)?;
    states.sort_by_key(|state| state.0);
    let mut variables = None;
    for (expected, &(number, state)) in (1..).zip(&states) {
        let offset = offset_in(text, state.get());
        let values = members(text, state.get())?;
        if number != expected {
            return Err(Fault::new(
                offset,
                format!("state {number} does not follow the one before"),
            ));
        }
        let first = variables.get_or_insert_with(|| values.clone());
        if first.len() != values.len() || !first.keys().all(|name| values.contains_key(name)) {
            return Err(Fault::new(offset, "this state has other variables than the first"));
        }
        for (variable, written) in values {
            if collector.selection.needs(&variable) {
                let offset = offset_in(text, written);
                let unknown = || Fault::new(offset, "this is no value of TLC").hint(SELECT);
                collector.assign(&variable, &datum(&parse(text, written)?).ok_or_else(unknown)?);
            }
        }
        collector.end_letter(offset);
    }
    let actions: Vec<(Numbered, IgnoredAny, Numbered)> = parse(text, needed("action")?)?;
    let mut closing =
        actions.iter().map(|action| (action.0.0, action.2.0)).filter(|(from, to)| to <= from);
    match (closing.next(), closing.next()) {
        (None, _) => collector
            .end_finite_trace(offset, "in a lasso, an action leads back to an earlier state"),
        (Some((from, to @ 1..)), None) if from == states.len() => {
            collector.end_trace(offset, to - 1)
        }
        _ => {
            return Err(Fault::new(
                offset,
                "only one action may lead back, and from the last state",
            ));
        }
    }
    Ok(())
}
