//! The fields of a row of CSV, each with its place in the text.

use std::borrow::Cow;

use automata::text::{Fault, Parsed, find_unquoted, next_line};
use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

pub(super) struct Field<'a> {
    pub offset: usize,
    /// Trimmed, and without its quotes.
    pub text: Cow<'a, str>,
    pub is_quoted: bool,
}

pub(super) struct RowReader {
    reader: Reader,
    delimiter: char,
    unquoted: Vec<u8>,
}

impl RowReader {
    pub fn new(delimiter: char) -> Self {
        let reader = ReaderBuilder::new()
            .delimiter(delimiter as u8)
            .terminator(Terminator::Any(b'\n'))
            .build();
        Self { reader, delimiter, unquoted: vec![0; 256] }
    }

    /// The fields of the row at `offset`, and where the next row starts. From the field `comments_from` on, a `#`
    /// after a space starts a comment.
    pub fn row<'a>(
        &mut self,
        text: &'a str,
        mut offset: usize,
        comments_from: usize,
    ) -> Parsed<(Vec<Field<'a>>, usize)> {
        let mut fields = Vec::new();
        loop {
            let is_padding = |it: char| it.is_whitespace() && it != self.delimiter && it != '\n';
            offset = text.len() - text[offset..].trim_start_matches(is_padding).len();
            let (length, _) = self.field(&text[offset..]);
            let written = text[offset..offset + length].trim_end_matches([self.delimiter, '\n']);
            let is_after_space = |&hash: &usize| written[..hash].ends_with([' ', '\t', '"']);
            let comment = find_unquoted(written, b'#')
                .find(is_after_space)
                .filter(|_| fields.len() >= comments_from);
            let field = written[..comment.unwrap_or(written.len())].trim_end();
            let is_quoted = field.starts_with('"');
            // The parser lets a stray quote swallow the rows after it.
            if is_quoted && (!field[1..].ends_with('"') || field.matches('"').count() % 2 == 1) {
                let how = if field[1..].contains('"') {
                    "is not closed at the end of a field"
                } else {
                    "is never closed"
                };
                let hint = "a field with a quote in it stands in quotes, and has that quote twice";
                return Err(Fault::new(offset, format!("this quote {how}")).hint(hint));
            }
            let value = match is_quoted {
                true => String::from_utf8_lossy(self.field(field).1).trim().to_owned().into(),
                false => field.into(),
            };
            fields.push(Field { offset, text: value, is_quoted });
            if comment.is_some() || !text[offset..offset + length].ends_with(self.delimiter) {
                return Ok((fields, next_line(text, offset + field.len())));
            }
            offset += length;
        }
    }

    /// The bytes that the first field of `text` takes with its end, and its value.
    fn field(&mut self, text: &str) -> (usize, &[u8]) {
        // At the start of a record, the parser would skip an empty line.
        if text.starts_with('\n') {
            return (1, &[]);
        }
        loop {
            self.reader.reset();
            let (result, read, written) =
                self.reader.read_field(text.as_bytes(), &mut self.unquoted);
            if result != ReadFieldResult::OutputFull {
                return (read, &self.unquoted[..written]);
            }
            self.unquoted.resize(2 * self.unquoted.len(), 0);
        }
    }
}
