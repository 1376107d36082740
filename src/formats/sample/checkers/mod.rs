//! The lassos of model checkers: sequences of states that give values to variables.

mod itf;
mod lassos;
mod nusmv;
mod specification;
#[cfg(test)]
mod tests;
mod tlc;

use std::borrow::Cow;

use self::lassos::Lassos;
use super::item::Sink;
use crate::formats::source::Parsed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Checker {
    NuSmv,
    Tlc,
    Itf,
}

impl Checker {
    /// Whose output `text` is. No sample in another format has any of the lines that tell.
    pub fn of(text: &str) -> Option<Self> {
        let text = as_printed(text);
        if is_json(&text) {
            return itf::recognizes(&text).then_some(Self::Itf);
        }
        text.lines().map(str::trim).find_map(|line| match () {
            _ if nusmv::recognizes(line) => Some(Self::NuSmv),
            _ if tlc::recognizes(line) => Some(Self::Tlc),
            _ => None,
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::NuSmv => "NuSMV or nuXmv",
            Self::Tlc => "TLC",
            Self::Itf => "Apalache or Quint (ITF)",
        }
    }

    /// Reads only the `variables`, if there are any.
    pub(super) fn read(
        self,
        text: &str,
        positive: bool,
        variables: &[String],
        sink: Sink,
    ) -> Parsed<()> {
        let mut lassos = Lassos::new(variables);
        match self {
            Self::NuSmv => nusmv::read(text, &mut lassos),
            Self::Tlc => tlc::read(text, &mut lassos),
            Self::Itf => itf::read(text, &mut lassos),
        }?;
        lassos.emit(positive, sink)
    }
}

pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// A log without the colour codes of a terminal and the no-break spaces of a web page. A line with
/// those would be skipped as part of the log around the traces.
pub(super) fn as_printed(log: &str) -> Cow<'_, str> {
    const ESCAPE: &str = "\u{1B}[";
    const NO_BREAK_SPACE: &str = "\u{A0}";
    let mut text = Cow::from(log);
    if let Some((first, rest)) = log.split_once(ESCAPE) {
        let after_codes = rest.split(ESCAPE).map(|piece| {
            let command = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
            command.strip_prefix(['m', 'K']).unwrap_or(piece)
        });
        text = std::iter::once(first).chain(after_codes).collect();
    }
    if !is_json(&text) && text.contains(NO_BREAK_SPACE) {
        text = text.replace(NO_BREAK_SPACE, " ").into();
    }
    text
}
