//! Where a table of steps has its header, what parts its cells, and how its values are spelled.

use super::datum::Datum;
use crate::formats::sample::csv_rows::{Field, read_row};
use crate::formats::source::offset_in;

/// Of two that fit as well the later wins, since a comma may also be a decimal point.
const DELIMITERS: [char; 4] = ['|', ',', ';', '\t'];
/// The lines that tell the layout. The header must be among them.
const TELLING_LINES: usize = 200;
/// What programs and spreadsheets in several languages write for false, and for true.
const TRUTHS: [[&str; 7]; 2] = [
    ["0", "false", "no", "falsch", "faux", "falso", "onwaar"],
    ["1", "true", "yes", "wahr", "vrai", "verdadero", "waar"],
];

pub(super) struct Layout {
    pub delimiter: char,
    /// The offset of the line that names the columns, if one does.
    pub header: Option<usize>,
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("# ") || line.trim_end() == "#"
}

/// A number in one spelling, so that `2.0` is `2`, or else the text.
pub(super) fn datum(cell: &str, delimiter: char) -> Datum {
    if let Ok(number) = cell.parse() {
        return Datum::Integer(number);
    }
    let is_decimal = cell.chars().all(|c| c.is_ascii_digit() || "+-−.,".contains(c));
    let pointed = || cell.replace('−', "-").replace(',', if delimiter == ',' { "," } else { "." });
    match is_decimal.then(|| pointed().parse::<f64>().ok()).flatten() {
        Some(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
            Datum::Integer(number as i128)
        }
        Some(number) => Datum::Text(number.to_string()),
        None => Datum::Text(cell.into()),
    }
}

pub(super) fn truth(cell: &str) -> Option<bool> {
    let zeros = |(_, rest): &(&str, &str)| rest.bytes().all(|byte| byte == b'0');
    let cell = if cell.len() > 1 {
        cell.split_once(['.', ',']).filter(zeros).map_or(cell, |own| own.0)
    } else {
        cell
    };
    (0..TRUTHS[0].len()).find_map(|place| {
        [false, true]
            .into_iter()
            .find(|&own| TRUTHS[usize::from(own)][place].eq_ignore_ascii_case(cell))
    })
}

/// The first rows that have something in them.
fn rows(text: &str, delimiter: char) -> Vec<(usize, Vec<Field<'_>>)> {
    let lines = text.lines().filter(|line| !is_comment(line)).take(TELLING_LINES);
    let row = |line: &str| {
        let (offset, mut fields) = (offset_in(text, line), Vec::new());
        read_row(&text[..offset + line.len()], offset, delimiter, usize::MAX, &mut fields).ok()?;
        fields.iter().any(|field| !field.text.is_empty()).then_some((offset, fields))
    };
    lines.filter_map(row).collect()
}

impl Layout {
    /// The rows of the most common width decide, as titles have another. Without a delimiter it is 1.
    pub fn of(text: &str) -> (Self, usize) {
        let fit = |delimiter: char| {
            let mut widths = Vec::from_iter(rows(text, delimiter).iter().map(|row| row.1.len()));
            widths.sort_unstable();
            let common =
                widths.chunk_by(usize::eq).filter(|same| same[0] > 1).max_by_key(|same| same.len());
            common.filter(|same| same.len() > 1).map(|same| (same.len(), delimiter, same[0]))
        };
        let best = DELIMITERS.into_iter().filter_map(fit).max_by_key(|own| own.0);
        let (_, delimiter, width) = best.unwrap_or((0, ',', 1));
        let rows = rows(text, delimiter);
        let is_filled = |fields: &[Field], column: usize| {
            fields.get(column).is_some_and(|own| !own.text.is_empty())
        };
        // A first column without a name numbers the rows.
        let used = Vec::from_iter((1..width).filter(|&column| {
            2 * rows.iter().filter(|row| is_filled(&row.1, column)).count() > rows.len()
        }));
        let is_value = |field: &Field| {
            truth(&field.text).is_some_and(|_| !field.text.eq_ignore_ascii_case("no"))
                || (!field.text.is_empty()
                    && !field.text.contains(char::is_alphabetic)
                    && field.text != "#")
        };
        let header = rows.iter().find(|(_, fields)| {
            used.iter().all(|&column| is_filled(fields, column)) && !fields.iter().any(is_value)
        });
        (Self { delimiter, header: header.map(|row| row.0) }, width)
    }
}

/// Whether a text that is no list of words is a table. One of a single column looks like an event log,
/// unless it has just Booleans or its file `is_named_so`.
pub(in crate::formats::sample) fn is_table(text: &str, is_named_so: bool) -> bool {
    let (Layout { delimiter, header }, width) = Layout::of(text);
    let rows = rows(text, delimiter);
    let Some(place) = rows.iter().position(|row| Some(row.0) == header) else { return is_named_so };
    let (names, steps) = (&rows[place].1, &rows[place + 1..]);
    let has_formulas =
        names.iter().any(|name| name.text.starts_with(['!', '+', '-']) || name.text.contains('&'));
    let is_boolean = || steps.iter().all(|row| truth(&row.1[0].text).is_some());
    let agreeing = steps.iter().filter(|row| row.1.len() >= names.len()).count();
    is_named_so || (!has_formulas && 2 * agreeing > steps.len() && (width > 1 || is_boolean()))
}
