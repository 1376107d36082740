//! Reads formulas and rules files.

use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use automata::text::{Encoding, Source};
use automata::{Error, Result};
use ltl::text::Notation;
use traces::monitor::{Rule, RuleSet};

use super::mistaken::explained_for_formulas;
use super::text::{opened, whole_text};
use crate::library::formula::Formula;
use crate::library::listing::CLOCK_COMMENT;
use crate::library::rules::Rules;

impl Formula {
    /// Reads a formula from each line of an `input` that messages call `name`. Each comes with its `file:line`.
    ///
    /// # Errors
    /// The input cannot be read, has no formula, or has a line that is none.
    pub fn read_all(
        name: &str,
        input: impl Read,
        notation: Notation,
        encoding: Option<Encoding>,
    ) -> Result<Vec<(String, Self)>> {
        let lines = rules_in(&whole_text(name, input, encoding)?, notation)?;
        if lines.is_empty() {
            return Err(Error::Invalid(format!("{name} holds no formula").into()));
        }
        // A formula, unlike a rule, is about no input.
        let formula = |line: Rule| {
            let formula = if line.text.contains('=') {
                notation.parse(&line.place, &line.text)?
            } else {
                line.formula
            };
            Ok((line.place, Self(formula)))
        };
        lines.into_iter().map(formula).collect()
    }
}

impl Rules {
    /// Reads a rules file.
    ///
    /// # Errors
    /// The file cannot be read, has no rule, or has a line that is no formula.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (name, file) = opened(path.as_ref())?;
        Self::read_from(&name, file, None)
    }

    /// Reads a rules file from an `input` that messages call `name`.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn read_from(name: &str, input: impl Read, encoding: Option<Encoding>) -> Result<Self> {
        Self::of_source(&whole_text(name, input, encoding)?)
    }

    /// A text without any rule is an error, since it is more often a failed pipeline than meant as `true`.
    pub(super) fn of_source(source: &Source) -> Result<Self> {
        match rules_in(source, Notation::Spot)? {
            none if none.is_empty() => {
                Err(Error::Invalid(format!("{} holds no rule", source.name).into()))
            }
            lines => {
                let clock = source.text.lines().find_map(|line| line.strip_prefix(CLOCK_COMMENT));
                Ok(Self(RuleSet::of_lines(lines)?.clocked_by(clock.map(|name| name.trim().into()))))
            }
        }
    }
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::of_source(&Source::new("<text>", text.to_owned()))
    }
}

/// A rule for each line of `source` that has one.
fn rules_in(source: &Source, notation: Notation) -> Result<Vec<Rule>> {
    Rule::of_each_line(source, notation)
        .map_err(|fault| source.error(explained_for_formulas(fault, &source.text)))
}
