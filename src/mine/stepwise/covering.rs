//! Explains one variable by sequential covering: the best rule is taken, the examples whose value it fixes are
//! closed, and the search goes on with the rest.
//!
//! At first each rule must pay, and be unlikely to hold by chance. If such rules fix most changes, the variable is probably
//! a function of the others. The rare cases then get rules that meet only one of the two demands.

use std::sync::Arc;

use super::atoms::{Term, right_terms};
use super::beam::{Demand, Found, Search, highest_rank, price_of};
use super::codes::{ABSENT, UNKNOWN};
use super::conditions::{Condition, FEW_VALUES, MOST_FLAG_BITS};
use super::effects::Effect;
use super::guards::with_guards;
use super::rule::{Explanation, Rule};
use super::table::{Table, Time};
use automata::Result;
use automata::search::{Budget, Control, if_done};
use automata::words::StepSet;
use ltl::Reference;
use smallvec::smallvec;

use rustc_hash::FxHashSet;

/// The share of the changes that strict rules must fix before other rules are tried.
const PROMISING: f64 = 0.5;
/// A longer list of rules is a table of cases that nobody reads.
const MOST_RULES: usize = 48;

/// What the rules for a variable may speak of.
pub(super) struct Causes {
    /// Whether they may read the step before.
    pub before: bool,
    /// For each variable, whether they may read its value in the same step.
    pub now: Vec<bool>,
}

pub(super) struct Explainer<'a> {
    pub table: &'a Table,
    pub conditions: &'a [Condition],
    /// For each variable, the effects that fix its value.
    pub effects: Vec<Vec<Arc<Effect>>>,
    /// The place of the condition that looks like a reset.
    pub reset: Option<usize>,
    pub allows_exceptions: bool,
    /// The work for one variable or bit.
    pub work: u64,
    pub control: &'a Control,
}

/// A variable or a bit that is to be explained.
struct Target<'a> {
    effects: Vec<Arc<Effect>>,
    /// The conditions that its rules may have.
    pool: &'a [usize],
    /// The examples in which an effect can be known to hold.
    examples: StepSet,
    changes: StepSet,
}

impl Explainer<'_> {
    /// If `is_final`, a variable that stays open also gets rules for the values that it cannot have.
    pub fn explain(&self, number: usize, causes: &Causes, is_final: bool) -> Result<Explanation> {
        let variable = &self.table.variables[number];
        let may_read = |term: &Reference<usize>, time: Time| match term.is_previous()
            || time == Time::Before
        {
            true => causes.before,
            false => term.variable != number && causes.now[term.variable],
        };
        let pool = self.pool(|condition| {
            condition.atom.references().all(|term| may_read(term, condition.time))
        });
        let is_allowed = |effect: &&Arc<Effect>| {
            effect
                .atom
                .right
                .iter()
                .filter_map(Term::reference)
                .all(|term| may_read(term, Time::Now))
        };
        let mut examples = variable.examples_with(Time::Now, |code| code > ABSENT);
        if causes.before {
            examples = examples & &variable.examples_with(Time::Before, |code| code != UNKNOWN);
        }
        let effects = self.effects[number].iter().filter(is_allowed).cloned().collect();
        let whole = Target { effects, pool: &pool, examples, changes: variable.changes.clone() };
        let mut explanation = self.covered(&whole, is_final)?;
        if explanation.is_closed() {
            return Ok(explanation);
        }
        if (2..=MOST_FLAG_BITS).contains(&variable.width()) {
            let has_many_values = variable.counts.len() > FEW_VALUES;
            let bitwise = self.bit_by_bit(number, &whole, is_final && has_many_values)?;
            if bitwise.is_closed() || (has_many_values && bitwise.gain() > explanation.gain()) {
                return Ok(bitwise);
            }
        }
        if is_final {
            self.add_exclusions(&mut explanation, number, &whole)?;
        }
        Ok(explanation)
    }

    /// The conditions that are `allowed`. Of those with the same examples, only the cheapest is listed.
    fn pool(&self, allowed: impl Fn(&Condition) -> bool) -> Vec<usize> {
        let mut pool = Vec::from_iter(
            (0..self.conditions.len()).filter(|&place| allowed(&self.conditions[place])),
        );
        pool.sort_by(|&a, &b| {
            let [a, b] = [a, b].map(|place| &self.conditions[place]);
            a.price.total_cmp(&b.price).then(a.time.cmp(&b.time))
        });
        let mut seen = FxHashSet::default();
        pool.retain(|&place| seen.insert(self.conditions[place].hash));
        pool
    }

    /// Unless `wants_all`, this gives up at the first bit that stays open.
    fn bit_by_bit(&self, number: usize, whole: &Target, wants_all: bool) -> Result<Explanation> {
        let variable = &self.table.variables[number];
        let mut all = Explanation { fixed: 1.0, fixed_changes: 1.0, ..Explanation::default() };
        for bit in 0..variable.width() {
            let differs =
                |example| (variable.codes[0][example] ^ variable.codes[1][example]) >> bit & 1 == 1;
            let target = Target {
                effects: Effect::of_truth(Term::of(number).with_bit(bit.cast_signed()), self.table)
                    .map(Arc::new)
                    .into(),
                pool: whole.pool,
                examples: whole.examples.clone(),
                changes: StepSet::from_fn(self.table.examples, differs) & &whole.changes,
            };
            let of_bit = self.covered(&target, wants_all)?;
            if !of_bit.is_closed() && !wants_all {
                return Ok(Explanation::default());
            }
            all.rules.extend(of_bit.rules);
            all.fixed = all.fixed.min(of_bit.fixed);
            all.fixed_changes = all.fixed_changes.min(of_bit.fixed_changes);
            all.price += of_bit.price;
        }
        Ok(all)
    }

    /// Adds rules by which other variables exclude a value. The values that can follow each other are left to the
    /// miner of contrast words, which lists them more briefly.
    fn add_exclusions(
        &self,
        explanation: &mut Explanation,
        number: usize,
        whole: &Target,
    ) -> Result<()> {
        let budget = &mut self.control.budget(self.work);
        let is_about_others = |&place: &usize| {
            self.conditions[place].atom.references().all(|term| term.variable != number)
        };
        let pool = Vec::from_iter(whole.pool.iter().copied().filter(is_about_others));
        let open = self.open_examples(whole, &explanation.rules);
        for effect in Effect::exclusions(number, self.table) {
            let effects = vec![Arc::new(effect)];
            let target = Target {
                effects,
                pool: &pool,
                examples: open.clone(),
                changes: whole.changes.clone(),
            };
            let first = self.within_one_step(&target, budget)?;
            let rules = self.extended(&target, first, Demand::Both, budget)?;
            explanation.price += self.price_of(&rules);
            explanation.rules.extend(rules);
        }
        Ok(())
    }

    /// People look for the rules within one step first, so an open variable `starts_with_those`.
    fn covered(&self, target: &Target, starts_with_those: bool) -> Result<Explanation> {
        let budget = &mut self.control.budget(self.work);
        let first =
            if starts_with_those { self.within_one_step(target, budget)? } else { Vec::new() };
        let strict = self.extended(target, first.clone(), Demand::Both, budget)?;
        let mut best = self.explanation(target, strict);
        if best.fixed_changes >= PROMISING && !best.rules.is_empty() {
            let more = self.extended(target, best.rules.clone(), Demand::Significant, budget)?;
            let lenient =
                self.explanation(target, self.extended(target, more, Demand::Paying, budget)?);
            if lenient.is_closed() {
                best = lenient;
                best.rules = self.simplified(target, best.rules, budget)?;
                best.rules.extend(self.rule_for_reset(target));
            }
        }
        let kept = if best.is_closed() { 0 } else { first.len() };
        let rules =
            self.without_special_cases(target, with_guards(best.rules, self.conditions), kept);
        Ok(self.explanation(target, rules))
    }

    /// If other rules say the same, this one is dropped again as a special case.
    fn rule_for_reset(&self, target: &Target) -> Option<Rule> {
        let reset = self.reset.filter(|reset| target.pool.contains(reset))?;
        let examples = &self.conditions[reset].examples;
        let effect = target.effects.iter().find(|effect| {
            right_terms(&effect.atom).is_empty() && effect.fails.count_shared(examples) == 0
        })?;
        Some(Rule {
            conjunction: smallvec![reset],
            effect: Arc::clone(effect),
            savings: examples.count() as f32,
        })
    }

    fn within_one_step(&self, target: &Target, budget: &mut Budget) -> Result<Vec<Rule>> {
        let pool = Vec::from_iter(
            target.pool.iter().copied().filter(|&place| self.conditions[place].time == Time::Now),
        );
        let is_present =
            |effect: &&Arc<Effect>| effect.atom.references().all(|term| !term.is_previous());
        let effects = target.effects.iter().filter(is_present).cloned().collect();
        let examples = StepSet::filled(self.table.examples, true);
        let present = Target { effects, pool: &pool, examples, changes: target.changes.clone() };
        self.extended(&present, Vec::new(), Demand::Both, budget)
    }

    /// An early rule may only be a special case of later ones. So many of the first are `kept` anyway.
    fn without_special_cases(
        &self,
        target: &Target,
        mut rules: Vec<Rule>,
        kept: usize,
    ) -> Vec<Rule> {
        for place in (kept..rules.len()).rev() {
            let rule = rules.remove(place);
            if rule.examples(self.conditions).count_shared(&self.open_examples(target, &rules)) > 0
            {
                rules.insert(place, rule);
            }
        }
        rules
    }

    /// Each rule was chosen for fixing the most examples. A shorter one may do for those that no other rule fixes.
    fn simplified(
        &self,
        target: &Target,
        rules: Vec<Rule>,
        budget: &mut Budget,
    ) -> Result<Vec<Rule>> {
        let mut rules = self.without_special_cases(target, rules, 0);
        let open = self.open_examples(target, &rules);
        let fixed = Target {
            examples: !open & &target.examples,
            effects: target.effects.clone(),
            changes: target.changes.clone(),
            ..*target
        };
        for _ in 0..rules.len() {
            let others = self.extended(&fixed, rules[1..].to_vec(), Demand::Significant, budget)?;
            if self.open_examples(&fixed, &others).count() == 0
                && self.price_of(&others) < self.price_of(&rules)
            {
                rules = others;
            } else {
                rules.rotate_left(1);
            }
        }
        Ok(rules)
    }

    fn open_examples(&self, target: &Target, rules: &[Rule]) -> StepSet {
        rules
            .iter()
            .fold(target.examples.clone(), |open, rule| open & &!rule.examples(self.conditions))
    }

    fn price_of(&self, rules: &[Rule]) -> f32 {
        rules.iter().map(|rule| price_of(&rule.conjunction, &rule.effect, self.conditions)).sum()
    }

    fn explanation(&self, target: &Target, rules: Vec<Rule>) -> Explanation {
        let open = self.open_examples(target, &rules);
        let fixed_among = |all: &StepSet| match all.count() {
            0 => f64::from(!rules.is_empty()),
            count => 1.0 - f64::from(all.count_shared(&open)) / count as f64,
        };
        Explanation {
            fixed: fixed_among(&target.examples),
            fixed_changes: fixed_among(&target.changes),
            price: self.price_of(&rules),
            rules,
        }
    }

    /// The `rules`, and more of them for as long as one pays and the `budget` lasts.
    fn extended(
        &self,
        target: &Target,
        mut rules: Vec<Rule>,
        demand: Demand,
        budget: &mut Budget,
    ) -> Result<Vec<Rule>> {
        /// The best rule for an effect only gets worse as examples are closed. So the rank of its last one bounds
        /// that of the next, and most effects need no new search after each rule.
        struct Entry<'a> {
            effect: &'a Arc<Effect>,
            bound: f32,
            /// Set if it is up to date.
            found: Option<Found>,
        }
        let mut open = self.open_examples(target, &rules);
        let entry = |effect| Entry { effect, bound: f32::INFINITY, found: None };
        let mut entries = Vec::from_iter(target.effects.iter().map(entry));
        while rules.len() < MOST_RULES {
            for entry in entries.iter_mut().filter(|entry| entry.found.is_none()) {
                entry.bound = entry.bound.min(highest_rank(entry.effect, &open));
            }
            let by_bound = |&a: &usize, &b: &usize| entries[a].bound.total_cmp(&entries[b].bound);
            let Some(place) = (0..entries.len()).max_by(by_bound) else { break };
            let effect = entries[place].effect;
            if let Some(Found { conjunction, .. }) = entries[place].found.take() {
                let mut rule = Rule { conjunction, effect: Arc::clone(effect), savings: 0.0 };
                let fixed = rule.examples(self.conditions);
                rule.savings = effect.weight * fixed.count_shared(&open) as f32;
                open = open & &!fixed;
                rules.push(rule);
                entries.iter_mut().for_each(|entry| entry.found = None);
                continue;
            }
            let search = Search {
                conditions: self.conditions,
                effect,
                open: &open,
                changes: &target.changes,
                demand,
                allows_exceptions: self.allows_exceptions,
            };
            match if_done(search.best(target.pool, budget))? {
                Some(Some(found)) => {
                    entries[place] = Entry { effect, bound: found.rank, found: Some(found) }
                }
                Some(None) => drop(entries.remove(place)),
                None => break,
            }
        }
        Ok(rules)
    }
}
