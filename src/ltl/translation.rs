//! From any formula to a small DPA.
//!
//! The Boolean operators on top become products. What is below them gets its automaton from `breakpoint`,
//! if need be as a complement, or else is first rewritten by `normal_form`. Past operators go before that, by
//! `separation`. Products are made small before they enter the next one.

use crate::separation::Separation;
use crate::syntax::{Junction, Ltl};
use crate::{breakpoint, history};
use automata::Automaton;
use automata::reduce::reduced_under;
use automata::search::{Attempt, Budget, optional};
use automata::words::{Label, Literal, Operator};
use rustc_hash::FxHashMap;

/// The work that `reduce` gets for each edge, and at most. More finds a few states less.
const REDUCING_PER_EDGE: usize = 5000;
const MOST_REDUCING: usize = 100_000_000;
/// The work of tidying, for each edge.
const TIDYING: usize = 250;

/// A factor is small if another is this many times as large.
const SMALL_FACTOR: usize = 4;

/// An operand that takes more work is hard to translate. This is about 50 ms.
const EASY_OPERAND: u64 = 10_000_000;

/// What the automaton is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    /// To be compared with another, where spare states do no harm.
    Rough,
    /// The automaton is to be an answer, and so should be small.
    Reduced,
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
    // Each valuation counts as one plain letter, so that the automata on the way are complete.
    let first_true = |name: usize| {
        let literal = |proposition| Literal { proposition, positive: proposition == name };
        Label::cube(&Vec::from_iter((0..(name + 1).min(names.len() - 1)).map(literal)))
    };
    let meaning = |name| if is_plain { first_true(name) } else { Label::literal(name, true) };
    let meanings = (0..names.len()).map(meaning).collect();
    let mut translator = Translator { names, meanings, known: FxHashMap::default() };
    let mut automaton = translator.automaton(&formula.simplified().with_limits_apart(), budget)?;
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
                match self.as_a_whole(formula, budget)? {
                    Some(whole) => whole,
                    None => self.product(all, operator, budget)?,
                }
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
        if formula.has_past() {
            return self.with_past(formula, budget);
        }
        let negation = formula.negated();
        // Without least fixpoints, debt and bet are the same, which saves states.
        let automaton = if formula.is_persistence()
            && (negation.has_fixpoint(true) || !formula.has_fixpoint(true))
        {
            self.persistence(formula, budget)?
        } else if negation.is_persistence() {
            self.persistence(&negation, budget)?.complemented()
        } else if matches!(formula, Ltl::Junction(..)) {
            return self.automaton(formula, budget);
        } else {
            let rewritten = formula.rewritten(budget)?;
            let automaton = self.automaton(&rewritten, budget)?;
            return reduced(automaton, budget);
        };
        tidied(automaton, budget)
    }

    fn with_past(&self, formula: &Ltl, budget: &mut Budget) -> Attempt<Automaton> {
        let mut separation = Separation::new(&self.meanings);
        let future = separation.without_past(formula, budget)?.simplified().with_limits_apart();
        let mut names = self.names.to_vec();
        names.resize(separation.meanings.len(), String::new());
        let meanings = separation.meanings.clone();
        let mut translator = Translator { names: &names, meanings, known: FxHashMap::default() };
        separation.composed_with(translator.automaton(&future, budget)?, budget)
    }

    fn persistence(&self, formula: &Ltl, budget: &mut Budget) -> Attempt<Automaton> {
        /// Reduction finds the best form of an automaton with fewer states.
        const FEW_STATES: usize = 8;
        let usual = breakpoint::automaton(formula, self.names, &self.meanings, budget)?;
        let lasting = formula.under_finally().and_then(Ltl::under_globally);
        let is_bounded =
            |lasting: &&Ltl| !lasting.has_fixpoint(true) && !lasting.has_fixpoint(false);
        let Some(lasting) = lasting.filter(is_bounded).filter(|_| usual.states() > FEW_STATES)
        else {
            return Ok(usual);
        };
        let attempt =
            history::automaton(lasting, self.names, &self.meanings, usual.states() + 1, budget);
        Ok(optional(attempt)?.unwrap_or(usual))
    }

    /// The automaton of a junction as a whole, if one of its operands is hard to translate alone. The other
    /// operands may rule out most of the words that make it hard.
    fn as_a_whole(&mut self, junction: &Ltl, budget: &mut Budget) -> Attempt<Option<Automaton>> {
        let has_equivalence =
            junction.find(&|part| matches!(part, Ltl::Iff(_)) && part.has_fixpoint(true)).is_some();
        if has_equivalence || !(junction.is_persistence() || junction.negated().is_persistence()) {
            return Ok(None);
        }
        for operand in
            junction.operands().iter().filter(|operand| !matches!(operand, Ltl::Junction(..)))
        {
            if budget.tried(EASY_OPERAND, |budget| self.automaton(operand, budget))?.is_none() {
                return budget.tried(budget.left() / 4, |budget| self.temporal(junction, budget));
            }
        }
        Ok(None)
    }

    /// Weak factors enter the product one by one, since they need no counter and shrink well. The
    /// others enter all at once, since they can then share one counter.
    fn product(
        &mut self,
        operands: &[Ltl],
        operator: Operator,
        budget: &mut Budget,
    ) -> Attempt<Automaton> {
        let mut weak: Vec<Automaton> = Vec::new();
        let mut others = Vec::new();
        for operand in operands {
            let mut factor = self.automaton(operand, budget)?;
            if !factor.is_weak() {
                factor = reduced(factor, budget)?;
            }
            if !factor.is_weak() {
                others.push(factor);
                continue;
            }
            // Small factors meet each other first, since each product with a large one costs its whole size.
            while let Some(earlier) = weak.pop_if(|it| size(it) <= SMALL_FACTOR * size(&factor)) {
                factor = tidied(Automaton::product(&[earlier, factor], operator, budget)?, budget)?;
            }
            weak.push(factor);
        }
        while weak.len() > 1 {
            let last_two = weak.split_off(weak.len() - 2);
            weak.push(tidied(Automaton::product(&last_two, operator, budget)?, budget)?);
        }
        let mut factors = Vec::from_iter(weak.into_iter().chain(others));
        if factors.len() == 1 {
            return Ok(factors.swap_remove(0));
        }
        tidied(Automaton::product(&factors, operator, budget)?, budget)
    }
}

/// The nodes of all labels, by edges.
fn size(automaton: &Automaton) -> usize {
    automaton.edges.iter().map(|edge| automaton.labels[edge.label()].size()).sum()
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
