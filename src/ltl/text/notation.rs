//! The notations in which formulas are read.

use std::str::FromStr;

use super::{lbt, reader};
use crate::automata::text::{Parsed, Source};
use crate::automata::words::{ALIVE, Numbering};
use crate::automata::{Error, Result};
use crate::ltl::formula::Formula;
use crate::ltl::syntax::Ltl;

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
    pub(crate) fn formula(self, text: &str) -> Parsed<Formula> {
        let mut names = Numbering::default();
        let alive = (self == Self::Ltlf).then(|| names.insert_full(ALIVE.to_owned()).0);
        let ltl = match self {
            Self::Spot | Self::Ltlf => reader::read(text, &mut names, alive)?,
            Self::Lbt => lbt::read(text, &mut names)?,
        };
        Ok(Formula { alive, ..Formula::new(&ltl, &Vec::from_iter(names), false) })
    }

    /// The `φ` of a `formula` that is written as `G φ` in this `text`.
    pub(crate) fn demand(self, text: &str, formula: &Formula) -> Option<Ltl> {
        let names = &mut Numbering::from_iter(formula.names.iter().cloned());
        (self != Self::Lbt)
            .then(|| reader::operand_of_globally(text, names, formula.alive))
            .flatten()
    }

    /// The one formula that is all of `text`, whatever its line breaks. Messages call it `name`.
    pub(crate) fn parse(self, name: &str, text: &str) -> Result<Formula> {
        let source = Source::new(name, text.to_owned());
        self.formula(&source.text).map_err(|fault| source.error(fault))
    }
}

/// Whether `text` is a formula with an operator, and so is no name of a file.
pub(crate) fn looks_like_formula(text: &str) -> bool {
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
    pub(crate) fn from_ltlf(text: &str) -> Result<Self> {
        Notation::Ltlf.parse("<text>", text)
    }

    /// Reads the prefix notation of LBT, which Storm and PRISM pass to a translator.
    pub(crate) fn from_lbt(text: &str) -> Result<Self> {
        Notation::Lbt.parse("<text>", text)
    }
}
