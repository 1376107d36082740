//! A table of steps: CSV with a column for each variable and a row for each step. A column `trace` parts
//! several traces, whose rows may be mixed.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::datum::Datum;
use super::lassos::Lassos;
use super::table_layout::{Layout, datum, is_comment, truth};
use crate::formats::sample::csv_rows::{Field, next_line, read_row};
use crate::formats::source::{Fault, Parsed, shown};
use crate::words::composed;

/// How the names of columns begin that only say when a step was.
const CLOCKS: [&str; 13] = [
    "time",
    "timestamp",
    "date",
    "datetime",
    "step",
    "tick",
    "index",
    "row",
    "seq",
    "cycle",
    "t",
    "ts",
    "unnamed",
];
/// What programs write for an empty cell. Only among Booleans can it be told from a value.
const PLACEHOLDERS: [&str; 6] = ["na", "n/a", "#n/a", "nan", "null", "none"];

struct Column {
    name: String,
    has_booleans: bool,
    has_others: bool,
    /// How often it has risen from one step to the next, if it is named like a clock and has never fallen.
    rises: Option<usize>,
}

impl Column {
    fn new(name: &str) -> Self {
        let first = name.split(|c: char| !c.is_alphabetic()).next().unwrap_or(name).to_lowercase();
        let rises = (first.is_empty() || CLOCKS.contains(&&*first)).then_some(0);
        Self { name: composed(name).into_owned(), has_booleans: false, has_others: false, rises }
    }

    fn note(&mut self, cell: &str) {
        if truth(cell).is_some() {
            self.has_booleans = true;
        } else if !self.has_others && !cell.is_empty() {
            self.has_others = !PLACEHOLDERS.iter().any(|own| own.eq_ignore_ascii_case(cell));
        }
    }

    fn note_change(&mut self, before: &str, after: &str) {
        let number = |cell: &str| cell.replace(',', ".").parse::<f64>().ok();
        let has_risen = number(before).zip(number(after)).map_or(before < after, |(a, b)| a < b);
        // Dates are not always spelled so that they sort.
        let is_date = || after.contains(':') && after.starts_with(|c: char| c.is_ascii_digit());
        self.rises = self.rises.filter(|_| has_risen || is_date()).map(|rises| rises + 1);
    }
}

/// The offsets of the rows of one trace, and the last cell of each column that may be a clock.
#[derive(Default)]
struct Steps<'a> {
    rows: Vec<usize>,
    clocks: Vec<Cow<'a, str>>,
}

struct Table<'a> {
    /// The offset of its header.
    header: usize,
    delimiter: char,
    columns: Vec<Column>,
    /// The place of the column `trace`.
    parting: Option<usize>,
    /// By the cell in that column, or else by the headers before them.
    traces: IndexMap<(Cow<'a, str>, usize), Steps<'a>>,
}

/// As [`read_row`], but a value has one spelling, whichever way a keyboard makes accents and digits.
fn read_cells<'a>(
    text: &'a str,
    offset: usize,
    delimiter: char,
    cells: &mut Vec<Field<'a>>,
) -> Parsed<usize> {
    let end = read_row(text, offset, delimiter, usize::MAX, cells)?;
    let narrow = |character| match character {
        '０'..='９' => char::from(b'0' + (u32::from(character) - u32::from('０')) as u8),
        _ => character,
    };
    for cell in cells.iter_mut().filter(|cell| !cell.text.is_ascii()) {
        cell.text = String::from_iter(composed(&cell.text).chars().map(narrow)).into();
    }
    Ok(end)
}

/// A column is Boolean if it has only truth values or 0 and 1, and is not among the `numbers`.
pub(super) fn read(text: &str, numbers: &[String], lassos: &mut Lassos) -> Parsed<()> {
    let table = Table::scan(text, lassos)?;
    let variables = table.variables(numbers, lassos)?;
    let (mut fields, mut before) = (Vec::new(), Vec::<Field>::new());
    for Steps { rows, .. } in table.traces.values() {
        before.clear();
        for &offset in rows {
            read_cells(text, offset, table.delimiter, &mut fields)?;
            for &(place, is_boolean) in &variables {
                let Field { text: cell, offset, .. } = &fields[place];
                if before.get(place).is_some_and(|own| own.text == *cell) {
                    continue;
                }
                let value = match is_boolean {
                    true => truth(cell).map(Datum::Boolean),
                    false => (!cell.is_empty()).then(|| datum(cell, table.delimiter)),
                };
                if value.is_none() && lassos.warnings.len() < 2 {
                    let cause =
                        "this cell has no value, so no proposition of its column holds there";
                    lassos.warnings.push(Fault::new(*offset, cause));
                }
                lassos.set(&table.columns[place].name, value.as_ref(), *offset)?;
            }
            lassos.end_letter(offset)?;
            std::mem::swap(&mut fields, &mut before);
        }
        lassos.end_finite_trace(rows[0], "");
    }
    Ok(())
}

impl<'a> Table<'a> {
    /// Finds the rows of each trace, and what kinds of value each column has.
    fn scan(text: &'a str, lassos: &mut Lassos) -> Parsed<Self> {
        let (Layout { delimiter, header }, _) = Layout::of(text);
        let header = header
            .ok_or_else(|| Fault::new(0, "no row names the variables of this table of steps"))?;
        let (mut names, mut fields, mut headers) = (Vec::new(), Vec::new(), 0);
        let mut start = read_cells(text, header, delimiter, &mut names)?;
        while names.pop_if(|name| name.text.is_empty()).is_some() {}
        let mut this = Self {
            header,
            delimiter,
            columns: names.iter().map(|name| Column::new(&name.text)).collect(),
            parting: names.iter().position(|name| name.text.eq_ignore_ascii_case("trace")),
            traces: IndexMap::new(),
        };
        while start < text.len() {
            let offset = start;
            start = next_line(text, offset);
            if is_comment(&text[offset..start]) {
                continue;
            }
            start = read_cells(text, offset, delimiter, &mut fields)?;
            let filled =
                fields.iter().rposition(|field| !field.text.is_empty()).map_or(0, |last| last + 1);
            let is_header = || {
                filled == names.len()
                    && fields
                        .iter()
                        .take(filled)
                        .all(|own| names.iter().any(|name| name.text == own.text))
            };
            if filled == 0 {
                continue;
            } else if fields.len() < names.len() || filled > names.len() {
                let cells = if filled > names.len() { filled } else { fields.len() };
                let cause =
                    format!("this row has {cells} cells, but the header has {}", names.len());
                return Err(Fault::new(offset, cause));
            } else if !is_header() {
                this.add_row(offset, &fields, headers)?;
            } else if fields.iter().zip(&names).any(|(own, name)| own.text != name.text) {
                return Err(Fault::new(offset, "this header has the columns in another order")
                    .hint("name each table as a file of its own"));
            } else if this.parting.is_none() {
                let cause = "this header repeats the first, and is taken to start another trace";
                lassos.warnings.extend((headers == 0).then(|| Fault::new(offset, cause)));
                headers += 1;
            }
        }
        if this.traces.is_empty() {
            return Err(Fault::new(header, "this table of steps has no row below its header"));
        }
        Ok(this)
    }

    fn add_row(&mut self, offset: usize, fields: &[Field<'a>], headers: usize) -> Parsed<()> {
        let id = self.parting.map(|place| fields[place].text.clone());
        if id.as_ref().is_some_and(|id| id.is_empty()) {
            return Err(Fault::new(offset, "this row has nothing in the column `trace`"));
        }
        let steps = self.traces.entry((id.unwrap_or_default(), headers)).or_default();
        steps.clocks.resize(self.columns.len(), Cow::default());
        for ((column, field), clock) in self.columns.iter_mut().zip(fields).zip(&mut steps.clocks) {
            column.note(&field.text);
            if column.rises.is_some() && *clock != field.text {
                let before = std::mem::replace(clock, field.text.clone());
                if !steps.rows.is_empty() {
                    column.note_change(&before, clock);
                }
            }
        }
        steps.rows.push(offset);
        Ok(())
    }

    /// The columns to read, each with whether it is Boolean.
    fn variables(&self, numbers: &[String], lassos: &mut Lassos) -> Parsed<Vec<(usize, bool)>> {
        let changes: usize = self.traces.values().map(|steps| steps.rows.len() - 1).sum();
        let mut variables = Vec::new();
        for (place, Column { name, has_booleans, has_others, rises }) in
            self.columns.iter().enumerate()
        {
            if Some(place) == self.parting || !lassos.selection.keeps(name) {
                continue;
            }
            let is_clock = rises.is_some_and(|rises| rises >= changes.clamp(1, 2));
            if name.is_empty() || (is_clock && lassos.selection.is_whole()) {
                let what = if name.is_empty() {
                    format!("column {} has no name", place + 1)
                } else {
                    format!("the column {} only tells the time", shown(name))
                };
                lassos.notes.extend(
                    (*has_booleans || *has_others).then(|| format!("{what}, and is left out")),
                );
            } else if self.columns[..place].iter().any(|other| other.name == *name) {
                return Err(Fault::new(
                    self.header,
                    format!("two columns are called {}", shown(name)),
                ));
            } else {
                variables.push((place, *has_booleans && !has_others && !numbers.contains(name)));
            }
        }
        Ok(variables)
    }
}
