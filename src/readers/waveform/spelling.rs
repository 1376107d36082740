//! How a waveform spells the value in one change.

use automata::words::{Number, Value};
use traces::truth_named;

/// How many of the first bytes of a `text` are `0` or `1`, and the lowest 64 bits that they spell.
#[inline(always)]
pub(super) fn leading_bits(text: &[u8]) -> (usize, u64) {
    const LOWEST: u64 = 0x0101_0101_0101_0101;
    let mut length = 0;
    let mut bits: u64 = 0;
    // Eight digits are read as one word, and a product gathers their lowest bits.
    while let Some(&eight) = text[length..].first_chunk() {
        let word = u64::from_le_bytes(eight);
        let count = ((word & !LOWEST) ^ (u64::from(b'0') * LOWEST)).trailing_zeros() / 8;
        bits = bits << count
            | ((word & LOWEST).wrapping_mul(0x8040_2010_0804_0201) >> 56) >> (8 - count);
        length += count as usize;
        if count < 8 || text.get(length).is_none_or(|digit| digit | 1 != b'1') {
            return (length, bits);
        }
    }
    let digits = text[length..].iter().take_while(|&digit| digit | 1 == b'1');
    digits.fold((length, bits), |(length, bits), digit| {
        (length + 1, bits << 1 | u64::from(digit & 1))
    })
}

/// `digits` as `0`, `1` and `x`, extended to this `width` as IEEE 1364 says. VHDL's simulators also write `u`, `w` and
/// `-` for unknown bits, and `l` and `h` for weak ones. `None` if they are no value of that width.
pub(super) fn extended(digits: &[u8], width: usize) -> Option<Vec<u8>> {
    let plain = |digit: &u8| match digit.to_ascii_lowercase() {
        b'0' | b'l' => Some(b'0'),
        b'1' | b'h' => Some(b'1'),
        b'x' | b'z' | b'u' | b'w' | b'-' => Some(b'x'),
        _ => None,
    };
    let digits: Vec<u8> = digits.iter().map(plain).collect::<Option<_>>()?;
    let filling = if *digits.first()? == b'x' { b'x' } else { b'0' };
    let (surplus, kept) = digits.split_at(digits.len().saturating_sub(width));
    (!surplus.contains(&b'1')).then(|| [&vec![filling; width - kept.len()], kept].concat())
}

#[inline]
pub(super) fn value_of_bits(digits: &[u8], width: u32) -> Option<Value> {
    let is_plain = (1..=width as usize).contains(&digits.len())
        && digits.iter().all(|digit| digit | 1 == b'1');
    if is_plain {
        Some(Value::of_bits(digits))
    } else {
        Some(Value::of_bits(&extended(digits, width as usize)?))
    }
}

/// NVC dumps truth values as strings, and MyHDL numbers. A string with a leading zero is an identifier.
pub(super) fn value_of_text(text: &str) -> Option<Value> {
    let is_identifier =
        matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) || text.starts_with(char::is_alphabetic);
    let truth = truth_named(text).filter(|truth| truth.to_string().eq_ignore_ascii_case(text));
    Number::parse(text).filter(|_| !is_identifier).map(Value::Number).or(truth.map(Value::Boolean))
}
