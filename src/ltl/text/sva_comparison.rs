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
//! The braces make a compiler refuse a `real`, which the cast would round. For a product, a shift or another
//! operation, all variables are widened to one size that has room for each result.

use automata::words::Number;

use super::syntaxes::{Text, applied_text};
use crate::comparison::{Comparison, Operand, Operation, Reference, Relation, Summand, sum_text};

/// Each step of `prev` is written out, and some operations repeat an operand.
const LONGEST_DELAY: usize = 1000;
const MOST_REPEATING_OPERATIONS: usize = 12;

/// What is done to each variable before it is compared.
#[derive(Clone, Copy)]
enum Cast<'a> {
    None,
    /// It becomes signed, with so many more bits.
    Wider(u32),
    /// It becomes signed, with the size that this expression gives.
    Sized(&'a str),
    Real,
}

struct Writer<'a> {
    identifier: &'a dyn Fn(&str) -> String,
    /// A bit that is set only after the first cycle.
    started: &'a str,
    may_be_first: bool,
}

/// `identifier` spells a variable. `started` is a bit that is set only after the first cycle, since `prev(x)` is `x`
/// there and `$past(x)` is not. The comparison is evaluated in that cycle only if it `may_be_first`.
pub(super) fn text(
    comparison: &Comparison,
    identifier: &dyn Fn(&str) -> String,
    started: &str,
    may_be_first: bool,
) -> Result<Text, &'static str> {
    if comparison.delay() > LONGEST_DELAY {
        return Err("an assertion would be too long that looks so far back");
    }
    let writer = Writer { identifier, started, may_be_first };
    let Comparison { left, relation, right } = comparison;
    let symbol = if *relation == Relation::Equal { "==" } else { relation.symbol() };
    let related = |cast: Cast| {
        let right = if right.is_empty() { "0".into() } else { writer.sum(right, cast) };
        Text::infix(format!("{} {symbol} {right}", writer.sum(left, cast)))
    };
    let is_equality = relation.is_equality();
    let is_fraction =
        |operand: &Operand<String>| matches!(operand, Operand::Constant(it) if !it.is_integer());
    let has_fraction = comparison.operands().any(is_fraction);
    Ok(match (Summand::alone(left), Summand::alone(right)) {
        _ if !comparison.is_linear() => {
            check_operations(comparison, has_fraction)?;
            let size = writer.size_for(comparison);
            related(if has_fraction { Cast::Real } else { Cast::Sized(&size) })
        }
        (Some(_), None) if right.is_empty() => Text::closed(writer.sum(left, Cast::None)),
        (Some(Operand::Variable(first)), Some(Operand::Variable(second))) if is_equality => {
            writer.equality([first, second], *relation == Relation::Equal)
        }
        // A constant without a minus fits a variable with a sign and one without.
        (Some(Operand::Constant(_)), Some(_)) | (Some(_), Some(Operand::Constant(_))) => {
            related(Cast::None)
        }
        _ if has_fraction => related(Cast::Real),
        _ => related(Cast::Wider(headroom(comparison))),
    })
}

/// The bits by which a `sum` shifts, if it is a small constant.
fn distance_of(sum: &[Summand<String>]) -> Option<u64> {
    let Operand::Constant(number) = Summand::alone(sum)? else { return None };
    u16::try_from(number.small_integer()?).ok().map(u64::from)
}

/// Fails with what SystemVerilog cannot compute exactly.
fn check_operations(comparison: &Comparison, has_fraction: bool) -> Result<(), &'static str> {
    // Only a variable is widened, so without one the result would wrap around.
    if comparison.references().next().is_none() {
        return Err("SystemVerilog cannot compute exactly with numbers alone");
    }
    let mut repeating = 0;
    for operand in comparison.operands() {
        let Operand::Applied(operation, sums) = operand else { continue };
        repeating += usize::from(matches!(operation, Operation::Abs | Operation::Remainder));
        match operation {
            Operation::Over => return Err("SystemVerilog cannot divide without rounding"),
            Operation::ShiftLeft if !sums[1..].iter().all(|sum| distance_of(sum).is_some()) => {
                return Err(
                    "SystemVerilog needs a fixed size, and so cannot shift left by any distance",
                );
            }
            Operation::Times | Operation::Abs => {}
            _ if has_fraction => {
                return Err("SystemVerilog cannot mix fractions with bits or remainders");
            }
            _ => {}
        }
    }
    match repeating <= MOST_REPEATING_OPERATIONS {
        true => Ok(()),
        false => Err("an assertion would be too long that has so many of `abs` and `%`"),
    }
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
        let is_one_variable = first.variable == second.variable && first.bits == second.bits;
        if is_one_variable && first.delay + second.delay == 1 {
            let present = if first.is_previous() { right } else { left };
            return match self.may_be_first.then_some(self.started) {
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

    /// A size in which no result overflows: the sizes of all operands together, and the distances of the shifts.
    fn size_for(&self, comparison: &Comparison) -> String {
        let mut sizes = Vec::new();
        let mut more = 2;
        for operand in comparison.operands() {
            more += 1 + match operand {
                Operand::Constant(number) => number.scaled(0).map_or(0, |integer| integer.bits()),
                Operand::Variable(reference) => {
                    sizes.push(format!("$bits({{{}}})", self.name_of(reference)));
                    0
                }
                Operand::Applied(Operation::ShiftLeft, sums) => {
                    sums[1..].iter().filter_map(|sum| distance_of(sum)).sum()
                }
                Operand::Applied(..) => 0,
            };
        }
        format!("{} + {more}", sizes.join(" + "))
    }

    fn sum(&self, summands: &[Summand<String>], cast: Cast) -> String {
        sum_text(summands, |operand| match operand {
            Operand::Constant(number) => literal(number),
            Operand::Variable(reference) => self.reference(reference, cast),
            Operand::Applied(operation, sums) => self.applied(*operation, sums, cast),
        })
    }

    fn applied(&self, operation: Operation, sums: &[Vec<Summand<String>>], cast: Cast) -> String {
        // A variable has just its declared bits set, even if it is negative.
        let is_counted = operation == Operation::Ones
            && Summand::alone(&sums[0]).is_some_and(|it| it.reference().is_some());
        let cast = if is_counted { Cast::None } else { cast };
        let texts = Vec::from_iter(sums.iter().map(|sum| format!("({})", self.sum(sum, cast))));
        let first = &texts[0];
        match operation {
            Operation::Abs => format!("({first} < 0 ? -{first} : {first})"),
            Operation::Ones => format!("$signed(32'($countones{first}))"),
            // Only this shift keeps the sign.
            Operation::ShiftRight => format!("({})", texts.join(" >>> ")),
            _ => applied_text(operation, texts.into_iter(), "%"),
        }
    }

    fn name_of(&self, reference: &Reference<String>) -> String {
        (self.identifier)(&reference.variable) + &reference.index_text()
    }

    fn reference(&self, reference: &Reference<String>, cast: Cast) -> String {
        let name = self.name_of(reference);
        let earlier = |value: String, step: u32| match step == reference.delay && !self.may_be_first
        {
            true => format!("$past({value})"),
            false => format!("({} ? $past({value}) : {name})", self.started),
        };
        let value = (1..=reference.delay).fold(name.clone(), earlier);
        match cast {
            Cast::None => value,
            Cast::Wider(bits) => format!("$signed(($bits({{{name}}}) + {bits})'({value}))"),
            Cast::Sized(size) => format!("$signed(({size})'({value}))"),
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
