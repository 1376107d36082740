//! The values of some propositions along one trace, with a bit set for each proposition.
//!
//! Formulas and automata are evaluated on this form, whether the trace is a word or a recorded run.

use super::lasso::{Lasso, Letter};
use super::steps::StepSet;
use super::valuation::{Cube, Literal, Valuation};

/// True, false or unknown, for each step of a trace.
#[derive(Clone, Debug, PartialEq)]
pub struct Truths {
    /// The steps at which it is true.
    pub surely: StepSet,
    /// The steps at which it is true or unknown.
    pub possibly: StepSet,
}

impl Truths {
    #[inline]
    pub fn known(steps: StepSet) -> Self {
        Self { surely: steps.clone(), possibly: steps }
    }

    pub fn negated(self) -> Self {
        Self { surely: !self.possibly, possibly: !self.surely }
    }

    /// Itself if `positive` is true, and otherwise its negation.
    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { self.negated() }
    }

    pub fn and(self, other: &Self) -> Self {
        Self { surely: self.surely & &other.surely, possibly: self.possibly & &other.possibly }
    }

    #[inline]
    pub fn or(self, other: &Self) -> Self {
        Self { surely: self.surely | &other.surely, possibly: self.possibly | &other.possibly }
    }

    pub fn map(&self, image: impl Fn(&StepSet) -> StepSet) -> Self {
        Self { surely: image(&self.surely), possibly: image(&self.possibly) }
    }

    pub fn into_map(self, image: impl Fn(StepSet) -> StepSet) -> Self {
        Self { surely: image(self.surely), possibly: image(self.possibly) }
    }

    /// An `operator` that is monotone in both operands.
    pub fn zip(self, other: &Self, operator: impl Fn(StepSet, &StepSet) -> StepSet) -> Self {
        Self {
            surely: operator(self.surely, &other.surely),
            possibly: operator(self.possibly, &other.possibly),
        }
    }

    /// The steps at which it is unknown.
    pub fn unknown(&self) -> StepSet {
        !self.surely.clone() & &self.possibly
    }
}

#[derive(Clone)]
pub struct Timeline {
    /// The steps of the spoke and of one round of the loop.
    pub steps: usize,
    /// `None` for a finite trace.
    pub loop_start: Option<usize>,
    pub propositions: Vec<Truths>,
}

impl Timeline {
    /// `is_true` tells whether one of so many `propositions` holds in a letter.
    pub fn of_word(
        word: &Lasso,
        propositions: usize,
        is_true: impl Fn(usize, Letter) -> bool,
    ) -> Self {
        let letters = word.letters();
        let truths = |proposition| {
            Truths::known(StepSet::from_fn(letters.len(), |step| {
                is_true(proposition, letters[step])
            }))
        };
        Self {
            steps: letters.len(),
            loop_start: (!word.is_finite()).then_some(word.spoke().len()),
            propositions: (0..propositions).map(truths).collect(),
        }
    }

    /// `value` tells whether one of so many `propositions` holds in a letter, unless the letter leaves that open.
    pub fn of_open_word(
        word: &Lasso,
        propositions: usize,
        value: impl Fn(usize, Letter) -> Option<bool>,
    ) -> Self {
        let truths = |proposition| {
            let values = Vec::from_iter(word.letters().iter().map(|&it| value(proposition, it)));
            Truths {
                surely: StepSet::selecting(&values, |value| value == Some(true)),
                possibly: StepSet::selecting(&values, |value| value != Some(false)),
            }
        };
        Self {
            propositions: (0..propositions).map(truths).collect(),
            ..Self::of_word(word, 0, |_, _| false)
        }
    }

    /// This finite trace with a loop in which nothing holds. The run marker holds before it.
    pub fn ended(mut self, run_marker: Option<usize>) -> Self {
        if let Some(run_marker) = run_marker {
            self.propositions[run_marker] = Truths::known(StepSet::filled(self.steps, true));
        }
        let longer = |truths: &Truths| truths.map(|steps| steps.slice(0..self.steps + 1));
        Self {
            steps: self.steps + 1,
            loop_start: Some(self.steps),
            propositions: self.propositions.iter().map(longer).collect(),
        }
    }

    /// Whether each proposition has a value in each step.
    pub fn is_known(&self) -> bool {
        self.propositions.iter().all(|truths| truths.surely == truths.possibly)
    }

    /// With only the propositions at these `places`.
    pub fn restricted(&self, places: &[usize]) -> Self {
        Self {
            propositions: places.iter().map(|&place| self.propositions[place].clone()).collect(),
            ..*self
        }
    }

    /// The step that has the same future as step number `index` of the whole trace.
    pub fn step_of(&self, index: usize) -> usize {
        match self.loop_start {
            Some(start) if index >= self.steps => start + (index - start) % (self.steps - start),
            _ => index,
        }
    }

    /// Its first `steps` as a finite trace. Only a lasso may be asked for more than it has.
    pub fn prefix(&self, steps: usize) -> Self {
        let cut = |set: &StepSet| match self.loop_start.filter(|_| steps > self.steps) {
            Some(start) => set.clone().unrolled(start, steps),
            None => set.slice(0..steps),
        };
        Self {
            steps,
            loop_start: None,
            propositions: self.propositions.iter().map(|truths| truths.map(cut)).collect(),
        }
    }

    /// The values that are known in a `step`.
    pub fn cube(&self, step: usize) -> Cube {
        let literal = |(proposition, truths): (usize, &Truths)| {
            let positive = truths.surely.contains(step);
            (positive == truths.possibly.contains(step))
                .then_some(Literal { proposition, positive })
        };
        self.propositions.iter().enumerate().filter_map(literal).collect()
    }

    /// The propositions that surely hold in a `step`.
    pub fn valuation(&self, step: usize) -> Valuation {
        Valuation::new(
            (0..self.propositions.len())
                .filter(|&place| self.propositions[place].surely.contains(step)),
        )
    }
}
