//! Finite words as for the learner Bolt: JSON with the lists `positive_traces` and `negative_traces`.
//!
//! A trace has a list of values for each proposition. All other keys describe the task, and are skipped.

use super::item::{Header, Item, Kind, Sink, Word};
use automata::shown;
use automata::text::{Fault, Members, Parsed, offset_in, parse};
use automata::words::{Numbering, Valuation};
use serde_json::Value;
use serde_json::value::RawValue;

const LISTS: [(&str, bool); 2] = [("positive_traces", true), ("negative_traces", false)];

pub fn recognizes(text: &str) -> bool {
    let has_list =
        |members: Members| members.0.iter().any(|(key, _)| LISTS.iter().any(|list| list.0 == key));
    text.trim_start().starts_with('{')
        && text.contains("tive_traces\"")
        && parse(text, text).is_ok_and(has_list)
}

pub(super) fn read(text: &str, sink: Sink) -> Parsed<()> {
    let mut names = Numbering::<String>::default();
    let mut traces = Vec::new();
    for (key, value) in parse::<Members>(text, text)?.0 {
        if key == "atomic_propositions" {
            names.extend(parse::<Vec<String>>(text, value.get())?);
        } else if let Some(&(_, positive)) = LISTS.iter().find(|list| list.0 == key) {
            for trace in parse::<Vec<&RawValue>>(text, value.get())? {
                traces.push((
                    positive,
                    offset_in(text, trace.get()),
                    parse::<Members>(text, trace.get())?.0,
                ));
            }
        }
    }
    names.extend(traces.iter().flat_map(|(.., columns)| columns).map(|(name, _)| name.clone()));
    sink(Item::Header(Header {
        kind: Kind::Valuations,
        names: names.iter().cloned().collect(),
        offset: 0,
    }))?;
    for (positive, offset, columns) in traces {
        let mut steps = None;
        for (name, column) in columns {
            let fault = |cause: String| Fault::new(offset_in(text, column.get()), cause);
            let values: Vec<Value> = parse(text, column.get())?;
            let steps = steps.get_or_insert_with(|| vec![Valuation::default(); values.len()]);
            if steps.len() != values.len() {
                return Err(fault(format!(
                    "{} has {} values, but the trace has {} steps",
                    shown(&name),
                    values.len(),
                    steps.len()
                )));
            }
            for (step, value) in steps.iter_mut().zip(values) {
                let truth = truth_of(&value).ok_or_else(|| {
                    fault(format!("{} is neither 0 nor 1", shown(&value.to_string())))
                })?;
                step.set(names.get_index_of(&name).expect("all names were collected"), truth);
            }
        }
        sink(Item::Word(positive, Word::Listed(offset, [&steps.unwrap_or_default(), &[]])))?;
    }
    Ok(())
}

fn truth_of(value: &Value) -> Option<bool> {
    match value.to_string().trim_matches('"') {
        "0" | "false" => Some(false),
        "1" | "true" => Some(true),
        _ => None,
    }
}
