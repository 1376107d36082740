//! The co-Büchi automaton of a persistence formula, after Sickert and Esparza, *An Efficient Normalisation
//! Procedure for Linear Temporal Logic and Very Weak Alternating Automata* (LICS 2020).
//!
//! A state is a pair of Boolean functions of the temporal subformulas. The *debt* says what the rest of the
//! word must satisfy. The *bet* is what was left of an earlier debt without its least fixpoints, and so is a
//! safety property. A word is accepted if some bet is never lost. For `FG a` the debt is `FG a | G a` after
//! an `a`, and the bet is `G a`. Each `!a` loses it, and the next one is made from the debt.

use super::syntax::{Junction, Ltl};
use crate::automata::{Automaton, Edge, Priority, State};
use crate::error::{Error, Result};
use crate::limits::MAX_PROPOSITIONS;
use crate::search::{Attempt, Budget};
use crate::words::{Label, Numbering};

/// The work of an operation on labels, for each node of its result.
const NODE_WORK: usize = 30;

/// Decision diagrams test the propositions first, then one variable that chooses between debt and bet, and
/// then one for each subformula that can be owed.
struct Unrolling<'a> {
    /// The letters in which each proposition holds.
    meanings: &'a [Label],
    chooser: usize,
    owed: Numbering<Ltl>,
    /// For each of them, a function of this letter and of what is owed after it.
    unrolled: Vec<Label>,
}

impl Unrolling<'_> {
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
            Ltl::Literal(literal) if !literal.positive => Ok(leaf(self, &formula.negated())?.not()),
            _ => leaf(self, formula),
        }
    }

    fn variable(&mut self, formula: &Ltl) -> Result<Label> {
        let variable = self.chooser + 1 + self.owed.insert_full(formula.clone()).0;
        if variable >= MAX_PROPOSITIONS {
            return Err(Error::Limit(format!(
                "a formula has over {MAX_PROPOSITIONS} propositions and temporal parts"
            )));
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
                let (left, right) =
                    (self.boolean(&pair[0], Self::unroll)?, self.boolean(&pair[1], Self::unroll)?);
                if kind.is_release() {
                    right.and(&left.or(&later)?)
                } else {
                    right.or(&left.and(&later)?)
                }
            }
            _ => self.boolean(formula, Self::unroll),
        }
    }

    fn step(&self, function: &Label) -> Result<Label> {
        function.composed(|variable| self.unrolled[variable - self.chooser - 1].clone())
    }

    fn bet_on(&self, debt: &Label) -> Result<Label> {
        debt.composed(|variable| match self.owed[variable - self.chooser - 1].has_fixpoint(true) {
            true => Label::constant(false),
            false => Label::literal(variable, true),
        })
    }
}

/// `formula` must be monotone. Its propositions are the `names`, and hold where their `meanings` say.
pub(super) fn automaton(
    formula: &Ltl,
    names: &[String],
    meanings: &[Label],
    budget: &mut Budget,
) -> Attempt<Automaton> {
    let chooser = names.len();
    let mut unrolling =
        Unrolling { meanings, chooser, owed: Numbering::default(), unrolled: Vec::new() };
    let debt = unrolling.boolean(formula, Unrolling::variable)?;
    while let Some(owed) = unrolling.owed.get_index(unrolling.unrolled.len()).cloned() {
        let unrolled = unrolling.unroll(&owed)?;
        budget.spend(NODE_WORK * owed.size() * unrolled.size())?;
        unrolling.unrolled.push(unrolled);
    }
    let mut result = Automaton::new(names.to_vec());
    let mut states = Numbering::from_iter([[unrolling.bet_on(&debt)?, debt]]);
    while let Some([bet, debt]) = states.get_index(result.states()).cloned() {
        let both = Label::literal(chooser, true)
            .choice(&unrolling.step(&debt)?, &unrolling.step(&bet)?)?;
        budget.spend(NODE_WORK * both.size() * (debt.size() + bet.size()))?;
        let mut row = Vec::new();
        for (label, rest) in both.cofactors(chooser) {
            budget.spend(NODE_WORK * both.size())?;
            let [mut bet, debt] = rest.branches(chooser);
            let priority = Priority::new(if bet.is_false() { 1 } else { 2 });
            if bet.is_false() {
                bet = unrolling.bet_on(&debt)?;
            }
            row.push(Edge::new(
                result.add_label(label),
                State::new(states.insert_full([bet, debt]).0),
                priority,
            ));
        }
        result.push_state(row);
        budget.control.limits.check("the formula's automaton", states.len(), result.edges.len())?;
    }
    Ok(result)
}
