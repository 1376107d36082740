//! Lists of rules as hypotheses.

use std::any::Any;
use std::hash::BuildHasher;
use std::sync::Arc;

use automata::Automaton;
use automata::search::{Attempt, Budget, Control};
use automata::words::{Alphabet, Example};
use ltl::{Finish, Ltl, Operator, translate};

use super::evaluator::Evaluator;
use super::extension::with_more_rules;
use super::grid::Grid;
use super::list::{CostModel, List, nesting_bits};
use super::rule::Rule;
use super::tuning::TUNING;
use crate::task::{Form, Hypothesis, Symbolic, Task, WorkingSet};

/// The letters that a working set allows for each word, which keeps long loops from filling it.
pub(super) const LETTERS_PER_WORD: usize = 24;

pub(super) fn working_set(task: &Task) -> WorkingSet {
    WorkingSet::new(&task.examples, TUNING.words, LETTERS_PER_WORD)
}

/// Rules with their signs.
#[derive(Clone, Hash)]
pub(crate) struct RuleList {
    pub(super) rules: Vec<(Rule, bool)>,
    /// The sign of the words that no rule catches.
    pub(super) otherwise: bool,
    /// Finite traces cannot tell `U` from `W`, and then only the safety part is claimed.
    is_safety: bool,
}

/// What a list says about a word.
#[derive(Clone, Copy)]
pub(crate) struct Judgement {
    pub accepts: bool,
    /// A bit for each rule that catches the word. Beyond 64 rules, several share one.
    pub rules: u64,
}

impl RuleList {
    /// The hypothesis that a member offers for `list`.
    pub(super) fn offer(list: &List, grid: &Grid, task: &Task) -> Hypothesis {
        let mut hypothesis = Self::hypothesis(list, grid);
        if task.is_guess {
            hypothesis.bits += nesting_bits(list.verdicts(grid).0.into_iter());
        }
        hypothesis
    }

    /// Each rule of `list` gets the sign of most of its words in `grid`.
    pub(super) fn hypothesis(list: &List, grid: &Grid) -> Hypothesis {
        let (signs, errors) = list.verdicts(grid);
        let rules =
            list.0.iter().map(|entry| entry.rule.clone()).zip(signs.iter().copied()).collect();
        let form = Form::Symbolic(Arc::new(Self {
            rules,
            otherwise: signs[list.0.len()],
            is_safety: grid.is_finite,
        }));
        Hypothesis { errors, ..Hypothesis::new(form, list.bits() + Self::bits(list.0.len())) }
    }

    /// The bits for the sign of the uncaught words, and for each rule's place and sign. They let
    /// tables win on the simplest languages.
    pub(super) fn bits(rules: usize) -> f32 {
        1.0 + 3.0 * rules as f32
    }

    /// The rules of `hypothesis`, if it has that form.
    pub fn of(hypothesis: &Hypothesis) -> Option<&Self> {
        let Form::Symbolic(symbolic) = &hypothesis.form else { return None };
        (&**symbolic as &dyn Any).downcast_ref()
    }

    /// What the list says about each of the `words`, which are over the letters of `task`.
    pub fn judge(&self, words: &[Example], task: &Task) -> Vec<Judgement> {
        let grid = Grid::new(words, task);
        let mut evaluator = Evaluator::default();
        let mut judgements = vec![Judgement { accepts: self.otherwise, rules: 0 }; words.len()];
        for (place, (rule, sign)) in self.rules.iter().enumerate().rev() {
            let caught = evaluator.caught(rule, &grid);
            for (judgement, &lane) in judgements.iter_mut().zip(&grid.lanes) {
                if caught.contains(lane) {
                    judgement.accepts = *sign;
                    judgement.rules |= 1_u64.rotate_left(place as u32);
                }
            }
        }
        judgements
    }

    pub fn ltl(&self) -> Ltl {
        let before = |rest, (rule, sign): &(Rule, bool)| match sign {
            true => Ltl::or([rule.ltl(), rest]),
            false => Ltl::and([rule.ltl().negated(), rest]),
        };
        let whole = self.rules.iter().rev().fold(Ltl::Constant(self.otherwise), before);
        if self.is_safety { whole.weakened() } else { whole }.simplified()
    }
}

/// Tells for a formula whether each of the `words` satisfies it, or for a finite trace, shows no violation.
pub(super) fn verdicts(words: &[Example], task: &Task) -> impl FnMut(&Ltl) -> Vec<bool> + use<> {
    let grid = Grid::new(words, task);
    let mut evaluator = Evaluator::default();
    move |formula| {
        if let Ltl::Constant(value) = formula {
            return vec![*value; grid.lanes.len()];
        }
        let caught = evaluator.caught(&Rule::from_ltl(&formula.negated()), &grid);
        grid.lanes.iter().map(|&lane| !caught.contains(lane)).collect()
    }
}

impl Symbolic for RuleList {
    fn verdicts(&self, words: &[Example], task: &Task) -> Vec<bool> {
        verdicts(words, task)(&self.ltl())
    }

    /// A guess: the rules of a specification seldom multiply their states in full.
    fn states(&self) -> usize {
        let is_temporal = |operator: &&Operator| operator.is_temporal();
        1 + self
            .rules
            .iter()
            .map(|(rule, _)| rule.0.iter().filter(is_temporal).count())
            .sum::<usize>()
    }

    fn fingerprint(&self) -> u64 {
        rustc_hash::FxBuildHasher.hash_one(self)
    }

    /// Drops the rules that do the least for their bits, until a third of the bits are gone.
    fn coarser(&self, task: &Task) -> Option<Hypothesis> {
        let grid = &Grid::new(working_set(task).examples(), task);
        let evaluator = &mut Evaluator::default();
        let costs = CostModel::new(grid, task, 1.0, false);
        let mut list =
            List(self.rules.iter().map(|(rule, _)| costs.entry(rule.clone(), evaluator)).collect());
        let most_bits = list.bits() * 2.0 / 3.0;
        while list.bits() >= most_bits {
            let errors = list.verdicts(grid).1 as f32;
            let without = |place: usize| {
                let mut rest = list.clone();
                let bits = rest.0.remove(place).bits;
                ((rest.verdicts(grid).1 as f32 - errors) / bits, rest)
            };
            list = (0..list.0.len()).map(without).min_by(|a, b| a.0.total_cmp(&b.0))?.1;
        }
        Some(Self::hypothesis(&list, grid))
    }

    fn formula(&self) -> Option<Ltl> {
        Some(self.ltl())
    }

    fn with_more_rules(
        &self,
        wrong: &[usize],
        task: &Task,
        work: u64,
        control: &Control,
    ) -> Attempt<Option<Ltl>> {
        let rules = Vec::from_iter(self.rules.iter().map(|(rule, _)| rule.clone()));
        let longer = with_more_rules(&rules, wrong, task, work, control)?;
        Ok(longer.and_then(|(list, grid)| Self::hypothesis(&list, &grid).formula()))
    }

    fn automaton(&self, _: &Task, alphabet: &Alphabet, budget: &mut Budget) -> Attempt<Automaton> {
        translate(&self.ltl(), alphabet.names(), alphabet.is_plain(), Finish::Reduced, budget)
    }
}
