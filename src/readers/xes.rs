//! Event logs in XES (IEEE 1849), as ProM and pm4py write them. The file is read as a stream.
//!
//! A `trace` is a run, and each attribute of an `event` is a variable. An attribute of the trace is one too, with
//! `case:` before its key. So the log is the table that pm4py makes of it.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use automata::text::{Fault, Source};
use automata::words::VariableType;
use automata::{Error, Result};
use quick_xml::Reader;
use quick_xml::events::attributes::Attribute as XmlAttribute;
use quick_xml::events::{BytesStart, Event};
use traces::Recording;

use crate::columns::Observations;
use crate::options::{DecimalMark, ReadOptions};
use crate::table::{ACTIVITY, Start, Table};

/// Whether an input that begins with these bytes is such a log. Comments may stand before its root.
pub fn is_xes(start: &[u8]) -> bool {
    let mut reader = Reader::from_reader(start);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => return tag.local_name().as_ref() == "log",
            Ok(Event::Text(text)) if text.trim().is_empty() => {}
            Ok(Event::Decl(_) | Event::Comment(_) | Event::DocType(_) | Event::PI(_)) => {}
            _ => return false,
        }
    }
}

/// Counts the lines that have been consumed, but only when someone asks, since the parser consumes a few bytes at a time.
struct Lines<'a> {
    input: &'a mut dyn BufRead,
    buffer: Vec<u8>,
    consumed: usize,
    /// So many bytes of the buffer have been counted, and they end on this `line`.
    counted: usize,
    line: usize,
}

impl Lines<'_> {
    fn line(&mut self) -> usize {
        self.line += memchr::memchr_iter(b'\n', &self.buffer[self.counted..self.consumed]).count();
        self.counted = self.consumed;
        self.line.min(u32::MAX as usize)
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        self.line();
        self.input.fill_buf()?.clone_into(&mut self.buffer);
        self.input.consume(self.buffer.len());
        self.consumed = 0;
        self.counted = 0;
        Ok(())
    }
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Lines<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.buffer.len() {
            self.refill()?;
        }
        Ok(&self.buffer[self.consumed..])
    }

    #[inline]
    fn consume(&mut self, length: usize) {
        self.consumed += length;
    }
}

/// The elements that matter, by how deep they stand.
#[derive(Clone, Copy, PartialEq)]
enum Element {
    Log,
    Trace,
    Event,
    Other,
}

struct Attribute<'a> {
    key: Cow<'a, str>,
    value: Cow<'a, str>,
    kind: Option<VariableType>,
}

struct Log {
    table: Table,
    /// The elements that are open, the outermost first.
    open: Vec<Element>,
    traces: Vec<Start>,
    /// The name and the keys of each classifier of events.
    classifiers: Vec<(String, Vec<String>)>,
    /// The attributes of the trace that is being read.
    attributes_of_trace: Vec<Attribute<'static>>,
}

fn xml_attribute<'a>(tag: &'a BytesStart, name: &str) -> Result<Option<Cow<'a, str>>, String> {
    let found = tag.try_get_attribute(name).map_err(|error| error.to_string())?;
    found.as_ref().map(text_of).transpose()
}

#[inline]
fn text_of<'a>(found: &XmlAttribute<'a>) -> Result<Cow<'a, str>, String> {
    // Most values have neither an entity nor a line break to replace.
    if found.value.bytes().all(|byte| byte >= b' ' && byte != b'&') {
        return Ok(found.value.clone());
    }
    found.normalized_value(quick_xml::XmlVersion::Implicit1_0).map_err(|error| error.to_string())
}

/// `None` for a list or a container, which have no value.
fn attribute<'a>(tag: &'a BytesStart) -> Result<Option<Attribute<'a>>, String> {
    let kind = match tag.local_name().as_ref() {
        "boolean" | "int" | "float" => None,
        _ => Some(VariableType::Text),
    };
    let mut key = None;
    let mut value = None;
    for found in tag.attributes().with_checks(false) {
        let found = found.map_err(|error| error.to_string())?;
        match found.key.as_ref() {
            "key" => key = Some(text_of(&found)?),
            "value" => value = Some(text_of(&found)?),
            _ => {}
        }
    }
    Ok(key.zip(value).map(|(key, value)| Attribute { key, value, kind }))
}

/// The keys of a classifier are parted by spaces, and one with a space in it stands in single quotes.
fn keys_in(list: &str) -> Vec<String> {
    let mut keys = Vec::new();
    for (place, piece) in list.split('\'').enumerate() {
        match place % 2 {
            0 => keys.extend(piece.split_whitespace().map(String::from)),
            _ => keys.push(piece.into()),
        }
    }
    keys
}

impl Log {
    fn start(&mut self, tag: &BytesStart, lines: &mut Lines) -> Result<(), String> {
        let element = match (self.open.last(), tag.local_name().as_ref()) {
            (None, "log") => Element::Log,
            (None, _) => return Err("this stands outside of the `log`".into()),
            (Some(Element::Log), "trace") => {
                self.traces.push(Start { row: self.table.rows() as u32, place: lines.line() });
                Element::Trace
            }
            (Some(Element::Log), "event") => return Err("this event belongs to no trace".into()),
            (Some(Element::Log), "classifier")
                if xml_attribute(tag, "scope")?.as_deref() != Some("trace") =>
            {
                let name = xml_attribute(tag, "name")?.unwrap_or_default().into();
                let list = xml_attribute(tag, "keys")?.unwrap_or_default();
                let keys = keys_in(&list);
                // The table then keeps their cells, whichever classifier is chosen in the end.
                self.table.activity.extend(keys.iter().cloned().chain([list.into()]));
                self.classifiers.push((name, keys));
                Element::Other
            }
            (Some(Element::Trace), "event") => {
                self.table.add_row(lines.line());
                Element::Event
            }
            (Some(Element::Trace), _)
                if let Some(Attribute { key, value, kind }) = attribute(tag)? =>
            {
                let key = format!("case:{key}").into();
                self.attributes_of_trace.push(Attribute {
                    key,
                    value: value.into_owned().into(),
                    kind,
                });
                Element::Other
            }
            (Some(Element::Event), _)
                if let Some(Attribute { key, value, kind }) = attribute(tag)? =>
            {
                self.table.set(self.table.rows() - 1, &key, &value, kind)?;
                Element::Other
            }
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn end(&mut self) -> Result<(), String> {
        if self.open.pop() != Some(Element::Trace) {
            return Ok(());
        }
        let first_row = self.traces.last().map_or(0, |trace| trace.row as usize);
        for Attribute { key, value, kind } in self.attributes_of_trace.drain(..) {
            // A log that was made of a table may have the attribute in each event too.
            let is_in_events = self.table.has_cell_from(first_row, &key);
            for row in (first_row..self.table.rows()).filter(|_| !is_in_events) {
                self.table.set(row, &key, &value, kind)?;
            }
        }
        Ok(())
    }

    /// The keys that name an event. The user may have `named` a key or a classifier.
    fn activity(&self, named: Option<&str>) -> Result<Vec<String>, Fault> {
        let has = |key: &str| self.table.rows() == 0 || self.table.has_cell_from(0, key);
        // Older logs do not quote a key with a space.
        let keys_of = |keys: &Vec<String>| {
            if has(&keys.join(" ")) { vec![keys.join(" ")] } else { keys.clone() }
        };
        let key = named.unwrap_or(ACTIVITY);
        let classifier = self.classifiers.iter().find(|(name, _)| Some(&**name) == named);
        match (classifier, &self.classifiers[..]) {
            _ if has(key) => Ok(vec![key.into()]),
            (Some((_, keys)), _) => Ok(keys_of(keys)),
            _ if named.is_some() => Ok(vec![key.into()]),
            (None, [(_, keys)]) if !keys.is_empty() => Ok(keys_of(keys)),
            _ => Err(Fault::new(
                self.table.place_of(0),
                "the events have no `concept:name`, nor has the log just one classifier",
            )
            .hint(
                "the option `activity` names the attribute or the classifier that names an event",
            )),
        }
    }
}

/// The runs of an `input` that messages call `name`, each with the line at which it starts.
pub fn read(
    name: &str,
    input: &mut dyn BufRead,
    positive: bool,
    options: &ReadOptions,
) -> Result<(Recording, Vec<u32>)> {
    let error_in_line = |fault: Fault| Source::line(name, "", fault.offset.max(1)).error(fault);
    let mut reader =
        Reader::from_reader(Lines { input, buffer: Vec::new(), consumed: 0, counted: 0, line: 1 });
    let mut log = Log {
        table: Table::new(options),
        open: Vec::new(),
        traces: Vec::new(),
        classifiers: Vec::new(),
        attributes_of_trace: Vec::new(),
    };
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let lines = reader.get_mut();
        let outcome = match event {
            Ok(Event::Start(tag)) => log.start(&tag, lines),
            Ok(Event::Empty(tag)) => log.start(&tag, lines).and_then(|()| log.end()),
            Ok(Event::End(_)) => log.end(),
            Ok(Event::Eof) if !log.open.is_empty() => Err("the log is cut off here".into()),
            Ok(Event::Eof) if log.traces.is_empty() => Err("the log has no trace".into()),
            Ok(Event::Eof) => break,
            Ok(_) => Ok(()),
            Err(quick_xml::Error::Io(cause)) => {
                return Err(Error::cannot_read(name, cause.to_string()));
            }
            Err(error) => Err(format!("bad XML: {error}")),
        };
        outcome.map_err(|cause| error_in_line(Fault::new(lines.line(), cause)))?;
    }
    log.table.activity = log.activity(options.activity.as_deref()).map_err(error_in_line)?;
    log.table.trace_starts = Some(log.traces);
    log.table.decimal_mark = Some(DecimalMark::Point);
    let found = log.table.finish(positive, &Observations::new()).map_err(error_in_line)?;
    let (recording, starts) = found.runs.expect("a table has runs");
    Ok((recording, starts.into_iter().map(|line| line as u32).collect()))
}
