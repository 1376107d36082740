//! From any formula to a small DPA.
//!
//! All automata on the way have [one diagram for each state](DiagramAutomaton), and only the last one gets labels. So no
//! step lists the valuations, and only the last lists the edges. `translator` takes the formula apart.
//!
//! The diagrams test the propositions in the order of their names, unless that turns out slow and another is faster.

mod breakpoint;
mod conjunction;
mod context;
mod history;
mod normal_form;
mod separation;
mod splitting;
#[cfg(test)]
mod tests;
mod translator;
mod unrolling;

use automata::diagram::Order;
use automata::reduce::{Allowance, reduced_under};
use automata::search::{Attempt, Budget};
use automata::{Acceptance, Automaton, DiagramAutomaton};

use self::context::Context;
use self::translator::{Setting, Translator};
use crate::syntax::Ltl;

/// The work after which another order is tried, which is some milliseconds.
const TRIAL: u64 = 1_500_000;

/// What the automaton is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    /// To be compared with another, where spare states do no harm.
    Rough,
    /// The automaton is to be an answer, and so should be small.
    Reduced,
}

/// What the words of a formula are made of.
#[derive(Clone, Copy, PartialEq)]
enum Words {
    Valuations,
    PlainLetters,
    /// The words are finite, and this proposition marks their steps.
    Runs(usize),
}

/// The translation of a formula in one order of its propositions. It keeps its finished parts if it is interrupted.
struct Translation {
    order: Order,
    /// Its propositions are the variables of that order.
    formula: Ltl,
    context: Context,
    translator: Translator,
}

impl Translation {
    fn new(formula: &Ltl, order: Order, words: Words) -> Self {
        let variables = order.variables();
        let run_marker =
            if let Words::Runs(marker) = words { Some(variables[marker]) } else { None };
        let mut translator = Translator::default();
        let is_plain = words == Words::PlainLetters;
        let context =
            Context::new(variables.len(), is_plain, run_marker, &mut translator.functions);
        Self { formula: formula.renamed(&variables), order, context, translator }
    }

    fn run(&mut self, budget: &mut Budget) -> Attempt<DiagramAutomaton> {
        self.translator.automaton(&self.formula, Setting::unguided(&self.context), budget)
    }

    /// A translation of the `formula` over so many `propositions`, and its result.
    fn finished(
        formula: &Ltl,
        propositions: usize,
        words: Words,
        budget: &mut Budget,
    ) -> Attempt<(Self, DiagramAutomaton)> {
        let formula = formula.simplified().with_limits_apart();
        let mut translation = Self::new(&formula, Order::declared(propositions), words);
        let other_order = match words {
            Words::PlainLetters => None,
            _ => Order::keeping_close(formula.groups(), propositions),
        };
        if let Some(order) = other_order {
            if let Some(automaton) = budget.tried(TRIAL, |budget| translation.run(budget))? {
                return Ok((translation, automaton));
            }
            // The other order must get as far with half the work, since its labels will have to be turned back.
            let mut other = Self::new(&formula, order, words);
            if let Some(automaton) = budget.tried(TRIAL / 2, |budget| other.run(budget))? {
                return Ok((other, automaton));
            } else if other.translator.progress > translation.translator.progress {
                translation = other;
            }
        }
        let automaton = translation.run(budget)?;
        Ok((translation, automaton))
    }
}

/// A normalized DPA that is minimal as a Mealy machine. It is complete, over valuations of the `names` or
/// else over them as plain letters.
pub fn translate(
    formula: &Ltl,
    names: &[String],
    is_plain: bool,
    finish: Finish,
    budget: &mut Budget,
) -> Attempt<Automaton> {
    let words = if is_plain { Words::PlainLetters } else { Words::Valuations };
    let (Translation { order, .. }, mut automaton) =
        Translation::finished(formula, names.len(), words, budget)?;
    if finish == Finish::Reduced {
        automaton = reduced_under(automaton, Allowance::FOR_AN_ANSWER, budget)?;
    }
    let labelled = automaton.labelled_in_order(names, &order, budget)?;
    Ok(match automaton.acceptance() {
        _ if is_plain => labelled.over_plain_letters()?.tidied()?,
        Acceptance::Weak => labelled.with_least_priorities().renumbered()?,
        _ => labelled.tidied()?,
    })
}

/// The smallest automaton for the whole runs that satisfy a formula of LTLf. It is normalized, and has no rejecting sink.
pub(crate) fn translate_for_runs(
    formula: &Ltl,
    names: &[String],
    run_marker: usize,
    budget: &mut Budget,
) -> Attempt<Automaton> {
    let (Translation { order, .. }, finite) =
        Translation::finished(formula, names.len(), Words::Runs(run_marker), budget)?;
    let runs = finite.for_whole_runs(order.variables()[run_marker], budget)?;
    Ok(runs.labelled_without_sink(names, &order, budget)?.with_least_priorities().renumbered()?)
}
