//! The notations in which formulas are read.

use std::str::FromStr;

use automata::text::{Parsed, Source};
use automata::words::{Numbering, RunMarker};
use automata::{Error, Result};

use super::reader::Context;
use super::tokens::LAST;
use super::{lbt, reader};
use crate::comparison::Comparison;
use crate::formula::Formula;
use crate::syntax::Ltl;

/// How formulas are written in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Spot's syntax, with past operators and comparisons.
    Spot,
    /// Spot's syntax, about whole runs.
    Ltlf,
    /// The prefix notation of LBT.
    Lbt,
}

/// What the text of a rule shows, and its simplified formula may not.
#[derive(Clone, Debug, Default)]
pub struct RuleParts {
    /// The `φ` of a rule that is written as `G φ`.
    pub demand: Option<Ltl>,
    /// The `ψ` of one that is written as `G(ψ -> …)`.
    pub premise: Option<Ltl>,
    /// The rule with each `F` and `U` false that still waits when the trace stops. It has one more proposition, which
    /// must hold in just the steps of the trace.
    pub if_stopped: Option<Ltl>,
}

impl Notation {
    /// The propositions of the formula are those that it names, in that order.
    #[doc(hidden)]
    pub fn formula(self, text: &str) -> Parsed<Formula> {
        self.formula_about(text, None)
    }

    /// Works like [`Self::formula`], for an input in which some propositions are known. It may have a variable `last`,
    /// or have `a` but no `a = 1`.
    #[doc(hidden)]
    pub fn formula_about(
        self,
        text: &str,
        is_known: Option<&dyn Fn(&str) -> bool>,
    ) -> Parsed<Formula> {
        let mut names = Numbering::default();
        let run_marker = (self == Self::Ltlf).then(|| RunMarker::add_to(&mut names));
        let ltl = match self {
            Self::Spot | Self::Ltlf => {
                reader::read(text, &mut names, Context { run_marker, deadline: None, is_known })?
            }
            Self::Lbt => lbt::read(text, &mut names)?,
        };
        Ok(Formula { run_marker, ..Formula::new(&ltl, &Vec::from_iter(names), false) })
    }

    /// Whether [`Self::formula_about`] may give another result than this `formula`, which was read from the `text`.
    #[doc(hidden)]
    pub fn may_differ_about(
        text: &str,
        formula: &Formula,
        is_known: &dyn Fn(&str) -> bool,
    ) -> bool {
        let is_literal = |name: &String| {
            let comparison = Comparison::parse(name, &|_| false);
            comparison.is_some_and(|it| it.as_literal().is_some()) && !is_known(name)
        };
        (formula.is_ltlf() && LAST.iter().any(|last| text.contains(last) && is_known(last)))
            || formula.names.iter().any(is_literal)
    }

    /// The parts of a `formula` that was read from this `text`.
    #[doc(hidden)]
    pub fn parts(self, text: &str, formula: &Formula) -> RuleParts {
        if self == Self::Lbt {
            return RuleParts::default();
        }
        let run_marker = formula.run_marker;
        let is_known = &|name: &str| formula.names.iter().any(|known| known == name);
        let read = |text: &str, deadline| {
            let names = &mut Numbering::from_iter(formula.names.iter().cloned());
            reader::read(text, names, Context { run_marker, deadline, is_known: Some(is_known) })
                .ok()
        };
        let (demand, premise) = reader::demand_and_premise(text).unzip();
        RuleParts {
            demand: demand.and_then(|text| Some(read(text, None)?.ending_in(true, run_marker))),
            premise: premise.flatten().and_then(|text| read(text, None)),
            if_stopped: read(text, Some(formula.names.len())).filter(|_| run_marker.is_none()),
        }
    }

    /// The one formula that is all of `text`, whatever its line breaks. Messages call it `name`.
    #[doc(hidden)]
    pub fn parse(self, name: &str, text: &str) -> Result<Formula> {
        self.parse_about(name, text, None)
    }

    /// Works like [`Self::parse`], for an input as in [`Self::formula_about`].
    #[doc(hidden)]
    pub fn parse_about(
        self,
        name: &str,
        text: &str,
        is_known: Option<&dyn Fn(&str) -> bool>,
    ) -> Result<Formula> {
        let source = Source::new(name, text.to_owned());
        self.formula_about(&source.text, is_known).map_err(|fault| source.error(fault))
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
