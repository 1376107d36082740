//! From any formula to a small DPA.
//!
//! The Boolean operators on top become products. What is below them gets its automaton from `breakpoint`,
//! if need be as a complement, or else is first rewritten by `normal_form`. Products are made small before
//! they enter the next one.

use rustc_hash::FxHashMap;

use super::breakpoint;
use super::syntax::{Junction, Ltl};
use crate::automata::Automaton;
use crate::reduce::reduced_under;
use crate::search::{Attempt, Budget};
use crate::words::{Label, Literal, Operator};

/// The work that `reduce` gets for each edge, and at most. More finds a few states less.
const REDUCING_PER_EDGE: usize = 5000;
const MOST_REDUCING: usize = 100_000_000;
/// The work of tidying, for each edge.
const TIDYING: usize = 250;

/// What the automaton is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Finish {
    /// To be compared with another, where spare states do no harm.
    Rough,
    /// To be an answer.
    Reduced,
}

/// A normalized DPA that is minimal as a Mealy machine. It is complete, over valuations of the `names` or
/// else over them as plain letters.
pub(crate) fn translate(
    formula: &Ltl,
    names: &[String],
    is_plain: bool,
    finish: Finish,
    budget: &mut Budget,
) -> Attempt<Automaton> {
    // Each valuation counts as one plain letter, so that the automata on the way are complete.
    let first_true = |name: usize| {
        let literal = |proposition| Literal { proposition, positive: proposition == name };
        Label::cube(&Vec::from_iter((0..(name + 1).min(names.len() - 1)).map(literal)))
    };
    let meaning = |name| if is_plain { first_true(name) } else { Label::literal(name, true) };
    let meanings = (0..names.len()).map(meaning).collect();
    let mut translator = Translator { names, meanings, known: FxHashMap::default() };
    let mut automaton = translator.automaton(&formula.simplified(), budget)?;
    if finish == Finish::Reduced {
        automaton = reduced(automaton, budget)?;
    }
    Ok(if is_plain { automaton.over_plain_letters()?.tidied()? } else { automaton })
}

struct Translator<'a> {
    names: &'a [String],
    meanings: Vec<Label>,
    known: FxHashMap<Ltl, Automaton>,
}

impl Translator<'_> {
    fn automaton(&mut self, formula: &Ltl, budget: &mut Budget) -> Attempt<Automaton> {
        if let Some(known) = self.known.get(formula) {
            return Ok(known.clone());
        }
        let automaton = match formula {
            Ltl::Junction(junction, all) if formula.is_temporal() => {
                let operator =
                    if *junction == Junction::And { Operator::And } else { Operator::Or };
                self.product(all, operator, budget)?
            }
            Ltl::Iff(pair) if formula.has_fixpoint(true) => {
                self.product(&pair[..], Operator::Iff, budget)?
            }
            _ => self.temporal(&formula.monotone(budget)?, budget)?,
        };
        self.known.insert(formula.clone(), automaton.clone());
        Ok(automaton)
    }

    fn temporal(&mut self, formula: &Ltl, budget: &mut Budget) -> Attempt<Automaton> {
        let negation = formula.negated();
        // Without least fixpoints, debt and bet are the same, which saves states.
        let automaton = if formula.is_persistence()
            && (negation.has_fixpoint(true) || !formula.has_fixpoint(true))
        {
            breakpoint::automaton(formula, self.names, &self.meanings, budget)?
        } else if negation.is_persistence() {
            breakpoint::automaton(&negation, self.names, &self.meanings, budget)?.complemented()
        } else if matches!(formula, Ltl::Junction(..)) {
            return self.automaton(formula, budget);
        } else {
            let rewritten = formula.rewritten(budget)?;
            let automaton = self.automaton(&rewritten, budget)?;
            return reduced(automaton, budget);
        };
        tidied(automaton, budget)
    }

    /// Weak factors go in one by one, since they need no counter and shrink well. The others go in at once,
    /// since they can then share one.
    fn product(
        &mut self,
        operands: &[Ltl],
        operator: Operator,
        budget: &mut Budget,
    ) -> Attempt<Automaton> {
        let (mut weak, mut others) = (None, Vec::new());
        for operand in operands {
            let mut factor = self.automaton(operand, budget)?;
            if !factor.is_weak() {
                factor = reduced(factor, budget)?;
            }
            match (factor.is_weak(), weak.take()) {
                (true, Some(earlier)) => {
                    weak = Some(tidied(
                        Automaton::product(&[earlier, factor], operator, budget)?,
                        budget,
                    )?)
                }
                (true, None) => weak = Some(factor),
                (false, earlier) => (weak, _) = (earlier, others.push(factor)),
            }
        }
        let mut factors = Vec::from_iter(weak.into_iter().chain(others));
        if factors.len() == 1 {
            return Ok(factors.swap_remove(0));
        }
        tidied(Automaton::product(&factors, operator, budget)?, budget)
    }
}

fn tidied(automaton: Automaton, budget: &mut Budget) -> Attempt<Automaton> {
    budget.spend(TIDYING * automaton.edges.len())?;
    Ok(automaton.with_least_priorities_and_sinks()?)
}

fn reduced(automaton: Automaton, budget: &mut Budget) -> Attempt<Automaton> {
    if automaton.states() == 1 {
        return Ok(automaton);
    }
    let work = (REDUCING_PER_EDGE * automaton.edges.len()).min(MOST_REDUCING);
    Ok(reduced_under(&automaton, work as u64, budget)?.tidied()?)
}
