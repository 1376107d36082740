//! Formulas as Boolean functions of this letter, and of the formulas that are owed after it.
//!
//! For example, `a U b` unrolls to "`b`, or `a` and `a U b` is owed".

use automata::limits::MAX_PROPOSITIONS;
use automata::search::{Attempt, Budget};
use automata::words::{Label, Literal, Numbering};
use automata::{Error, Result};

use crate::syntax::{Junction, Ltl};

/// The work of an operation on labels, for each node of its result.
pub(super) const NODE_WORK: usize = 30;

/// Decision diagrams test the propositions first, then one variable that chooses between debt and bet, and
/// then one for each subformula that can be owed.
pub(super) struct Unrolling<'a> {
    /// The letters in which each proposition holds.
    meanings: &'a [Label],
    pub chooser: usize,
    owed: Numbering<Ltl>,
    /// For each owed formula, what it demands of this letter and of the formulas that are owed
    /// after it.
    unrolled: Vec<Label>,
}

impl<'a> Unrolling<'a> {
    /// The unrolling of all that `formula` can come to owe, and `formula` itself as a debt.
    pub fn of(formula: &Ltl, meanings: &'a [Label], budget: &mut Budget) -> Attempt<(Self, Label)> {
        let (unrolling, mut debts) = Self::of_all(std::slice::from_ref(formula), meanings, budget)?;
        Ok((unrolling, debts.swap_remove(0)))
    }

    /// Works like [`Self::of`] for several `formulas`. None may have a past operator.
    pub fn of_all(
        formulas: &[Ltl],
        meanings: &'a [Label],
        budget: &mut Budget,
    ) -> Attempt<(Self, Vec<Label>)> {
        let mut unrolling = Self {
            meanings,
            chooser: meanings.len(),
            owed: Numbering::default(),
            unrolled: Vec::new(),
        };
        let debts = formulas.iter().map(|formula| unrolling.boolean(formula, Self::variable));
        let debts = debts.collect::<Result<_>>()?;
        while let Some(owed) = unrolling.owed.get_index(unrolling.unrolled.len()).cloned() {
            let unrolled = unrolling.unroll(&owed)?;
            budget.spend(NODE_WORK * owed.size() * unrolled.size())?;
            unrolling.unrolled.push(unrolled);
        }
        Ok((unrolling, debts))
    }

    /// The Boolean operators on top of `formula`, with `leaf` for what is below them.
    fn boolean(
        &mut self,
        formula: &Ltl,
        leaf: fn(&mut Self, &Ltl) -> Result<Label>,
    ) -> Result<Label> {
        match formula {
            Ltl::Constant(value) => Ok(Label::constant(*value)),
            Ltl::Junction(junction, all) => {
                all.iter().try_fold(Label::constant(!junction.decisive()), |left, operand| {
                    let right = self.boolean(operand, leaf)?;
                    if *junction == Junction::And { left.and(&right) } else { left.or(&right) }
                })
            }
            Ltl::Iff(pair) => {
                Ok(self.boolean(&pair[0], leaf)?.xor(&self.boolean(&pair[1], leaf)?)?.not())
            }
            // Spelled out step by step, an earlier deadline absorbs a later one, which saves states.
            Ltl::Bounded(junction, steps, operand) => {
                (0..=*steps).try_fold(Label::constant(!junction.decisive()), |earlier, delay| {
                    let later = self.boolean(&operand.clone().next(delay), leaf)?;
                    if *junction == Junction::And {
                        earlier.and(&later)
                    } else {
                        earlier.or(&later)
                    }
                })
            }
            Ltl::Literal(literal) if !literal.positive => Ok(leaf(self, &formula.negated())?.not()),
            _ => leaf(self, formula),
        }
    }

    fn variable(&mut self, formula: &Ltl) -> Result<Label> {
        let variable = self.chooser + 1 + self.owed.insert_full(formula.clone()).0;
        if variable >= MAX_PROPOSITIONS {
            return Err(Error::Limit(
                format!("a formula has over {MAX_PROPOSITIONS} propositions and temporal parts")
                    .into(),
            ));
        }
        Ok(Label::literal(variable, true))
    }

    fn unroll(&mut self, formula: &Ltl) -> Result<Label> {
        match formula {
            Ltl::Literal(literal) => Ok(self.meanings[literal.proposition].clone()),
            Ltl::Next(steps, operand) => {
                self.boolean(&operand.clone().next(steps - 1), Self::variable)
            }
            Ltl::Fixpoint(kind, pair) => {
                let later = self.variable(formula)?;
                let left = self.boolean(&pair[0], Self::unroll)?;
                let right = self.boolean(&pair[1], Self::unroll)?;
                if kind.is_release() {
                    right.and(&left.or(&later)?)
                } else {
                    right.or(&left.and(&later)?)
                }
            }
            _ => self.boolean(formula, Self::unroll),
        }
    }

    /// What `function` demands of this letter and of the formulas that are owed after it.
    pub fn step(&self, function: &Label) -> Result<Label> {
        function.composed(|variable| self.unrolled[variable - self.chooser - 1].clone())
    }

    /// Splits the letters by what they leave of each of the `stepped` functions.
    pub fn cases(
        &self,
        stepped: &[Label],
        budget: &mut Budget,
    ) -> Attempt<Vec<(Label, Vec<Label>)>> {
        let mut cases = vec![(Label::constant(true), Vec::<Label>::new())];
        for function in stepped {
            let outcomes = Vec::from_iter(function.cofactors(self.chooser));
            for (letters, rests) in std::mem::take(&mut cases) {
                for (label, rest) in &outcomes {
                    budget.spend(NODE_WORK * (letters.size() + label.size() + rests.len()))?;
                    let both = Some(letters.and(label)?).filter(|both| !both.is_false());
                    cases.extend(
                        both.map(|both| (both, [&rests[..], std::slice::from_ref(rest)].concat())),
                    );
                }
            }
        }
        Ok(cases)
    }

    /// The formula that a `debt` stands for.
    pub fn formula_of(&self, debt: &Label) -> Ltl {
        let owed = |Literal { proposition, positive }| {
            self.owed[proposition - self.chooser - 1].clone().signed(positive)
        };
        let cubes = debt.cover().unwrap_or_else(|| debt.path_cubes().collect());
        Ltl::or(cubes.into_iter().map(|cube| Ltl::and(cube.into_iter().map(owed))))
    }

    /// The `debt` without the formulas that have a least fixpoint.
    pub fn bet_on(&self, debt: &Label) -> Result<Label> {
        debt.composed(|variable| match self.owed[variable - self.chooser - 1].has_fixpoint(true) {
            true => Label::constant(false),
            false => Label::literal(variable, true),
        })
    }
}
