//! Whether the values of a variable are of the type, and have the sign, that a comparison needs.

use automata::words::{BitRange, Number, Value, VariableType};
use automata::{message, shown};
use ltl::{Comparison, Operand, Reference, Summand};

use super::{Checked, Examiner, File};
use crate::recording::Recording;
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
                if it.bits.is_none() && self.kind_of(it) == VariableType::Text)
        };
        let is_equality = comparison.relation.is_equality();
        let is_alone = Summand::alone(&comparison.left).is_some_and(|it| it.reference().is_some());
        let (needed, widest) = match comparison.right.is_empty() && is_alone {
            _ if is_equality && is_text(&comparison.left) && is_text(&comparison.right) => {
                return Ok(());
            }
            _ if reference.bits.is_some() || is_under_bitwise(comparison, reference) => {
                ("an integer", VariableType::Integer)
            }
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
        let Some((variable, has_highest_bit)) = self.recording.lacking_sign(comparison) else {
            return Ok(());
        };
        let name = &self.recording.all_variables[variable].name;
        let Some((line, value)) = file.values(variable).find(|(_, value)| has_highest_bit(value))
        else {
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

impl Recording {
    /// The vector without a sign of which a `comparison` expects negative values, and a test for a value that would be
    /// negative with a sign.
    pub(super) fn lacking_sign(
        &self,
        comparison: &Comparison<Source>,
    ) -> Option<(usize, impl Fn(&Value) -> bool)> {
        let [reference] = Vec::from_iter(comparison.references())[..] else { return None };
        let variable = reference.variable.place();
        let unsigned =
            self.ranges_of(&self.all_variables[variable].name).filter(|range| !range.is_signed);
        let widths = Vec::from_iter(unsigned.map(BitRange::width).filter(|&width| width > 1));
        let is_lacking =
            !widths.is_empty() && reference.bits.is_none() && expects_negative_values(comparison);
        let has_highest_bit = move |value: &Value| {
            widths.iter().any(|width| value.bit(width - 1) == Value::Boolean(true))
        };
        is_lacking.then_some((variable, has_highest_bit))
    }
}

/// Whether a `reference` of the `comparison` is a direct operand of an operation on bits.
fn is_under_bitwise(comparison: &Comparison<Source>, reference: &Reference<Source>) -> bool {
    comparison.operands().any(|operand| match operand {
        Operand::Applied(operation, sums) if operation.is_bitwise() => {
            sums.iter().flatten().any(|summand| summand.reference() == Some(reference))
        }
        _ => false,
    })
}

/// Whether a `comparison` of one variable with constants has the same value for all values from 0 on.
fn expects_negative_values(comparison: &Comparison<Source>) -> bool {
    let mut constant = Some(Number::ZERO);
    let mut is_variable_added = true;
    for (place, summand) in comparison.summands().enumerate() {
        let is_added = summand.is_subtracted == (place >= comparison.left.len());
        match &summand.operand {
            Operand::Applied(..) => return false,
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
