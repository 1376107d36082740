//! The first pass over a table. It sorts the rows into traces, and notes what each column holds.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::cells::{Cell, is_date, moment};
use super::csv_rows::Field;
use super::layout::Layout;
use super::rows::Dialect;
use crate::columns::{Observed, is_named_like_a_clock};
use automata::text::{Fault, Parsed, next_line};
use automata::{message, shown};
use indexmap::IndexMap;

/// The columns that part a table into traces without being asked to.
const CASE_COLUMNS: [&str; 2] = ["trace", "case:concept:name"];
/// How so many rows fill a column tells whether it could part the table.
const TELLING_ROWS: usize = 2000;
/// With at least this many numbers or truth values for each cell of text, the text is likely a mistake. A column of
/// codes such as `1A` and `10` has a more even mix.
const VALUES_PER_STRAY_TEXT: usize = 4;

pub(super) struct Column {
    pub name: String,
    pub observed: Observed,
    may_be_clock: bool,
    /// The offset of the first cell that is less than the one above it, if it may be a clock.
    pub first_fall: Option<usize>,
    /// If its name sounds like that of a case column, this counts the first rows with each value.
    rows_by_value: Option<IndexMap<String, usize>>,
    /// How many of its cells are numbers or truth values.
    value_cells: usize,
    /// How many of its cells are text.
    text_cells: usize,
    /// The offset of the first cell with text.
    first_text: Option<usize>,
}

#[derive(Default)]
pub(super) struct Trace<'a> {
    /// The offset of each of its rows.
    pub rows: Vec<usize>,
    /// The last cell of each column that may be a clock.
    clocks: Vec<Cow<'a, str>>,
}

pub(super) struct Scanned<'a> {
    pub columns: Vec<Column>,
    /// The place of the case column.
    pub trace_column: Option<usize>,
    /// By the cell in that column, or else by the number of headers before them.
    pub traces: IndexMap<(Cow<'a, str>, usize), Trace<'a>>,
    /// The ascending offsets of the rows whose cells are all empty. They are among the rows of a trace,
    /// unless a column `trace` would have had to say which.
    pub empty_rows: Vec<usize>,
    /// The offset of the first header that repeats the first one, and so starts another trace.
    pub repeated_header: Option<usize>,
    headers: usize,
    dialect: Dialect,
}

impl Column {
    /// The offset of the first cell with text, if nearly all others are numbers or truth values.
    pub fn stray_text(&self) -> Option<usize> {
        self.first_text.filter(|_| self.value_cells >= VALUES_PER_STRAY_TEXT * self.text_cells)
    }

    fn observe(&mut self, cell: Cell, offset: usize) {
        self.value_cells += usize::from(cell.is_value());
        match cell {
            Cell::Empty | Cell::Placeholder => {}
            _ if cell.truth().is_some() => self.observed.has_truths = true,
            Cell::Number(_) => self.observed.has_numbers = true,
            Cell::Truth(_) | Cell::Text => {
                self.observed.has_text = true;
                self.text_cells += 1;
                self.first_text.get_or_insert(offset);
            }
        }
    }

    fn observe_step(&mut self, before: &str, after: &Field, delimiter: char) {
        let moments = moment(before, delimiter).zip(moment(&after.text, delimiter));
        let order = match moments {
            Some((earlier, later)) => earlier.total_cmp(&later),
            None if before == after.text => Ordering::Equal,
            // Dates are not always spelled so that they sort.
            None if is_date(&after.text) => Ordering::Less,
            None => before.cmp(&after.text),
        };
        self.observed.steps += 1;
        self.observed.rises += usize::from(order.is_lt());
        if order.is_gt() {
            self.observed.falls += 1;
            self.first_fall.get_or_insert(after.offset);
        }
    }
}

impl<'a> Scanned<'a> {
    pub fn new(text: &'a str, layout: &Layout, case: Option<&str>) -> Parsed<Self> {
        let headings = &layout.header.headings;
        let place_of = |name: &str| {
            let exact = headings.iter().position(|heading| heading.name == name);
            exact.or_else(|| {
                headings.iter().position(|heading| heading.name.eq_ignore_ascii_case(name))
            })
        };
        let trace_column = match case {
            None => CASE_COLUMNS.into_iter().find_map(place_of),
            Some(name) => Some(place_of(name).ok_or_else(|| {
                Fault::new(
                    layout.header.offset,
                    message![
                        "the option `case` names ",
                        format!("{}, but this table has no such column", shown(name))
                    ],
                )
            })?),
        };
        let columns = headings.iter().map(|heading| Column {
            name: heading.name.clone(),
            observed: Observed { has_numbers: heading.is_declared_number, ..Observed::default() },
            may_be_clock: is_named_like_a_clock(&heading.name),
            first_fall: None,
            rows_by_value: is_named_like_a_case(&heading.name).then(IndexMap::new),
            value_cells: 0,
            text_cells: 0,
            first_text: None,
        });
        let mut scanned = Self {
            columns: columns.collect(),
            trace_column,
            traces: IndexMap::new(),
            empty_rows: Vec::new(),
            repeated_header: None,
            headers: 0,
            dialect: layout.dialect,
        };
        scanned.read_rows(text, layout)?;
        if scanned.traces.is_empty() {
            let cause = "this table of steps has no row below its header";
            return Err(Fault::new(layout.header.offset, cause));
        }
        Ok(scanned)
    }

    /// A column that seems to number runs, if the table is read as one: it has several values, in several rows each.
    pub fn likely_case_column(&self) -> Option<&Column> {
        let parts_runs = |column: &&Column| {
            let rows = column.rows_by_value.iter().flat_map(IndexMap::values);
            let values = rows.clone().count();
            let is_boolean = column.observed.has_truths
                && !column.observed.has_numbers
                && !column.observed.has_text;
            values >= 2 && !is_boolean && 2 * rows.filter(|&&count| count > 1).count() > values
        };
        self.columns.iter().find(parts_runs).filter(|_| self.traces.len() == 1)
    }

    fn read_rows(&mut self, text: &'a str, layout: &Layout) -> Parsed<()> {
        let header = &layout.header;
        let header_line = line_at(text, header.offset);
        let described = Vec::from_iter(text[header.end..layout.start_of_steps].lines());
        let mut fields = Vec::new();
        let mut start = layout.start_of_steps;
        while start < text.len() {
            let offset = start;
            start = next_line(text, offset);
            let line = text[offset..start].trim_end_matches('\n');
            if line == header_line {
                self.begin_trace(offset);
                continue;
            }
            let is_blank = line.trim_matches(' ').is_empty();
            let is_described_again = self.headers > 0 && described.contains(&line);
            if is_blank || is_described_again || self.dialect.is_comment(line) {
                continue;
            }
            start = self.dialect.read(text, offset, &mut fields)?;
            self.add_row(offset, &fields, &header.cells)?;
        }
        Ok(())
    }

    fn begin_trace(&mut self, offset: usize) {
        let has_steps =
            self.traces.last().is_some_and(|((_, headers), _)| *headers == self.headers);
        if self.trace_column.is_none() && has_steps {
            self.repeated_header.get_or_insert(offset);
            self.headers += 1;
        }
    }

    fn add_row(&mut self, offset: usize, fields: &[Field<'a>], header: &[String]) -> Parsed<()> {
        let width = self.columns.len();
        let filled = fields.iter().rposition(|field| !field.text.is_empty()).map_or(0, |at| at + 1);
        let is_named = |field: &Field| header.iter().any(|name| *name == field.text);
        if filled == 0 {
            if fields.len() >= width {
                self.add_empty_row(offset);
            }
            Ok(())
        } else if filled == header.len() && fields[..filled].iter().all(is_named) {
            if fields.iter().zip(header).any(|(field, name)| field.text != *name) {
                return Err(Fault::new(offset, "this header has the columns in another order")
                    .hint("name each table as a file of its own"));
            }
            self.begin_trace(offset);
            Ok(())
        } else if fields.len() < width || filled > width {
            let cells = if filled > width { filled } else { fields.len() };
            let cause = format!("this row has {cells} cells, but the header has {width}");
            Err(Fault::new(offset, cause))
        } else {
            self.add_step(offset, fields)
        }
    }

    fn add_empty_row(&mut self, offset: usize) {
        self.empty_rows.push(offset);
        if self.trace_column.is_none() {
            self.traces.entry((Cow::default(), self.headers)).or_default().rows.push(offset);
        }
    }

    fn add_step(&mut self, offset: usize, fields: &[Field<'a>]) -> Parsed<()> {
        let name = self.trace_column.map(|place| fields[place].text.clone());
        if let Some(place) = self.trace_column.filter(|&place| fields[place].text.is_empty()) {
            return Err(Fault::new(
                offset,
                format!("this row has nothing in the column {}", shown(&self.columns[place].name)),
            ));
        }
        let trace = self.traces.entry((name.unwrap_or_default(), self.headers)).or_default();
        trace.clocks.resize(self.columns.len(), Cow::default());
        for ((column, field), clock) in self.columns.iter_mut().zip(fields).zip(&mut trace.clocks) {
            let cell = self.dialect.cell(&field.text);
            column.observe(cell, field.offset);
            if let Some(rows) = column
                .rows_by_value
                .as_mut()
                .filter(|_| trace.rows.len() < TELLING_ROWS && self.trace_column.is_none())
            {
                *rows.entry(field.text.to_string()).or_default() += 1;
            }
            if column.may_be_clock && !matches!(cell, Cell::Empty | Cell::Placeholder) {
                if !clock.is_empty() {
                    column.observe_step(clock, field, self.dialect.delimiter);
                }
                *clock = field.text.clone();
            }
        }
        trace.rows.push(offset);
        Ok(())
    }
}

/// Such as `Case ID`, `session_id`, `orderId` or `Pid`.
fn is_named_like_a_case(name: &str) -> bool {
    const WHOLE: [&str; 6] = ["case", "run", "session", "pid", "episode", "instance"];
    const WITH_ID: [&str; 12] = [
        "case",
        "run",
        "session",
        "trace",
        "process",
        "order",
        "request",
        "transaction",
        "user",
        "block",
        "job",
        "ticket",
    ];
    let letters =
        String::from_iter(name.chars().filter(char::is_ascii_alphabetic)).to_ascii_lowercase();
    let stem =
        ["id", "no", "number", "name"].iter().find_map(|suffix| letters.strip_suffix(suffix));
    WHOLE.contains(&letters.as_str()) || stem.is_some_and(|stem| WITH_ID.contains(&stem))
}

/// The whole line in which `offset` lies, without its end.
fn line_at(text: &str, offset: usize) -> &str {
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    text[start..next_line(text, offset)].trim_end_matches('\n')
}
