//! Reads a comparison by recursive descent.
//!
//! A table may name its columns in any way, as in `speed (km/h)`. So the longest known name comes before any rule
//! for identifiers.

use automata::words::Number;

use super::{Comparison, Operand, Reference, Relation, Sum, Summand};

struct Reader<'a> {
    rest: &'a str,
    is_variable: &'a dyn Fn(&str) -> bool,
}

pub(super) fn is_in_identifier(character: char) -> bool {
    character.is_alphanumeric() || "_.$".contains(character)
}

impl Reader<'_> {
    fn takes(&mut self, symbol: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(symbol);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn sum(&mut self) -> Option<Sum<String>> {
        let mut summands = Vec::new();
        let mut is_subtracted = false;
        loop {
            is_subtracted ^= self.takes("-");
            summands.push(Summand { is_subtracted, operand: self.operand()? });
            is_subtracted = self.takes("-");
            if !is_subtracted && !self.takes("+") {
                return Some(summands);
            }
        }
    }

    fn operand(&mut self) -> Option<Operand<String>> {
        self.rest = self.rest.trim_start();
        if self.known_name().is_none()
            && self.rest.starts_with(|first: char| first.is_ascii_digit())
        {
            return self.number();
        }
        let start = self.rest;
        let is_previous = self.takes("prev") && self.takes("(");
        if !is_previous {
            self.rest = start;
        }
        let name = self.name()?;
        let mut bit = self.bit()?;
        if is_previous {
            self.takes(")").then_some(())?;
            if bit.is_none() {
                bit = self.bit()?;
            }
        }
        Some(Operand::Variable(Reference { variable: name, bit, is_previous }))
    }

    /// The length of the longest variable that the rest starts with.
    fn known_name(&self) -> Option<usize> {
        let ends = self.rest.char_indices().filter(|&(_, next)| !is_in_identifier(next));
        let ends = ends.map(|(end, _)| end).chain([self.rest.len()]);
        ends.filter(|&end| end > 0 && (self.is_variable)(&self.rest[..end])).last()
    }

    fn name(&mut self) -> Option<String> {
        self.rest = self.rest.trim_start();
        let length = self.known_name().unwrap_or_else(|| identifier_length(self.rest));
        let name;
        (name, self.rest) = self.rest.split_at(length);
        (length > 0).then(|| name.into())
    }

    /// The number in brackets that may come next. The outer `None` says that they hold something else.
    fn bit(&mut self) -> Option<Option<i32>> {
        if !self.takes("[") {
            return Some(None);
        }
        let inside;
        (inside, self.rest) = self.rest.split_once(']')?;
        inside.trim().parse().ok().map(Some)
    }

    fn number(&mut self) -> Option<Operand<String>> {
        let mut length = identifier_length(self.rest);
        if self.rest[..length].ends_with(['e', 'E'])
            && self.rest[length..].starts_with(['+', '-'])
            && !self.rest.starts_with("0x")
        {
            length += 1 + identifier_length(&self.rest[length + 1..]);
        }
        if self.rest[length..].starts_with('\'') {
            length += 1 + identifier_length(&self.rest[length + 1..]);
        }
        let digits;
        (digits, self.rest) = self.rest.split_at(length);
        Number::parse(digits).map(Operand::Constant)
    }
}

/// An identifier may have indices inside, as `lane[2].valid` has.
fn identifier_length(text: &str) -> usize {
    let mut length = 0;
    loop {
        let rest = &text[length..];
        length += rest.find(|character| !is_in_identifier(character)).unwrap_or(rest.len());
        let index = text[length..].strip_prefix('[').and_then(|rest| rest.split_once("]."));
        match index.filter(|(digits, _)| length > 0 && digits.parse::<u32>().is_ok()) {
            Some((digits, _)) => length += digits.len() + 2,
            None => return length,
        }
    }
}

impl Comparison {
    /// `None` if `text` is no comparison. A name is an identifier, or any text for which `is_variable` holds.
    pub fn parse(text: &str, is_variable: &dyn Fn(&str) -> bool) -> Option<Self> {
        /// Each piece between two separators is tried as a name, which would take long if there were many.
        const MOST_SEPARATORS: usize = 600;
        if text.chars().filter(|&it| !is_in_identifier(it)).count() > MOST_SEPARATORS {
            return None;
        }
        let mut reader = Reader { rest: text, is_variable };
        let left = reader.sum()?;
        let (relation, right) =
            match Relation::SYMBOLS.iter().find(|(symbol, _)| reader.takes(symbol)) {
                Some(&(_, relation)) => (relation, reader.sum()?),
                None => (Relation::Unequal, Sum::new()),
            };
        let comparison = Self { left, relation, right };
        (reader.rest.trim().is_empty() && comparison.references().next().is_some())
            .then_some(comparison)
    }
}
