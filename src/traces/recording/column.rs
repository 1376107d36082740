//! The values of one variable during one run, stored as its changes.
//!
//! A change takes one byte for a Boolean, and a few more for a number. So a column needs less memory than the
//! waveform that it comes from, however wide the variable is and however seldom it changes. The numbers of a long table
//! may change in each step, and stay in the [`Dense`] form in which they were read and will be compared.

use std::ops::Range;
use std::sync::Arc;

use automata::words::{Number, Value};
use num_bigint::BigInt;

use super::dense::{Dense, DenseBuilder};

/// Each change has the steps since the last one, with the kind of value in the low bits, and then the value.
#[derive(Clone, Debug, Default)]
pub struct Column {
    bytes: Vec<u8>,
    /// The step of the last change.
    last_change: u32,
    /// If it is set, there are no `bytes`.
    dense: Option<Box<Dense>>,
    pub has_unknown_values: bool,
}

/// The kinds of value. The first two are the truth values.
const ABSENT: usize = 2;
const UNKNOWN: usize = 3;
const INTEGER: usize = 4;
const DECIMAL: usize = 5;
const TEXT: usize = 6;
/// The rare values that are not small. One of the next three kinds follows.
const LARGE: usize = 7;
const LARGE_INTEGER: u8 = 0;
const SPELLED_NUMBER: u8 = 1;
const PARTLY_KNOWN: u8 = 2;

const KIND_BITS: u32 = 3;
/// A number is written seven bits at a time. This bit of a byte says that more follow.
const MORE: u8 = 0x80;

impl Column {
    /// The column of a variable that never has a value.
    pub const EMPTY: &Self =
        &Self { bytes: Vec::new(), last_change: 0, dense: None, has_unknown_values: false };

    /// The column in which each of the `values` holds from its step on. The steps must ascend.
    pub fn of(values: impl IntoIterator<Item = (usize, Value)>) -> Self {
        let mut column = Self::default();
        let mut last = Value::Absent;
        for (step, value) in values {
            if value != last {
                column.push(step, &value);
                last = value;
            }
        }
        column.shrink_to_fit();
        column
    }

    /// Whether the variable never has a value.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty() && self.dense.is_none()
    }

    pub fn dense(&self) -> Option<&Dense> {
        self.dense.as_deref()
    }

    /// The same values as changes, in a run of this `length`.
    fn as_changes(&self, length: usize) -> Self {
        Self::of(self.stretches(length).map(|(steps, value)| (steps.start, value)))
    }

    /// Its `length` steps and then the `more` steps of an `other` column, if a dense form holds all their values.
    fn dense_with(&self, length: usize, other: &Self, more: usize) -> Option<DenseBuilder> {
        let mut builder = DenseBuilder::new(length + more);
        let mut stretches = self.stretches(length).chain(other.stretches(more));
        stretches.all(|(steps, value)| builder.push(&value, steps.len())).then_some(builder)
    }

    /// Adds the `more` steps of an `other` column after the `length` steps of this column.
    pub fn append(&mut self, length: usize, mut other: Self, more: usize) {
        if length == 0 {
            *self = other;
            return;
        } else if more == 0 {
            return;
        } else if let Some(later) = other.dense() {
            if self.dense.as_mut().and_then(|dense| dense.append(later)).is_some() {
                self.has_unknown_values |= other.has_unknown_values;
                return;
            }
            if self.dense.is_none()
                && let Some(joined) = self.dense_with(length, &other, more)
            {
                *self = joined.finish(later.are_truth_values).into();
                return;
            }
            other = other.as_changes(more);
        }
        if self.dense.is_some() {
            *self = self.as_changes(length);
        }
        // Only the first change is counted from another step now.
        let mut cursor = other.cursor();
        let first_change = cursor.next_change;
        if first_change > 0 {
            self.push(length, &Value::Absent);
        }
        if !other.is_empty() {
            self.push(length + first_change, &std::mem::take(&mut cursor.next_value));
            self.bytes.extend_from_slice(cursor.bytes);
            self.last_change = length as u32 + other.last_change;
            self.has_unknown_values |= other.has_unknown_values;
        }
    }

    /// The column of only these ascending `steps`.
    pub fn selected(&self, steps: &[usize]) -> Self {
        if let Some(dense) = self.dense() {
            return dense.selected(steps).into();
        }
        let mut cursor = self.cursor();
        Self::of(steps.iter().map(|&step| cursor.value_at(step).clone()).enumerate())
    }

    /// The variable has this `value` from this `step` on, which must not come before its last change. The column
    /// must not be dense.
    #[inline]
    pub fn push(&mut self, step: usize, value: &Value) {
        let since = step - std::mem::replace(&mut self.last_change, step as u32) as usize;
        let mut head = |kind: usize| self.push_number((since << KIND_BITS | kind) as u128);
        match value {
            Value::Boolean(truth) => head(usize::from(*truth)),
            Value::Absent => head(ABSENT),
            Value::Unknown => head(UNKNOWN),
            Value::Text(place) => {
                head(TEXT);
                self.push_number((*place).into());
            }
            Value::Number(number) if let Some((digits, scale)) = number.small() => {
                head(if scale == 0 { INTEGER } else { DECIMAL });
                // The sign goes into the lowest bit, which keeps small negative numbers short.
                self.push_number((digits << 1 ^ digits >> 127) as u128);
                if scale > 0 {
                    self.push_number(scale.into());
                }
            }
            Value::Number(number) => {
                head(LARGE);
                match number.scaled(0).filter(|_| number.is_integer()) {
                    Some(integer) => {
                        self.push_large(LARGE_INTEGER, &[integer.to_signed_bytes_le()])
                    }
                    None => self.push_large(SPELLED_NUMBER, &[number.to_string().into_bytes()]),
                }
            }
            Value::PartlyKnown(ends) => {
                head(LARGE);
                self.push_large(PARTLY_KNOWN, &ends.each_ref().map(BigInt::to_signed_bytes_le));
            }
        }
        self.has_unknown_values |= !value.is_known();
    }

    #[inline]
    fn push_number(&mut self, mut number: u128) {
        while number >= MORE.into() {
            self.bytes.push(number as u8 | MORE);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn push_large(&mut self, kind: u8, parts: &[Vec<u8>]) {
        self.bytes.push(kind);
        for part in parts {
            self.push_number(part.len() as u128);
            self.bytes.extend(part);
        }
    }

    pub fn shrink_to_fit(&mut self) {
        self.bytes.shrink_to_fit();
    }

    pub fn cursor(&self) -> Cursor<'_> {
        let mut cursor = Cursor {
            bytes: &self.bytes,
            dense: self.dense(),
            value: Value::Absent,
            next_change: 0,
            next_value: Value::Absent,
        };
        match self.dense() {
            Some(dense) if dense.length() > 0 => cursor.next_value = dense.value_at(0),
            _ => cursor.read_change(),
        }
        cursor
    }

    /// The stretches of steps with one value, in a run of this `length`.
    pub fn stretches(&self, length: usize) -> impl Iterator<Item = (Range<usize>, Value)> {
        let mut cursor = self.cursor();
        let mut start = 0;
        std::iter::from_fn(move || {
            let value = (start < length).then(|| cursor.value_at(start).clone())?;
            let steps = start..cursor.next_change.min(length);
            start = steps.end;
            Some((steps, value))
        })
    }
}

impl From<Dense> for Column {
    fn from(dense: Dense) -> Self {
        Self {
            has_unknown_values: dense.unknown.first().is_some(),
            dense: Some(dense.into()),
            ..Self::default()
        }
    }
}

/// Reads a column from its start on.
#[derive(Clone)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    dense: Option<&'a Dense>,
    value: Value,
    /// The first step at which the value is another, or `usize::MAX`.
    pub next_change: usize,
    next_value: Value,
}

impl<'a> Cursor<'a> {
    /// The steps that are asked for must not go back.
    #[inline]
    pub fn value_at(&mut self, step: usize) -> &Value {
        if let Some(dense) =
            self.dense.filter(|dense| self.next_change < step && step < dense.length())
        {
            self.next_change = step;
            self.next_value = dense.value_at(step);
        }
        while self.next_change <= step {
            std::mem::swap(&mut self.value, &mut self.next_value);
            self.read_change();
        }
        &self.value
    }

    #[inline]
    fn read_change(&mut self) {
        if self.bytes.is_empty() {
            let change = self.dense.and_then(|dense| dense.change_after(self.next_change));
            (self.next_change, self.next_value) = change.unwrap_or((usize::MAX, Value::Absent));
            return;
        }
        let head = self.read_number() as usize;
        self.next_change += head >> KIND_BITS;
        self.next_value = match head % (1 << KIND_BITS) {
            kind @ (0 | 1) => Value::Boolean(kind == 1),
            ABSENT => Value::Absent,
            UNKNOWN => Value::Unknown,
            TEXT => Value::Text(self.read_number() as u32),
            LARGE => self.read_large(),
            kind => {
                let code = self.read_number();
                let digits = (code >> 1) as i128 ^ -((code & 1) as i128);
                let scale = if kind == INTEGER { 0 } else { self.read_number() as u32 };
                Value::Number(Number::decimal(digits, scale))
            }
        };
    }

    #[cold]
    fn read_large(&mut self) -> Value {
        let kind = self.read_number() as u8;
        let mut part = || -> &'a [u8] {
            let length = self.read_number() as usize;
            self.bytes.split_off(..length).expect("the part was written whole")
        };
        match kind {
            LARGE_INTEGER => Value::Number(BigInt::from_signed_bytes_le(part()).into()),
            PARTLY_KNOWN => {
                Value::PartlyKnown(Arc::new([part(), part()].map(BigInt::from_signed_bytes_le)))
            }
            _ => Number::parse(&String::from_utf8_lossy(part()))
                .map_or(Value::Unknown, Value::Number),
        }
    }

    #[inline]
    fn read_number(&mut self) -> u128 {
        let mut number = 0;
        let mut shift = 0;
        while let Some(&byte) = self.bytes.split_off_first() {
            number |= u128::from(byte & !MORE) << shift;
            shift += 7;
            if byte < MORE {
                break;
            }
        }
        number
    }
}
