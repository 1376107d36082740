//! Event logs as for Texada (`parser.cpp`): a line is an event, and `--` ends a trace.
//!
//! If the log has lines `..`, they end the steps, and a step is the set of its events. Else each event is a
//! step and a plain letter. Unlike in Texada, blank lines and the spaces around an event do not count.
//! A log may also have a whole run on each line.

use std::collections::BTreeSet;

use automata::text::offset_in;
use automata::words::{Value, Variable, VariableType, composed};

use super::found::Found;
use super::table::ACTIVITY;
use traces::Recorder;

const END_OF_TRACE: &str = "--";
const END_OF_STEP: &str = "..";

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn is_mark(line: &str) -> bool {
    line == END_OF_TRACE || line == END_OF_STEP
}

/// No other format has such lines.
pub fn has_marks(text: &str) -> bool {
    lines(text).any(is_mark)
}

/// Whether a step of the log is a set of events.
fn has_sets(text: &str) -> bool {
    lines(text).any(|line| line == END_OF_STEP)
}

/// The events and marks of a log with a run on each line, each with its offset.
fn items_of_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    lines(text).flat_map(move |line| {
        let events = line
            .split(|it: char| it.is_whitespace() || it == ',')
            .filter(|event| !event.is_empty());
        let offset = offset_in(text, line);
        events.chain([END_OF_TRACE]).map(move |item| (offset, item))
    })
}

pub fn read(text: &str, positive: bool, run_per_line: bool) -> Found {
    let has_sets = !run_per_line && has_sets(text);
    let mut recorder = Recorder::default();
    if has_sets {
        let events = BTreeSet::from_iter(lines(text).filter(|line| !is_mark(line)).map(composed));
        if events.is_empty() {
            return Found::default();
        }
        for event in events {
            recorder.variable(&event);
        }
    } else {
        recorder.declare(Variable::of_events());
    }
    let mut starts = Vec::new();
    let mut start_of_trace = None;
    let mut start_of_step = None;
    let mut events_of_step = Vec::new();
    let with_offsets: Box<dyn Iterator<Item = (usize, &str)>> = match run_per_line {
        true => Box::new(items_of_lines(text)),
        false => Box::new(lines(text).map(|line| (offset_in(text, line), line))),
    };
    for (offset, line) in with_offsets.chain([(text.len(), END_OF_TRACE)]) {
        start_of_trace.get_or_insert(offset);
        if !is_mark(line) {
            start_of_step.get_or_insert(offset);
            let event = composed(line);
            let variable = if has_sets { recorder.variable(&event) } else { 0 };
            let value = if has_sets { Value::Boolean(true) } else { recorder.text(&event) };
            recorder.set(variable, value);
            events_of_step.push(variable);
        }
        let is_step_complete = start_of_step.is_some() && (line == END_OF_TRACE || !has_sets);
        if is_step_complete || line == END_OF_STEP {
            recorder.end_step(start_of_step.take().unwrap_or(offset) as u32);
            for variable in events_of_step.drain(..) {
                recorder.set(variable, Value::Absent);
            }
        }
        if let Some(start) = start_of_trace.take_if(|_| line == END_OF_TRACE)
            && recorder.length() > 0
        {
            recorder.end_run(None);
            starts.push(start);
        }
    }
    if starts.is_empty() {
        return Found::default();
    }
    let mut recording = recorder.finish(positive);
    if !has_sets {
        // The events are also a column, as in a table or in XES.
        let columns = Vec::from_iter(recording.runs.iter().map(|run| run.column(0).clone()));
        recording
            .add_variable(Variable { name: ACTIVITY.into(), kind: VariableType::Text }, columns);
        recording.declare([ACTIVITY.into()]);
    }
    Found::of_runs(recording, starts, text)
}
