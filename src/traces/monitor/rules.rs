//! Lists of rules, and what they say about one trace.

use std::sync::{Arc, OnceLock};

use super::rule::Rule;
use automata::words::{Label, Lasso, Letter, Numbering, Timeline, Valuation, check_names};
use automata::{Monitor, Outcome, Result};
use ltl::{Formula, Ltl, Outline};
use rayon::prelude::*;

/// LTL formulas that are all to hold. Each is checked on its own, so their conjunction may be too large for
/// an automaton.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub rules: Vec<Rule>,
    names: Vec<String>,
    /// For each rule, the places of its propositions among the `names`.
    pub places: Vec<Vec<usize>>,
    /// The signal whose rising edges are the steps, if the file of the rules names it.
    pub clock: Option<Arc<str>>,
    /// `None` if it would show nothing that the single rules do not, or if it is too large.
    conjunction: OnceLock<Option<Monitor>>,
}

impl RuleSet {
    pub fn of(mut rules: Vec<Rule>) -> Result<Self> {
        Rule::share_automata(&mut rules);
        let mut names = Numbering::default();
        let mut places_of = |rule: &Rule| {
            Vec::from_iter(rule.formula.names.iter().map(|name| names.insert_full(name.clone()).0))
        };
        let places = rules.iter().map(&mut places_of).collect();
        let names = Vec::from_iter(names);
        check_names(&names)?;
        Ok(Self { rules, names, places, clock: None, conjunction: OnceLock::new() })
    }

    pub fn clocked_by(self, clock: Option<Arc<str>>) -> Self {
        Self { clock, ..self }
    }

    /// The propositions of all rules.
    pub fn propositions(&self) -> &[String] {
        &self.names
    }

    pub fn is_ltlf(&self) -> bool {
        self.rules.iter().any(|rule| rule.formula.is_ltlf())
    }

    /// The formula that says that all rules hold.
    pub fn conjunction(&self) -> Formula {
        let renamed =
            |(rule, places): (&Rule, &Vec<usize>)| rule.formula.outline.formula().renamed(places);
        let mut parts = Vec::from_iter(self.rules.iter().zip(&self.places).map(renamed));
        parts.retain(|part| *part != Ltl::Constant(true));
        let run_marker = self
            .rules
            .iter()
            .zip(&self.places)
            .find_map(|(rule, places)| Some(places[rule.formula.run_marker?]));
        Formula {
            run_marker,
            clock: self.clock.clone(),
            ..Formula::of_outline(Outline::of_guarantees(parts), &self.names, false)
        }
    }

    /// What `work` makes of each rule and its part of the `timeline`.
    pub fn each_on<T: Send>(
        &self,
        timeline: &Timeline,
        work: impl Fn(&Rule, &Timeline) -> T + Sync,
    ) -> Vec<T> {
        /// The steps of all rules that are worth handing to another thread.
        const STEPS_PER_THREAD: usize = 100_000;
        if self.rules.len() * timeline.steps < 2 * STEPS_PER_THREAD {
            let rules = self.rules.iter().zip(&self.places);
            return rules.map(|(rule, places)| work(rule, &timeline.restricted(places))).collect();
        }
        let rules = self.rules.par_iter().zip(&self.places);
        let rules = rules.with_min_len(STEPS_PER_THREAD / (timeline.steps + 1));
        rules.map(|(rule, places)| work(rule, &timeline.restricted(places))).collect()
    }

    /// Whether the rules together leave a finite trace no continuation, even though it breaks none of them.
    fn rule_out_together(&self, timeline: &Timeline) -> bool {
        let translated = || {
            let conjunction =
                Some(self.conjunction()).filter(|all| all.outline.formula().has_both_signs())?;
            conjunction.quick_automaton().map(Monitor::new)
        };
        let monitor =
            timeline.loop_start.is_none().then(|| self.conjunction.get_or_init(translated));
        monitor
            .and_then(Option::as_ref)
            .is_some_and(|monitor| monitor.outcome(timeline) != Outcome::Accepted)
    }

    /// Whether the conjunction accepts a trace over [`Self::propositions`].
    pub fn accept(&self, timeline: &Timeline) -> bool {
        self.each_on(timeline, Rule::breach).iter().all(Option::is_none)
            && !self.rule_out_together(timeline)
    }

    /// The verdict on a trace with unknown values, if the known values decide it. No automaton is built.
    pub fn sure_verdict(&self, timeline: &Timeline) -> Option<bool> {
        let mut are_all_true = true;
        for (rule, places) in self.rules.iter().zip(&self.places) {
            let timeline = timeline.restricted(places);
            if rule.is_false_on(&timeline) {
                return Some(false);
            }
            are_all_true &= rule.is_true_on(&timeline);
        }
        are_all_true.then_some(true)
    }
}

impl RuleSet {
    /// Whether the word is accepted whose letters are indices into `valuations`.
    pub fn accept_word(&self, word: &Lasso, valuations: &[Valuation]) -> bool {
        let is_true = |name, letter: Letter| valuations[letter].holds(name);
        self.accept(&Timeline::of_word(word, self.propositions().len(), is_true))
    }

    /// The verdict on a word whose letters are indices into the open `letters`. `None` if only an automaton can tell.
    pub fn sure_verdict_on(&self, word: &Lasso, letters: &[Label]) -> Option<bool> {
        let value = |name, letter: Letter| letters[letter].value_of(name);
        self.sure_verdict(&Timeline::of_open_word(word, self.propositions().len(), value))
    }
}
