//! Tells which program has written some states, and hands them to its reader.

use std::borrow::Cow;

use automata::text::{Fault, Parsed};

use super::checkers::{itf, members, nusmv, nusmv_xml, quint, spin, tlc, tlc_json};
use super::columns::Observations;
use super::found::Found;
use super::options::ReadOptions;
use super::states::{Collector, warning_of_sampling};
use super::table::Table;
use super::{csv, json_lines};

/// The program that has written a text of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Producer {
    NuSmv,
    NuSmvXml,
    Tlc,
    TlcJson,
    Itf,
    Spin,
    /// What `quint run` prints.
    Quint,
    /// Any logger that writes a table of steps. [`Producer::of`] does not tell it.
    Csv,
    JsonLines,
}

/// How to read a table or a model checker's output.
#[derive(Clone)]
pub struct StateReader {
    pub producer: Producer,
    pub positive: bool,
    pub options: ReadOptions,
    /// What all files show of the variables. SPIN and tables need it, since they write Booleans as numbers.
    pub in_all_files: Observations,
}

impl Producer {
    /// Whose output `text` is. No sample in another format has any of the lines that tell.
    pub fn of(text: &str) -> Option<Self> {
        let text = as_printed(text);
        if is_json(&text) && json_lines::is_json_lines(&text) && text.trim().contains('\n') {
            return Some(Self::JsonLines);
        } else if is_json(&text) {
            let may_be = ["\"states\"", "\"state\""].iter().any(|key| text.contains(key));
            let keys = if may_be { members::first_keys(&text) } else { Vec::new() };
            return itf::recognizes(&keys)
                .then_some(Self::Itf)
                .or(tlc_json::recognizes(&keys).then_some(Self::TlcJson));
        }
        let mut lines = text.lines().map(str::trim).filter(|line| !line.starts_with(['+', '#']));
        lines.find_map(|line| match () {
            _ if nusmv::recognizes(line) || nusmv_xml::recognizes(line) => {
                let is_xml = nusmv_xml::recognizes(&text) && !text.contains("-> State:");
                Some(if is_xml { Self::NuSmvXml } else { Self::NuSmv })
            }
            _ if quint::recognizes(line) => Some(Self::Quint),
            _ if tlc::recognizes(line) => Some(Self::Tlc),
            _ if !line.starts_with('-') && spin::recognizes(line) => Some(Self::Spin),
            _ => None,
        })
    }

    /// Whether `log` shows an example run that violates nothing, in place of a counterexample.
    fn has_only_sampled(self, log: &str) -> bool {
        match self {
            Self::Quint => quint::shows_only_an_example(log),
            Self::Itf => itf::shows_only_an_example(log),
            Self::Spin => spin::shows_only_an_example(log),
            Self::NuSmv => log.contains("Trace Type: Simulation") && !log.contains(" is false"),
            Self::NuSmvXml | Self::Tlc | Self::TlcJson | Self::Csv | Self::JsonLines => false,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::NuSmv | Self::NuSmvXml => "NuSMV or nuXmv",
            Self::Tlc | Self::TlcJson => "TLC",
            Self::Itf => "Apalache or Quint (ITF)",
            Self::Spin => "SPIN",
            Self::Quint => "Quint",
            Self::Csv | Self::JsonLines => "a logger",
        }
    }

    pub fn writes_tables(self) -> bool {
        matches!(self, Self::Csv | Self::JsonLines)
    }
}

impl StateReader {
    pub fn new(producer: Producer, positive: bool, options: &ReadOptions) -> Self {
        Self { producer, positive, options: options.clone(), in_all_files: Observations::new() }
    }

    pub fn read(&self, text: &str) -> Parsed<Found> {
        if self.producer.has_only_sampled(text) && self.options.only_counterexamples {
            let warnings = vec![warning_of_sampling(self.producer.name())];
            return Ok(Found { warnings, ..Found::default() });
        }
        let mut collector = Collector::new(&self.options, self.positive);
        match self.producer {
            Producer::Csv => return self.runs_of(&csv::read(text, &self.options)?, text),
            Producer::JsonLines => {
                return self.runs_of(&json_lines::read(text, &self.options)?, text);
            }
            Producer::NuSmv => nusmv::read(text, &mut collector),
            Producer::NuSmvXml => nusmv_xml::read(text, &mut collector),
            Producer::Tlc => tlc::read(text, &mut collector),
            Producer::TlcJson => tlc_json::read(text, &mut collector),
            Producer::Itf => itf::read(text, &mut collector),
            Producer::Spin => spin::read(text, &self.in_all_files, &mut collector),
            Producer::Quint => quint::read(text, &mut collector),
        }?;
        let mut found = collector.finish(text)?;
        if self.producer.has_only_sampled(text) && !self.positive {
            let cause = "this log has no counterexample, but its example run is given as negative";
            found.warnings.insert(0, Fault::new(0, cause));
        }
        Ok(found)
    }

    fn runs_of(&self, table: &Table, text: &str) -> Parsed<Found> {
        let mut found = table.finish(self.positive, &self.in_all_files)?;
        found.runs.iter_mut().for_each(|(recording, _)| recording.number_lines_in(text, 0));
        Ok(found)
    }
}

pub fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// A log without the colour codes of a terminal and the no-break spaces of a web page. A line with
/// those would be skipped as part of the log around the traces.
pub fn as_printed(log: &str) -> Cow<'_, str> {
    const ESCAPE: &str = "\u{1B}[";
    const NO_BREAK_SPACE: &str = "\u{A0}";
    let mut text = Cow::from(log);
    let has =
        |log: &str, part: &str| memchr::memmem::find(log.as_bytes(), part.as_bytes()).is_some();
    if has(log, ESCAPE)
        && let Some((first, rest)) = log.split_once(ESCAPE)
    {
        let after_codes = rest.split(ESCAPE).map(|piece| {
            let command = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
            command.strip_prefix(['m', 'K']).unwrap_or(piece)
        });
        text = std::iter::once(first).chain(after_codes).collect();
    }
    if !is_json(&text) && has(&text, NO_BREAK_SPACE) {
        text = text.replace(NO_BREAK_SPACE, " ").into();
    }
    text
}
