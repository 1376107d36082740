//! The tokens of Spot's syntax for LTL, with all their spellings, and with past operators and comparisons.
//!
//! The letters of the past operators are names for Spot. So they are operators only where a name would be an error.

use automata::text::{Fault, Parsed, quoted_part, unescaped};

use crate::comparison::{Comparison, Unquoted, unquoted_at};
use crate::operator::Operator;
use crate::past::{Bounds, Past};
use crate::syntax::{Fixpoint, Junction, MAX_STEPS};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Constant(bool),
    /// A name or a comparison.
    Name(String),
    /// `last` or `LAST` without quotes.
    Last(&'static str),
    /// A unary operator that comes after `delay` steps: `F[2:5]` is `F[0:3]` after two. It `is_strong` if it has a
    /// `!`, which on a finite word demands that those steps exist.
    Prefix {
        operator: Operator,
        delay: u32,
        is_strong: bool,
    },
    /// `Y`, `Z`, `O` or `H`.
    PastPrefix(Past),
    /// A bar above a name, which negates it.
    Bar,
    Infix(Operator),
    /// `U` or `R` with bounds.
    BoundedInfix(Fixpoint, Bounds),
    /// `S` or `T`.
    PastInfix(Past),
    Xor,
    Open,
    Close,
    End,
}

/// Where one spelling begins another, the longer one comes first.
const SYMBOLS: [(&[&str], Operator); 8] = [
    (&["<-->", "<->", "<=>", "↔", "⇔", "⟷", "⟺"], Operator::Iff),
    (&["-->", "->", "=>", "→", "⇒", "⟶", "⟹"], Operator::Implies),
    (&["||", "|", "+", "\\/", "∨", "∪"], Operator::Or),
    (&["&&", "&", "*", "/\\", "∧", "∩"], Operator::And),
    (&["!", "~", "¬"], Operator::Not),
    (&["()", "○", "◯"], Operator::NEXT),
    (&["<>", "◇", "⋄", "♢"], Operator::Finally),
    (&["[]", "□", "⬜", "◻"], Operator::Globally),
];
/// How the operators of PSL begin, which Spot also reads.
const PSL: [&str; 11] = ["{", "|->", "|=>", "[]->", "[]=>", "<>->", "<>=>", "↦", "⤇", "[*", "##"];

const FORM_OF_COMPARISONS: &str = "a comparison has two terms, as in `G(level + 1 < limit)`; \
    with `&`, `|`, `^`, `<<` or `>>` in a term, all of it needs quotes";

/// The ways to write the final step of a whole run.
pub const LAST: [&str; 2] = ["last", "LAST"];

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    offset: usize,
    /// Whether the last token has ended an operand.
    follows_operand: bool,
    /// No comparison begins before this offset. Looking again in each part of `a + b + c` would take quadratic time.
    without_comparison: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, follows_operand: false, without_comparison: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Skips the first of the `spellings` that comes next, if any does.
    fn takes(&mut self, spellings: &[&str]) -> bool {
        let found = spellings.iter().find(|spelling| self.rest().starts_with(**spelling));
        self.offset += found.map_or(0, |spelling| spelling.len());
        found.is_some()
    }

    fn skip_spaces(&mut self) {
        self.offset = self.text.len() - self.rest().trim_start().len();
    }

    /// The next token, and where it starts.
    pub fn token(&mut self) -> Parsed<(usize, Token)> {
        self.skip_spaces();
        while self.rest().starts_with("/*") {
            let length = self.rest()[2..].find("*/");
            self.offset += 4 + length
                .ok_or_else(|| Fault::new(self.offset, "this comment is never closed"))?;
            self.skip_spaces();
        }
        let start = self.offset;
        let token = self.token_at(start)?;
        self.follows_operand = matches!(
            token,
            Token::Constant(_) | Token::Name(_) | Token::Last(_) | Token::Bar | Token::Close
        );
        Ok((start, token))
    }

    /// The letters and digits that come next.
    fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|character| !is_in_word(character)).unwrap_or(rest.len())]
    }

    /// Whether the next token begins an operand, in a place where an operator could stand too.
    fn is_before_operand(mut self) -> bool {
        self.skip_spaces();
        let word = self.word();
        if let "S" | "T" = word {
            self.offset += 1;
            self.skip_spaces();
            return !self.is_before_bounds() && !self.is_before_name_or_prefix();
        }
        self.is_before_name_or_prefix()
    }

    fn is_before_name_or_prefix(mut self) -> bool {
        match self.word() {
            "" if self.rest().starts_with("!=") => false,
            "" => {
                let symbol = SYMBOLS.iter().find(|(spellings, _)| self.takes(spellings));
                symbol.map_or(self.rest().starts_with(['(', '"', 'Ⓧ']), |it| it.1.arity() == 1)
            }
            word => !matches!(word_token(word), Some(Token::Infix(_) | Token::Xor)),
        }
    }

    fn is_before_bounds(self) -> bool {
        let inside = self.rest().trim_start().strip_prefix('[');
        inside.is_some_and(|inside| !inside.starts_with(']'))
    }

    /// `Y`, `Z`, `O` or `H`, if that comes next and an operand follows. More prefixes may stand between, as in `YO a`.
    fn past_prefix(&mut self) -> Parsed<Option<Token>> {
        let word = self.word();
        let (junction, usual) = match word.chars().next() {
            Some('Y') => (Junction::Or, Bounds::exactly(1)),
            Some('Z') => (Junction::And, Bounds::exactly(1)),
            Some('O') => (Junction::Or, Bounds::NONE),
            Some('H') => (Junction::And, Bounds::NONE),
            _ => return Ok(None),
        };
        let mut after = Self { offset: self.offset + word.len(), ..*self };
        if after.is_before_bounds() {
            after.offset += after.rest().find(']').map_or(0, |end| end + 1);
        }
        if !word.chars().all(|letter| "YZOHFGX".contains(letter)) || !after.is_before_operand() {
            return Ok(None);
        }
        self.offset += 1;
        let bounds = self.plain_bounds()?.unwrap_or(usual);
        Ok(Some(Token::PastPrefix(Past { junction, bounds })))
    }

    /// A comparison without quotes, if one comes next.
    fn comparison(&mut self) -> Parsed<Option<Token>> {
        let follows_bitwise_sign = self.text[..self.offset].trim_end().ends_with(['&', '|', '^']);
        let has_only_numbers = |name: &str| {
            Comparison::parse(name, &|_| false).is_some_and(|it| it.references().next().is_none())
        };
        match unquoted_at(self.rest(), self.offset >= self.without_comparison) {
            // In `x & 3 = 1`, the `&` is surely meant for the bits of `x`.
            Unquoted::Proposition(_, name) if follows_bitwise_sign && has_only_numbers(&name) => {
                Err(Fault::new(self.offset, "this comparison has no variable")
                    .hint(FORM_OF_COMPARISONS))
            }
            Unquoted::Proposition(length, name) => {
                self.offset += length;
                Ok(Some(Token::Name(name)))
            }
            Unquoted::NoComparison(length) => {
                self.without_comparison = self.without_comparison.max(self.offset + length);
                Ok(None)
            }
        }
    }

    fn token_at(&mut self, start: usize) -> Parsed<Token> {
        let rest = self.rest();
        if self.takes(&PSL) {
            return Err(Fault::new(start, "this is an operator of PSL, and only LTL is read"));
        }
        if let Some(&(_, operator)) = SYMBOLS.iter().find(|(spellings, _)| self.takes(spellings)) {
            return Ok(match operator.arity() {
                1 => Token::Prefix { operator, delay: 0, is_strong: false },
                _ => Token::Infix(operator),
            });
        }
        let word = self.word();
        let Some(first) = rest.chars().next() else { return Ok(Token::End) };
        // `Fa` is `F a`, but `F1` and `FALSE` are not.
        if matches!(first, 'F' | 'G' | 'X')
            && !rest[1..].starts_with(|next: char| next.is_ascii_digit())
            && !word.eq_ignore_ascii_case("false")
        {
            self.offset += 1;
            return self.temporal_prefix(first);
        }
        if !self.follows_operand {
            if let Some(token) = self.past_prefix()? {
                return Ok(token);
            } else if let Some(token) = self.comparison()? {
                return Ok(token);
            }
        }
        self.offset += first.len_utf8();
        Ok(match first {
            '(' => Token::Open,
            ')' => Token::Close,
            '^' | '⊕' => Token::Xor,
            'Ⓧ' => Token::Prefix { operator: Operator::NEXT, delay: 0, is_strong: true },
            '\u{304}' | '\u{305}' => Token::Bar,
            '"' => {
                let raw = quoted_part(rest)
                    .ok_or_else(|| Fault::new(start, "this `\"` is never closed"))?;
                self.offset += raw.len() + 1;
                Token::Name(unescaped(raw))
            }
            '=' | '<' | '>' | '[' | '-' | '/' | '%' => {
                return Err(Fault::new(start, format!("`{first}` is no operator of LTL"))
                    .hint(FORM_OF_COMPARISONS));
            }
            _ if word.is_empty() => {
                return Err(Fault::new(start, format!("`{first}` is no operator of LTL")));
            }
            _ => {
                self.offset = start + word.len();
                self.token_of_word(word, start)?
            }
        })
    }

    /// The token that begins with a `word` that has been read, with the bounds that may follow.
    fn token_of_word(&mut self, word: &str, start: usize) -> Parsed<Token> {
        if self.follows_operand && matches!(word, "S" | "T") {
            let junction = if word == "S" { Junction::Or } else { Junction::And };
            let bounds = self.plain_bounds()?.unwrap_or(Bounds::NONE);
            return Ok(Token::PastInfix(Past { junction, bounds }));
        } else if word == "WX" && self.is_before_operand() {
            return Err(Fault::new(start, "`WX` is of a dialect in which a plain `X` is strong")
                .hint("write `X` for the weak next, and `X[!]` for the strong one"));
        }
        match word_token(word) {
            Some(Token::Infix(Operator::Fixpoint(
                kind @ (Fixpoint::Until | Fixpoint::Release),
            ))) if let Some(bounds) = self.plain_bounds()? => Ok(Token::BoundedInfix(kind, bounds)),
            token => token
                .ok_or_else(|| Fault::new(start, "a name that starts with a digit needs quotes")),
        }
    }

    fn number(&mut self) -> Parsed<Option<u32>> {
        let rest = self.rest();
        let digits = &rest[..rest.find(|next: char| !next.is_ascii_digit()).unwrap_or(rest.len())];
        let number = digits.parse().ok().filter(|&number| number <= MAX_STEPS);
        if number.is_none() && !digits.is_empty() {
            return Err(Fault::new(
                self.offset,
                format!("this number is above the limit of {MAX_STEPS}"),
            ));
        }
        self.offset += digits.len();
        self.skip_spaces();
        Ok(number)
    }

    /// The bounds in brackets that may come next, and whether they have a `!`. Only those of `X` may lack numbers.
    fn bounds(&mut self, is_of_next: bool) -> Parsed<Option<(Bounds, bool)>> {
        if !self.is_before_bounds() {
            return Ok(None);
        }
        self.skip_spaces();
        let bracket = self.offset;
        self.offset += 1;
        self.skip_spaces();
        let first = self.number()?;
        let has_range = !is_of_next && self.takes(&["..", ":", ",", "to"]);
        self.skip_spaces();
        let last = if has_range { self.number()? } else { first };
        if has_range && last.is_none() && self.takes(&["$", "inf"]) {
            self.skip_spaces();
        }
        let is_strong = self.takes(&["!"]);
        if !self.takes(&["]"]) || (first.is_none() && !has_range && !is_of_next) {
            return Err(Fault::new(
                bracket,
                "bounds are written as in `X[2]`, `F[0:6]` or `G[1:$]`",
            ));
        }
        let first = first.unwrap_or(u32::from(is_of_next));
        // Spot also takes bounds in the wrong order.
        let bounds =
            Bounds { first: first.min(last.unwrap_or(first)), last: last.map(|it| it.max(first)) };
        Ok(Some((bounds, is_strong)))
    }

    /// Works like [`Self::bounds`] for an operator that has no weak form beside a strong one.
    fn plain_bounds(&mut self) -> Parsed<Option<Bounds>> {
        match self.bounds(false)? {
            Some((_, true)) => {
                Err(Fault::new(self.offset - 2, "only the bounds of `X`, `F` and `G` take a `!`"))
            }
            bounds => Ok(bounds.map(|(bounds, _)| bounds)),
        }
    }

    /// `F`, `G` or `X`, whose `letter` has been read, with the bounds in brackets that may follow.
    fn temporal_prefix(&mut self, letter: char) -> Parsed<Token> {
        let usual = if letter == 'X' { Bounds::exactly(1) } else { Bounds::NONE };
        let (Bounds { first, last }, is_strong) =
            self.bounds(letter == 'X')?.unwrap_or((usual, false));
        let (operator, delay) = match (letter, last) {
            ('X', _) => (Operator::Next(first), 0),
            ('F', Some(last)) => (Operator::Within(last - first), first),
            ('F', None) => (Operator::Finally, first),
            (_, Some(last)) => (Operator::Throughout(last - first), first),
            (_, None) => (Operator::Globally, first),
        };
        Ok(Token::Prefix { operator, delay, is_strong })
    }
}

pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_.".contains(character)
}

fn word_token(word: &str) -> Option<Token> {
    let fixpoint = |kind| Token::Infix(Operator::Fixpoint(kind));
    Some(match word {
        "U" => fixpoint(Fixpoint::Until),
        "W" => fixpoint(Fixpoint::WeakUntil),
        "R" | "V" => fixpoint(Fixpoint::Release),
        "M" => fixpoint(Fixpoint::StrongRelease),
        "xor" => Token::Xor,
        _ if let Some(spelling) = LAST.into_iter().find(|&last| last == word) => {
            Token::Last(spelling)
        }
        _ if word == "1" || word.eq_ignore_ascii_case("true") => Token::Constant(true),
        _ if word == "0" || word.eq_ignore_ascii_case("false") => Token::Constant(false),
        _ if word.starts_with(|first: char| first.is_ascii_digit()) => return None,
        _ => Token::Name(word.to_owned()),
    })
}
