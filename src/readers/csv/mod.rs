//! Tables of steps as text, with commas or another delimiter.
//!
//! The first lines give the `layout`: the dialect of the `rows`, and the `header`. The rows that are no `descriptions`
//! then fill a [`Table`].

mod descriptions;
mod header;
mod layout;
mod rows;

use automata::text::{Fault, Parsed};

use self::descriptions::{SAMPLE_IN_WINDOW, apply_radixes, described_rows, is_row_of_totals};
use self::layout::Layout;
pub use self::layout::{Likeness, has_only_values, likeness_to_table};
use self::rows::Row;
use crate::options::{DecimalMark, ReadOptions};
use crate::table::spelling::{MARKS, number};
use crate::table::{Start, Table};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Parsed<Table> {
    let layout = Layout::of(text).ok_or_else(|| {
        Fault::new(0, "no row names the variables of this table of steps")
            .hint("put their names above the values; NumPy's `savetxt` does that with `header=`")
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
    let kept =
        Vec::from_iter((0..table.columns.len()).filter(|&column| table.columns[column].is_kept));

    let is_padding =
        |character: char| character.is_whitespace() || character == char::from(dialect.delimiter);
    let end_of_last_row = text.trim_end_matches(is_padding).len();
    let mut rows = dialect.rows(text, &text[described.last().map_or(header.end, Row::end)..]);
    let mut row = Row::default();
    let mut repeated_header = None;
    while rows.read(&mut row)? {
        // pandas writes a step without a value as `""` if that is the only cell. Any other empty row is a gap.
        let is_gap = row.is_empty() && !(table.columns.len() == 1 && row.text.starts_with('"'));
        let is_described_again =
            repeated_header.is_some() && described.iter().any(|it| it.cells == row.cells);
        if is_gap
            || is_described_again
            || (row.end() >= end_of_last_row && is_row_of_totals(&row, first_steps)?)
        {
            continue;
        } else if repeats_header(&row, &header.cells)? {
            repeated_header = Some(row.offset);
            continue;
        }
        check_width(&row, table.columns.len())?;
        let number = table.add_row(row.offset);
        let new_window = window.filter(|&window| row.cell(window) == "0").map(|_| row.offset);
        let start = repeated_header.take().or(new_window).filter(|_| number > 0);
        table.repeated_headers.extend(start.map(|place| Start { row: number as u32, place }));
        for &column in &kept {
            table.columns[column]
                .set(number, row.cell(column))
                .map_err(|cause| Fault::new(row.offset, cause))?;
        }
    }
    if table.rows() == 0 {
        return Err(Fault::new(header.offset, "this table of steps has no row below its header"));
    }
    Ok(table)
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
