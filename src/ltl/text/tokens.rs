//! The tokens of Spot's syntax for LTL, with all their spellings.

use automata::text::{Fault, Parsed, quoted_part, unescaped};

use crate::operator::Operator;
use crate::syntax::Fixpoint;

/// The greatest number of steps in `X[n]`, `F[n:m]` and `G[n:m]`. No trace is longer.
const MAX_STEPS: u32 = 10_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Constant(bool),
    Name(String),
    /// A unary operator that comes after `delay` steps: `F[2:5]` is `F[0:3]` after two. It `is_strong` if it has a
    /// `!`, which on a finite word demands that those steps exist.
    Prefix {
        operator: Operator,
        delay: u32,
        is_strong: bool,
    },
    /// `=1` or `=0` after a name, or a bar above it, which negates it.
    Sign(bool),
    Infix(Operator),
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

pub(super) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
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
        Ok((start, self.token_at(start)?))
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
        let is_in_word = |character: char| character.is_alphanumeric() || "_.".contains(character);
        let word = &rest[..rest.find(|character| !is_in_word(character)).unwrap_or(rest.len())];
        let Some(first) = rest.chars().next() else { return Ok(Token::End) };
        self.offset += first.len_utf8();
        Ok(match first {
            '(' => Token::Open,
            ')' => Token::Close,
            '^' | '⊕' => Token::Xor,
            'Ⓧ' => Token::Prefix { operator: Operator::NEXT, delay: 0, is_strong: true },
            '\u{304}' | '\u{305}' => Token::Sign(false),
            '=' | '<' | '>' | '[' => self.sign(first, start)?,
            '"' => {
                let raw = quoted_part(rest)
                    .ok_or_else(|| Fault::new(start, "this `\"` is never closed"))?;
                self.offset += raw.len() + 1;
                Token::Name(unescaped(raw))
            }
            // `Fa` is `F a`, but `F1` and `FALSE` are not.
            'F' | 'G' | 'X'
                if !rest[1..].starts_with(|next: char| next.is_ascii_digit())
                    && !word.eq_ignore_ascii_case("false") =>
            {
                self.temporal_prefix(first)?
            }
            _ if word.is_empty() => {
                return Err(Fault::new(start, format!("`{first}` is no operator of LTL")));
            }
            _ => {
                self.offset = start + word.len();
                word_token(word).ok_or_else(|| {
                    Fault::new(start, "a name that starts with a digit needs quotes")
                })?
            }
        })
    }

    /// What follows the `first` character of a comparison. Only `=0` and `=1` need no quotes.
    fn sign(&mut self, first: char, start: usize) -> Parsed<Token> {
        self.skip_spaces();
        let digits = self.number()?.filter(|&value| first == '=' && value <= 1);
        digits.map(|value| Token::Sign(value == 1)).ok_or_else(|| {
            Fault::new(start, format!("`{first}` is no operator of LTL")).hint(
                "a comparison or a bit needs quotes, as in `G \"level < 5\"` or `F \"req[1]\"`",
            )
        })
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

    /// `F`, `G` or `X`, whose `letter` has been read, with the bounds in brackets that may follow.
    fn temporal_prefix(&mut self, letter: char) -> Parsed<Token> {
        let unbounded = match letter {
            'F' => Operator::Finally,
            'G' => Operator::Globally,
            _ => Operator::NEXT,
        };
        let bracket = self.offset;
        if self.rest().starts_with("[]") || !self.takes(&["["]) {
            return Ok(Token::Prefix { operator: unbounded, delay: 0, is_strong: false });
        }
        self.skip_spaces();
        let first = self.number()?;
        let has_range = letter != 'X' && self.takes(&["..", ":", ",", "to"]);
        self.skip_spaces();
        let last = if has_range { self.number()? } else { first };
        if has_range && last.is_none() && self.takes(&["$", "inf"]) {
            self.skip_spaces();
        }
        let is_strong = self.takes(&["!"]);
        if !self.takes(&["]"]) || (first.is_none() && !has_range && letter != 'X') {
            return Err(Fault::new(
                bracket,
                "bounds are written as in `X[2]`, `F[0:6]` or `G[1:]`",
            ));
        }
        let delay = first.unwrap_or(0);
        // Spot also takes bounds in the wrong order.
        let width = last.map(|last| last.abs_diff(delay));
        let (operator, delay) = match (letter, width) {
            ('X', _) => (Operator::Next(first.unwrap_or(1)), 0),
            ('F', Some(width)) => (Operator::Within(width), delay.min(last.unwrap_or(delay))),
            ('G', Some(width)) => (Operator::Throughout(width), delay.min(last.unwrap_or(delay))),
            _ => (unbounded, delay),
        };
        Ok(Token::Prefix { operator, delay, is_strong })
    }
}

fn word_token(word: &str) -> Option<Token> {
    let fixpoint = |kind| Token::Infix(Operator::Fixpoint(kind));
    Some(match word {
        "U" => fixpoint(Fixpoint::Until),
        "W" => fixpoint(Fixpoint::WeakUntil),
        "R" | "V" => fixpoint(Fixpoint::Release),
        "M" => fixpoint(Fixpoint::StrongRelease),
        "xor" => Token::Xor,
        _ if word == "1" || word.eq_ignore_ascii_case("true") => Token::Constant(true),
        _ if word == "0" || word.eq_ignore_ascii_case("false") => Token::Constant(false),
        _ if word.starts_with(|first: char| first.is_ascii_digit()) => return None,
        _ => Token::Name(word.to_owned()),
    })
}
