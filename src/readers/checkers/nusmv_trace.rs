//! A trace of NuSMV or nuXmv, however it is written.
//!
//! An input leads from one state to the next, so as in their LTL it belongs to the letter of the state
//! before it. The last state repeats the loop's first.
//!
//! Every state equal to the last may be marked, since the variables of the formula's tableau are hidden.
//! An earlier loop than the true one is fair too, but need not violate the specification. So the first
//! that does is taken.

use super::specification::Path;
use crate::states::{Collector, Datum};
use automata::text::{Fault, Parsed};
use rustc_hash::FxHashMap;

/// Later marks are skipped, which keeps reading linear.
const MAX_MARKS: usize = 32;

/// The values that a variable takes, each with the letter from which it holds.
type Histories = FxHashMap<String, Vec<(usize, String)>>;

fn value_in(history: &[(usize, String)], letter: usize) -> Option<&str> {
    history[..history.partition_point(|change| change.0 <= letter)].last().map(|change| &*change.1)
}

#[derive(Default)]
pub(super) struct NuSmvTrace<'a> {
    offset: usize,
    /// The offset of the latest state.
    last_offset: usize,
    /// What the log says that this trace violates.
    specification: Option<&'a str>,
    pub states: usize,
    /// The states at which the loop may start, from 0.
    marks: Vec<usize>,
    last_mark: Option<usize>,
    pub is_in_input: bool,
    variables: Histories,
    inputs: Histories,
}

impl<'a> NuSmvTrace<'a> {
    pub fn new(offset: usize, specification: Option<&'a str>) -> Self {
        Self { offset, specification, ..Self::default() }
    }

    pub fn begin_state(
        &mut self,
        number: usize,
        offset: usize,
        collector: &mut Collector,
    ) -> Parsed<()> {
        if number != self.states + 1 {
            return Err(Fault::new(
                offset,
                format!("state {number} does not follow the one before"),
            ));
        }
        self.states = number;
        self.is_in_input = false;
        let offset_before = std::mem::replace(&mut self.last_offset, offset);
        if number > 1 {
            collector.end_letter(offset_before);
        }
        Ok(())
    }

    /// Marks the state with this `number`, from 1. They must come in order.
    pub fn mark(&mut self, number: usize) {
        self.last_mark = Some(number);
        self.marks.extend((self.marks.len() < MAX_MARKS).then_some(number - 1));
    }

    /// The latest value of `variable`.
    pub fn value(&self, variable: &str) -> Option<&str> {
        value_in(self.variables.get(variable).or(self.inputs.get(variable))?, self.states)
    }

    pub fn assign(&mut self, variable: &str, value: &str, collector: &mut Collector) {
        let histories = if self.is_in_input { &mut self.inputs } else { &mut self.variables };
        histories.entry(variable.into()).or_default().push((self.states - 1, value.into()));
        collector.assign(variable, &Datum::atom(value));
    }

    /// Whether the loop from `loop_start` satisfies the specification, if that can be told.
    fn satisfies(&self, loop_start: usize) -> Option<bool> {
        let value = |name: &str, letter| {
            value_in(self.variables.get(name).or(self.inputs.get(name))?, letter)
        };
        Path { letters: self.states - 1, loop_start, value: &value }.satisfies(self.specification?)
    }

    fn chosen_mark(&self, collector: &Collector) -> Parsed<usize> {
        let first = self.marks[0];
        if let Some(&mark) = self.marks.iter().find(|&&mark| self.satisfies(mark) == Some(false)) {
            return Ok(mark);
        }
        // One path of a counterexample to a formula of CTL need not violate it.
        let is_linear = self
            .specification
            .is_some_and(|text| !["AG", "AF", "AX"].iter().any(|op| text.contains(op)));
        if self.marks.iter().any(|&mark| !collector.loops_agree(first, mark)) {
            let cause = "this trace marks several loops, and the log does not show which is the counterexample";
            return Err(Fault::new(self.offset, cause)
                .hint("with `-bmc`, NuSMV marks only one; or delete the wrong marks"));
        } else if is_linear && self.satisfies(first) == Some(true) {
            return Err(Fault::new(
                self.offset,
                "this trace satisfies the specification above it, so it is cut off or mixed up",
            ));
        }
        Ok(first)
    }

    /// The trace `is_whole` if its file is seen to go on after it.
    pub fn end(self, is_whole: bool, collector: &mut Collector) -> Parsed<()> {
        let Some(last_mark) = self.last_mark else {
            let hint = "counterexamples to invariants and simulations are finite; those to `LTLSPEC` mostly have a loop";
            if self.is_in_input {
                return Err(Fault::new(
                    self.offset,
                    "this trace is cut off: no state follows its last input",
                ));
            }
            // No input follows the last state.
            self.inputs.keys().for_each(|input| collector.forget(input));
            collector.end_letter(self.last_offset);
            collector.end_finite_trace(self.offset, hint);
            return Ok(());
        };
        let cut_off =
            |cause: &str| Err(Fault::new(self.offset, format!("this trace is cut off: {cause}")));
        if last_mark >= self.states {
            return cut_off("no state follows the start of its loop");
        }
        let has_changed = |(name, history): &(&String, &Vec<_>)| {
            let last = value_in(history, self.states);
            value_in(history, self.marks[0]).is_some_and(|value| Some(value) != last)
                && collector.selection.keeps(name)
        };
        let changed = Vec::from_iter(self.variables.iter().filter(has_changed));
        // A definition that depends on an input is printed with the states, but not with the last.
        let is_stale =
            |history: &[(usize, String)]| history.iter().all(|change| change.0 + 1 < self.states);
        let is_excused =
            is_whole && !self.inputs.is_empty() && changed.iter().all(|change| is_stale(change.1));
        if self.is_in_input || !(changed.is_empty() || is_excused) {
            return cut_off("its last state is not the first of its loop");
        }
        let loop_start = self.chosen_mark(collector)?;
        collector.end_trace(self.offset, loop_start);
        Ok(())
    }
}
