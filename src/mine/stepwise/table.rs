//! The examples that the miner learns from: pairs of consecutive steps, with the value of each variable in both.
//!
//! The first step of a trace is an example too, in which the earlier values are unknown. So is the step from the
//! end of a loop to its start. A large sample is represented by windows that are spread over it.

use std::cell::RefCell;
use std::ops::Range;

use automata::words::{BitRange, Letter, Number, RecordedRuns, StepSet, Value, VariableType};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use samples::Sample;
use traces::{Recording, Run};

use super::codes::{ABSENT, Coding, UNKNOWN};

/// A variable with more texts is data, such as a name or an address.
const MOST_CHOICES: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Time {
    Before,
    Now,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Boolean,
    /// Its code is the place of the one proposition that holds, or their number if none does.
    Choice(Vec<String>),
    /// Its code is its value times ten to the power of this scale, rounded down.
    Number(u32),
    /// An integer that is too large to be its code. Its code is a remainder, which keeps sums and equality, but not order.
    Wide,
    /// A text. Its values can only be equal or different.
    Opaque,
}

impl Kind {
    pub const INTEGER: Self = Self::Number(0);
}

pub(super) struct Variable {
    pub name: String,
    pub kind: Kind,
    /// The code of its value in each example, by [`Time`].
    pub codes: [Vec<i64>; 2],
    /// The distinct codes, ascending, each with the number of examples that have it now.
    pub counts: Vec<(i64, usize)>,
    /// The examples in which its value is known and is another than before.
    pub changes: StepSet,
    /// Its bits, if it is declared as a vector.
    pub bits: Option<BitRange>,
    /// Whether the files declare its bits in several ways. An index may then mean different bits.
    has_several_ranges: bool,
    /// The value of each code, if it is wide.
    pub wide_values: FxHashMap<i64, Number>,
}

/// Some steps of one line of the sample. The step after the last one is the start of the loop.
pub(super) struct Window {
    pub line: usize,
    pub steps: Range<usize>,
}

impl Window {
    pub fn contains(&self, other: &Self) -> bool {
        self.line == other.line
            && self.steps.start <= other.steps.start
            && other.steps.end <= self.steps.end
    }
}

pub(super) struct Table {
    pub examples: usize,
    pub variables: Vec<Variable>,
}

impl Variable {
    pub fn new(name: String, kind: Kind, codes: [Vec<i64>; 2]) -> Self {
        let [before, now] = &codes;
        let mut known = Vec::from_iter(now.iter().copied().filter(|&code| code > ABSENT));
        known.sort_unstable();
        let counts = Vec::from_iter(known.chunk_by(i64::eq).map(|same| (same[0], same.len())));
        let changes = StepSet::from_fn(now.len(), |example| {
            before[example] != now[example] && before[example].min(now[example]) > ABSENT
        });
        Self {
            name,
            kind,
            codes,
            counts,
            changes,
            bits: None,
            has_several_ranges: false,
            wide_values: FxHashMap::default(),
        }
    }

    /// The number of values that its declaration allows, if it is an unsigned vector whose codes are its values.
    pub fn modulus(&self) -> Option<i64> {
        let bits = self.bits.filter(|bits| !bits.is_signed && self.kind == Kind::INTEGER)?;
        (bits.width() < Coding::BITS).then(|| 1 << bits.width())
    }

    pub fn at(&self, time: Time) -> &[i64] {
        &self.codes[time as usize]
    }

    /// The examples in which its code at this `time` passes the `test`.
    pub fn examples_with(&self, time: Time, test: impl Fn(i64) -> bool) -> StepSet {
        StepSet::selecting(self.at(time), test)
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number(_) | Kind::Wide)
    }

    /// Whether it can be a copy of `other`, or be part of a sum with it.
    pub fn is_comparable_with(&self, other: &Self) -> bool {
        let is_integer = |variable: &Self| matches!(variable.kind, Kind::Number(0) | Kind::Wide);
        let is_data = self.is_number() || self.kind == Kind::Opaque;
        (is_data && self.kind == other.kind) || (is_integer(self) && is_integer(other))
    }

    /// Its least and its greatest code.
    pub fn range(&self) -> [i64; 2] {
        [self.counts.first(), self.counts.last()].map(|end| end.map_or(0, |&(code, _)| code))
    }

    /// The bits that its values need, if it is an integer that is never negative and has one range. Otherwise 0.
    pub fn width(&self) -> u32 {
        let [least, greatest] = self.range();
        let has_bits = self.kind == Kind::INTEGER && least >= 0 && !self.has_several_ranges;
        if has_bits { 64 - greatest.leading_zeros() } else { 0 }
    }
}

/// Reads the examples of a sample from its recorded runs if it has them, and else from its letters.
pub(super) struct Reader<'a> {
    sample: &'a Sample,
    is_recorded: bool,
    are_whole_runs: bool,
}

impl<'a> Reader<'a> {
    /// The run with its values that the word at `line` was made from.
    fn run(&self, line: usize) -> Option<&'a Run> {
        Recording::of(self.sample.origins.runs()).run(self.sample.examples.ordinal(line))
    }

    pub fn new(sample: &'a Sample) -> Self {
        Self {
            sample,
            is_recorded: sample.is_recorded(),
            are_whole_runs: sample.end_letter().is_some(),
        }
    }

    /// The steps of a line, and where its loop starts.
    fn shape(&self, line: usize) -> (usize, Option<usize>) {
        if let Some(run) = self.run(line).filter(|_| self.is_recorded) {
            return (run.length(), run.loop_start);
        }
        let (spoke, cycle) = self.sample.examples.lengths(line);
        if self.are_whole_runs {
            (spoke, None)
        } else {
            (spoke + cycle, (cycle > 0).then_some(spoke))
        }
    }

    fn examples_of(&self, line: usize) -> usize {
        let (steps, loop_start) = self.shape(line);
        steps + usize::from(loop_start.is_some())
    }

    /// The window with just the example of this `step`, which may lie in a later round of the loop.
    pub fn window_at(&self, line: usize, step: usize) -> Window {
        let step = match self.shape(line) {
            (steps, Some(start)) if step > steps => {
                start + 1 + (step - start - 1) % (steps - start)
            }
            _ => step,
        };
        Window { line, steps: step..step + 1 }
    }

    /// Windows with about as many examples as the miner can afford. A line counts as often as it occurs.
    pub fn first_windows(&self) -> Vec<Window> {
        const MOST_CELLS: usize = 2_000_000;
        const MOST_EXAMPLES: usize = 24_000;
        const LEAST_EXAMPLES: usize = 2000;
        const WINDOW: usize = 256;
        let Self { sample, is_recorded, .. } = *self;
        let variables = match is_recorded {
            true => sample.origins.variables().len(),
            false => sample.names().len(),
        };
        let wanted = (MOST_CELLS / variables.max(1)).clamp(LEAST_EXAMPLES, MOST_EXAMPLES);
        let with_repeats = |line| self.examples_of(line) * sample.occurrences(line);
        let all: usize = (0..sample.len()).map(with_repeats).sum();
        let mut windows = Vec::new();
        let mut passed = 0;
        let mut taken = 0;
        for line in (0..sample.len()).flat_map(|line| vec![line; sample.occurrences(line)]) {
            let examples = self.examples_of(line);
            for start in (0..examples).step_by(WINDOW) {
                let steps = start..examples.min(start + WINDOW);
                let is_due = taken * all <= passed * wanted;
                passed += steps.len();
                if is_due {
                    taken += steps.len();
                    windows.push(Window { line, steps });
                }
            }
        }
        windows
    }

    pub fn table(&self, windows: &[Window]) -> Table {
        let variables = match self.is_recorded {
            true => {
                let codings =
                    Coding::of_each(Recording::of(self.sample.origins.runs())).into_par_iter();
                codings
                    .enumerate()
                    .map(|(variable, coding)| self.recorded_variable(variable, coding, windows))
                    .collect()
            }
            false => self.declared_variables(windows),
        };
        Table { examples: windows.iter().map(|window| window.steps.len()).sum(), variables }
    }

    /// The codes in the `windows`. `reader_of` gives a function from the steps of a line to their codes.
    fn codes<F: FnMut(usize) -> i64>(
        &self,
        windows: &[Window],
        reader_of: impl Fn(usize) -> F,
    ) -> [Vec<i64>; 2] {
        let mut before = Vec::new();
        let mut now = Vec::new();
        let follows = |a: &Window, b: &Window| a.line == b.line && a.steps.end <= b.steps.start;
        for ascending in windows.chunk_by(follows) {
            let line = ascending[0].line;
            let (steps, loop_start) = self.shape(line);
            let mut code_at = reader_of(line);
            for step in ascending.iter().flat_map(|window| window.steps.clone()) {
                before.push(step.checked_sub(1).map_or(UNKNOWN, &mut code_at));
                now.push(match loop_start {
                    Some(start) if step == steps => reader_of(line)(start),
                    _ => code_at(step),
                });
            }
        }
        [before, now]
    }

    fn recorded_variable(&self, variable: usize, coding: Coding, windows: &[Window]) -> Variable {
        let recording = Recording::of(self.sample.origins.runs());
        let declared = &recording.all_variables[variable];
        let choices = (declared.kind >= VariableType::Text)
            .then(|| recording.assignments(variable, MOST_CHOICES))
            .flatten();
        let kind = match (declared.kind, coding, &choices) {
            (.., Some(all)) => Kind::Choice(all.iter().map(|choice| choice.name.clone()).collect()),
            (VariableType::Boolean, ..) => Kind::Boolean,
            (_, Coding::Scaled(scale), _) => Kind::Number(scale),
            (_, Coding::Remainder, _) => Kind::Wide,
            (_, Coding::Hash, _) => Kind::Opaque,
        };
        let wide_values = RefCell::new(FxHashMap::default());
        let code = |value: &Value| match (value, &choices) {
            _ if !value.is_known() => UNKNOWN,
            (_, Some(all)) => {
                all.iter().position(|choice| choice.value == *value).unwrap_or(all.len()) as i64
            }
            (Value::Absent, _) if kind == Kind::Boolean => 0,
            (Value::Number(number), _) if kind == Kind::Wide => {
                let code = coding.code(value);
                wide_values.borrow_mut().entry(code).or_insert_with(|| number.clone());
                code
            }
            _ => coding.code(value),
        };
        let codes = self.codes(windows, |line| {
            let run = self.run(line).expect("each line is recorded");
            let mut cursor = run.column(variable).cursor();
            move |step| code(cursor.value_at(step))
        });
        Variable {
            bits: recording.ranges.get(&declared.name).copied(),
            has_several_ranges: recording.ranges_of(&declared.name).count() > 1,
            wide_values: wide_values.into_inner(),
            ..Variable::new(declared.name.clone(), kind, codes)
        }
    }

    /// Propositions that claim to be values of one variable, and hold together, are taken for Booleans.
    fn declared_variables(&self, windows: &[Window]) -> Vec<Variable> {
        let Sample { alphabet, examples, .. } = self.sample;
        let letters = self.codes(windows, |line| {
            let word = examples.get(line).word;
            move |step| word.letters()[step].index() as i64
        });
        let holds = |proposition, letter: i64| {
            alphabet.least(Letter::new(letter as usize)).holds(proposition)
        };
        let variable = |name: &String, kind, code: &dyn Fn(i64) -> usize| {
            let known =
                |&letter: &i64| if letter == UNKNOWN { letter } else { code(letter) as i64 };
            let codes = letters.each_ref().map(|letters| letters.iter().map(known).collect());
            Variable::new(name.clone(), kind, codes)
        };
        let mut variables = Vec::new();
        for declaration in alphabet.variables() {
            let propositions = &declaration.propositions;
            let true_places = |letter| {
                (0..propositions.len()).filter(move |&place| holds(propositions[place], letter))
            };
            if propositions.len() > 1 && letters[1].iter().all(|&a| true_places(a).count() <= 1) {
                let names = propositions.iter().map(|&name| alphabet.names()[name].clone());
                let code = |letter| true_places(letter).next().unwrap_or(propositions.len());
                let kind = Kind::Choice(names.collect());
                variables.push(variable(&declaration.variable.name, kind, &code));
                continue;
            }
            for &name in propositions
                .iter()
                .filter(|&&name| !self.are_whole_runs || Some(name) != self.sample.run_marker())
            {
                let code = |letter| usize::from(holds(name, letter));
                variables.push(variable(&alphabet.names()[name], Kind::Boolean, &code));
            }
        }
        variables
    }
}
