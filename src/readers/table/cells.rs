//! The cells of one column, and the type that they have together.
//!
//! A column has truth values, numbers or texts. So `007` is the number 7 among numbers, and is not `7` among texts.

use automata::text::{Fault, Parsed};
use automata::words::{BitRange, Value, VariableType, composed};
use automata::{message, shown};
use traces::{Recording, is_placeholder, truth_named};

use super::Table;
use super::spelling::{MARKS, number, value_in_radix};
use crate::options::DecimalMark;

/// What a file says of a column, beside its cells.
#[derive(Clone, Default)]
pub(crate) struct Heading {
    /// It is empty for a column that only numbers or names the rows.
    pub name: String,
    pub range: Option<BitRange>,
    /// The narrowest type that it may have.
    pub kind: Option<VariableType>,
    /// If its numbers are binary, octal or hexadecimal without a prefix, these are the bits of a digit.
    pub bits_per_digit: Option<u32>,
    /// Whether it tells of the recording, and not of the system.
    pub is_incidental: bool,
}

pub(crate) struct Cells {
    pub heading: Heading,
    /// The cells of a column that nothing needs are not kept.
    pub is_kept: bool,
    /// The cells one after the other, and where each ends. Those beyond the last are empty.
    text: String,
    ends: Vec<u32>,
}

/// A column whose type is known.
#[derive(Clone, Copy)]
pub(super) struct Typed<'a> {
    pub cells: &'a Cells,
    /// `None` if no cell is known.
    pub kind: Option<VariableType>,
    pub mark: DecimalMark,
}

/// What the cells so far are, if they have one certain decimal mark.
#[derive(Clone, Copy)]
enum Fit {
    Values(Option<VariableType>),
    /// The cell in this row is no value.
    Failed(usize),
}

impl Cells {
    pub fn new(heading: Heading, is_kept: bool) -> Self {
        Self { heading, is_kept, text: String::new(), ends: Vec::new() }
    }

    pub fn name(&self) -> &str {
        &self.heading.name
    }

    /// Fills the cell of a `row` that comes after all filled ones. Fails with the end of a message.
    #[inline]
    pub fn set(&mut self, row: usize, cell: &str) -> Result<(), String> {
        if !self.is_kept {
            return Ok(());
        } else if row < self.ends.len() {
            return Err(format!("this step has {} twice", shown(self.name())));
        }
        self.ends.resize(row, self.text.len() as u32);
        self.text.push_str(cell);
        let end = u32::try_from(self.text.len());
        self.ends.push(end.map_err(|_| {
            format!("the values of {} are over the limit of 4 GiB", shown(self.name()))
        })?);
        Ok(())
    }

    #[inline]
    pub fn at(&self, row: usize) -> &str {
        let Some(&end) = self.ends.get(row) else { return "" };
        let start = row.checked_sub(1).map_or(0, |above| self.ends[above]);
        &self.text[start as usize..end as usize]
    }

    /// Each cell with its row.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (usize, &str)> {
        (0..self.ends.len()).map(|row| (row, self.at(row)))
    }

    pub(super) fn first_known(&self) -> Option<&str> {
        self.iter().map(|(_, cell)| cell).find(|cell| !is_placeholder(cell))
    }

    #[inline]
    fn value_with(&self, cell: &str, mark: DecimalMark) -> Option<Value> {
        match (cell.as_bytes(), self.heading.bits_per_digit) {
            (&[digit @ (b'0' | b'1')], _) => Some(Value::Boolean(digit == b'1')),
            _ if is_placeholder(cell) => Some(Value::Unknown),
            (_, Some(bits)) => value_in_radix(cell, bits),
            _ => number(cell, mark)
                .map(Value::Number)
                .or_else(|| truth_named(cell).map(Value::Boolean)),
        }
    }

    /// Words such as `true` do not mix with other numbers than 0 and 1.
    fn fit(&self, mark: DecimalMark) -> Fit {
        let mut kind = None;
        let mut first_word = None;
        for (row, cell) in self.iter() {
            kind = kind.max(match self.value_with(cell, mark) {
                None => return Fit::Failed(row),
                Some(Value::Unknown) => None,
                Some(Value::Boolean(_)) if cell.len() > 1 => {
                    first_word.get_or_insert(row);
                    Some(VariableType::Boolean)
                }
                Some(value) if matches!(value.small_integer(), Some(0 | 1)) => {
                    Some(VariableType::Boolean)
                }
                Some(Value::Number(number)) => Some(VariableType::of(&number)),
                Some(_) => Some(VariableType::Integer),
            });
        }
        first_word
            .filter(|_| kind > Some(VariableType::Boolean))
            .map_or(Fit::Values(kind), Fit::Failed)
    }

    /// Fails if its numbers have both decimal marks, or if it is not clear which they have.
    pub(super) fn typed(&self, table: &Table) -> Parsed<Typed<'_>> {
        let typed = |kind: Option<VariableType>, mark| {
            Ok(Typed { cells: self, kind: kind.max(self.heading.kind), mark })
        };
        let as_text = typed(Some(VariableType::Text), DecimalMark::Point);
        if self.heading.kind == Some(VariableType::Text) {
            return as_text;
        }
        let has_marks = self.text.contains(['.', ',', '．', '，']);
        let given = table.decimal_mark.or((!has_marks).then_some(DecimalMark::Point));
        if let Some(mark) = given {
            return if let Fit::Values(kind) = self.fit(mark) {
                typed(kind, mark)
            } else {
                as_text
            };
        }
        let fault = |row: usize, cause: &str| {
            let cause =
                format!("{} in the column {} {cause}", shown(self.at(row)), shown(self.name()));
            Fault::new(table.place_of(row), cause)
        };
        let is_number =
            |cell| is_placeholder(cell) || MARKS.iter().any(|&mark| number(cell, mark).is_some());
        match MARKS.map(|mark| self.fit(mark)) {
            [Fit::Values(kind), Fit::Failed(_)] => typed(kind, DecimalMark::Point),
            [Fit::Failed(_), Fit::Values(kind)] => typed(kind, DecimalMark::Comma),
            [Fit::Failed(first), Fit::Failed(second)]
                if self.iter().all(|(_, cell)| is_number(cell)) =>
            {
                Err(fault(first.max(second), "has another decimal mark than the cells above it"))
            }
            [Fit::Failed(_), Fit::Failed(_)] => as_text,
            [Fit::Values(with_point), Fit::Values(with_comma)] => {
                let differs =
                    |(_, cell): &(usize, &str)| number(cell, MARKS[0]) != number(cell, MARKS[1]);
                let (row, cell) = self.iter().find(differs).unwrap_or_default();
                let written =
                    if cell.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
                let mark =
                    table.mark_elsewhere.or((written == table.usual_mark).then_some(written));
                let mark = mark.ok_or_else(|| {
                    fault(row, "may have a decimal mark or a separator of thousands").hint(
                        message![
                            "the option `decimal_mark` says whether that is a point or a comma"
                        ],
                    )
                })?;
                typed(if mark == DecimalMark::Point { with_point } else { with_comma }, mark)
            }
        }
    }
}

impl Typed<'_> {
    pub fn name(&self) -> &str {
        self.cells.name()
    }

    /// The value of a `cell` as one of this `kind`, which is at least the column's. Texts go into the `recording`.
    #[inline]
    pub fn value(&self, cell: &str, kind: VariableType, recording: &mut Recording) -> Value {
        if kind >= VariableType::Text {
            return if cell.is_empty() { Value::Unknown } else { recording.text(&composed(cell)) };
        }
        let value = self.cells.value_with(cell, self.mark).unwrap_or(Value::Unknown);
        match (value.small_integer(), kind) {
            (Some(bit), VariableType::Boolean) => Value::Boolean(bit == 1),
            (Some(integer), _) => Value::integer(integer),
            (None, _) => value,
        }
    }
}
