//! A table with a column for each variable and a row for each step. CSV, JSON Lines and XES all fill one, so a rule
//! means the same on each of them.
//!
//! A reader only collects the cells. Then `typing` gives each column its type, `cases` sorts the rows into runs, and
//! `time` puts the steps of each run in order. `recording` calls those three. Where two readings are possible, the user
//! is asked.

mod cases;
mod cells;
mod earlier;
pub(crate) mod moments;
mod recording;
pub(crate) mod spelling;
mod time;
mod typing;

use std::sync::Arc;

use automata::limits::MAX_TABLE_CELLS;
use automata::text::{Fault, Parsed};
use automata::words::{Numbering, VariableType, composed};
use automata::{Message, message, shown};

pub(crate) use self::cells::{Cells, Heading};
pub(crate) use self::earlier::Earlier;
use self::typing::Typed;
use crate::options::{DecimalMark, Needs, ReadOptions};

/// The column that names the events, unless the user or the file says otherwise.
pub(crate) const ACTIVITY: &str = "concept:name";

/// The rows of one run, by their numbers.
type Rows = Vec<u32>;

/// The runs that have rows in a table.
struct Runs {
    rows: Vec<Rows>,
    /// The number of each in its file, of which the table may be only a piece.
    ordinals: Vec<usize>,
}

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
    options: Arc<ReadOptions>,
    needs: Arc<Needs>,
    /// The name of each column as its file spells it, and the column that was filled last.
    keys: Numbering<String>,
    last_filled: usize,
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
            options: Arc::new(options.clone()),
            needs: Needs::of(options).into(),
            keys: Numbering::default(),
            last_filled: 0,
        }
    }

    /// A table with the same columns, for the next piece of its file.
    pub fn without_rows(&self) -> Self {
        Self {
            columns: self
                .columns
                .iter()
                .map(|it| Cells::new(it.heading.clone(), it.is_kept))
                .collect(),
            places: Vec::new(),
            repeated_headers: Vec::new(),
            trace_starts: None,
            activity: self.activity.clone(),
            options: Arc::clone(&self.options),
            needs: Arc::clone(&self.needs),
            keys: self.keys.clone(),
            ..*self
        }
    }

    /// Adds a column that has this `first_cell`. Returns its number.
    pub fn add_column(&mut self, heading: Heading, first_cell: &str) -> usize {
        let ReadOptions { case, time, variables, .. } = &*self.options;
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
        let number = self.column_with_key(name, cell);
        self.check_size(row)?;
        let column = &mut self.columns[number];
        column.heading.kind = column.heading.kind.max(kind);
        column.set(row, cell)
    }

    /// Adds the rows of a `later` table that [`Self::set`] has filled too.
    pub fn append(&mut self, later: Self) -> Result<(), String> {
        for (key, cells) in later.keys.iter().zip(later.columns) {
            let number = self.column_with_key(key, cells.first_known().unwrap_or_default());
            self.columns[number].append(self.places.len(), cells);
        }
        self.places.extend(later.places);
        self.check_size(self.rows())
    }

    /// The number of a column, which is added with this `first_cell` if it is new.
    #[inline]
    fn column_with_key(&mut self, name: &str, first_cell: &str) -> usize {
        // Most files have the same keys in the same order in each step.
        let next = if self.last_filled + 1 < self.keys.len() { self.last_filled + 1 } else { 0 };
        let is_next = self.keys.get_index(next).is_some_and(|key| key == name);
        let known = if is_next { Some(next) } else { self.keys.get_index_of(name) };
        let number = known.unwrap_or_else(|| {
            self.keys.insert(name.into());
            self.add_column(
                Heading { name: composed(name).into(), ..Heading::default() },
                first_cell,
            )
        });
        self.last_filled = number;
        number
    }

    fn check_size(&self, rows: usize) -> Result<(), String> {
        match self.columns.len().saturating_mul(rows) <= MAX_TABLE_CELLS {
            true => Ok(()),
            false => {
                Err(format!("the steps times the names are over the limit of {MAX_TABLE_CELLS}"))
            }
        }
    }

    /// Whether [`Self::set`] has filled a cell of the column with this `name`, in this `row` or a later one.
    pub fn has_cell_from(&self, row: usize, name: &str) -> bool {
        self.keys.get_index_of(name).is_some_and(|number| self.columns[number].iter().len() > row)
    }

    /// Begins a row at this `place`, and returns its number.
    #[inline]
    pub fn add_row(&mut self, place: usize) -> usize {
        self.places.push(place as u32);
        self.places.len() - 1
    }

    /// Adds rows at these `places` of a `text` that is in ASCII there. `cells_of` says where their cells in a column are.
    pub fn add_rows<C: ExactSizeIterator<Item = (usize, usize)> + Clone>(
        &mut self,
        text: &str,
        places: impl Iterator<Item = u32>,
        cells_of: impl Fn(usize) -> C,
    ) {
        self.places.extend(places);
        for (number, column) in self.columns.iter_mut().enumerate().filter(|(_, it)| it.is_kept) {
            column.extend(text, cells_of(number));
        }
    }

    pub fn rows(&self) -> usize {
        self.places.len()
    }

    pub fn place_of(&self, row: usize) -> usize {
        self.places[row] as usize
    }
}
