//! The steps of a run at which a condition holds, fails or is unknown.
//!
//! The run is cut into blocks that fit the cache. Each variable is unpacked once for each block, and `lanes` works
//! out each comparison on all its steps at once. A block with a value or a result that no machine integer holds goes
//! to `exact`, which takes one stretch without changes at a time.

mod exact;
mod lanes;

use std::ops::Range;

use automata::words::{Numbering, StepSet, Truths, Value};
use ltl::{Comparison, Reference};
use rayon::prelude::*;

use super::Run;
use super::column::{Column, Cursor};
use super::condition::{Condition, Source};
use super::dense::{Dense, DenseBuilder};

const STEPS_PER_BLOCK: usize = 2048;
/// Unpacking a shorter run costs more than it saves.
const SHORTEST_IN_BLOCKS: usize = 16;
/// The steps of all conditions that are worth handing to other threads.
const WORK_FOR_THREADS: usize = 1 << 20;

/// Goes through the values that a name has in a run, `delay` steps before each step.
struct Reader<'a> {
    column: &'a Column,
    cursor: Cursor<'a>,
    delay: usize,
    /// If the cursor goes through the events, this is the one that counts as true.
    event: Option<&'a Value>,
    /// In a log whose steps are sets, an event that does not happen is false.
    is_in_log: bool,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source, delay: u32, run: &'a Run) -> Self {
        let column = source.variable.map_or(Column::EMPTY, |variable| run.column(variable));
        let event = source.event.as_ref().filter(|_| column.is_empty());
        let column = event.map_or(column, |(events, _)| run.column(*events));
        Self {
            column,
            cursor: column.cursor(),
            delay: delay as usize,
            event: event.map(|(_, event)| event),
            is_in_log: run.declared.is_none(),
        }
    }

    /// The value at this `step`, and the first later step at which it may be another. The steps must not go back.
    #[inline]
    fn stretch_from(&mut self, step: usize) -> (Value, usize) {
        let value = match (self.cursor.value_at(step.saturating_sub(self.delay)), self.event) {
            (Value::Unknown, _) => Value::Unknown,
            (value, Some(event)) => Value::Boolean(value == event),
            (Value::Absent, None) if self.is_in_log => Value::Boolean(false),
            (value, None) => value.clone(),
        };
        (value, self.cursor.next_change.saturating_add(self.delay))
    }

    /// `None` if some value in these `steps` is no plain number.
    fn block(&mut self, steps: Range<usize>) -> Option<Dense> {
        if let Some(dense) = self.column.dense().filter(|_| steps.start >= self.delay) {
            return Some(dense.slice(steps.start - self.delay..steps.end - self.delay));
        }
        let mut builder = DenseBuilder::new(steps.len());
        let mut step = steps.start;
        while step < steps.end {
            let (value, end) = self.stretch_from(step);
            let end = end.min(steps.end);
            builder.push(&value, end - step).then_some(())?;
            step = end;
        }
        Some(builder.finish(false))
    }
}

/// The values of each of the `conditions` along a `run`.
pub(super) fn truths_of_all(conditions: &[Condition], run: &Run) -> Vec<Truths> {
    if conditions.len() * run.length() < WORK_FOR_THREADS {
        return truths_of_some(conditions, run);
    }
    let share = conditions.len().div_ceil(rayon::current_num_threads());
    conditions.par_chunks(share).flat_map_iter(|some| truths_of_some(some, run)).collect()
}

/// A comparison on its way through a run.
struct Evaluation<'a> {
    comparison: &'a Comparison<Source>,
    /// For each of its references, the place of the block that has its values.
    blocks: Vec<usize>,
    exact: exact::Evaluator<'a>,
    truths: Truths,
}

fn truths_of_some(conditions: &[Condition], run: &Run) -> Vec<Truths> {
    let length = run.length();
    let mut sources = Numbering::default();
    let mut evaluations = Vec::new();
    for condition in conditions {
        let Condition::Compares(comparison) = condition else { continue };
        let mut place =
            |Reference { variable, delay, .. }| sources.insert_full((variable, delay)).0;
        let references = comparison.references().filter(|_| length >= SHORTEST_IN_BLOCKS);
        evaluations.push(Evaluation {
            comparison,
            blocks: references
                .map(|it| place(Reference { variable: &it.variable, bits: None, delay: it.delay }))
                .collect(),
            exact: exact::Evaluator::new(comparison, run),
            truths: Truths::known(StepSet::default()),
        });
    }
    let mut readers =
        Vec::from_iter(sources.into_iter().map(|(source, delay)| Reader::new(source, delay, run)));
    for start in (0..length).step_by(STEPS_PER_BLOCK) {
        let steps = start..length.min(start + STEPS_PER_BLOCK);
        let blocks = Vec::from_iter(readers.iter_mut().map(|reader| reader.block(steps.clone())));
        for evaluation in &mut evaluations {
            let operands: Option<Vec<&Dense>> =
                evaluation.blocks.iter().map(|&place| blocks[place].as_ref()).collect();
            let at_once = operands
                .filter(|operands| !operands.is_empty())
                .and_then(|operands| lanes::truths(evaluation.comparison, &operands));
            let truths = at_once.unwrap_or_else(|| evaluation.exact.truths(steps.clone()));
            evaluation.truths.surely.append(&truths.surely);
            evaluation.truths.possibly.append(&truths.possibly);
        }
    }
    let mut evaluations = evaluations.into_iter();
    let of_condition = |condition: &Condition| match condition {
        Condition::Always(truth) => of_stretches(length, [(0..length, *truth)]),
        Condition::Has { variable, delay, values, is_negated, .. } => {
            having(values, run.column(*variable), *delay, length).signed(!is_negated)
        }
        Condition::Compares(_) => evaluations.next().expect("each comparison has one").truths,
    };
    conditions.iter().map(of_condition).collect()
}

/// The steps of a run of this `length` at which a `column` had one of the `wanted` values, `delay` steps before.
fn having(wanted: &[Value], column: &Column, delay: usize, length: usize) -> Truths {
    let is_same = |value: &Value, wanted: &Value| {
        value == wanted || value.number().is_some_and(|it| Some(it) == wanted.number())
    };
    let delayed = |step: usize| if step == 0 { 0 } else { length.min(step + delay) };
    let stretch = |(steps, value): (Range<usize>, Value)| {
        let has = wanted.iter().any(|wanted| is_same(&value, wanted));
        (delayed(steps.start)..delayed(steps.end), value.is_known().then_some(has))
    };
    of_stretches(length, column.stretches(length).map(stretch))
}

/// `None` is unknown.
fn of_stretches(
    length: usize,
    stretches: impl IntoIterator<Item = (Range<usize>, Option<bool>)>,
) -> Truths {
    let mut truths = Truths::known(StepSet::filled(length, false));
    for (steps, truth) in stretches {
        if truth == Some(true) {
            truths.surely.insert_all(steps.clone());
        }
        if truth != Some(false) {
            truths.possibly.insert_all(steps);
        }
    }
    truths
}
