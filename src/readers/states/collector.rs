//! What the readers of model checkers and tables share: they hand over values, which become a recording.

use std::hash::BuildHasher;

use super::datum::Datum;
use super::selection::Selection;
use super::verdict::Verdicts;
use crate::columns::Observations;
use crate::found::Found;
use automata::text::{Fault, Parsed};
use automata::words::Value;
use automata::{Message, shown};
use rustc_hash::FxBuildHasher;
use traces::Recorder;

pub(crate) const SELECT: &str = "the option `variables` keeps only the variables that it lists";

pub(crate) struct Collector {
    pub selection: Selection,
    /// Its lines are offsets in the text, until the whole file has been read.
    pub recorder: Recorder,
    /// The offset at which each finished trace starts.
    starts: Vec<usize>,
    /// A hash of the present values that were [assigned](Self::assign), and of those in each letter of this trace.
    hash: u64,
    hashes: Vec<u64>,
    /// Whether traces without a loop are kept.
    pub takes_finite: bool,
    /// The error for the first trace without a loop that is not kept. It stands if there is no other kind of trace.
    finite: Option<Fault>,
    pub warnings: Vec<Fault>,
    pub notes: Vec<Message>,
    /// What a table has shown of its columns, also of those that make no proposition.
    pub observations: Observations,
}

impl Collector {
    pub fn new(selected: &[String], takes_finite: bool) -> Self {
        Self {
            takes_finite,
            selection: Selection::new(selected),
            recorder: Recorder::default(),
            starts: Vec::new(),
            hash: 0,
            hashes: Vec::new(),
            finite: None,
            warnings: Vec::new(),
            notes: Vec::new(),
            observations: Observations::new(),
        }
    }

    /// The variable has this value from now on.
    pub fn assign(&mut self, variable: &str, value: &Datum) {
        if self.selection.keeps(variable) {
            self.set(variable, Some(value));
        }
        for (name, part) in self.selection.parts(variable, value) {
            self.set(&name, part);
        }
    }

    fn set(&mut self, name: &str, datum: Option<&Datum>) {
        let variable = self.recorder.variable(name);
        let value = datum.map_or(Value::Missing, |datum| self.value_of(datum));
        let before = self.recorder.set(variable, value);
        for value in [before, value] {
            if !matches!(value, Value::Missing | Value::Boolean(false)) {
                self.hash ^= FxBuildHasher.hash_one((variable, value));
            }
        }
    }

    pub fn value_of(&mut self, datum: &Datum) -> Value {
        match *datum {
            Datum::Boolean(truth) => Value::Boolean(truth),
            Datum::Integer(integer) => Value::Integer(integer),
            _ => {
                let text = datum.bare();
                let is_decimal =
                    |number: &f64| number.fract().abs() > 0.0 && number.to_string() == text;
                let decimal = text.parse().ok().filter(is_decimal);
                decimal.map_or_else(
                    || self.recorder.text(&text),
                    |number| Value::Decimal(number.to_bits()),
                )
            }
        }
    }

    /// The present values are the next letter.
    pub fn end_letter(&mut self, offset: usize) {
        self.recorder.end_step(offset as u32);
        self.hashes.push(self.hash);
    }

    /// Whether the letters so far make one word, whichever of the two starts their loop has.
    pub fn loops_agree(&self, earlier: usize, later: usize) -> bool {
        let cycle = &self.hashes[earlier..];
        cycle
            .iter()
            .cycle()
            .skip(later - earlier)
            .zip(cycle)
            .all(|(rotated, letter)| rotated == letter)
    }

    /// The trace that began at `offset` loops back to its letter `loop_start`, and all values are gone.
    pub fn end_trace(&mut self, offset: usize, loop_start: usize) {
        self.recorder.end_run(Some(loop_start).filter(|&start| start < self.recorder.length()));
        self.starts.push(offset);
        self.forget_hashes();
    }

    /// The trace that began at `offset` has no loop. Unless it is kept, it leaves nothing behind, not even
    /// propositions.
    pub fn end_finite_trace(&mut self, offset: usize, hint: &'static str) {
        if self.takes_finite {
            return self.end_trace(offset, self.recorder.length());
        }
        let cause = "this trace has no loop; the option `finite` reads it as a finite trace";
        self.finite.get_or_insert_with(|| Fault::new(offset, cause).hint(hint));
        self.recorder.discard_run();
        self.forget_hashes();
    }

    fn forget_hashes(&mut self) {
        self.hash = 0;
        self.hashes.clear();
    }

    /// The log has ended with these `verdicts`. The `hint` says how to get a trace.
    pub fn conclude(&mut self, verdicts: Verdicts, hint: Option<&'static str>) -> Parsed<()> {
        self.warnings
            .extend(verdicts.judge(!self.starts.is_empty() || self.finite.is_some(), hint)?);
        Ok(())
    }

    /// `is_table` says that the traces declare their variables, so that any other name is a mistake.
    pub fn finish(self, positive: bool, is_table: bool, text: &str) -> Parsed<Found> {
        let mut warnings = self.warnings;
        match self.finite {
            Some(fault) if self.starts.is_empty() => return Err(fault),
            Some(Fault { offset, .. }) => {
                let cause = "this trace has no loop; it is skipped, like any other finite trace of this file, \
                    unless the option `finite` is given";
                warnings.insert(0, Fault::new(offset, cause));
            }
            None => {}
        }
        let mut found = Found::default();
        if let Some(&offset) = self.starts.first() {
            if let Some(name) = self.selection.unseen() {
                return Err(Fault::new(
                    offset,
                    format!("the traces have no variable {}", shown(name)),
                ));
            }
            let mut recording = self.recorder.finish(positive);
            if is_table {
                recording.declare_variables();
            }
            found = Found::of_runs(recording, self.starts, text);
        }
        Ok(Found { warnings, notes: self.notes, observations: self.observations, ..found })
    }
}
