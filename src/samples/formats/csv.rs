//! The CSV tasks of the paper's authors: the columns `spoke`, `cycle` and `acceptance`.
//!
//! Spreadsheets add titles, empty rows and other columns, and use `;` or tabs in some locales.

use automata::shown;
use automata::text::{Fault, Parsed, content_lines, next_line, offset_in};

use super::csv_fields::{Field, RowReader};
use super::item::{Item, Sink, Text, Word};
use super::native;

const COLUMNS: [&str; 3] = ["spoke", "cycle", "acceptance"];
/// How far down the header may stand.
const TITLE_LINES: usize = 50;
/// What other programs write for an empty cell.
const PLACEHOLDERS: [&str; 7] = ["NA", "NaN", "nan", "NULL", "null", "None", "ε"];

/// What a header says.
#[derive(Clone, Copy)]
struct Layout {
    delimiter: char,
    /// The places of [`COLUMNS`].
    columns: [usize; 3],
    width: usize,
    is_quoted: bool,
    repeats_a_column: bool,
}

impl Layout {
    fn of(line: &str) -> Option<Self> {
        [',', ';', '\t', '|'].into_iter().find_map(|delimiter| {
            let places = |name: &'static str| {
                let is_named = move |(_, field): &(usize, &str)| {
                    let field = field.trim().trim_start_matches('#');
                    let field = field.split('#').next().unwrap_or(field);
                    field.trim().trim_matches('"').trim().eq_ignore_ascii_case(name)
                };
                line.split(delimiter).enumerate().filter(is_named).map(|(place, _)| place)
            };
            let [spoke, cycle, sign] = COLUMNS.map(places).map(|mut places| places.next());
            Some(Self {
                delimiter,
                columns: [spoke?, cycle?, sign?],
                width: line.split(delimiter).count(),
                is_quoted: line.contains('"'),
                repeats_a_column: COLUMNS.iter().any(|name| places(name).count() > 1),
            })
        })
    }

    /// Whether `line` has all columns and a sign, if quotes are taken lightly.
    fn is_full_row(&self, line: &str) -> bool {
        let mut fields = line.split(self.delimiter);
        let field = fields.nth(self.columns[2]).unwrap_or_default();
        sign(field.trim().trim_matches('"')).is_some()
            && self.columns[2] + 1 + fields.count() >= self.width
    }
}

/// The header line. It may start with `#` as the name of a column, or as NumPy writes it, but a
/// comment that lists the columns must not pass for it.
fn header(text: &str) -> Option<(&str, Layout)> {
    let lines = || text.split('\n').filter(|line| !line.trim().is_empty());
    let is_comment = |line: &&str| line.trim_start().starts_with('#');
    let with_layout = |line| Some((line, Layout::of(line)?));
    let is_native = |line| native::after_sign(line).is_some() || native::header(line).is_some();
    lines().filter(|line| !is_comment(line)).take(TITLE_LINES).find_map(with_layout).or_else(|| {
        let (line, layout) = lines().take(TITLE_LINES).filter(is_comment).find_map(with_layout)?;
        let first = content_lines(text).next();
        first.is_none_or(|row| layout.is_full_row(row) || !is_native(row)).then_some((line, layout))
    })
}

/// Whether a line names at least two of the columns, so that this is no table of steps.
pub fn has_header(text: &str) -> bool {
    let first = content_lines(text).next().unwrap_or_default().to_ascii_lowercase();
    header(text).is_some() || COLUMNS.iter().filter(|name| first.contains(*name)).count() > 1
}

pub(super) fn recognizes(text: &str) -> bool {
    // With a column or the whole header missing, the reader says so.
    let first = content_lines(text).next().unwrap_or_default().to_ascii_lowercase();
    let is_telling =
        |field: &str| COLUMNS.contains(&field.trim()) || ["true", "false"].contains(&field.trim());
    let is_row =
        first.starts_with(|c: char| c.is_alphanumeric() || c == ',') && !first.contains(':');
    header(text).is_some()
        || (is_row && first.contains([',', ';']) && first.split([',', ';']).any(is_telling))
}

fn sign(field: &str) -> Option<bool> {
    const POSITIVE: [&str; 4] = ["true", "1", "yes", "+"];
    const NEGATIVE: [&str; 6] = ["false", "0", "no", "-", "−", "–"];
    let end = field.bytes().position(|byte| byte == b'#').unwrap_or(field.len());
    let word = field[..end].trim();
    let is_among = |words: &[&str]| words.iter().any(|known| word.eq_ignore_ascii_case(known));
    is_among(&POSITIVE).then_some(true).or_else(|| is_among(&NEGATIVE).then_some(false))
}

pub(super) fn read(text: &str, sink: Sink) -> Parsed<()> {
    let no_header = || Fault::new(0, "no line names the columns `spoke`, `cycle` and `acceptance`");
    let (header_line, mut layout) = header(text).ok_or_else(no_header)?;
    let mut start = offset_in(text, header_line);
    if let Some(row) = content_lines(&text[..start]).find(|line| layout.is_full_row(line)) {
        return Err(Fault::new(offset_in(text, row), "this row stands above the header"));
    }
    let mut rows = RowReader::new(layout.delimiter);
    while start < text.len() {
        let offset = start;
        let line = text[start..next_line(text, start)].trim_end_matches('\n');
        start = next_line(text, start);
        let is_hashed = line.trim_start().starts_with('#');
        let is_first = offset == offset_in(text, header_line);
        // Joining files repeats the header, perhaps in another order.
        let may_be_header = is_first || !(is_hashed || layout.is_full_row(line));
        if let Some(new) = may_be_header.then(|| Layout::of(line)).flatten() {
            if new.repeats_a_column {
                return Err(Fault::new(offset, "this header names a column twice"));
            }
            layout = new;
            rows = RowReader::new(layout.delimiter);
        } else if !is_hashed || has_id(line, &layout) {
            let last = layout.columns.into_iter().max().unwrap_or(0);
            let fields;
            (fields, start) = rows.row(text, offset, last)?;
            read_word(&fields, &layout, sink)?;
        }
    }
    Ok(())
}

/// Whether a `line` that starts with `#` is a row, with an id such as `#1`, rather than a comment.
fn has_id(line: &str, layout: &Layout) -> bool {
    !layout.columns.contains(&0) && layout.is_full_row(line) && !line.trim_start().starts_with("# ")
}

fn read_word(fields: &[Field], layout: &Layout, sink: Sink) -> Parsed<()> {
    if fields.iter().all(|field| field.text.is_empty() || field.text.starts_with('#')) {
        return Ok(());
    }
    let [Some(spoke), Some(cycle), Some(acceptance)] = layout.columns.map(|at| fields.get(at))
    else {
        return Err(Fault::new(fields[0].offset, "this row has fewer columns than the header"));
    };
    let positive = sign(&acceptance.text).ok_or_else(|| {
        let cause = format!("expected `true` or `false`, found {}", shown(&acceptance.text));
        Fault::new(acceptance.offset, cause)
    })?;
    if let Some(extra) = fields.iter().skip(layout.width).find(|field| !field.text.is_empty()) {
        return Err(Fault::new(extra.offset, "this field has no column in the header"));
    }
    let holds_rows = |field: &&Field| field.text.lines().skip(1).any(|l| layout.is_full_row(l));
    if let Some(field) = fields.iter().filter(|field| field.is_quoted).find(holds_rows) {
        return Err(Fault::new(
            field.offset,
            "this quoted field takes in lines that look like rows",
        ));
    }
    // R quotes the header or writes `TRUE`. In a file that is spelled as we write it, `NA` is two letters.
    let is_from_r = layout.is_quoted || ["TRUE", "FALSE"].contains(&&*acceptance.text);
    let is_as_written = !is_from_r && ["true", "false"].contains(&&*acceptance.text);
    let cell = |field: &Field| match &*field.text {
        text if field.is_quoted || is_as_written || !PLACEHOLDERS.contains(&text) => Ok(false),
        "NA" if is_from_r => Ok(true),
        text => Err(Fault::new(
            field.offset,
            format!("`{text}` may be letters, or stand for an empty cell"),
        )
        .hint("put it in quotes, or leave the cell empty")),
    };
    let [spoke, cycle] = [(spoke, cell(spoke)?), (cycle, cell(cycle)?)].map(|(field, is_empty)| {
        let text = if is_empty { "" } else { &*field.text };
        Text { offset: field.offset + usize::from(field.is_quoted), text }
    });
    sink(Item::Word(positive, Word::Parts(spoke, cycle)))
}
