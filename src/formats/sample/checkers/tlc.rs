//! The behaviours that TLC prints, within its log, also in its mode for tools.
//!
//! A state is a heading and then `/\ variable = value`, where a long value goes on over indented lines.
//! With `-difftrace` it lists only what has changed.

use super::lassos::{Lassos, Value, no_loop};
use crate::formats::source::{Fault, Parsed, offset_in};

enum Heading {
    State(usize),
    BackTo(usize),
    Stuttering,
}

fn leading_number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok()?, rest))
}

/// `State 2: <…>`, `State 3: Stuttering` or `Back to state 1: <…>`. For tools, `State` is left out,
/// and the last one is `1: Back to state`.
fn heading(line: &str) -> Option<Heading> {
    let back =
        |text: &str| Some(Heading::BackTo(leading_number(text.strip_prefix("Back to state ")?)?.0));
    let numbered = || {
        let bare = line.strip_prefix("State ").or(line.strip_prefix("STATE ")).unwrap_or(line);
        let (number, rest) = leading_number(bare)?;
        match rest.strip_prefix(':')?.trim_start() {
            rest if rest.starts_with("Stuttering") => Some(Heading::Stuttering),
            rest if rest.starts_with("Back to state") => {
                back(rest).or(Some(Heading::BackTo(number)))
            }
            rest if rest.starts_with('<') || (rest.is_empty() && bare != line) => {
                Some(Heading::State(number))
            }
            _ => None,
        }
    };
    back(line).or_else(numbered)
}

pub(super) fn recognizes(line: &str) -> bool {
    const STARTS: [&str; 4] =
        ["TLC2 Version", "@!@!@STARTMSG", "Error: Temporal propert", "Model checking completed"];
    STARTS.iter().any(|start| line.starts_with(start))
        || matches!(heading(line), Some(Heading::State(_)))
}

/// The start of an assignment. A single variable has no `/\`.
fn assignment(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.strip_prefix("/\\").unwrap_or(line).split_once('=')?;
    let is_name = |name: &str| {
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_!".contains(c))
    };
    is_name(name.trim()).then(|| (name.trim(), value))
}

/// A value with its layout removed, since TLC breaks and pads only the long ones.
#[derive(Default)]
struct Joined {
    text: String,
    /// The brackets that are open, where `<<` is two.
    depth: usize,
}

impl Joined {
    fn push_line(&mut self, line: &str) {
        let (mut is_quoted, mut is_escaped, mut wants_space) = (false, false, true);
        for character in line.chars() {
            if !is_quoted {
                if character.is_whitespace() {
                    wants_space = true;
                    continue;
                }
                let opens = "{[(<".contains(character);
                let closes = "}])>".contains(character)
                    && !(self.text.ends_with(['-', ':']) && character == '>');
                let is_first = self.text.is_empty() || self.text.ends_with(['{', '[', '(', '<']);
                self.text.extend(
                    (std::mem::take(&mut wants_space) && !is_first && !closes).then_some(' '),
                );
                self.depth = (self.depth + usize::from(opens)).saturating_sub(usize::from(closes));
            }
            is_quoted ^= character == '"' && !is_escaped;
            is_escaped = is_quoted && character == '\\' && !is_escaped;
            self.text.push(character);
        }
    }

    /// The value that begins with `start`, unless a heading or the end comes before it is complete.
    fn read<'a>(start: &str, lines: &mut impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut value = Self::default();
        value.push_line(start);
        while value.depth > 0 || value.text.is_empty() {
            value.push_line(lines.next().filter(|line| heading(line).is_none())?);
        }
        Some(value)
    }
}

pub(super) fn read(text: &str, lassos: &mut Lassos) -> Parsed<()> {
    let hint = "the behaviours that violate an invariant are finite; others end in `Back to state` or `Stuttering`";
    // Where the trace began, and how many states it has.
    let (mut trace, mut is_in_state) = (None::<(usize, usize)>, false);
    let mut lines = text.lines().map(str::trim);
    while let Some(line) = lines.next() {
        let offset = offset_in(text, line);
        match (heading(line), trace) {
            (Some(Heading::State(1)), Some((began, _))) => return Err(no_loop(began, hint)),
            (Some(Heading::State(1)), None) => (trace, is_in_state) = (Some((offset, 1)), true),
            (Some(Heading::State(number)), Some((began, states))) if number == states + 1 => {
                lassos.end_letter(offset)?;
                (trace, is_in_state) = (Some((began, number)), true);
            }
            (Some(end @ (Heading::BackTo(_) | Heading::Stuttering)), Some((began, states))) => {
                let first = if let Heading::BackTo(number) = end { number } else { states };
                if !(1..=states).contains(&first) {
                    return Err(Fault::new(offset, format!("this trace has no state {first}")));
                }
                lassos.end_letter(offset)?;
                lassos.end_trace(began, first - 1);
                (trace, is_in_state) = (None, false);
            }
            (Some(_), _) => {
                return Err(Fault::new(offset, "this does not follow the state before it"));
            }
            (None, _) if let Some((name, start)) = assignment(line).filter(|_| is_in_state) => {
                let endless = || Fault::new(offset, "this value never ends");
                let value = Joined::read(start, &mut lines).ok_or_else(endless)?;
                lassos.assign(name, Value::of(&value.text), offset)?;
            }
            (None, _) if trace.is_some() && line.starts_with("/\\") => {
                let cause = "expected `/\\ variable = value` under a state's heading";
                return Err(Fault::new(offset, cause));
            }
            (None, _) => is_in_state &= line.is_empty(),
        }
    }
    let unended = trace.map(|(began, _)| began);
    if let Some(offset) = unended.or_else(|| text.find("violated by the initial state")) {
        return Err(no_loop(offset, hint));
    }
    lassos.require_trace(text.contains("No error has been found"))
}
