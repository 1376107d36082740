//! The behaviours that TLC prints, within its log, also in its mode for tools.
//!
//! A state is a heading and then `/\ variable = value`, where a long value goes on over indented lines.
//! With `-difftrace` it lists only what has changed. TLC's other threads, or other programs, may print
//! lines in between.

use automata::shown;
use automata::text::{Fault, Parsed, offset_in};
use automata::words::Numbering;

use crate::states::{Collector, Verdicts, tla};

const FINITE: &str = "the behaviours that violate an invariant are finite; others end in `Back to state` or `Stuttering`";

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

pub(crate) fn recognizes(line: &str) -> bool {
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
        let mut is_quoted = false;
        let mut is_escaped = false;
        let mut wants_space = true;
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

/// A behaviour as far as it has been read.
struct Behaviour<'a> {
    offset: usize,
    states: usize,
    /// Those of its first state.
    variables: Numbering<&'a str>,
    /// Those that the present state has listed.
    listed: Numbering<&'a str>,
    /// Whether the first variable came without `/\`, and so is the only one.
    is_single: bool,
}

impl<'a> Behaviour<'a> {
    fn new(offset: usize) -> Self {
        let (variables, listed) = Default::default();
        Self { offset, states: 1, variables, listed, is_single: false }
    }

    /// Whether a line `name = …` without `/\` is an assignment, rather than another program's.
    fn takes_bare(&self, name: &str) -> bool {
        if self.states == 1 { self.listed.is_empty() } else { self.variables.contains(name) }
    }

    fn list(&mut self, name: &'a str, is_bare: bool, offset: usize) -> Parsed<()> {
        let cause = if self.is_single && self.states == 1 {
            format!(
                "{} follows a variable without `/\\`, which TLC prints only if it is alone",
                shown(name)
            )
        } else if !self.listed.insert(name) {
            format!("this state lists {} twice", shown(name))
        } else {
            self.is_single |= is_bare && self.states == 1;
            self.variables.insert(name);
            return Ok(());
        };
        Err(Fault::new(offset, cause))
    }
}

fn end_finite(behaviour: Option<Behaviour>, collector: &mut Collector) {
    if let Some(Behaviour { offset, .. }) = behaviour {
        collector.end_letter(offset);
        collector.end_finite_trace(offset, FINITE);
    }
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Parsed<()> {
    let mut open = None::<Behaviour>;
    let mut lines = text.lines().map(str::trim);
    while let Some(line) = lines.next() {
        let offset = offset_in(text, line);
        let is_bare = !line.starts_with("/\\");
        match (heading(line), &mut open) {
            (Some(Heading::State(1)), _) => {
                end_finite(open.replace(Behaviour::new(offset)), collector);
            }
            (Some(Heading::State(number)), Some(current)) if number == current.states + 1 => {
                collector.end_letter(offset);
                current.listed.clear();
                current.states = number;
            }
            (Some(end @ (Heading::BackTo(_) | Heading::Stuttering)), Some(current)) => {
                let first = if let Heading::BackTo(number) = end { number } else { current.states };
                if !(1..=current.states).contains(&first) {
                    return Err(Fault::new(offset, format!("this trace has no state {first}")));
                }
                let is_at_end = offset + line.len() == text.len()
                    && line.ends_with(|c: char| c.is_ascii_digit());
                if is_at_end && 10 * first <= current.states {
                    return Err(Fault::new(offset, "the log may be cut off within this number"));
                }
                collector.end_letter(offset);
                collector.end_trace(current.offset, first - 1);
                open = None;
            }
            (Some(_), _) => {
                return Err(Fault::new(offset, "this does not follow the state before it"));
            }
            (None, Some(current))
                if let Some((name, start)) = assignment(line)
                    && (!is_bare || current.takes_bare(name)) =>
            {
                current.list(name, is_bare, offset)?;
                let value = Joined::read(start, &mut lines)
                    .ok_or_else(|| Fault::new(offset, "this value never ends"))?;
                if collector.selection.needs(name) {
                    let unknown =
                        || Fault::new(offset, format!("{} is no value of TLC", shown(&value.text)));
                    collector.assign(name, &tla::value(&value.text).ok_or_else(unknown)?);
                }
            }
            (None, Some(_))
                if !is_bare
                    || line
                        .split_once("/\\ ")
                        .is_some_and(|parts| assignment(parts.1).is_some()) =>
            {
                return Err(Fault::new(
                    offset,
                    "expected `/\\ variable = value` under a state's heading",
                ));
            }
            // A state that is an error in itself has no heading, and ends what came before.
            (None, _) if line.contains("violated by the initial state") => {
                end_finite(open.replace(Behaviour::new(offset)), collector);
            }
            (None, _) => {}
        }
    }
    // Only the end of the log shows that a finite trace is whole.
    if let Some(last) = open.as_ref().filter(|_| text.contains("TLC2 Version"))
        && !["states generated", "Finished in"].iter().any(|end| text[last.offset..].contains(end))
    {
        return Err(Fault::new(last.offset, "the log is cut off within this trace"));
    }
    end_finite(open, collector);
    let mut verdicts = Verdicts::default();
    verdicts.some_hold = text.contains("No error has been found");
    verdicts.some_fail = text.lines().any(|line| line.starts_with("Error:"));
    if let Some(failure) = failure(text) {
        if !text.lines().any(reports_violation) {
            return Err(failure);
        }
        collector.warnings.push(failure);
    }
    collector.conclude(verdicts, None)
}

fn reports_violation(line: &str) -> bool {
    const VIOLATIONS: [&str; 6] = [
        "is violated",
        "was violated",
        "were violated",
        "Deadlock reached",
        "is equal to FALSE",
        "Assert evaluated to FALSE",
    ];
    VIOLATIONS.iter().any(|words| line.contains(words))
}

/// The first error that is no violation of a property. After an error in evaluating the model, TLC also
/// prints a behaviour, which is no counterexample.
fn failure(log: &str) -> Option<Fault> {
    /// What TLC prints as errors of their own, to go with an earlier one.
    const FOLLOW_UPS: [&str; 3] = [
        "The behavior up to this point is",
        "The following behavior constitutes a counter-example",
        "The error occurred when TLC was evaluating",
    ];
    // For tools, an error is the line after a mark whose severity is 1.
    let is_error_mark = |line: &str| line.starts_with("@!@!@STARTMSG") && line.contains(":1 ");
    let lines_before = std::iter::once("").chain(log.lines());
    let mut errors = log.lines().zip(lines_before).filter_map(|(line, before)| {
        line.strip_prefix("Error:").or(is_error_mark(before).then_some(line)).map(str::trim)
    });
    let error = errors.find(|error| {
        !reports_violation(error) && !FOLLOW_UPS.iter().any(|start| error.starts_with(start))
    })?;
    let cause = format!("TLC failed, so a behaviour here may violate nothing: {}", shown(error));
    Some(Fault::new(offset_in(log, error), cause))
}
