//! Event logs in XES, as ProM and pm4py write them. A `trace` is a run, and the `concept:name` of each of its events
//! is a plain letter. All other attributes are skipped. The file is read as a stream.

use std::io::{self, BufRead, Read};

use automata::text::{Fault, Source};
use automata::words::{Variable, composed};
use automata::{Error, Result};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use traces::{Recorder, Recording};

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

/// Counts the lines that have been consumed.
struct Lines<'a> {
    input: &'a mut dyn BufRead,
    line: u32,
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Lines<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.input.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        if let Ok(bytes) = self.input.fill_buf() {
            self.line = self
                .line
                .saturating_add(memchr::memchr_iter(b'\n', &bytes[..length]).count() as u32);
        }
        self.input.consume(length);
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

#[derive(Default)]
struct Log {
    recorder: Recorder,
    /// The elements that are open, the outermost first.
    open: Vec<Element>,
    /// The line of each trace.
    starts: Vec<u32>,
    /// The line and the name of the event at hand.
    event: (u32, Option<String>),
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, String> {
    let found = tag.try_get_attribute(name).map_err(|error| error.to_string())?;
    let value =
        found.map(|it| it.normalized_value(quick_xml::XmlVersion::Implicit1_0).map(String::from));
    value.transpose().map_err(|error| error.to_string())
}

impl Log {
    fn start(&mut self, tag: &BytesStart, line: u32) -> Result<(), String> {
        let element = match (self.open.last(), tag.local_name().as_ref()) {
            (None, "log") => Element::Log,
            (None, _) => return Err("this stands outside of the `log`".into()),
            (Some(Element::Log), "trace") => {
                self.starts.push(line);
                Element::Trace
            }
            (Some(Element::Trace), "event") => {
                self.event = (line, None);
                Element::Event
            }
            (Some(Element::Log), "event") => return Err("this event belongs to no trace".into()),
            (Some(Element::Event), _)
                if attribute(tag, "key")?.as_deref() == Some("concept:name") =>
            {
                self.event.1 = attribute(tag, "value")?;
                Element::Other
            }
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn end(&mut self) -> Result<(), String> {
        match self.open.pop() {
            Some(Element::Event) => {
                let name = self
                    .event
                    .1
                    .take()
                    .filter(|name| !name.is_empty())
                    .ok_or("this event has no `concept:name`")?;
                let value = self.recorder.text(&composed(&name));
                self.recorder.set(0, value);
                self.recorder.end_step(self.event.0);
            }
            Some(Element::Trace) => self.recorder.end_run(None),
            _ => {}
        }
        Ok(())
    }
}

/// The runs of an `input` that messages call `name`, and the line at which each starts.
pub fn read(name: &str, input: &mut dyn BufRead, positive: bool) -> Result<(Recording, Vec<u32>)> {
    let mut reader = Reader::from_reader(Lines { input, line: 1 });
    let mut log = Log::default();
    log.recorder.declare(Variable::of_events());
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let line = reader.get_ref().line;
        let outcome = match event {
            Ok(Event::Start(tag)) => log.start(&tag, line),
            Ok(Event::Empty(tag)) => log.start(&tag, line).and_then(|()| log.end()),
            Ok(Event::End(_)) => log.end(),
            Ok(Event::Eof) if !log.open.is_empty() => Err("the log is cut off here".into()),
            Ok(Event::Eof) if log.starts.is_empty() => Err("the log has no trace".into()),
            Ok(Event::Eof) => return Ok((log.recorder.finish(positive), log.starts)),
            Ok(_) => Ok(()),
            Err(quick_xml::Error::Io(cause)) => {
                return Err(Error::cannot_read(name, cause.to_string()));
            }
            Err(error) => Err(format!("bad XML: {error}")),
        };
        outcome
            .map_err(|cause| Source::line(name, "", line as usize).error(Fault::new(0, cause)))?;
    }
}
