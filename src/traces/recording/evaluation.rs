//! The steps of a run at which a condition holds, fails or is unknown.
//!
//! A run stores only the changes of its variables. So a comparison is evaluated once for each stretch in which none
//! of them changes. A vector with unknown bits counts as the interval from its least to its greatest value.

use std::ops::Range;

use automata::words::{Number, StepSet, Truths, Value};
use ltl::{Comparison, Operand, Reference, Relation, Summand};

use super::Run;
use super::column::{Column, Cursor};
use super::condition::{Condition, Source};

/// A summand that goes through a run.
struct Reader<'a> {
    is_subtracted: bool,
    /// `None` for a constant.
    reference: Option<&'a Reference<Source>>,
    cursor: Cursor<'a>,
    /// If the cursor goes through the events, this is the one that counts as true.
    event: Option<&'a Value>,
    /// In a log whose steps are sets, an event that does not happen is false.
    is_in_log: bool,
    value: Value,
}

impl<'a> Reader<'a> {
    fn new(summand: &'a Summand<Source>, run: &'a Run) -> Self {
        let mut reader = Self {
            is_subtracted: summand.is_subtracted,
            reference: summand.reference(),
            cursor: Column::EMPTY.cursor(),
            event: None,
            is_in_log: run.declared.is_none(),
            value: Value::Absent,
        };
        match &summand.operand {
            Operand::Constant(number) => reader.value = Value::Number(number.clone()),
            Operand::Variable(Reference { variable: source, .. }) => {
                let column = source.variable.map_or(Column::EMPTY, |variable| run.column(variable));
                let event = source.event.as_ref().filter(|_| column.is_empty());
                reader.cursor = event.map_or(column, |(events, _)| run.column(*events)).cursor();
                reader.event = event.map(|(_, event)| event);
            }
        }
        reader
    }

    /// Moves on to `step`. Returns the first later step at which its value may be another.
    #[inline]
    fn advance(&mut self, step: usize) -> usize {
        let Some(&Reference { bit, is_previous, .. }) = self.reference else { return usize::MAX };
        let delay = usize::from(is_previous);
        self.value = match (self.cursor.value_at(step.saturating_sub(delay)), self.event) {
            (Value::Unknown, _) => Value::Unknown,
            (value, Some(event)) => Value::Boolean(value == event),
            (Value::Absent, None) if self.is_in_log => Value::Boolean(false),
            (value, None) => value.clone(),
        };
        if let Some(place) = bit {
            self.value = self.value.bit(place.cast_unsigned());
        }
        self.cursor.next_change.saturating_add(delay)
    }
}

/// The time is linear in the changes of the variables.
pub(super) fn truths(condition: &Condition, run: &Run) -> Truths {
    let length = run.length();
    let mut truths = Truths::known(StepSet::filled(length, false));
    let mut note = |steps: Range<usize>, truth: Option<bool>| {
        if truth == Some(true) {
            truths.surely.insert_all(steps.clone());
        }
        if truth != Some(false) {
            truths.possibly.insert_all(steps);
        }
    };
    match condition {
        Condition::Has { variable, values, is_negated, .. } => {
            let is_same = |value: &Value, wanted: &Value| {
                value == wanted || value.number().is_some_and(|it| Some(it) == wanted.number())
            };
            for (steps, value) in run.column(*variable).stretches(length) {
                let has = values.iter().any(|wanted| is_same(&value, wanted));
                note(steps, value.is_known().then_some(has != *is_negated));
            }
        }
        Condition::Compares(comparison) => {
            let mut readers = Vec::from_iter(comparison.summands().map(|it| Reader::new(it, run)));
            let mut step = 0;
            while step < length {
                let end =
                    readers.iter_mut().fold(length, |end, reader| end.min(reader.advance(step)));
                note(step..end, holds(comparison, &readers));
                step = end;
            }
        }
    }
    truths
}

/// Whether the `comparison` holds for the values of these `summands`. `None` if the known values do not tell.
#[inline]
fn holds(comparison: &Comparison<Source>, summands: &[Reader]) -> Option<bool> {
    let (left, right) = summands.split_at(comparison.left.len());
    let small_sum = |side: &[Reader]| {
        side.iter().try_fold(0_i128, |sum, summand| match summand.is_subtracted {
            true => sum.checked_sub(summand.value.small_integer()?),
            false => sum.checked_add(summand.value.small_integer()?),
        })
    };
    match small_sum(left).zip(small_sum(right)) {
        Some((left, right)) => Some(comparison.relation.holds(left.cmp(&right))),
        None => holds_for_any_values(left, comparison.relation, right),
    }
}

fn holds_for_any_values(left: &[Reader], relation: Relation, right: &[Reader]) -> Option<bool> {
    // Two plain numbers need no bounds and no sums.
    if let [Reader { is_subtracted: false, value: Value::Number(first), .. }] = left
        && let [Reader { is_subtracted: false, value: Value::Number(second), .. }] = right
    {
        return Some(relation.holds(first.cmp(second)));
    }
    let values = || left.iter().chain(right).map(|summand| &summand.value);
    if values().any(|value| *value == Value::Unknown) {
        return None;
    }
    let is_equality = relation.is_equality();
    let pair = match (left, right) {
        ([a], [b]) if is_equality && a.is_subtracted == b.is_subtracted => {
            Some([&a.value, &b.value])
        }
        _ => None,
    };
    if values().any(|value| matches!(value, Value::Absent | Value::Text(_))) {
        // These values have no order and no sums, and none of them is true.
        return Some(pair.is_some_and(|[a, b]| (a == b) == (relation == Relation::Equal)));
    } else if let Some([a, b]) = pair
        && !(a.is_known() && b.is_known())
        && a.differs_in_a_known_bit(b)
    {
        return Some(relation == Relation::Unequal);
    }
    let [least, greatest] = bounds_of(left)?;
    let [other_least, other_greatest] = bounds_of(right)?;
    let lowest = least.cmp(&other_greatest);
    let highest = greatest.cmp(&other_least);
    let truth = relation.holds(lowest);
    let is_sure = lowest == highest || (!is_equality && truth == relation.holds(highest));
    is_sure.then_some(truth)
}

/// The least and the greatest value of a sum.
fn bounds_of(summands: &[Reader]) -> Option<[Number; 2]> {
    summands.iter().try_fold([Number::ZERO, Number::ZERO], |[least, greatest], summand| {
        let [low, high] = summand.value.bounds()?;
        let [low, high] = if summand.is_subtracted { [-high, -low] } else { [low, high] };
        Some([least.plus(&low)?, greatest.plus(&high)?])
    })
}
