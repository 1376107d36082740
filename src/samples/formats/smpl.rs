//! The `.smpl` format of the paper's authors: `omega`, an alphabet, then the words after
//! `positive:` and after `negative:`, each as `cycle` or `spoke,cycle`.

use automata::text::{Fault, Parsed, after_keyword, content_lines, offset_in};

use super::item::{Item, Sink, Text, Word};
use super::native;

fn section(line: &str) -> Option<(bool, &str)> {
    let positive = after_keyword(line, "positive").map(|rest| (true, rest));
    positive.or_else(|| after_keyword(line, "negative").map(|rest| (false, rest)))
}

fn is_kind(line: &str) -> bool {
    line.eq_ignore_ascii_case("omega") || line.eq_ignore_ascii_case("finite")
}

pub(super) fn recognizes(text: &str) -> bool {
    content_lines(text).take(2).any(|line| is_kind(line) || section(line).is_some())
}

pub(super) fn read(text: &str, sink: Sink) -> Parsed<()> {
    let mut sign = None;
    let mut lines = content_lines(text).peekable();
    while let Some(mut line) = lines.next() {
        // `omega` could be a word. Before what a file starts with, it is that of a joined file.
        let starts_file = |next: &&str| {
            native::header(next).is_some() || matches!(section(next), Some((true, _)))
        };
        if is_kind(line) && lines.peek().is_some_and(starts_file) {
            sign = None;
        }
        if let Some((positive, rest)) = section(line) {
            sign = Some(positive);
            line = rest.trim();
        }
        let fault = |cause| Err(Fault::new(offset_in(text, line), cause));
        match (sign, native::header(line)) {
            _ if line.is_empty() => {}
            (_, Some((kind, list))) => sink(Item::Header(native::read_header(text, kind, list)?))?,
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
                sink(Item::Word(positive, word))?;
            }
        }
    }
    Ok(())
}
