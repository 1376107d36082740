//! Makes a recording step by step.

use super::column::Column;
use super::{Recording, Run};
use automata::words::{Value, Variable, VariableType};
use rustc_hash::FxHashMap;

/// What is known of a variable in the run at hand.
#[derive(Clone, Copy, Default)]
struct Signal {
    value: Value,
    /// The value that its column ends with, and the step at which it got that.
    recorded: Value,
    last_change: usize,
}

#[derive(Default)]
pub struct Recorder {
    recording: Recording,
    numbers: FxHashMap<String, usize>,
    /// How many variables the finished runs have.
    variables_of_finished_runs: usize,
    run: Run,
    signals: Vec<Signal>,
    /// The variables that have been set since the last step.
    touched: Vec<usize>,
}

impl Recorder {
    /// The number of the variable with this `name`. A new one is a Boolean until it gets another value.
    pub fn variable(&mut self, name: &str) -> usize {
        let known = self.numbers.get(name).copied();
        known.unwrap_or_else(|| {
            self.declare(Variable { name: name.into(), kind: VariableType::Boolean })
        })
    }

    pub fn declare(&mut self, variable: Variable) -> usize {
        self.numbers.insert(variable.name.clone(), self.signals.len());
        self.recording.variables.push(variable);
        self.signals.push(Signal::default());
        self.signals.len() - 1
    }

    pub fn text(&mut self, text: &str) -> Value {
        let texts = &mut self.recording.texts;
        Value::Text(
            texts.get_index_of(text).unwrap_or_else(|| texts.insert_full(text.into()).0) as u32
        )
    }

    /// The `variable` has this value from now on. Returns the value that it had.
    #[inline]
    pub fn set(&mut self, variable: usize, value: Value) -> Value {
        let signal = &mut self.signals[variable];
        if signal.value == signal.recorded && signal.value != value {
            self.touched.push(variable);
        }
        std::mem::replace(&mut signal.value, value)
    }

    /// The steps of the run at hand.
    pub fn length(&self) -> usize {
        self.run.length()
    }

    /// The present values are the next step, which stands on this `line`.
    pub fn end_step(&mut self, line: u32) {
        let step = self.run.length();
        for variable in self.touched.drain(..) {
            let signal = &mut self.signals[variable];
            if signal.value == signal.recorded {
                continue;
            }
            if self.run.columns.len() <= variable {
                self.run.columns.resize(variable + 1, Column::default());
            }
            self.run.columns[variable].push(step - signal.last_change, signal.value);
            signal.recorded = signal.value;
            signal.last_change = step;
            self.recording.has_unknown_values |= signal.value == Value::Unknown;
            let kind = &mut self.recording.variables[variable].kind;
            *kind = (*kind).max(match signal.value {
                Value::Integer(_) => VariableType::Integer,
                Value::Decimal(_) => VariableType::Decimal,
                Value::Text(_) => VariableType::Text,
                _ => VariableType::Boolean,
            });
        }
        self.run.lines.push(line);
    }

    /// Ends the run at hand. No variable has a value afterwards.
    pub fn end_run(&mut self, loop_start: Option<usize>) {
        let mut run = self.take_run();
        run.lines.shrink_to_fit();
        run.columns.iter_mut().for_each(Column::shrink_to_fit);
        self.recording.runs.push(Run { ordinal: self.recording.runs.len(), loop_start, ..run });
        self.variables_of_finished_runs = self.signals.len();
    }

    /// Forgets the run at hand, and the variables that only it has.
    pub fn discard_run(&mut self) {
        self.take_run();
        self.signals.truncate(self.variables_of_finished_runs);
        for variable in self.recording.variables.drain(self.variables_of_finished_runs..) {
            self.numbers.remove(&variable.name);
        }
    }

    fn take_run(&mut self) -> Run {
        self.signals.fill(Signal::default());
        self.touched.clear();
        std::mem::take(&mut self.run)
    }

    /// The finished runs, all with this sign.
    pub fn finish(mut self, positive: bool) -> Recording {
        self.discard_run();
        self.recording.runs.iter_mut().for_each(|run| run.positive = positive);
        self.recording
    }
}
