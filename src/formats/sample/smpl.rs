//! The `.smpl` format of the paper's authors: `omega`, an alphabet, then the words after
//! `positive:` and after `negative:`, each as `cycle` or `spoke,cycle`.

use super::draft::{Contents, Text, Word};
use super::{after_keyword, content_lines, native};
use crate::formats::source::{Fault, Parsed, offset_in};

fn section(line: &str) -> Option<(bool, &str)> {
    let positive = after_keyword(line, "positive").map(|rest| (true, rest));
    positive.or_else(|| after_keyword(line, "negative").map(|rest| (false, rest)))
}

pub(super) fn recognizes(text: &str) -> bool {
    let is_kind =
        |line: &str| line.eq_ignore_ascii_case("omega") || line.eq_ignore_ascii_case("finite");
    content_lines(text).take(2).any(|line| is_kind(line) || section(line).is_some())
}

pub(super) fn read(text: &str) -> Parsed<Contents> {
    let mut contents = Contents::default();
    let mut sign = None;
    for mut line in content_lines(text) {
        if let Some((positive, rest)) = section(line) {
            (sign, line) = (Some(positive), rest.trim());
        }
        let fault = |cause| Err(Fault::new(offset_in(text, line), cause));
        match (sign, native::header(line)) {
            _ if line.is_empty() => {}
            (_, Some((kind, list))) => {
                contents.headers.push(native::read_header(text, kind, list)?)
            }
            (None, _) if line.eq_ignore_ascii_case("omega") => {}
            (None, _) if line.eq_ignore_ascii_case("finite") => {
                return fault("this is a sample of finite words, but infinite ones are expected");
            }
            (None, _) => return fault("expected `omega`, `alphabet:`, `positive:` or `negative:`"),
            (Some(positive), _) => {
                let (spoke, cycle) = line.split_once(',').unwrap_or((&line[..0], line));
                if cycle.contains(',') {
                    return fault("a word is `cycle` or `spoke,cycle`, with one comma at most");
                }
                let word = Word::Parts(Text::within(text, spoke), Text::within(text, cycle));
                contents.words.push((positive, word));
            }
        }
    }
    Ok(contents)
}
