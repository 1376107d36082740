//! Comparisons as SystemVerilog expressions with the same value.
//!
//! Our arithmetic is exact. SystemVerilog computes in the width of the widest operand, and without a sign if one
//! operand has none. The declarations are not known here, so each variable is widened by its own type and then
//! taken as signed:
//!
//! ```text
//! a + b >= 10     $signed(($bits({a}) + 3)'(a)) + $signed(($bits({b}) + 3)'(b)) >= 10
//! ```
//!
//! The braces make a compiler refuse a `real`, which the cast would round.

use automata::words::Number;

use super::syntaxes::Text;
use crate::comparison::{Comparison, Operand, Reference, Relation, Summand, sum_text};

/// What is done to each variable before it is compared.
#[derive(Clone, Copy)]
enum Cast {
    None,
    /// It becomes signed, with so many more bits.
    Wider(u32),
    Real,
}

struct Writer<'a> {
    identifier: &'a dyn Fn(&str) -> String,
    started: Option<&'a str>,
}

/// `identifier` spells a variable. If the comparison may be evaluated in the first cycle, `started` is a bit that is
/// set only after it, since `prev(x)` is `x` there and `$past(x)` is not.
pub(super) fn text(
    comparison: &Comparison,
    identifier: &dyn Fn(&str) -> String,
    started: Option<&str>,
) -> Text {
    let writer = Writer { identifier, started };
    let Comparison { left, relation, right } = comparison;
    let symbol = if *relation == Relation::Equal { "==" } else { relation.symbol() };
    let related = |cast| {
        let right = if right.is_empty() { "0".into() } else { writer.sum(right, cast) };
        Text::infix(format!("{} {symbol} {right}", writer.sum(left, cast)))
    };
    let is_equality = relation.is_equality();
    let is_fraction = |summand: &Summand<String>| match &summand.operand {
        Operand::Constant(number) => !number.is_integer(),
        Operand::Variable(_) => false,
    };
    match (alone(left), alone(right)) {
        (Some(_), None) if right.is_empty() => Text::closed(writer.sum(left, Cast::None)),
        (Some(Operand::Variable(first)), Some(Operand::Variable(second))) if is_equality => {
            writer.equality([first, second], *relation == Relation::Equal)
        }
        // A constant without a minus fits a variable with a sign and one without.
        (Some(Operand::Constant(_)), Some(_)) | (Some(_), Some(Operand::Constant(_))) => {
            related(Cast::None)
        }
        _ if comparison.summands().any(is_fraction) => related(Cast::Real),
        _ => related(Cast::Wider(headroom(comparison))),
    }
}

/// The operand of a `sum` that has nothing to add or subtract.
fn alone(sum: &[Summand<String>]) -> Option<&Operand<String>> {
    if let [Summand { is_subtracted: false, operand }] = sum { Some(operand) } else { None }
}

/// The bits that the sign and the carries of a sum need.
fn headroom(comparison: &Comparison) -> u32 {
    let longest = comparison.left.len().max(comparison.right.len());
    2 + longest.next_power_of_two().ilog2()
}

impl Writer<'_> {
    /// Equal bits are equal numbers unless just one of them is negative. This also works for enums and reals.
    fn equality(&self, [first, second]: [&Reference<String>; 2], is_equal: bool) -> Text {
        let [left, right] = [first, second].map(|side| self.reference(side, Cast::None));
        let (symbol, junction, negation) =
            if is_equal { ("==", "&&", "") } else { ("!=", "||", "!") };
        let is_one_variable = first.variable == second.variable && first.bit == second.bit;
        if is_one_variable && first.is_previous != second.is_previous {
            let present = if first.is_previous { right } else { left };
            return match self.started {
                None => Text::closed(format!("{negation}$stable({present})")),
                Some(started) if is_equal => {
                    Text::infix(format!("!{started} || $stable({present})"))
                }
                Some(started) => Text::infix(format!("{started} && !$stable({present})")),
            };
        }
        Text::infix(format!(
            "{left} {symbol} {right} {junction} ({left} > 0) {symbol} ({right} > 0)"
        ))
    }

    fn sum(&self, summands: &[Summand<String>], cast: Cast) -> String {
        sum_text(summands, |operand| match operand {
            Operand::Constant(number) => literal(number),
            Operand::Variable(reference) => self.reference(reference, cast),
        })
    }

    fn reference(&self, reference: &Reference<String>, cast: Cast) -> String {
        let index = reference.bit.map(|bit| format!("[{bit}]")).unwrap_or_default();
        let name = (self.identifier)(&reference.variable) + &index;
        let value = match (reference.is_previous, self.started) {
            (false, _) => name.clone(),
            (true, None) => format!("$past({name})"),
            (true, Some(started)) => format!("({started} ? $past({name}) : {name})"),
        };
        match cast {
            Cast::None => value,
            Cast::Wider(bits) => format!("$signed(($bits({{{name}}}) + {bits})'({value}))"),
            Cast::Real => format!("real'({value})"),
        }
    }
}

/// A number without a size has 32 bits. A larger one gets a size with room for the carries of a sum.
fn literal(number: &Number) -> String {
    const MOST_UNSIZED_BITS: u64 = 20;
    const ROOM: u64 = 12;
    match number.scaled(0).map(|integer| integer.bits()) {
        Some(bits) if number.is_integer() && bits > MOST_UNSIZED_BITS => {
            format!("{}'sd{number}", (bits + ROOM).next_multiple_of(32))
        }
        _ => number.to_string(),
    }
}
