//! The lasso traces of LTL learners: `1,0;0,1;1,1::1`, positive ones before a line `---`.

use super::content_lines;
use super::draft::{Contents, Header, Kind, Text, Word, check_length};
use super::names::Names;
use crate::formats::source::{Fault, Parsed, offset_in, shown};
use crate::limits::MAX_PROPOSITIONS;
use crate::words::{Formula, Operator, Term};

/// Word processors turn `---` into a dash.
fn is_separator(line: &str) -> bool {
    line == "—" || (line.chars().count() >= 3 && line.chars().all(|c| "-−–".contains(c)))
}

pub(super) fn recognizes(first_line: &str) -> bool {
    let is_trace = |c: char| c.is_ascii_digit() || c.is_whitespace() || ",;:".contains(c);
    is_separator(first_line)
        || (first_line.starts_with(['0', '1']) && first_line.chars().all(is_trace))
}

fn letters(trace: &str) -> impl Iterator<Item = &str> {
    let valuations = trace.split("::").next().unwrap_or(trace).trim_end();
    valuations.strip_suffix(';').unwrap_or(valuations).split(';').map(str::trim)
}

pub(super) fn read(text: &str) -> Parsed<Contents> {
    let mut contents = Contents::default();
    let (mut separators, mut first_width) = (0, None);
    for line in content_lines(text) {
        if is_separator(line) {
            separators += 1;
            continue;
        }
        if separators >= 2 {
            break;
        }
        for letter in letters(line) {
            let (offset, width) = (offset_in(text, letter), letter.split(',').count());
            let expected = *first_width.get_or_insert(width);
            if width != expected {
                return Err(Fault::new(
                    offset,
                    format!("this valuation has {width} values, but the first has {expected}"),
                ));
            }
            if contents.headers.is_empty() {
                let names = (0..width.min(MAX_PROPOSITIONS + 1))
                    .map(|number| format!("x{number}"))
                    .collect();
                contents.headers.push(Header { kind: Kind::Valuations, names, offset });
            }
        }
        contents.words.push((separators == 0, Word::Trace(Text::within(text, line))));
    }
    Ok(contents)
}

/// The valuations of the spoke and of the cycle.
pub(super) fn split_word(trace: &str) -> Parsed<(Vec<&str>, Vec<&str>)> {
    check_length(letters(trace).count(), 0)?;
    let mut spoke: Vec<&str> = letters(trace).collect();
    let index = trace.split_once("::").map_or("0", |(_, index)| index.trim());
    let Some(start) = index.parse().ok().filter(|&start| start < spoke.len()) else {
        let fault = Fault::new(
            offset_in(trace, index),
            format!("the loop cannot start at {}", shown(index)),
        );
        return Err(fault.hint(format!("this trace has the indices 0 to {}", spoke.len() - 1)));
    };
    let cycle = spoke.split_off(start);
    Ok((spoke, cycle))
}

/// A valuation such as `1,0`.
pub(super) fn formula(text: &str, names: &mut Names) -> Parsed<Formula> {
    let mut terms = vec![Term::Constant(true)];
    for (number, value) in text.split(',').map(str::trim).enumerate() {
        let offset = offset_in(text, value);
        if value != "0" && value != "1" {
            return Err(Fault::new(offset, format!("expected 0 or 1, found {}", shown(value))));
        }
        terms.push(Term::Atom(names.number(&format!("x{number}"), offset)?));
        terms.extend((value == "0").then_some(Term::Not));
        terms.push(Term::Binary(Operator::And));
    }
    Ok(Formula(terms))
}
