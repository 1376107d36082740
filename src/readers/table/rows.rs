//! How a table parts its lines into cells, and which lines are no rows at all.

use automata::text::{Parsed, next_line, offset_in};
use automata::words::composed;

use super::cells::Cell;
use super::csv_rows::{Field, read_row};

/// Of two that fit as well the later wins, since a comma may also be a decimal point.
const DELIMITERS: [char; 4] = ['|', ',', ';', '\t'];
/// As a delimiter, it stands for any number of spaces.
const SPACE: char = ' ';
/// How many lines are looked at to tell the layout. The header must be among them.
const TELLING_LINES: usize = 200;
/// How the lines start that are no rows: the fences of Markdown, and what sigrok writes between frames.
const MARKS: [&str; 4] = ["```", "FRAME-BEGIN", "FRAME-END", "META samplerate:"];

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub delimiter: char,
    /// Whether a line that starts with `;` is a comment, as sigrok writes them.
    has_semicolon_comments: bool,
}

pub(super) struct Row<'a> {
    pub offset: usize,
    /// Where the line after it starts. A quoted cell may have line breaks.
    pub end: usize,
    pub fields: Vec<Field<'a>>,
}

impl Row<'_> {
    /// The text in a `column`, which is empty if the row is too short.
    pub fn cell(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| &field.text)
    }
}

impl Dialect {
    /// The dialect of `text`, and the number of cells in most of its rows. Titles have another number.
    pub fn of(text: &str) -> (Self, usize) {
        let mut other_lines =
            text.lines().take(TELLING_LINES).filter(|line| !line.starts_with(';')).peekable();
        let has_semicolon_comments =
            other_lines.peek().is_some() && other_lines.all(|line| !line.contains(';'));
        let with = |delimiter| Self { delimiter, has_semicolon_comments };
        let fits = DELIMITERS.into_iter().filter_map(|delimiter| {
            let (width, rows) = with(delimiter).usual_width(text)?;
            Some((with(delimiter), width, rows))
        });
        let best = fits.max_by_key(|&(_, _, rows)| rows);
        let by_spaces = with(SPACE).usual_width(text).filter(|&(_, rows)| {
            let has_more_rows = best.is_none_or(|(_, _, delimited_rows)| delimited_rows < rows / 2);
            has_more_rows && with(SPACE).has_mostly_values(text)
        });
        match (by_spaces, best) {
            (Some((width, _)), _) => (with(SPACE), width),
            (None, Some((dialect, width, _))) => (dialect, width),
            (None, None) => (with(','), 1),
        }
    }

    /// The most common number of cells above one, and how many rows have it. One such row counts only if
    /// it is the last, since else it is a title above a single column.
    fn usual_width(self, text: &str) -> Option<(usize, usize)> {
        let mut widths = Vec::from_iter(self.first_rows(text).iter().map(|row| row.fields.len()));
        let last = *widths.last()?;
        widths.sort_unstable();
        let groups = widths.chunk_by(usize::eq).map(|same| (same[0], same.len()));
        let is_table = |&(width, rows): &(usize, usize)| {
            width > 1 && (rows > 1 || (width == last && widths.len() <= 2))
        };
        groups.filter(is_table).max_by_key(|&(_, rows)| rows)
    }

    /// Spaces also part the words of a sentence. They part cells only if most of those below the first row
    /// are numbers, truth values or quoted, as NumPy and R write them.
    fn has_mostly_values(self, text: &str) -> bool {
        let rows = self.first_rows(text);
        let below = rows.iter().skip(usize::from(rows.len() > 1));
        let fields = Vec::from_iter(below.flat_map(|row| &row.fields));
        let is_value = |field: &&&Field| field.is_quoted || self.cell(&field.text) != Cell::Text;
        2 * fields.iter().filter(is_value).count() > fields.len()
    }

    pub fn cell(self, text: &str) -> Cell {
        Cell::of(text, self.delimiter)
    }

    pub fn is_comment(self, line: &str) -> bool {
        let line = line.trim_start();
        line.starts_with("# ")
            || line.trim_end() == "#"
            || (self.has_semicolon_comments && line.starts_with(';'))
            || MARKS.iter().any(|mark| line.starts_with(mark))
    }

    /// Reads the row at `offset` into `fields`, and returns where the next one starts. A value gets one
    /// spelling, whichever way a keyboard makes accents and digits.
    pub fn read<'a>(
        self,
        text: &'a str,
        offset: usize,
        fields: &mut Vec<Field<'a>>,
    ) -> Parsed<usize> {
        let end = read_row(text, offset, self.delimiter, usize::MAX, fields)?;
        if self.delimiter == SPACE {
            fields.retain(|field| field.is_quoted || !field.text.is_empty());
        }
        let narrow = |character| match character {
            '０'..='９' => char::from(b'0' + (u32::from(character) - u32::from('０')) as u8),
            _ => character,
        };
        for field in fields.iter_mut().filter(|field| !field.text.is_ascii()) {
            field.text = String::from_iter(composed(&field.text).chars().map(narrow)).into();
        }
        Ok(end)
    }

    /// The row on one `line`, which is a slice of `text`. `None` if it is faulty or has nothing in it.
    pub fn row<'a>(self, text: &'a str, line: &str) -> Option<Row<'a>> {
        let offset = offset_in(text, line);
        let mut fields = Vec::new();
        self.read(&text[..offset + line.len()], offset, &mut fields).ok()?;
        fields.iter().any(|field| !field.text.is_empty()).then_some(Row {
            offset,
            end: next_line(text, offset),
            fields,
        })
    }

    /// The rows that tell the layout.
    pub fn first_rows(self, text: &str) -> Vec<Row<'_>> {
        let lines =
            Vec::from_iter(text.lines().filter(|line| !self.is_comment(line)).take(TELLING_LINES));
        // A quote that is never closed must not cost a pass over the whole text.
        let telling =
            &text[..lines.last().map_or(0, |line| next_line(text, offset_in(text, line)))];
        let mut rows: Vec<Row> = Vec::new();
        for line in lines {
            let offset = offset_in(text, line);
            if rows.last().is_none_or(|row| row.end <= offset) {
                rows.extend(
                    self.row(text, line).or_else(|| self.row_of_several_lines(telling, offset)),
                );
            }
        }
        rows
    }

    fn row_of_several_lines(self, text: &str, offset: usize) -> Option<Row<'_>> {
        let mut fields = Vec::new();
        let end = self.read(text, offset, &mut fields).ok()?;
        (end > next_line(text, offset)).then_some(Row { offset, end, fields })
    }
}
