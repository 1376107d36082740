//! The tokens of HOA.

use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::digit1;
use nom::combinator::value;
use nom::{IResult, Parser, branch::alt};

use crate::message::shown;
use crate::text::{Fault, Parsed, quoted_part};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Integer(usize),
    /// Between the quotes, with its escapes.
    Quoted(&'a str),
    Identifier(&'a str),
    /// Without the colon.
    Header(&'a str),
    /// Without the `@`.
    Alias(&'a str),
    Symbol(u8),
    Body,
    End,
    Abort,
    EndOfText,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    /// The next token, and where it starts and ends.
    pub token: Token<'a>,
    pub start: usize,
    pub end: usize,
    /// Whether the text ran out inside a comment or a string.
    ran_out: bool,
}

fn name(input: &str) -> IResult<&str, &str> {
    take_while1(|c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'))(input)
}

fn marker(input: &str) -> IResult<&str, Token<'_>> {
    let body = value(Token::Body, tag("--BODY--"));
    alt((body, value(Token::End, tag("--END--")), value(Token::Abort, tag("--ABORT--"))))
        .parse(input)
}

impl<'a> Lexer<'a> {
    /// A lexer that stands before `offset`; [`Self::advance`] reads the first token.
    pub fn new(text: &'a str, offset: usize) -> Self {
        Self { text, token: Token::Symbol(b' '), start: offset, end: offset, ran_out: false }
    }

    /// Whether more text could have let the parser go on.
    pub fn is_cut_off(&self) -> bool {
        self.ran_out || !self.text[self.start..].contains(char::is_whitespace)
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn advance(&mut self) -> Parsed<()> {
        self.skip_blanks()?;
        let rest = &self.text[self.start..];
        let stray = || {
            let character: String = rest.chars().take(1).collect();
            Fault::new(self.start, format!("unexpected {}", shown(&character)))
        };
        let (length, token) = match rest.as_bytes().first() {
            None => (0, Token::EndOfText),
            Some(&symbol @ (b'[' | b']' | b'{' | b'}' | b'(' | b')' | b'!' | b'&' | b'|')) => {
                (1, Token::Symbol(symbol))
            }
            Some(b'0'..=b'9') => {
                let (_, digits) = digit1::<_, ()>(rest.as_bytes()).map_err(|_| stray())?;
                if digits.len() > 1 && digits[0] == b'0' {
                    return Err(Fault::new(self.start, "a number must not start with 0"));
                }
                let append = |number: i32, digit: &u8| {
                    number.checked_mul(10)?.checked_add(i32::from(digit - b'0'))
                };
                let number = digits.iter().try_fold(0, append);
                let number =
                    number.ok_or_else(|| Fault::new(self.start, "this number is 2^31 or more"))?;
                (digits.len(), Token::Integer(number as usize))
            }
            Some(b'"') => {
                let raw = quoted_part(rest);
                self.ran_out = raw.is_none();
                let raw =
                    raw.ok_or_else(|| Fault::new(self.start, "this string is never closed"))?;
                (raw.len() + 2, Token::Quoted(raw))
            }
            Some(b'@') => {
                let (_, alias) = name(&rest[1..]).map_err(|_| stray())?;
                (alias.len() + 1, Token::Alias(alias))
            }
            Some(b'-') => {
                let (after, token) = marker(rest).map_err(|_| stray())?;
                (rest.len() - after.len(), token)
            }
            Some(_) => match name(rest).map_err(|_| stray())? {
                (after, name) if after.starts_with(':') => (name.len() + 1, Token::Header(name)),
                (_, name) => (name.len(), Token::Identifier(name)),
            },
        };
        self.token = token;
        self.end = self.start + length;
        Ok(())
    }

    /// Goes on with the first token from `offset` on.
    pub fn jump_to(&mut self, offset: usize) -> Parsed<()> {
        self.end = offset;
        self.advance()
    }

    fn skip_blanks(&mut self) -> Parsed<()> {
        let bytes = self.text.as_bytes();
        self.start = self.end;
        loop {
            match bytes[self.start..] {
                // With the end-of-file mark of DOS, and the byte-order marks of joined files.
                [b' ' | b'\n' | b'\t' | b'\r' | 0x1A, ..] => self.start += 1,
                [0xEF, 0xBB, 0xBF, ..] => self.start += 3,
                // Editors and web pages put in no-break spaces.
                [0xC2, 0xA0, ..] => self.start += 2,
                [b'/', b'*', ..] => {
                    let mut depth = 1;
                    let mut end = self.start + 2;
                    while depth > 0 {
                        (depth, end) = match bytes[end..] {
                            [b'/', b'*', ..] => (depth + 1, end + 2),
                            [b'*', b'/', ..] => (depth - 1, end + 2),
                            [_, ..] => (depth, end + 1),
                            [] => {
                                self.ran_out = true;
                                return Err(Fault::new(self.start, "this comment is never closed"));
                            }
                        };
                    }
                    self.start = end;
                }
                _ => return Ok(()),
            }
        }
    }

    pub fn expected(&self, what: &str) -> Fault {
        if self.token == Token::EndOfText {
            let cause = format!("the file ends where {what} should follow");
            return Fault::new(self.start, cause).hint("it may have been cut off");
        }
        let found = shown(&self.text[self.start..self.end]);
        Fault::new(self.start, format!("expected {what}, found {found}"))
    }

    /// Skips `symbol` if it is next.
    pub fn accept(&mut self, symbol: u8) -> Parsed<bool> {
        let found = self.token == Token::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, symbol: u8) -> Parsed<()> {
        if self.accept(symbol)? {
            return Ok(());
        }
        Err(self.expected(&format!("`{}`", char::from(symbol))))
    }

    /// A number below `count`, where `what` is the kind of thing it numbers.
    pub fn index(&mut self, what: &str, count: usize) -> Parsed<usize> {
        let Token::Integer(number) = self.token else {
            return Err(self.expected(&format!("the {what}'s number")));
        };
        if number >= count {
            return Err(undeclared(self.start, what, number, count));
        }
        self.advance()?;
        Ok(number)
    }

    /// A count of `what` that is at most `limit`.
    pub fn count(&mut self, what: &str, limit: usize) -> Parsed<usize> {
        match self.token {
            Token::Integer(count) if count <= limit => self.advance().map(|()| count),
            Token::Integer(count) => {
                Err(Fault::new(self.start, format!("{count} {what} are over the limit of {limit}")))
            }
            _ => Err(self.expected(&format!("the number of {what}"))),
        }
    }
}

pub(super) fn undeclared(offset: usize, what: &str, number: usize, count: usize) -> Fault {
    let hint = match count {
        0 => format!("the header declares no {what}"),
        _ => format!("{what}s are numbered from 0 to {}", count - 1),
    };
    Fault::new(offset, format!("{what} {number} is not declared")).hint(hint)
}
