//! What several files together show of a variable.
//!
//! One file may not tell. A counter can stay at 0 and 1 in a short run, and look like a Boolean there. So
//! each file reports what it has seen of each variable, and the type is decided once, on all files.

use automata::words::VariableType;
use indexmap::IndexMap;

/// What has been seen of one variable.
#[derive(Clone, Copy, Default)]
pub struct Observed {
    /// `None` if it has no known value.
    pub kind: Option<VariableType>,
    /// The pairs of consecutive steps, and in how many of them it rose or fell. They are counted only if
    /// it is named like a counter of steps.
    pub steps: usize,
    pub rises: usize,
    pub falls: usize,
}

/// The variables of one file or of all, by name.
pub type Observations = IndexMap<String, Observed>;

impl Observed {
    pub fn of(kind: VariableType) -> Self {
        Self { kind: Some(kind.min(VariableType::Text)), ..Self::default() }
    }

    pub fn add(&mut self, other: Self) {
        self.kind = self.kind.max(other.kind);
        self.steps += other.steps;
        self.rises += other.rises;
        self.falls += other.falls;
    }

    /// Whether it only numbers the steps.
    pub fn counts_steps(self) -> bool {
        self.kind > Some(VariableType::Boolean)
            && self.rises >= self.steps.clamp(1, 2)
            && self.falls == 0
    }

    /// Whether both observations make a file read in the same way.
    pub fn agrees_with(self, other: Self) -> bool {
        let is_number =
            |seen: Self| matches!(seen.kind, Some(VariableType::Integer | VariableType::Decimal));
        (self.kind == other.kind || (is_number(self) && is_number(other)))
            && self.counts_steps() == other.counts_steps()
    }
}
