//! The lassos of model checkers: sequences of states that give values to variables.

mod itf;
mod lassos;
mod nusmv;
#[cfg(test)]
mod tests;
mod tlc;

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
        if text.trim_start().starts_with('{') {
            return itf::recognizes(text).then_some(Self::Itf);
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
