//! The count of steps that keeps an operation on diagrams within its limit and its budget.

use crate::error::Error;
use crate::limits::{MAX_LABEL_NODES, MAX_NODE_PAIRS};
use crate::search::{Attempt, Budget, Stop};

/// An operation on diagrams has needed more steps than it may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

impl From<TooLarge> for Error {
    fn from(_: TooLarge) -> Self {
        let limits = format!("{MAX_LABEL_NODES} decision nodes, or {MAX_NODE_PAIRS} pairs of them");
        Self::Limit(format!("a label needs more than {limits}").into())
    }
}

impl From<TooLarge> for Stop {
    fn from(_: TooLarge) -> Self {
        Self::GaveUp
    }
}

/// A step is a visit to some nodes that had not been seen together.
pub struct Meter {
    steps: usize,
    most: usize,
}

impl Default for Meter {
    fn default() -> Self {
        Self { steps: 0, most: MAX_NODE_PAIRS }
    }
}

impl Meter {
    pub fn allowing(most: usize) -> Self {
        Self { steps: 0, most }
    }

    pub fn allow_at_most(&mut self, steps: usize) {
        self.most = self.most.min(steps);
    }

    /// The steps that have not been paid for.
    pub fn steps(&self) -> usize {
        self.steps
    }

    #[inline(always)]
    pub fn step(&mut self) -> Result<(), TooLarge> {
        self.steps += 1;
        if self.steps <= self.most { Ok(()) } else { Err(TooLarge) }
    }

    /// Pays for the steps so far, and allows as many further ones as the `budget` can pay for. They are on tables with
    /// about so many `entries`.
    pub fn charge(&mut self, entries: usize, budget: &mut Budget) -> Attempt<()> {
        const STEP_WORK: usize = 12;
        let price = STEP_WORK * slowdown(entries);
        budget.spend(price * std::mem::take(&mut self.steps))?;
        let affordable = usize::try_from(budget.left()).unwrap_or(usize::MAX) / price;
        self.most = affordable.min(budget.control.limits.max_tuples());
        Ok(())
    }
}

/// How many times as long a lookup takes in a table with so many `entries` as in one that fits the processor's cache.
pub(crate) fn slowdown(entries: usize) -> usize {
    1 + usize::from(entries > 1 << 16) + usize::from(entries > 1 << 19)
}
