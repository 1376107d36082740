//! What the first lines of a table tell: its dialect and its header, and whether it is a table at all.

use traces::{is_placeholder, truth_named};

use super::descriptions::described_rows;
use super::header::{Header, first_row_recurs};
use super::rows::{Dialect, Row};
use crate::options::DecimalMark;
use crate::table::ACTIVITY;
use crate::table::spelling::{is_value, number};

pub(super) struct Layout<'a> {
    pub dialect: Dialect,
    pub header: Header,
    /// The first rows from the header on.
    rows: Vec<Row<'a>>,
}

/// How sure it is that a text is a table, and not a log whose events happen to contain a delimiter.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Likeness {
    None,
    /// It has rows of one width.
    Shape,
    /// Besides, its first row looks like names and the others like values.
    Content,
}

impl<'a> Layout<'a> {
    /// `None` if no line names the columns.
    pub fn of(text: &'a str) -> Option<Self> {
        let (dialect, width) = Dialect::of(text);
        let mut rows = dialect.first_rows(text);
        let header = Header::find(text, &rows, dialect, width)?;
        rows.retain(|row| row.offset >= header.offset);
        Some(Self { dialect, header, rows })
    }

    /// The first rows below the header.
    pub fn below(&self) -> &[Row<'a>] {
        &self.rows[self.rows.partition_point(|row| row.offset < self.header.end)..]
    }

    fn likeness(&self) -> Likeness {
        let headings = &self.header.headings;
        let below = self.below();
        // A row in doubt gets its error when the table is read.
        let steps = &below[described_rows(below, self.dialect).unwrap_or(1)..];
        let has_formulas = headings
            .iter()
            .any(|heading| heading.name.starts_with(['!', '+', '-']) || heading.name.contains('&'));
        let full_rows = steps.iter().filter(|row| row.cells.len() >= headings.len()).count();
        let cells = |column: usize| steps.iter().map(move |row| row.cell(column));
        let is_in_comment = self.rows.first().is_some_and(|row| row.offset > self.header.offset);
        let is_bit = |cell| {
            matches!(
                number(cell, DecimalMark::Point).and_then(|it| it.small_integer()),
                Some(0 | 1)
            )
        };
        let is_boolean = cells(0).all(|cell| {
            is_bit(cell) || truth_named(cell).is_some() || (is_placeholder(cell) && cell != "--")
        });
        let is_lone_column = headings.len() == 1 && !is_boolean && !is_in_comment;
        if has_formulas || 2 * full_rows <= steps.len() || is_lone_column {
            return Likeness::None;
        }
        let has_values =
            |column: usize| cells(column).all(|cell| is_value(cell) || is_placeholder(cell));
        let repeats_a_value = |column: usize| {
            let values = rustc_hash::FxHashSet::from_iter(steps.iter().map(|row| row.cell(column)));
            values.len() < steps.len()
        };
        let columns = || 0..headings.len();
        let has_table_content = columns().any(has_values)
            || headings.iter().any(|heading| {
                heading.name.eq_ignore_ascii_case("trace") || heading.name.ends_with(ACTIVITY)
            })
            || (columns().all(repeats_a_value) && self.dialect.delimiter != b'|');
        if has_table_content && (is_in_comment || !first_row_recurs(&self.rows)) {
            Likeness::Content
        } else {
            Likeness::Shape
        }
    }
}

/// How much a text that is no list of words looks like a table. A single column looks like an event log,
/// unless it has only Booleans.
pub fn likeness_to_table(text: &str) -> Likeness {
    Layout::of(text).map_or(Likeness::None, |layout| layout.likeness())
}

/// Whether `text` has rows of several numbers or truth values, with or without a header.
pub fn has_only_values(text: &str) -> bool {
    let (dialect, width) = Dialect::of(text);
    let is_step = |row: &Row| row.cells.iter().all(is_value);
    width > 1 && dialect.first_rows(text).iter().all(is_step)
}
