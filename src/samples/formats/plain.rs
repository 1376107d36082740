//! Words over plain letters: `ab(ba)^w`, `req ack (idle)^w`, `req; cycle{ack}`, `abba...`.

use super::item::{Parts, before_dots, check_length, empty_loop};
use super::names::Names;
use super::spot;
use crate::packed::PackedExamples;
use automata::limits::MAX_WORD_LENGTH;
use automata::shown;
use automata::text::{Fault, Parsed, find_unquoted, is_letter, offset_in, tokens};
use automata::words::{Alphabet, BooleanFormula, Label, Letter};
use nom::branch::alt;
use nom::bytes::complete::tag_no_case;
use nom::character::complete::{char, space0};
use nom::combinator::recognize;
use nom::sequence::delimited;
use nom::{IResult, Parser};

const EXAMPLE: &str = "a word looks like `ab(ba)^w` or `a&!b; cycle{b}`, and a finite trace like `abba...` or `a; b; ...`";

pub(super) struct PlainWords {
    names: Names,
    /// The letters that ASCII characters have turned out to be, which spares hashing most.
    ascii: [Option<Letter>; 128],
    /// Whether some declared letter could be mistaken for several of them.
    has_long_letters: bool,
    /// Whether, without a header, spaces seemed to part letters of several characters.
    split_long_letters: bool,
    /// Whether a formula allowed several plain letters.
    pub spanned_letters: bool,
}

/// The fault of a formula at this `offset` that is to stand for several plain letters.
pub(super) fn open_plain_letter(offset: usize) -> Fault {
    Fault::new(offset, "plain letters cannot be open")
        .hint("declare the names with `AP:`, or let the option `open_letters` least pick one of the letters")
}

/// `^w`, `^ω`, `^omega`, and the ways in which LaTeX puts them.
fn exponent(input: &str) -> IResult<&str, &str> {
    let omega =
        || alt((tag_no_case("omega"), tag_no_case("\\omega"), tag_no_case("w"), tag_no_case("ω")));
    let power = alt((omega(), delimited(char('{'), omega(), char('}'))));
    recognize((char('^'), space0, power)).parse(input)
}

impl PlainWords {
    pub fn new(declared: Option<&[String]>) -> Self {
        Self {
            names: Names::new("letter", declared),
            ascii: [None; 128],
            has_long_letters: declared.unwrap_or_default().iter().any(|name| name.len() > 1),
            split_long_letters: false,
            spanned_letters: false,
        }
    }

    /// A sequence of letters.
    pub fn letters(&mut self, text: &str) -> Parsed<Vec<Letter>> {
        let mut letters = Vec::new();
        for (count, token) in tokens(text).enumerate() {
            let (offset, token, is_quoted) = token?;
            if is_quoted || (self.names.are_declared && self.names.get(&token).is_some()) {
                letters.push(Letter::new(self.names.number(&token, offset)?));
                continue;
            }
            for (place, character) in token.char_indices() {
                if let Some(&Some(known)) = self.ascii.get(character as usize) {
                    letters.push(known);
                    check_length(letters.len(), offset + place)?;
                    continue;
                }
                let name = &token[place..place + character.len_utf8()];
                if !is_letter(character) && self.names.get(name).is_none() {
                    return Err(Fault::new(offset + place, format!("unexpected {}", shown(name)))
                        .hint(EXAMPLE));
                }
                let letter = Letter::new(self.names.number(name, offset + place)?);
                self.ascii
                    .get_mut(character as usize)
                    .into_iter()
                    .for_each(|known| *known = Some(letter));
                letters.push(letter);
                check_length(letters.len(), offset + place)?;
            }
            self.split_long_letters |= count > 0 && letters.len() > count + 1;
        }
        Ok(letters)
    }

    /// The letters of these `names`, which are declared.
    pub fn named(&self, names: &[String]) -> Vec<Letter> {
        names.iter().filter_map(|name| self.names.get(name)).map(Letter::new).collect()
    }

    /// The usual word: known characters, with a loop in parentheses. Any other takes the long way.
    fn usual_word(&self, text: &str) -> Option<Parts> {
        let text = text.as_bytes();
        let inner = text.strip_suffix(b")^w").or(text.strip_suffix(b")"))?;
        let open = inner.iter().position(|&byte| byte == b'(')?;
        let letters = |part: &[u8]| {
            let mut letters = Vec::with_capacity(part.len());
            for byte in part {
                letters.push(
                    self.ascii
                        .get(usize::from(*byte))
                        .filter(|_| byte.is_ascii_alphanumeric())
                        .copied()??,
                );
            }
            Some(letters)
        };
        let is_usual =
            !self.has_long_letters && open + 1 < inner.len() && inner.len() <= MAX_WORD_LENGTH;
        is_usual.then(|| letters(&inner[..open]).zip(letters(&inner[open + 1..])))?
    }

    /// A whole word. `None` for one that needs no learning; see [`Self::formula_letter`].
    pub fn word(&mut self, text: &str, positive: bool) -> Parsed<Option<Parts>> {
        if let Some(parts) = self.usual_word(text) {
            return Ok(Some(parts));
        } else if spot::has_formulas(text) {
            let (spoke, cycle) = spot::split_word(text, false)?;
            let spoke = self.pieces(text, &spoke, positive)?;
            let cycle = self.pieces(text, &cycle, positive)?;
            return Ok(spoke.zip(cycle));
        }
        if let Some(steps) = before_dots(text) {
            return Ok(Some((self.letters(steps)?, Vec::new())));
        }
        let find = |wanted: u8| find_unquoted(text, wanted).next();
        let no_loop =
            || Fault::new(text.len(), "the word has no loop in parentheses").hint(EXAMPLE);
        let open = find(b'(').ok_or_else(no_loop)?;
        let spoke = self.letters(&text[..open])?;
        let close = find(b')').filter(|&close| close > open);
        let close =
            close.ok_or_else(|| Fault::new(open, "this `(` is never closed").hint(EXAMPLE))?;
        let cycle =
            self.letters(&text[open + 1..close]).map_err(|fault| fault.shifted(open + 1))?;
        if cycle.is_empty() {
            return Err(empty_loop(open));
        }
        let after = &text[close + 1..];
        let rest = exponent(after.trim_start()).map_or(after, |(rest, _)| rest).trim_start();
        if !rest.is_empty() {
            let fault = Fault::new(
                text.len() - rest.len(),
                format!("unexpected {} after the loop", shown(rest)),
            );
            return Err(fault.hint("only `^w` may follow the loop"));
        }
        Ok(Some((spoke, cycle)))
    }

    /// The letters of the `;`-separated `pieces` of `text`.
    fn pieces(
        &mut self,
        text: &str,
        pieces: &[&str],
        positive: bool,
    ) -> Parsed<Option<Vec<Letter>>> {
        let mut letters = Vec::new();
        let mut all_plain = true;
        for &piece in pieces {
            let is_formula = self.names.get(piece).is_none()
                && (!self.names.are_declared
                    || b"&!|".iter().any(|&c| find_unquoted(piece, c).next().is_some()));
            let found = if is_formula {
                self.formula_letter(piece, positive)
                    .inspect(|letter| all_plain &= letter.is_some())
                    .map(Vec::from_iter)
            } else {
                self.letters(piece)
            };
            letters.extend(found.map_err(|fault| fault.shifted(offset_in(text, piece)))?);
        }
        Ok(all_plain.then_some(letters))
    }

    /// A letter as Spot spells it: `a & !b`.
    ///
    /// While the alphabet is still open, a teacher may refute a hypothesis with a valuation that
    /// is no letter. That only tells of more letters, since such words are rejected anyway.
    fn formula_letter(&mut self, text: &str, positive: bool) -> Parsed<Option<Letter>> {
        let mut allowance = BooleanFormula::NODE_ALLOWANCE;
        let label = spot::formula(text, &mut self.names)?.label(&[], &mut allowance);
        let label = label.map_err(|error| Fault::new(0, error))?;
        match label.least().only_proposition() {
            Some(letter) => {
                let others = Vec::from_iter((0..self.names.len()).map(|other| other != letter));
                self.spanned_letters |= self.names.are_declared
                    && text.contains('|')
                    && label.intersects(&Label::one_hot(&others)) != Ok(false);
                Ok(Some(Letter::new(letter)))
            }
            _ if !positive && !self.names.are_declared && !label.is_false() => Ok(None),
            _ => Err(Fault::new(0, format!("{} is not one plain letter", shown(text)))
                .hint("for words of valuations, declare the names with `AP:`")),
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let split = "without an `alphabet:` header, each character is a letter of its own";
        let spanned = "some formulas allow several plain letters; each stands for the last of them";
        let split = (self.split_long_letters && !self.names.are_declared).then_some(split);
        split.into_iter().chain(self.spanned_letters.then_some(spanned)).map(String::from).collect()
    }

    /// The alphabet, in whose order it puts the letters of `examples`.
    pub fn finish(self, examples: &mut PackedExamples) -> Alphabet {
        let (names, places) = self.names.finish();
        if !places.is_sorted() {
            examples.rename_letters(&Vec::from_iter(places.into_iter().map(Letter::new)));
        }
        Alphabet::plain(names)
    }
}
