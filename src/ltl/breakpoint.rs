//! The co-Büchi automaton of a persistence formula, after Sickert and Esparza, *An Efficient Normalisation
//! Procedure for Linear Temporal Logic and Very Weak Alternating Automata* (LICS 2020).
//!
//! A state is a pair of Boolean functions of the temporal subformulas. The *debt* says what the rest of the
//! word must satisfy. The *bet* is what was left of an earlier debt without its least fixpoints, and so is a
//! safety property. A word is accepted if some bet is never lost. For `FG a` the debt is `FG a | G a` after
//! an `a`, and the bet is `G a`. Each `!a` loses it, and the next one is made from the debt.

use automata::search::{Attempt, Budget};
use automata::words::{Label, Numbering};
use automata::{Automaton, Edge, Priority, State};

use crate::syntax::Ltl;
use crate::unrolling::{NODE_WORK, Unrolling};

/// `formula` must be monotone. Its propositions are the `names`, and hold where their `meanings` say.
pub(super) fn automaton(
    formula: &Ltl,
    names: &[String],
    meanings: &[Label],
    budget: &mut Budget,
) -> Attempt<Automaton> {
    let (unrolling, debt) = Unrolling::of(formula, meanings, budget)?;
    let chooser = unrolling.chooser;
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
