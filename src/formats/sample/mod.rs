//! Sample files.
//!
//! Each format's reader finds the headers and the signed words of a file and adds them to a
//! [`Draft`]. Only the whole draft tells what the letters are, so it is resolved afterwards.

mod csv;
mod draft;
mod json;
mod names;
mod native;
mod plain;
mod smpl;
mod spot;
mod trace;
mod valuations;
mod writer;

use std::str::FromStr;

pub(crate) use draft::{Draft, Resolved};
pub(crate) use spot::name_text;
pub(crate) use writer::WordWriter;

use super::source::{Fault, Parsed, Source};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::words::Sample;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum SampleFormat {
    /// Signed words such as `+ ab(ba)^w` or `- a; cycle{!a}`
    #[value(alias = "txt", alias = "text")]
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
    fn of(text: &str) -> Self {
        let first = content_lines(text).next().unwrap_or_default();
        if first.starts_with(['{', '['])
            || (first.starts_with("//") && text.trim_end().ends_with('}'))
        {
            Self::Json
        } else if smpl::recognizes(text) {
            Self::Smpl
        } else if self::csv::recognizes(text) {
            Self::Csv
        } else if trace::recognizes(first) {
            Self::Trace
        } else {
            Self::Native
        }
    }

    fn read(self, text: &str) -> Parsed<draft::Contents> {
        match self {
            Self::Native => native::read(text),
            Self::Trace => trace::read(text),
            Self::Smpl => smpl::read(text),
            Self::Csv => self::csv::read(text),
            Self::Json => json::read(text),
        }
    }
}

/// The offsets and characters of `text` that stand outside double quotes.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut inside, mut escaped) = (false, false);
    text.char_indices().filter(move |&(_, character)| {
        let was_escaped = std::mem::take(&mut escaped);
        escaped = inside && !was_escaped && character == '\\';
        inside ^= character == '"' && !was_escaped;
        !inside && character != '"'
    })
}

/// The lines that say something, trimmed and without their `#` comments.
fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    let comment =
        |line: &str| line.contains('#').then(|| unquoted(line).find(|&(_, c)| c == '#'))?;
    let lines =
        text.split('\n').map(move |line| comment(line).map_or(line, |(hash, _)| &line[..hash]));
    lines.map(str::trim).filter(|line| !line.is_empty())
}

/// What follows `keyword:` in any letter case.
fn after_keyword<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (head, rest) = line.split_at_checked(keyword.len())?;
    head.eq_ignore_ascii_case(keyword).then(|| rest.trim_start().strip_prefix(':'))?
}

/// Whether a text that is no automaton seems to be a sample.
pub(super) fn looks_like_sample(text: &str) -> bool {
    let is_native = |line| native::after_sign(line).is_some() || native::header(line).is_some();
    let first = content_lines(text).next();
    first.is_none_or(|line| after_keyword(line, "HOA").is_none())
        && (SampleFormat::of(text) != SampleFormat::Native || first.is_some_and(is_native))
}

fn refuse_automaton(text: &str) -> Parsed<()> {
    let first = content_lines(text).next().unwrap_or(text);
    if after_keyword(first, "HOA").is_none() && !(first.starts_with("/*") && text.contains("HOA:"))
    {
        return Ok(());
    }
    let fault = Fault::new(
        super::source::offset_in(text, first),
        "this is an automaton, but a sample is expected",
    );
    Err(fault.hint("`dpainf sample --characteristic` turns an automaton into a sample"))
}

/// Reads a sample in any of the formats that the command line takes.
///
/// ```
/// let fault = "alphabet: a b\n+ (ac)^w".parse::<dpainf::Sample>().unwrap_err();
/// assert!(matches!(fault, dpainf::Error::Input(place) if (place.line, place.column) == (2, 5)));
/// ```
impl FromStr for Sample {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut draft = Draft::default();
        draft.add(Source::new("<text>", text.to_owned()), None)?;
        draft.require_content()?;
        Ok(draft.resolve(&Limits::default())?.sample)
    }
}
