//! The formats of samples, and how their content tells them apart.

use super::item::Sink;
use super::{csv, json, native, smpl, trace};
use crate::automata::text::{Fault, Parsed, after_keyword, content_lines, offset_in};
use crate::library::recognized;

/// The formats in which samples are read and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleFormat {
    /// Signed words such as `+ ab(ba)^w` or `- a; cycle{!a}`
    Native,
    /// Lasso traces of LTL learners (samples2LTL, Flie)
    Trace,
    /// The format of the paper's authors
    Smpl,
    /// Columns spoke, cycle and acceptance
    Csv,
    /// An object with the lists "positive" and "negative"
    Json,
}

/// What the user has said about how to read.
#[derive(Clone, Copy, Default)]
pub(crate) struct ReadOptions<'a> {
    pub format: Option<SampleFormat>,
    pub variables: &'a [String],
    /// The scope and the clock of a waveform.
    pub scope: Option<&'a str>,
    pub clock: Option<&'a str>,
    /// Whether a trace without a loop is a finite trace.
    pub finite: bool,
    /// Whether such a trace is a whole run. `finite` is then set too.
    pub ltlf: bool,
    /// The column that says which trace a row of a table belongs to.
    pub case: Option<&'a str>,
    /// Whether the example run in a log that has found no violation is skipped.
    pub only_counterexamples: bool,
}

impl SampleFormat {
    pub(crate) fn of(text: &str) -> Self {
        let first = content_lines(text).next().unwrap_or_default();
        if first.starts_with(['{', '['])
            || (first.starts_with("//") && text.trim_end().ends_with('}'))
        {
            Self::Json
        } else if smpl::recognizes(text) {
            Self::Smpl
        } else if csv::recognizes(text) {
            Self::Csv
        } else if trace::recognizes(first) {
            Self::Trace
        } else {
            Self::Native
        }
    }

    pub(super) fn read(self, text: &str, sink: Sink) -> Parsed<()> {
        match self {
            Self::Native => native::read(text, sink),
            Self::Trace => trace::read(text, sink),
            Self::Smpl => smpl::read(text, sink),
            Self::Csv => csv::read(text, sink),
            Self::Json => json::read(text, sink),
        }
    }
}

/// Whether a text that is no automaton seems to be a sample.
pub(crate) fn looks_like_sample(text: &str) -> bool {
    let is_native = |line| native::after_sign(line).is_some() || native::header(line).is_some();
    let first = content_lines(text).next();
    first.is_none_or(|line| after_keyword(line, "HOA").is_none())
        && (SampleFormat::of(text) != SampleFormat::Native || first.is_some_and(is_native))
}

/// Fails for a text that is clearly no sample of infinite words.
pub(crate) fn refuse_other_kinds(text: &str) -> Parsed<()> {
    recognized(text).map_or(Ok(()), Err)?;
    let first = content_lines(text).next().unwrap_or(text);
    if after_keyword(first, "HOA").is_none() && !(first.starts_with("/*") && text.contains("HOA:"))
    {
        return Ok(());
    }
    let fault =
        Fault::new(offset_in(text, first), "this is an automaton, but a sample is expected");
    Err(fault
        .hint("`dpainf sample` with the option `characteristic` turns an automaton into a sample"))
}
