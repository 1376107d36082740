//! Input texts, and faults at places in them.

use crate::error::{Diagnostic, Error};

/// Characters shown on each side of a fault.
const CONTEXT: usize = 45;

/// A text whose lines end in `\n`.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The lines of the input that came before `text` and have been dropped.
    pub skipped_lines: usize,
}

/// A fault at a byte offset.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub offset: usize,
    pub cause: String,
    pub hint: Option<String>,
}

pub(crate) type Parsed<T> = Result<T, Fault>;

/// What a user should know about how an input was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    Note(String),
    /// Something was skipped or guessed.
    Warning(String),
}

impl Fault {
    pub fn new(offset: usize, cause: impl ToString) -> Self {
        Self { offset, cause: cause.to_string(), hint: None }
    }

    /// The same fault in a text that has `offset` more bytes in front.
    pub fn shifted(self, offset: usize) -> Self {
        Self { offset: self.offset + offset, ..self }
    }

    pub fn hint(self, hint: impl ToString) -> Self {
        Self { hint: Some(hint.to_string()), ..self }
    }
}

/// The offset of `part`, which is a slice of `whole`.
pub(crate) fn offset_in(whole: &str, part: &str) -> usize {
    nom::Offset::offset(whole, part)
}

/// Users' text for a message: quoted, and cut short if it is long.
pub(crate) fn shown(text: &str) -> String {
    let mut characters = text.chars().map(printable);
    let beginning: String = characters.by_ref().take(60).collect();
    format!("`{beginning}{}`", if characters.next().is_some() { "…" } else { "" })
}

fn printable(character: char) -> char {
    match character {
        '\t' | '\n' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

impl Source {
    pub fn new(name: impl Into<String>, text: String) -> Self {
        Self {
            name: name.into(),
            text: super::encoding::with_plain_line_ends(text),
            skipped_lines: 0,
        }
    }

    pub fn line_of(&self, offset: usize) -> usize {
        let before = &self.text.as_bytes()[..offset.min(self.text.len())];
        self.skipped_lines + 1 + memchr::memchr_iter(b'\n', before).count()
    }

    pub fn warning(&self, fault: &Fault) -> Remark {
        Remark::Warning(format!("{}:{}: {}", self.name, self.line_of(fault.offset), fault.cause))
    }

    pub fn error(&self, fault: Fault) -> Error {
        // A fault at the very end is shown after the last thing written.
        let mut offset = fault.offset.min(self.text.trim_end().len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        let (before, after) = self.text.split_at(offset);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let column = before.chars().count();
        let mut excerpt = String::from(if column > CONTEXT { "…" } else { "" });
        excerpt.extend(before.chars().skip(column.saturating_sub(CONTEXT)).map(printable));
        let caret = excerpt.len();
        excerpt.extend(after.chars().take(CONTEXT).map(printable));
        excerpt.extend(after.chars().nth(CONTEXT).map(|_| '…'));
        Error::Input(Box::new(Diagnostic {
            file: self.name.clone(),
            line: self.line_of(offset),
            column: column + 1,
            cause: fault.cause,
            hint: fault.hint,
            excerpt,
            caret,
        }))
    }
}
