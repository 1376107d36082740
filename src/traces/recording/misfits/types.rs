//! Whether the values of a variable are of the type, and have the sign, that a comparison needs.

use automata::words::{BitRange, Number, Value, VariableType};
use automata::{message, shown};
use ltl::{Comparison, Operand, Reference, Summand};

use super::{Checked, Examiner, File};
use crate::recording::condition::Source;
use crate::recording::spellings::truth_named;

impl Examiner<'_> {
    fn kind_of(&self, reference: &Reference<Source>) -> VariableType {
        self.recording.all_variables[reference.variable.place()].kind
    }

    /// Two texts can only be equal or different, and only an integer has bits.
    pub(super) fn check_type(
        &self,
        comparison: &Comparison<Source>,
        reference: &Reference<Source>,
        file: &File,
    ) -> Checked {
        let is_text = |side: &[Summand<Source>]| {
            matches!(side, [Summand { is_subtracted: false, operand: Operand::Variable(it) }]
                if it.bit.is_none() && self.kind_of(it) == VariableType::Text)
        };
        let is_equality = comparison.relation.is_equality();
        let (needed, widest) = match comparison.right.is_empty() {
            _ if is_equality && is_text(&comparison.left) && is_text(&comparison.right) => {
                return Ok(());
            }
            _ if reference.bit.is_some() => ("an integer", VariableType::Integer),
            true => ("a truth value", VariableType::Decimal),
            false => ("a number", VariableType::Decimal),
        };
        if self.kind_of(reference) <= widest {
            return Ok(());
        }
        let is_unfit = |(_, value): &(u32, Value)| match value {
            Value::Number(number) => VariableType::of(number) > widest,
            _ => matches!(value, Value::Text(_)),
        };
        let unfit = || file.values(reference.variable.place()).filter(is_unfit);
        // One stray text makes a whole column text, and the user should see that cell.
        let is_stray = |(_, value): &(u32, Value)| {
            let text = self.recording.text_of(value);
            Number::parse(&text.replacen(',', ".", 1)).is_none() && truth_named(&text).is_none()
        };
        let Some((line, value)) = unfit().find(is_stray).or_else(|| unfit().next()) else {
            return Ok(());
        };
        let what = if matches!(value, Value::Text(_)) { "text" } else { "number" };
        let [name, value] =
            [&reference.variable.name, &self.recording.text_of(&value)].map(|it| shown(it));
        Err(format!(
            "uses {name} as {needed}, but at {}:{line} it is the {what} {value}",
            file.name
        )
        .into())
    }

    /// A simulator often dumps a signed vector without saying so. A rule that expects negative values shows that.
    pub(super) fn check_sign(&self, comparison: &Comparison<Source>, file: &File) -> Checked {
        let [reference] = Vec::from_iter(comparison.references())[..] else { return Ok(()) };
        let variable = reference.variable.place();
        let name = &self.recording.all_variables[variable].name;
        let unsigned = self.recording.ranges_of(name).filter(|range| !range.is_signed);
        let widths = Vec::from_iter(unsigned.map(BitRange::width).filter(|&width| width > 1));
        if widths.is_empty() || reference.bit.is_some() || !expects_negative_values(comparison) {
            return Ok(());
        }
        let has_highest_bit = |(_, value): &(u32, Value)| {
            widths.iter().any(|width| value.bit(width - 1) == Value::Boolean(true))
        };
        let Some((line, value)) = file.values(variable).find(has_highest_bit) else {
            return Ok(());
        };
        Err(message![
            format!(
                "expects negative values of {}, but that vector has no sign, and at {}:{line} it is {}; ",
                shown(name),
                file.name,
                self.recording.text_of(&value)
            ),
            "the option `signed` reads it in two's complement"
        ])
    }
}

/// Whether a `comparison` of one variable with constants has the same value for all values from 0 on.
fn expects_negative_values(comparison: &Comparison<Source>) -> bool {
    let mut constant = Some(Number::ZERO);
    let mut is_variable_added = true;
    for (place, summand) in comparison.summands().enumerate() {
        let is_added = summand.is_subtracted == (place >= comparison.left.len());
        match &summand.operand {
            Operand::Variable(_) => is_variable_added = is_added,
            Operand::Constant(number) => {
                let signed = if is_added { number.clone() } else { -number.clone() };
                constant = constant.and_then(|sum| sum.plus(&signed));
            }
        }
    }
    // The difference of the two sides begins at the constant, and from there it only rises or only falls.
    let in_the_end = is_variable_added.cmp(&!is_variable_added);
    constant.map(|constant| constant.cmp(&Number::ZERO)).is_some_and(|at_zero| {
        let holds = |order| comparison.relation.holds(order);
        at_zero != in_the_end.reverse() && holds(at_zero) == holds(in_the_end)
    })
}
