//! The type that the cells of a column have together, and their values.
//!
//! A column has truth values, numbers or texts. So `007` is the number 7 among numbers, and is not `7` among texts.

use automata::text::{Fault, Parsed};
use automata::words::{Value, VariableType, composed};
use automata::{message, shown};
use traces::{Dense, DenseBuilder, Recording, is_placeholder, truth_named};

use super::earlier::Typing;
use super::spelling::{MARKS, number, short_decimal, value_in_radix};
use super::{Cells, Table};
use crate::options::DecimalMark;

/// A column whose type is known.
#[derive(Clone, Copy)]
pub(super) struct Typed<'a> {
    pub cells: &'a Cells,
    /// `None` if no cell is known.
    pub kind: Option<VariableType>,
    pub mark: DecimalMark,
    /// The values of all rows, unless they are texts or too large.
    pub dense: Option<&'a Dense>,
    /// What the next piece of the table must agree with.
    pub typing: Typing,
}

/// What the cells are, if they have one certain decimal mark.
pub(super) enum Fit {
    Values(Typing, Option<Dense>),
    /// The cell in this row is no value.
    Failed(usize),
}

impl Cells {
    #[inline]
    fn value_with(&self, cell: &str, mark: DecimalMark) -> Option<Value> {
        match (cell.as_bytes(), self.heading.bits_per_digit) {
            (&[digit @ (b'0' | b'1')], _) => Some(Value::Boolean(digit == b'1')),
            (_, None) if let Some(truth) = truth_named(cell) => Some(Value::Boolean(truth)),
            _ if is_placeholder(cell) => Some(Value::Unknown),
            (_, Some(bits)) => value_in_radix(cell, bits),
            _ => number(cell, mark).map(Value::Number),
        }
    }

    /// Reads so many `rows`, below those of an `earlier` typing. Words such as `true` do not mix with other numbers than 0
    /// and 1.
    fn read_with(&self, mark: DecimalMark, rows: usize, earlier: Typing) -> Fit {
        if let Some(ones) = self.as_bits(rows).filter(|_| rows > 0) {
            let kind = earlier.kind.max(Some(VariableType::Boolean));
            return Fit::Values(Typing { kind, ..earlier }, Some(Dense::of_bits(ones)));
        }
        let mut typing = earlier;
        let mut first_word = earlier.has_words.then_some(0);
        let mut builder = DenseBuilder::new(rows);
        let mut is_dense = true;
        let is_decimal = self.heading.bits_per_digit.is_none();
        for (row, cell) in self.bytes().enumerate() {
            let kind = match short_decimal(cell, mark).filter(|_| is_decimal) {
                Some(decimal) => {
                    is_dense = is_dense && builder.push_decimal(decimal.digits, decimal.scale);
                    typing.is_respelled |= !decimal.is_plain_integer;
                    match (decimal.scale, decimal.digits) {
                        (0, 0 | 1) => Some(VariableType::Boolean),
                        (0, _) => Some(VariableType::Integer),
                        _ => Some(VariableType::Decimal),
                    }
                }
                None => {
                    let Some(value) = self.value_with(self.at(row), mark) else {
                        return Fit::Failed(row);
                    };
                    is_dense = is_dense && builder.push(&value, 1);
                    typing.is_respelled |= !cell.is_empty();
                    if matches!(value, Value::Boolean(_)) && cell.len() > 1 {
                        first_word.get_or_insert(row);
                    }
                    kind_of(&value)
                }
            };
            typing.kind = typing.kind.max(kind);
        }
        is_dense = is_dense && builder.push(&Value::Unknown, rows - self.iter().len());
        match first_word {
            Some(row) if typing.kind > Some(VariableType::Boolean) => Fit::Failed(row),
            _ => Fit::Values(
                Typing { has_words: first_word.is_some(), ..typing },
                is_dense.then(|| builder.finish(false)),
            ),
        }
    }

    /// Its type, below the rows of an `earlier` typing. Fails if its numbers have both decimal marks, or if it is not
    /// clear which they have.
    pub(super) fn typed(&self, table: &Table, earlier: Typing) -> Parsed<Typed<'_>> {
        let has_marks = || self.has_any(['.', ',']) || self.has_any(['．', '，']);
        let fit = |mark: DecimalMark| {
            self.fits[mark as usize].get_or_init(|| self.read_with(mark, table.rows(), earlier))
        };
        let kind = Some(VariableType::Text);
        let as_text = Typed {
            cells: self,
            kind,
            mark: DecimalMark::Point,
            dense: None,
            typing: Typing { kind, ..earlier },
        };
        let with = |mark: DecimalMark, is_shown: bool| match fit(mark) {
            Fit::Failed(_) => as_text,
            Fit::Values(typing, dense) => {
                let typing = Typing { mark: is_shown.then_some(mark), ..*typing };
                Typed {
                    cells: self,
                    kind: typing.kind.max(self.heading.kind),
                    mark,
                    dense: dense.as_ref(),
                    typing,
                }
            }
        };
        if self.heading.kind == kind || earlier.kind == kind {
            return Ok(as_text);
        } else if let Some(mark) = table.decimal_mark.or(earlier.mark) {
            return Ok(with(mark, true));
        } else if !has_marks() {
            return Ok(with(DecimalMark::Point, false));
        }
        let fault = |row: usize, cause: &str| {
            let cause =
                format!("{} in the column {} {cause}", shown(self.at(row)), shown(self.name()));
            Fault::new(table.place_of(row), cause)
        };
        let is_number =
            |cell| is_placeholder(cell) || MARKS.iter().any(|&mark| number(cell, mark).is_some());
        match MARKS.map(fit) {
            [Fit::Values(..), Fit::Failed(_)] => Ok(with(DecimalMark::Point, true)),
            [Fit::Failed(_), Fit::Values(..)] => Ok(with(DecimalMark::Comma, true)),
            [&Fit::Failed(first), &Fit::Failed(second)]
                if self.iter().all(|(_, cell)| is_number(cell)) =>
            {
                Err(fault(first.max(second), "has another decimal mark than the cells above it"))
            }
            [Fit::Failed(_), Fit::Failed(_)] => Ok(as_text),
            [Fit::Values(..), Fit::Values(..)] => {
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
                Ok(with(mark, true))
            }
        }
    }
}

/// The narrowest type that has this `value`. `None` if it is unknown.
fn kind_of(value: &Value) -> Option<VariableType> {
    match value {
        Value::Unknown => None,
        _ if matches!(value.small_integer(), Some(0 | 1)) => Some(VariableType::Boolean),
        Value::Number(number) => Some(VariableType::of(number)),
        _ => Some(VariableType::Integer),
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
