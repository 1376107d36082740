//! Input texts, and faults at places in them.

use super::quoting::quoted_part;
use crate::error::{Diagnostic, Error};
use crate::message;
use crate::message::{Message, printable};

/// Characters shown on each side of a fault.
const CONTEXT: usize = 45;

/// A text with its name.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The lines of the input that came before `text` and have been dropped.
    skipped_lines: usize,
    /// The characters of its first line that have been dropped.
    skipped_columns: usize,
}

/// A fault at a byte offset.
#[derive(Clone, Debug)]
pub struct Fault {
    pub offset: usize,
    pub cause: Message,
    pub hint: Option<Message>,
}

pub type Parsed<T> = Result<T, Fault>;

/// What a user should know about how an input was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    /// Nothing is wrong.
    Note(Message),
    /// Something was skipped or guessed.
    Warning(Message),
}

impl Fault {
    pub fn new(offset: usize, cause: impl Into<Message>) -> Self {
        Self { offset, cause: cause.into(), hint: None }
    }

    /// The same fault in a text that has `offset` more bytes in front.
    pub fn shifted(self, offset: usize) -> Self {
        Self { offset: self.offset + offset, ..self }
    }

    pub fn hint(self, hint: impl Into<Message>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

/// The offset of `part`, which is a slice of `whole`.
pub fn offset_in(whole: &str, part: &str) -> usize {
    nom::Offset::offset(whole, part)
}

/// A byte-order mark, which joining files leaves anywhere, or the end-of-file mark of DOS.
pub(super) const STRAY_MARKS: [char; 2] = ['\u{FEFF}', '\u{1A}'];

/// How many lines end in `text`, by LF, CRLF or CR.
pub(crate) fn line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    let lone_returns =
        memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n'));
    memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count()
}

/// Makes every line end `\n` and drops stray marks, but not inside a quoted name.
fn with_plain_line_ends(text: String) -> String {
    if memchr::memchr3(b'\r', 0xEF, 0x1A, text.as_bytes()).is_none() {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    // A long table from Windows has only CRLF to mend, and is copied line by line.
    if memchr::memchr3(b'"', 0xEF, 0x1A, text.as_bytes()).is_none() {
        let mut copied = 0;
        for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
            plain.push_str(&text[copied..at]);
            copied = at + 1;
            plain.extend((text.as_bytes().get(copied) != Some(&b'\n')).then_some('\n'));
        }
        return plain + &text[copied..];
    }
    // Where CR is the only line end, a string that holds one has lost its closing quote.
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    for line in text.split_inclusive(line_end) {
        let mut rest = line;
        let mut may_quote = true;
        while let Some(next) = rest.chars().next() {
            let name = (next == '"' && may_quote).then(|| quoted_part(rest)).flatten();
            let taken;
            (taken, rest) = rest.split_at(name.map_or(next.len_utf8(), |name| name.len() + 2));
            may_quote &= next != '#' && (next != '"' || name.is_some());
            match next {
                '\r' => plain.push_str(if rest.starts_with('\n') { "" } else { "\n" }),
                _ if STRAY_MARKS.contains(&next) => {}
                _ => plain.push_str(taken),
            }
        }
    }
    plain
}

impl Source {
    /// For the formats that go by lines. All of them end in `\n` afterwards.
    pub fn new(name: impl Into<String>, text: String) -> Self {
        let text = with_plain_line_ends(text);
        Self { name: name.into(), text, skipped_lines: 0, skipped_columns: 0 }
    }

    /// Works like [`Self::new`] for a part of a file that comes after so many `lines`.
    pub fn after_lines(name: &str, text: String, lines: usize) -> Self {
        Self { skipped_lines: lines, ..Self::new(name, text) }
    }

    /// One line of a file that is not kept.
    pub fn line(name: &str, text: &str, number: usize) -> Self {
        Self { name: name.into(), text: text.into(), skipped_lines: number - 1, skipped_columns: 0 }
    }

    /// Forgets the first `length` bytes, which must not end inside a CRLF.
    pub fn drop_front(&mut self, length: usize) {
        let dropped = &self.text[..length];
        let last_line = dropped.rsplit(['\n', '\r']).next().unwrap_or_default();
        let earlier = if last_line.len() == length { self.skipped_columns } else { 0 };
        self.skipped_columns = earlier + last_line.chars().count();
        self.skipped_lines += line_ends(dropped);
        self.text.drain(..length);
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.skipped_lines + 1 + line_ends(&self.text[..self.text.floor_char_boundary(offset)])
    }

    pub fn warning(&self, fault: &Fault) -> Remark {
        Remark::Warning(message![
            format!("{}:{}: ", self.name, self.line_of(fault.offset)),
            fault.cause.clone()
        ])
    }

    pub fn error(&self, fault: Fault) -> Error {
        // A fault at the very end is shown after the last thing written.
        let offset = self.text.floor_char_boundary(fault.offset.min(self.text.trim_end().len()));
        let (before, after) = self.text.split_at(offset);
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = after.split(['\n', '\r']).next().unwrap_or_default();
        let skipped = if before.len() == offset { self.skipped_columns } else { 0 };
        let column = before.chars().count();
        let mut excerpt = String::from(if column > CONTEXT || skipped > 0 { "…" } else { "" });
        excerpt.extend(before.chars().skip(column.saturating_sub(CONTEXT)).map(printable));
        let caret = excerpt.len();
        excerpt.extend(after.chars().take(CONTEXT).map(printable));
        excerpt.extend(after.chars().nth(CONTEXT).map(|_| '…'));
        Error::Input(Box::new(Diagnostic {
            file: self.name.clone(),
            line: self.line_of(offset),
            column: skipped + column + 1,
            cause: fault.cause.to_string(),
            hint: fault.hint.as_ref().map(Message::to_string),
            messages: (fault.cause, fault.hint),
            excerpt,
            caret,
        }))
    }
}
