//! The values of one variable during one run, stored as its changes.
//!
//! A change takes one byte for a Boolean, and a few more for a number. So a column needs less memory than the
//! waveform that it comes from, however wide the variable is and however seldom it changes.

use std::ops::Range;

use automata::words::Value;

/// Each change has the steps since the last one, with the kind of value in the low bits, and then the value.
#[derive(Clone, Debug, Default)]
pub struct Column(Vec<u8>);

const KIND_BITS: u32 = 3;
/// A number is written seven bits at a time. This bit of a byte says that more follow.
const MORE: u8 = 0x80;

impl Column {
    /// That of a variable which never has a value.
    pub const EMPTY: &Self = &Self(Vec::new());

    /// The variable gets this `value`, so many `steps` after its last change or the start of the run.
    pub fn push(&mut self, steps: usize, value: Value) {
        let (kind, payload) = match value {
            Value::Boolean(truth) => (u128::from(truth), None),
            Value::Missing => (2, None),
            Value::Unknown => (3, None),
            // The sign goes into the lowest bit, which keeps small negative numbers short.
            Value::Integer(integer) => (4, Some((integer << 1 ^ integer >> 127) as u128)),
            Value::Decimal(bits) => (5, Some(bits.into())),
            Value::Text(place) => (6, Some(place.into())),
        };
        self.push_number((steps as u128) << KIND_BITS | kind);
        if let Some(payload) = payload {
            self.push_number(payload);
        }
    }

    fn push_number(&mut self, mut number: u128) {
        while number >= MORE.into() {
            self.0.push(number as u8 | MORE);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    pub fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }

    pub fn cursor(&self) -> Cursor<'_> {
        let mut cursor = Cursor {
            bytes: &self.0,
            value: Value::Missing,
            next_change: 0,
            next_value: Value::Missing,
        };
        cursor.read_change();
        cursor
    }

    /// The stretches of steps with one value, in a run of this `length`.
    pub fn stretches(&self, length: usize) -> impl Iterator<Item = (Range<usize>, Value)> {
        let mut cursor = self.cursor();
        let mut start = 0;
        std::iter::from_fn(move || {
            let value = (start < length).then(|| cursor.value_at(start))?;
            let steps = start..cursor.next_change.min(length);
            start = steps.end;
            Some((steps, value))
        })
    }
}

/// Reads a column from its start on.
#[derive(Clone)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    value: Value,
    /// The first step at which the value is another, or `usize::MAX`.
    pub next_change: usize,
    next_value: Value,
}

impl Cursor<'_> {
    /// The steps that are asked for must not go back.
    #[inline]
    pub fn value_at(&mut self, step: usize) -> Value {
        while self.next_change <= step {
            self.value = self.next_value;
            self.read_change();
        }
        self.value
    }

    #[inline]
    fn read_change(&mut self) {
        if self.bytes.is_empty() {
            self.next_change = usize::MAX;
            return;
        }
        let head = self.read_number() as usize;
        self.next_change += head >> KIND_BITS;
        self.next_value = match head % (1 << KIND_BITS) {
            kind @ (0 | 1) => Value::Boolean(kind == 1),
            2 => Value::Missing,
            3 => Value::Unknown,
            4 => {
                let code = self.read_number();
                Value::Integer((code >> 1) as i128 ^ -((code & 1) as i128))
            }
            5 => Value::Decimal(self.read_number() as u64),
            _ => Value::Text(self.read_number() as u32),
        };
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
