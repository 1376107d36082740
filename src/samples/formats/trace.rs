//! The lasso traces of LTL learners: `1,0;0,1;1,1::1`, positive ones before a line `---`.
//!
//! Further sections are for those learners. samples2LTL and ATLAS have operators, a depth and the
//! expected formula there, and Scarlet operators and the names of the columns.

use automata::limits::MAX_PROPOSITIONS;
use automata::shown;
use automata::text::{Fault, Parsed, content_lines, offset_in};
use automata::words::{Valuation, composed};

use super::item::{Header, Item, Kind, Sink, Text, Word, check_length};

const OPERATORS: [&str; 17] = [
    "G",
    "F",
    "X",
    "U",
    "R",
    "W",
    "M",
    "!",
    "&",
    "|",
    "->",
    "=>",
    "<->",
    "prop",
    "true",
    "false",
    "All Operators",
];

/// Word processors turn `---` into a dash.
fn is_separator(line: &str) -> bool {
    line == "—" || (line.chars().count() >= 3 && line.chars().all(|c| "-−–".contains(c)))
}

fn is_trace(line: &str) -> bool {
    let belongs = |c: char| c.is_ascii_digit() || c.is_whitespace() || ",;:[]".contains(c);
    line.starts_with(['0', '1']) && line.chars().all(belongs)
}

pub(super) fn recognizes(first_line: &str) -> bool {
    is_separator(first_line) || is_trace(first_line)
}

/// Whether `text` parts its traces by sign or marks a loop, which no table of steps does.
pub fn has_sections(text: &str) -> bool {
    content_lines(text).any(|line| is_separator(line) || line.contains("::"))
}

fn letters(trace: &str) -> impl Iterator<Item = &str> {
    let valuations = trace.split("::").next().unwrap_or(trace).trim_end();
    valuations.strip_suffix(';').unwrap_or(valuations).split(';').map(str::trim)
}

pub(super) fn read(text: &str, sink: Sink) -> Parsed<()> {
    let mut section = 0;
    let mut is_first_of_section = true;
    let mut header = None::<Header>;
    let mut has_loops = false;
    for line in content_lines(text) {
        if is_separator(line) {
            section += 1;
            is_first_of_section = true;
            continue;
        }
        let offset = offset_in(text, line);
        if section < 2 {
            let header = header.get_or_insert_with(|| numbered_columns(line, offset));
            check_widths(line, header.names.len()).map_err(|fault| fault.shifted(offset))?;
            has_loops |= line.contains("::");
            sink(Item::Word(section == 0, Word::Trace(Text::within(text, line))))?;
        } else if let Some(cause) = trailer(line, section, is_first_of_section, &mut header)
            .map_err(|fault| fault.shifted(offset))?
        {
            sink(Item::Warning(Fault::new(offset, cause)))?;
        }
        is_first_of_section = false;
    }
    let Some(header) = header else { return Ok(()) };
    if !has_loops {
        sink(Item::Loopless(header.offset, "::"))?;
    }
    sink(Item::Header(header))
}

fn numbered_columns(first_trace: &str, offset: usize) -> Header {
    let width = letters(first_trace).next().map_or(0, |letter| letter.split(',').count());
    let names = (0..width.min(MAX_PROPOSITIONS + 1)).map(|number| format!("x{number}")).collect();
    Header { kind: Kind::Valuations, names, offset }
}

fn check_widths(trace: &str, expected: usize) -> Parsed<()> {
    let widths = letters(trace).map(|letter| (letter, letter.split(',').count()));
    match widths.into_iter().find(|&(_, width)| width.min(MAX_PROPOSITIONS + 1) != expected) {
        Some((letter, width)) => Err(Fault::new(
            offset_in(trace, letter),
            format!("this valuation has {width} values, but the first has {expected}"),
        )),
        None => Ok(()),
    }
}

/// Takes a `line` after the traces. Returns a warning if it is of no known kind.
fn trailer(
    line: &str,
    section: usize,
    is_first: bool,
    header: &mut Option<Header>,
) -> Parsed<Option<String>> {
    let is_depth = section == 3 && is_first && line.parse::<usize>().is_ok();
    if is_trace(line) && !is_depth && (line.len() == 1 || line.contains([',', ';', ':'])) {
        return Err(Fault::new(0, "a trace after the second `---`, where it has no sign")
            .hint("trace files cannot be joined into one; name each of them instead"));
    }
    let items = || line.split(',').map(str::trim);
    let is_formula = section == 4;
    if is_depth || is_formula || (section == 2 && items().all(|item| OPERATORS.contains(&item))) {
        return Ok(None);
    }
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_alphabetic() || c == '_') && !name.contains(['(', '{'])
    };
    match header {
        Some(header) if section < 4 && is_first && items().all(is_name) => {
            let given = items().count();
            let width = header.names.len();
            if given != width {
                return Err(Fault::new(0, format!("these are {given} names for {width} columns")));
            }
            header.names = items().map(|name| composed(name).into_owned()).collect();
            Ok(None)
        }
        _ => Ok(is_first.then(|| "this section after the traces is ignored".into())),
    }
}

/// The valuations of the spoke and of the cycle. Without `::`, the trace is `finite` or else all cycle.
pub(super) fn split_word(trace: &str, finite: bool) -> Parsed<(Vec<&str>, Vec<&str>)> {
    check_length(letters(trace).count(), 0)?;
    let mut spoke: Vec<&str> = letters(trace).collect();
    let (index, offset) = match trace.split_once("::") {
        Some((_, index)) => (without_weight(index.trim()), offset_in(trace, index.trim())),
        None if finite => return Ok((spoke, Vec::new())),
        None => ("0", 0),
    };
    let Some(start) = index.parse().ok().filter(|&start| start < spoke.len()) else {
        let fault = Fault::new(offset, format!("the loop cannot start at {}", shown(index)));
        return Err(fault.hint(format!("this trace has the indices 0 to {}", spoke.len() - 1)));
    };
    let cycle = spoke.split_off(start);
    Ok((spoke, cycle))
}

/// ATLAS's files may have a number in brackets after the index, which does not move the loop.
fn without_weight(index: &str) -> &str {
    let parts = index.strip_suffix(']').and_then(|rest| rest.split_once('['));
    parts.filter(|(_, weight)| weight.parse::<f64>().is_ok()).map_or(index, |parts| parts.0.trim())
}

/// The false and the true ones of the propositions `columns` in a valuation such as `1,0`.
pub(super) fn values(text: &str, columns: &[usize]) -> Parsed<[Valuation; 2]> {
    let mut sets = <[Valuation; 2]>::default();
    for (value, &proposition) in text.split(',').map(str::trim).zip(columns) {
        if value != "0" && value != "1" {
            let cause = format!("expected 0 or 1, found {}", shown(value));
            return Err(Fault::new(offset_in(text, value), cause));
        }
        sets[usize::from(value == "1")].set(proposition, true);
    }
    Ok(sets)
}
