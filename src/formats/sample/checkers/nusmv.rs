//! The traces that NuSMV and nuXmv print, within their logs.
//!
//! A block lists only what has changed. `Input: 1.3` is the input that leads from state 2 to state 3,
//! so as in their LTL it belongs to the letter of state 2. The last state repeats the loop's first. Every
//! state equal to it may be marked, and only the loop from the first mark is sure to be fair.

use super::lassos::{Lassos, Value, no_loop};
use crate::formats::source::{Fault, Parsed, offset_in};

const LOOP: &str = "-- Loop starts here";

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

#[derive(Default)]
struct Trace<'a> {
    offset: usize,
    states: usize,
    loop_start: Option<usize>,
    is_in_input: bool,
    /// The value of each state variable in the loop's first state, and in the last state.
    changes: indexmap::IndexMap<&'a str, [Option<&'a str>; 2]>,
}

impl<'a> Trace<'a> {
    fn assign(&mut self, variable: &'a str, value: &'a str) {
        let [at_loop, last] = self.changes.entry(variable).or_default();
        *last = Some(value);
        if self.loop_start.is_none_or(|start| self.states <= start + 1) {
            *at_loop = Some(value);
        }
    }

    fn end(self, lassos: &mut Lassos) -> Parsed<()> {
        let hint = "counterexamples to invariants and simulations are finite; those to `LTLSPEC` mostly have a loop";
        let loop_start = self.loop_start.ok_or_else(|| no_loop(self.offset, hint))?;
        let differs = |(_, [at_loop, last]): &(&&str, &[Option<&str>; 2])| {
            at_loop.is_some() && at_loop != last
        };
        let has_changed = self.changes.iter().filter(differs).any(|(name, _)| lassos.keeps(name));
        if has_changed || self.is_in_input || loop_start >= self.states {
            let cause = "the last state of this trace is not the first of its loop";
            return Err(Fault::new(self.offset, cause).hint("the file may have been cut off"));
        }
        if loop_start + 1 == self.states {
            lassos.end_letter(self.offset)?;
        }
        lassos.end_trace(self.offset, loop_start);
        Ok(())
    }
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
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let offset = offset_in(text, line);
        if line.starts_with("-> State:") {
            let step = step(line, offset)?;
            if step == 1 {
                let new = Trace { offset, ..Trace::default() };
                trace.replace(new).map_or(Ok(()), |done| done.end(lassos))?;
            } else {
                lassos.end_letter(offset)?;
            }
            let next = trace.as_mut().filter(|trace| trace.states + 1 == step);
            let trace = next.ok_or_else(|| {
                Fault::new(offset, format!("state {step} does not follow the one before"))
            })?;
            trace.loop_start =
                trace.loop_start.or(std::mem::take(&mut is_marked).then_some(trace.states));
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
            if !trace.is_in_input {
                trace.assign(name, value);
            }
        } else if is_in_block && line.contains('=') && !line.contains(' ') {
            return Err(Fault::new(offset, "expected `variable = value`"));
        } else {
            is_in_block &= line.starts_with("-- [");
        }
    }
    trace.map_or(Ok(()), |done| done.end(lassos))?;
    let says = |words| text.contains(words);
    lassos
        .require_trace(!says(" is false") && (says(" is true") || says("no counterexample found")))
}
