//! Finite words in the format of the Abbadingo and StaMinA competitions.
//!
//! The first line has the numbers of words and of letters. Each other line has a label, a length, and so many letters.
//! The label is 1 for a positive word, 0 for a negative one, and -1 for one without a sign.

use automata::limits::MAX_PROPOSITIONS;
use automata::shown;
use automata::text::{Fault, Parsed, offset_in};
use automata::words::{Numbering, Valuation};

use super::item::{Header, Item, Kind, Sink, Word};

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn counts(line: &str) -> Option<[usize; 2]> {
    let counts: Option<Vec<usize>> =
        line.split_whitespace().map(|count| count.parse().ok()).collect();
    counts?.try_into().ok()
}

/// The label of a word, and its letters.
fn word<'a>(text: &str, line: &'a str) -> Parsed<(i32, Vec<&'a str>)> {
    let fault = |cause: String| Fault::new(offset_in(text, line), cause);
    let mut fields = line.split_whitespace();
    let label = fields.next().unwrap_or_default();
    let label = label
        .parse()
        .ok()
        .filter(|label| (-1..=1).contains(label))
        .ok_or_else(|| fault(format!("the label {} is none of 1, 0 and -1", shown(label))))?;
    let length = fields
        .next()
        .and_then(|length| length.parse::<usize>().ok())
        .ok_or_else(|| fault("the length of the word is missing".into()))?;
    let letters = Vec::from_iter(fields);
    if letters.len() != length {
        return Err(fault(format!(
            "this word has {} letters, but says that it has {length}",
            letters.len()
        )));
    }
    Ok((label, letters))
}

pub fn recognizes(text: &str) -> bool {
    let mut lines = lines(text);
    lines.next().and_then(counts).is_some()
        && lines.next().is_some_and(|line| word(text, line).is_ok())
}

pub(super) fn read(text: &str, sink: Sink) -> Parsed<()> {
    let [promised, alphabet] =
        lines(text).next().and_then(counts).expect("the text was recognized");
    let mut names = Numbering::default();
    let mut words = 0;
    for line in lines(text).skip(1) {
        names.extend(word(text, line)?.1);
        words += 1;
    }
    // Letters that are numbered from 0 belong to the alphabet even if no word has them.
    let numbers =
        Vec::from_iter((0..alphabet.min(MAX_PROPOSITIONS - 1)).map(|letter| letter.to_string()));
    if names.iter().all(|name| numbers.iter().any(|number| number == name)) {
        names = numbers.iter().map(String::as_str).collect();
    } else {
        names.sort_unstable();
    }
    sink(Item::Header(Header {
        kind: Kind::Plain,
        names: names.iter().map(|&name| name.into()).collect(),
        offset: 0,
    }))?;
    if words != promised {
        return Err(Fault::new(
            0,
            format!("this line promises {promised} words, but the file has {words}"),
        ));
    }
    for line in lines(text).skip(1) {
        let offset = offset_in(text, line);
        let (label, letters) = word(text, line)?;
        let letters = Vec::from_iter(
            letters.into_iter().map(|name| Valuation::new(names.get_index_of(name))),
        );
        sink(match label {
            -1 => Item::Warning(Fault::new(
                offset,
                "the words with the label -1 have no sign, and are skipped",
            )),
            _ => Item::Word(label == 1, Word::Listed(offset, [&letters, &[]])),
        })?;
    }
    Ok(())
}
