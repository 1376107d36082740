//! The value of a formula on one lasso, position by position.

use super::syntax::Ltl;
use crate::words::{Lasso, Letter};

impl Ltl {
    /// `is_true` tells whether a proposition holds in a letter.
    pub fn holds_on(&self, word: &Lasso, is_true: &impl Fn(usize, Letter) -> bool) -> bool {
        self.holds_at(word, 0, is_true)
    }

    /// Above the fixpoints, only one position matters, and one operand can decide.
    fn holds_at(
        &self,
        word: &Lasso,
        position: usize,
        is_true: &impl Fn(usize, Letter) -> bool,
    ) -> bool {
        let value = |operand: &Self| operand.holds_at(word, position, is_true);
        match self {
            Self::Constant(value) => *value,
            Self::Literal(literal) => {
                is_true(literal.proposition, word.letters()[position]) == literal.positive
            }
            Self::Junction(junction, all) => {
                all.iter().any(|own| value(own) == junction.decisive()) == junction.decisive()
            }
            Self::Iff(pair) => value(&pair[0]) == value(&pair[1]),
            Self::Next(steps, operand) => {
                operand.holds_at(word, word.position_of(position + steps), is_true)
            }
            Self::Fixpoint(..) => self.values(word, is_true)[position],
        }
    }

    /// At each position of the spoke and of one round of the cycle.
    pub fn values(&self, word: &Lasso, is_true: &impl Fn(usize, Letter) -> bool) -> Vec<bool> {
        let positions = 0..word.letters().len();
        let combined = |mut left: Vec<bool>, right: &Self, by: &dyn Fn(bool, bool) -> bool| {
            left.iter_mut()
                .zip(right.values(word, is_true))
                .for_each(|(left, right)| *left = by(*left, right));
            left
        };
        match self {
            Self::Constant(_) | Self::Literal(_) => {
                positions.map(|at| self.holds_at(word, at, is_true)).collect()
            }
            Self::Junction(junction, all) => {
                all[1..].iter().fold(all[0].values(word, is_true), |left, right| {
                    combined(left, right, &|left, right| {
                        if left == junction.decisive() { left } else { right }
                    })
                })
            }
            Self::Iff(pair) => {
                combined(pair[0].values(word, is_true), &pair[1], &|left, right| left == right)
            }
            Self::Next(steps, operand) => {
                let later = operand.values(word, is_true);
                positions.map(|at| later[word.position_of(at + steps)]).collect()
            }
            Self::Fixpoint(kind, pair) => {
                let [left, mut right] =
                    pair.each_ref().map(|operand| operand.values(word, is_true));
                let unrolled = |later: bool, left: bool, right: bool| match kind.is_release() {
                    true => right && (left || later),
                    false => right || (left && later),
                };
                // One round back through the cycle gives the value at its start.
                let cycle = positions.clone().skip(word.spoke().len());
                let mut later =
                    cycle.rfold(!kind.is_least(), |later, at| unrolled(later, left[at], right[at]));
                for at in positions.rev() {
                    later = unrolled(later, left[at], right[at]);
                    right[at] = later;
                }
                right
            }
        }
    }
}
