//! Runs as a logger or a model checker wrote them: the value of each variable at each step, and the step's line.
//!
//! Words know only propositions. A recording keeps what they were made from, so that a report can name a line,
//! and a comparison such as `level < 5` can be evaluated later.

mod as_words;
mod column;
mod condition;
mod dense;
mod editing;
mod evaluation;
mod misfits;
mod recorder;
mod rounding;
mod spellings;
mod thresholds;
mod window;

use std::any::Any;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

pub use self::column::Column;
pub use self::dense::{Dense, DenseBuilder};
pub use self::recorder::Recorder;
pub use self::rounding::roundest;
pub use self::spellings::{is_placeholder, truth_named};
pub use self::window::{Filter, Piece};
pub(crate) use self::window::{Obstacle, Window};
use automata::words::{
    BitRange, Gaps, Numbering, RecordedRuns, Steps, Value, Variable, VariableType,
};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub struct Recording {
    pub all_variables: Vec<Variable>,
    /// The first so many variables make the words and the mined rules. The others, such as the time or the
    /// attributes of an event, are there for the rules that name them.
    pub listed: usize,
    pub texts: Numbering<String>,
    /// In the order of their ordinals.
    pub runs: Vec<Run>,
    /// Further names of variables, each with the variable's own name.
    pub aliases: Vec<(String, String)>,
    /// The signal whose rising edges are the steps, if it comes from a waveform.
    pub clock: Option<String>,
    /// The declared bits of each vector, by its name. If the files differ, this is the widest range.
    pub ranges: FxHashMap<String, BitRange>,
    /// The further ranges of each vector that the files declare in several ways.
    pub other_ranges: Numbering<(String, BitRange)>,
}

#[derive(Clone, Debug, Default)]
pub struct Run {
    pub positive: bool,
    /// How many words were read before it.
    pub ordinal: usize,
    /// `None` for a finite trace.
    pub loop_start: Option<usize>,
    /// The line of each step.
    pub lines: Vec<u32>,
    /// By variable. Those beyond the last have no value.
    pub columns: Vec<Column>,
    /// The names of all its variables, as its file lists them. `None` if the file shows only those that occur.
    pub declared: Option<Arc<[String]>>,
    pub gaps: Gaps,
}

impl Run {
    pub fn length(&self) -> usize {
        self.lines.len()
    }

    pub fn column(&self, variable: usize) -> &Column {
        self.columns.get(variable).unwrap_or(Column::EMPTY)
    }

    /// The same run with so many `steps` of its loop once more. Each step then has only one past of that length.
    pub fn with_loop_entered(&self, steps: usize) -> Cow<'_, Self> {
        let Some(start) = self.loop_start.filter(|_| steps > 0) else { return Cow::Borrowed(self) };
        let more = || (start..self.length()).cycle().take(steps);
        let mut longer = Self { loop_start: Some(start + steps), ..self.clone() };
        longer.lines.extend(more().map(|step| self.lines[step]));
        for column in &mut longer.columns {
            let mut cursor = column.cursor();
            let values = Vec::from_iter(
                (start..self.length()).take(steps).map(|it| cursor.value_at(it).clone()),
            );
            let again = Column::of(more().map(|step| values[step - start].clone()).enumerate());
            column.append(self.length(), again, steps);
        }
        Cow::Owned(longer)
    }

    pub fn steps(&self) -> Steps<'_> {
        Steps {
            positive: self.positive,
            loop_start: self.loop_start,
            lines: &self.lines,
            gaps: &self.gaps,
        }
    }
}

impl Recording {
    /// The recording behind the `runs` of a sample. It is empty if there are none.
    pub fn of(runs: Option<&dyn RecordedRuns>) -> &Self {
        static EMPTY: LazyLock<Recording> = LazyLock::new(Recording::default);
        runs.map_or(&EMPTY, |runs| {
            (runs as &dyn Any).downcast_ref().expect("all readers make recordings")
        })
    }

    /// Replaces the offsets in `text`, which a reader has noted for the steps, by their lines. So many `lines_before`
    /// it are in the file.
    pub fn number_lines_in(&mut self, text: &str, lines_before: usize) {
        let number = |line: usize| (lines_before + 1 + line).try_into().unwrap_or(u32::MAX);
        let lines_in = |bytes: Range<u32>| {
            memchr::memchr_iter(b'\n', &text.as_bytes()[bytes.start as usize..bytes.end as usize])
                .count()
        };
        // Mostly there is one run, with one step on each line.
        if let [Run { lines: places, .. }] = &mut self.runs[..]
            && let [first, .., last] = places[..]
            && places.windows(2).all(|pair| pair[0] < pair[1])
            && lines_in(first..last) + 1 == places.len()
            && places.iter().skip(1).all(|&place| text.as_bytes()[place as usize - 1] == b'\n')
        {
            let first_line = lines_in(0..first);
            places
                .iter_mut()
                .enumerate()
                .for_each(|(step, place)| *place = number(first_line + step));
            return;
        }
        let line_ends =
            Vec::from_iter(memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end as u32));
        let mut line = 0;
        for place in self.runs.iter_mut().flat_map(|run| &mut run.lines) {
            let is_next = line_ends.get(line).is_some_and(|end| end < place)
                && line_ends.get(line + 1).is_none_or(|end| end >= place);
            line = if is_next { line + 1 } else { line_ends.partition_point(|end| end < place) };
            *place = number(line);
        }
    }

    /// The run that was read as the word with this `ordinal`.
    pub fn run(&self, ordinal: usize) -> Option<&Run> {
        self.runs
            .binary_search_by_key(&ordinal, |run| run.ordinal)
            .ok()
            .map(|place| &self.runs[place])
    }

    /// Each range that some file declares for the vector with this `name`.
    pub fn ranges_of(&self, name: &str) -> impl Iterator<Item = BitRange> {
        let others = self.other_ranges.iter().filter(move |(vector, _)| vector == name);
        self.ranges.get(name).copied().into_iter().chain(others.map(|&(_, range)| range))
    }

    /// The variable whose values are the events of a log.
    pub fn events(&self) -> Option<usize> {
        self.all_variables.iter().position(|variable| variable.kind == VariableType::Event)
    }

    /// The value of this `text`, which is added if it is new.
    pub fn text(&mut self, text: &str) -> Value {
        let place = self.texts.get_index_of(text);
        Value::Text(place.unwrap_or_else(|| self.texts.insert_full(text.into()).0) as u32)
    }

    /// How a value is written. One that is absent is empty.
    pub fn text_of(&self, value: &Value) -> String {
        match value {
            Value::Absent => String::new(),
            Value::Unknown => "x".into(),
            Value::Boolean(truth) => u8::from(*truth).to_string(),
            Value::Number(number) => number.to_string(),
            Value::PartlyKnown(ends) => {
                let places = (0..ends[0].bits().max(ends[1].bits()) as u32).rev();
                let digits = places.map(|place| self.text_of(&value.bit(place)));
                format!("0b{}", String::from_iter(digits))
            }
            Value::Text(place) => self.texts[*place as usize].clone(),
        }
    }
}
