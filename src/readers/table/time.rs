//! The columns that say when each step was, and the order of the steps.
//!
//! The rows are sorted only if the user or the standard names the column for that. Any other table must be in order
//! already, since a time that runs backwards may as well mean another run, or a clock that was set.

use std::cmp::Ordering;

use automata::text::{Fault, Parsed};
use automata::words::{Number, VariableType};
use automata::{message, shown};
use traces::is_placeholder;

use super::cells::Typed;
use super::moments::{
    DATE_ORDERS, DateOrder, is_surely_a_moment, is_time_unit, may_depend_on_order, moment,
};
use super::spelling::number;
use super::{Rows, Table, column_named};
use crate::columns::Observed;
use crate::options::NONE;

const TIMESTAMP: &str = "time:timestamp";
/// A name of the time has one of these words, and beside it at most units and the qualifiers.
const TIMES: [&str; 9] =
    ["time", "timestamp", "date", "datetime", "elapsed", "zeit", "uhrzeit", "datum", "simtime"];
const QUALIFIERS: [&str; 13] = [
    "stamp",
    "in",
    "utc",
    "local",
    "unix",
    "epoch",
    "sim",
    "simulation",
    "event",
    "log",
    "wall",
    "abs",
    "rel",
];
/// The first words of the names of columns that may number the steps, or be counters of the system itself.
const COUNTS: [&str; 9] = ["step", "tick", "index", "row", "seq", "cycle", "sample", "t", "ts"];

fn words_of(name: &str) -> Vec<String> {
    let words = name.split(|character: char| !character.is_alphabetic());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Such as `Time (s)` or `start_timestamp`, but not `time_left`.
pub(super) fn is_named_as_time(name: &str) -> bool {
    let words = words_of(name);
    let is_time = |word: &String| TIMES.contains(&&**word);
    let fits = |word: &String| is_time(word) || QUALIFIERS.contains(&&**word) || is_time_unit(word);
    words.last().is_some_and(|word| word == "timestamp")
        || (words.iter().any(is_time) && words.iter().all(fits))
}

/// A name without a word, such as `#`, numbers the rows.
pub(super) fn is_named_like_a_count(name: &str) -> bool {
    words_of(name).first().is_none_or(|word| COUNTS.contains(&&**word) || TIMES.contains(&&**word))
}

impl Typed<'_> {
    /// `Some(None)` if the cell is empty, and `None` if it is no time.
    #[inline]
    fn moment_in(&self, row: u32, order: DateOrder) -> Option<Option<Number>> {
        match self.cells.at(row as usize) {
            cell if is_placeholder(cell) => Some(None),
            cell if self.kind < Some(VariableType::Text) => number(cell, self.mark).map(Some),
            cell => moment(cell, order)
                .or_else(|| Number::parse(cell).filter(|it| *it == Number::ZERO))
                .map(Some),
        }
    }

    /// For each row, how its time compares with the last one in its run. Fails with a row that has no time.
    fn trend(&self, runs: &[Rows], order: DateOrder) -> Result<Vec<Option<Ordering>>, u32> {
        let mut trend = vec![None; runs.iter().map(Vec::len).sum()];
        for rows in runs {
            let mut last = None;
            for &row in rows {
                if let Some(moment) = self.moment_in(row, order).ok_or(row)? {
                    trend[row as usize] = last.as_ref().map(|last| moment.cmp(last));
                    last = Some(moment);
                }
            }
        }
        Ok(trend)
    }

    /// Its type, and how it moves if it may number the steps.
    pub fn observed(&self, runs: &[Rows]) -> Observed {
        let may_count = is_named_like_a_count(self.name()) && !is_named_as_time(self.name());
        let trend = may_count
            .then(|| self.trend(runs, DateOrder::DayFirst).ok())
            .flatten()
            .unwrap_or_default();
        let count = |order| trend.iter().filter(|&&step| step == Some(order)).count();
        let steps = trend.iter().flatten().count();
        Observed {
            kind: self.kind,
            steps,
            rises: count(Ordering::Greater),
            falls: count(Ordering::Less),
        }
    }
}

/// The time of a table. It may be spread over several columns, such as a date and a time of day.
pub(super) struct Time<'a> {
    table: &'a Table,
    columns: Vec<Typed<'a>>,
    /// The columns that may number the steps. They stand in if there is no time.
    counts: Vec<Typed<'a>>,
    treatment: Treatment,
}

#[derive(PartialEq)]
enum Treatment {
    Sort,
    Verify,
    Ignore,
}

impl<'a> Time<'a> {
    /// `named` is what the user has said. A table that `has_cases` is sorted by the standard's column.
    pub fn of(
        table: &'a Table,
        all: &[Typed<'a>],
        named: Option<&str>,
        has_cases: bool,
    ) -> Parsed<Self> {
        let those =
            |wanted: &dyn Fn(&Typed) -> bool| Vec::from_iter(all.iter().copied().filter(wanted));
        let starts_with =
            |column: &Typed, test: fn(&str) -> bool| column.cells.first_known().is_some_and(test);
        let has_digit = |cell: &str| cell.contains(|it: char| it.is_ascii_digit());
        let mut treatment = Treatment::Sort;
        let mut columns = match named.filter(|&name| name != NONE) {
            Some(name) if let Ok(column) = column_named(all, name, "time", table) => vec![column],
            Some(names) => names
                .split(',')
                .map(|name| column_named(all, name.trim(), "time", table))
                .collect::<Parsed<_>>()?,
            None => those(&|column| has_cases && column.name().eq_ignore_ascii_case(TIMESTAMP)),
        };
        // The events of a trace in XES are in order by the standard, whatever other attributes they have.
        let may_have_other_time = table.trace_starts.is_none();
        if columns.is_empty() && may_have_other_time {
            treatment = Treatment::Verify;
            columns =
                those(&|column| is_named_as_time(column.name()) && starts_with(column, has_digit));
        }
        if columns.is_empty() && may_have_other_time {
            columns = those(&|column| starts_with(column, is_surely_a_moment));
        }
        if named == Some(NONE) {
            treatment = Treatment::Ignore;
        }
        let is_count = |column: &Typed| {
            is_named_like_a_count(column.name()) && column.kind > Some(VariableType::Boolean)
        };
        let counts = those(&|column| columns.is_empty() && may_have_other_time && is_count(column));
        Ok(Self { table, columns, counts, treatment })
    }

    pub fn has(&self, column: &Typed) -> bool {
        self.columns.iter().any(|time| std::ptr::eq(time.cells, column.cells))
    }

    /// Whether the time begins anew between two rows. `None` if nothing tells.
    pub fn starts_again(&self, earlier: u32, later: u32) -> Option<bool> {
        let step = |column: &Typed| {
            let in_order = |order| {
                Some(column.moment_in(later, order)??.cmp(&column.moment_in(earlier, order)??))
            };
            DATE_ORDERS.into_iter().filter_map(in_order).max()
        };
        match self.columns.iter().filter_map(step).max() {
            Some(step) => Some(step.is_lt()),
            None => self.counts.iter().filter_map(step).min().map(Ordering::is_lt),
        }
    }

    /// Sorts the rows of each run, or fails if they are out of order.
    pub fn put_in_order(&self, runs: &mut [Rows]) -> Parsed<()> {
        if self.treatment == Treatment::Ignore {
            return Ok(());
        }
        for count in &self.counts {
            let Observed { steps, falls, .. } = count.observed(runs);
            let second_row = runs.iter().find_map(|rows| rows.get(1));
            if let Some(&row) = second_row.filter(|_| falls == steps && steps > 0) {
                return Err(self.runs_backwards(count, row));
            }
        }
        let has_two_readings = |column: &Typed| {
            column.kind == Some(VariableType::Text)
                && column.cells.first_known().is_some_and(may_depend_on_order)
        };
        let orders = &DATE_ORDERS[..1 + usize::from(self.columns.iter().any(has_two_readings))];
        let mut readings = Vec::new();
        let mut faults = Vec::new();
        for &order in orders {
            match self.first_step_back(runs, order) {
                Ok(None) if self.treatment == Treatment::Verify => return Ok(()),
                Ok(step_back) => readings.push((order, step_back)),
                Err(fault) => faults.push(fault),
            }
        }
        let Some(&(order, _)) = readings.first() else {
            return Err(faults
                .into_iter()
                .max_by_key(|fault| fault.offset)
                .expect("each order has failed"));
        };
        let Some((column, row)) = readings.iter().find_map(|reading| reading.1) else {
            return Ok(());
        };
        if self.treatment == Treatment::Verify {
            return Err(self.runs_backwards(&self.columns[column], row));
        }
        for rows in runs {
            let sorted = self.sorted(rows, order)?;
            if readings.len() > 1 && self.sorted(rows, readings[1].0)? != sorted {
                let cause = "the order of this run depends on whether its dates begin with the day or the month";
                return Err(self.fault(rows[0], cause.into()).hint("write them as in 2024-01-31"));
            }
            *rows = sorted;
        }
        Ok(())
    }

    /// The column and the row at which a part of the time falls, while no other part rises.
    fn first_step_back(&self, runs: &[Rows], order: DateOrder) -> Parsed<Option<(usize, u32)>> {
        let trend_of = |column: &Typed| {
            // One word among numbers makes a column of text, so that word is to blame.
            let is_word = |&row: &u32| {
                column.moment_in(row, order).is_none()
                    && number(column.cells.at(row as usize), column.mark).is_none()
            };
            column.trend(runs, order).map_err(|first| {
                let word = runs.iter().flatten().copied().find(is_word);
                self.unreadable(column, word.unwrap_or(first))
            })
        };
        let trends: Vec<_> = self.columns.iter().map(trend_of).collect::<Parsed<_>>()?;
        let step_back = |row: usize| {
            let place_with = |wanted| trends.iter().position(|trend| trend[row] == Some(wanted));
            let column = place_with(Ordering::Less)?;
            let rising = place_with(Ordering::Greater);
            // The user names the most significant part first.
            let is_excused =
                rising.is_some_and(|rising| self.treatment == Treatment::Verify || rising < column);
            (!is_excused).then_some((column, row as u32))
        };
        Ok((0..trends.first().map_or(0, Vec::len)).find_map(step_back))
    }

    /// Rows with the same time keep their order.
    fn sorted(&self, rows: &[u32], order: DateOrder) -> Parsed<Rows> {
        let with_time = |&row: &u32| {
            let part = |column: &Typed| {
                column.moment_in(row, order).flatten().ok_or_else(|| self.unreadable(column, row))
            };
            Ok((self.columns.iter().map(part).collect::<Parsed<Vec<_>>>()?, row))
        };
        let mut timed: Vec<_> = rows.iter().map(with_time).collect::<Parsed<_>>()?;
        timed.sort_unstable();
        Ok(timed.into_iter().map(|(_, row)| row).collect())
    }

    fn fault(&self, row: u32, cause: String) -> Fault {
        Fault::new(self.table.place_of(row as usize), cause)
    }

    fn unreadable(&self, column: &Typed, row: u32) -> Fault {
        let cause = match column.cells.at(row as usize) {
            "" => format!(
                "this step has no {}, which is needed to put it in order",
                shown(column.name())
            ),
            cell => format!("{} in the column {} is no time", shown(cell), shown(column.name())),
        };
        self.fault(row, cause).hint("the option `time` none keeps the order of the file")
    }

    fn runs_backwards(&self, column: &Typed, row: u32) -> Fault {
        self.fault(
            row,
            format!("the time in the column {} runs backwards here", shown(column.name())),
        )
        .hint(message![
            "the option `time` sorts the steps by a column, or with `none` keeps their order; ",
            "if another run begins here, the option `case` names the column that tells"
        ])
    }
}
