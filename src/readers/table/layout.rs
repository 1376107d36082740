//! What the first lines of a table tell: its dialect, its header, and where its steps begin.

use super::cells::{Cell, is_date, moment, time_unit};
use super::header::{Header, first_row_recurs};
use super::rows::{Dialect, Row};

/// How the cells start in the rows of metadata that Simulink writes below the header.
const SIMULINK_LABELS: [&str; 9] =
    ["Type:", "Unit:", "Units:", "Interp:", "Enum:", "BlockPath:", "PortIndex:", "Name:", "Sync:"];

pub(super) struct Layout<'a> {
    pub dialect: Dialect,
    pub header: Header,
    /// How many rows below the header describe the columns, as by their units.
    pub described_rows: usize,
    /// Where the line after the header and those rows starts.
    pub start_of_steps: usize,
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
        let below = &rows[rows.partition_point(|row| row.offset < header.end)..];
        let described_rows = described_rows(below, dialect);
        let last_described = below[..described_rows].last();
        let start_of_steps = last_described.map_or(header.end, |row| row.end);
        Some(Self { dialect, header, described_rows, start_of_steps, rows })
    }

    fn likeness(&self) -> Likeness {
        let headings = &self.header.headings;
        let steps = &self.rows[self.rows.partition_point(|row| row.offset < self.start_of_steps)..];
        let has_formulas = headings
            .iter()
            .any(|heading| heading.name.starts_with(['!', '+', '-']) || heading.name.contains('&'));
        let full_rows = steps.iter().filter(|row| row.fields.len() >= headings.len()).count();
        let cells =
            |column: usize| steps.iter().map(move |row| self.dialect.cell(row.cell(column)));
        let is_in_comment = self.rows.first().is_some_and(|row| row.offset > self.header.offset);
        let is_boolean = cells(0).all(|cell| cell.truth().is_some() || cell == Cell::Placeholder);
        let is_lone_column = headings.len() == 1 && !is_boolean && !is_in_comment;
        if has_formulas || 2 * full_rows <= steps.len() || is_lone_column {
            return Likeness::None;
        }
        let has_values = |column: usize| cells(column).all(|cell| cell != Cell::Text);
        let repeats_a_value = |column: usize| {
            let values = rustc_hash::FxHashSet::from_iter(steps.iter().map(|row| row.cell(column)));
            values.len() < steps.len()
        };
        let columns = || 0..headings.len();
        let has_table_content = columns().any(has_values)
            || headings.iter().any(|heading| {
                heading.name.eq_ignore_ascii_case("trace") || heading.name == "case:concept:name"
            })
            || (columns().all(repeats_a_value) && self.dialect.delimiter != '|');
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
    let is_step = |row: &Row| row.fields.iter().all(|field| dialect.cell(&field.text).is_value());
    width > 1 && dialect.first_rows(text).iter().all(is_step)
}

/// How many of the first `rows` below a header describe the columns, and so are no steps.
fn described_rows(rows: &[Row], dialect: Dialect) -> usize {
    /// More rows of text above numbers are rather steps.
    const MOST_ROWS: usize = 3;
    let labelled = rows.iter().take_while(|row| has_only_labels(row)).count();
    let rest = &rows[labelled..];
    let are_units = |&count: &usize| {
        let (above, below) = rest.split_at(count);
        above.iter().all(|row| is_row_of_units(row, below, dialect))
    };
    let with_a_step_below = 1..rest.len().min(MOST_ROWS + 1);
    labelled + with_a_step_below.rev().find(are_units).unwrap_or(0)
}

fn has_only_labels(row: &Row) -> bool {
    let is_label = |text: &str| SIMULINK_LABELS.iter().any(|label| text.starts_with(label));
    row.fields.iter().all(|field| field.text.is_empty() || is_label(&field.text))
}

/// Whether `row` has text where the rows `below` have numbers, truth values or dates.
fn is_row_of_units(row: &Row, below: &[Row], dialect: Dialect) -> bool {
    let is_measured = |text: &str| {
        dialect.cell(text).is_value() || moment(text, dialect.delimiter).is_some() || is_date(text)
    };
    let is_missing = |text: &str| matches!(dialect.cell(text), Cell::Empty | Cell::Placeholder);
    let is_measured_below = |&column: &usize| {
        let cells = Vec::from_iter(below.iter().map(|step| step.cell(column)));
        let present = || cells.iter().filter(|cell| !is_missing(cell));
        let measured = present().filter(|cell| is_measured(cell)).count();
        // A header that comes again brings a few cells of text.
        let others = present().count() - measured;
        measured > 0 && 4 * others <= measured && !cells.contains(&row.cell(column))
    };
    let filled_columns = (0..row.fields.len()).filter(|&column| !is_missing(row.cell(column)));
    let (above_numbers, above_text): (Vec<usize>, Vec<usize>) =
        filled_columns.partition(is_measured_below);
    // `x` and `z` are the unknown values of a simulation.
    let is_unknown = |text: &str| text.chars().all(|letter| "xXzZ".contains(letter));
    let is_surely_a_unit = |&column: &usize| {
        let text = row.cell(column);
        time_unit(text).is_some() || text.starts_with(['[', '(']) || text.starts_with("--")
    };
    if above_numbers.first().is_some_and(is_surely_a_unit) {
        return true;
    }
    let has_a_value = row.fields.iter().any(|field| is_measured(&field.text));
    let has_units = above_numbers.iter().any(|&column| !is_unknown(row.cell(column)));
    let is_alone_in_row = above_text.is_empty() && row.fields.len() > 1;
    !has_a_value && has_units && (above_numbers.len() > 1 || is_alone_in_row)
}
