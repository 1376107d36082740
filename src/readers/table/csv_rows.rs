//! The rows and fields of a table of steps.
//!
//! The `csv` crate lets a stray quote swallow the rows after it without a word, so this is strict.

use std::borrow::Cow;

use automata::text::{Fault, Parsed, next_line};

pub(crate) struct Field<'a> {
    pub offset: usize,
    /// Trimmed, and without its quotes.
    pub text: Cow<'a, str>,
    pub is_quoted: bool,
}

/// Reads the row at `start` into `fields`, and returns where the next one starts. From the field
/// `comments_from` on, a `#` after a space starts a comment.
pub(crate) fn read_row<'a>(
    text: &'a str,
    start: usize,
    delimiter: char,
    comments_from: usize,
    fields: &mut Vec<Field<'a>>,
) -> Parsed<usize> {
    let is_padding = |c: char| c.is_whitespace() && c != delimiter && c != '\n';
    let mut rest = &text[start..];
    fields.clear();
    loop {
        // Most cells of a long table are a few digits, and need none of the care below.
        let length = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        if length > 0
            && rest.as_bytes().get(length).is_some_and(|&next| char::from(next) == delimiter)
        {
            fields.push(Field {
                offset: text.len() - rest.len(),
                text: rest[..length].into(),
                is_quoted: false,
            });
            rest = &rest[length + 1..];
            continue;
        }
        rest = rest.trim_start_matches(is_padding);
        let offset = text.len() - rest.len();
        let is_quoted = rest.starts_with('"');
        let may_have_comment = fields.len() >= comments_from;
        let field;
        (field, rest) = if is_quoted {
            quoted_field(rest).map_err(|fault| fault.shifted(offset))?
        } else {
            let end = rest.find([delimiter, '\n']).unwrap_or(rest.len());
            let is_comment = |&hash: &usize| may_have_comment && rest[..hash].ends_with(is_padding);
            let end = rest[..end].find('#').filter(is_comment).unwrap_or(end);
            (rest[..end].trim_end().into(), &rest[end..])
        };
        fields.push(Field { offset, text: field, is_quoted });
        rest = rest.trim_start_matches(is_padding);
        match rest.chars().next() {
            Some(next) if next == delimiter => rest = &rest[1..],
            None | Some('\n') => return Ok(next_line(text, text.len() - rest.len())),
            Some('#') if may_have_comment => return Ok(next_line(text, text.len() - rest.len())),
            Some(_) => return Err(unclosed(offset, "is not closed at the end of a field")),
        }
    }
}

fn unclosed(offset: usize, how: &str) -> Fault {
    Fault::new(offset, format!("this quote {how}"))
        .hint("a field with a quote in it stands in quotes, and has that quote twice")
}

/// The field that `text` starts with, and what follows its closing quote.
fn quoted_field(text: &str) -> Parsed<(Cow<'_, str>, &str)> {
    let mut end = 1;
    loop {
        end += text[end..].find('"').ok_or_else(|| unclosed(0, "is never closed"))?;
        if !text[end + 1..].starts_with('"') {
            let inner = text[1..end].trim();
            let field =
                if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() };
            return Ok((field, &text[end + 1..]));
        }
        end += 2;
    }
}
