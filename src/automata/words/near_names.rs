//! Tells whether a name in a rule was likely meant as another name, which the input has.
//!
//! An event may really never occur, as `fail` should not. But a rule about `fail` would also pass on a log that is full
//! of `Fail`, and that must not go unnoticed.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::number::Number;
use crate::{Message, message, shown};

/// The `name` without what people type in several ways: letter case and width, quotes, and marks at its ends.
fn essence(name: &str) -> String {
    let is_decoration =
        |character: char| character.is_whitespace() || "\"'`‘’“”.,;:!*".contains(character);
    let normal: Cow<str> = if name.is_ascii() { name.into() } else { name.nfkc().collect() };
    normal.trim_matches(is_decoration).to_lowercase()
}

/// Whether `text` is the `number` in another spelling, or with a unit or an accountant's sign. Leading zeros, or
/// letters before the digits, make it an identifier.
fn spells_number(text: &str, number: &Number) -> bool {
    let from_digits = text.trim_start_matches(|character: char| !character.is_alphanumeric());
    let digits = from_digits.trim_end_matches(|character: char| !character.is_ascii_digit());
    let has_leading_zero = matches!(digits.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let magnitude = number.clone().max(-number.clone());
    let is_other_sign = Number::parse(text).is_some_and(|whole| whole != *number);
    let spellings = [digits.replace(',', "."), digits.replace([',', ' ', '\''], "")];
    !has_leading_zero
        && !is_other_sign
        && spellings.iter().any(|spelling| Number::parse(spelling).as_ref() == Some(&magnitude))
}

/// Whether one letter was added, dropped, replaced or swapped with the next. Numbers such as those of `e1` and `e10`
/// differ on purpose, and so do the letters of very short names.
fn is_typo(name: &str, other: &str) -> bool {
    const SHORTEST_WITH_REPLACED_LETTER: usize = 4;
    let [name, other] = [name, other].map(|text| Vec::from_iter(text.chars()));
    let start = name.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let ends = name[start..].iter().rev().zip(other[start..].iter().rev());
    let end = ends.take_while(|(a, b)| a == b).count();
    let continues_number = |added: &char| added.is_numeric() && name[start - 1].is_numeric();
    start > 0
        && match (&name[start..name.len() - end], &other[start..other.len() - end]) {
            ([added], []) | ([], [added]) => !continues_number(added),
            ([a], [b]) => {
                name.len() >= SHORTEST_WITH_REPLACED_LETTER && !(a.is_numeric() && b.is_numeric())
            }
            ([a, b], [c, d]) => a == d && b == c && !a.is_numeric(),
            _ => false,
        }
}

/// Whether a formula reads the unquoted name `whole` as operators and then `rest`, as it reads `Fail` as `F ail`.
pub fn is_cut_by_operators(whole: &str, rest: &str) -> bool {
    whole.strip_suffix(rest).is_some_and(|start| start.bytes().all(|it| b"FGX".contains(&it)))
}

fn has_as_word(text: &str, word: &str) -> bool {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    text.match_indices(word).any(|(start, _)| {
        !text[..start].ends_with(is_in_word) && !text[start + word.len()..].starts_with(is_in_word)
    })
}

/// The end of an error message, if one of the `others` may be what the `name` was meant as. If the name itself
/// `occurs`, only another spelling of it counts. The others must not include names that the rules have too.
pub fn doubt_about<'a>(
    name: &str,
    occurs: bool,
    others: impl IntoIterator<Item = &'a str>,
) -> Option<Message> {
    let bare = essence(name);
    let number = Number::parse(name);
    // Logs with letters for their events often go on with capitals after `z`.
    let is_a_letter = number.is_none() && name.chars().count() == 1;
    let is_near = |other: &&str| {
        let other_bare = essence(other);
        let is_spelling = other_bare == bare
            || number.as_ref().is_some_and(|number| spells_number(&other_bare, number));
        if occurs {
            return is_spelling && !is_a_letter;
        }
        is_spelling
            || is_cut_by_operators(other, name)
            || (number.is_none() && is_typo(&bare, &other_bare))
            || (number.is_none() && !bare.is_empty() && has_as_word(&other_bare, &bare))
    };
    let other = others.into_iter().filter(|&other| other != name).find(is_near)?;
    let [name, other] = [name, other].map(shown);
    let cause = match occurs {
        true => format!("names {name}, but the input also has the spelling {other}; "),
        false => format!("names {name}, which never occurs, but {other} does; "),
    };
    Some(message![cause, "the option `absent` says that the name is meant as it stands"])
}

#[cfg(test)]
mod tests {
    use super::doubt_about;

    #[test]
    fn a_name_is_in_doubt_only_beside_a_near_match() {
        for (name, other, if_absent, if_present) in [
            ("fail", "Fail", true, true),
            ("idle", "'idle'", true, true),
            ("idle", "ｉｄｌｅ.", true, true),
            ("70", "70 V", true, true),
            ("-3.75", "(3.75)", true, true),
            ("2", "2.0", true, true),
            ("ail", "Fail", true, false),
            ("idel", "idle", true, false),
            ("eror", "error", true, false),
            ("clise", "close", true, false),
            ("write", "@12 write (1)", true, false),
            ("a", "A", true, false),
            ("7", "007", false, false),
            ("7", "-7", false, false),
            ("12", "A12", false, false),
            ("7", "70", false, false),
            ("e1", "e10", false, false),
            ("task1", "task2", false, false),
            ("nack", "ack", false, false),
            ("write", "write_back", false, false),
        ] {
            let doubts = [false, true].map(|occurs| doubt_about(name, occurs, [other]).is_some());
            assert_eq!(doubts, [if_absent, if_present], "{name} beside {other}");
        }
    }
}
