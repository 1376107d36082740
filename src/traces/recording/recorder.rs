//! Makes a recording step by step.

use super::column::Column;
use super::{Recording, Run};
use automata::words::{Value, Variable, VariableType};
use rustc_hash::FxHashMap;

/// What is known of a variable in the run at hand.
#[derive(Clone, Default)]
struct Signal {
    value: Value,
    /// The value that its column ends with.
    recorded: Value,
}

#[derive(Default)]
pub struct Recorder {
    recording: Recording,
    numbers: FxHashMap<String, usize>,
    /// The value of each variable until it is set.
    initial: Value,
    run: Run,
    signals: Vec<Signal>,
    /// The variables that have been set since the last step.
    touched: Vec<usize>,
}

impl Recorder {
    /// Each variable has this `initial` value in each run, until it is set. By default it is absent.
    pub fn starting_with(initial: Value) -> Self {
        Self { initial, ..Self::default() }
    }

    /// The number of the variable with this `name`. A new one is a Boolean until it gets another value.
    pub fn variable(&mut self, name: &str) -> usize {
        let known = self.numbers.get(name).copied();
        known.unwrap_or_else(|| {
            self.declare(Variable { name: name.into(), kind: VariableType::Boolean })
        })
    }

    pub fn declare(&mut self, variable: Variable) -> usize {
        self.numbers.insert(variable.name.clone(), self.signals.len());
        self.recording.all_variables.push(variable);
        self.signals.push(Signal { value: self.initial.clone(), recorded: self.initial.clone() });
        self.signals.len() - 1
    }

    pub fn text(&mut self, text: &str) -> Value {
        self.recording.text(text)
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
            let column = &mut self.run.columns[variable];
            if column.is_empty() && step > 0 {
                column.push(0, &self.initial);
            }
            column.push(step, &signal.value);
            signal.recorded = signal.value.clone();
            let kind = &mut self.recording.all_variables[variable].kind;
            *kind = (*kind).max(VariableType::of_value(&signal.value));
        }
        self.run.lines.push(line);
    }

    /// Ends the run at hand. Each variable has its initial value afterwards.
    pub fn end_run(&mut self, loop_start: Option<usize>) {
        self.signals.fill(Signal { value: self.initial.clone(), recorded: self.initial.clone() });
        self.touched.clear();
        let mut run = std::mem::take(&mut self.run);
        run.lines.shrink_to_fit();
        run.columns.iter_mut().for_each(Column::shrink_to_fit);
        self.recording.runs.push(Run { ordinal: self.recording.runs.len(), loop_start, ..run });
    }

    /// The finished runs, all with this sign. All variables are listed.
    pub fn finish(mut self, positive: bool) -> Recording {
        for run in &mut self.recording.runs {
            run.positive = positive;
            if self.initial != Value::Absent {
                run.columns.resize(self.signals.len(), Column::default());
                let never_set = run.columns.iter_mut().filter(|column| column.is_empty());
                never_set.for_each(|column| column.push(0, &self.initial));
            }
        }
        self.recording.listed = self.recording.all_variables.len();
        self.recording
    }
}
