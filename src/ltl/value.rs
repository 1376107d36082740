//! The value of a formula on one word, position by position.

use super::syntax::{Junction, Ltl};
use crate::words::{Lasso, Letter};

/// What the steps of a finite trace show. "And" is the least of two, and "or" the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shown {
    False,
    Nothing,
    True,
}

impl From<bool> for Shown {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl Ltl {
    /// At each position of `word`. A finite trace has one more, for all that follows it.
    pub fn shown(&self, word: &Lasso, is_true: &impl Fn(usize, Letter) -> bool) -> Vec<Shown> {
        if !word.is_finite() {
            return self.values(word, is_true).into_iter().map(Shown::from).collect();
        }
        let (end, of) = (word.letters().len(), |operand: &Self| operand.shown(word, is_true));
        let combined = |all: &[Self], by: fn(Shown, Shown) -> Shown| {
            let with = |left: Vec<Shown>, right: &Self| {
                left.into_iter().zip(of(right)).map(|(left, right)| by(left, right)).collect()
            };
            all[1..].iter().fold(of(&all[0]), with)
        };
        match self {
            Self::Constant(value) => vec![(*value).into(); end + 1],
            Self::Literal(own) => {
                let known =
                    word.letters().iter().map(|&a| is_true(own.proposition, a) == own.positive);
                known.map(Shown::from).chain([Shown::Nothing]).collect()
            }
            Self::Junction(Junction::And, all) => combined(all, Shown::min),
            Self::Junction(Junction::Or, all) => combined(all, Shown::max),
            Self::Iff(pair) => combined(&pair[..], |left, right| match (left, right) {
                (Shown::Nothing, _) | (_, Shown::Nothing) => Shown::Nothing,
                _ => (left == right).into(),
            }),
            Self::Next(steps, operand) => {
                let later = of(operand);
                (0..=end).map(|at| later[end.min(at + steps)]).collect()
            }
            Self::Fixpoint(kind, pair) => {
                let ([left, mut right], mut later) = (pair.each_ref().map(of), Shown::Nothing);
                for at in (0..=end).rev() {
                    later = match kind.is_release() {
                        true => right[at].min(left[at].max(later)),
                        false => right[at].max(left[at].min(later)),
                    };
                    right[at] = later;
                }
                right
            }
        }
    }

    /// `is_true` tells whether a proposition holds in a letter. `word` must be infinite.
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
