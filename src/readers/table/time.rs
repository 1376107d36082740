//! The columns that say when each step was, and the order of the steps.
//!
//! The rows are sorted only if the user or the standard names the column for that. Any other table must be in order
//! already, since a time that runs backwards may as well mean another run, or a clock that was set.

use std::cmp::Ordering;

use automata::text::{Fault, Parsed};
use automata::words::{Number, VariableType};
use automata::{message, shown};
use traces::is_placeholder;

use super::moments::{
    DATE_ORDERS, DateOrder, is_surely_a_moment, is_time_unit, may_depend_on_order, moment,
};
use super::spelling::number;
use super::{Earlier, Rows, Runs, Table, Typed, column_named};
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
    /// `Some(None)` if the `cell` is empty, and `None` if it is no time.
    #[inline]
    fn moment_of(&self, cell: &str, order: DateOrder) -> Option<Option<Number>> {
        match cell {
            _ if is_placeholder(cell) => Some(None),
            _ if self.kind < Some(VariableType::Text) => number(cell, self.mark).map(Some),
            _ => moment(cell, order)
                .or_else(|| Number::parse(cell).filter(|it| *it == Number::ZERO))
                .map(Some),
        }
    }

    #[inline]
    fn moment_in(&self, row: u32, order: DateOrder) -> Option<Option<Number>> {
        self.moment_of(self.cells.at(row as usize), order)
    }

    /// Its last time in the `earlier` pieces of the run with this `ordinal`.
    fn moment_before(&self, ordinal: usize, order: DateOrder, earlier: &Earlier) -> Option<Number> {
        self.moment_of(earlier.columns.get(self.name())?.last_cells.get(ordinal)?, order)?
    }

    /// For each row, how its time compares with the last one in its run. Fails with a row that has no time.
    fn trend(
        &self,
        runs: &Runs,
        order: DateOrder,
        earlier: &Earlier,
    ) -> Result<Vec<Option<Ordering>>, u32> {
        let mut trend = vec![None; runs.rows.iter().map(Vec::len).sum()];
        for (rows, &ordinal) in runs.rows.iter().zip(&runs.ordinals) {
            let mut last = self.moment_before(ordinal, order, earlier);
            let mut last_digits = None;
            for &row in rows {
                let digits = self.dense.and_then(|dense| dense.digits_at(row as usize));
                // Numbers that have been read need not be parsed again.
                if let Some((digits, last)) = digits.zip(last_digits) {
                    trend[row as usize] = Some(digits.cmp(&last));
                } else if let Some(moment) = self.moment_in(row, order).ok_or(row)? {
                    trend[row as usize] = last.as_ref().map(|last| moment.cmp(last));
                    last = Some(moment);
                }
                last_digits = digits.or(last_digits);
            }
        }
        Ok(trend)
    }

    /// Its type, and how it moves if it may number the steps.
    pub fn observed(&self, runs: &Runs, earlier: &Earlier) -> Observed {
        let may_count = is_named_like_a_count(self.name()) && !is_named_as_time(self.name());
        let trend = may_count
            .then(|| self.trend(runs, DateOrder::DayFirst, earlier).ok())
            .flatten()
            .unwrap_or_default();
        let count = |order| trend.iter().filter(|&&step| step == Some(order)).count();
        let rises = count(Ordering::Greater);
        let falls = count(Ordering::Less);
        Observed { kind: self.kind, steps: rises + falls + count(Ordering::Equal), rises, falls }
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

    /// Whether the rows are put in order, which takes all of them.
    pub fn sorts(&self) -> bool {
        self.treatment == Treatment::Sort && !self.columns.is_empty()
    }

    /// Whether the time begins anew in a `row`. Above the first row is the run with this `ordinal` in the `earlier`
    /// pieces. `None` if nothing tells.
    pub fn starts_again(&self, row: u32, ordinal: usize, earlier: &Earlier) -> Option<bool> {
        let step = |column: &Typed| {
            let in_order = |order| {
                let above = match row.checked_sub(1) {
                    Some(above) => column.moment_in(above, order)??,
                    None => column.moment_before(ordinal, order, earlier)?,
                };
                Some(column.moment_in(row, order)??.cmp(&above))
            };
            DATE_ORDERS.into_iter().filter_map(in_order).max()
        };
        match self.columns.iter().filter_map(step).max() {
            Some(step) => Some(step.is_lt()),
            None => self.counts.iter().filter_map(step).min().map(Ordering::is_lt),
        }
    }

    /// Notes the last time of each of the `runs`, for the next piece.
    pub fn note_ends(&self, runs: &Runs, earlier: &mut Earlier) {
        for column in self.columns.iter().chain(&self.counts) {
            let last_cells = &mut earlier.column(column.name()).last_cells;
            for (rows, &ordinal) in runs.rows.iter().zip(&runs.ordinals) {
                last_cells.resize(last_cells.len().max(ordinal + 1), String::new());
                let mut cells = rows.iter().map(|&row| column.cells.at(row as usize));
                cells
                    .rfind(|cell| !is_placeholder(cell))
                    .inspect(|&cell| cell.clone_into(&mut last_cells[ordinal]));
            }
        }
    }

    /// Fails if a count falls in each step. In a table that goes on, so many steps are taken to show that.
    fn check_counts(&self, runs: &Runs, earlier: &mut Earlier) -> Parsed<()> {
        const TELLING_STEPS: usize = 4096;
        for count in &self.counts {
            let so_far = earlier.column(count.name()).trend;
            if so_far.falls < so_far.steps {
                continue;
            }
            let here = count.observed(runs, earlier);
            let goes_on = earlier.goes_on;
            let all = &mut earlier.column(count.name()).trend;
            all.add(here);
            let is_falling =
                all.falls == all.steps && all.steps > if goes_on { TELLING_STEPS } else { 0 };
            if let Some(&row) = runs.rows.iter().find_map(|rows| rows.get(1)).filter(|_| is_falling)
            {
                return Err(self.runs_backwards(count, row));
            }
        }
        Ok(())
    }

    /// Sorts the rows of each run, or fails if they are out of order.
    pub fn put_in_order(&self, runs: &mut Runs, earlier: &mut Earlier) -> Parsed<()> {
        if self.treatment == Treatment::Ignore {
            return Ok(());
        }
        self.check_counts(runs, earlier)?;
        let has_two_readings = |column: &Typed| {
            column.kind == Some(VariableType::Text)
                && column.cells.first_known().is_some_and(may_depend_on_order)
        };
        let orders = &DATE_ORDERS[..1 + usize::from(self.columns.iter().any(has_two_readings))];
        let mut readings = Vec::new();
        let mut faults = Vec::new();
        let mut wrong_orders = Vec::new();
        for &order in
            orders.iter().filter(|order| orders.len() == 1 || !earlier.wrong_orders.contains(order))
        {
            match self.first_step_back(runs, order, earlier) {
                Ok(None) if self.treatment == Treatment::Verify && !earlier.goes_on => {
                    return Ok(());
                }
                Ok(step_back) => {
                    wrong_orders.extend(step_back.map(|_| order));
                    readings.push((order, step_back));
                }
                Err(fault) => {
                    wrong_orders.push(order);
                    faults.push(fault);
                }
            }
        }
        earlier.wrong_orders.extend(wrong_orders);
        if self.treatment == Treatment::Verify && readings.iter().any(|reading| reading.1.is_none())
        {
            return Ok(());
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
        for rows in &mut runs.rows {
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
    fn first_step_back(
        &self,
        runs: &Runs,
        order: DateOrder,
        earlier: &Earlier,
    ) -> Parsed<Option<(usize, u32)>> {
        let trend_of = |column: &Typed| {
            // One word among numbers makes a column of text, so that word is to blame.
            let is_word = |&row: &u32| {
                column.moment_in(row, order).is_none()
                    && number(column.cells.at(row as usize), column.mark).is_none()
            };
            column.trend(runs, order, earlier).map_err(|first| {
                let word = runs.rows.iter().flatten().copied().find(is_word);
                self.unreadable(column, word.unwrap_or(first))
            })
        };
        let trends: Vec<_> = self.columns.iter().map(trend_of).collect::<Parsed<_>>()?;
        if !trends.iter().any(|trend| trend.contains(&Some(Ordering::Less))) {
            return Ok(None);
        }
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
