//! The changes of a waveform's variables during its latest steps.
//!
//! Nearly all values of a waveform are small integers. So each value is noted as one machine word, and a change costs
//! one entry in a list. Only when the steps are taken do the lists become columns.

use automata::words::{Numbering, Value};
use traces::{Column, Dense};

/// An integer stands for itself. The least codes stand for all other values.
pub(super) type Code = i64;

/// An integer with more bits is one of the other values.
pub(super) const MOST_BITS_OF_CODE: u32 = 62;
const LEAST_INTEGER: Code = -(1 << MOST_BITS_OF_CODE);
pub(super) const UNKNOWN: Code = Code::MIN;

/// One variable.
struct History {
    /// Each step from which on it has a code. The first is 0, and of several codes for one step the last counts.
    changes: Vec<(u32, Code)>,
    is_boolean: bool,
}

pub(super) struct Changes {
    histories: Vec<History>,
    /// The values that are no small integers, by their codes.
    others: Numbering<Value>,
    /// The line of each step.
    lines: Vec<u32>,
}

impl Changes {
    /// Each variable is unknown at first. For some, 0 and 1 `are_truth_values`.
    pub fn new(are_truth_values: impl Iterator<Item = bool>) -> Self {
        let history = |is_boolean| History { changes: vec![(0, UNKNOWN)], is_boolean };
        Self {
            histories: are_truth_values.map(history).collect(),
            others: Numbering::from_iter([Value::Unknown]),
            lines: Vec::new(),
        }
    }

    pub fn steps(&self) -> usize {
        self.lines.len()
    }

    /// The code of a `value` of this `variable`. It is good until the steps are taken.
    pub fn code_of(&mut self, variable: usize, value: Value) -> Code {
        let is_coded = self.histories[variable].is_boolean || matches!(value, Value::Number(_));
        let integer = value.small_integer().and_then(|integer| Code::try_from(integer).ok());
        let integer = integer.filter(|&integer| is_coded && integer >= LEAST_INTEGER);
        integer.unwrap_or_else(|| UNKNOWN + self.others.insert_full(value).0 as Code)
    }

    /// The `variable` has this `code` from the next step on. Returns the code that it had.
    #[inline]
    pub fn set(&mut self, variable: usize, code: Code) -> Code {
        let changes = &mut self.histories[variable].changes;
        let step = self.lines.len() as u32;
        let last = changes.last_mut().expect("it has a first code");
        let before = last.1;
        if last.0 == step {
            last.1 = code;
        } else {
            changes.push((step, code));
        }
        before
    }

    /// The present values are the next step, which stands on this `line`.
    #[inline]
    pub fn end_step(&mut self, line: u32) {
        self.lines.push(line);
    }

    /// The lines of the steps, and a column for each variable. The columns take the form that is fastest to compare if
    /// they are to be `dense`, and else the one that is smallest. The `waiting` changes get their new codes.
    pub fn take(&mut self, dense: bool, waiting: &mut [(usize, Code)]) -> (Vec<u32>, Vec<Column>) {
        let steps = self.steps();
        let others = std::mem::replace(&mut self.others, Numbering::from_iter([Value::Unknown]));
        let other = |code: Code| {
            (code < LEAST_INTEGER).then(|| others[code.abs_diff(UNKNOWN) as usize].clone())
        };
        let mut renewed = |code: Code| {
            other(code).map_or(code, |value| UNKNOWN + self.others.insert_full(value).0 as Code)
        };
        let column = |History { changes, is_boolean }: &mut History| {
            let present = renewed(changes[changes.len() - 1].1);
            changes.pop_if(|last| last.0 as usize == steps);
            let is_plain = |&(_, code): &(u32, Code)| code == UNKNOWN || code >= LEAST_INTEGER;
            let value = |code: Code| {
                other(code).unwrap_or(if *is_boolean {
                    Value::Boolean(code == 1)
                } else {
                    Value::integer(code.into())
                })
            };
            let column =
                match dense && changes.iter().fold(true, |all, change| all & is_plain(change)) {
                    true => Dense::of_changes(changes, steps, UNKNOWN, *is_boolean).into(),
                    false => {
                        Column::of(changes.iter().map(|&(step, code)| (step as usize, value(code))))
                    }
                };
            changes.clear();
            changes.push((0, present));
            column
        };
        let columns = self.histories.iter_mut().map(column).collect();
        waiting.iter_mut().for_each(|(_, code)| *code = renewed(*code));
        (std::mem::replace(&mut self.lines, Vec::with_capacity(steps)), columns)
    }
}
