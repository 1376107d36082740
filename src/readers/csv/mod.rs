//! Tables of steps as text, with commas or another delimiter.
//!
//! The first lines give the `layout`: the dialect of the `rows`, and the `header`. The rows that are no `descriptions`
//! then fill a [`Table`]. Most of them are `plain`, and are read many at a time.

mod descriptions;
mod header;
mod layout;
mod plain;
mod rows;

use std::ops::ControlFlow;

use automata::text::{Fault, Parsed};

use self::descriptions::{
    SAMPLE_IN_WINDOW, apply_radixes, described_rows, is_row_of_totals, may_be_description,
};
use self::layout::Layout;
pub use self::layout::{Likeness, has_only_values, likeness_to_table};
use self::plain::PlainRows;
use self::rows::Row;
use crate::options::{DecimalMark, ReadOptions};
use crate::table::spelling::{MARKS, number};
use crate::table::{Start, Table};

/// After a row that is not plain, so many are read with care. That pays for making a reader for them.
const CAREFUL_ROWS: usize = 256;

pub(crate) fn read(text: &str, options: &ReadOptions) -> Parsed<Table> {
    let (mut filler, mut table) = Filler::new(text, options)?;
    filler.fill(&mut table, text, true, true)?;
    Ok(table)
}

/// Fills a table from one piece of text after another. The first is the head, which has told the layout.
pub(crate) struct Filler<'a> {
    layout: Layout<'a>,
    /// How many rows below the header are no steps.
    described: usize,
    /// The column that is 0 where Vivado begins another capture.
    window: Option<usize>,
    /// Whether a step that begins with this byte may be a comment or a header instead.
    is_suspect: [bool; 256],
    /// The offset of a header that has come again since the last step.
    repeated_header: Option<usize>,
    has_steps: bool,
}

impl<'a> Filler<'a> {
    /// Also returns a table with its columns.
    pub fn new(head: &'a str, options: &ReadOptions) -> Parsed<(Self, Table)> {
        let layout = Layout::of(head).ok_or_else(|| {
            Fault::new(0, "no row names the variables of this table of steps").hint(
                "put their names above the values; NumPy's `savetxt` does that with `header=`",
            )
        })?;
        let Layout { dialect, header, .. } = &layout;
        let below = layout.below();
        let described = options.unit_rows.map_or_else(|| described_rows(below, *dialect), Ok)?;
        let (described, first_steps) = below.split_at(described.min(below.len()));
        let mut headings = header.headings.clone();
        described.iter().for_each(|row| apply_radixes(row, &mut headings));
        let window = headings.iter().position(|it| it.is_incidental && it.name == SAMPLE_IN_WINDOW);

        let mut table = Table::new(options);
        table.header_place = header.offset;
        table.mark_elsewhere = decimal_mark_in(first_steps);
        table.usual_mark =
            if dialect.delimiter == b';' { DecimalMark::Comma } else { DecimalMark::Point };
        for (column, heading) in headings.into_iter().enumerate() {
            let first_cell =
                first_steps.iter().map(|row| row.cell(column)).find(|cell| !cell.is_empty());
            table.add_column(heading, first_cell.unwrap_or_default());
        }
        let mut is_suspect = [false; 256];
        let initials =
            header.cells.iter().filter_map(|name| name.trim_start_matches('#').bytes().next());
        initials
            .chain(rows::initials_of_comments())
            .for_each(|byte| is_suspect[usize::from(byte)] = true);
        let described = described.len();
        Ok((
            Self { layout, described, window, is_suspect, repeated_header: None, has_steps: false },
            table,
        ))
    }

    pub fn has_seen_a_step(&self) -> bool {
        !self.layout.below()[self.described..].iter().all(may_be_description)
    }

    /// Whether a row without quotes may be no step, if it has this `first_cell`.
    #[inline]
    fn needs_care(&self, first_cell: &[u8]) -> bool {
        first_cell.first().is_none_or(|&initial| {
            self.is_suspect[usize::from(initial)] && {
                let cell = std::str::from_utf8(first_cell).unwrap_or_default().trim();
                let is_name = |name: &String| name.trim_start_matches('#') == cell;
                cell.is_empty()
                    || cell.starts_with('#')
                    || self.layout.header.cells.iter().any(is_name)
                    || self.layout.dialect.is_comment(cell)
            }
        })
    }

    /// Adds the steps of a `text` that ends with a whole line. Returns how much of it was read. That is all of it if it
    /// `is_last`, and else it may leave a row that only the next lines tell about.
    pub fn fill(
        &mut self,
        table: &mut Table,
        text: &str,
        is_head: bool,
        is_last: bool,
    ) -> Parsed<usize> {
        let Layout { dialect, header, .. } = &self.layout;
        let delimiter = dialect.delimiter;
        let header_offset = header.offset;
        let is_padding =
            |character: char| character.is_whitespace() || character == char::from(delimiter);
        let end_of_last_row = text.trim_end_matches(is_padding).len();
        let may_be_plain = dialect.has_single_delimiters() && self.window.is_none();
        let described = &self.layout.below()[..self.described];
        let mut offset = if is_head { described.last().map_or(header.end, Row::end) } else { 0 };
        self.repeated_header = self.repeated_header.map(|_| 0);
        let mut plain = PlainRows::default();
        while offset < text.len() {
            // The last row may have totals, so its line end is left out.
            let before_last = &text[..end_of_last_row.max(offset)];
            let width = table.columns.len();
            if may_be_plain
                && self.repeated_header.is_none()
                && plain.find(before_last, offset, delimiter, width, |cell| self.needs_care(cell))
                    > 0
            {
                table.add_rows(text, plain.offsets(), |column| plain.cells(column));
                self.has_steps = true;
                offset = plain.end();
                continue;
            }
            let ending = Ending { of_last_row: end_of_last_row, is_head, is_last };
            match self.fill_with_care(table, text, offset, ending)? {
                ControlFlow::Continue(end) => offset = end,
                ControlFlow::Break(end) => return Ok(end),
            }
        }
        match is_last && !self.has_steps {
            true => {
                Err(Fault::new(header_offset, "this table of steps has no row below its header"))
            }
            false => Ok(text.len()),
        }
    }

    /// Reads some rows from the offset `start` on, and returns where they end. It breaks before a row that must wait.
    fn fill_with_care(
        &mut self,
        table: &mut Table,
        text: &str,
        start: usize,
        ending: Ending,
    ) -> Parsed<ControlFlow<usize, usize>> {
        let Layout { dialect, header, .. } = &self.layout;
        let (described, first_steps) = self.layout.below().split_at(self.described);
        let kept = Vec::from_iter(
            (0..table.columns.len()).filter(|&column| table.columns[column].is_kept),
        );
        let mut rows = dialect.rows(text, &text[start..]);
        let mut row = Row::default();
        for _ in 0..CAREFUL_ROWS {
            match rows.read(&mut row) {
                // The rest of a quoted cell may come with the next piece.
                Err(_) if !ending.is_last && row.end() == text.len() => {
                    return Ok(ControlFlow::Break(row.offset));
                }
                Ok(false) => return Ok(ControlFlow::Continue(text.len())),
                outcome => outcome?,
            };
            let above =
                first_steps.partition_point(|step| !ending.is_head || step.offset < row.offset);
            let has_totals = match (row.end() >= ending.of_last_row)
                .then(|| is_row_of_totals(&row, &first_steps[..above]))
            {
                None | Some(Ok(false)) => false,
                Some(_) if !ending.is_last => return Ok(ControlFlow::Break(row.offset)),
                Some(has_totals) => has_totals?,
            };
            // pandas writes a step without a value as `""` if that is the only cell. Any other empty row is a gap.
            let is_gap = row.is_empty() && !(table.columns.len() == 1 && row.text.starts_with('"'));
            let is_described_again =
                self.repeated_header.is_some() && described.iter().any(|it| it.cells == row.cells);
            if is_gap || is_described_again || has_totals {
                continue;
            } else if repeats_header(&row, &header.cells)? {
                self.repeated_header = Some(row.offset);
                continue;
            }
            check_width(&row, table.columns.len())?;
            let number = table.add_row(row.offset);
            let new_window =
                self.window.filter(|&window| row.cell(window) == "0").map(|_| row.offset);
            let start = self.repeated_header.take().or(new_window).filter(|_| self.has_steps);
            table.repeated_headers.extend(start.map(|place| Start { row: number as u32, place }));
            self.has_steps = true;
            for &column in &kept {
                table.columns[column]
                    .set(number, row.cell(column))
                    .map_err(|cause| Fault::new(row.offset, cause))?;
            }
        }
        Ok(ControlFlow::Continue(row.end()))
    }
}

/// Where a piece of text stands in its table.
#[derive(Clone, Copy)]
struct Ending {
    /// The offset at which its last row that is not empty ends.
    of_last_row: usize,
    is_head: bool,
    is_last: bool,
}

/// The decimal mark that some cells of these `rows` must have, unless others must have the other one.
fn decimal_mark_in(rows: &[Row]) -> Option<DecimalMark> {
    let only_mark = |cell: &str| {
        let mut marks = MARKS.into_iter().filter(|&mark| number(cell, mark).is_some());
        marks.next().filter(|_| marks.next().is_none())
    };
    let mut marks = rows.iter().flat_map(|row| &row.cells).filter_map(only_mark);
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}

/// The cells of a `row` up to the last that is not empty.
fn filled_width(row: &Row) -> usize {
    (0..row.cells.len()).rfind(|&column| !row.cell(column).is_empty()).map_or(0, |last| last + 1)
}

#[inline]
fn repeats_header(row: &Row, header: &[String]) -> Parsed<bool> {
    let names = || row.cells.iter().take(header.len()).map(|cell| cell.trim_start_matches('#'));
    let is_name = |cell: &str| header.iter().any(|name| name.trim_start_matches('#') == cell);
    if header.is_empty() || !names().all(is_name) || filled_width(row) != header.len() {
        return Ok(false);
    } else if names().ne(header.iter().map(|name| name.trim_start_matches('#'))) {
        return Err(Fault::new(row.offset, "this header has the columns in another order")
            .hint("put each table in a separate file"));
    }
    Ok(true)
}

#[inline]
fn check_width(row: &Row, width: usize) -> Parsed<()> {
    let cells =
        if row.cells.len() > width { filled_width(row).max(width) } else { row.cells.len() };
    match cells == width {
        true => Ok(()),
        false => Err(Fault::new(
            row.offset,
            format!("this row has {cells} cells, but the header has {width}"),
        )),
    }
}
