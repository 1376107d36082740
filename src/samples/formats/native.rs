//! The native format: an optional header, and one signed word on each line.

use automata::text::{Fault, Parsed, after_keyword, content_lines, offset_in, tokens};

use super::item::{Header, Item, Kind, Sink, Text, Word, before_dots};

/// The sign that `line` starts with, and the rest. Word processors turn `-` into dashes.
pub(super) fn after_sign(line: &str) -> Option<(bool, &str)> {
    let positive = line.strip_prefix(['+', '＋']).map(|rest| (true, rest));
    positive.or_else(|| {
        line.strip_prefix(['-', '−', '–', '—', '‐', '‑', '－']).map(|rest| (false, rest))
    })
}

/// The kind of header that `line` is, and its list of names.
pub(super) fn header(line: &str) -> Option<(Kind, &str)> {
    let plain = after_keyword(line, "alphabet").map(|list| (Kind::Plain, list));
    plain.or_else(|| after_keyword(line, "AP").map(|list| (Kind::Valuations, list)))
}

/// Reads the `list` of a header, which is a slice of `text`.
pub(super) fn read_header(text: &str, kind: Kind, list: &str) -> Parsed<Header> {
    let offset = offset_in(text, list.trim_start());
    let mut names: Vec<_> =
        tokens(list.trim_start()).collect::<Parsed<_>>().map_err(|f| f.shifted(offset))?;
    // A line copied from HOA counts its names first.
    if let [(_, count, false), rest @ ..] = &names[..]
        && kind == Kind::Valuations
        && count.parse() == Ok(rest.len())
    {
        names.remove(0);
    }
    Ok(Header {
        kind,
        names: names.into_iter().map(|(_, name, _)| name.into_owned()).collect(),
        offset,
    })
}

pub(super) fn read(text: &str, sink: Sink) -> Parsed<()> {
    for line in content_lines(text) {
        if let Some((positive, word)) = after_sign(line) {
            sink(Item::Word(positive, Word::Whole(Text::within(text, word.trim_start()))))?;
        } else if let Some((kind, list)) = header(line) {
            sink(Item::Header(read_header(text, kind, list)?))?;
        } else {
            let fault =
                Fault::new(offset_in(text, line), "expected `+` or `-` and a word, or a header");
            return Err(
                fault.hint("lines look like `alphabet: a b`, `AP: a b`, `+ a(b)^w` or `# comment`")
            );
        }
    }
    Ok(())
}

/// How sure it is that a text lists words, with or without signs, and is no table or log.
#[derive(Clone, Copy, PartialEq)]
pub enum WordList {
    No,
    /// Each line could be a lasso such as `a(b)`, or an event such as `send(msg)`.
    Perhaps,
    Surely,
}

impl WordList {
    pub fn of(text: &str) -> Self {
        const TELLING_LINES: usize = 50;
        let lines = || content_lines(text).take(TELLING_LINES);
        let is_telling = |line: &str| header(line).is_some() || is_surely_a_word(line);
        let is_call = |line: &str| line.ends_with(')') && !line.starts_with('(');
        let is_marked = |line: &str| before_dots(line).is_some() || after_sign(line).is_some();
        if lines().any(is_telling) {
            Self::Surely
        } else if !lines().all(|line| line.ends_with(')') || is_marked(line)) {
            Self::No
        } else if lines().next().is_some() && lines().all(|line| is_call(line) && !is_marked(line))
        {
            Self::Perhaps
        } else {
            Self::Surely
        }
    }
}

/// Whether `text` has lassos or finite traces, and none of them has a sign.
pub fn lists_words_without_signs(text: &str) -> bool {
    let mut words = content_lines(text).filter(|line| header(line).is_none()).peekable();
    words.peek().is_some_and(|first| is_surely_a_word(first))
        && words.all(|line| after_sign(line).is_none())
}

fn is_surely_a_word(line: &str) -> bool {
    line.contains(")^")
        || super::spot::cycle_keyword(line).is_some()
        || before_dots(line).is_some_and(|steps| steps.ends_with(';'))
}

/// Headers and words that have the one sign `positive`, and need not say so.
pub(super) fn read_unsigned(text: &str, positive: bool, sink: Sink) -> Parsed<()> {
    for line in content_lines(text) {
        if let Some((kind, list)) = header(line) {
            sink(Item::Header(read_header(text, kind, list)?))?;
            continue;
        }
        let (sign, word) = after_sign(line).unwrap_or((positive, line));
        if sign != positive {
            let cause = "this word has the other sign than the one given for its file";
            return Err(Fault::new(offset_in(text, line), cause)
                .hint("give a file with signs as a plain argument, without a flag"));
        }
        sink(Item::Word(positive, Word::Whole(Text::within(text, word.trim_start()))))?;
    }
    Ok(())
}
