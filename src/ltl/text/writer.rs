//! Formulas as text, with the parentheses that a person or one of the tools would miss.

use std::fmt;

use automata::{Error, Result};

use super::propositions::{Moment, Spelling};
use super::sva;
use super::syntaxes::{Syntax, Text, check_length};
use crate::formula::Formula;
use crate::operator::Operator;
use crate::past::{Bounds, Past};
use crate::sugar::Written;
use crate::syntax::{Fixpoint, Junction};

struct Writer<'a> {
    syntax: Syntax,
    spelling: &'a Spelling<'a>,
}

impl Writer<'_> {
    fn symbol(&self, operator: Operator) -> &'static str {
        match (operator, self.syntax) {
            (Operator::Finally, Syntax::Spin) => "<>",
            (Operator::Globally, Syntax::Spin) => "[]",
            (Operator::And, Syntax::Spin) => "&&",
            (Operator::Or, Syntax::Spin) => "||",
            (Operator::Fixpoint(Fixpoint::Release), Syntax::Spin | Syntax::NuSmv) => "V",
            (Operator::Not, _) => "!",
            (Operator::Next(_), _) => "X",
            (Operator::Finally | Operator::Within(_), _) => "F",
            (Operator::Globally | Operator::Throughout(_), _) => "G",
            (Operator::And, _) => "&",
            (Operator::Or, _) => "|",
            (Operator::Implies, _) => "->",
            (Operator::Iff, _) => "<->",
            (Operator::Fixpoint(Fixpoint::Until), _) => "U",
            (Operator::Fixpoint(Fixpoint::WeakUntil), _) => "W",
            (Operator::Fixpoint(Fixpoint::Release), _) => "R",
            (Operator::Fixpoint(Fixpoint::StrongRelease) | Operator::Literal(_), _) => {
                unreachable!("a written formula has names in place of literals, and no `M`")
            }
        }
    }

    fn text(&self, written: &Written, moment: Moment) -> Result<Text> {
        let text = match written {
            Written::Constant(value) if self.syntax == Syntax::NuSmv => {
                Text::closed(value.to_string().to_uppercase())
            }
            Written::Constant(value) => Text::closed(value.to_string()),
            Written::Name(name) => self.spelling.text(*name, moment)?,
            Written::Unary(operator, operand) => self.unary(*operator, operand, moment)?,
            Written::Strong(operator, operand) => {
                let prefix = match *operator {
                    Operator::NEXT => "X[!]".into(),
                    Operator::Next(steps) => format!("X[{steps}!]"),
                    Operator::Within(steps) | Operator::Throughout(steps) => {
                        format!("{}[0:{steps}!]", self.symbol(*operator))
                    }
                    _ => unreachable!("only a bounded operator is strong"),
                };
                self.prefixed(&prefix, self.text(operand, moment)?, operand.operands().is_empty())
            }
            Written::Infix(operator, operands) => self.infix(*operator, operands, moment)?,
            Written::Past(past, operands) => self.past(*past, operands)?,
        };
        if self.syntax != Syntax::Spot {
            check_length(text.text.len())?;
        }
        Ok(text)
    }

    /// `prefix` before its `operand`, with a space where the two would read as one word.
    fn prefixed(&self, prefix: &str, operand: Text, is_atom: bool) -> Text {
        let operand = operand.enclosed();
        let is_spaced = match self.syntax {
            _ if prefix.is_empty() || prefix == "!" || operand.starts_with('(') => false,
            Syntax::NuSmv => true,
            Syntax::Spin => prefix.ends_with('X'),
            _ => is_atom,
        };
        Text::closed(format!("{prefix}{}{operand}", if is_spaced { " " } else { "" }))
    }

    fn unary(&self, operator: Operator, mut operand: &Written, moment: Moment) -> Result<Text> {
        let symbol = self.symbol(operator);
        let mut inner_moment = if operator == Operator::Not { moment } else { Moment::Present };
        let prefix = match (operator, operand, self.syntax) {
            (
                Operator::Next(delay),
                Written::Unary(
                    window @ (Operator::Within(steps) | Operator::Throughout(steps)),
                    inner,
                ),
                Syntax::Spot,
            ) => {
                operand = inner;
                format!("{}[{delay}:{}]", self.symbol(*window), delay + steps)
            }
            (Operator::Within(steps) | Operator::Throughout(steps), _, Syntax::Spot) => {
                format!("{symbol}[0:{steps}]")
            }
            (Operator::Within(steps), ..) => {
                return self.window(Operator::Or, steps as usize, operand);
            }
            (Operator::Throughout(steps), ..) => {
                return self.window(Operator::And, steps as usize, operand);
            }
            (Operator::Next(steps @ 5..), _, Syntax::Spot) => format!("X[{steps}]"),
            (Operator::Next(steps), _, Syntax::Spot | Syntax::Owl) => symbol.repeat(steps as usize),
            // NuSMV has `next` but no `prev`. So one `X` goes into the comparisons.
            (Operator::Next(steps), _, Syntax::NuSmv)
                if !operand.is_temporal() && self.spelling.looks_back(operand) =>
            {
                inner_moment = Moment::Next;
                vec![symbol; steps as usize - 1].join(" ")
            }
            (Operator::Next(steps), ..) => vec![symbol; steps as usize].join(" "),
            _ => symbol.into(),
        };
        let is_atom = matches!(operand, Written::Constant(_) | Written::Name(_));
        Ok(self.prefixed(&prefix, self.text(operand, inner_moment)?, is_atom))
    }

    /// A bounded operator spelled out, such as `g | X(g | X g)`.
    fn window(&self, junction: Operator, steps: usize, operand: &Written) -> Result<Text> {
        let each = self.text(operand, Moment::Present)?.enclosed();
        let link = format!("{each} {} X(", self.symbol(junction));
        check_length(link.len().saturating_mul(steps))?;
        Ok(Text::infix(format!("{}{each}{}", link.repeat(steps), ")".repeat(steps))))
    }

    fn past(&self, past: Past, operands: &[Written]) -> Result<Text> {
        let lacking = match self.syntax {
            Syntax::Spin => Some("SPIN"),
            Syntax::Owl => Some("Owl"),
            _ => None,
        };
        if let Some(tool) = lacking {
            let symbol = past.symbol(operands.len() == 1);
            let cause = format!(
                "{tool} has no past operators such as `{symbol}`; `translate` gives an automaton"
            );
            return Err(Error::Invalid(cause.into()));
        }
        let texts =
            operands.iter().map(|operand| Ok(self.text(operand, Moment::Present)?.enclosed()));
        let texts: Vec<String> = texts.collect::<Result<_>>()?;
        let has_brackets = past.symbol(texts.len() == 1).contains('[');
        if self.syntax == Syntax::NuSmv && has_brackets {
            return self.past_step_by_step(past, &texts);
        }
        Ok(past_text(past, &texts))
    }

    /// A past operator without its bounds: `f S[1:2] g` is `f & Y(g | (f & Y g))`.
    fn past_step_by_step(&self, past: Past, operands: &[String]) -> Result<Text> {
        let Bounds { first, last } = past.bounds;
        let [either, both] = match past.junction {
            Junction::Or => ["|", "&"],
            Junction::And => ["&", "|"],
        };
        let right = &operands[operands.len() - 1];
        let before = Past { bounds: Bounds::exactly(1), ..past }.symbol(true);
        let too_near = match operands {
            [left, _] => format!("({left} {both} {before}("),
            _ => format!("({before}("),
        };
        let within = format!("{right} {either} {too_near}");
        let innermost = match last {
            Some(_) => right.clone(),
            None => past_text(Past { bounds: Bounds::NONE, ..past }, operands).text,
        };
        let steps = past.bounds.greatest();
        check_length(within.len().saturating_mul(steps))?;
        let opening = too_near.repeat(first as usize) + &within.repeat(steps - first as usize);
        Ok(Text::infix(format!("{opening}{innermost}{}", "))".repeat(steps))))
    }

    fn infix(&self, operator: Operator, operands: &[Written], moment: Moment) -> Result<Text> {
        let mut texts = Vec::new();
        for operand in operands {
            let mut text = self.text(operand, moment)?;
            text.is_infix = match (operator, operand) {
                (Operator::And, Written::Infix(Operator::And, _)) => false,
                // Owl's grammar is ambiguous about `F a U b`.
                (Operator::Fixpoint(_), Written::Unary(..)) if self.syntax == Syntax::Owl => true,
                _ => text.is_infix,
            };
            texts.push(text.enclosed());
        }
        let lacks_weak_until = matches!(self.syntax, Syntax::Spin | Syntax::NuSmv);
        if let (Operator::Fixpoint(Fixpoint::WeakUntil), [left, right], true) =
            (operator, &texts[..], lacks_weak_until)
        {
            // Either spelling repeats one side. To repeat the longer one would double the text at each level.
            if left.len() > right.len() && operands[0].is_temporal() {
                let or = self.symbol(Operator::Or);
                let release = self.symbol(Operator::Fixpoint(Fixpoint::Release));
                return Ok(Text::infix(format!("{right} {release} ({left} {or} {right})")));
            }
            let for_ever =
                self.prefixed(self.symbol(Operator::Globally), Text::closed(left.clone()), true);
            return Ok(Text::infix(format!(
                "({left} U {right}) {} {}",
                self.symbol(Operator::Or),
                for_ever.text
            )));
        }
        Ok(Text::infix(texts.join(&format!(" {} ", self.symbol(operator)))))
    }
}

/// A past operator with one or two `operands`. Without a space, its letter would be part of a name.
fn past_text(past: Past, operands: &[String]) -> Text {
    let symbol = past.symbol(operands.len() == 1);
    match operands {
        [only] if only.starts_with(['(', '!']) => Text::closed(format!("{symbol}{only}")),
        [only] => Text::closed(format!("{symbol} {only}")),
        _ => Text::infix(operands.join(&format!(" {symbol} "))),
    }
}

impl Formula {
    /// The formula as another tool reads it. That is one line, except that [`Syntax::Sva`] has one for each rule.
    pub fn to_syntax(&self, syntax: Syntax) -> Result<String> {
        self.to_numbered_rule(syntax, 0)
    }

    /// Works like [`Self::to_syntax`], for the rule with this `number` in a file. The number names its helper bit.
    pub fn to_numbered_rule(&self, syntax: Syntax, number: usize) -> Result<String> {
        let spelling = &Spelling::new(self, syntax)?;
        let text = match syntax {
            Syntax::Sva => {
                let assertions = self
                    .rules()
                    .into_iter()
                    .zip(number..)
                    .map(|(rule, number)| sva::assertion(&rule, number));
                return Ok(assertions.collect::<Result<Vec<_>>>()?.join("\n"));
            }
            Syntax::Spot => {
                Writer { syntax, spelling }.text(&self.written_for_spot(), Moment::Present)?.text
            }
            _ => Writer { syntax, spelling }.text(&self.written(), Moment::Present)?.text,
        };
        Some(text).filter(|text| !text.contains(['\n', '\r'])).ok_or_else(|| {
            Error::Invalid("a name has a line break, which no formula on one line can hold".into())
        })
    }
}

/// In Spot's syntax.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let spelling = &Spelling::new(self, Syntax::Spot).map_err(|_| fmt::Error)?;
        let writer = Writer { syntax: Syntax::Spot, spelling };
        f.write_str(
            &writer.text(&self.written_for_spot(), Moment::Present).map_err(|_| fmt::Error)?.text,
        )
    }
}
