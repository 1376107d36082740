//! The formats of samples, and how their content tells them apart.

use automata::text::{Parsed, after_keyword, content_lines};

use super::item::Sink;
use super::{csv, json, native, smpl, trace};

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

impl SampleFormat {
    #[doc(hidden)]
    pub fn of(text: &str) -> Self {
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
pub fn looks_like_sample(text: &str) -> bool {
    let is_native = |line| native::after_sign(line).is_some() || native::header(line).is_some();
    let first = content_lines(text).next();
    first.is_none_or(|line| after_keyword(line, "HOA").is_none())
        && (SampleFormat::of(text) != SampleFormat::Native || first.is_some_and(is_native))
}
