//! What kind of variable a column holds: a Boolean, a number, text, or only the time.
//!
//! One file may not tell. A counter can stay at 0 and 1 in a short run, and look like a Boolean there. So
//! each file reports what it has seen of each variable, and the kind is decided once, on all files.

use automata::words::VariableType;
use indexmap::IndexMap;

/// The first words of the names of columns that give the time of a step.
const TIMES: [&str; 4] = ["time", "timestamp", "date", "datetime"];
/// Those of columns that may number the steps, or be counters of the system itself.
const COUNTS: [&str; 8] = ["step", "tick", "index", "row", "seq", "cycle", "t", "ts"];
/// A column that is named as the time may go back once in so many steps, as when its clock is set.
const RISES_PER_FALL: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColumnKind {
    /// It only says when a step was, and is left out.
    Clock,
    Boolean,
    Number,
    Text,
}

/// What has been seen of one variable.
#[derive(Clone, Copy, Default)]
pub struct Observed {
    /// Whether it had a value 0 or 1, or a word such as `true`.
    pub has_truths: bool,
    /// Whether it had another number, or is declared as a number.
    pub has_numbers: bool,
    pub has_text: bool,
    /// The pairs of consecutive steps, and in how many of them it rose or fell. They are counted only if
    /// it is named like a clock.
    pub steps: usize,
    pub rises: usize,
    pub falls: usize,
}

/// The variables of one file or of all, by name.
pub type Observations = IndexMap<String, Observed>;

fn first_word(name: &str) -> String {
    name.split(|character: char| !character.is_alphabetic()).next().unwrap_or(name).to_lowercase()
}

pub(crate) fn is_named_as_time(name: &str) -> bool {
    TIMES.contains(&&*first_word(name))
}

/// A name without a first word, such as `#`, numbers the rows.
pub(crate) fn is_named_like_a_clock(name: &str) -> bool {
    let word = first_word(name);
    word.is_empty() || TIMES.contains(&&*word) || COUNTS.contains(&&*word)
}

impl Observed {
    /// What the propositions of a variable of this `kind` show of it.
    pub fn of(kind: VariableType) -> Self {
        Self {
            has_truths: kind == VariableType::Boolean,
            has_numbers: matches!(kind, VariableType::Integer | VariableType::Decimal),
            has_text: kind >= VariableType::Text,
            ..Self::default()
        }
    }

    pub fn add(&mut self, other: Self) {
        self.has_truths |= other.has_truths;
        self.has_numbers |= other.has_numbers;
        self.has_text |= other.has_text;
        self.steps += other.steps;
        self.rises += other.rises;
        self.falls += other.falls;
    }

    /// The kind of the variable with this `name`.
    pub fn kind(self, name: &str) -> ColumnKind {
        let allowed_falls = if is_named_as_time(name) { self.rises / RISES_PER_FALL } else { 0 };
        let keeps_rising = self.rises >= self.steps.clamp(1, 2) && self.falls <= allowed_falls;
        match self.kind_of_values() {
            ColumnKind::Boolean => ColumnKind::Boolean,
            _ if keeps_rising => ColumnKind::Clock,
            other => other,
        }
    }

    /// Its kind if it is read even though it may be a clock.
    pub fn kind_of_values(self) -> ColumnKind {
        if self.has_text {
            ColumnKind::Text
        } else if self.has_numbers {
            ColumnKind::Number
        } else if self.has_truths {
            ColumnKind::Boolean
        } else {
            ColumnKind::Text
        }
    }
}
