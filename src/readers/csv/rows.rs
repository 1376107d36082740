//! How a table parts its lines into cells, and which lines are no rows at all.

use automata::text::{Fault, Parsed, next_line, offset_in};
use automata::words::composed;
use csv::{Reader, ReaderBuilder, StringRecord};
use traces::is_placeholder;

use crate::table::spelling::is_value;

/// If two delimiters fit equally well, the later one wins, since a comma may also be a decimal point.
const DELIMITERS: [u8; 4] = *b"|,;\t";
/// As a delimiter, it stands for any number of spaces.
const SPACE: u8 = b' ';
/// How many lines are looked at to tell the layout. The header must be among them.
const TELLING_LINES: usize = 200;
/// How the lines start that are no rows: the fences of Markdown, and what sigrok writes between frames.
const MARKS: [&str; 4] = ["```", "FRAME-BEGIN", "FRAME-END", "META samplerate:"];

/// The bytes with which a comment may begin.
pub(super) fn initials_of_comments() -> impl Iterator<Item = u8> {
    MARKS.iter().map(|mark| mark.as_bytes()[0]).chain(*b" #;")
}

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub delimiter: u8,
    /// Whether a line that starts with `;` is a comment, as sigrok writes them.
    has_semicolon_comments: bool,
}

#[derive(Clone, Default)]
pub(super) struct Row<'a> {
    pub offset: usize,
    /// As it is written, with its line end. A quoted cell may have line breaks.
    pub text: &'a str,
    /// Trimmed, and without their quotes.
    pub cells: StringRecord,
}

impl Row<'_> {
    /// The text in a `column`, which is empty if the row is too short.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    /// Where the line after it starts.
    pub fn end(&self) -> usize {
        self.offset + self.text.len()
    }

    pub fn has_in_quotes(&self, cell: &str) -> bool {
        self.text.contains(&format!("\"{}\"", cell.replace('"', "\"\"")))
    }

    pub fn is_empty(&self) -> bool {
        self.cells.as_slice().is_empty()
    }
}

/// The rows of a text, without its comments.
pub(super) struct Rows<'a> {
    dialect: Dialect,
    text: &'a str,
    /// The offset of the `text` in the file.
    start: usize,
    reader: Reader<&'a [u8]>,
}

impl<'a> Rows<'a> {
    /// Reads the next row into `row`. False at the end.
    pub fn read(&mut self, row: &mut Row<'a>) -> Parsed<bool> {
        loop {
            let start = self.reader.position().byte() as usize;
            let has_read = self.reader.read_record(&mut row.cells);
            if !has_read.map_err(|error| Fault::new(self.start + start, error.to_string()))? {
                return Ok(false);
            }
            let end = self.reader.position().byte() as usize;
            row.text = self.text[start..end].trim_start_matches('\n');
            row.offset = self.start + end - row.text.len();
            // Most rows of a long table are a few numbers or words, and need none of the care below.
            let is_plain = |byte: u8| byte > b'#' && byte.is_ascii();
            if row.cells.as_slice().bytes().all(is_plain)
                && row.text.starts_with(|it: char| it.is_ascii_digit())
                && self.dialect.delimiter != SPACE
            {
                return Ok(true);
            }
            // The crate lets a stray quote swallow the rows after it.
            if row.cells.iter().any(|cell| cell.contains('\n') && !row.has_in_quotes(cell)) {
                return Err(Fault::new(
                    row.offset,
                    "a quote in this row is not closed at the end of its cell",
                )
                .hint("a cell with a quote in it stands in quotes, and has that quote twice"));
            } else if !self.dialect.is_comment(row.text) {
                self.tidy(row);
                return Ok(true);
            }
        }
    }

    /// Removes the spaces around the cells, and gives each one spelling. The crate takes a quote after a space for a
    /// part of the cell.
    fn tidy(&self, row: &mut Row) {
        let delimiter = char::from(self.dialect.delimiter);
        if row.cells.iter().any(|cell| cell.starts_with(' ') && cell.trim_start().starts_with('"'))
        {
            let pieces = row.text.split(delimiter).map(|piece| match piece.trim_start() {
                quoted if quoted.starts_with('"') => quoted,
                _ => piece,
            });
            let text = Vec::from_iter(pieces).join(&delimiter.to_string());
            row.cells =
                self.dialect.reader(&text).into_records().flatten().next().unwrap_or_default();
        }
        if row.cells.iter().any(|cell| cell.trim().len() < cell.len()) {
            row.cells.trim();
        }
        if !row.text.is_ascii() {
            let narrow = |character| match character {
                '０'..='９' => char::from(b'0' + (u32::from(character) - u32::from('０')) as u8),
                _ => character,
            };
            row.cells = row
                .cells
                .iter()
                .map(|cell| String::from_iter(composed(cell).chars().map(narrow)))
                .collect();
        }
        if self.dialect.delimiter == SPACE && !row.text.contains("\"\"") {
            row.cells = row.cells.iter().filter(|cell| !cell.is_empty()).collect();
        }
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
            (None, None) => (with(b','), 1),
        }
    }

    /// The most common number of cells above one, and how many rows have it. One such row counts only if
    /// it is the last, since else it is a title above a single column.
    fn usual_width(self, text: &str) -> Option<(usize, usize)> {
        let mut widths = Vec::from_iter(self.first_rows(text).iter().map(|row| row.cells.len()));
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
        let cells =
            Vec::from_iter(below.flat_map(|row| row.cells.iter().map(move |cell| (row, cell))));
        let fits = |(row, cell): &&(&Row, &str)| {
            is_value(cell) || is_placeholder(cell) || row.has_in_quotes(cell)
        };
        2 * cells.iter().filter(fits).count() > cells.len()
    }

    /// Whether each delimiter parts two cells, which a row of spaces does not.
    pub fn has_single_delimiters(self) -> bool {
        self.delimiter != SPACE
    }

    pub fn is_comment(self, line: &str) -> bool {
        let line = line.trim_start();
        line.starts_with("# ")
            || line.trim_end() == "#"
            || (self.has_semicolon_comments && line.starts_with(';'))
            || MARKS.iter().any(|mark| line.starts_with(mark))
    }

    fn reader(self, text: &str) -> Reader<&[u8]> {
        let mut builder = ReaderBuilder::new();
        builder
            .delimiter(self.delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes())
    }

    /// The rows in a `part` of the `text`.
    pub fn rows<'a>(self, text: &str, part: &'a str) -> Rows<'a> {
        Rows { dialect: self, text: part, start: offset_in(text, part), reader: self.reader(part) }
    }

    /// The rows that tell the layout, up to the first faulty one. None of them is empty.
    pub fn first_rows(self, text: &str) -> Vec<Row<'_>> {
        let lines = text.lines().filter(|line| !self.is_comment(line)).take(TELLING_LINES);
        let end = lines.last().map_or(0, |line| next_line(text, offset_in(text, line)));
        self.filled_rows(text, &text[..end])
    }

    pub fn filled_rows<'a>(self, text: &str, part: &'a str) -> Vec<Row<'a>> {
        let mut reader = self.rows(text, part);
        let mut rows = Vec::new();
        let mut row = Row::default();
        while reader.read(&mut row).unwrap_or(false) {
            rows.extend((!row.is_empty()).then(|| row.clone()));
        }
        rows
    }
}
