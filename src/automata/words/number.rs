//! Exact numbers: integers of any width, decimals with all their digits, and the two infinities.
//!
//! A number is its digits and the place of its point, so `2.50` is 25 with the scale 1. Digits that fit 128 bits
//! need no allocation.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};

/// A text with more digits, or with a larger exponent, is no number. That bounds the cost of a sum.
const MOST_DIGITS: usize = 100_000;
const LARGEST_EXPONENT: u32 = 5000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number(Form);

/// Each number has one form. The digits after the point do not end in 0, and `Large` has only what `Small` cannot.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    Small { digits: i128, scale: u32 },
    Large { digits: Arc<BigInt>, scale: u32 },
    Infinite { is_negative: bool },
}

fn power_of_ten(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

impl Number {
    pub const ZERO: Self = Self(Form::Small { digits: 0, scale: 0 });

    /// The `digits`, of which the last `scale` stand after the point.
    #[inline]
    pub fn decimal(mut digits: i128, mut scale: u32) -> Self {
        // A division of 64 bits is many times as fast as one of 128.
        let ends_in_zero = |digits: i128| {
            i64::try_from(digits).map_or_else(|_| digits % 10 == 0, |it| it % 10 == 0)
        };
        while scale > 0 && ends_in_zero(digits) {
            digits = i64::try_from(digits).map_or_else(|_| digits / 10, |it| (it / 10).into());
            scale -= 1;
        }
        Self(Form::Small { digits, scale })
    }

    fn large_decimal(mut digits: BigInt, mut scale: u32) -> Self {
        while scale > 0 && &digits % 10_u8 == BigInt::ZERO {
            digits /= 10_u8;
            scale -= 1;
        }
        match i128::try_from(&digits) {
            Ok(digits) => Self::decimal(digits, scale),
            Err(_) => Self(Form::Large { digits: Arc::new(digits), scale }),
        }
    }

    /// The shortest decimal that stands for a `float`. `None` for NaN.
    pub fn of_float(float: f64) -> Option<Self> {
        Self::parse(&format!("{float:e}"))
    }

    /// Reads `-12`, `2.5`, `1e-3`, `inf`, `0x1f`, `0b101` or `8'hff`.
    #[inline]
    pub fn parse(text: &str) -> Option<Self> {
        text.parse::<i64>().ok().map(Self::from).or_else(|| Self::parse_any(text))
    }

    fn parse_any(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let is = |word: &str| unsigned.eq_ignore_ascii_case(word);
        let magnitude = match unsigned.as_bytes() {
            [b'i' | b'I', ..] if is("inf") || is("infinity") => {
                Self(Form::Infinite { is_negative: false })
            }
            [b'0', b'x' | b'X', ..] => Self::in_radix(&unsigned[2..], 16)?,
            [b'0', b'b' | b'B', ..] => Self::in_radix(&unsigned[2..], 2)?,
            _ => Self::in_decimals(unsigned).or_else(|| Self::as_in_verilog(unsigned))?,
        };
        Some(if text.starts_with('-') { -magnitude } else { magnitude })
    }

    /// Reads digits without a sign or a prefix.
    pub fn in_radix(digits: &str, radix: u32) -> Option<Self> {
        if digits.len() > MOST_DIGITS || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        let small = i128::from_str_radix(digits, radix).ok().map(Self::from);
        small.or_else(|| BigInt::parse_bytes(digits.as_bytes(), radix).map(Self::from))
    }

    fn in_decimals(text: &str) -> Option<Self> {
        let (mantissa, exponent) = match text.bytes().position(|byte| b"eE".contains(&byte)) {
            Some(at) => (&text[..at], text[at + 1..].parse::<i32>().ok()?),
            None => (text, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        let count = whole.len() + fraction.len();
        if !(1..=MOST_DIGITS).contains(&count)
            || exponent.unsigned_abs() > LARGEST_EXPONENT
            || !digits().all(|digit| digit.is_ascii_digit())
        {
            return None;
        }
        let scale = fraction.len() as i32 - exponent;
        let zeros = scale.min(0).unsigned_abs();
        let scale = scale.max(0).unsigned_abs();
        if count as u32 + zeros <= i128::MAX.ilog10() {
            let small = digits().fold(0, |all, digit| 10 * all + i128::from(digit - b'0'));
            return Some(Self::decimal(small * 10_i128.pow(zeros), scale));
        }
        let large = BigInt::parse_bytes(&Vec::from_iter(digits()), 10)?;
        Some(Self::large_decimal(large * power_of_ten(zeros), scale))
    }

    /// Reads a literal such as `8'hff`, whose value must fit its width.
    fn as_in_verilog(text: &str) -> Option<Self> {
        let (width, rest) = text.split_once('\'')?;
        let radix = match rest.bytes().next()?.to_ascii_lowercase() {
            b'b' => 2,
            b'o' => 8,
            b'd' => 10,
            b'h' => 16,
            _ => return None,
        };
        let number = Self::in_radix(&rest[1..].replace('_', ""), radix)?;
        (number.scaled(0)?.bits() <= width.parse().ok()?).then_some(number)
    }

    /// Its digits and its scale, if it is not huge.
    #[inline]
    pub fn small(&self) -> Option<(i128, u32)> {
        if let Form::Small { digits, scale } = self.0 { Some((digits, scale)) } else { None }
    }

    /// Its value, if it is an integer of at most 128 bits.
    #[inline]
    pub fn small_integer(&self) -> Option<i128> {
        if let Form::Small { digits, scale: 0 } = self.0 { Some(digits) } else { None }
    }

    /// How many digits it has after the point. `None` if it is infinite.
    #[inline]
    pub fn scale(&self) -> Option<u32> {
        match self.0 {
            Form::Small { scale, .. } | Form::Large { scale, .. } => Some(scale),
            Form::Infinite { .. } => None,
        }
    }

    pub fn is_integer(&self) -> bool {
        self.scale() == Some(0)
    }

    /// Its value times ten to the power `scale`, rounded down. `None` if it is infinite.
    pub fn scaled(&self, scale: u32) -> Option<BigInt> {
        let (digits, given_scale) = match &self.0 {
            Form::Small { digits, scale } => (BigInt::from(*digits), *scale),
            Form::Large { digits, scale } => (BigInt::clone(digits), *scale),
            Form::Infinite { .. } => return None,
        };
        Some(match scale.cmp(&given_scale) {
            Ordering::Equal => digits,
            Ordering::Greater => digits * power_of_ten(scale - given_scale),
            // The last digit is not 0, so the division always has a remainder.
            Ordering::Less => {
                let is_negative = digits.sign() == Sign::Minus;
                digits / power_of_ten(given_scale - scale) - u8::from(is_negative)
            }
        })
    }

    /// Works like [`Self::scaled`] without an allocation. `None` if that would round or overflow.
    #[inline]
    pub fn small_scaled(&self, scale: u32) -> Option<i128> {
        match self.small()? {
            (digits, given_scale) if given_scale == scale => Some(digits),
            (digits, given_scale) => {
                digits.checked_mul(10_i128.checked_pow(scale.checked_sub(given_scale)?)?)
            }
        }
    }

    /// The exact sum. `None` for two infinities with different signs.
    #[inline]
    pub fn plus(&self, other: &Self) -> Option<Self> {
        let scale = match (self.scale(), other.scale()) {
            (Some(first), Some(second)) => first.max(second),
            (Some(_), None) => return Some(other.clone()),
            (None, right_scale) => {
                return (right_scale.is_some() || self == other).then(|| self.clone());
            }
        };
        let small = || self.small_scaled(scale)?.checked_add(other.small_scaled(scale)?);
        Some(match small() {
            Some(digits) => Self::decimal(digits, scale),
            None => Self::large_decimal(self.scaled(scale)? + other.scaled(scale)?, scale),
        })
    }

    /// The exact product. `None` for 0 times infinity.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let Some((left_scale, right_scale)) = self.scale().zip(other.scale()) else {
            let is_negative = (*self < Self::ZERO) != (*other < Self::ZERO);
            return (*self != Self::ZERO && *other != Self::ZERO)
                .then_some(Self(Form::Infinite { is_negative }));
        };
        let scale = left_scale.checked_add(right_scale)?;
        Some(match self.small().zip(other.small()).and_then(|(a, b)| a.0.checked_mul(b.0)) {
            Some(digits) => Self::decimal(digits, scale),
            None => {
                Self::large_decimal(self.scaled(left_scale)? * other.scaled(right_scale)?, scale)
            }
        })
    }

    /// The bit at this `place` in two's complement, where 0 is the lowest. `None` if it is no integer.
    #[inline]
    pub fn bit(&self, place: u32) -> Option<bool> {
        match &self.0 {
            Form::Small { digits, scale: 0 } => Some(digits >> place.min(i128::BITS - 1) & 1 == 1),
            Form::Large { digits, scale: 0 } => Some(digits.bit(place.into())),
            _ => None,
        }
    }

    /// A float near it. It serves searches, and never a verdict.
    pub fn to_float(&self) -> f64 {
        match self.0 {
            Form::Small { digits, scale: 0 } => digits as f64,
            Form::Small { digits, scale } => digits as f64 / libm::exp10(scale.into()),
            _ => self.to_string().parse().expect("each number is written as a float is"),
        }
    }
}

impl From<i128> for Number {
    #[inline]
    fn from(digits: i128) -> Self {
        Self(Form::Small { digits, scale: 0 })
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(integer: i64) -> Self {
        i128::from(integer).into()
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        Self::large_decimal(integer, 0)
    }
}

impl Neg for Number {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        match self.0 {
            Form::Small { digits: digits @ i128::MIN, scale } => {
                Self::large_decimal(-BigInt::from(digits), scale)
            }
            Form::Small { digits, scale } => Self(Form::Small { digits: -digits, scale }),
            Form::Large { digits, scale } => Self::large_decimal(-&*digits, scale),
            Form::Infinite { is_negative } => Self(Form::Infinite { is_negative: !is_negative }),
        }
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let Some(scale) = self.scale().zip(other.scale()).map(|(a, b)| a.max(b)) else {
            let rank = |number: &Self| match number.0 {
                Form::Infinite { is_negative: true } => -1,
                Form::Infinite { is_negative: false } => 1,
                _ => 0,
            };
            return rank(self).cmp(&rank(other));
        };
        match self.small_scaled(scale).zip(other.small_scaled(scale)) {
            Some((left, right)) => left.cmp(&right),
            None => self.scaled(scale).cmp(&other.scaled(scale)),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (signed, scale) = match &self.0 {
            Form::Small { digits, scale } => (digits.to_string(), *scale as usize),
            Form::Large { digits, scale } => (digits.to_string(), *scale as usize),
            Form::Infinite { is_negative: true } => return f.write_str("-inf"),
            Form::Infinite { is_negative: false } => return f.write_str("inf"),
        };
        if scale == 0 {
            return f.write_str(&signed);
        }
        let (sign, digits) = signed.split_at(usize::from(signed.starts_with('-')));
        let padded = "0".repeat((scale + 1).saturating_sub(digits.len())) + digits;
        let (whole, fraction) = padded.split_at(padded.len() - scale);
        write!(f, "{sign}{whole}.{fraction}")
    }
}

#[cfg(test)]
mod tests {
    use super::{BigInt, Number};

    fn number(text: &str) -> Number {
        Number::parse(text).unwrap()
    }

    #[test]
    fn a_number_has_one_spelling() {
        for (text, spelling) in [
            ("+2.50", "2.5"),
            ("-.5e-2", "-0.005"),
            ("1E40", "10000000000000000000000000000000000000000"),
            ("-0.0", "0"),
            ("0xff", "255"),
            ("-0b101", "-5"),
            ("16'hff_ff", "65535"),
            ("-Infinity", "-inf"),
        ] {
            assert_eq!(number(text).to_string(), spelling);
        }
        for text in ["", ".", "-", "1e", "1e99999", "0x", "0x-1", "nan", "4'hff", "1_000", "--1"] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
        assert_eq!(number("inf").plus(&number("-inf")), None);
        assert!(number("-inf") < number("-1e300") && number("1e300") < number("inf"));
    }

    #[test]
    fn sums_and_order_are_those_of_the_scaled_integers() {
        const SCALE: u32 = 45;
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let [(left, scaled_left), (right, scaled_right)] = [(); 2].map(|()| {
                let digits = BigInt::from(random.i128(..)) << 20_u8 >> random.u8(..150);
                let scale = random.u32(..SCALE) * random.u32(..2);
                let scaled = &digits * BigInt::from(10).pow(SCALE - scale);
                (number(&format!("{digits}e-{scale}")), scaled)
            });
            assert_eq!(left.cmp(&right), scaled_left.cmp(&scaled_right));
            let difference = number(&format!("{}e-{SCALE}", &scaled_left - scaled_right));
            assert_eq!(left.plus(&-right), Some(difference));
            assert_eq!(number(&left.to_string()), left);
            let rounded = Number::from(left.scaled(0).unwrap());
            assert!(rounded <= left && left < rounded.plus(&1_i64.into()).unwrap());
        }
    }
}
