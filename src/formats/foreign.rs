//! Formats that people bring but that we do not read, so that the error can name them.

use super::source::{Fault, offset_in};

/// The fault that names the format of `text`, if it is one of these.
pub(super) fn recognized(text: &str) -> Option<Fault> {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|l| !l.is_empty()).take(8).collect();
    let offset = offset_in(text, lines.first()?);
    if is_ba(&lines) {
        let hint = "`java -jar ROLL.jar convert a.ba b.ba -out2 a.hoa b.hoa` writes HOA, \
            and `autfilt -D -P` makes that deterministic";
        return Some(
            Fault::new(offset, "this is an automaton in the BA format of RABIT and ROLL")
                .hint(hint),
        );
    }
    let cause = "these are finite words in the Abbadingo format, but infinite ones are expected";
    is_abbadingo(&lines).then(|| Fault::new(offset, cause))
}

/// States as `[s]`, and edges as `letter,[s]->[t]`.
fn is_ba(lines: &[&str]) -> bool {
    let is_edge = |line: &&str| {
        let is_ours = line.starts_with(['+', '-', '#', '{']) || line.contains(['"', ':']);
        line.split_once(',').is_some_and(|(_, ends)| ends.contains("->")) && !is_ours
    };
    let is_state = |line: &&str| line.starts_with('[') && line.ends_with(']');
    lines.iter().any(is_edge) && lines.iter().all(|line| is_edge(line) || is_state(line))
}

/// The counts of words and letters, then `label length letter…` for each word.
fn is_abbadingo(lines: &[&str]) -> bool {
    let is_word = |line: &&str| {
        let mut fields = line.split_whitespace();
        fields.next().is_some_and(|label| label.parse::<i32>().is_ok())
            && fields.next().and_then(|length| length.parse().ok()) == Some(fields.count())
    };
    let counts = lines[0].split_whitespace().map(|count| count.parse::<usize>().is_ok());
    counts.eq([true; 2]) && lines.len() > 1 && lines[1..].iter().all(is_word)
}
