//! How programs and spreadsheets spell the value in one cell.

use crate::states::Datum;

/// The words for false and for true, as programs and spreadsheets in several languages write them.
const TRUTHS: [[&str; 6]; 2] = [
    ["false", "no", "falsch", "faux", "falso", "onwaar"],
    ["true", "yes", "wahr", "vrai", "verdadero", "waar"],
];
/// What programs write in place of a missing value.
const PLACEHOLDERS: [&str; 9] = ["na", "n/a", "#n/a", "<na>", "nan", "-nan", "nat", "null", "none"];
/// The spellings of each unit of time, and its length in seconds.
const TIME_UNITS: [(&[&str], f64); 9] = [
    (&["ps", "picoseconds"], 1e-12),
    (&["ns", "nanoseconds"], 1e-9),
    (&["us", "µs", "μs", "microseconds"], 1e-6),
    (&["ms", "msec", "milliseconds"], 1e-3),
    (&["s", "sec", "secs", "second", "seconds"], 1.0),
    (&["min", "mins", "minutes"], 60.0),
    (&["h", "hr", "hrs", "hours"], 3600.0),
    (&["d", "day", "days"], 86_400.0),
    (&["yr", "yrs", "years"], 31_556_952.0),
];
/// Up to this size, a floating-point number holds every integer exactly.
const EXACT_INTEGERS: f64 = 1e15;

/// What a cell holds, as far as the cell alone tells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cell {
    Empty,
    /// `NA` and its like, or the `x` of a simulator. In a column of text, it may be a value like any other.
    Placeholder,
    /// A word such as `true`.
    Truth(bool),
    Number(f64),
    Text,
}

impl Cell {
    /// The `delimiter` tells whether a comma can be a decimal point.
    pub fn of(text: &str, delimiter: char) -> Self {
        let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        match text.as_bytes() {
            [] => Self::Empty,
            &[digit @ b'0'..=b'9'] => Self::Number(f64::from(digit - b'0')),
            _ if is_among(&PLACEHOLDERS) || is_unknown(text) => Self::Placeholder,
            _ if let Some(number) = number(text, delimiter) => Self::Number(number),
            _ if is_among(&TRUTHS[0]) => Self::Truth(false),
            _ if is_among(&TRUTHS[1]) => Self::Truth(true),
            _ => Self::Text,
        }
    }

    /// The truth value that it stands for in a column of Booleans.
    pub fn truth(self) -> Option<bool> {
        match self {
            Self::Truth(value) => Some(value),
            Self::Number(number) if number == 0.0 || number == 1.0 => Some(number == 1.0),
            _ => None,
        }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Truth(_) | Self::Number(_))
    }
}

/// Whether `text` is a value that a simulator does not know, such as `x`, `Z` or `xxxx`.
pub(super) fn is_unknown(text: &str) -> bool {
    text.bytes()
        .next()
        .is_some_and(|first| b"xXzZ".contains(&first) && text.bytes().all(|byte| byte == first))
}

fn number(text: &str, delimiter: char) -> Option<f64> {
    text.parse().ok().or_else(|| {
        let has_decimal_comma = delimiter != ',' && text.contains(',');
        if !has_decimal_comma && !text.contains('−') {
            return None;
        }
        let decimal_point = if has_decimal_comma { "." } else { "," };
        text.replace('−', "-").replace(',', decimal_point).parse().ok()
    })
}

/// The value of a cell. A number gets one spelling, so `2.0` and `2e0` are `2`.
pub(super) fn datum(text: &str, delimiter: char) -> Datum {
    if let Ok(integer) = text.parse() {
        return Datum::Integer(integer);
    }
    match Cell::of(text, delimiter) {
        Cell::Number(number) if number.fract() == 0.0 && number.abs() < EXACT_INTEGERS => {
            Datum::Integer(number as i128)
        }
        Cell::Number(number) => Datum::Text(number.to_string()),
        _ => Datum::Text(text.into()),
    }
}

/// The value of a cell in a column of text. There `12e3` is more likely a name than a number.
pub(super) fn text_datum(text: &str, delimiter: char) -> Datum {
    if text.contains(char::is_alphabetic) {
        Datum::Text(text.into())
    } else {
        datum(text, delimiter)
    }
}

/// The length in seconds of the unit of time with this `name`.
pub(super) fn time_unit(name: &str) -> Option<f64> {
    let unit = TIME_UNITS.iter().find(|(spellings, _)| spellings.contains(&name));
    unit.map(|&(_, seconds)| seconds)
}

/// A point in time that is a number, perhaps with a unit as in MATLAB's `0.5 sec`.
pub(super) fn moment(text: &str, delimiter: char) -> Option<f64> {
    number(text, delimiter).or_else(|| {
        let amount = text.trim_end_matches(char::is_alphabetic);
        Some(number(amount.trim_end(), delimiter)? * time_unit(&text[amount.len()..])?)
    })
}

/// Whether `text` is a date or a time of day, such as `09:30`, `31.1.2024` or `31-Jan-2024`.
pub(super) fn is_date(text: &str) -> bool {
    let has_time_of_day = text
        .as_bytes()
        .windows(3)
        .any(|three| three[0].is_ascii_digit() && three[1] == b':' && three[2].is_ascii_digit());
    let has_three_parts = |separator: char| text.split(separator).count() == 3;
    has_time_of_day
        || (text.starts_with(|first: char| first.is_ascii_digit())
            && ['-', '/', '.'].into_iter().any(has_three_parts))
}
