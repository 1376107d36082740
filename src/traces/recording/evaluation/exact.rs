//! Works out a comparison on any values: numbers of any size, texts, and vectors with some unknown bits.
//!
//! It is evaluated once for each stretch in which none of its variables changes. A vector with unknown bits counts as
//! the interval from its least to its greatest value. An operation that has no result, as a division by 0, is unknown.

use std::cmp::Ordering;
use std::ops::Range;
use std::slice::Iter;

use automata::limits::MAX_VECTOR_BITS;
use automata::words::{Number, Truths, Value};
use ltl::{Comparison, Operand, Operation, Relation, Summand};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use super::{Reader, of_stretches};
use crate::recording::Run;
use crate::recording::condition::Source;

pub(super) struct Evaluator<'a> {
    comparison: &'a Comparison<Source>,
    run: &'a Run,
    /// One for each reference, made when they are first needed.
    readers: Vec<(Reader<'a>, Option<[i32; 2]>)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(comparison: &'a Comparison<Source>, run: &'a Run) -> Self {
        Self { comparison, run, readers: Vec::new() }
    }

    /// The `steps` must come after those of the last call.
    pub fn truths(&mut self, steps: Range<usize>) -> Truths {
        if self.readers.is_empty() {
            let references = self.comparison.references();
            self.readers = references
                .map(|it| (Reader::new(&it.variable, it.delay, self.run), it.bits))
                .collect();
        }
        let mut values = Vec::new();
        let mut step = steps.start;
        let stretches = std::iter::from_fn(|| {
            let start = Some(step).filter(|&step| step < steps.end)?;
            step = steps.end;
            values.clear();
            for (reader, bits) in &mut self.readers {
                let (value, end) = reader.stretch_from(start);
                step = step.min(end);
                values.push(match *bits {
                    Some([high, low]) => value.bits(high.cast_unsigned(), low.cast_unsigned()),
                    None => value,
                });
            }
            Some((start - steps.start..step - steps.start, holds(self.comparison, &values)))
        });
        of_stretches(steps.len(), stretches)
    }
}

/// Whether the `comparison` holds if its references have these `values`. `None` if the known values do not tell.
fn holds(
    Comparison { left, relation, right }: &Comparison<Source>,
    values: &[Value],
) -> Option<bool> {
    if values.contains(&Value::Unknown) {
        return None;
    }
    let is_equality = relation.is_equality();
    let mut terms = Terms(values.iter());
    let sides = [terms.sum(left), terms.sum(right)];
    let pair = match &sides {
        [Some(Amount::Value(a)), Some(Amount::Value(b))] if is_equality => Some([a, b]),
        _ => None,
    };
    if values.iter().any(|value| matches!(value, Value::Absent | Value::Text(_))) {
        // These values have no order and no sums, and none of them is true.
        let pair = pair.filter(|_| !right.is_empty());
        return Some(pair.is_some_and(|[a, b]| (a == b) == (*relation == Relation::Equal)));
    } else if let [Some(Amount::Value(a)), Some(Amount::Value(b))] = &sides
        && let Some((a, b)) = a.number().zip(b.number())
    {
        return Some(relation.holds(a.cmp(&b)));
    } else if pair.is_some_and(|[a, b]| a.differs_in_a_known_bit(b)) {
        return Some(*relation == Relation::Unequal);
    }
    let [left, right] = sides;
    let [least, greatest] = left?.bounds()?;
    let [other_least, other_greatest] = right?.bounds()?;
    let lowest = least.compared_with(&other_greatest)?;
    let highest = greatest.compared_with(&other_least)?;
    let truth = relation.holds(lowest);
    let is_sure = lowest == highest || (!is_equality && truth == relation.holds(highest));
    is_sure.then_some(truth)
}

#[derive(Clone, PartialEq)]
struct Fraction {
    above: Number,
    /// It is positive and finite.
    below: Number,
}

impl From<Number> for Fraction {
    fn from(above: Number) -> Self {
        Self { above, below: 1_i64.into() }
    }
}

impl Fraction {
    fn negated(self) -> Self {
        Self { above: -self.above, ..self }
    }

    /// The two numerators over a common denominator, and that denominator.
    fn with_common_denominator(&self, other: &Self) -> Option<[Number; 3]> {
        if self.below == other.below {
            return Some([&self.above, &other.above, &self.below].map(Number::clone));
        }
        Some([
            self.above.times(&other.below)?,
            other.above.times(&self.below)?,
            self.below.times(&other.below)?,
        ])
    }

    fn compared_with(&self, other: &Self) -> Option<Ordering> {
        let [left, right, _] = self.with_common_denominator(other)?;
        Some(left.cmp(&right))
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let [left, right, below] = self.with_common_denominator(other)?;
        Some(Self { above: left.plus(&right)?, below })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        Some(Self {
            above: self.above.times(&other.above)?,
            below: self.below.times(&other.below)?,
        })
    }

    fn over(&self, other: &Self) -> Option<Self> {
        let [above, below, _] = self.with_common_denominator(other)?;
        match below.cmp(&Number::ZERO) {
            _ if below.scale().is_none() => above.scale().map(|_| Number::ZERO.into()),
            Ordering::Less => Some(Self { above: -above, below: -below }),
            Ordering::Equal => None,
            Ordering::Greater => Some(Self { above, below }),
        }
    }

    /// The greatest integer that is not above it, and whether that is all of it.
    fn floor(&self) -> Option<(BigInt, bool)> {
        let scale = self.above.scale()?.max(self.below.scale()?);
        let (floor, rest) = self.above.scaled(scale)?.div_mod_floor(&self.below.scaled(scale)?);
        Some((floor, rest == BigInt::ZERO))
    }

    fn remainder(&self, divisor: &Self) -> Option<Self> {
        let (quotient, _) = self.over(divisor)?.floor()?;
        self.plus(&divisor.times(&Number::from(-quotient).into())?)
    }
}

/// What is known of a term.
enum Amount {
    /// It may have unknown bits.
    Value(Value),
    Between([Fraction; 2]),
}

impl Amount {
    fn bounds(self) -> Option<[Fraction; 2]> {
        match self {
            Self::Value(value) => Some(value.bounds()?.map(Fraction::from)),
            Self::Between(ends) => Some(ends),
        }
    }

    fn exactly(self) -> Option<Fraction> {
        let [least, greatest] = self.bounds()?;
        (least == greatest).then_some(least)
    }

    /// The integers whose bits are those that it surely has, and those that it may have.
    fn bits(self) -> Option<[BigInt; 2]> {
        match self {
            Self::Value(Value::PartlyKnown(ends)) => {
                (ends[0].sign() != Sign::Minus).then(|| (*ends).clone())
            }
            other => {
                let (integer, is_whole) = other.exactly()?.floor()?;
                is_whole.then(|| [integer.clone(), integer])
            }
        }
    }
}

/// Evaluates terms, and has the values of the references that are still to come.
struct Terms<'a>(Iter<'a, Value>);

impl Terms<'_> {
    fn sum(&mut self, summands: &[Summand<Source>]) -> Option<Amount> {
        if let Some(operand) = Summand::alone(summands) {
            return self.operand(operand);
        } else if summands.is_empty() {
            return Some(Amount::Value(Value::integer(0)));
        }
        let zeros = [Number::ZERO, Number::ZERO].map(Fraction::from);
        let [least, greatest] = summands.iter().try_fold(zeros, |[least, greatest], summand| {
            let [low, high] = self.operand(&summand.operand)?.bounds()?;
            let [low, high] =
                if summand.is_subtracted { [high.negated(), low.negated()] } else { [low, high] };
            Some([least.plus(&low)?, greatest.plus(&high)?])
        })?;
        Some(match least == greatest && least.below == 1_i64.into() {
            true => Amount::Value(Value::Number(least.above)),
            false => Amount::Between([least, greatest]),
        })
    }

    fn operand(&mut self, operand: &Operand<Source>) -> Option<Amount> {
        match operand {
            Operand::Constant(number) => Some(Amount::Value(Value::Number(number.clone()))),
            Operand::Variable(_) => self.0.next().cloned().map(Amount::Value),
            Operand::Applied(Operation::Abs, sums) => {
                let Fraction { above, below } = self.sum(&sums[0])?.exactly()?;
                let magnitude = Fraction { above: above.clone().max(-above), below };
                Some(Amount::Between([magnitude.clone(), magnitude]))
            }
            Operand::Applied(Operation::Ones, sums) => {
                let width = Summand::alone(&sums[0])
                    .and_then(Operand::reference)
                    .and_then(|it| it.variable.width);
                let ones = |integer: BigInt| {
                    let unsigned = if integer.sign() == Sign::Minus {
                        integer + (BigInt::from(1) << width?)
                    } else {
                        integer
                    };
                    Some(Number::from(i128::from(unsigned.to_biguint()?.count_ones())).into())
                };
                let [least, greatest] = self.sum(&sums[0])?.bits()?;
                Some(Amount::Between([ones(least)?, ones(greatest)?]))
            }
            Operand::Applied(operation, sums) => {
                let first = self.sum(&sums[0])?;
                sums[1..]
                    .iter()
                    .try_fold(first, |left, sum| applied(*operation, left, self.sum(sum)?))
            }
        }
    }
}

fn applied(operation: Operation, left: Amount, right: Amount) -> Option<Amount> {
    let arithmetic = match operation {
        Operation::Times => Fraction::times,
        Operation::Over => Fraction::over,
        Operation::Remainder => Fraction::remainder,
        _ => {
            return bitwise(operation, left.bits()?, right.bits()?)
                .map(|ends| Amount::Value(Value::between(ends)));
        }
    };
    let result = arithmetic(&left.exactly()?, &right.exactly()?)?;
    Some(Amount::Between([result.clone(), result]))
}

/// The operands and the result are as by [`Amount::bits`].
fn bitwise(
    operation: Operation,
    [low, high]: [BigInt; 2],
    [other_low, other_high]: [BigInt; 2],
) -> Option<[BigInt; 2]> {
    let distance = || u64::try_from(&other_low).ok().filter(|_| other_low == other_high);
    Some(match operation {
        Operation::BitAnd => [low & &other_low, high & &other_high],
        Operation::BitOr => [low | &other_low, high | &other_high],
        Operation::BitXor => {
            let unknown = (&low ^ high) | (&other_low ^ &other_high);
            let known = (low ^ &other_low) & !&unknown;
            [known.clone(), known | unknown]
        }
        Operation::ShiftLeft => {
            let fits =
                |distance: &u64| distance.saturating_add(high.bits()) <= MAX_VECTOR_BITS.into();
            let distance = distance().filter(fits)?;
            [low << distance, high << distance]
        }
        _ => [low >> distance()?, high >> distance()?],
    })
}
