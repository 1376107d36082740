//! The notations in which formulas are read.

use std::str::FromStr;

use automata::text::{Parsed, Source};
use automata::words::{Numbering, RunMarker};
use automata::{Error, Result};

use super::{lbt, reader};
use crate::formula::Formula;
use crate::syntax::Ltl;

/// How formulas are written in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Spot's syntax.
    Spot,
    /// Spot's syntax, about whole runs.
    Ltlf,
    /// The prefix notation of LBT.
    Lbt,
}

impl Notation {
    /// The propositions of the formula are those that it names, in that order.
    #[doc(hidden)]
    pub fn formula(self, text: &str) -> Parsed<Formula> {
        let mut names = Numbering::default();
        let run_marker = (self == Self::Ltlf).then(|| RunMarker::add_to(&mut names));
        let ltl = match self {
            Self::Spot | Self::Ltlf => reader::read(text, &mut names, run_marker)?,
            Self::Lbt => lbt::read(text, &mut names)?,
        };
        Ok(Formula { run_marker, ..Formula::new(&ltl, &Vec::from_iter(names), false) })
    }

    /// The `φ` of a `formula` that is written as `G φ` in this `text`.
    #[doc(hidden)]
    pub fn demand(self, text: &str, formula: &Formula) -> Option<Ltl> {
        let names = &mut Numbering::from_iter(formula.names.iter().cloned());
        (self != Self::Lbt)
            .then(|| reader::operand_of_globally(text, names, formula.run_marker))
            .flatten()
    }

    /// The one formula that is all of `text`, whatever its line breaks. Messages call it `name`.
    #[doc(hidden)]
    pub fn parse(self, name: &str, text: &str) -> Result<Formula> {
        let source = Source::new(name, text.to_owned());
        self.formula(&source.text).map_err(|fault| source.error(fault))
    }
}

/// Whether `text` is a formula with an operator, and so is no name of a file.
pub fn looks_like_formula(text: &str) -> bool {
    let is_like_path = text.contains(['.', '/']) && !text.contains([' ', '(', '"']);
    !is_like_path && Notation::Spot.formula(text).is_ok_and(|formula| formula.nodes() > 1)
}

/// Reads Spot's syntax for LTL. The propositions are those that it names, in that order.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Notation::Spot.parse("<text>", text)
    }
}

impl Formula {
    /// Reads LTLf in Spot's syntax. The formula is about whole runs: `X a` holds at the last step, and `X[!] a` does not.
    pub fn from_ltlf(text: &str) -> Result<Self> {
        Notation::Ltlf.parse("<text>", text)
    }

    /// Reads the prefix notation of LBT, which Storm and PRISM pass to a translator.
    pub fn from_lbt(text: &str) -> Result<Self> {
        Notation::Lbt.parse("<text>", text)
    }
}
