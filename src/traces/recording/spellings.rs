//! The words that stand for truth values, and for no value, in cells and in rules alike.

/// The words for false and for true, as programs and spreadsheets in several languages write them.
const TRUTHS: [[&str; 6]; 2] = [
    ["false", "no", "falsch", "faux", "falso", "onwaar"],
    ["true", "yes", "wahr", "vrai", "verdadero", "waar"],
];

/// The truth value that a word such as `TRUE` or `no` stands for.
pub fn truth_named(text: &str) -> Option<bool> {
    let is_among = |words: &[&str; 6]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    TRUTHS.iter().position(is_among).map(|place| place == 1)
}

/// What programs write in place of a missing value.
const PLACEHOLDERS: [&str; 11] =
    ["na", "n/a", "#n/a", "<na>", "nan", "-nan", "nat", "null", "none", "-", "--"];

/// Whether a cell among numbers or truth values is unknown: empty, `NA` and its like, or the `x` or `z` of a simulator.
#[inline]
pub fn is_placeholder(text: &str) -> bool {
    match text.as_bytes() {
        [] => true,
        [b'0'..=b'9', ..] => false,
        [first @ (b'x' | b'X' | b'z' | b'Z'), rest @ ..] => rest.iter().all(|byte| byte == first),
        _ => PLACEHOLDERS.iter().any(|word| word.eq_ignore_ascii_case(text)),
    }
}
