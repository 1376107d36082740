//! Works out a comparison on all steps of a block at once, in machine integers.
//!
//! Each term is a fraction, so `x / 3 < 2.5` becomes `10 * x < 25 * 3` and nothing is rounded. Each list of integers
//! comes with a bound on their bits. An operation that might overflow gives up before it starts, and so the loops need
//! no checks. The comparison is then tried in 128 bits.

use std::borrow::Cow;
use std::slice::Iter;

use automata::words::{Number, StepSet, Truths};
use ltl::{Comparison, Operand, Operation, Reference, Relation, Summand};
use multiversion::multiversion;
use num_integer::Integer;
use num_traits::{PrimInt, Signed};

use crate::recording::condition::Source;
use crate::recording::dense::{Dense, Digits};

trait Lane: PrimInt + Signed + Integer + TryFrom<i128> + std::convert::From<i64> + 'static {
    /// The bits that a value may have, beside its sign.
    const ROOM: u32;

    /// `None` if the `digits` are too wide.
    fn all_of(digits: &Digits) -> Option<Cow<'_, [Self]>>;

    fn of(integer: i64) -> Self {
        integer.into()
    }
}

fn of_bits<T: Lane>(ones: &StepSet) -> Cow<'static, [T]> {
    (0..ones.length()).map(|step| T::of(ones.contains(step).into())).collect()
}

impl Lane for i64 {
    const ROOM: u32 = 62;

    fn all_of(digits: &Digits) -> Option<Cow<'_, [Self]>> {
        match digits {
            Digits::Bits(ones) => Some(of_bits(ones)),
            Digits::Narrow(all) => Some(all.into()),
            Digits::Wide(_) => None,
        }
    }
}

impl Lane for i128 {
    const ROOM: u32 = 126;

    fn all_of(digits: &Digits) -> Option<Cow<'_, [Self]>> {
        Some(match digits {
            Digits::Bits(ones) => of_bits(ones),
            Digits::Narrow(all) => all.iter().map(|&digits| digits.into()).collect(),
            Digits::Wide(all) => all.into(),
        })
    }
}

/// An integer for each step, or one for all steps.
#[derive(Clone)]
struct Integers<'a, T: Lane> {
    all: Cow<'a, [T]>,
    /// None is further from 0 than 2 to this power.
    bits: u32,
}

#[multiversion(targets("x86_64+avx2+bmi2+popcnt"))]
fn pairwise<T: Copy, F: Fn(T, T) -> T>(left: &[T], right: &[T], operator: F) -> Vec<T> {
    match (left, right) {
        (&[one], all) => all.iter().map(|&each| operator(one, each)).collect(),
        (all, &[one]) => all.iter().map(|&each| operator(each, one)).collect(),
        _ => left.iter().zip(right).map(|(&left, &right)| operator(left, right)).collect(),
    }
}

#[multiversion(targets("x86_64+avx2+bmi2+popcnt"))]
fn steps_with<T: Copy, F: Fn(T) -> bool>(all: &[T], wanted: F) -> StepSet {
    StepSet::selecting(all, wanted)
}

#[multiversion(targets("x86_64+avx2+bmi2+popcnt"))]
fn bits_of<T: Lane>(all: &[T]) -> u32 {
    let magnitude = |each: T| if each.is_negative() { !each } else { each };
    T::ROOM + 2 - all.iter().fold(T::zero(), |any, &each| any | magnitude(each)).leading_zeros()
}

impl<'a, T: Lane> Integers<'a, T> {
    fn of(all: Cow<'a, [T]>) -> Option<Self> {
        let bits = bits_of(&all);
        (bits <= T::ROOM).then_some(Self { all, bits })
    }

    fn constant(integer: i128) -> Option<Self> {
        Self::of(vec![integer.try_into().ok()?].into())
    }

    fn as_constant(&self) -> Option<T> {
        if let [one] = self.all[..] { Some(one) } else { None }
    }

    /// An `operator` whose results have at most so many `bits`.
    fn zip(&self, other: &Self, bits: u32, operator: impl Fn(T, T) -> T) -> Option<Self> {
        (bits <= T::ROOM)
            .then(|| Self { all: pairwise(&self.all, &other.all, operator).into(), bits })
    }

    fn map(&self, image: impl Fn(T) -> T) -> Option<Self> {
        self.zip(self, self.bits, |each, _| image(each))
    }

    fn times(self, other: &Self) -> Option<Self> {
        match other.as_constant() {
            Some(one) if one.is_one() => Some(self),
            _ => self.zip(other, self.bits + other.bits, |left, right| left * right),
        }
    }

    /// The steps of a block of this `length` at which its integer is `wanted`.
    fn steps(&self, length: usize, wanted: impl Fn(T) -> bool) -> StepSet {
        match self.as_constant() {
            Some(one) => StepSet::filled(length, wanted(one)),
            None => steps_with(&self.all, wanted),
        }
    }
}

struct Fraction<'a, T: Lane> {
    above: Integers<'a, T>,
    /// They are positive.
    below: Integers<'a, T>,
}

impl<'a, T: Lane> Fraction<'a, T> {
    fn decimal(above: Integers<'a, T>, scale: u32) -> Option<Self> {
        Some(Self { above, below: Integers::constant(10_i128.checked_pow(scale)?)? })
    }

    fn into_integers(self) -> Option<Integers<'a, T>> {
        (self.below.as_constant()?.is_one()).then_some(self.above)
    }

    /// The two numerators over a common denominator, and that denominator.
    fn with_common_denominator(self, other: Self) -> Option<[Integers<'a, T>; 3]> {
        let constants = self.below.as_constant().zip(other.below.as_constant());
        let shared = constants.map_or(T::one(), |(left, right)| left.gcd(&right));
        let rest_of = |below: &Integers<'a, T>| match below.as_constant() {
            Some(one) => Integers::of(vec![one / shared].into()),
            None => Some(below.clone()),
        };
        let left_factor = rest_of(&other.below)?;
        let other_above = other.above.times(&rest_of(&self.below)?)?;
        Some([self.above.times(&left_factor)?, other_above, self.below.times(&left_factor)?])
    }

    fn plus(self, other: Self, is_subtracted: bool) -> Option<Self> {
        let [left, right, below] = self.with_common_denominator(other)?;
        let bits = left.bits.max(right.bits) + 1;
        let above = match is_subtracted {
            true => left.zip(&right, bits, |left, right| left - right),
            false => left.zip(&right, bits, |left, right| left + right),
        };
        Some(Self { above: above?, below })
    }
}

struct Evaluator<'a> {
    /// The values of the references that are still to come.
    blocks: Iter<'a, &'a Dense>,
    /// The steps at which a variable is unknown, or an operation has no result.
    unknown: StepSet,
}

/// The values of a `comparison` whose references have these `blocks`. `None` if machine integers do not suffice.
pub(super) fn truths(comparison: &Comparison<Source>, blocks: &[&Dense]) -> Option<Truths> {
    let alone = Summand::alone(&comparison.left).and_then(Operand::reference);
    if comparison.right.is_empty()
        && alone.is_some_and(|it| it.bits.is_none())
        && let Some(truths) = blocks[0].as_truths()
    {
        return Some(truths);
    }
    let evaluator =
        || Evaluator { blocks: blocks.iter(), unknown: StepSet::filled(blocks[0].length(), false) };
    evaluator().truths::<i64>(comparison).or_else(|| evaluator().truths::<i128>(comparison))
}

impl<'a> Evaluator<'a> {
    fn truths<T: Lane>(mut self, comparison: &Comparison<Source>) -> Option<Truths> {
        let left = self.sum::<T>(&comparison.left)?;
        let [left, right, _] = left.with_common_denominator(self.sum(&comparison.right)?)?;
        // The relation holds just if it holds between `varying` and the constant `bound`.
        let (varying, bound) = match right.as_constant() {
            Some(bound) => (left, bound),
            None => (
                left.zip(&right, left.bits.max(right.bits) + 1, |left, right| left - right)?,
                T::zero(),
            ),
        };
        let length = self.unknown.length();
        let holds = match comparison.relation {
            Relation::Equal => varying.steps(length, |each| each == bound),
            Relation::Unequal => !varying.steps(length, |each| each == bound),
            Relation::Less => varying.steps(length, |each| each < bound),
            Relation::AtLeast => !varying.steps(length, |each| each < bound),
            Relation::Greater => varying.steps(length, |each| each > bound),
            Relation::AtMost => !varying.steps(length, |each| each > bound),
        };
        Some(Truths { possibly: holds.clone() | &self.unknown, surely: holds & &!self.unknown })
    }

    fn sum<T: Lane>(&mut self, summands: &[Summand<Source>]) -> Option<Fraction<'a, T>> {
        let (start, rest) = match summands {
            [Summand { is_subtracted: false, operand }, rest @ ..] => {
                (self.operand(operand)?, rest)
            }
            _ => (self.operand(&Operand::Constant(Number::ZERO))?, summands),
        };
        rest.iter().try_fold(start, |sum, summand| {
            sum.plus(self.operand(&summand.operand)?, summand.is_subtracted)
        })
    }

    fn operand<T: Lane>(&mut self, operand: &Operand<Source>) -> Option<Fraction<'a, T>> {
        match operand {
            Operand::Constant(number) => {
                let (digits, scale) = number.small()?;
                Fraction::decimal(Integers::constant(digits)?, scale)
            }
            Operand::Variable(reference) => self.variable(reference),
            Operand::Applied(Operation::Abs, sums) => {
                let Fraction { above, below } = self.sum::<T>(&sums[0])?;
                Some(Fraction { above: above.map(|each| each.abs())?, below })
            }
            Operand::Applied(Operation::Ones, sums) => {
                let integers = self.sum::<T>(&sums[0])?.into_integers()?;
                // The bits of a negative number depend on its width.
                integers.all.iter().all(|each| !each.is_negative()).then_some(())?;
                Fraction::decimal(integers.map(|each| T::of(each.count_ones().into()))?, 0)
            }
            Operand::Applied(operation, sums) => {
                let first = self.sum(&sums[0])?;
                sums[1..].iter().try_fold(first, |left, sum| {
                    let right = self.sum(sum)?;
                    self.applied(*operation, left, right)
                })
            }
        }
    }

    fn variable<T: Lane>(&mut self, reference: &Reference<Source>) -> Option<Fraction<'a, T>> {
        let block = self.blocks.next().expect("each reference has its block");
        self.unknown = std::mem::take(&mut self.unknown) | &block.unknown;
        let whole = Fraction::decimal(Integers::of(T::all_of(&block.digits)?)?, block.scale)?;
        let Some([high, low]) = reference.bits.map(|places| places.map(i32::cast_unsigned)) else {
            return Some(whole);
        };
        let width = high - low + 1;
        let mask =
            Integers::constant((1_i128 << width.min(i128::ROOM)) - 1).filter(|_| high < T::ROOM)?;
        Fraction::decimal(
            whole.into_integers()?.zip(&mask, width, |each, mask| each >> low as usize & mask)?,
            0,
        )
    }

    /// The `divisors` with 1 in place of 0, in whose steps the result is unknown.
    fn without_zeros<T: Lane>(&mut self, divisors: &Integers<'a, T>) -> Option<Integers<'a, T>> {
        self.unknown = divisors.steps(self.unknown.length(), |each| each.is_zero()) | &self.unknown;
        divisors.map(|each| if each.is_zero() { T::one() } else { each })
    }

    fn applied<T: Lane>(
        &mut self,
        operation: Operation,
        left: Fraction<'a, T>,
        right: Fraction<'a, T>,
    ) -> Option<Fraction<'a, T>> {
        match operation {
            Operation::Times => Some(Fraction {
                above: left.above.times(&right.above)?,
                below: left.below.times(&right.below)?,
            }),
            Operation::Over => {
                let [above, below, _] = left.with_common_denominator(right)?;
                let below = self.without_zeros(&below)?;
                let above =
                    above.zip(&below, above.bits, |each, divisor| each * divisor.signum())?;
                Some(Fraction { above, below: below.map(|each| each.abs())? })
            }
            Operation::Remainder => {
                let [left, right, below] = left.with_common_denominator(right)?;
                let right = self.without_zeros(&right)?;
                Some(Fraction {
                    above: left
                        .zip(&right, right.bits, |each, divisor| each.mod_floor(&divisor))?,
                    below,
                })
            }
            _ => Fraction::decimal(
                bitwise(operation, &left.into_integers()?, &right.into_integers()?)?,
                0,
            ),
        }
    }
}

fn bitwise<'a, T: Lane>(
    operation: Operation,
    left: &Integers<'a, T>,
    right: &Integers<'a, T>,
) -> Option<Integers<'a, T>> {
    let bits = left.bits.max(right.bits) + 1;
    let distance = |each: T| each.to_usize().unwrap_or(0);
    let longest_shift = || {
        let mut distances = right.all.iter().map(|each| each.to_u32().filter(|&it| it <= T::ROOM));
        distances.try_fold(0, |longest, distance| Some(distance?.max(longest)))
    };
    match operation {
        Operation::BitAnd => left.zip(right, bits, |left, right| left & right),
        Operation::BitOr => left.zip(right, bits, |left, right| left | right),
        Operation::BitXor => left.zip(right, bits, |left, right| left ^ right),
        Operation::ShiftLeft => {
            left.zip(right, left.bits + longest_shift()?, |each, by| each << distance(by))
        }
        _ => longest_shift()
            .and_then(|_| left.zip(right, left.bits, |each, by| each >> distance(by))),
    }
}
