//! A table with a column for each variable and a row for each step. CSV, JSON Lines and XES all fill one, so a rule
//! means the same on each of them.
//!
//! A reader only collects the cells. Then `cells` gives each column its type, `cases` sorts the rows into runs, and
//! `time` puts the steps of each run in order. Where two readings are possible, the user is asked.

mod cases;
mod cells;
pub(crate) mod moments;
pub(crate) mod spelling;
mod time;

use automata::limits::MAX_TABLE_CELLS;
use automata::text::{Fault, Parsed};
use automata::words::{Value, Variable, VariableType, composed};
use automata::{Message, message, shown};
use rustc_hash::FxHashMap;
use traces::{Column, Recording, Run};

use self::cells::Typed;
pub(crate) use self::cells::{Cells, Heading};
use self::time::Time;
use crate::columns::Observations;
use crate::found::Found;
use crate::options::{DecimalMark, Needs, ReadOptions};
use crate::states::Selection;

/// The column that names the events, unless the user or the file says otherwise.
pub(crate) const ACTIVITY: &str = "concept:name";

/// The rows of one run, by their numbers.
type Rows = Vec<u32>;

/// Where a run may begin.
pub(crate) struct Start {
    pub row: u32,
    pub place: usize,
}

/// A *place* is what its reader makes a line of: an offset in a text, or the line itself in a stream.
pub(crate) struct Table {
    pub columns: Vec<Cells>,
    /// The place of each row.
    places: Vec<u32>,
    pub header_place: usize,
    pub repeated_headers: Vec<Start>,
    /// Set if the file itself marks its traces.
    pub trace_starts: Option<Vec<Start>>,
    /// The columns that name an event together, if the table is a log of events.
    pub activity: Vec<String>,
    /// The decimal mark that the user or the format has fixed.
    pub decimal_mark: Option<DecimalMark>,
    /// For a column such as `1.200`: the mark that other columns show, and the one that is usual in such files.
    pub mark_elsewhere: Option<DecimalMark>,
    pub usual_mark: DecimalMark,
    options: ReadOptions,
    needs: Needs,
    numbers: FxHashMap<String, usize>,
}

/// The column that the user has given as the value of an `option`, in any letter case.
fn column_named<'a>(
    all: &[Typed<'a>],
    name: &str,
    option: &'static str,
    table: &Table,
) -> Parsed<Typed<'a>> {
    let name = composed(name);
    let exact = all.iter().find(|column| column.name() == name);
    let found =
        exact.or_else(|| all.iter().find(|column| column.name().eq_ignore_ascii_case(&name)));
    found.copied().ok_or_else(|| {
        let cause = format!(" names {}, but this file has no such column", shown(&name));
        Fault::new(table.header_place, message![Message::option(option), cause])
    })
}

impl Table {
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            columns: Vec::new(),
            places: Vec::new(),
            header_place: 0,
            repeated_headers: Vec::new(),
            trace_starts: None,
            activity: Vec::from_iter(options.activity.clone()),
            decimal_mark: options.decimal_mark,
            mark_elsewhere: None,
            usual_mark: DecimalMark::Point,
            options: options.clone(),
            needs: Needs::of(options),
            numbers: FxHashMap::default(),
        }
    }

    /// Adds a column that has this `first_cell`. Returns its number.
    pub fn add_column(&mut self, heading: Heading, first_cell: &str) -> usize {
        let ReadOptions { case, time, variables, .. } = &self.options;
        let name = &heading.name;
        let lower_case = name.to_lowercase();
        let mut named = case.iter().chain(time).chain(variables).chain(&self.activity);
        let is_kept = self.needs.include(name, variables.is_empty())
            || named
                .any(|named| named.to_lowercase().contains(&lower_case) || name.starts_with(named))
            || lower_case == ACTIVITY
            || time::is_named_as_time(name)
            || time::is_named_like_a_count(name)
            || cases::is_named_like_a_case(name)
            || moments::is_surely_a_moment(first_cell);
        let is_kept = is_kept && !name.is_empty();
        self.columns.push(Cells::new(heading, is_kept));
        self.columns.len() - 1
    }

    /// Fills one cell of a `row`, for a format that names the column of each. `kind` is the type that the format gives
    /// the value.
    pub fn set(
        &mut self,
        row: usize,
        name: &str,
        cell: &str,
        kind: Option<VariableType>,
    ) -> Result<(), String> {
        let number = self.numbers.get(name).copied().unwrap_or_else(|| {
            let heading = Heading { name: composed(name).into(), ..Heading::default() };
            let number = self.add_column(heading, cell);
            self.numbers.insert(name.into(), number);
            number
        });
        if self.columns.len().saturating_mul(row) > MAX_TABLE_CELLS {
            return Err(format!(
                "the steps times the names are over the limit of {MAX_TABLE_CELLS}"
            ));
        }
        let column = &mut self.columns[number];
        column.heading.kind = column.heading.kind.max(kind);
        column.set(row, cell)
    }

    /// Whether [`Self::set`] has filled a cell of the column with this `name`, in this `row` or a later one.
    pub fn has_cell_from(&self, row: usize, name: &str) -> bool {
        self.numbers.get(name).is_some_and(|&number| self.columns[number].iter().len() > row)
    }

    /// Begins a row at this `place`, and returns its number.
    #[inline]
    pub fn add_row(&mut self, place: usize) -> usize {
        self.places.push(place as u32);
        self.places.len() - 1
    }

    pub fn rows(&self) -> usize {
        self.places.len()
    }

    pub fn place_of(&self, row: usize) -> usize {
        self.places[row] as usize
    }

    /// Its runs, with places for their lines. `in_all_files` is what all files show of the variables. A variable that it
    /// lacks goes by this file alone.
    pub fn finish(&self, positive: bool, in_all_files: &Observations) -> Parsed<Found> {
        let options = &self.options;
        let kept = self.columns.iter().filter(|cells| cells.is_kept);
        let all: Vec<Typed> = kept.map(|cells| cells.typed(self)).collect::<Parsed<_>>()?;
        let case = cases::case_column(self, &all, options.case.as_deref())?;
        let time = Time::of(
            self,
            &all,
            options.time.as_deref(),
            case.is_some() || self.trace_starts.is_some(),
        )?;
        let mut runs = cases::runs(self, &all, case, &time, options)?;
        let starts = match &self.trace_starts {
            Some(traces) => traces.iter().map(|trace| trace.place).collect(),
            None => runs.iter().map(|rows| self.place_of(rows[0] as usize)).collect(),
        };
        time.put_in_order(&mut runs)?;

        let mut selection = self.selection()?;
        let is_log = !self.activity.is_empty() && selection.is_whole();
        let mut observations = Observations::new();
        let mut builder = Builder::new(self, &runs, positive);
        let mut unlisted = Vec::new();
        let events = self.activity_columns(&all)?;
        if is_log {
            builder.add_events(&events);
        }
        for column in &all {
            let name = column.name();
            let is_selected = selection.keeps(name);
            if !self.needs.include(name, is_selected) {
                continue;
            }
            let here = column.observed(&runs);
            let observed = in_all_files.get(name).copied().unwrap_or(here);
            let kind = observed.kind.unwrap_or(VariableType::Text);
            let is_incidental = column.cells.heading.is_incidental
                || time.has(column)
                || observed.counts_steps()
                || case.is_some_and(|case| std::ptr::eq(case.cells, column.cells));
            observations.insert(name.into(), here);
            if is_selected && !is_log && (!is_incidental || selection.names(name)) {
                builder.add(column, kind)?;
            } else if !(time.has(column) && kind == VariableType::Text) {
                // A date is left out, since it has many spellings, and a rule could only compare it as a text.
                unlisted.push((column, kind));
            }
        }
        builder.recording.listed = builder.recording.all_variables.len();
        if !is_log && !events.is_empty() {
            builder.add_events(&events);
        }
        for (column, kind) in unlisted {
            builder.add(column, kind)?;
        }
        let mut recording = builder.recording;
        let is_date = |name: &str| {
            all.iter()
                .any(|it| it.name() == name && time.has(it) && it.kind == Some(VariableType::Text))
        };
        let mut is_declared = |name: &&str| {
            let is_read = recording.all_variables.iter().any(|variable| variable.name == *name);
            !name.is_empty() && (is_read || (selection.keeps(name) && !is_date(name)))
        };
        let declared = Vec::from_iter(
            self.columns.iter().map(Cells::name).filter(&mut is_declared).map(String::from),
        );
        recording.declare(declared);
        Ok(Found { runs: Some((recording, starts)), observations, ..Found::default() })
    }

    /// The user's choice of variables, each spelled as its column is.
    fn selection(&self) -> Parsed<Selection> {
        let names = || self.columns.iter().map(Cells::name);
        let respelled = |given: &String| {
            let without_range =
                given.split_once('[').filter(|_| given.contains(':')).map_or(&**given, |it| it.0);
            let exact = names().find(|name| name == given);
            exact
                .or_else(|| names().find(|name| name.eq_ignore_ascii_case(without_range)))
                .unwrap_or(given)
                .to_owned()
        };
        let mut selection =
            Selection::new(&Vec::from_iter(self.options.variables.iter().map(respelled)));
        names().for_each(|name| _ = selection.keeps(name));
        match selection.unseen() {
            Some(name) => Err(Fault::new(
                self.header_place,
                format!("the traces have no variable {}", shown(name)),
            )),
            None => Ok(selection),
        }
    }

    fn activity_columns<'a>(&self, all: &[Typed<'a>]) -> Parsed<Vec<Typed<'a>>> {
        let named = |name: &str| column_named(all, name, "activity", self);
        if self.activity.is_empty() {
            return Ok(named(ACTIVITY).into_iter().collect());
        } else if self.rows() == 0 {
            return Ok(Vec::new());
        }
        let columns: Vec<Typed> =
            self.activity.iter().map(|name| named(name)).collect::<Parsed<_>>()?;
        let is_unnamed =
            |&row: &usize| columns.iter().all(|column| column.cells.at(row).is_empty());
        match (0..self.rows()).find(is_unnamed) {
            Some(row) => Err(Fault::new(
                self.place_of(row),
                format!("this event has no {}", shown(&self.activity[0])),
            )),
            None => Ok(columns),
        }
    }
}

/// Makes the recording of a table, column by column.
struct Builder<'a> {
    table: &'a Table,
    runs: &'a [Rows],
    recording: Recording,
}

impl<'a> Builder<'a> {
    fn new(table: &'a Table, runs: &'a [Rows], positive: bool) -> Self {
        let run = |(ordinal, rows): (usize, &Rows)| {
            let lines = rows.iter().map(|&row| table.places[row as usize]).collect();
            Run { positive, ordinal, lines, ..Run::default() }
        };
        let recording =
            Recording { runs: runs.iter().enumerate().map(run).collect(), ..Recording::default() };
        Self { table, runs, recording }
    }

    fn add_with(&mut self, variable: Variable, value_in: impl Fn(usize, &mut Recording) -> Value) {
        let recording = &mut self.recording;
        let column = |rows: &Rows| {
            Column::of(rows.iter().map(|&row| value_in(row as usize, recording)).enumerate())
        };
        let columns = Vec::from_iter(self.runs.iter().map(column));
        self.recording.add_variable(variable, columns);
    }

    fn add(&mut self, column: &Typed, kind: VariableType) -> Parsed<()> {
        let Heading { name, range, .. } = &column.cells.heading;
        if self.recording.all_variables.iter().any(|variable| variable.name == *name) {
            return Err(Fault::new(
                self.table.header_place,
                format!("two columns are called {}", shown(name)),
            ));
        }
        if let Some(range) = *range {
            self.recording.ranges.insert(name.clone(), range);
            self.recording
                .aliases
                .push((format!("{name}[{}:{}]", range.left, range.right), name.clone()));
        }
        let variable = Variable { name: name.clone(), kind };
        self.add_with(variable, |row, recording| {
            column.value(column.cells.at(row), kind, recording)
        });
        Ok(())
    }

    /// The parts of an event's name are joined by `+`, as ProM does it.
    fn add_events(&mut self, parts: &[Typed]) {
        self.add_with(Variable::of_events(), |row, recording| match parts {
            [only] => only.value(only.cells.at(row), VariableType::Event, recording),
            _ => recording.text(&composed(
                &Vec::from_iter(parts.iter().map(|it| it.cells.at(row))).join("+"),
            )),
        });
    }
}
