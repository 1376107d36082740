//! Points in time as people and programs write them: `2024-01-31T09:00:00+01:00`, `1/31/2024 9:00 AM`,
//! `Jan 31 09:00:00`, `09:00:00,5`, `0 days 00:00:01` or `900 ms`.
//!
//! The time of day is the part with colons. The words and numbers around it are the date.

use automata::words::Number;
use jiff::civil::Date;

use super::spelling::{MARKS, number};

/// Moments count in femtoseconds, so a second has this many decimal places.
const PLACES: u32 = 15;
const SECOND: i128 = 10_i128.pow(PLACES);
const DAY: i128 = 86_400 * SECOND;

/// The spellings of each unit of time, and its length.
const UNITS: [(&[&str], i128); 9] = [
    (&["fs"], 1),
    (&["ps", "picoseconds"], SECOND / 1_000_000_000_000),
    (&["ns", "nanoseconds"], SECOND / 1_000_000_000),
    (&["us", "µs", "μs", "microseconds"], SECOND / 1_000_000),
    (&["ms", "msec", "millis", "milliseconds"], SECOND / 1000),
    (&["s", "sec", "secs", "second", "seconds"], SECOND),
    (&["min", "mins", "minutes"], 60 * SECOND),
    (&["h", "hr", "hrs", "hours"], 3600 * SECOND),
    (&["d", "day", "days"], DAY),
];
/// How the name of each month starts in English, German, French, Spanish and Dutch.
const MONTHS: [&[&str]; 12] = [
    &["jan", "ene"],
    &["feb", "fév"],
    &["mar", "mär", "mrz", "maa", "mrt"],
    &["apr", "avr", "abr"],
    &["may", "mai", "mei"],
    &["jun", "juin"],
    &["jul", "juil"],
    &["aug", "aoû", "ago"],
    &["sep"],
    &["oct", "okt"],
    &["nov"],
    &["dec", "dez", "déc", "dic"],
];
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
/// The names of time zones that logs often have, with their hours east of Greenwich.
const ZONES: [(&str, i128); 13] = [
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("bst", 1),
    ("cet", 1),
    ("cest", 2),
    ("jst", 9),
    ("edt", -4),
    ("est", -5),
    ("cdt", -5),
    ("cst", -6),
    ("pdt", -7),
    ("pst", -8),
];

/// What comes first in a date such as `01/02/2024`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DateOrder {
    DayFirst,
    MonthFirst,
}

pub(super) const DATE_ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

pub(crate) fn is_time_unit(name: &str) -> bool {
    unit_named(name).is_some()
}

fn unit_named(name: &str) -> Option<i128> {
    UNITS.iter().find(|(spellings, _)| spellings.contains(&name)).map(|&(_, length)| length)
}

/// Whether `text` is a date, a time of day or a number with a unit of time.
pub(crate) fn is_moment(text: &str) -> bool {
    DATE_ORDERS.iter().any(|&order| moment(text, order).is_some())
}

/// Whether `text` has a date with a year of four digits, or a time of day with seconds. Nothing else looks like these.
pub(crate) fn is_surely_a_moment(text: &str) -> bool {
    let has_year =
        numbers_and_words(text).any(|piece| piece.len() == 4 && piece.starts_with(['1', '2']));
    is_moment(text) && duration(text).is_none() && (has_year || text.matches(':').count() >= 2)
}

/// Whether the [`DateOrder`] may matter for moments like this one. It does not if the year comes first.
pub(super) fn may_depend_on_order(text: &str) -> bool {
    numbers_and_words(text).next().is_none_or(|first| first.len() != 4)
}

/// The time since some start that all moments of the same form share, in a unit that they all share.
pub(super) fn moment(text: &str, order: DateOrder) -> Option<Number> {
    let in_units = match text.find(':') {
        None => date(text, order).or_else(|| duration(text))?,
        Some(colon) => {
            // A web server's log has a colon after the year too.
            let start_of =
                |colon: usize| text[..colon].trim_end_matches(|it: char| it.is_ascii_digit()).len();
            let is_after_year = colon - start_of(colon) == 4 && start_of(colon) > 0;
            let (before, rest) =
                text.split_at(if is_after_year { colon + 1 } else { start_of(colon) });
            let (time, after) = time_of_day(rest)?;
            let before = before.trim_end_matches(['T', ' ', ',', ':', '_', '-']);
            let day = match (before, after.trim()) {
                ("", "") => 0,
                (days, "") => date(days, order).or_else(|| duration(days))?,
                (before, year) => date(&format!("{before} {year}"), order)?,
            };
            day.checked_add(time)?
        }
    };
    Some(in_units.into())
}

fn duration(text: &str) -> Option<i128> {
    let amount = text.trim_end_matches(char::is_alphabetic);
    let unit = unit_named(&text[amount.len()..])?;
    let (digits, scale) =
        MARKS.iter().find_map(|&mark| number(amount.trim_end(), mark))?.small()?;
    Some(digits.checked_mul(unit)? / 10_i128.checked_pow(scale)?)
}

fn numbers_and_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric()).filter(|piece| !piece.is_empty())
}

fn date(text: &str, order: DateOrder) -> Option<i128> {
    /// A date without a year is taken to be in this one, which has a 29th of February.
    const ANY_YEAR: i16 = 2000;
    let mut numbers = Vec::new();
    let mut named_month = None;
    for piece in numbers_and_words(text) {
        if let Ok(number) = piece.parse::<i16>() {
            numbers.push((number, piece.len() == 4));
            continue;
        }
        let word = piece.to_lowercase();
        let is_among = |starts: &[&str]| starts.iter().any(|start| word.starts_with(start));
        if !is_among(&WEEKDAYS) {
            named_month = Some(1 + MONTHS.iter().position(|starts| is_among(starts))? as i16);
        }
    }
    let [year, month, day] = match (&numbers[..], named_month, order) {
        (&[(day, _)], Some(month), _) => [ANY_YEAR, month, day],
        (&[(year, true), (day, _)] | &[(day, _), (year, _)], Some(month), _) => [year, month, day],
        (&[(year, true), (month, _), (day, _)], None, _)
        | (&[(day, _), (month, _), (year, _)], None, DateOrder::DayFirst)
        | (&[(month, _), (day, _), (year, _)], None, DateOrder::MonthFirst) => [year, month, day],
        _ => return None,
    };
    let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(i128::from(date.duration_since(Date::ZERO).as_secs()) * SECOND)
}

/// The time that `text` starts with, less the offset of its zone, and the rest of the text.
fn time_of_day(text: &str) -> Option<(i128, &str)> {
    let is_in_time = |character: char| character.is_ascii_digit() || ":.,".contains(character);
    let (digits, rest) = text.split_at(text.find(|it| !is_in_time(it)).unwrap_or(text.len()));
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let mut parts = whole.split(':').map(|part| part.parse::<u32>().ok().map(i128::from));
    let mut hours = parts.next()??;
    let minutes = parts.next()??;
    let seconds = parts.next().unwrap_or(Some(0))?;
    let places = fraction.len().min(PLACES as usize);
    let fraction = match &fraction[..places] {
        "" => 0,
        digits => digits.parse::<i128>().ok()? * 10_i128.pow(PLACES - places as u32),
    };
    let mut rest = rest.trim_start();
    let mut offset_in_minutes = 0;
    while let Some(word) =
        rest.split(|it: char| !it.is_alphabetic()).next().filter(|it| !it.is_empty())
    {
        match &*word.to_ascii_lowercase() {
            "am" => hours %= 12,
            "pm" => hours = hours % 12 + 12,
            zone => offset_in_minutes = 60 * ZONES.iter().find(|known| known.0 == zone)?.1,
        }
        rest = rest[word.len()..].trim_start();
    }
    if rest.starts_with(['+', '-']) {
        let offset;
        (offset, rest) = rest.split_once(' ').unwrap_or((rest, ""));
        let digits = offset.replace(':', "");
        let value = i128::from(digits.parse::<i16>().ok()?);
        offset_in_minutes =
            if digits.len() > "+01".len() { value / 100 * 60 + value % 100 } else { 60 * value };
    }
    let time = ((60 * hours + minutes - offset_in_minutes) * 60 + seconds) * SECOND + fraction;
    parts.next().is_none().then_some((time, rest))
}

#[cfg(test)]
mod tests {
    use super::{DateOrder, is_moment, moment};

    #[test]
    fn each_spelling_of_a_moment_has_the_same_value() {
        let value =
            |text| moment(text, DateOrder::DayFirst).or(moment(text, DateOrder::MonthFirst));
        let expected = value("2024-01-31T13:05:00");
        assert!(expected > value("2024-01-31 13:04:59.999") && expected < value("2024/02/01"));
        for text in [
            "2024-01-31 14:35:00.000+01:30",
            "2024-01-31T13:05Z",
            "1/31/2024 1:05 PM",
            "31.01.2024 13:05:00,0",
            "31-Jan-2024 08:05:00 EST",
            "Wed, 31 Jan 2024 12:05:00 -0100",
            "January 31, 2024 13:05",
            "Wed Jan 31 13:05:00 UTC 2024",
            "31/Jan/2024:13:05:00 +0000",
        ] {
            assert_eq!(value(text), expected, "{text}");
        }
        assert_eq!(value("0 days 00:00:01.5"), value("1500 ms"));
        assert!(!["idle", "12", "1.5", "31/31/2024", "a:b", "5 V"].into_iter().any(is_moment));
    }
}
