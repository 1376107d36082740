//! A table of steps: CSV with a column for each variable and a row for each step. A case column parts
//! several traces, whose rows may be mixed.
//!
//! The first lines give the `layout`. A `scan` of all rows tells what each column holds, and a second pass
//! then turns the rows into letters.

mod cells;
mod csv_rows;
mod header;
mod layout;
mod rows;
mod scan;

use automata::shown;
use automata::text::{Fault, Parsed};
use automata::words::Value;

use self::cells::{Cell, datum, is_unknown, text_datum};
use self::csv_rows::Field;
use self::layout::Layout;
pub use self::layout::{Likeness, has_only_values, likeness_to_table};
use self::rows::Dialect;
use self::scan::{Column, Scanned};
use super::columns::{ColumnKind, Observations, is_named_as_time};
use super::states::Collector;

const NO_VALUE: &str = "this cell has no value, so no proposition of its column holds there";

/// A column that is read.
struct Variable {
    place: usize,
    /// Its number in the recording.
    number: usize,
    kind: ColumnKind,
}

/// `in_all_files` is what all files show of the variables. A variable that it lacks goes by this file alone.
pub(super) fn read(
    text: &str,
    case: Option<&str>,
    in_all_files: &Observations,
    collector: &mut Collector,
) -> Parsed<()> {
    let layout = Layout::of(text).ok_or_else(|| {
        Fault::new(0, "no row names the variables of this table of steps")
            .hint("put their names above the values; NumPy's `savetxt` does that with `header=`")
    })?;
    let table = Scanned::new(text, &layout, case)?;
    if let Some(column) = table.likely_case_column() {
        let cause = format!(
            "this table is read as one run, but its column {} looks as if it names the run of each row",
            shown(&column.name)
        );
        collector.warnings.push(
            Fault::new(layout.header.offset, cause)
                .hint("the option `case` makes a run for each of its values"),
        );
    }
    if layout.described_rows > 0 {
        let rows = match layout.described_rows {
            1 => "the row below the header describes the columns, and is".into(),
            count => format!("the {count} rows below the header describe the columns, and are"),
        };
        collector.notes.push(format!("{rows} skipped").into());
    }
    if let Some(offset) = table.repeated_header {
        let cause = "this header repeats the first, and is taken to start another trace";
        collector.warnings.push(Fault::new(offset, cause));
    }
    let mut variables = Vec::new();
    let mut numbers_its_rows = table.trace_column.is_some();
    for (place, column) in table.columns.iter().enumerate() {
        if Some(place) == table.trace_column {
            continue;
        }
        let kind = kind_of(column, in_all_files, collector);
        numbers_its_rows |= kind == ColumnKind::Clock;
        if is_read(place, column, kind, collector) {
            let number = collector.recorder.variable(&column.name);
            if number < variables.len() {
                let cause = format!("two columns are called {}", shown(&column.name));
                return Err(Fault::new(layout.header.offset, cause));
            }
            collector.warnings.extend(warning_of_stray_text(column));
            variables.push(Variable { place, number, kind });
        }
    }
    let mut steps = 0;
    for trace in table.traces.values() {
        let rows = rows_with_steps(text, &trace.rows, &table.empty_rows, numbers_its_rows);
        read_trace(text, &rows, &variables, layout.dialect, collector)?;
        steps += rows.len();
    }
    let rows: usize = table.traces.values().map(|trace| trace.rows.len()).sum();
    if steps < rows || (table.trace_column.is_some() && !table.empty_rows.is_empty()) {
        let rows =
            if numbers_its_rows { "rows of empty cells" } else { "the empty rows at the end" };
        collector.notes.push(format!("{rows} are skipped").into());
    }
    Ok(())
}

/// A column without a name counts as a clock. One that the user has selected never does.
fn kind_of(column: &Column, in_all_files: &Observations, collector: &mut Collector) -> ColumnKind {
    if column.name.is_empty() {
        return ColumnKind::Clock;
    }
    collector.observations.entry(column.name.clone()).or_default().add(column.observed);
    let observed = in_all_files.get(&column.name).copied().unwrap_or(column.observed);
    match observed.kind(&column.name) {
        ColumnKind::Clock if collector.selection.names(&column.name) => observed.kind_of_values(),
        kind => kind,
    }
}

/// Whether the column at `place` makes propositions. The user is told why a clock does not.
fn is_read(place: usize, column: &Column, kind: ColumnKind, collector: &mut Collector) -> bool {
    if !collector.selection.keeps(&column.name) {
        return false;
    }
    let name = shown(&column.name);
    if let Some(offset) = column.first_fall
        && is_named_as_time(&column.name)
        && kind != ColumnKind::Boolean
        && collector.selection.is_whole()
    {
        let outcome = match kind {
            ColumnKind::Clock => "if another run begins here, name each run in a column `trace`",
            _ => "so it is taken for a variable in all files, and not for the time",
        };
        let cause = format!("the column {name} goes back here; {outcome}");
        collector.warnings.push(Fault::new(offset, cause));
    }
    let observed = column.observed;
    if kind == ColumnKind::Clock
        && (observed.has_truths || observed.has_numbers || observed.has_text)
    {
        collector.notes.push(match column.name.is_empty() {
            true => format!("column {} has no name, and is left out", place + 1).into(),
            false => format!("the column {name} only tells the time, and is left out").into(),
        });
    }
    kind != ColumnKind::Clock
}

/// A single cell such as `1 200` turns a column of numbers into text, which no comparison can use.
fn warning_of_stray_text(column: &Column) -> Option<Fault> {
    let offset = column.stray_text()?;
    let cause = format!(
        "this cell is neither a number nor a truth value, so the whole column {} is read as text",
        shown(&column.name)
    );
    Some(Fault::new(offset, cause).hint("write numbers without units or separators of thousands"))
}

/// Those of the `rows` of a trace that are steps.
///
/// pandas writes a row of empty cells for a step without values, and a spreadsheet for a gap or for the
/// padding below a table. A step would have a time or a number if the table `numbers_its_rows`.
fn rows_with_steps(
    text: &str,
    rows: &[usize],
    empty: &[usize],
    numbers_its_rows: bool,
) -> Vec<usize> {
    let is_empty = |offset: &usize| empty.binary_search(offset).is_ok();
    let mut steps = rows.to_vec();
    steps.retain(|offset| !(numbers_its_rows && is_empty(offset)));
    // A spreadsheet does not quote its padding.
    while steps.pop_if(|offset| is_empty(offset) && !text[*offset..].starts_with('"')).is_some() {}
    steps
}

fn read_trace(
    text: &str,
    rows: &[usize],
    variables: &[Variable],
    dialect: Dialect,
    collector: &mut Collector,
) -> Parsed<()> {
    let Some(&first_row) = rows.first() else { return Ok(()) };
    let mut fields = Vec::new();
    let mut fields_above = Vec::<Field>::new();
    for &offset in rows {
        dialect.read(text, offset, &mut fields)?;
        for variable in variables {
            let field = &fields[variable.place];
            if fields_above.get(variable.place).is_some_and(|above| above.text == field.text) {
                continue;
            }
            let value = value_of(&field.text, variable.kind, dialect, collector);
            if value == Value::Missing
                && collector.warnings.iter().all(|known| known.cause != NO_VALUE)
            {
                collector.warnings.push(Fault::new(field.offset, NO_VALUE));
            }
            collector.recorder.set(variable.number, value);
        }
        collector.end_letter(offset);
        std::mem::swap(&mut fields, &mut fields_above);
    }
    collector.end_finite_trace(first_row, "");
    Ok(())
}

fn value_of(text: &str, kind: ColumnKind, dialect: Dialect, collector: &mut Collector) -> Value {
    match (kind, dialect.cell(text)) {
        (ColumnKind::Boolean | ColumnKind::Number, Cell::Placeholder) if is_unknown(text) => {
            Value::Unknown
        }
        (ColumnKind::Boolean, cell) => cell.truth().map_or(Value::Missing, Value::Boolean),
        (_, Cell::Empty) | (ColumnKind::Number, Cell::Placeholder) => Value::Missing,
        (ColumnKind::Number, _) => collector.value_of(&datum(text, dialect.delimiter)),
        _ => collector.value_of(&text_datum(text, dialect.delimiter)),
    }
}
