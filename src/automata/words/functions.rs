//! Labels as Boolean functions of any variables: substitution, and fixing the first variables.

use super::label::{Branch, Label};
use super::numbering::Numbering;
use super::valuation::Valuation;
use crate::error::Result;

impl Label {
    /// `high` where `self` holds, and `low` elsewhere.
    pub fn choice(&self, high: &Self, low: &Self) -> Result<Self> {
        high.and(self)?.or(&low.without(self)?)
    }

    /// Whether it has a valuation that agrees with `values` on the `known` variables.
    pub fn meets(&self, values: &Valuation, known: &Valuation) -> bool {
        let mut meets = smallvec::SmallVec::<[bool; 64]>::from_slice(&[false, true]);
        for node in 2..self.size() {
            let Branch { proposition, low, high } = self.branch(node);
            meets.push(match known.holds(proposition) {
                true => meets[if values.holds(proposition) { high } else { low }],
                false => meets[low] || meets[high],
            });
        }
        meets[self.root()]
    }

    /// The value that `variable` has in all valuations of this non-empty set, if they agree on it.
    pub fn value_of(&self, variable: usize) -> Option<bool> {
        let known = Valuation::new([variable]);
        let may_be_true = self.meets(&known, &known);
        (may_be_true != self.meets(&Valuation::default(), &known)).then_some(may_be_true)
    }

    /// With the `image` of each variable in its place.
    pub fn composed(&self, image: impl Fn(usize) -> Self) -> Result<Self> {
        let mut done = vec![Self::constant(false), Self::constant(true)];
        for node in 2..self.size() {
            let Branch { proposition, low, high } = self.branch(node);
            done.push(image(proposition).choice(&done[high], &done[low])?);
        }
        Ok(done.swap_remove(self.root()))
    }

    /// The diagram below `root`, with the `image` of each child.
    fn below(&self, root: usize, image: impl Fn(usize) -> usize) -> Self {
        let branch = |node| {
            let Branch { proposition, low, high } = self.branch(node);
            Branch { proposition, low: image(low), high: image(high) }
        };
        match image(root) {
            constant @ ..2 => Self::constant(constant == 1),
            _ => Self::from_branches(&Vec::from_iter((2..=root).map(branch))),
        }
    }

    /// The functions for `variable` false and true. No earlier variable may occur.
    pub fn branches(&self, variable: usize) -> [Self; 2] {
        match self.branch(self.root()) {
            Branch { proposition, low, high } if proposition == variable => {
                [low, high].map(|child| self.below(child, |node| node))
            }
            _ => [self.clone(), self.clone()],
        }
    }

    /// Each function that remains once the variables below `bound` are fixed, after the ways to fix them
    /// that lead to it.
    pub fn cofactors(&self, bound: usize) -> impl Iterator<Item = (Self, Self)> {
        let is_early = move |node: usize| self.branch(node).proposition < bound;
        let children = (2..self.size())
            .filter(|&node| is_early(node))
            .flat_map(|node| [self.branch(node).low, self.branch(node).high]);
        let remaining: Numbering<usize> =
            children.chain([self.root()]).filter(|&node| !is_early(node)).collect();
        remaining.into_iter().map(move |rest| {
            let ways = self.below(self.root(), |node| {
                if is_early(node) { node } else { usize::from(node == rest) }
            });
            (ways, self.below(rest, |node| node))
        })
    }
}
