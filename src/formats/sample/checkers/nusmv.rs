//! The traces that NuSMV and nuXmv print, within their logs.
//!
//! A block lists only what has changed. `Input: 1.3` is the input that leads from state 2 to state 3,
//! so as in their LTL it belongs to the letter of state 2. The last state repeats the loop's first.
//!
//! Every state equal to it may be marked, since the variables of the formula's tableau are hidden. An
//! earlier loop than the true one is fair too, but need not violate the specification. So the first that
//! does is taken.

use rustc_hash::FxHashMap;

use super::lassos::{Lassos, Value, no_loop};
use super::specification::Path;
use crate::formats::source::{Fault, Parsed, offset_in};

const LOOP: &str = "-- Loop starts here";
/// Later marks are skipped, which keeps reading linear.
const MAX_MARKS: usize = 32;

pub(super) fn recognizes(line: &str) -> bool {
    const STARTS: [&str; 7] = [
        "-> State:",
        LOOP,
        "*** This is NuSMV",
        "*** This is nuXmv",
        "-- specification ",
        "-- no counterexample found",
        "Trace Description:",
    ];
    STARTS.iter().any(|start| line.starts_with(start))
        && !line.contains(")^")
        && !line.contains("cycle{")
}

/// The values that a variable takes, each with the letter from which it holds.
type Histories<'a> = FxHashMap<&'a str, Vec<(usize, &'a str)>>;

fn value_in<'a>(history: &[(usize, &'a str)], letter: usize) -> Option<&'a str> {
    history[..history.partition_point(|change| change.0 <= letter)].last().map(|change| change.1)
}

#[derive(Default)]
struct Trace<'a> {
    offset: usize,
    /// What the log says that this trace violates.
    specification: Option<&'a str>,
    states: usize,
    /// The states at which the loop may start.
    marks: Vec<usize>,
    is_in_input: bool,
    variables: Histories<'a>,
    inputs: Histories<'a>,
}

impl<'a> Trace<'a> {
    fn assign(&mut self, variable: &'a str, value: &'a str) {
        let histories = if self.is_in_input { &mut self.inputs } else { &mut self.variables };
        histories.entry(variable).or_default().push((self.states - 1, value));
    }

    /// The first mark whose loop violates the specification.
    fn violating_mark(&self) -> Option<usize> {
        let value = |name: &str, letter| {
            value_in(self.variables.get(name).or(self.inputs.get(name))?, letter)
        };
        let (specification, letters) = (self.specification?, self.states - 1);
        self.marks.iter().copied().take_while(|&mark| mark < letters).find(|&loop_start| {
            Path { letters, loop_start, value: &value }.satisfies(specification) == Some(false)
        })
    }

    /// Where the loop starts, given that the `first` mark is one of several.
    fn chosen_mark(&self, first: usize, lassos: &mut Lassos) -> usize {
        self.violating_mark().unwrap_or_else(|| {
            if self.marks.iter().any(|&mark| !lassos.loops_agree(first, mark)) {
                let cause = "this trace marks several loops, and the log does not show which is the \
                             counterexample; the first is taken, and `-bmc` would mark only one";
                lassos.warnings.push(Fault::new(self.offset, cause));
            }
            first
        })
    }

    fn end(self, lassos: &mut Lassos) -> Parsed<()> {
        let hint = "counterexamples to invariants and simulations are finite; those to `LTLSPEC` mostly have a loop";
        let &first = self.marks.first().ok_or_else(|| no_loop(self.offset, hint))?;
        let has_changed = self.variables.iter().any(|(name, history)| {
            let last = value_in(history, self.states);
            value_in(history, first).is_some_and(|own| Some(own) != last) && lassos.keeps(name)
        });
        if has_changed || self.is_in_input {
            let cause = "the last state of this trace is not the first of its loop";
            return Err(Fault::new(self.offset, cause).hint("the file may have been cut off"));
        }
        if first + 1 == self.states {
            lassos.end_letter(self.offset)?;
        }
        let loop_start = if self.marks.len() > 1 { self.chosen_mark(first, lassos) } else { first };
        lassos.end_trace(self.offset, loop_start);
        Ok(())
    }
}

/// The formula of a line like `-- specification G a is false`.
fn violated(line: &str) -> Option<&str> {
    Some(line.strip_prefix("--")?.strip_suffix(" is false")?.split_once("specification ")?.1)
}

/// The step of a line like `-> State: 2.13 <-`.
fn step(line: &str, offset: usize) -> Parsed<usize> {
    let number = line.strip_suffix("<-").and_then(|rest| rest.rsplit_once('.'));
    let step = number.and_then(|(_, step)| step.trim().parse().ok());
    step.ok_or_else(|| Fault::new(offset, "expected a line like `-> State: 1.2 <-`"))
}

fn assignment(line: &str) -> Option<(&str, &str)> {
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_alphabetic() || "_\"@".contains(c))
            && (!name.contains(' ') || name.contains('"'))
    };
    line.split_once(" = ")
        .map(|(name, value)| (name.trim(), value.trim()))
        .filter(|pair| is_name(pair.0))
}

pub(super) fn read(text: &str, lassos: &mut Lassos) -> Parsed<()> {
    let (mut trace, mut is_marked, mut is_in_block) = (None::<Trace>, false, false);
    let mut specification = None;
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let offset = offset_in(text, line);
        if line.starts_with("-> State:") {
            let step = step(line, offset)?;
            if step == 1 {
                let new = Trace { offset, specification: specification.take(), ..Trace::default() };
                trace.replace(new).map_or(Ok(()), |done| done.end(lassos))?;
            } else {
                lassos.end_letter(offset)?;
            }
            let next = trace.as_mut().filter(|trace| trace.states + 1 == step);
            let trace = next.ok_or_else(|| {
                Fault::new(offset, format!("state {step} does not follow the one before"))
            })?;
            if std::mem::take(&mut is_marked) && trace.marks.len() < MAX_MARKS {
                trace.marks.push(trace.states);
            }
            (trace.states, trace.is_in_input, is_in_block) = (step, false, true);
        } else if line.starts_with("-> Input:") {
            // No state comes before the first input, so it belongs to no letter.
            is_in_block = step(line, offset)? > 1;
            trace.iter_mut().for_each(|trace| trace.is_in_input |= is_in_block);
        } else if line.starts_with(LOOP) {
            is_marked = true;
        } else if let (Some((name, value)), Some(trace), true) =
            (assignment(line), &mut trace, is_in_block)
        {
            lassos.assign(name, Value::of(value), offset)?;
            trace.assign(name, value);
        } else if is_in_block && line.contains('=') && !line.contains(' ') {
            return Err(Fault::new(offset, "expected `variable = value`"));
        } else {
            is_in_block &= line.starts_with("-- [");
            specification = violated(line).or(specification);
        }
    }
    trace.map_or(Ok(()), |done| done.end(lassos))?;
    let says = |words| text.contains(words);
    lassos
        .require_trace(!says(" is false") && (says(" is true") || says("no counterexample found")))
}
