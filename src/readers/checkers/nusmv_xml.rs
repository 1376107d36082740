//! The traces of NuSMV's `show_traces -p 4`, as `TraceXmlDumper.c` writes them, within a log or alone.
//!
//! A `<node>` holds a `<state>`, and what leads to the next: `<combinatorial>` and `<input>`.
//! `<loops>` lists the marked states, from 1.

use super::nusmv;
use super::nusmv_trace::NuSmvTrace;
use crate::states::Collector;
use automata::shown;
use automata::text::{Fault, Parsed};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

const START: &str = "<counter-example";

pub(crate) fn recognizes(text: &str) -> bool {
    text.lines().any(|line| line.contains(START) && line.trim_start().starts_with('<'))
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Parsed<()> {
    let mut from = 0;
    while let Some(skipped) = text[from..].find(START) {
        let offset = from + skipped;
        from = offset + read_trace(&text[offset..], offset, collector)?;
    }
    collector.conclude(nusmv::verdicts(text), None)
}

fn attribute(tag: &BytesStart, name: &str) -> Result<String, String> {
    let found = tag.try_get_attribute(name).map_err(|error| error.to_string())?;
    unescaped(found.ok_or_else(|| format!("this element has no `{name}`"))?.value.as_ref())
}

fn unescaped(text: &str) -> Result<String, String> {
    quick_xml::escape::unescape(text.trim()).map(String::from).map_err(|error| error.to_string())
}

/// Reads the trace with which `text` starts, and returns its length. It stands at `began` in its file.
fn read_trace(text: &str, began: usize, collector: &mut Collector) -> Parsed<usize> {
    let mut reader = Reader::from_str(text);
    let mut trace = NuSmvTrace::new(began, None);
    loop {
        let offset = began + reader.buffer_position() as usize;
        let bad = |cause: String| Fault::new(offset, format!("bad XML: {cause}"));
        let (tag, is_empty) = match reader.read_event().map_err(|error| bad(error.to_string()))? {
            Event::Start(tag) => (tag, false),
            Event::Empty(tag) => (tag, true),
            Event::End(tag) if tag.name().as_ref() == "counter-example" => break,
            Event::Eof => {
                return Err(Fault::new(began, "this trace is cut off: it has no end tag"));
            }
            _ => continue,
        };
        let mut content = || match is_empty {
            true => Ok(String::new()),
            false => reader
                .read_text(tag.name())
                .map_err(|error| error.to_string())
                .and_then(|raw| unescaped(&raw)),
        };
        match tag.name().as_ref() {
            "counter-example" | "node" => {}
            "state" => {
                let number = attribute(&tag, "id")
                    .and_then(|id| id.parse().map_err(|_| "the id is no number".into()));
                trace.begin_state(number.map_err(bad)?, offset, collector)?;
            }
            "input" | "combinatorial" => trace.is_in_input = true,
            "value" if trace.states > 0 => {
                let variable = attribute(&tag, "variable").map_err(bad)?;
                let value = content().map_err(bad)?;
                trace.assign(&variable, &value, collector);
            }
            "loops" => mark(&content().map_err(bad)?, &mut trace).map_err(bad)?,
            other => return Err(bad(format!("{} is not expected here", shown(other)))),
        }
    }
    trace.is_in_input = false;
    trace.end(true, collector)?;
    Ok(reader.buffer_position() as usize)
}

fn mark(list: &str, trace: &mut NuSmvTrace) -> Result<(), String> {
    let number = |text: &str| {
        let number = text.parse().ok().filter(|number| (1..=trace.states).contains(number));
        number.ok_or_else(|| format!("the trace has no state {}", shown(text)))
    };
    let entries = list.split([',', ' ', '\t', '\n']).filter(|entry| !entry.is_empty());
    let mut numbers = entries.map(number).collect::<Result<Vec<usize>, _>>()?;
    numbers.sort_unstable();
    // The last state equals itself, which makes no loop.
    if numbers.len() > 1 {
        numbers.pop_if(|last| *last == trace.states);
    }
    numbers.into_iter().for_each(|number| trace.mark(number));
    Ok(())
}
