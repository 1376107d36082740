//! Turns a filled table into a recording: which rows make each run, and which columns become variables.
//!
//! The *listed* variables come first, and make the words and the mined rules. The others, such as the time and the
//! case, are only there for the rules that name them.

use automata::shown;
use automata::text::{Fault, Parsed};
use automata::words::{Value, Variable, VariableType, composed};
use traces::{Column, Dense, Recording, Run, is_placeholder};

use super::spelling::is_value;
use super::time::Time;
use super::{ACTIVITY, Cells, Earlier, Heading, Rows, Runs, Table, Typed, cases, column_named};
use crate::columns::Observations;
use crate::found::Found;
use crate::states::Selection;

/// A run with fewer steps takes less memory as changes.
const SHORTEST_DENSE_RUN: usize = 64;

/// The runs of a table, or of one piece of it.
pub(crate) struct Finished {
    /// It has places for its lines.
    pub recording: Recording,
    /// The place at which each run starts.
    pub starts: Vec<usize>,
    pub observations: Observations,
    /// Whether the rows of each run were put in order.
    pub is_sorted: bool,
    /// The variables that have no known value so far.
    pub undecided: Vec<String>,
    /// A variable whose cells in the earlier pieces have other values, now that it has a text at this place.
    pub turned_text: Option<(String, usize)>,
}

impl Table {
    /// Its runs, with places for their lines. `in_all_files` is what all files show of the variables. A variable that it
    /// lacks goes by this file alone.
    pub fn finish(&self, positive: bool, in_all_files: &Observations) -> Parsed<Found> {
        let Finished { recording, starts, observations, .. } =
            self.finish_piece(positive, in_all_files, &mut Earlier::default())?;
        Ok(Found { runs: Some((recording, starts)), observations, ..Found::default() })
    }

    /// Works like [`Self::finish`] for a table that continues the `earlier` pieces of its file.
    pub fn finish_piece(
        &self,
        positive: bool,
        in_all_files: &Observations,
        earlier: &mut Earlier,
    ) -> Parsed<Finished> {
        let options = &self.options;
        let kept = self.columns.iter().filter(|cells| cells.is_kept);
        let all: Vec<Typed> = kept
            .map(|cells| cells.typed(self, earlier.typing_of(cells.name())))
            .collect::<Parsed<_>>()?;
        let case = cases::case_column(self, &all, options.case.as_deref())?;
        let has_cases = case.is_some() || self.trace_starts.is_some();
        let time = Time::of(self, &all, options.time.as_deref(), has_cases)?;
        let mut runs = cases::runs(self, &all, case, &time, options, earlier)?;
        let starts = match &self.trace_starts {
            Some(traces) => traces.iter().map(|trace| trace.place).collect(),
            None => runs.rows.iter().map(|rows| self.place_of(rows[0] as usize)).collect(),
        };
        time.put_in_order(&mut runs, earlier)?;
        let (recording, observations) =
            self.recording_of(&all, case, &time, &runs, positive, in_all_files)?;
        let read = || all.iter().filter(|column| observations.contains_key(column.name()));
        let turned_text = read().find_map(|column| self.where_it_turns_text(column, earlier));
        let undecided =
            read().filter(|it| it.kind.is_none()).map(|it| it.name().to_owned()).collect();
        if earlier.goes_on {
            time.note_ends(&runs, earlier);
            earlier.runs =
                runs.ordinals.iter().fold(earlier.runs, |count, ordinal| count.max(ordinal + 1));
            all.iter().for_each(|column| earlier.column(column.name()).typing = column.typing);
        }
        Ok(Finished {
            recording,
            starts,
            observations,
            is_sorted: time.sorts(),
            undecided,
            turned_text,
        })
    }

    fn where_it_turns_text(&self, column: &Typed, earlier: &Earlier) -> Option<(String, usize)> {
        let before = earlier.typing_of(column.name());
        let was_numbers = before.kind.is_some_and(|kind| kind < VariableType::Text);
        (was_numbers && before.is_respelled && column.kind == Some(VariableType::Text)).then(|| {
            let is_text = |(_, cell): &(usize, &str)| !is_placeholder(cell) && !is_value(cell);
            let (row, _) = column.cells.iter().find(is_text).unwrap_or_default();
            (column.name().to_owned(), self.place_of(row))
        })
    }

    /// The recording of the `runs`, and what `all` columns show of its variables.
    fn recording_of(
        &self,
        all: &[Typed],
        case: Option<Typed>,
        time: &Time,
        runs: &Runs,
        positive: bool,
        in_all_files: &Observations,
    ) -> Parsed<(Recording, Observations)> {
        let mut selection = self.selection()?;
        let is_log = !self.activity.is_empty() && selection.is_whole();
        let mut observations = Observations::new();
        let mut builder = Builder::new(self, runs, positive);
        let mut unlisted = Vec::new();
        let events = self.activity_columns(all)?;
        if is_log {
            builder.add_events(&events);
        }
        for column in all {
            let name = column.name();
            let is_selected = selection.keeps(name);
            if !self.needs.include(name, is_selected) {
                continue;
            }
            let here = column.observed(runs, &Earlier::default());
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
        Ok((recording, observations))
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
        selection.require_all_seen(self.header_place)?;
        Ok(selection)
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
    /// Whether all rows are one run, in their order.
    is_whole: bool,
    recording: Recording,
}

impl<'a> Builder<'a> {
    fn new(table: &'a Table, Runs { rows: runs, ordinals }: &'a Runs, positive: bool) -> Self {
        let run = |(&ordinal, rows): (&usize, &Rows)| {
            let lines = rows.iter().map(|&row| table.places[row as usize]).collect();
            Run { positive, ordinal, lines, ..Run::default() }
        };
        let recording = Recording {
            runs: ordinals.iter().zip(runs).map(run).collect(),
            ..Recording::default()
        };
        let is_whole = matches!(&runs[..], [rows] if rows.is_sorted());
        Self { table, runs, is_whole, recording }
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
        match column.dense.filter(|_| kind < VariableType::Text) {
            Some(dense) => self.add_dense(variable, dense),
            None => self.add_with(variable, |row, recording| {
                column.value(column.cells.at(row), kind, recording)
            }),
        }
        Ok(())
    }

    fn add_dense(&mut self, variable: Variable, dense: &Dense) {
        let mut all = dense.clone();
        all.are_truth_values = variable.kind == VariableType::Boolean;
        let column = |rows: &Rows| match rows.len() {
            ..SHORTEST_DENSE_RUN => {
                Column::of(rows.iter().map(|&row| all.value_at(row as usize)).enumerate())
            }
            _ => all.selected(&Vec::from_iter(rows.iter().map(|&row| row as usize))).into(),
        };
        let columns =
            if self.is_whole { vec![all.into()] } else { self.runs.iter().map(column).collect() };
        self.recording.add_variable(variable, columns);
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
