//! The Informal Trace Format of Apalache and Quint: a JSON object with `vars`, `states` and `loop`.
//!
//! The loop goes from the state with that index to the last. A file may hold several objects.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use serde_json::{Deserializer, Value as Json};

use super::lassos::{Lassos, SELECT, Value, no_loop};
use crate::formats::quoting::quoted;
use crate::formats::sample::json::{Members, bad_json, parse};
use crate::formats::source::{Fault, Parsed, offset_in, shown};

pub(super) fn recognizes(text: &str) -> bool {
    let first = || Deserializer::from_str(text).into_iter::<Members>().next()?.ok();
    let has =
        |members: &Members, key: &str| members.0.iter().any(|m| m.0.eq_ignore_ascii_case(key));
    let is_trace = |m: Members| {
        has(&m, "states") && has(&m, "vars") && !has(&m, "positive") && !has(&m, "negative")
    };
    text.contains("\"states\"") && first().is_some_and(is_trace)
}

/// The value as in TLA+, with sets and maps sorted. `serde_json` limits the depth.
fn spelled(value: &Json) -> Option<String> {
    let each = |list: &Json, spell: &dyn Fn(&Json) -> Option<String>| {
        list.as_array()?.iter().map(spell).collect::<Option<Vec<_>>>()
    };
    let sorted = |mut items: Vec<String>, separator: &str| {
        items.sort_unstable();
        items.join(separator)
    };
    let pair =
        |pair: &Json| Some(format!("{} :> {}", spelled(pair.get(0)?)?, spelled(pair.get(1)?)?));
    let tuple = |list: &Json| Some(format!("<<{}>>", each(list, &spelled)?.join(", ")));
    Some(match value {
        Json::Null => return None,
        Json::Bool(holds) => holds.to_string().to_uppercase(),
        Json::Number(number) => number.to_string(),
        Json::String(text) => quoted(text),
        Json::Array(_) => tuple(value)?,
        _ if let Some(digits) = value.get("#bigint") => digits.as_str()?.to_owned(),
        _ if let Some(list) = value.get("#tup") => tuple(list)?,
        _ if let Some(list) = value.get("#set") => {
            format!("{{{}}}", sorted(each(list, &spelled)?, ", "))
        }
        _ if let Some(list) = value.get("#map") => {
            format!("({})", sorted(each(list, &pair)?, " @@ "))
        }
        Json::Object(fields) if fields.keys().any(|key| key.starts_with('#')) => return None,
        Json::Object(fields) => match (fields.len(), value["tag"].as_str(), value.get("value")) {
            (2, Some(tag), Some(inner)) => match spelled(inner)?.as_str() {
                "<<>>" | "[]" | "[tag |-> \"UNIT\"]" => tag.to_owned(),
                inner => format!("{tag}({inner})"),
            },
            _ => {
                let field = |(name, value)| Some(format!("{name} |-> {}", spelled(value)?));
                format!("[{}]", sorted(fields.iter().map(field).collect::<Option<_>>()?, ", "))
            }
        },
    })
}

pub(super) fn read(text: &str, lassos: &mut Lassos) -> Parsed<()> {
    Deserializer::from_str(text).into_iter::<&RawValue>().try_for_each(|trace| {
        read_trace(text, trace.map_err(|error| bad_json(text, text, &error))?.get(), lassos)
    })
}

/// The members of an `object` without `#meta`, each as a slice of `text`.
fn members<'a>(text: &str, object: &'a str) -> Parsed<BTreeMap<String, &'a str>> {
    let mut members = BTreeMap::new();
    for (key, value) in parse::<Members>(text, object)?.0.into_iter().filter(|m| m.0 != "#meta") {
        let twice =
            Fault::new(offset_in(text, value.get()), format!("{} is given twice", shown(&key)));
        members.insert(key, value.get()).map_or(Ok(()), |_| Err(twice))?;
    }
    Ok(members)
}

fn read_trace(text: &str, trace: &str, lassos: &mut Lassos) -> Parsed<()> {
    let (offset, mut keys) = (offset_in(text, trace), members(text, trace)?);
    let mut needed = |key| {
        keys.remove(key).ok_or_else(|| Fault::new(offset, format!("this trace has no \"{key}\"")))
    };
    let variables: Vec<String> = parse(text, needed("vars")?)?;
    let states: Vec<&RawValue> = parse(text, needed("states")?)?;
    let hint = "ITF gives the index of the loop's first state as \"loop\"";
    let written = keys
        .remove("loop")
        .filter(|&index| index != "null")
        .ok_or_else(|| no_loop(offset, hint))?;
    let index = spelled(&parse(text, written)?).and_then(|index| index.parse().ok());
    let loop_start = index.filter(|&index| index < states.len()).ok_or_else(|| {
        let cause = format!(
            "the loop cannot start at {}: the trace has {} states",
            shown(written),
            states.len()
        );
        Fault::new(offset_in(text, written), cause)
    })?;
    let constants: Vec<String> =
        keys.remove("params").map_or(Ok(Vec::new()), |list| parse(text, list))?;
    for state in states.into_iter().map(RawValue::get) {
        let (offset, mut values) = (offset_in(text, state), members(text, state)?);
        for variable in &variables {
            let missing =
                || Fault::new(offset, format!("this state has no value for {}", shown(variable)));
            read_value(text, variable, values.remove(variable).ok_or_else(missing)?, lassos)?;
        }
        keys.extend(values);
        lassos.end_letter(offset)?;
    }
    constants.iter().for_each(|name| _ = keys.remove(name));
    let ignored = |(key, value): (String, &str)| {
        Fault::new(offset_in(text, value), format!("unknown key {} ignored", shown(&key)))
    };
    lassos
        .warnings
        .extend(keys.into_iter().take(8_usize.saturating_sub(lassos.warnings.len())).map(ignored));
    lassos.end_trace(offset, loop_start);
    Ok(())
}

fn read_value(text: &str, variable: &str, written: &str, lassos: &mut Lassos) -> Parsed<()> {
    if !lassos.keeps(variable) {
        return Ok(());
    }
    let offset = offset_in(text, written);
    let unknown =
        || Fault::new(offset, "this is no value of ITF that can be compared").hint(SELECT);
    lassos.assign(
        variable,
        Value::of(&spelled(&parse(text, written)?).ok_or_else(unknown)?),
        offset,
    )
}
