//! What a proposition says about the variables of a recording, and the steps of a run at which that holds.
//!
//! A name is tried as a variable, as a text or an event that occurs, and then as a comparison. A run stores only the changes
//! of its variables. So a comparison is evaluated once for each stretch in which none of them changes.

use std::cmp::Ordering;

use automata::words::{RecordedRuns, StepSet, Truths, Value, VariableType, composed};
use ltl::{Comparison, Operand, Reference, Relation, Sum, Summand};

use super::column::Cursor;
use super::{Recording, Run};

/// Stands for a text that no step has.
const OTHER_TEXT: Value = Value::Text(u32::MAX);

/// A comparison whose variables are places in a recording.
pub(crate) type Condition = Comparison<usize>;

/// Compares a `variable` with one `value`.
fn on_value(variable: usize, relation: Relation, value: Value) -> Condition {
    Comparison::new(vec![Summand::of(variable)], relation, Sum::new(), value)
}

impl Recording {
    /// The meaning of the proposition with this `name`, or else the name of a variable that it needs.
    pub fn condition_for(&self, name: &str) -> Result<Condition, String> {
        if let Some(variable) = self.variable_named(name) {
            return Ok(on_value(variable, Relation::Unequal, Value::Integer(0)));
        }
        let as_text = self.condition_on_text(name);
        if let Some(condition) = as_text
            .clone()
            .filter(|condition| condition.right[0].operand != Operand::Constant(OTHER_TEXT))
        {
            return Ok(condition);
        }
        let comparison = Comparison::parse(name, &|part| self.variable_named(part).is_some());
        let comparison = comparison.ok_or_else(|| name.to_owned());
        comparison
            .and_then(|comparison| self.resolved(&comparison))
            .or_else(|lacking| as_text.ok_or(lacking))
    }

    /// `name` as an event, or as the text that a variable has or has not. A text needs no quotes.
    fn condition_on_text(&self, name: &str) -> Option<Condition> {
        let value = |text: &str| {
            let text = composed(text);
            let known = self
                .texts
                .get_index_of(&*text)
                .or_else(|| self.texts.get_index_of(&text.replace("\\n", "\n")));
            known.map_or(OTHER_TEXT, |place| Value::Text(place as u32))
        };
        let of_variable = |(symbol, relation): (&str, Relation)| {
            name.match_indices(symbol).find_map(|(start, _)| {
                let variable = self.variable_named(name[..start].trim_end())?;
                let text = name[start + symbol.len()..].trim_start();
                let is_text = self.variables[variable].kind == VariableType::Text
                    && !text.starts_with("prev(");
                is_text.then(|| on_value(variable, relation, value(text)))
            })
        };
        let events =
            self.variables.iter().position(|variable| variable.kind == VariableType::Event);
        let symbols = [("!=", Relation::Unequal), ("==", Relation::Equal), ("=", Relation::Equal)];
        let of_event = || {
            let event = Some(value(name)).filter(|&event| event != OTHER_TEXT)?;
            Some(on_value(events?, Relation::Equal, event))
        };
        symbols.into_iter().find_map(of_variable).or_else(of_event)
    }

    fn resolved(&self, comparison: &Comparison) -> Result<Condition, String> {
        let mut condition = comparison.try_map(|operand| match *operand {
            Operand::Constant(value) => Ok(Operand::Constant(value)),
            Operand::Variable(Reference { variable: ref name, bit, is_previous }) => {
                let variable = self.variable_named(name);
                let variable = variable
                    .map(|variable| Operand::Variable(Reference { variable, bit, is_previous }));
                let truth =
                    name.to_lowercase().parse().ok().filter(|_| !comparison.right.is_empty());
                let truth = truth.map(|truth| Operand::Constant(Value::Boolean(truth)));
                variable.or(truth).ok_or_else(|| name.clone())
            }
        })?;
        if condition.right.is_empty() {
            condition.right.push(Summand::constant(Value::Integer(0)));
        }
        Ok(condition)
    }
}

/// A summand that goes through a run.
struct Reader<'a> {
    summand: Summand<usize>,
    cursor: Cursor<'a>,
}

impl Reader<'_> {
    /// Its value at `step`, and the first later step at which that may be another.
    #[inline]
    fn read(&mut self, step: usize) -> (Value, usize) {
        match self.summand.operand {
            Operand::Constant(value) => (value, usize::MAX),
            Operand::Variable(Reference { bit, is_previous, .. }) => {
                let delay = usize::from(is_previous);
                let value = self.cursor.value_at(step.saturating_sub(delay));
                (
                    bit.map_or(value, |bit| value.bit(bit)),
                    self.cursor.next_change.saturating_add(delay),
                )
            }
        }
    }
}

/// The variable, if the `condition` only says that it has one certain value.
pub(super) fn tested_variable(condition: &Condition) -> Option<usize> {
    let ([left], Relation::Equal, [right]) =
        (&condition.left[..], condition.relation, &condition.right[..])
    else {
        return None;
    };
    let variable = left.reference()?.variable;
    (*left == Summand::of(variable) && right.reference().is_none()).then_some(variable)
}

/// The steps of the `run` at which the `condition` holds. The time is linear in the changes of its variables.
pub(super) fn truths(condition: &Condition, run: &Run) -> Truths {
    let length = run.length();
    let reader = |&summand: &Summand<usize>| {
        let variable = summand.reference().map_or(usize::MAX, |reference| reference.variable);
        Reader { summand, cursor: run.column(variable).cursor() }
    };
    let mut readers = Vec::from_iter(condition.summands().map(reader));
    let mut values = vec![(false, Value::Missing); readers.len()];
    let mut truths = Truths::known(StepSet::filled(length, false));
    let mut step = 0;
    while step < length {
        let mut end = length;
        for (reader, signed) in readers.iter_mut().zip(&mut values) {
            let (value, next_change) = reader.read(step);
            *signed = (reader.summand.is_subtracted, value);
            end = end.min(next_change);
        }
        let truth = holds(condition, &values);
        if truth != Some(false) {
            truths.possibly.insert_all(step..end);
        }
        if truth == Some(true) {
            truths.surely.insert_all(step..end);
        }
        step = end;
    }
    truths
}

/// Whether the `condition` holds for these signed values of its summands. `None` if one of them is unknown.
#[inline]
fn holds(condition: &Condition, values: &[(bool, Value)]) -> Option<bool> {
    if let [(false, left), (false, right)] = *values
        && let Some((left, right)) = left.integer().zip(right.integer())
    {
        return Some(condition.relation.holds(left.cmp(&right)));
    }
    let has = |wanted: Value| values.iter().any(|&(_, value)| value == wanted);
    if has(Value::Missing) {
        return Some(false);
    } else if has(Value::Unknown) {
        return None;
    }
    let (left, right) = values.split_at(condition.left.len());
    Some(match (order(left, right), condition.relation) {
        (Some(order), relation) => relation.holds(order),
        // Texts have no order, and no sums.
        (None, Relation::Equal) => left.len() == 1 && left == right,
        (None, Relation::Unequal) => values.len() == 2 && left != right,
        (None, _) => false,
    })
}

/// How the sums of two lists of signed numbers compare. `None` if a value is no number.
fn order(left: &[(bool, Value)], right: &[(bool, Value)]) -> Option<Ordering> {
    /// Sums of decimal numbers are rounded, so those that differ by less than this share count as equal.
    const ROUNDING: f64 = 1e-12;
    let opposite = |&(is_subtracted, value): &(bool, Value)| (!is_subtracted, value);
    let difference = || left.iter().copied().chain(right.iter().map(opposite));
    let exact = difference().try_fold(0_i128, |sum, (is_subtracted, value)| match is_subtracted {
        true => sum.checked_sub(value.integer()?),
        false => sum.checked_add(value.integer()?),
    });
    if let Some(sum) = exact {
        return Some(sum.cmp(&0));
    }
    let mut sum = 0.0;
    let mut size = 0.0;
    for (is_subtracted, value) in difference() {
        let number = value.number()?;
        sum += if is_subtracted { -number } else { number };
        size += number.abs();
    }
    let is_rounded = left.len() + right.len() > 2 && sum.abs() <= ROUNDING * size;
    if is_rounded { Some(Ordering::Equal) } else { sum.partial_cmp(&0.0) }
}
