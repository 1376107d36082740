//! Takes a formula apart, and picks the construction for each part.
//!
//! The Boolean operators on top become products, of which `conjunction` has the most to say. What is below them gets its
//! automaton from `breakpoint`, if need be as a complement, or else is first rewritten by `normal_form`. Past operators go
//! before that, by `separation`.

use automata::DiagramAutomaton;
use automata::diagram::Functions;
use automata::reduce::{Allowance, reduced_under};
use automata::search::{Attempt, Budget};
use automata::words::Numbering;
use rustc_hash::FxHashMap;

use super::context::Context;
use super::separation::Separation;
use super::{breakpoint, history};
use crate::syntax::Ltl;

/// The words about which an automaton must be right.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub context: &'a Context,
    /// If there is one, only the words that it accepts matter.
    pub guide: Option<&'a DiagramAutomaton>,
}

impl<'a> Setting<'a> {
    pub fn unguided(context: &'a Context) -> Self {
        Self { context, guide: None }
    }
}

#[derive(Default)]
pub(super) struct Translator {
    pub functions: Functions,
    /// How many automata and products it has finished.
    pub progress: usize,
    contexts: Numbering<Context>,
    /// The automata that were made without a guide, by the number of their context and by their formula.
    known: FxHashMap<(usize, Ltl), DiagramAutomaton>,
}

impl Translator {
    /// A tidied automaton for the `formula`.
    pub fn automaton(
        &mut self,
        formula: &Ltl,
        setting: Setting,
        budget: &mut Budget,
    ) -> Attempt<DiagramAutomaton> {
        /// The work of taking a formula apart, for each of its nodes.
        const NODE_WORK: usize = 100;
        budget.spend(NODE_WORK * formula.size())?;
        let context = self.contexts.get_index_of(setting.context);
        let context =
            context.unwrap_or_else(|| self.contexts.insert_full(setting.context.clone()).0);
        let key = (context, formula.clone());
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        self.functions.charge(budget)?;
        let automaton = self.new_automaton(formula, setting, budget)?;
        self.progress += 1;
        if setting.guide.is_none() {
            self.known.insert(key, automaton.clone());
        }
        Ok(automaton)
    }

    /// The automaton of the `attempt`, unless that takes more `work`.
    pub fn tried(
        &mut self,
        work: u64,
        budget: &mut Budget,
        attempt: impl FnOnce(&mut Self, &mut Budget) -> Attempt<DiagramAutomaton>,
    ) -> Attempt<Option<DiagramAutomaton>> {
        let automaton = budget.tried(work, |budget| attempt(self, budget))?;
        // Otherwise the next attempt would have to pay for the last operation of this one.
        self.functions.charge(budget)?;
        Ok(automaton)
    }

    fn new_automaton(
        &mut self,
        formula: &Ltl,
        setting: Setting,
        budget: &mut Budget,
    ) -> Attempt<DiagramAutomaton> {
        let Setting { context, guide } = setting;
        let factors = formula.factors();
        if factors.len() > 1 {
            return self.conjunction(factors, setting, budget);
        }
        let negation = formula.negated();
        let factors = negation.factors();
        if factors.len() > 1 {
            return Ok(self.conjunction(factors, setting, budget)?.complemented());
        }
        match formula {
            Ltl::Iff(pair) if formula.has_fixpoint(true) => {
                let mut side = |side, budget: &mut Budget| {
                    reduced_under(
                        self.automaton(side, setting, budget)?,
                        Allowance::FOR_A_PART,
                        budget,
                    )
                };
                side(&pair[0], budget)?.iff(&side(&pair[1], budget)?, budget)
            }
            _ if formula.has_past() => self.with_past(formula, context, budget),
            _ if context.run_marker.is_some() => {
                breakpoint::automaton(formula, context, guide, &mut self.functions, budget)
            }
            _ => self.temporal(&formula.monotone(budget)?, setting, budget),
        }
    }

    fn temporal(
        &mut self,
        formula: &Ltl,
        setting: Setting,
        budget: &mut Budget,
    ) -> Attempt<DiagramAutomaton> {
        let negation = formula.negated();
        // Without least fixpoints, debt and bet are the same, which saves states.
        if formula.is_persistence() && (negation.has_fixpoint(true) || !formula.has_fixpoint(true))
        {
            self.persistence(formula, setting, budget)
        } else if negation.is_persistence() {
            Ok(self.persistence(&negation, setting, budget)?.complemented())
        } else if matches!(formula, Ltl::Junction(..)) {
            self.automaton(formula, setting, budget)
        } else {
            self.automaton(&formula.rewritten(budget)?, setting, budget)
        }
    }

    fn with_past(
        &mut self,
        formula: &Ltl,
        context: &Context,
        budget: &mut Budget,
    ) -> Attempt<DiagramAutomaton> {
        let mut separation = Separation::new(context);
        let future = separation.without_past(formula, &mut self.functions, budget)?;
        let setting = Setting::unguided(&separation.context);
        let automaton =
            self.automaton(&future.simplified().with_limits_apart(), setting, budget)?;
        separation.composed_with(automaton, budget)
    }

    fn persistence(
        &mut self,
        formula: &Ltl,
        setting: Setting,
        budget: &mut Budget,
    ) -> Attempt<DiagramAutomaton> {
        /// Reduction finds the best form of an automaton with fewer states.
        const FEW_STATES: usize = 8;
        /// The work on the second automaton, for each node of the first.
        const HISTORY_WORK: u64 = 1000;
        let Setting { context, guide } = setting;
        let usual = breakpoint::automaton(formula, context, guide, &mut self.functions, budget)?;
        let lasting = formula.under_finally().and_then(Ltl::under_globally);
        let is_bounded =
            |lasting: &&Ltl| !lasting.has_fixpoint(true) && !lasting.has_fixpoint(false);
        let Some(lasting) = lasting.filter(is_bounded).filter(|_| usual.states() > FEW_STATES)
        else {
            return Ok(usual);
        };
        let work = HISTORY_WORK * usual.size() as u64;
        let by_history = self.tried(work, budget, |this, budget| {
            history::automaton(lasting, context, usual.states() + 1, &mut this.functions, budget)
        });
        Ok(by_history?.unwrap_or(usual))
    }
}
