//! Strings in double quotes, with the escapes that HOA, Spot's words and dot share.

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The text of a quoted string without its escapes.
pub fn unescaped(raw: &str) -> String {
    let mut characters = raw.chars();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next(),
        other => Some(other),
    })
    .collect()
}

/// What stands between the quote that `text` starts with and the one that closes it.
pub fn quoted_part(text: &str) -> Option<&str> {
    let mut end = 1;
    loop {
        end += memchr::memchr2(b'"', b'\\', text.as_bytes().get(end..)?)?;
        if text.as_bytes()[end] == b'"' {
            return Some(&text[1..end]);
        }
        end += 2;
    }
}
