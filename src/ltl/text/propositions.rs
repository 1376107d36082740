//! Propositions in the language of each tool.
//!
//! Spot and Owl quote any name. SPIN, NuSMV and SystemVerilog have expressions in place of propositions, so a
//! comparison becomes one, and any other name becomes an identifier.

use super::keywords::is_keyword;
use super::sva_comparison;
use super::syntaxes::{Syntax, Text, applied_text};
use super::tokens::LAST;
use crate::comparison::{Comparison, Operand, Operation, Reference, Relation, Summand, sum_text};
use crate::formula::Formula;
use crate::sugar::Written;
use automata::text::{name_text, quoted};
use automata::words::Number;
use automata::{Error, Result, shown};
use rustc_hash::FxHashMap;

/// The step that a proposition is about, as seen from the step at which a tool evaluates it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Moment {
    Present,
    /// The present step, where that is known not to be the first.
    Later,
    Next,
}

pub(super) struct Spelling<'a> {
    syntax: Syntax,
    names: &'a [String],
    /// The names that need quotes in this formula, although Spot would take them without.
    reserved: Vec<&'static str>,
    /// In SystemVerilog, the expressions for some further propositions.
    pub further: Vec<String>,
    /// In SystemVerilog, the name of a bit that is set after the first cycle.
    pub started: String,
}

/// `name` as a comparison. Any other name, also one such as `read/write`, stands for one variable.
fn comparison_of(name: &str) -> Comparison {
    // Amaranth dumps a state as `RUN/1`, and the design has only the number.
    let with_number_of_state = || {
        let (before, number) = name.rsplit_once('/')?;
        Number::parse(number)?;
        Comparison::parse(&format!("{}= {number}", before.split_once("= ")?.0), &|_| false)
    };
    let is_state = |before: &str| {
        before.rsplit(' ').next().is_some_and(|it| it.starts_with(char::is_uppercase))
    };
    let state = name.rsplit_once('/').filter(|(before, _)| is_state(before));
    state
        .and_then(|_| with_number_of_state())
        .or_else(|| Comparison::parse(name, &|_| false))
        .filter(|it| it.is_linear() || !it.right.is_empty() || name.contains([' ', '(']))
        .unwrap_or_else(|| Comparison::of_truth(Summand::of(name.into())))
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_')
}

impl<'a> Spelling<'a> {
    /// Fails if two variables of `formula` would get one identifier.
    pub fn new(formula: &'a Formula, syntax: Syntax) -> Result<Self> {
        let mut reserved = Vec::new();
        if formula.is_ltlf() {
            reserved.extend(LAST);
        }
        if formula.outline.parts().any(|(_, part)| part.has_past()) {
            reserved.extend(["Y", "Z", "O", "H", "S", "T"]);
        }
        let spelling = Self {
            syntax,
            names: &formula.names,
            reserved,
            further: Vec::new(),
            started: String::new(),
        };
        if matches!(syntax, Syntax::Spot | Syntax::Owl) {
            return Ok(spelling);
        }
        let mut meanings = FxHashMap::default();
        for proposition in formula.outline.formula().propositions() {
            for Reference { variable: name, .. } in
                comparison_of(&formula.names[proposition]).references()
            {
                let identifier = spelling.variable(name);
                if let Some(other) =
                    meanings.insert(identifier.clone(), name.clone()).filter(|other| other != name)
                {
                    let [first, second, identifier] =
                        [&other, name, &identifier].map(|text| shown(text));
                    return Err(Error::Invalid(
                        format!(
                            "{first} and {second} are both {identifier} in this syntax; rename one"
                        )
                        .into(),
                    ));
                }
            }
        }
        Ok(spelling)
    }

    /// Whether a comparison in `written` has `prev`.
    pub fn looks_back(&self, written: &Written) -> bool {
        match written {
            Written::Name(name) => comparison_of(&self.names[*name]).delay() > 0,
            _ => written.operands().iter().any(|operand| self.looks_back(operand)),
        }
    }

    pub fn text(&self, proposition: usize, moment: Moment) -> Result<Text> {
        let Some(name) = self.names.get(proposition) else {
            return Ok(Text::closed(self.further[proposition - self.names.len()].clone()));
        };
        match self.syntax {
            Syntax::Spot if self.reserved.contains(&&**name) => Ok(Text::closed(quoted(name))),
            Syntax::Spot => Ok(Text::closed(name_text(name).into())),
            Syntax::Owl => for_owl(name).map(Text::closed),
            _ => self.expression(name, moment),
        }
    }

    /// A path such as `dut.lane[2].valid` stays one, with an identifier for each of its steps.
    pub fn variable(&self, name: &str) -> String {
        let step = |step: &str| {
            let indexed = step.strip_suffix(']').and_then(|rest| rest.split_once('['));
            match indexed.filter(|(_, index)| index.parse::<u32>().is_ok()) {
                Some((array, index)) => format!("{}[{index}]", self.identifier(array)),
                None => self.identifier(step),
            }
        };
        Vec::from_iter(name.split('.').map(step)).join(".")
    }

    fn identifier(&self, name: &str) -> String {
        if is_identifier(name) && !is_keyword(name, self.syntax) {
            return name.into();
        }
        let stays = |character: &char| match self.syntax {
            Syntax::Sva => character.is_ascii_graphic(),
            _ => character.is_ascii_alphanumeric(),
        };
        let mut kept = String::from_iter(
            name.chars().map(|character| Some(character).filter(stays).unwrap_or('_')),
        );
        if self.syntax == Syntax::Sva && !kept.is_empty() {
            // An escaped identifier goes on up to the next space.
            return format!("\\{kept} ");
        }
        if !is_identifier(&kept) || is_keyword(&kept, self.syntax) {
            kept.insert_str(0, "v_");
        }
        kept
    }

    fn expression(&self, name: &str, moment: Moment) -> Result<Text> {
        let comparison = comparison_of(name);
        if self.syntax == Syntax::Sva {
            let text = sva_comparison::text(
                &comparison,
                &|name| self.variable(name),
                &self.started,
                moment == Moment::Present,
            );
            return text.map_err(|cause| {
                Error::Invalid(format!("{cause}, as {} does", shown(name)).into())
            });
        } else if let Some(cause) = self.lacking_operation(&comparison) {
            return Err(Error::Invalid(format!("{cause}, as {} does", shown(name)).into()));
        } else if comparison.delay() > usize::from(moment != Moment::Present) {
            let cause = match self.syntax {
                Syntax::Spin => "SPIN cannot speak of the step before",
                _ => "NuSMV can speak of the step before only directly after `X`",
            };
            return Err(Error::Invalid(format!("{cause}, as {} does", shown(name)).into()));
        }
        let Comparison { left, relation, right } = comparison;
        if right.is_empty() {
            let text = self.sum(&left, moment);
            // SPIN takes a name with a capital or an index for a proposition only in parentheses.
            let is_bare = self.syntax != Syntax::Spin
                || (is_identifier(&text) && !text.starts_with(char::is_uppercase));
            return Ok(match &left[..] {
                [Summand { operand: Operand::Applied(..), .. }] => {
                    self.related(text, Relation::Unequal, "0".into())
                }
                [Summand { is_subtracted: false, .. }] if is_bare => Text::closed(text),
                [Summand { is_subtracted: false, .. }] => Text::closed(format!("({text})")),
                _ => self.related(text, Relation::Unequal, "0".into()),
            });
        }
        Ok(self.related(self.sum(&left, moment), relation, self.sum(&right, moment)))
    }

    /// What the tool cannot do as a `comparison` does it. SPIN and NuSMV both round a quotient.
    fn lacking_operation(&self, comparison: &Comparison) -> Option<String> {
        let is_spin = self.syntax == Syntax::Spin;
        let lacking = comparison.operands().find_map(|operand| match operand {
            Operand::Applied(operation @ (Operation::Over | Operation::Ones), _) => {
                Some(operation.symbol())
            }
            Operand::Applied(Operation::Abs, _) if is_spin => Some("abs"),
            Operand::Applied(operation, _) if operation.is_bitwise() && !is_spin => {
                Some(operation.symbol())
            }
            Operand::Variable(Reference { bits: Some([high, low]), .. })
                if high != low && is_spin =>
            {
                Some("[:]")
            }
            _ => None,
        })?;
        Some(format!(
            "{} cannot compute `{lacking}` on exact numbers",
            if is_spin { "SPIN" } else { "NuSMV" }
        ))
    }

    fn related(&self, left: String, relation: Relation, right: String) -> Text {
        let symbol = if relation == Relation::Equal && self.syntax != Syntax::NuSmv {
            "=="
        } else {
            relation.symbol()
        };
        Text::closed(format!("({left} {symbol} {right})"))
    }

    fn sum(&self, summands: &[Summand<String>], moment: Moment) -> String {
        sum_text(summands, |operand| match operand {
            Operand::Constant(number) => number.to_string(),
            Operand::Variable(reference) => self.reference(reference, moment),
            Operand::Applied(operation, sums) => {
                let texts = sums.iter().map(|sum| format!("({})", self.sum(sum, moment)));
                let remainder = if self.syntax == Syntax::Spin { "%" } else { "mod" };
                applied_text(*operation, texts, remainder)
            }
        })
    }

    fn reference(&self, reference: &Reference<String>, moment: Moment) -> String {
        let text = self.variable(&reference.variable) + &reference.index_text();
        if moment == Moment::Next && !reference.is_previous() {
            format!("next({text})")
        } else {
            text
        }
    }
}

/// Owl has no escapes, but two kinds of quotes.
fn for_owl(name: &str) -> Result<String> {
    if is_identifier(name)
        && !name.starts_with(char::is_uppercase)
        && !is_keyword(name, Syntax::Owl)
    {
        return Ok(name.into());
    }
    let quote = ['"', '\''].into_iter().find(|&quote| !name.contains(quote) && !name.is_empty());
    let quote = quote.ok_or_else(|| {
        Error::Invalid(format!("Owl cannot quote the name {}", shown(name)).into())
    })?;
    Ok(format!("{quote}{name}{quote}"))
}
