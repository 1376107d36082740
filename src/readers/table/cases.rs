//! Sorts the rows of a table into runs, by its case column or at its repeated headers.

use automata::shown;
use automata::text::{Fault, Parsed};
use automata::words::VariableType;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::time::Time;
use super::{Earlier, Rows, Runs, Table, Typed, column_named};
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
    earlier: &mut Earlier,
) -> Parsed<Runs> {
    let is_asked = options.case.is_some();
    let case_name = case.map(|column| column.name().to_owned());
    if earlier.runs > 0 && earlier.case_column != case_name {
        let cause = format!(
            "the rows above have nothing in the column {}",
            shown(&case_name.unwrap_or_default())
        );
        return Err(Fault::new(table.place_of(0), cause));
    }
    earlier.case_column = case_name;
    if let Some(traces) = &table.trace_starts {
        return Ok(split_at(traces.iter().map(|trace| trace.row), 0, table));
    } else if let Some(column) = case {
        let runs = by_case(table, column, earlier)?;
        let may_be_signal = !is_asked
            && column.name().eq_ignore_ascii_case("trace")
            && earlier.cases.len() == 2
            && may_be_signal(column, &runs, time, earlier);
        return if may_be_signal { Err(doubt_about(column, table)) } else { Ok(runs) };
    }
    let is_variable = |column: &&Typed| {
        options.variables.iter().any(|name| name.eq_ignore_ascii_case(column.name()))
    };
    if let Some(&column) =
        all.iter().filter(|it| !is_asked && !is_variable(it)).find(|it| may_name_runs(it, earlier))
    {
        return Err(doubt_about(column, table));
    }
    let headers =
        if options.case.as_deref() == Some(NONE) { &[][..] } else { &table.repeated_headers };
    let last_run = earlier.runs.saturating_sub(1);
    if let Some(header) = headers
        .iter()
        .find(|it| !is_asked && time.starts_again(it.row, last_run, earlier) != Some(true))
    {
        return Err(Fault::new(
            header.place,
            "the header comes again here, and may or may not start another run",
        )
        .hint("give the option `case` the value `header` if it does, and `none` if it does not"));
    }
    let begins_anew = headers.first().is_some_and(|header| header.row == 0);
    let starts =
        (!begins_anew).then_some(0).into_iter().chain(headers.iter().map(|header| header.row));
    Ok(split_at(starts, last_run + usize::from(begins_anew), table))
}

/// The runs that begin in the rows `starts`, and are numbered from `first_ordinal` on.
fn split_at(starts: impl Iterator<Item = u32>, first_ordinal: usize, table: &Table) -> Runs {
    let bounds = Vec::from_iter(starts.chain([table.places.len() as u32]));
    let rows =
        Vec::from_iter(bounds.windows(2).map(|bounds| Rows::from_iter(bounds[0]..bounds[1])));
    Runs { ordinals: (first_ordinal..first_ordinal + rows.len()).collect(), rows }
}

fn by_case(table: &Table, column: Typed, earlier: &mut Earlier) -> Parsed<Runs> {
    let mut runs = IndexMap::<&str, Rows, FxBuildHasher>::default();
    // The rows of a run mostly follow each other, and then need no lookup.
    let mut last = ("", 0);
    for row in 0..table.places.len() {
        match column.cells.at(row) {
            "" => {
                let cause = format!("this row has nothing in the column {}", shown(column.name()));
                return Err(Fault::new(table.place_of(row), cause));
            }
            case if case == last.0 => {}
            case => {
                let entry = runs.entry(case);
                last = (case, entry.index());
                entry.or_default();
            }
        }
        runs[last.1].push(row as u32);
    }
    let ordinals = runs.keys().map(|&case| earlier.cases.insert_full(case.into()).0).collect();
    Ok(Runs { rows: runs.into_values().collect(), ordinals })
}

/// A column of truth values names two `runs` only if they are numbered, and one begins anew when the other has ended.
fn may_be_signal(column: Typed, runs: &Runs, time: &Time, earlier: &Earlier) -> bool {
    let is_numbered = earlier.cases[0].starts_with(['0', '1']);
    let follows = match (&runs.ordinals[..], &runs.rows[..]) {
        ([1], _) if earlier.runs == 2 => true,
        ([1], _) => time.starts_again(0, 0, earlier) != Some(false),
        ([0, 1], [first, second]) => {
            earlier.runs < 2
                && first.len() == second[0] as usize
                && time.starts_again(second[0], 0, earlier) != Some(false)
        }
        _ => false,
    };
    column.kind == Some(VariableType::Boolean) && !(is_numbered && follows)
}

/// Whether a column is named like a case, and has several values of which some come again.
fn may_name_runs(column: &Typed, earlier: &mut Earlier) -> bool {
    /// A column with a new value in each step may not make the memory grow.
    const MOST_REMEMBERED: usize = 1 << 16;
    if !is_named_like_a_case(column.name()) {
        return false;
    }
    let is_flag =
        column.kind == Some(VariableType::Boolean) && !column.name().to_lowercase().ends_with("id");
    let filled = || column.cells.iter().map(|(_, cell)| cell).filter(|cell| !cell.is_empty());
    let values = FxHashSet::from_iter(filled());
    let so_far = earlier.column(column.name());
    so_far.has_repeats |=
        values.len() < filled().count() || values.iter().any(|&it| so_far.values.contains(it));
    let room = MOST_REMEMBERED.saturating_sub(so_far.values.len());
    so_far.values.extend(values.into_iter().take(room).map(String::from));
    !is_flag && so_far.has_repeats && so_far.values.len() > 1
}

fn doubt_about(column: Typed, table: &Table) -> Fault {
    let cause = format!(
        "the column {} may name the run of each row, or be a variable of one run",
        shown(column.name())
    );
    Fault::new(table.header_place, cause)
        .hint("give the option `case` the name of that column, or `none`")
}
