//! Where a table names its columns. Each program has its own habit:
//!
//! | program | its header |
//! |---|---|
//! | spreadsheets, pandas, MATLAB | the first full row without a value, perhaps below titles |
//! | NumPy, R2U2 | the last comment before the values: `# call,open` |
//! | R's `write.table` | lacks a cell for the first column, which names the rows |
//! | HARM | has a type before each name: `bool call, int floor` |
//! | sigrok | a comment: `; Channels (2/8): D0, D1` |

use automata::text::offset_in;

use super::cells::Cell;
use super::csv_rows::Field;
use super::rows::{Dialect, Row};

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

pub(super) struct Heading {
    /// It is empty for a column that only numbers or names the rows.
    pub name: String,
    pub is_declared_number: bool,
}

pub(super) struct Header {
    pub offset: usize,
    /// Where the line after it starts.
    pub end: usize,
    pub headings: Vec<Heading>,
    /// The cells as they are written, by which the header is recognized if it comes again.
    pub cells: Vec<String>,
}

/// Whether `field` cannot be the name of a column. `no` can, as short for "number".
fn is_value(field: &Field, dialect: Dialect) -> bool {
    let text = &*field.text;
    match dialect.cell(text) {
        Cell::Empty => false,
        Cell::Truth(_) => !text.eq_ignore_ascii_case("no"),
        Cell::Number(number) if number.is_finite() => true,
        _ => !text.contains(char::is_alphabetic) && text != "#",
    }
}

fn has_value(row: &Row, dialect: Dialect) -> bool {
    row.fields.iter().any(|field| is_value(field, dialect))
}

/// Whether a cell of the first of the `rows` comes again in its column, as a value does and a name does not.
/// A row that repeats the first in full is the header of another trace.
pub(super) fn first_row_recurs(rows: &[Row]) -> bool {
    let Some((first, below)) = rows.split_first() else { return false };
    let named = Vec::from_iter((0..first.fields.len()).filter(|&at| !first.cell(at).is_empty()));
    below.iter().any(|row| {
        let same = named.iter().filter(|&&column| row.cell(column) == first.cell(column)).count();
        0 < same && same < named.len()
    })
}

impl Header {
    /// The header of a table whose first `rows` mostly have `width` cells.
    pub fn find(text: &str, rows: &[Row], dialect: Dialect, width: usize) -> Option<Self> {
        Self::of_sigrok(text, rows, dialect, width)
            .or_else(|| Self::in_comment(text, rows, dialect, width))
            .or_else(|| Self::above_row_names(rows, dialect, width))
            .or_else(|| Self::in_row(rows, dialect, width))
    }

    fn of_row(row: &Row) -> Self {
        let mut cells = Vec::from_iter(row.fields.iter().map(|field| field.text.to_string()));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let mut names = Vec::from_iter(cells.iter().map(String::as_str));
        // R2U2 needs no space after the `#` that marks its header.
        if let Some(first) = names.first_mut().filter(|_| !row.fields[0].is_quoted) {
            *first = first.strip_prefix('#').filter(|name| !name.is_empty()).unwrap_or(first);
        }
        let typed: Option<Vec<Heading>> = names.iter().map(|name| Heading::typed(name)).collect();
        let headings = typed.unwrap_or_else(|| names.into_iter().map(Heading::plain).collect());
        Self { offset: row.offset, end: row.end, headings, cells }
    }

    fn in_row(rows: &[Row], dialect: Dialect, width: usize) -> Option<Self> {
        let is_used = |&column: &usize| {
            2 * rows.iter().filter(|row| !row.cell(column).is_empty()).count() > rows.len()
        };
        // The first column needs no name, since it may number the rows.
        let used = Vec::from_iter((1..width).filter(is_used));
        let is_header = |row: &&Row| {
            used.iter().all(|&column| !row.cell(column).is_empty()) && !has_value(row, dialect)
        };
        rows.iter().find(is_header).map(|row| Self::of_row(row))
    }

    fn in_comment(text: &str, rows: &[Row], dialect: Dialect, width: usize) -> Option<Self> {
        let first = rows.first().filter(|row| row.fields.len() == width)?;
        let is_missing = |field: &Field| dialect.cell(&field.text) == Cell::Placeholder;
        let is_step = has_value(first, dialect)
            || first.fields.iter().all(is_missing)
            || first_row_recurs(rows);
        if !is_step {
            return None;
        }
        let comments = text[..first.offset].lines().rev().filter_map(|line| line.strip_prefix('#'));
        let mut candidates = comments.filter_map(|comment| dialect.row(text, comment));
        let row = candidates.find(|row| row.fields.len() == width && !has_value(row, dialect))?;
        Some(Self::of_row(&row))
    }

    fn above_row_names(rows: &[Row], dialect: Dialect, width: usize) -> Option<Self> {
        let (names, steps) = rows.split_first()?;
        let is_quoted = |field: &Field| field.is_quoted;
        let is_step =
            |row: &Row| row.fields.len() == width && !row.fields[width - 1].text.is_empty();
        let first_step = steps.first().filter(|row| is_step(row))?;
        // Otherwise the short row may be a title, and the one below it the header.
        let is_no_title = has_value(first_step, dialect)
            || (width > 2 && names.fields.iter().chain(&first_step.fields[..1]).all(is_quoted));
        let row_names = rustc_hash::FxHashSet::from_iter(steps.iter().map(|row| row.cell(0)));
        let fits = names.fields.len() + 1 == width
            && !has_value(names, dialect)
            && is_no_title
            && row_names.len() == steps.len()
            && steps.iter().take(2).all(|row| row.fields.len() == width);
        fits.then(|| {
            let mut header = Self::of_row(names);
            header.headings.insert(0, Heading::plain(""));
            header
        })
    }

    /// Below the comments, sigrok has a row of units such as `logic,logic`, unless it is told otherwise.
    fn of_sigrok(text: &str, rows: &[Row], dialect: Dialect, width: usize) -> Option<Self> {
        let mut comments = text.lines().take_while(|line| line.starts_with(';'));
        let line = comments.find(|line| line.starts_with("; Channels"))?;
        let mut names = Vec::from_iter(line.split_once(':')?.1.split(',').map(str::trim));
        if names.len() + 1 == width {
            names.insert(0, "");
        }
        let first = rows.iter().find(|row| row.fields.len() == width)?;
        let labels = (!has_value(first, dialect)).then(|| Self::of_row(first));
        (names.len() == width).then(|| Self {
            offset: offset_in(text, line),
            end: labels.as_ref().map_or(first.offset, |labels| labels.end),
            headings: names.into_iter().map(Heading::plain).collect(),
            cells: labels.map_or(Vec::new(), |labels| labels.cells),
        })
    }
}

impl Heading {
    /// pandas calls a column `Unnamed: 0` once it has read and written it without a name.
    fn plain(name: &str) -> Self {
        let name = if name.starts_with("Unnamed: ") { "" } else { name };
        // A spreadsheet breaks a long name into lines only to save room.
        let name = Vec::from_iter(name.lines().map(str::trim)).join(" ");
        Self { name, is_declared_number: false }
    }

    /// The heading for a declaration such as `unsigned int floor` or `logic [3:0] level`.
    fn typed(declaration: &str) -> Option<Self> {
        let (declared_type, name) = declaration
            .rsplit_once([' ', ']'])
            .filter(|(_, name)| !name.is_empty())
            .or_else(|| declaration.rsplit_once(' '))?;
        let (words, range) = declared_type.split_once('[').unwrap_or((declared_type, ""));
        let is_number_type = |word: &str| NUMBER_TYPES.contains(&word) || word.ends_with("_t");
        let is_type = |word: &str| BIT_TYPES.contains(&word) || is_number_type(word);
        let is_vector = range
            .split_once(':')
            .is_some_and(|(high, low)| high.trim() != low.trim_end_matches([' ', ']']).trim());
        let is_bit = words.split_whitespace().any(|word| BIT_TYPES.contains(&word)) && !is_vector;
        let is_declaration = !words.trim().is_empty() && words.split_whitespace().all(is_type);
        is_declaration.then(|| Self { name: name.into(), is_declared_number: !is_bit })
    }
}
