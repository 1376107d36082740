//! The logs of NuSMV and nuXmv, with traces as `TraceExplainer.c` prints them.
//!
//! A block lists only what has changed. `Input: 1.3` is the input that leads from state 2 to state 3.
//! Other programs may print lines in between, which the indentation helps to tell from values.

use automata::text::{Fault, Parsed, offset_in};

use super::nusmv_trace::NuSmvTrace;
use crate::states::{Collector, Verdicts};

const LOOP: &str = "-- Loop starts here";
const PROMPTS: [&str; 2] = ["NuSMV >", "nuXmv >"];
/// How the lines start that report on a property.
const REPORTS: [&str; 7] = [
    "-- specification ",
    "-- LTL specification ",
    "-- invariant ",
    "-- no counterexample found",
    "-- no proof or counterexample found",
    "-- cannot prove the invariant",
    "Trace Description:",
];

fn without_prompts(mut line: &str) -> &str {
    while let Some(rest) = PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)) {
        line = rest.trim_start();
    }
    line
}

pub(crate) fn recognizes(line: &str) -> bool {
    let line = without_prompts(line);
    let starts = ["-> State:", LOOP, "*** This is NuSMV", "*** This is nuXmv"];
    starts.iter().chain(&REPORTS).any(|start| line.starts_with(start))
        && !line.contains(")^")
        && !line.contains("cycle{")
}

/// The verdicts of a log, which may be around traces in XML too.
pub(super) fn verdicts(text: &str) -> Verdicts {
    let mut verdicts = Verdicts::default();
    // The last bound that a search has passed, and whether that search also looks for a proof.
    let mut search: Option<(usize, usize, bool)> = None;
    let give_up = |search: Option<(usize, usize, bool)>, verdicts: &mut Verdicts| {
        search.inspect(|(offset, bound, _)| verdicts.bounded(*offset, &format!("bound {bound}")));
    };
    for line in text.lines().map(|line| without_prompts(line.trim())) {
        let offset = offset_in(text, line);
        let says = |words: &str| line.contains(words);
        let bound = line
            .split_once("counterexample found with bound ")
            .and_then(|(_, rest)| rest.split([' ', '.']).next()?.parse().ok());
        if let Some(bound) = bound {
            give_up(
                search.replace((offset, bound, says("no proof"))).filter(|old| old.1 > bound),
                &mut verdicts,
            );
        } else if says("cannot prove")
            || says(" is unknown")
            || says("Aborting batch mode")
            || says("terminated by a signal")
        {
            verdicts.undecided(offset, line);
        } else if says(" is false") {
            verdicts.some_fail = true;
            search = None;
        } else if says(" is true") {
            verdicts.some_hold = true;
            search = search.filter(|pending| !pending.2);
        } else if says("no counterexample found") {
            verdicts.bounded(offset, "its bound");
        }
    }
    give_up(search, &mut verdicts);
    verdicts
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

#[derive(Default)]
struct Log<'a> {
    trace: Option<NuSmvTrace<'a>>,
    specification: Option<&'a str>,
    is_marked: bool,
    /// Whether the input before the first state is at hand, which belongs to no letter.
    is_skipping: bool,
    /// That of the trace's first value.
    indentation: Option<usize>,
    /// Whether the block at hand has had a line of another program.
    has_stray_line: bool,
}

pub(crate) fn read(text: &str, collector: &mut Collector) -> Parsed<()> {
    let mut log = Log::default();
    for whole in text.lines().filter(|line| !line.trim().is_empty()) {
        let line = without_prompts(whole.trim());
        let offset = offset_in(text, line);
        if line.len() < whole.trim().len() || REPORTS.iter().any(|start| line.starts_with(start)) {
            log.end_trace(true, collector)?;
        }
        if line.starts_with("-> State:") {
            log.begin_state(step(line, offset)?, offset, collector)?;
        } else if line.starts_with("-> Input:") {
            log.is_skipping = step(line, offset)? == 1;
            log.has_stray_line = false;
            log.trace.iter_mut().for_each(|trace| trace.is_in_input |= !log.is_skipping);
        } else if line.contains(LOOP) {
            log.is_marked = true;
        } else if let Some(violated) = violated(line) {
            log.specification = Some(violated);
        } else if line.starts_with("-- invariant ") {
            log.specification = None;
        } else if !log.is_skipping && !line.starts_with("-- [") {
            log.read_value(line, offset_in(whole, line), offset, collector)?;
        }
    }
    log.end_trace(false, collector)?;
    collector.conclude(verdicts(text), None)
}

impl Log<'_> {
    fn end_trace(&mut self, is_whole: bool, collector: &mut Collector) -> Parsed<()> {
        let Some(mut trace) = self.trace.take() else { return Ok(()) };
        if std::mem::take(&mut self.is_marked) {
            trace.mark(trace.states + 1);
        }
        trace.end(is_whole, collector)
    }

    fn begin_state(
        &mut self,
        number: usize,
        offset: usize,
        collector: &mut Collector,
    ) -> Parsed<()> {
        let is_marked = std::mem::take(&mut self.is_marked);
        if number == 1 {
            self.end_trace(false, collector)?;
            self.indentation = None;
        }
        let trace =
            self.trace.get_or_insert_with(|| NuSmvTrace::new(offset, self.specification.take()));
        trace.begin_state(number, offset, collector)?;
        if is_marked {
            trace.mark(number);
        }
        self.is_skipping = false;
        self.has_stray_line = false;
        Ok(())
    }

    /// Reads a `line` of a block, unless it is clearly another program's.
    fn read_value(
        &mut self,
        line: &str,
        indentation: usize,
        offset: usize,
        collector: &mut Collector,
    ) -> Parsed<()> {
        let Some(trace) = &mut self.trace else { return Ok(()) };
        let garbled = Err(Fault::new(offset, "expected `variable = value`")
            .hint("another program may have written into this line"));
        let Some((name, value)) = assignment(line) else {
            let is_glued = line
                .split_once(" = ")
                .and_then(|(before, _)| before.rsplit_once(' '))
                .is_some_and(|(before, name)| before.ends_with(' ') || trace.value(name).is_some());
            let is_squeezed = line.contains('=') && !line.contains(' ') && !self.has_stray_line;
            let is_half = trace.value(line.trim_end_matches([' ', '='])).is_some()
                && self.indentation == Some(indentation);
            self.has_stray_line = true;
            return if is_glued || is_squeezed || is_half { garbled } else { Ok(()) };
        };
        let earlier = trace.value(name);
        let is_boolean = |value| ["TRUE", "FALSE"].contains(&value);
        let is_aligned = *self.indentation.get_or_insert(indentation) == indentation;
        let may_be_new = is_aligned && (trace.states == 1 || trace.is_in_input || indentation > 0);
        match earlier {
            None if self.has_stray_line && !may_be_new => Ok(()),
            None if !is_aligned => garbled,
            Some(earlier) if is_boolean(earlier) && !is_boolean(value) => garbled,
            _ if value.ends_with(':')
                || value.split(' ').any(|word| word.len() > 1 && word.ends_with(':')) =>
            {
                garbled
            }
            _ => {
                trace.assign(name, value, collector);
                Ok(())
            }
        }
    }
}
