//! Rules over two steps, and the lists of them that explain a variable.

use std::sync::Arc;

use automata::words::StepSet;

use super::atoms::Term;
use super::beam::Conjunction;
use super::conditions::{Condition, under};
use super::effects::Effect;
use super::table::Time;

#[derive(Clone)]
pub(super) struct Rule {
    pub conjunction: Conjunction,
    pub effect: Arc<Effect>,
    /// The bits that it saves in the examples that no earlier rule has fixed.
    pub savings: f32,
}

impl Rule {
    /// The examples that confirm it.
    pub fn examples(&self, conditions: &[Condition]) -> StepSet {
        under(&self.effect.holds, &self.conjunction, conditions)
    }
}

#[derive(Clone, Default)]
pub(super) struct Explanation {
    pub rules: Vec<Rule>,
    /// The share of the examples in which the rules fix the value.
    pub fixed: f64,
    /// The same share among the examples in which the value changes.
    pub fixed_changes: f64,
    /// The bits that it takes to write the rules down.
    pub price: f32,
}

impl Explanation {
    /// Whether the rules fix the value nearly always. A signal that seldom changes is easy to predict in most
    /// steps, so its changes count on their own.
    pub fn is_closed(&self) -> bool {
        self.fixed >= 0.97 && self.fixed_changes >= 0.92
    }

    /// The bits that the rules save beyond their price.
    pub fn gain(&self) -> f32 {
        self.rules.iter().map(|rule| rule.savings).sum::<f32>() - self.price
    }

    /// The variables whose values the rules read in the step that they explain. Some may come twice.
    pub fn causes_now(&self, conditions: &[Condition]) -> Vec<usize> {
        let of_rule = |rule: &Rule| {
            let named = rule.conjunction.iter().map(|&place| &conditions[place]);
            let terms = named.filter(|it| it.time == Time::Now).flat_map(|it| it.atom.references());
            let copied = rule
                .effect
                .atom
                .right
                .iter()
                .filter_map(Term::reference)
                .filter(|term| !term.is_previous());
            Vec::from_iter(terms.chain(copied).map(|term| term.variable))
        };
        self.rules.iter().flat_map(of_rule).collect()
    }
}
