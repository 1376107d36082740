//! The prefix notation of LBT, in which Storm and PRISM pass formulas to a translator: `G i p0 F p1`.

use automata::text::{Fault, Parsed, quoted_part, unescaped};
use automata::words::Numbering;

use super::reader::{MAX_DEPTH, proposition};
use crate::operator::Operator;
use crate::syntax::{Fixpoint, Junction, Ltl};

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    names: &'a mut Numbering<String>,
}

impl Reader<'_> {
    fn offset(&mut self) -> usize {
        self.rest = self.rest.trim_start();
        self.text.len() - self.rest.len()
    }

    fn formula(&mut self, depth: usize) -> Parsed<Ltl> {
        let start = self.offset();
        if depth > MAX_DEPTH {
            return Err(Fault::new(start, format!("the formula nests deeper than {MAX_DEPTH}")));
        }
        if let Some(name) = self.name(start)? {
            return Ok(Ltl::literal(proposition(self.names, name, start)?, true));
        }
        let symbol = self
            .rest
            .chars()
            .next()
            .ok_or_else(|| Fault::new(start, "an operand is missing here"))?;
        self.rest = &self.rest[symbol.len_utf8()..];
        let operator = match symbol {
            't' | 'f' => return Ok(Ltl::Constant(symbol == 't')),
            '&' => return self.junction(Junction::And, symbol, depth),
            '|' => return self.junction(Junction::Or, symbol, depth),
            '^' => {
                return Ok(Ltl::iff(self.formula(depth + 1)?, self.formula(depth + 1)?.negated()));
            }
            '!' => Operator::Not,
            'X' => Operator::NEXT,
            'F' => Operator::Finally,
            'G' => Operator::Globally,
            'i' => Operator::Implies,
            'e' => Operator::Iff,
            'U' => Operator::Fixpoint(Fixpoint::Until),
            'W' => Operator::Fixpoint(Fixpoint::WeakUntil),
            'V' | 'R' => Operator::Fixpoint(Fixpoint::Release),
            'M' => Operator::Fixpoint(Fixpoint::StrongRelease),
            _ => {
                return Err(Fault::new(
                    start,
                    format!("`{symbol}` is no operator of LBT's notation"),
                )
                .hint("a formula looks like `G i p0 F p1`, and any other name needs quotes"));
            }
        };
        let first = self.formula(depth + 1)?;
        Ok(match operator.arity() {
            1 => operator.applied_to([first]),
            _ => operator.applied_to([first, self.formula(depth + 1)?]),
        })
    }

    /// The operands after a `symbol`. A long list such as `& & a b c` is one level of the formula.
    fn junction(&mut self, junction: Junction, symbol: char, depth: usize) -> Parsed<Ltl> {
        let mut operands = Vec::new();
        let mut missing = 2;
        while missing > 0 {
            if let Some(rest) = self.rest.trim_start().strip_prefix(symbol) {
                self.rest = rest;
                missing += 1;
            } else {
                operands.push(self.formula(depth + 1)?);
                missing -= 1;
            }
        }
        Ok(Ltl::junction(junction, operands))
    }

    /// Takes `p` and a number, or a name in quotes.
    fn name(&mut self, start: usize) -> Parsed<Option<String>> {
        if self.rest.starts_with('"') {
            let raw = quoted_part(self.rest)
                .ok_or_else(|| Fault::new(start, "this `\"` is never closed"))?;
            self.rest = &self.rest[raw.len() + 2..];
            return Ok(Some(unescaped(raw)));
        }
        let digits = self
            .rest
            .strip_prefix('p')
            .map_or(0, |rest| rest.bytes().take_while(u8::is_ascii_digit).count());
        if digits == 0 {
            return Ok(None);
        }
        let name;
        (name, self.rest) = self.rest.split_at(1 + digits);
        Ok(Some(name.into()))
    }
}

/// The formula that is the whole `text`. Its propositions are numbered by `names`, to which new ones are added.
pub(super) fn read(text: &str, names: &mut Numbering<String>) -> Parsed<Ltl> {
    let mut reader = Reader { text, rest: text, names };
    let formula = reader.formula(0)?;
    match reader.offset() {
        end if end == text.len() => Ok(formula),
        offset => Err(Fault::new(offset, "the formula has ended before this")),
    }
}
