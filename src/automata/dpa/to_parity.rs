//! From any acceptance condition to min-even parity.
//!
//! Many conditions are parity in all but form: `Inf(a) | (Fin(b) & Inf(c))` asks about `a` first, then about `b`, then
//! about `c`. Such a *chain* only needs a priority for each set, here 0, 1 and 2, and 3 for the other edges. The states
//! stay as they are. Any other condition goes through the alternating cycle decomposition in `acd`.

use super::acceptance::{Condition, MarkedAutomaton};
use super::ids::{Priority, least_priority};
use super::labelled::Automaton;
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Operator, Term};

/// A parity condition: the first colour of the list that recurs gives the verdict.
struct Chain {
    /// Colours with their verdicts, the most significant last.
    links: Vec<(usize, bool)>,
    otherwise: bool,
}

impl Chain {
    /// `self | other` if `verdict`, else `self & other`, provided that is a chain again.
    fn combined(self, other: Self, verdict: bool) -> Option<Self> {
        let is_constant = |chain: &Self| chain.links.is_empty() && chain.otherwise == verdict;
        // `Inf(a) | Inf(b) | …` overrides whatever it is joined to by "or"; dually for `Fin`.
        let overrides = |chain: &Self| {
            chain.otherwise != verdict && chain.links.iter().all(|link| link.1 == verdict)
        };
        if is_constant(&self) || is_constant(&other) {
            return Some(Self { links: Vec::new(), otherwise: verdict });
        }
        let (short, long) =
            if self.links.len() <= other.links.len() { (self, other) } else { (other, self) };
        let (top, mut rest) = if overrides(&short) { (short, long) } else { (long, short) };
        overrides(&top).then(|| {
            rest.links.extend(top.links);
            rest
        })
    }
}

impl Condition {
    /// The formula as a parity condition, if it has that form in any order of its operands.
    fn chain(&self) -> Option<Chain> {
        let mut stack: Vec<Chain> = Vec::new();
        for &term in &self.formula.0 {
            let chain = match term {
                Term::Constant(otherwise) => Chain { links: Vec::new(), otherwise },
                Term::Atom(colour) => Chain { links: vec![(colour, false)], otherwise: true },
                Term::Not => {
                    Chain { links: vec![(stack.pop()?.links[0].0, true)], otherwise: false }
                }
                Term::Binary(operator) => {
                    let right = stack.pop()?;
                    stack.pop()?.combined(right, operator == Operator::Or)?
                }
                Term::Alias(_) => return None,
            };
            stack.push(chain);
        }
        stack.pop()
    }
}

impl MarkedAutomaton {
    /// The parity automaton for the same language. A parity condition keeps the transition
    /// structure, and a min-even one the priorities too.
    pub fn into_parity(self, limits: &Limits) -> Result<Automaton> {
        let Some(chain) = self.condition.chain() else {
            return super::acd::transform(&self, limits);
        };
        let mut levels = indexmap::IndexMap::new();
        let mut floor = Priority::ACCEPTING;
        for &(colour, verdict) in chain.links.iter().rev() {
            floor = least_priority(floor, verdict);
            levels.entry(self.condition.colours[colour]).or_insert(floor);
        }
        let priority = |marks: &Vec<usize>| {
            let level = levels.iter().find(|(colour, _)| colour.is_on(marks));
            level.map_or(least_priority(floor, chain.otherwise), |(_, &priority)| priority)
        };
        let priorities: Vec<Priority> = self.marks.iter().map(priority).collect();
        let mut automaton = self.structure;
        for edge in &mut automaton.edges {
            edge.priority = priorities[edge.priority.value() as usize];
        }
        Ok(automaton)
    }
}
