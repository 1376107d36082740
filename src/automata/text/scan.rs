//! Cutting the text of samples into lines, keywords and names.

use std::borrow::Cow;

use super::quoting::{quoted_part, unescaped};
use super::source::{Fault, Parsed};
use crate::words::composed;

/// The offsets at which the ASCII character `wanted` stands outside double quotes.
pub fn find_unquoted(text: &str, wanted: u8) -> impl Iterator<Item = usize> {
    let mut from = 0;
    std::iter::from_fn(move || {
        loop {
            let at = from + memchr::memchr2(wanted, b'"', text.as_bytes().get(from..)?)?;
            if text.as_bytes()[at] == wanted {
                from = at + 1;
                return Some(at);
            }
            from = at + quoted_part(&text[at..])?.len() + 2;
        }
    })
}

/// The lines that say something, trimmed and without their `#` comments.
pub fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    let lines = std::iter::from_fn(move || {
        let text = rest?;
        let bytes = rest?.as_bytes();
        // Most lines have no comment, and take just this one search.
        let stop = memchr::memchr2(b'\n', b'#', bytes).unwrap_or(text.len());
        let has_hash = bytes.get(stop) == Some(&b'#');
        let end = if has_hash {
            text[stop..].find('\n').map_or(text.len(), |more| stop + more)
        } else {
            stop
        };
        rest = text.get(end + 1..);
        let comment = has_hash.then(|| find_unquoted(&text[..end], b'#').next());
        Some(text[..comment.flatten().unwrap_or(end)].trim())
    });
    lines.filter(|line| !line.is_empty())
}

/// What follows `keyword:` in any letter case.
pub fn after_keyword<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (head, rest) = line.split_at_checked(keyword.len())?;
    head.eq_ignore_ascii_case(keyword).then(|| rest.trim_start().strip_prefix(':'))?
}

/// Whether `character` can be a letter that no header declares.
pub fn is_letter(character: char) -> bool {
    let is_visible = !character.is_whitespace() && !character.is_control();
    character.is_ascii_alphanumeric() || character == '_' || (!character.is_ascii() && is_visible)
}

/// The names in `text`, each with its offset and whether it was quoted.
pub fn tokens(text: &str) -> impl Iterator<Item = Parsed<(usize, Cow<'_, str>, bool)>> {
    let is_separator =
        |character: char| character.is_whitespace() || character == ';' || character == ',';
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_separator);
        let offset = text.len() - rest.len();
        if rest.starts_with('"') {
            let Some(raw) = quoted_part(rest) else {
                rest = "";
                return Some(Err(Fault::new(offset, "this string is never closed")));
            };
            rest = &rest[raw.len() + 2..];
            return Some(Ok((offset, unescaped(raw).into(), true)));
        }
        let (token, after) =
            rest.split_at(rest.find(|c| is_separator(c) || c == '"').unwrap_or(rest.len()));
        rest = after;
        (!token.is_empty()).then(|| Ok((offset, composed(token), false)))
    })
}

/// Where the line after the one at `offset` starts.
#[inline]
pub fn next_line(text: &str, offset: usize) -> usize {
    text[offset..].find('\n').map_or(text.len(), |length| offset + length + 1)
}
