//! Sorts the rows of a table into runs, by its case column or at its repeated headers.

use automata::shown;
use automata::text::{Fault, Parsed};
use automata::words::VariableType;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::cells::Typed;
use super::time::Time;
use super::{Rows, Table, column_named};
use crate::options::{NONE, ReadOptions};

/// The columns that part a table into runs without being asked to.
const CASE_COLUMNS: [&str; 2] = ["trace", "case:concept:name"];
/// For the option `case`, this says that each repeated header starts a run.
const HEADER: &str = "header";

/// Such as `Case ID`, `session_id`, `orderId` or `Pid`.
pub(super) fn is_named_like_a_case(name: &str) -> bool {
    const WHOLE: [&str; 9] =
        ["case", "run", "session", "pid", "episode", "instance", "trial", "job", "thread"];
    const WITH_ID: [&str; 19] = [
        "trace",
        "process",
        "order",
        "request",
        "transaction",
        "txn",
        "tx",
        "user",
        "block",
        "ticket",
        "task",
        "connection",
        "conn",
        "correlation",
        "flow",
        "patient",
        "customer",
        "device",
        "test",
    ];
    let letters =
        String::from_iter(name.chars().filter(char::is_ascii_alphabetic)).to_ascii_lowercase();
    let stem =
        ["id", "no", "nr", "number", "name"].iter().find_map(|suffix| letters.strip_suffix(suffix));
    CASE_COLUMNS.iter().any(|usual| usual.eq_ignore_ascii_case(name))
        || WHOLE.contains(&stem.unwrap_or(&letters))
        || WHOLE.contains(&letters.as_str())
        || stem.is_some_and(|stem| WITH_ID.contains(&stem))
}

/// The column that says which run each row belongs to, if there is one.
pub(super) fn case_column<'a>(
    table: &Table,
    all: &[Typed<'a>],
    named: Option<&str>,
) -> Parsed<Option<Typed<'a>>> {
    let with_name = |name| column_named(all, name, "case", table);
    match named {
        _ if table.trace_starts.is_some() => Ok(None),
        None => Ok(CASE_COLUMNS.into_iter().find_map(|name| with_name(name).ok())),
        Some(NONE | HEADER) => Ok(None),
        Some(name) => with_name(name).map(Some),
    }
}

/// The rows of each run, in the order of the file.
pub(super) fn runs(
    table: &Table,
    all: &[Typed],
    case: Option<Typed>,
    time: &Time,
    options: &ReadOptions,
) -> Parsed<Vec<Rows>> {
    let is_asked = options.case.is_some();
    if let Some(traces) = &table.trace_starts {
        return Ok(split_at(traces.iter().map(|trace| trace.row), table));
    } else if let Some(column) = case {
        let runs = by_case(table, column)?;
        let may_be_signal = !is_asked
            && column.name().eq_ignore_ascii_case("trace")
            && may_be_signal(column, &runs, time);
        return if may_be_signal { Err(doubt_about(column, table)) } else { Ok(runs) };
    }
    let is_variable = |column: &&Typed| {
        options.variables.iter().any(|name| name.eq_ignore_ascii_case(column.name()))
    };
    if let Some(&column) =
        all.iter().filter(|it| !is_asked && !is_variable(it)).find(|it| may_name_runs(it))
    {
        return Err(doubt_about(column, table));
    }
    let headers =
        if options.case.as_deref() == Some(NONE) { &[][..] } else { &table.repeated_headers };
    if let Some(header) =
        headers.iter().find(|it| !is_asked && time.starts_again(it.row - 1, it.row) != Some(true))
    {
        return Err(Fault::new(
            header.place,
            "the header comes again here, and may or may not start another run",
        )
        .hint("give the option `case` the value `header` if it does, and `none` if it does not"));
    }
    Ok(split_at([0].into_iter().chain(headers.iter().map(|header| header.row)), table))
}

fn split_at(starts: impl Iterator<Item = u32>, table: &Table) -> Vec<Rows> {
    let bounds = Vec::from_iter(starts.chain([table.places.len() as u32]));
    bounds.windows(2).map(|bounds| (bounds[0]..bounds[1]).collect()).collect()
}

fn by_case(table: &Table, column: Typed) -> Parsed<Vec<Rows>> {
    let mut runs = IndexMap::<&str, Rows, FxBuildHasher>::default();
    for row in 0..table.places.len() {
        match column.cells.at(row) {
            "" => {
                let cause = format!("this row has nothing in the column {}", shown(column.name()));
                return Err(Fault::new(table.place_of(row), cause));
            }
            case => runs.entry(case).or_default().push(row as u32),
        }
    }
    Ok(runs.into_values().collect())
}

/// A column of truth values names two `runs` only if they are numbered, and one begins anew when the other has ended.
fn may_be_signal(column: Typed, runs: &[Rows], time: &Time) -> bool {
    let [first, second] = runs else { return false };
    let is_numbered = column.cells.at(0).starts_with(['0', '1']);
    let follows = first
        .last()
        .is_some_and(|&last| last < second[0] && time.starts_again(last, second[0]) != Some(false));
    column.kind == Some(VariableType::Boolean) && !(is_numbered && follows)
}

/// Whether a column is named like a case, and has several values of which some come again.
fn may_name_runs(column: &Typed) -> bool {
    let is_flag =
        column.kind == Some(VariableType::Boolean) && !column.name().to_lowercase().ends_with("id");
    if !is_named_like_a_case(column.name()) || is_flag {
        return false;
    }
    let filled = || column.cells.iter().map(|(_, cell)| cell).filter(|cell| !cell.is_empty());
    (2..filled().count()).contains(&FxHashSet::from_iter(filled()).len())
}

fn doubt_about(column: Typed, table: &Table) -> Fault {
    let cause = format!(
        "the column {} may name the run of each row, or be a variable of one run",
        shown(column.name())
    );
    Fault::new(table.header_place, cause)
        .hint("give the option `case` the name of that column, or `none`")
}
