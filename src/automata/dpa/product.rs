//! Boolean combinations of complete automata.
//!
//! They run side by side, and each edge of the product is marked with the priority of each factor. "All factors
//! accept" is then a condition on those marks, which `to_parity` turns into one parity condition.
//!
//! Once a factor is in a sink that decides the whole, as a rejecting sink does under "and", the others no longer
//! matter. All such states are one sink, and their edges are not multiplied out.

use rustc_hash::FxHashMap;

use super::acceptance::{Colour, Condition, MarkedAutomaton};
use super::ids::{Priority, State, is_accepting};
use super::labelled::{Automaton, Edge};
use crate::error::Result;
use crate::search::{Attempt, Budget};
use crate::words::{Label, Numbering, Operator, Term};

/// The work of one edge, from its making to its final priority, and of one node of a new label.
const EDGE_WORK: usize = 100;
const NODE_WORK: usize = 20;

/// The intersections of labels, each worked out once.
#[derive(Default)]
struct Meets {
    labels: Numbering<Label>,
    known: FxHashMap<[usize; 2], Option<usize>>,
    work: usize,
}

impl Meets {
    fn of(&mut self, left: usize, right: usize) -> Result<Option<usize>> {
        if let Some(&known) = self.known.get(&[left, right]) {
            return Ok(known);
        }
        let meet = self.labels[left].and(&self.labels[right])?;
        self.work +=
            NODE_WORK * (self.labels[left].size() + self.labels[right].size() + meet.size());
        let meet = (!meet.is_false()).then(|| self.labels.insert_full(meet).0);
        self.known.insert([left, right], meet);
        Ok(meet)
    }
}

/// One of the automata.
struct Factor<'a> {
    automaton: &'a Automaton,
    /// The numbers of its labels among the [`Meets`].
    labels: Vec<usize>,
    /// By state: whether it is a sink that decides the whole.
    decides: Vec<bool>,
    /// The acceptance set of its priority 0. The others follow.
    first_set: usize,
}

impl Factor<'_> {
    /// Appends the condition that it accepts, or else that it rejects.
    fn add_condition(&self, accepts: bool, condition: &mut Condition) {
        let mut priorities = Vec::from_iter(self.automaton.edges.iter().map(|edge| edge.priority));
        priorities.sort_unstable();
        priorities.dedup();
        let is_wanted = |priority: Priority| is_accepting(priority) == accepts;
        condition.formula.0.extend(priorities.pop().map(|last| Term::Constant(is_wanted(last))));
        for &priority in priorities.iter().rev() {
            override_by(condition, self.first_set + priority.value() as usize, is_wanted(priority));
        }
    }
}

/// Gives the formula that `condition` ends with this `verdict` whenever `set` recurs.
fn override_by(condition: &mut Condition, set: usize, verdict: bool) {
    let colour = condition.colours.insert_full(Colour { set, complemented: false }).0;
    condition.formula.0.push(Term::Atom(colour));
    match verdict {
        true => condition.formula.0.extend([Term::Not, Term::Binary(Operator::Or)]),
        false => condition.formula.0.push(Term::Binary(Operator::And)),
    }
}

/// `operator` is "and", "or", or for two factors "iff". Set 0 is that of the deciding sink.
fn condition_of(factors: &[Factor], operator: Operator) -> Condition {
    let mut condition = Condition::default();
    let join = |accepts, operator, condition: &mut Condition| {
        for (place, factor) in factors.iter().enumerate() {
            factor.add_condition(accepts, condition);
            condition.formula.0.extend((place > 0).then_some(Term::Binary(operator)));
        }
    };
    if operator == Operator::Iff {
        [true, false].into_iter().for_each(|accepts| join(accepts, Operator::And, &mut condition));
        condition.formula.0.push(Term::Binary(Operator::Or));
    } else {
        join(true, operator, &mut condition);
        override_by(&mut condition, 0, operator == Operator::Or);
    }
    condition
}

impl Automaton {
    /// `operator` is "and", "or", or for two `automata` "iff". They must be complete, and have the same
    /// propositions.
    pub fn product(automata: &[Self], operator: Operator, budget: &mut Budget) -> Attempt<Self> {
        let mut meets = Meets::default();
        let mut factors = Vec::new();
        let mut first_set = 1;
        let everything = meets.labels.insert_full(Label::constant(true)).0;
        for automaton in automata {
            let decides = |state| {
                let is_decisive = |edge: &Edge| {
                    edge.target() == state
                        && is_accepting(edge.priority) == (operator == Operator::Or)
                };
                operator != Operator::Iff && automaton.edges_of(state).iter().all(is_decisive)
            };
            let labels = automaton
                .labels
                .iter()
                .map(|label| meets.labels.insert_full(label.clone()).0)
                .collect();
            factors.push(Factor {
                automaton,
                labels,
                decides: State::first(automaton.states()).map(decides).collect(),
                first_set,
            });
            first_set += automaton.priorities();
        }
        let mut structure = Self::new(automata[0].propositions.clone());
        let mut marks = Numbering::from_iter([vec![0]]);
        // The deciding sink has no states of the factors.
        let mut states =
            Numbering::from_iter([Vec::from_iter(automata.iter().map(|factor| factor.start))]);
        while let Some(sources) = states.get_index(structure.states()) {
            let mut open = vec![(everything, Vec::new(), Vec::new())];
            let mut decided = Vec::new();
            for (factor, &source) in factors.iter().zip(sources) {
                for (label, targets, sets) in std::mem::take(&mut open) {
                    for edge in factor.automaton.edges_of(source) {
                        let Some(label) = meets.of(label, factor.labels[edge.label()])? else {
                            continue;
                        };
                        let set = factor.first_set + edge.priority.value() as usize;
                        match factor.decides[edge.target()] {
                            true => decided.push(label),
                            false => open.push((
                                label,
                                [&targets[..], &[edge.target()]].concat(),
                                [&sets[..], &[set]].concat(),
                            )),
                        }
                    }
                    budget.spend(
                        EDGE_WORK
                            + factor.automaton.edges_of(source).len()
                            + std::mem::take(&mut meets.work),
                    )?;
                }
            }
            budget.spend(EDGE_WORK * open.len())?;
            let edges = open
                .into_iter()
                .chain(decided.into_iter().map(|label| (label, Vec::new(), Vec::new())));
            let row = Vec::from_iter(edges.map(|(label, targets, sets): (_, _, Vec<usize>)| {
                let entry = if sets.is_empty() { 0 } else { marks.insert_full(sets).0 };
                let label = structure.add_label(meets.labels[label].clone());
                Edge::new(
                    label,
                    State::new(states.insert_full(targets).0),
                    Priority::new(entry as u32),
                )
            }));
            structure.push_state(row);
            budget.control.limits.check("the product", states.len(), structure.edges.len())?;
        }
        let condition = Condition { sets: first_set, ..condition_of(&factors, operator) };
        let result =
            MarkedAutomaton { structure, marks, condition }.into_parity(&budget.control.limits)?;
        budget.spend(EDGE_WORK * result.edges.len())?;
        Ok(result)
    }

    /// The automaton for the other words. This one must be complete.
    pub fn complemented(mut self) -> Self {
        self.edges.iter_mut().for_each(|edge| edge.priority = edge.priority + 1);
        self.with_least_priorities()
    }

    /// Whether all cycles of a component have one sign. The priorities must be the least.
    pub fn is_weak(&self) -> bool {
        let components = self.graph().cycles(&Vec::from_iter(0..self.edges.len()));
        components.iter().all(|edges| {
            edges.iter().all(|&edge| self.edges[edge].priority == self.edges[edges[0]].priority)
        })
    }
}
