//! The Informal Trace Format of Apalache and Quint: a JSON object with `vars` and `states`. A file may
//! hold several.
//!
//! By the format, the loop goes from the state with the index `loop` to the last. But the tools write
//! no `loop`. Apalache guesses the loop's start with helper variables (`LoopEncoder.scala`): the step
//! that leaves the start sets `__InLoop`, and the last state is the start again.

use super::members::{members, objects};
use crate::states::{Collector, Datum, SELECT};
use automata::shown;
use automata::text::{Fault, Members, Parsed, offset_in, parse, quoted};
use automata::words::Numbering;
use indexmap::IndexMap;
use serde_json::Value as Json;
use serde_json::value::RawValue;

const IN_LOOP: &str = "__InLoop";

/// Its offset, and the text of each value.
type ItfState<'a> = (usize, IndexMap<String, &'a str>);

pub(crate) fn recognizes(keys: &[String]) -> bool {
    ["states", "vars"].iter().all(|key| keys.iter().any(|present| present == key))
}

/// Quint says under `#meta` whether a trace violates something.
pub(crate) fn shows_only_an_example(text: &str) -> bool {
    let is_example = |trace: Parsed<&str>| {
        let members = trace.ok().and_then(|trace| parse::<Members>(text, trace).ok());
        let meta = members.and_then(|all| all.0.into_iter().find(|(key, _)| key == "#meta"));
        let meta = meta.and_then(|(_, value)| parse::<Json>(text, value.get()).ok());
        meta.is_some_and(|meta| meta["status"] == "ok")
    };
    text.contains("\"status\"") && objects(text).all(is_example)
}

fn is_helper(variable: &str) -> bool {
    variable.strip_prefix("__").is_some_and(|name| {
        ["InLoop", "LoopOK"].contains(&name)
            || name.starts_with("saved_")
            || name.starts_with("temporal_")
            || name.ends_with("_init")
    })
}

/// Sets, maps and records are sorted by their text. `serde_json` limits the depth.
pub(super) fn datum(value: &Json) -> Option<Datum> {
    let each = |list: &Json| list.as_array()?.iter().map(datum).collect::<Option<Vec<_>>>();
    Some(match value {
        Json::Null => return None,
        Json::Bool(holds) => Datum::Boolean(*holds),
        Json::Number(number) => Datum::atom(&number.to_string()),
        Json::String(text) => Datum::Text(quoted(text)),
        Json::Array(_) => Datum::Tuple(each(value)?),
        _ if let Some(digits) = value.get("#bigint") => Datum::atom(digits.as_str()?),
        _ if let Some(list) = value.get("#tup") => Datum::Tuple(each(list)?),
        _ if let Some(list) = value.get("#set") => {
            let mut members = each(list)?;
            members.sort_by_cached_key(Datum::to_string);
            members.dedup();
            Datum::Set(members)
        }
        _ if let Some(list) = value.get("#map") => {
            let pair = |pair: &Json| Some((datum(pair.get(0)?)?, datum(pair.get(1)?)?));
            let mut pairs = list.as_array()?.iter().map(pair).collect::<Option<Vec<_>>>()?;
            pairs.sort_by_cached_key(|pair| pair.0.to_string());
            Datum::Function(pairs)
        }
        Json::Object(fields) if fields.keys().any(|key| key.starts_with('#')) => return None,
        Json::Object(fields) => match (fields.len(), value["tag"].as_str(), value.get("value")) {
            (2, Some(tag), Some(inner)) => match datum(inner)?.to_string().as_str() {
                "<<>>" | "[]" | "[tag |-> \"UNIT\"]" => Datum::atom(tag),
                inner => Datum::Text(format!("{tag}({inner})")),
            },
            _ => {
                let field = |(name, value): (&String, _)| Some((name.clone(), datum(value)?));
                let mut fields = fields.iter().map(field).collect::<Option<Vec<_>>>()?;
                fields.sort_unstable();
                Datum::Record(fields)
            }
        },
    })
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Parsed<()> {
    objects(text).try_for_each(|trace| read_trace(text, trace?, collector))
}

fn read_trace(text: &str, trace: &str, collector: &mut Collector) -> Parsed<()> {
    let offset = offset_in(text, trace);
    let mut keys = members(text, trace)?;
    let mut needed = |key| {
        keys.swap_remove(key)
            .ok_or_else(|| Fault::new(offset, format!("this trace has no \"{key}\"")))
    };
    let variables = Numbering::from_iter(parse::<Vec<String>>(text, needed("vars")?)?);
    let state = |raw: &RawValue| offset_in(text, raw.get());
    let states: Vec<&RawValue> = parse(text, needed("states")?)?;
    let mut states: Vec<ItfState> = states
        .into_iter()
        .map(|raw| Ok((state(raw), members(text, raw.get())?)))
        .collect::<Parsed<_>>()?;
    let loop_start = match keys.swap_remove("loop").filter(|&index| index != "null") {
        Some(written) => Some(given_loop(text, written, states.len())?),
        None => guessed_loop(text, &mut states)?,
    };
    let constants: Vec<String> =
        keys.swap_remove("params").map_or(Ok(Vec::new()), |list| parse(text, list))?;
    let has_helpers = variables.contains(IN_LOOP);
    for (offset, mut values) in states {
        for variable in &variables {
            let value = values.swap_remove(variable);
            if !(has_helpers && is_helper(variable)) {
                let missing = || {
                    Fault::new(offset, format!("this state has no value for {}", shown(variable)))
                };
                read_value(text, variable, value.ok_or_else(missing)?, collector)?;
            }
        }
        keys.extend(values);
        collector.end_letter(offset);
    }
    keys.retain(|key, _| !constants.contains(key) && !is_helper(key));
    let ignored = |(key, value): (String, &str)| {
        Fault::new(offset_in(text, value), format!("unknown key {} ignored", shown(&key)))
    };
    let room = 8_usize.saturating_sub(collector.warnings.len());
    collector.warnings.extend(keys.sorted_by(|a, _, b, _| a.cmp(b)).take(room).map(ignored));
    match loop_start {
        Some(start) => collector.end_trace(offset, start),
        None => {
            collector.end_finite_trace(offset, "a lasso has \"loop\", or a state with `__InLoop`")
        }
    }
    Ok(())
}

fn given_loop(text: &str, written: &str, states: usize) -> Parsed<usize> {
    let index = datum(&parse(text, written)?).and_then(|index| index.to_string().parse().ok());
    index.filter(|&index| index < states).ok_or_else(|| {
        let cause =
            format!("the loop cannot start at {}: the trace has {states} states", shown(written));
        Fault::new(offset_in(text, written), cause)
    })
}

/// The start of Apalache's loop, if it has one. The last of the `states` is then dropped.
fn guessed_loop(text: &str, states: &mut Vec<ItfState>) -> Parsed<Option<usize>> {
    let Some(first) = states.iter().position(|state| state.1.get(IN_LOOP) == Some(&"true")) else {
        return Ok(None);
    };
    let (offset, last) = states.pop().expect("a state is in the loop");
    let fault = |cause| Err(Fault::new(offset, cause));
    let Some(start) = first.checked_sub(1) else {
        return fault("`__InLoop` holds from the first state on, so the loop has no start");
    };
    let value = |written: &str| parse(text, written).ok().and_then(|json| datum(&json));
    // Quint's record of the last action need not repeat.
    let mut values = last.iter().filter(|(name, _)| !is_helper(name) && !name.starts_with("mbt::"));
    if values.any(|(name, written)| {
        states[start].1.get(name).is_some_and(|old| value(old) != value(written))
    }) {
        return fault("the last state of this trace is not the first of its loop");
    }
    Ok(Some(start))
}

fn read_value(text: &str, variable: &str, written: &str, collector: &mut Collector) -> Parsed<()> {
    if !collector.selection.needs(variable) {
        return Ok(());
    }
    let offset = offset_in(text, written);
    let unknown =
        || Fault::new(offset, "this is no value of ITF that can be compared").hint(SELECT);
    collector.assign(variable, &datum(&parse(text, written)?).ok_or_else(unknown)?);
    Ok(())
}
