//! Texts with a formula on each line. Empty lines and comments after `#` are skipped.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::str::FromStr;

use super::{lbt, reader};
use crate::automata::text::{Fault, Parsed, Source, content_lines, offset_in, read_text, unpacked};
use crate::automata::words::{ALIVE, Numbering};
use crate::automata::{Error, Result};
use crate::library::recognized;
use crate::ltl::formula::Formula;
use crate::samples::formats::looks_like_sample;
use crate::traces::monitor::{Rule, Rules};

/// How formulas are written in an input.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    Spot,
    /// Spot's syntax, about whole runs.
    Ltlf,
    Lbt,
}

impl Notation {
    /// The propositions of the formula are those that it names, in that order.
    fn formula(self, text: &str) -> Parsed<Formula> {
        let mut names = Numbering::default();
        let alive = (self == Self::Ltlf).then(|| names.insert_full(ALIVE.to_owned()).0);
        let ltl = match self {
            Self::Spot | Self::Ltlf => reader::read(text, &mut names, alive)?,
            Self::Lbt => lbt::read(text, &mut names)?,
        };
        Ok(Formula { alive, ..Formula::new(&ltl, &Vec::from_iter(names), false) })
    }

    /// The rule that is written as `text`, and has been read as `formula`.
    fn rule(self, text: &str, place: String, formula: Formula) -> Rule {
        let names = &mut Numbering::from_iter(formula.names.iter().cloned());
        let demand =
            (self != Self::Lbt).then(|| reader::operand_of_globally(text, names, formula.alive));
        Rule::new(text, place, formula, demand.flatten())
    }

    /// The one formula that is all of `text`, whatever its line breaks.
    pub fn whole(self, name: &str, text: &str) -> Result<Rule> {
        let source = Source::new(name, text.to_owned());
        let formula = self.formula(&source.text).map_err(|fault| source.error(fault))?;
        Ok(self.rule(source.text.trim().replace('\n', " ").as_str(), name.into(), formula))
    }

    /// A formula for each line of `source` that has one.
    pub fn lines(self, source: &Source) -> Result<Vec<Rule>> {
        let text = &source.text;
        let mut number = source.line_of(0);
        let mut counted = 0;
        let rule = |line: &str| {
            let offset = offset_in(text, line);
            number += text[counted..offset].matches('\n').count();
            counted = offset;
            let formula = self
                .formula(line)
                .map_err(|fault| source.error(explained(fault.shifted(offset), text)))?;
            Ok(self.rule(line, format!("{}:{number}", source.name), formula))
        };
        content_lines(text).map(rule).collect()
    }
}

/// Names the format of a `text` that was never meant as formulas.
fn explained(fault: Fault, text: &str) -> Fault {
    let what = match recognized(text) {
        Some(other) => return other,
        None if text.trim_start().starts_with("HOA:") => "an automaton",
        None if looks_like_sample(text) && !text.trim_start().starts_with(['[', '{', '0', '1']) => {
            "a sample"
        }
        None => return fault,
    };
    Fault::new(fault.offset, format!("this is {what}, but formulas are expected"))
}

/// Whether `text` is a formula with an operator, and so is no name of a file.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    let is_like_path = text.contains(['.', '/']) && !text.contains([' ', '(', '"']);
    !is_like_path && Notation::Spot.formula(text).is_ok_and(|formula| formula.nodes() > 1)
}

/// `rule` as its conjuncts, if each of them is a temporal formula. A report can then name the one that is broken.
fn split(rule: Rule) -> Vec<Rule> {
    let pieces = reader::conjuncts(&rule.text).ok().filter(|pieces| pieces.len() > 1);
    let conjunct = |text: &str| {
        let formula = Notation::Spot
            .formula(text)
            .ok()
            .filter(|formula| formula.outline.formula().is_temporal())?;
        Some(Notation::Spot.rule(text, rule.place.clone(), formula))
    };
    let conjuncts: Option<Vec<Rule>> =
        pieces.and_then(|pieces| pieces.into_iter().map(conjunct).collect());
    conjuncts.unwrap_or_else(|| vec![rule])
}

impl Rules {
    /// From formulas in Spot's syntax.
    pub(crate) fn of_lines(lines: Vec<Rule>) -> Result<Self> {
        Self::of(lines.into_iter().flat_map(split).collect())
    }

    /// A text without any rule is an error, since it is more often a failed pipeline than meant as `true`.
    pub(crate) fn of_source(source: &Source) -> Result<Self> {
        match Notation::Spot.lines(source)? {
            none if none.is_empty() => {
                Err(Error::Invalid(format!("{} holds no rule", source.name).into()))
            }
            lines => Self::of_lines(lines),
        }
    }

    /// The same rules, read as LTLf. They are then about whole runs.
    ///
    /// # Errors
    /// With `alive`, they have too many propositions.
    pub fn in_ltlf(&self) -> Result<Self> {
        Self::of(
            self.rules
                .iter()
                .map(|rule| Notation::Ltlf.whole(&rule.place, &rule.text))
                .collect::<Result<_>>()?,
        )
    }

    /// Reads a rules file.
    ///
    /// # Errors
    /// The file cannot be read, has no rule, or has a line that is no formula.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let bytes = File::open(path).map(BufReader::new).and_then(unpacked);
        let bytes = bytes.map_err(|cause| Error::cannot_read(&name, cause))?;
        let text = read_text(&name, bytes, None)?;
        Self::of_source(&Source::new(name, text))
    }
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::of_source(&Source::new("<text>", text.to_owned()))
    }
}

/// Reads Spot's syntax for LTL. The propositions are those that it names, in that order.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Notation::Spot.whole("<text>", text)?.formula)
    }
}

impl Formula {
    /// Reads LTLf in Spot's syntax. The formula is about whole runs: `X a` holds at the last step, and `X[!] a` does not.
    ///
    /// ```
    /// let formula = dpainf::Formula::from_ltlf("G(open -> X[!] close)")?;
    /// assert!(formula.accepts(&"open; close; ...".parse()?) && !formula.accepts(&"close; open; ...".parse()?));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The text is no such formula.
    pub fn from_ltlf(text: &str) -> Result<Self> {
        Ok(Notation::Ltlf.whole("<text>", text)?.formula)
    }

    /// Reads the prefix notation of LBT, which Storm and PRISM pass to a translator.
    ///
    /// ```
    /// assert_eq!(dpainf::Formula::from_lbt("G i p0 F \"done\"")?.to_string(), "G(p0 -> F done)");
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// The text is no such formula.
    pub fn from_lbt(text: &str) -> Result<Self> {
        Ok(Notation::Lbt.whole("<text>", text)?.formula)
    }
}
