//! The lines with which a membership oracle answers.
//!
//! Error messages such as `-bash: solver: command not found` start with a sign too. So what follows
//! the sign must show that the line is an answer.

use automata::abridged;
use automata::limits::Limits;
use automata::text::content_lines;
use automata::words::Word;

use super::draft::{Draft, OpenLetters};
use super::native::after_sign;

/// What may stand after `-`, and after `+`, in place of the word.
const VERDICTS: [[&str; 5]; 2] = [
    ["no", "false", "reject", "rejected", "negative"],
    ["yes", "true", "accept", "accepted", "positive"],
];

/// The sign that `line` gives to the word `asked`, if it is an answer to that. `?` gives no sign. Of a line that
/// `is_cut_short`, only a word can be so long.
pub fn answer_in(line: &str, is_cut_short: bool, asked: &Word) -> Option<Option<bool>> {
    let line = content_lines(line.trim_start_matches('\u{FEFF}')).next()?;
    let signed = after_sign(line).map(|(positive, rest)| (Some(positive), rest));
    let (sign, rest) = signed.or_else(|| Some((None, line.strip_prefix(['?', '？'])?)))?;
    let rest = rest.trim_start();
    let is_verdict = sign.is_some_and(|positive| {
        VERDICTS[usize::from(positive)].iter().any(|verdict| verdict.eq_ignore_ascii_case(rest))
    });
    let is_respelled = || {
        let sample =
            Draft::word(rest, &asked.names, asked.is_plain, OpenLetters::Least, &Limits::default());
        sample.is_ok_and(|parsed| parsed.words().all(|(_, word)| word.is_same_as(asked)))
    };
    let is_answer = rest.is_empty() || is_verdict || is_cut_short;
    (is_answer || abridged(asked, rest.len()) == rest || is_respelled()).then_some(sign)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::parse_word;

    #[test]
    fn only_a_sign_with_nothing_or_the_word_is_an_answer() {
        let plain = parse_word("a(ba)^w").unwrap();
        let formulas = parse_word("p&!q; cycle{q&!p}").unwrap();
        for (line, word, sign) in [
            ("+\r\n", &plain, Some(true)),
            ("\u{FEFF} − # by the solver", &plain, Some(false)),
            ("- (ab)^w", &plain, Some(false)),
            ("+ab(ab)^ω", &plain, Some(true)),
            ("+ cycle{a & !b; b & !a}", &plain, Some(true)),
            ("+ Accepted", &plain, Some(true)),
            ("- p & !q; cycle{!p & q}", &formulas, Some(false)),
            ("- accepted", &plain, None),
            ("- (ba)^w", &plain, None),
            ("+ cycle{q}", &formulas, None),
            ("-bash: solver: command not found", &plain, None),
            ("-- starting", &plain, None),
            ("+ read word", &plain, None),
            ("-1", &plain, None),
            ("", &plain, None),
        ] {
            assert_eq!(answer_in(line, false, word), sign.map(Some), "{line}");
        }
        assert_eq!(answer_in("?\n", false, &plain), Some(None));
        assert_eq!(answer_in("? (ab)^w", false, &plain), Some(None));
        assert_eq!(answer_in("? what", false, &plain), None);
    }
}
