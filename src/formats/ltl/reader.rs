//! Text to formulas, by precedence climbing with Spot's precedences.

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::formats::quoting::{quoted_part, unescaped};
use crate::formats::source::{Fault, Parsed, Source};
use crate::ltl::{Fixpoint, Formula, Ltl};
use crate::words::{Numbering, check_names};

/// All work on a formula recurses on its depth.
const MAX_DEPTH: usize = 100;

type Join = fn(Vec<Ltl>) -> Ltl;

fn pair(mut operands: Vec<Ltl>, join: fn(Ltl, Ltl) -> Ltl) -> Ltl {
    let right = operands.swap_remove(1);
    join(operands.swap_remove(0), right)
}

/// The spellings of each binary operator, its precedence, and what it makes of its operands.
const BINARY: [(&[&str], u8, Join); 9] = [
    (&["<->", "<=>"], 0, |all| pair(all, Ltl::iff)),
    (&["->", "=>"], 0, |all| pair(all, |a, b| Ltl::or([a.negated(), b]))),
    (&["xor", "^"], 1, |all| pair(all, |a, b| Ltl::iff(a, b.negated()))),
    (&["||", "|"], OR, Ltl::or),
    (&["&&", "&"], AND, Ltl::and),
    (&["U"], 4, |all| pair(all, |a, b| Ltl::fixpoint(Fixpoint::Until, a, b))),
    (&["W"], 4, |all| pair(all, |a, b| Ltl::fixpoint(Fixpoint::WeakUntil, a, b))),
    (&["R", "V"], 4, |all| pair(all, |a, b| Ltl::fixpoint(Fixpoint::Release, a, b))),
    (&["M"], 4, |all| pair(all, |a, b| Ltl::fixpoint(Fixpoint::StrongRelease, a, b))),
];
const OR: u8 = 2;
const AND: u8 = 3;

struct Reader<'a> {
    text: &'a str,
    offset: usize,
    names: Numbering<String>,
}

impl<'a> Reader<'a> {
    fn rest(&mut self) -> &'a str {
        self.offset = self.text.len() - self.text[self.offset..].trim_start().len();
        &self.text[self.offset..]
    }

    /// The letters, digits and underscores that come next.
    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        &rest[..rest
            .find(|own: char| !(own.is_alphanumeric() || "_.".contains(own)))
            .unwrap_or(rest.len())]
    }

    fn takes(&mut self, spellings: &[&str]) -> bool {
        let (rest, word) = (self.rest(), self.word());
        let found = spellings
            .iter()
            .find(|own| if word.is_empty() { rest.starts_with(**own) } else { word == **own });
        found.map(|own| self.offset += own.len()).is_some()
    }

    /// A formula whose binary operators have at least the precedence `floor`.
    fn formula(&mut self, floor: u8, mut depth: usize) -> Parsed<Ltl> {
        let mut left = self.operand(depth)?;
        while let Some((spellings, precedence, join)) =
            BINARY.into_iter().find(|own| own.1 >= floor && self.takes(own.0))
        {
            depth += 1;
            // All but "and" and "or" group to the right.
            let is_list = [OR, AND].contains(&precedence);
            let mut operands = vec![left, self.formula(precedence + u8::from(is_list), depth)?];
            while is_list && self.takes(spellings) {
                operands.push(self.formula(precedence + 1, depth)?);
            }
            left = join(operands);
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Parsed<Ltl> {
        let (rest, word, start) = (self.rest(), self.word(), self.offset);
        if depth > MAX_DEPTH {
            return Err(Fault::new(start, format!("the formula nests deeper than {MAX_DEPTH}")));
        }
        // `Fa` is `F a`, but `F1` is a name.
        let is_prefix = |at: usize| {
            rest[at..].starts_with(['F', 'G', 'X'])
                && !rest[at + 1..].starts_with(|own: char| own.is_ascii_digit())
        };
        if self.takes(&["1"]) || self.takes(&["0"]) {
            Ok(Ltl::Constant(word == "1"))
        } else if word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false") {
            self.offset += word.len();
            Ok(Ltl::Constant(word.len() == "true".len()))
        } else if rest.starts_with('X') && is_prefix(0) {
            let steps =
                (0..).take_while(|&at| rest[at..].starts_with('X') && is_prefix(at)).count();
            self.offset += steps;
            Ok(self.operand(depth + 1)?.next(steps))
        } else if is_prefix(0) {
            self.offset += 1;
            self.operand(depth + 1).map(if rest.starts_with('F') {
                Ltl::finally
            } else {
                Ltl::globally
            })
        } else if self.takes(&["!", "~"]) {
            Ok(self.operand(depth + 1)?.negated())
        } else if self.takes(&["("]) {
            let inner = self.formula(0, depth + 1)?;
            self.takes(&[")"]).then_some(inner).ok_or_else(|| self.unexpected(start))
        } else {
            self.name()
        }
    }

    fn name(&mut self) -> Parsed<Ltl> {
        let (rest, word, start) = (self.rest(), self.word(), self.offset);
        let is_operator = BINARY.iter().any(|own| own.0.contains(&word));
        let (name, length) = if rest.starts_with('"') {
            let raw =
                quoted_part(rest).ok_or_else(|| Fault::new(start, "this `\"` is never closed"))?;
            (unescaped(raw), raw.len() + 2)
        } else if word.starts_with(|first: char| !first.is_ascii_digit()) && !is_operator {
            (word.to_owned(), word.len())
        } else {
            return Err(Fault::new(start, "an operand is missing here"));
        };
        self.offset += length;
        Ok(Ltl::literal(self.names.insert_full(name).0, true))
    }

    /// The fault where a formula has ended that began at `start`.
    fn unexpected(&mut self, start: usize) -> Fault {
        match self.rest().chars().next() {
            None => Fault::new(start, "this `(` is never closed"),
            Some(')') => Fault::new(self.offset, "this `)` closes nothing"),
            Some(_) => Fault::new(self.offset, "an operator is missing here"),
        }
    }
}

/// Reads Spot's syntax for LTL. The propositions are those that it names, in that order.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let source = Source::new("<text>", text.to_owned());
        let mut reader = Reader { text: &source.text, offset: 0, names: Numbering::default() };
        let ltl = reader.formula(0, 0).and_then(|ltl| {
            if reader.rest().is_empty() { Ok(ltl) } else { Err(reader.unexpected(0)) }
        });
        let (ltl, names) =
            (ltl.map_err(|fault| source.error(fault))?, Vec::from_iter(reader.names));
        check_names(&names)?;
        Ok(Self::new(&ltl, &names, false))
    }
}
