//! Where a table names its columns. Each program has its own habit:
//!
//! | program | its header |
//! |---|---|
//! | spreadsheets, pandas, MATLAB | the first full row without a value, perhaps below titles |
//! | NumPy, R2U2 | the last comment before the values: `# call,open` |
//! | R's `write.table` | lacks a cell for the first column, which names the rows |
//! | HARM | has a type before each name: `bool call, int floor` |
//! | Vivado | has the bits after each name: `count[7:0]` |
//! | sigrok | a comment: `; Channels (2/8): D0, D1` |

use automata::text::offset_in;
use automata::words::{BitRange, VariableType};
use traces::is_placeholder;

use super::rows::{Dialect, Row};
use crate::table::Heading;
use crate::table::spelling;

/// The types of C and SystemVerilog that hold a single bit, unless a range follows.
const BIT_TYPES: [&str; 6] = ["bool", "boolean", "bit", "logic", "reg", "wire"];
/// The words in the other types. Those such as `uint8_t` are told by their ending.
const NUMBER_TYPES: [&str; 14] = [
    "char",
    "short",
    "int",
    "long",
    "signed",
    "unsigned",
    "float",
    "double",
    "real",
    "integer",
    "byte",
    "shortint",
    "longint",
    "shortreal",
];

pub(super) struct Header {
    pub offset: usize,
    /// Where the line after it starts.
    pub end: usize,
    pub headings: Vec<Heading>,
    /// The cells as they are written, by which the header is recognized if it comes again.
    pub cells: Vec<String>,
}

/// Whether a `cell` cannot be the name of a column. `no` can, as short for "number", and so can `inf`.
fn is_value(cell: &str) -> bool {
    match cell {
        "" | "#" => false,
        _ if ["no", "inf"].iter().any(|name| name.eq_ignore_ascii_case(cell)) => false,
        _ => spelling::is_value(cell) || !cell.contains(char::is_alphabetic),
    }
}

fn has_value(row: &Row) -> bool {
    row.cells.iter().any(is_value)
}

/// Whether a cell of the first of the `rows` comes again in its column, as a value does and a name does not.
/// A row that repeats the first in full is the header of another trace.
pub(super) fn first_row_recurs(rows: &[Row]) -> bool {
    let Some((first, below)) = rows.split_first() else { return false };
    let named = Vec::from_iter((0..first.cells.len()).filter(|&at| !first.cell(at).is_empty()));
    below.iter().any(|row| {
        let same = named.iter().filter(|&&column| row.cell(column) == first.cell(column)).count();
        0 < same && same < named.len()
    })
}

impl Header {
    /// The header of a table whose first `rows` mostly have `width` cells.
    pub fn find(text: &str, rows: &[Row], dialect: Dialect, width: usize) -> Option<Self> {
        Self::of_sigrok(text, rows, width)
            .or_else(|| Self::in_comment(text, rows, dialect, width))
            .or_else(|| Self::above_row_names(rows, width))
            .or_else(|| Self::in_row(rows, width))
    }

    fn of_row(row: &Row) -> Self {
        let mut cells = Vec::from_iter(row.cells.iter().map(String::from));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let mut names = Vec::from_iter(cells.iter().map(String::as_str));
        // R2U2 needs no space after the `#` that marks its header.
        if let Some(first) = names.first_mut().filter(|_| !row.text.starts_with('"')) {
            *first = first.strip_prefix('#').filter(|name| !name.is_empty()).unwrap_or(first);
        }
        let typed: Option<Vec<Heading>> = names.iter().map(|name| typed_heading(name)).collect();
        let headings =
            typed.unwrap_or_else(|| with_ranges(names.into_iter().map(plain_heading).collect()));
        Self { offset: row.offset, end: row.end(), headings, cells }
    }

    fn in_row(rows: &[Row], width: usize) -> Option<Self> {
        let is_used = |&column: &usize| {
            2 * rows.iter().filter(|row| !row.cell(column).is_empty()).count() > rows.len()
        };
        // The first column needs no name, since it may number the rows.
        let used = Vec::from_iter((1..width).filter(is_used));
        let is_header =
            |row: &&Row| used.iter().all(|&column| !row.cell(column).is_empty()) && !has_value(row);
        rows.iter().find(is_header).map(|row| Self::of_row(row))
    }

    fn in_comment(text: &str, rows: &[Row], dialect: Dialect, width: usize) -> Option<Self> {
        let first = rows.first().filter(|row| row.cells.len() == width)?;
        let is_step =
            has_value(first) || first.cells.iter().all(is_placeholder) || first_row_recurs(rows);
        if !is_step {
            return None;
        }
        let comments = text[..first.offset].lines().rev().filter_map(|line| line.strip_prefix('#'));
        let mut candidates = comments.flat_map(|comment| dialect.filled_rows(text, comment));
        let row = candidates.find(|row| row.cells.len() == width && !has_value(row))?;
        Some(Self::of_row(&row))
    }

    fn above_row_names(rows: &[Row], width: usize) -> Option<Self> {
        let (names, steps) = rows.split_first()?;
        let is_step = |row: &Row| row.cells.len() == width && !row.cell(width - 1).is_empty();
        let first_step = steps.first().filter(|row| is_step(row))?;
        // Otherwise the short row may be a title, and the one below it the header.
        let is_no_title = has_value(first_step)
            || (width > 2
                && names.cells.iter().all(|name| names.has_in_quotes(name))
                && first_step.text.starts_with('"'));
        let row_names = rustc_hash::FxHashSet::from_iter(steps.iter().map(|row| row.cell(0)));
        let fits = names.cells.len() + 1 == width
            && !has_value(names)
            && is_no_title
            && row_names.len() == steps.len()
            && steps.iter().take(2).all(|row| row.cells.len() == width);
        fits.then(|| {
            let mut header = Self::of_row(names);
            header.headings.insert(0, plain_heading(""));
            header
        })
    }

    /// Below the comments, sigrok has a row of units such as `logic,logic`, unless it is told otherwise.
    fn of_sigrok(text: &str, rows: &[Row], width: usize) -> Option<Self> {
        let mut comments = text.lines().take_while(|line| line.starts_with(';'));
        let line = comments.find(|line| line.starts_with("; Channels"))?;
        let mut names = Vec::from_iter(line.split_once(':')?.1.split(',').map(str::trim));
        if names.len() + 1 == width {
            names.insert(0, "");
        }
        let first = rows.iter().find(|row| row.cells.len() == width)?;
        let labels = (!has_value(first)).then(|| Self::of_row(first));
        (names.len() == width).then(|| Self {
            offset: offset_in(text, line),
            end: labels.as_ref().map_or(first.offset, |labels| labels.end),
            headings: names.into_iter().map(plain_heading).collect(),
            cells: labels.map_or(Vec::new(), |labels| labels.cells),
        })
    }
}

/// pandas calls a column `Unnamed: 0` once it has read and written it without a name.
fn plain_heading(name: &str) -> Heading {
    let name = if name.starts_with("Unnamed: ") { "" } else { name };
    // A spreadsheet breaks a long name into lines only to save room.
    let name = Vec::from_iter(name.lines().map(str::trim)).join(" ");
    Heading { name, ..Heading::default() }
}

/// Splits the range off each name such as `count[7:0]`, unless the vector has further columns.
fn with_ranges(headings: Vec<Heading>) -> Vec<Heading> {
    let vector_of =
        |name: &str| name.rsplit_once('[').map_or(name, |(vector, _)| vector.trim_end()).to_owned();
    let mut columns = rustc_hash::FxHashMap::<String, usize>::default();
    headings.iter().for_each(|heading| *columns.entry(vector_of(&heading.name)).or_default() += 1);
    let split = |heading: Heading| match BitRange::split_from(&heading.name) {
        Some((name, range)) if range.width() > 1 && columns[name] == 1 => Heading {
            name: name.into(),
            range: Some(range),
            kind: Some(VariableType::Integer),
            ..heading
        },
        _ => heading,
    };
    headings.into_iter().map(split).collect()
}

/// The heading for a declaration such as `unsigned int floor` or `logic [3:0] level`.
fn typed_heading(declaration: &str) -> Option<Heading> {
    let name = declaration.rsplit([' ', ']']).next().filter(|name| !name.is_empty());
    let name = name.or_else(|| declaration.rsplit(' ').next())?;
    let declared_type = declaration.strip_suffix(name)?.trim_end();
    let (words, range) = BitRange::split_from(declared_type).unzip();
    let words = Vec::from_iter(words.unwrap_or(declared_type).split_whitespace());
    let range = range
        .filter(|range| range.width() > 1)
        .map(|range| BitRange { is_signed: words.contains(&"signed"), ..range });
    let is_type = |word: &&str| {
        BIT_TYPES.contains(word) || NUMBER_TYPES.contains(word) || word.ends_with("_t")
    };
    let is_bit = words.iter().any(|word| BIT_TYPES.contains(word)) && range.is_none();
    let kind = (!is_bit).then_some(VariableType::Integer);
    (!words.is_empty() && words.iter().all(is_type)).then(|| Heading {
        range,
        kind,
        ..plain_heading(name)
    })
}
