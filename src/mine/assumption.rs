//! Tells which mined properties follow from what the caller assumes, and so are no news.
//!
//! Only the conjuncts of the assumption that share a variable with a property are used. If their forms do not show the
//! implication, an automaton for the property's violations is intersected with one conjunct after the other, until it is
//! empty or the work runs out. In doubt, the property is kept.

use std::cell::OnceCell;

use automata::search::{Attempt, Budget, Control, if_done};
use automata::words::{Label, Numbering, RunMarker, Variable, VariableType};
use automata::{Automaton, Error, Result};
use ltl::{Finish, Ltl, Specification, surely_imply, translate};
use samples::Sample;

/// The work on one property, which is about a tenth of a second.
const PROVING: u64 = 20_000_000;

/// One conjunct of what is given.
struct Conjunct {
    specification: Specification,
    /// Its formula over the names of the assumption, unless it is an automaton.
    formula: Option<Ltl>,
    propositions: Vec<usize>,
    /// `None` if it is too large.
    automaton: OnceCell<Option<Automaton>>,
}

/// Tells which properties of a sample are no news. It never needs an automaton for the whole assumption, which
/// may be an earlier answer with hundreds of rules.
pub(crate) struct Assumption {
    /// The names of the properties come first.
    names: Vec<String>,
    variables: Vec<Variable>,
    has_whole_runs: bool,
    conjuncts: Vec<Conjunct>,
}

impl Assumption {
    pub fn new(given: &[Specification], names: &[String], sample: &Sample) -> Self {
        let mut names = Numbering::from_iter(names.iter().cloned());
        let mut conjuncts = Vec::new();
        for whole in given {
            let places =
                Vec::from_iter(whole.names().iter().map(|name| names.insert_full(name.clone()).0));
            for specification in whole.conjuncts() {
                let formula =
                    specification.formula().map(|it| it.outline.formula().renamed(&places));
                let propositions = formula.as_ref().map_or(places.clone(), Ltl::propositions);
                let automaton = OnceCell::new();
                conjuncts.push(Conjunct { specification, formula, propositions, automaton });
            }
        }
        let names = Vec::from_iter(names);
        let variables = sample.variables_of(&names);
        Self { names, variables, has_whole_runs: sample.has_whole_runs(), conjuncts }
    }

    /// True only if each word that satisfies the assumption has the `property`.
    pub fn surely_implies(&self, property: &Ltl, control: &Control) -> Result<bool> {
        let wanted = property.propositions();
        let run_marker = RunMarker::place_in(self.names.iter()).filter(|_| self.has_whole_runs);
        let is_shared = |name: &usize| Some(*name) != run_marker && self.is_related(*name, &wanted);
        let mut related = Vec::from_iter(
            self.conjuncts.iter().filter(|conjunct| conjunct.propositions.iter().any(is_shared)),
        );
        // A conjunct that brings in few other propositions is likely to help, and keeps the product small.
        related.sort_by_cached_key(|conjunct| {
            let shared = conjunct.propositions.iter().filter(|it| wanted.contains(it)).count();
            (conjunct.propositions.len() - shared, wanted.len() - shared)
        });
        let formulas = Vec::from_iter(related.iter().filter_map(|it| it.formula.as_ref()));
        if formulas.contains(&property) || surely_imply(&formulas, property, control)? {
            return Ok(true);
        }
        let budget = &mut control.budget(PROVING);
        Ok(if_done(self.rule_out(property, &related, run_marker, budget))? == Some(true))
    }

    /// Whether `proposition` is a value of the same variable as one of the `others`.
    fn is_related(&self, proposition: usize, others: &[usize]) -> bool {
        others.iter().any(|&other| self.variables[other].name == self.variables[proposition].name)
    }

    /// Whether the `conjuncts` leave no word that breaks the `property`.
    fn rule_out(
        &self,
        property: &Ltl,
        conjuncts: &[&Conjunct],
        run_marker: Option<usize>,
        budget: &mut Budget,
    ) -> Attempt<bool> {
        let violation = property.negated();
        let violation =
            run_marker.map_or(violation.clone(), |run_marker| violation.on_any_word(run_marker));
        let mut left = translate(&violation, &self.names, false, Finish::Rough, budget)?;
        left = left.and(&Automaton::of_letters(&self.names, self.possible_steps()?)?, budget)?;
        for conjunct in conjuncts {
            if conjunct.automaton.get().is_none() {
                let own_budget = &mut budget.control.budget(PROVING);
                let automaton = if_done(conjunct.specification.automaton(own_budget))?;
                conjunct.automaton.get_or_init(|| automaton);
            }
            if let Some(Some(automaton)) = conjunct.automaton.get() {
                left = left.and(automaton, budget)?;
            }
            if left.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The valuations in which no event or text has two values.
    fn possible_steps(&self) -> Result<Label, Error> {
        let is_exclusive = |variable: &&Variable| {
            matches!(variable.kind, VariableType::Event | VariableType::Text)
        };
        let exclusive = self.variables.iter().filter(is_exclusive);
        let mut possible = Label::constant(true);
        for name in Numbering::from_iter(exclusive.map(|variable| &variable.name)) {
            let mut none = Label::constant(true);
            let mut at_most_one = Label::constant(true);
            for value in (0..self.names.len()).rev().filter(|&it| self.variables[it].name == *name)
            {
                at_most_one = Label::literal(value, true).choice(&none, &at_most_one)?;
                none = none.and(&Label::literal(value, false))?;
            }
            possible = possible.and(&at_most_one)?;
        }
        Ok(possible)
    }
}
