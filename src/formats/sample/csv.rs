//! The CSV tasks of the paper's authors: the columns `spoke`, `cycle` and `acceptance`.
//!
//! Spreadsheets add titles, empty rows and other columns, and use `;` or tabs in some locales.

use ::csv::{ReaderBuilder, StringRecord, Trim};

use super::draft::{Contents, Text, Word};
use crate::formats::source::{Fault, Parsed, offset_in, shown};

const COLUMNS: [&str; 3] = ["spoke", "cycle", "acceptance"];
/// How far down the header may stand.
const TITLE_LINES: usize = 50;

/// The header line, its delimiter and the places of [`COLUMNS`].
fn header(text: &str) -> Option<(&str, char, [usize; 3])> {
    let lines = text
        .split('\n')
        .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
    lines.take(TITLE_LINES).find_map(|line| {
        [',', ';', '\t', '|'].into_iter().find_map(|delimiter| {
            let is = |field: &str, name| {
                without_comment(field).trim_matches('"').trim().eq_ignore_ascii_case(name)
            };
            let [spoke, cycle, sign] =
                COLUMNS.map(|name| line.split(delimiter).position(|field| is(field, name)));
            Some((line, delimiter, [spoke?, cycle?, sign?]))
        })
    })
}

fn without_comment(field: &str) -> &str {
    field.split('#').next().unwrap_or(field).trim()
}

pub(super) fn recognizes(text: &str) -> bool {
    // With a column or the whole header missing, the reader says so.
    let first = super::content_lines(text).next().unwrap_or_default().to_ascii_lowercase();
    let is_telling =
        |field: &str| COLUMNS.contains(&field.trim()) || ["true", "false"].contains(&field.trim());
    let is_row =
        first.starts_with(|c: char| c.is_alphanumeric() || c == ',') && !first.contains(':');
    header(text).is_some()
        || (is_row && first.contains([',', ';']) && first.split([',', ';']).any(is_telling))
}

fn sign(field: &str) -> Option<bool> {
    match field.to_ascii_lowercase().as_str() {
        "true" | "1" | "yes" | "+" => Some(true),
        "false" | "0" | "no" | "-" | "−" | "–" => Some(false),
        _ => None,
    }
}

pub(super) fn read(text: &str) -> Parsed<Contents> {
    let no_header = || Fault::new(0, "no line names the columns `spoke`, `cycle` and `acceptance`");
    let (header_line, delimiter, columns) = header(text).ok_or_else(no_header)?;
    let start = offset_in(text, header_line);
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter as u8)
        .flexible(true)
        .trim(Trim::All)
        .comment(Some(b'#'))
        .from_reader(&text.as_bytes()[start..]);
    let mut contents = Contents::default();
    let mut record = StringRecord::new();
    while reader.read_record(&mut record).map_err(|error| Fault::new(start, error))? {
        // The reader's position is that after the previous record, before any blank or comment.
        let mut row =
            &text[start + record.position().map_or(0, |position| position.byte() as usize)..];
        while row.starts_with(['\n', '#']) {
            row = row.split_once('\n').map_or(&row[row.len()..], |(_, rest)| rest);
        }
        let offset = offset_in(text, row);
        let fields = columns
            .map(|column| record.get(column).map(|field| without_comment(field).trim_matches('"')));
        if record.iter().all(|field| without_comment(field).is_empty())
            || record[0].starts_with('#')
        {
            continue;
        }
        let [Some(spoke), Some(cycle), Some(acceptance)] = fields else {
            return Err(Fault::new(offset, "this row has fewer columns than the header"));
        };
        // Joining files repeats the header.
        if acceptance.eq_ignore_ascii_case(COLUMNS[2]) {
            continue;
        }
        let line = row.split('\n').next().unwrap_or(row);
        let place = |column: usize| {
            offset_in(text, line.split(delimiter).nth(columns[column]).unwrap_or(line))
        };
        let positive = sign(acceptance).ok_or_else(|| {
            Fault::new(place(2), format!("expected `true` or `false`, found {}", shown(acceptance)))
        })?;
        let word =
            Word::Parts(Text::Copied(place(0), spoke.into()), Text::Copied(place(1), cycle.into()));
        contents.words.push((positive, word));
    }
    Ok(contents)
}
