//! What a miner is given, and what it finds.

use std::sync::Arc;

use automata::words::Numbering;
use ltl::{Ltl, Truth};
use samples::{Sample, Timelines};

use crate::property::{Coverage, Property};

/// What is to be mined.
pub(crate) struct MiningTask {
    /// The positive lines, with the values that they were recorded with.
    pub runs: Sample,
    /// The variables that no rule may explain.
    pub inputs: Arc<[String]>,
    /// Whether a rule may have a few exceptions.
    pub allows_exceptions: bool,
}

/// A conjunction of mined properties.
#[derive(Clone, Default)]
pub(crate) struct Mined {
    /// The basic propositions of the sample, and then the comparisons.
    pub names: Numbering<String>,
    pub properties: Vec<Property>,
    pub variables: Vec<MinedVariable>,
}

#[derive(Clone)]
pub(crate) struct MinedVariable {
    pub coverage: Coverage,
    /// Whether the rules fix its value nearly always.
    pub is_closed: bool,
    pub is_input: bool,
    /// If it is a group of Booleans that nobody has declared, these are their names.
    pub members: Vec<String>,
}

impl Mined {
    pub fn nothing_of(sample: &Sample) -> Self {
        Self { names: sample.basic_propositions().into_iter().collect(), ..Self::default() }
    }

    pub fn ltl(&self) -> Ltl {
        Ltl::and(self.properties.iter().map(|property| property.formula.clone()))
    }

    pub fn name_list(&self) -> Vec<String> {
        self.names.iter().cloned().collect()
    }

    /// Drops the properties from the `first` on that the steps of some line break.
    pub fn keep_unbroken(&mut self, first: usize, runs: &Sample) {
        let timelines = Timelines::new(runs, &self.name_list());
        let mut doubted = self.properties.split_off(first);
        for line in 0..runs.len() {
            let timeline = timelines.of(line);
            doubted.retain(|property| property.formula.truth_at(&timeline, 0) != Truth::False);
        }
        self.properties.extend(doubted);
    }
}
