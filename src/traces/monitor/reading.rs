//! Texts with a rule on each line. Empty lines and comments after `#` are skipped.

use std::borrow::Cow;

use automata::Result;
use automata::text::{Parsed, Source, content_lines, offset_in};
use ltl::Formula;
use ltl::text::{Notation, conjuncts};

use super::rule::Rule;
use super::rules::RuleSet;

/// A rule is about some input, of whose names nothing is known while the rule is read.
const UNSEEN_INPUT: Option<&dyn Fn(&str) -> bool> = Some(&|_| false);

impl Rule {
    fn written_as(text: &str, place: String, formula: Formula, notation: Notation) -> Self {
        let parts = notation.parts(text, &formula);
        Self::new(text, place, formula, parts)
    }

    /// The one rule that is all of `text`, whatever its line breaks. Messages call it `name`.
    pub fn parse(name: &str, text: &str, notation: Notation) -> Result<Self> {
        let formula = notation.parse_about(name, text, UNSEEN_INPUT)?;
        let on_one_line = Source::new(name, text.to_owned()).text.trim().replace('\n', " ");
        Ok(Self::written_as(&on_one_line, name.into(), formula, notation))
    }

    /// A rule for each line of `source` that has one.
    pub fn of_each_line(source: &Source, notation: Notation) -> Parsed<Vec<Self>> {
        let text = &source.text;
        let mut number = source.line_of(0);
        let mut counted = 0;
        let rule = |line: &str| {
            let offset = offset_in(text, line);
            number += text[counted..offset].matches('\n').count();
            counted = offset;
            let formula = notation
                .formula_about(line, UNSEEN_INPUT)
                .map_err(|fault| fault.shifted(offset))?;
            Ok(Self::written_as(line, format!("{}:{number}", source.name), formula, notation))
        };
        content_lines(text).map(rule).collect()
    }

    /// Its conjuncts, if each of them is a temporal formula. A report can then name the one that is broken.
    fn split(self) -> Vec<Self> {
        let pieces = conjuncts(&self.text).ok().filter(|pieces| pieces.len() > 1);
        let conjunct = |text: &str| {
            let formula = Notation::Spot
                .formula_about(text, UNSEEN_INPUT)
                .ok()
                .filter(|it| it.outline.formula().is_temporal())?;
            Some(Self::written_as(text, self.place.clone(), formula, Notation::Spot))
        };
        let parts: Option<Vec<Self>> =
            pieces.and_then(|pieces| pieces.into_iter().map(conjunct).collect());
        parts.unwrap_or_else(|| vec![self])
    }
}

impl RuleSet {
    /// From rules in Spot's syntax.
    pub fn of_lines(lines: Vec<Rule>) -> Result<Self> {
        Self::of(lines.into_iter().flat_map(Rule::split).collect())
    }

    /// The same rules for an input in which some propositions are known, as by [`Notation::formula_about`].
    pub fn about(&self, is_known: &dyn Fn(&str) -> bool) -> Result<Cow<'_, Self>> {
        let may_differ = |rule: &Rule| {
            !rule.text.is_empty() && Notation::may_differ_about(&rule.text, &rule.formula, is_known)
        };
        if !self.rules.iter().any(may_differ) {
            return Ok(Cow::Borrowed(self));
        }
        let read_again = |rule: &Rule| {
            let notation = if rule.formula.is_ltlf() { Notation::Ltlf } else { Notation::Spot };
            let formula = may_differ(rule)
                .then(|| notation.formula_about(&rule.text, Some(is_known)).ok())
                .flatten();
            formula.map_or_else(
                || rule.clone(),
                |formula| Rule::written_as(&rule.text, rule.place.clone(), formula, notation),
            )
        };
        let rules = Self::of(self.rules.iter().map(read_again).collect())?;
        Ok(Cow::Owned(rules.clocked_by(self.clock.clone())))
    }

    /// The same rules, read as LTLf.
    pub fn in_ltlf(&self) -> Result<Self> {
        let in_ltlf = |rule: &Rule| Rule::parse(&rule.place, &rule.text, Notation::Ltlf);
        let rules = Self::of(self.rules.iter().map(in_ltlf).collect::<Result<_>>()?)?;
        Ok(rules.clocked_by(self.clock.clone()))
    }
}
