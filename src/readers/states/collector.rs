//! What the readers of model checkers share: they hand over values, which become a recording.

use std::hash::BuildHasher;

use super::datum::Datum;
use super::selection::Selection;
use super::verdict::Verdicts;
use crate::found::Found;
use crate::options::ReadOptions;
use automata::text::{Fault, Parsed};
use automata::words::{Number, Value};
use rustc_hash::FxBuildHasher;
use traces::{Column, Recorder, Recording};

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
    positive: bool,
    /// Whether the user has said that a trace without a loop is a finite trace.
    takes_finite: bool,
    /// The error for the first trace without a loop, unless the user has said that.
    finite: Option<Fault>,
    has_loops: bool,
    /// For each finished trace and for the one at hand, whether it has each variable.
    shown: Vec<Vec<bool>>,
    pub warnings: Vec<Fault>,
}

impl Collector {
    pub fn new(options: &ReadOptions, positive: bool) -> Self {
        Self {
            positive,
            takes_finite: options.finite,
            selection: Selection::new(&options.variables),
            recorder: Recorder::starting_with(Value::Unknown),
            starts: Vec::new(),
            hash: 0,
            hashes: Vec::new(),
            finite: None,
            has_loops: false,
            shown: vec![Vec::new()],
            warnings: Vec::new(),
        }
    }

    /// The variable has this value from now on.
    pub fn assign(&mut self, variable: &str, value: &Datum) {
        if self.selection.keeps(variable) {
            let value = self.value_of(value);
            self.set(variable, value);
        }
        for (name, part) in self.selection.parts(variable, value) {
            let value = part.map_or(Value::Absent, |part| self.value_of(part));
            self.set(&name, value);
        }
    }

    /// The value of the variable is not shown from now on.
    pub fn forget(&mut self, variable: &str) {
        if self.selection.keeps(variable) {
            self.set(variable, Value::Unknown);
        }
    }

    fn set(&mut self, name: &str, value: Value) {
        let variable = self.recorder.variable(name);
        let shown = self.shown.last_mut().expect("there is a trace at hand");
        shown.resize(shown.len().max(variable + 1), false);
        shown[variable] = true;
        let before = self.recorder.set(variable, value.clone());
        for value in [before, value] {
            if !matches!(value, Value::Unknown | Value::Boolean(false)) {
                self.hash ^= FxBuildHasher.hash_one((variable, value));
            }
        }
    }

    fn value_of(&mut self, datum: &Datum) -> Value {
        match *datum {
            Datum::Boolean(truth) => Value::Boolean(truth),
            Datum::Integer(integer) => Value::integer(integer),
            _ => {
                let text = datum.bare();
                let number =
                    Number::parse(&text).filter(|_| !text.starts_with(char::is_alphabetic));
                number
                    .or_else(|| word_of_nusmv(&text))
                    .map_or_else(|| self.recorder.text(&text), Value::Number)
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
        let loop_start = Some(loop_start).filter(|&start| start < self.recorder.length());
        self.has_loops |= loop_start.is_some();
        self.recorder.end_run(loop_start);
        self.starts.push(offset);
        self.shown.push(Vec::new());
        self.hash = 0;
        self.hashes.clear();
    }

    /// The trace that began at `offset` has no loop. The `hint` says why that may be.
    pub fn end_finite_trace(&mut self, offset: usize, hint: &'static str) {
        let cause = "this trace has no loop; the option `finite` reads it as a finite trace";
        if !self.takes_finite {
            self.finite.get_or_insert_with(|| Fault::new(offset, cause).hint(hint));
        }
        self.end_trace(offset, self.recorder.length());
    }

    /// The log has ended with these `verdicts`. The `hint` says how to get a trace.
    pub fn conclude(&mut self, verdicts: Verdicts, hint: Option<&'static str>) -> Parsed<()> {
        self.warnings.extend(verdicts.judge(!self.starts.is_empty(), hint)?);
        Ok(())
    }

    /// A good trace without a loop is at least the beginning of a good run. A bad one may be cut off before its fault,
    /// and so may a whole log without any loop.
    pub fn finish(self, text: &str) -> Parsed<Found> {
        if let Some(fault) = self.finite.filter(|_| !(self.positive && self.has_loops)) {
            return Err(fault);
        }
        let mut found = Found::default();
        if let Some(&offset) = self.starts.first() {
            self.selection.require_all_seen(offset)?;
            let mut recording = self.recorder.finish(self.positive);
            declare_variables(&mut recording, &self.shown);
            found = Found::of_runs(recording, self.starts, text);
        }
        Ok(Found { warnings: self.warnings, ..found })
    }
}

/// A log may have traces of several models. A run has only the variables that it has `shown`.
fn declare_variables(recording: &mut Recording, shown: &[Vec<bool>]) {
    recording.declare(Vec::from_iter(recording.all_variables.iter().map(|it| it.name.clone())));
    for (run, shown) in recording.runs.iter_mut().zip(shown) {
        let columns = run.columns.iter_mut().enumerate();
        for (_, column) in columns.filter(|(variable, _)| shown.get(*variable) != Some(&true)) {
            *column = Column::default();
        }
    }
}

/// The value of a word as NuSMV shows it, such as `0ud8_200` or `-0sd8_5`.
fn word_of_nusmv(text: &str) -> Option<Number> {
    let unsigned = text.trim_start_matches('-');
    let (_, digits) =
        unsigned.strip_prefix("0ud").or(unsigned.strip_prefix("0sd"))?.split_once('_')?;
    let magnitude = Number::in_radix(digits, 10)?;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}
