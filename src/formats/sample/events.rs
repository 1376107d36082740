//! Event logs as for Texada (`parser.cpp`): a line is an event, and `--` ends a trace.
//!
//! If the log has lines `..`, they end the steps, and a step is the set of its events. Else each event is a
//! step and a plain letter. Unlike in Texada, blank lines and the spaces around an event do not count.

use super::item::{Header, Item, Kind, Sink, Word, check_length};
use crate::formats::source::{Fault, Parsed, offset_in};
use crate::limits::MAX_PROPOSITIONS;
use crate::words::{Numbering, Valuation, composed};

const END_OF_TRACE: &str = "--";
const END_OF_STEP: &str = "..";

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn is_mark(line: &str) -> bool {
    line == END_OF_TRACE || line == END_OF_STEP
}

/// No other format has such lines.
pub(super) fn has_marks(text: &str) -> bool {
    lines(text).any(is_mark)
}

/// With `as_valuations`, single events are propositions too, to go with the words of other files.
pub(super) fn read(text: &str, positive: bool, as_valuations: bool, sink: Sink) -> Parsed<()> {
    let mut names = Numbering::default();
    for line in lines(text).filter(|line| !is_mark(line)) {
        if names.insert(composed(line)) && names.len() > MAX_PROPOSITIONS {
            let cause = format!("more kinds of event than the limit of {MAX_PROPOSITIONS}");
            return Err(Fault::new(offset_in(text, line), cause)
                .hint("equal events must have equal lines, so cut off times and other details"));
        }
    }
    if names.is_empty() {
        return Ok(());
    }
    names.sort_unstable();
    let has_steps = lines(text).any(|line| line == END_OF_STEP);
    let kind = if has_steps || as_valuations { Kind::Valuations } else { Kind::Plain };
    sink(Item::Header(Header {
        kind,
        names: names.iter().map(|own| own.to_string()).collect(),
        offset: 0,
    }))?;
    let (mut steps, mut step, mut start) = (Vec::new(), Valuation::default(), None);
    for line in lines(text).map(Some).chain([None]) {
        let offset = line.map_or(text.len(), |line| offset_in(text, line));
        let began = *start.get_or_insert(offset);
        let event = line.and_then(|line| names.get_index_of(&composed(line)));
        event.into_iter().for_each(|event| step.set(event, true));
        let ends_trace = line.is_none_or(|line| line == END_OF_TRACE);
        let is_pending = step != Valuation::default() && (ends_trace || !has_steps);
        if is_pending || line == Some(END_OF_STEP) {
            steps.push(std::mem::take(&mut step));
            check_length(steps.len(), offset)?;
        }
        if ends_trace {
            if !steps.is_empty() {
                sink(Item::Word(positive, Word::Listed(began, [&steps, &[]])))?;
            }
            (start, _) = (None, steps.clear());
        }
    }
    Ok(())
}
