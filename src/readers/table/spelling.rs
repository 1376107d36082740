//! How programs and spreadsheets spell the value in one cell.

use std::borrow::Cow;

use automata::words::{Number, Value};
use traces::truth_named;

use crate::options::DecimalMark;

pub(crate) const MARKS: [DecimalMark; 2] = [DecimalMark::Point, DecimalMark::Comma];

/// Whether a cell is a truth value, or a number with either decimal mark.
pub(crate) fn is_value(text: &str) -> bool {
    truth_named(text).is_some() || MARKS.iter().any(|&mark| number(text, mark).is_some())
}

/// The number in a cell that has this decimal `mark`, and may have its thousands grouped.
#[inline]
pub(crate) fn number(text: &str, mark: DecimalMark) -> Option<Number> {
    let as_it_stands = match mark {
        DecimalMark::Comma if text.contains('.') => None,
        _ => Number::parse(text),
    };
    let number = as_it_stands.or_else(|| Number::parse(&in_plain_digits(text, mark)?))?;
    Some(as_numpy_meant_it(text, number))
}

/// A number such as `-12.50`, whose digits fit 64 bits.
pub(super) struct ShortDecimal {
    pub digits: i64,
    /// How many of them stand after the mark. Zeros at the end do not count.
    pub scale: u32,
    /// Whether it is an integer in its usual spelling.
    pub is_plain_integer: bool,
}

/// Works like [`number`] for the spelling that most cells have, several times as fast.
#[inline(always)]
pub(super) fn short_decimal(cell: &[u8], mark: DecimalMark) -> Option<ShortDecimal> {
    const MOST_DIGITS: usize = 18;
    let (is_negative, unsigned) =
        cell.strip_prefix(b"-").map_or((false, cell), |rest| (true, rest));
    let mark = if mark == DecimalMark::Point { b'.' } else { b',' };
    if unsigned.len() > MOST_DIGITS || !unsigned.last()?.is_ascii_digit() || unsigned[0] == mark {
        return None;
    }
    let mut digits = 0;
    let mut place_of_mark = None;
    for (place, &byte) in unsigned.iter().enumerate() {
        match byte.wrapping_sub(b'0') {
            digit @ 0..10 => digits = 10 * digits + i64::from(digit),
            _ if byte == mark && place_of_mark.is_none() => place_of_mark = Some(place),
            _ => return None,
        }
    }
    let mut scale = place_of_mark.map_or(0, |place| (unsigned.len() - 1 - place) as u32);
    while scale > 0 && digits % 10 == 0 {
        digits /= 10;
        scale -= 1;
    }
    let is_plain_integer = place_of_mark.is_none() && (unsigned[0] != b'0' || cell.len() == 1);
    Some(ShortDecimal {
        digits: if is_negative { -digits } else { digits },
        scale,
        is_plain_integer,
    })
}

/// NumPy prints the float 0.1 as `1.000000000000000056e-01`. The last digits say only that it is that float.
#[inline]
fn as_numpy_meant_it(text: &str, number: Number) -> Number {
    const LENGTH: usize = "1.000000000000000056".len();
    let unsigned = text.trim_start_matches('-').as_bytes();
    if unsigned.get(LENGTH) != Some(&b'e') || number.is_integer() {
        return number;
    }
    let float: f64 = number.to_string().parse().unwrap_or(f64::NAN);
    let is_that_float = Number::parse(&format!("{float:.18e}")).as_ref() == Some(&number);
    Number::of_float(float).filter(|_| is_that_float).unwrap_or(number)
}

/// `text` with a decimal point, without separators of thousands, and in ASCII. `None` if its groups are not of three.
fn in_plain_digits(text: &str, mark: DecimalMark) -> Option<String> {
    let narrow = |character| match character {
        '！'..='～' => char::from(b'!' + (u32::from(character) - u32::from('！')) as u8),
        '−' | '–' => '-',
        '’' => '\'',
        _ if character.is_whitespace() => ' ',
        _ => character,
    };
    let text: Cow<str> =
        if text.is_ascii() { text.into() } else { text.chars().map(narrow).collect() };
    let (point, separator) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = text.split_once(point).unzip();
    let whole = whole.unwrap_or(&text);
    let mut groups = whole.split([separator, ' ', '\'']);
    let first = groups.next()?;
    let leading = first.trim_start_matches(['-', '+']);
    let is_group = |group: &str| group.len() == 3 && group.bytes().all(|it| it.is_ascii_digit());
    let is_grouped = (1..=3).contains(&leading.len())
        && !leading.starts_with('0')
        && groups.clone().all(is_group);
    if first != whole && !is_grouped {
        return None;
    }
    let fraction = fraction.into_iter().flat_map(|digits| [".", digits]);
    Some([first].into_iter().chain(groups).chain(fraction).collect())
}

/// The value of some `digits` that each stand for so many `bits`. An `x` or a `z` makes its bits unknown.
pub(super) fn value_in_radix(digits: &str, bits: u32) -> Option<Value> {
    let mut binary = Vec::new();
    for digit in digits.chars() {
        match digit.to_digit(1 << bits) {
            Some(digit) => {
                binary.extend((0..bits).rev().map(|bit| b'0' + (digit >> bit & 1) as u8))
            }
            None if "xXzZ".contains(digit) => binary.extend((0..bits).map(|_| b'x')),
            None => return None,
        }
    }
    Some(Value::of_bits(&binary))
}
