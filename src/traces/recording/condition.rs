//! What a proposition says about the variables of a recording, and the steps of a run at which that holds.

use std::cmp::Ordering;

use super::column::Cursor;
use super::{Recording, Run};
use crate::automata::words::{RecordedRuns, StepSet, Truths, Value, VariableType, composed};
use crate::ltl::{Comparison, Operand, Reference, Relation, Summand};

/// Stands for a text that no step has.
const OTHER_TEXT: Value = Value::Text(u32::MAX);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    Constant(Value),
    Variable { variable: usize, bit: Option<u32>, is_previous: bool },
}

/// Two sums, and how they compare. Each summand has a sign: true if it is subtracted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Condition {
    pub sides: [Vec<(bool, Source)>; 2],
    pub relation: Relation,
}

impl Recording {
    /// The meaning of the proposition with this `name`, or else the name of a variable that it needs.
    pub fn condition_for(&self, name: &str) -> Result<Condition, String> {
        if let Some(variable) = self.variable_named(name) {
            return Ok(Condition::of_value(variable, Relation::Unequal, Value::Integer(0)));
        }
        let as_text = self.condition_on_text(name);
        if let Some(condition) = as_text
            .clone()
            .filter(|condition| condition.sides[1][0].1 != Source::Constant(OTHER_TEXT))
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
                is_text.then(|| Condition::of_value(variable, relation, value(text)))
            })
        };
        let events =
            self.variables.iter().position(|variable| variable.kind == VariableType::Event);
        let symbols = [("!=", Relation::Unequal), ("==", Relation::Equal), ("=", Relation::Equal)];
        let of_event = || {
            let event = Some(value(name)).filter(|&event| event != OTHER_TEXT)?;
            Some(Condition::of_value(events?, Relation::Equal, event))
        };
        symbols.into_iter().find_map(of_variable).or_else(of_event)
    }

    fn resolved(&self, Comparison { left, right }: &Comparison) -> Result<Condition, String> {
        let source = |operand: &Operand| match operand {
            Operand::Integer(integer) => Ok(Source::Constant(Value::Integer(*integer))),
            Operand::Decimal(decimal) => Ok(Source::Constant(Value::Decimal(decimal.to_bits()))),
            Operand::Variable(Reference { name, bit, is_previous }) => {
                match self.variable_named(name) {
                    Some(variable) => {
                        Ok(Source::Variable { variable, bit: *bit, is_previous: *is_previous })
                    }
                    None => {
                        let truth = name.to_lowercase().parse().ok().filter(|_| right.is_some());
                        truth
                            .map(|truth| Source::Constant(Value::Boolean(truth)))
                            .ok_or_else(|| name.clone())
                    }
                }
            }
        };
        let side = |summands: &[Summand]| {
            let signed = summands
                .iter()
                .map(|summand| Ok((summand.is_subtracted, source(&summand.operand)?)));
            signed.collect::<Result<Vec<_>, String>>()
        };
        Ok(match right {
            Some((relation, right)) => {
                Condition { sides: [side(left)?, side(right)?], relation: *relation }
            }
            None => {
                let zero = vec![(false, Source::Constant(Value::Integer(0)))];
                Condition { sides: [side(left)?, zero], relation: Relation::Unequal }
            }
        })
    }
}

/// A source that goes through a run.
struct Reader<'a> {
    is_subtracted: bool,
    source: Source,
    cursor: Cursor<'a>,
}

impl Reader<'_> {
    /// Its value at `step`, and the first later step at which that may be another.
    #[inline]
    fn read(&mut self, step: usize) -> (Value, usize) {
        match self.source {
            Source::Constant(value) => (value, usize::MAX),
            Source::Variable { bit, is_previous, .. } => {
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

impl Condition {
    pub fn of_value(variable: usize, relation: Relation, value: Value) -> Self {
        let present = Source::Variable { variable, bit: None, is_previous: false };
        Self { sides: [vec![(false, present)], vec![(false, Source::Constant(value))]], relation }
    }

    fn sources(&self) -> impl Iterator<Item = Source> {
        self.sides.iter().flatten().map(|&(_, source)| source)
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.sources().filter_map(|source| match source {
            Source::Variable { variable, .. } => Some(variable),
            Source::Constant(_) => None,
        })
    }

    /// The variable, if this only says that it has one certain value.
    pub fn tested_variable(&self) -> Option<usize> {
        match (&self.sides[0][..], self.relation, &self.sides[1][..]) {
            (
                [(false, Source::Variable { variable, bit: None, is_previous: false })],
                Relation::Equal,
                [(_, Source::Constant(_))],
            ) => Some(*variable),
            _ => None,
        }
    }

    pub fn looks_back(&self) -> bool {
        self.sources().any(|source| matches!(source, Source::Variable { is_previous: true, .. }))
    }

    /// The time is linear in the changes of its variables.
    pub fn truths(&self, run: &Run) -> Truths {
        let length = run.length();
        let reader = |&(is_subtracted, source): &(bool, Source)| {
            let variable =
                if let Source::Variable { variable, .. } = source { variable } else { usize::MAX };
            Reader { is_subtracted, source, cursor: run.column(variable).cursor() }
        };
        let mut readers = Vec::from_iter(self.sides.iter().flatten().map(reader));
        let mut values = vec![(false, Value::Missing); readers.len()];
        let mut truths = Truths::known(StepSet::filled(length, false));
        let mut step = 0;
        while step < length {
            let mut end = length;
            for (reader, signed) in readers.iter_mut().zip(&mut values) {
                let (value, next_change) = reader.read(step);
                *signed = (reader.is_subtracted, value);
                end = end.min(next_change);
            }
            let truth = self.holds(&values);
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

    /// Whether it holds for these signed values of its summands. `None` if one of them is unknown.
    #[inline]
    fn holds(&self, values: &[(bool, Value)]) -> Option<bool> {
        if let [(false, left), (false, right)] = *values
            && let Some((left, right)) = left.integer().zip(right.integer())
        {
            return Some(self.relation.holds(left.cmp(&right)));
        }
        let has = |wanted: Value| values.iter().any(|&(_, value)| value == wanted);
        if has(Value::Missing) {
            return Some(false);
        } else if has(Value::Unknown) {
            return None;
        }
        let (left, right) = values.split_at(self.sides[0].len());
        Some(match (order(left, right), self.relation) {
            (Some(order), relation) => relation.holds(order),
            // Texts have no order, and no sums.
            (None, Relation::Equal) => left.len() == 1 && left == right,
            (None, Relation::Unequal) => values.len() == 2 && left != right,
            (None, _) => false,
        })
    }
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
