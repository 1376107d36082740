//! The value of one variable in one step of a recorded run.

use std::sync::Arc;

use num_bigint::{BigInt, Sign};

use super::number::Number;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    /// The variable surely has none, like the first element of an empty queue, or an event that does not happen.
    #[default]
    Absent,
    /// An empty cell, an `x`, or a value that is not shown. It never breaks a rule, and is no evidence for one.
    Unknown,
    Boolean(bool),
    Number(Number),
    /// A vector such as `1x00`. These are its least and its greatest value, which differ in just the unknown bits.
    PartlyKnown(Arc<[BigInt; 2]>),
    /// A place among the texts of the recording.
    Text(u32),
}

/// The declared indices of a vector's bits, such as `[7:4]`. The left one is the most significant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BitRange {
    pub left: i32,
    pub right: i32,
    pub is_signed: bool,
}

impl BitRange {
    pub fn width(self) -> u32 {
        self.left.abs_diff(self.right).saturating_add(1)
    }

    /// The place of the bit with this `index`, where 0 is the least significant.
    pub fn place_of(self, index: i32) -> Option<u32> {
        let indices = self.left.min(self.right)..=self.left.max(self.right);
        indices.contains(&index).then(|| index.abs_diff(self.right))
    }

    pub fn index_at(self, place: i32) -> i32 {
        if self.left >= self.right { self.right + place } else { self.right - place }
    }

    /// Splits `bus[7:4]` into its name and its range, which has no sign. A single index is a range of one bit.
    pub fn split_from(name: &str) -> Option<(&str, Self)> {
        let (name, inside) = name.strip_suffix(']')?.rsplit_once('[')?;
        let (left, right) = inside.split_once(':').unwrap_or((inside, inside));
        let left = left.trim().parse().ok()?;
        let right = right.trim().parse().ok()?;
        (!name.is_empty()).then(|| (name.trim_end(), Self { left, right, is_signed: false }))
    }
}

impl Value {
    #[inline]
    pub fn integer(integer: i128) -> Self {
        Self::Number(integer.into())
    }

    /// The unsigned value of some binary `digits`, the most significant first. Any digit but 0 and 1 is unknown.
    pub fn of_bits(digits: &[u8]) -> Self {
        let is_known = |digit: &u8| digit | 1 == b'1';
        let known = digits.iter().filter(|digit| is_known(digit)).count();
        if known == digits.len() && known < i128::BITS as usize {
            let bits = digits.iter().fold(0, |all, digit| all << 1 | i128::from(digit & 1));
            return Self::integer(bits);
        } else if known == 0 {
            return Self::Unknown;
        }
        let with_unknown_as = |unknown: u8| {
            let bit = |digit: &u8| if is_known(digit) { digit & 1 } else { unknown };
            BigInt::from_radix_be(Sign::Plus, &Vec::from_iter(digits.iter().map(bit)), 2)
                .expect("each digit is 0 or 1")
        };
        match known == digits.len() {
            true => Self::Number(with_unknown_as(0).into()),
            false => Self::PartlyKnown(Arc::new([0, 1].map(with_unknown_as))),
        }
    }

    /// The same bits, read in two's complement at this `width`. A value that is negative already stays.
    pub fn with_sign(self, width: u32) -> Self {
        let weight_of_sign = || BigInt::from(1) << (width - 1);
        match &self {
            Self::Number(number)
                if *number > Number::ZERO && number.bit(width - 1) == Some(true) =>
            {
                let modulus = Number::from(weight_of_sign() * 2_u8);
                number.plus(&-modulus).map_or(Self::Unknown, Self::Number)
            }
            Self::PartlyKnown(ends) if ends[0].sign() != Sign::Minus => {
                let [least, greatest] = &**ends;
                let weight = weight_of_sign();
                let shift = match [least, greatest].map(|end| end.bit((width - 1).into())) {
                    [true, true] => weight * 2_u8,
                    [false, true] => weight,
                    _ => BigInt::ZERO,
                };
                Self::PartlyKnown(Arc::new([least - &shift, greatest - &shift]))
            }
            _ => self,
        }
    }

    /// Whether all of it is known. That a variable has no value can be known too.
    pub fn is_known(&self) -> bool {
        !matches!(self, Self::Unknown | Self::PartlyKnown(_))
    }

    /// Whether it is one certain truth value, number or text.
    pub fn is_definite(&self) -> bool {
        self.is_known() && *self != Self::Absent
    }

    /// A truth value counts as 0 or 1.
    #[inline]
    pub fn number(&self) -> Option<Number> {
        match self {
            Self::Boolean(truth) => Some(i128::from(*truth).into()),
            Self::Number(number) => Some(number.clone()),
            _ => None,
        }
    }

    /// Works like [`Self::number`] for the integers that need no allocation.
    #[inline]
    pub fn small_integer(&self) -> Option<i128> {
        match self {
            Self::Boolean(truth) => Some((*truth).into()),
            Self::Number(number) => number.small_integer(),
            _ => None,
        }
    }

    /// The least and the greatest number that it may be. `None` if it has no such bounds.
    pub fn bounds(&self) -> Option<[Number; 2]> {
        match self {
            Self::PartlyKnown(ends) => Some(ends.each_ref().map(|end| end.clone().into())),
            _ => self.number().map(|number| [number.clone(), number]),
        }
    }

    /// Whether the two have different values in a bit that both know.
    pub fn differs_in_a_known_bit(&self, other: &Self) -> bool {
        let ends = |value: &Self| {
            let [least, greatest] = value.bounds().filter(|ends| ends[0].is_integer())?;
            least.scaled(0).zip(greatest.scaled(0))
        };
        ends(self).zip(ends(other)).is_some_and(|((low, high), (other_low, other_high))| {
            let unknown = (&low ^ high) | (&other_low ^ other_high);
            (low ^ other_low) & !unknown != BigInt::ZERO
        })
    }

    /// The integer whose unknown bits are those in which its two `ends` differ.
    pub fn between(ends: [BigInt; 2]) -> Self {
        match ends {
            [least, greatest] if least == greatest => Self::Number(least.into()),
            ends => Self::PartlyKnown(Arc::new(ends)),
        }
    }

    /// The bits of an integer from the `high` place down to the `low` one, as a number without a sign.
    pub fn bits(&self, high: u32, low: u32) -> Self {
        let ends = match self {
            _ if high == low => return self.bit(low),
            Self::Absent => return Self::Absent,
            Self::PartlyKnown(ends) => [&ends[0] & &ends[1], &ends[0] | &ends[1]],
            _ => match self.number().filter(Number::is_integer).and_then(|it| it.scaled(0)) {
                Some(integer) => [integer.clone(), integer],
                None => return Self::Unknown,
            },
        };
        let mask = (BigInt::from(1) << (high - low + 1)) - 1_u8;
        match ends.map(|end| end >> low & &mask) {
            [least, greatest] if least == BigInt::ZERO && greatest == mask => Self::Unknown,
            ends => Self::between(ends),
        }
    }

    /// The bit at this `place` of an integer, where 0 is the lowest.
    #[inline]
    pub fn bit(&self, place: u32) -> Self {
        let bit = match self {
            Self::Absent => return Self::Absent,
            Self::PartlyKnown(ends) => {
                Some(ends[0].bit(place.into())).filter(|&bit| bit == ends[1].bit(place.into()))
            }
            _ => self.number().and_then(|number| number.bit(place)),
        };
        bit.map_or(Self::Unknown, Self::Boolean)
    }
}
