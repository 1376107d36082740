//! The kinds of automata that can be asked for, such as Büchi, weak or safety.
//!
//! The kind is a property of the language, and an automaton with the least priorities shows it: each component must keep
//! to the allowed range, a weak one to a single priority, and under safety no rejecting cycle may reach an accepting one.
//! For a formula, its operators often tell, and then it need not be translated.

use std::ops::Range;

use automata::{Automaton, Dpa, Error, Graph, Priority, Result, is_accepting};
use ltl::{Junction, Ltl};
use samples::Sample;

use super::options::{Acceptance, Options};

/// The kind of automaton that is asked for.
#[derive(Clone, Debug)]
pub struct Restriction {
    /// The priorities that transitions on cycles may have.
    pub priorities: Range<Priority>,
    pub weak: bool,
    /// The sign that only a sink gives: negative for safety, and positive for guarantee.
    pub by_sink: Option<bool>,
}

impl Default for Restriction {
    /// It allows every automaton.
    fn default() -> Self {
        Self {
            priorities: Priority::ACCEPTING..Priority::new(u32::MAX),
            weak: false,
            by_sink: None,
        }
    }
}

impl Restriction {
    /// Finite traces alone say nothing of what happens in the end, so they get a safety automaton. A bound
    /// may say more.
    pub fn new(options: &Options, sample: &Sample) -> Result<Self> {
        let is_finite = !options.has_bounds()
            && !sample.is_empty()
            && sample.examples.count_finite() == sample.len();
        let acceptance = match options.acceptance {
            Acceptance::Parity | Acceptance::Buchi | Acceptance::Weak if is_finite => {
                Acceptance::Safety
            }
            given => given,
        };
        let mut priorities = match acceptance {
            Acceptance::Parity => 0..u32::MAX,
            Acceptance::Buchi | Acceptance::Weak | Acceptance::Safety | Acceptance::Guarantee => {
                0..2
            }
            Acceptance::CoBuchi => 1..3,
        };
        let count = options.priorities.map_or(u32::MAX, |k| k.try_into().unwrap_or(u32::MAX));
        priorities.end = priorities.end.min(count);
        if priorities.is_empty() {
            return Err(Error::Invalid("the restrictions leave no priority to use".into()));
        }
        let by_sink = match acceptance {
            Acceptance::Safety => Some(false),
            Acceptance::Guarantee => Some(true),
            _ => None,
        };
        let weak = acceptance == Acceptance::Weak || by_sink.is_some();
        Ok(Self {
            priorities: Priority::new(priorities.start)..Priority::new(priorities.end),
            weak,
            by_sink,
        })
    }

    fn allows_all(&self) -> bool {
        self.priorities == Self::default().priorities
    }

    /// How many priorities there are to choose from.
    pub fn levels(&self) -> usize {
        Priority::within(&self.priorities).len()
    }

    /// Whether an automaton of this kind can say that a run ends, as the usual form for whole runs does.
    pub fn can_demand_an_end(&self) -> bool {
        self.by_sink.is_none() && self.levels() > 1
    }

    /// The one priority that all states but the sinks have, if that is so.
    pub fn fixed_priority(&self) -> Option<Priority> {
        self.by_sink.map(|sign| Priority::of_sign(!sign))
    }

    /// Whether a normalized automaton is of this kind, apart from its transient transitions.
    pub fn admits(&self, dpa: &Dpa) -> bool {
        self.allows_all() || self.admits_graph(Graph::of(&dpa.ts), dpa.states(), &dpa.priorities)
    }

    /// Whether the language of `automaton` is of this kind. Words that need a missing edge do not count.
    pub fn admits_automaton(&self, automaton: &Automaton) -> bool {
        if self.allows_all() {
            return true;
        }
        let normalized = automaton.clone().with_least_priorities();
        let priorities = Vec::from_iter(normalized.edges.iter().map(|edge| edge.priority));
        self.admits_graph(normalized.graph(), normalized.states(), &priorities)
    }

    /// The `priorities` of the edges must be the least that they can be.
    fn admits_graph(&self, mut graph: Graph, states: usize, priorities: &[Priority]) -> bool {
        let components = graph.cycles(&Vec::from_iter(0..graph.edges()));
        let is_allowed = |component: &Vec<usize>| {
            let used = || component.iter().map(|&edge| priorities[edge]);
            let least = used().min().expect("a component has an edge");
            let greatest = used().max().unwrap_or(least);
            // Under co-Büchi, a component that only accepts can take 2 in place of 0.
            let shift = if least < self.priorities.start { 2 } else { 0 };
            self.priorities.contains(&(greatest + shift)) && (least == greatest || !self.weak)
        };
        if !components.iter().all(is_allowed) {
            return false;
        }
        let Some(sign_of_sink) = self.by_sink else { return true };
        let with_that_sign = components.iter().map(|component| component[0]);
        let with_that_sign =
            with_that_sign.filter(|&edge| priorities[edge] == Priority::of_sign(sign_of_sink));
        let sinks = Vec::from_iter(with_that_sign.map(|edge| graph.source(edge)));
        let reachable = graph.reachable_signs(states, |edge| priorities[edge]);
        sinks.into_iter().all(|sink| !reachable[sink][usize::from(!sign_of_sink)])
    }

    /// Whether the operators of `formula` show that its language is of this kind. If not, it may still be.
    pub fn admits_syntax(&self, formula: &Ltl) -> bool {
        let is_safety = |part: &Ltl| !part.has_fixpoint(true);
        let is_guarantee = |part: &Ltl| !part.has_fixpoint(false);
        let is_recurrence = |part: &Ltl| part.negated().is_persistence();
        let parts = temporal_parts(formula);
        match self.by_sink {
            _ if self.allows_all() => true,
            _ if self.levels() == 1 => {
                matches!(formula, Ltl::Constant(accepts) if !accepts || is_accepting(self.priorities.start))
            }
            Some(false) => is_safety(formula),
            Some(true) => is_guarantee(formula),
            None if parts.iter().all(|part| is_safety(part) || is_guarantee(part)) => true,
            None if self.weak => false,
            None if self.priorities.start > Priority::ACCEPTING => formula.is_persistence(),
            // Each Büchi or co-Büchi language in a Boolean combination adds at most one priority.
            None => {
                let is_simple = |part: &&Ltl| part.is_persistence() || is_recurrence(part);
                is_recurrence(formula)
                    || (parts.iter().all(is_simple) && parts.len() + 2 <= self.levels())
            }
        }
    }

    /// Moves the priorities of an admitted automaton into the range.
    pub fn imposed_on(&self, mut dpa: Dpa) -> Dpa {
        if self.priorities.start == Priority::ACCEPTING {
            return dpa;
        }
        let raised = self.raised();
        dpa.priorities
            .iter_mut()
            .filter(|priority| **priority == Priority::ACCEPTING)
            .for_each(|priority| *priority = raised);
        dpa.minimized()
    }

    /// An admitted automaton made normalized and minimal, with its priorities in the range.
    pub fn tidied(&self, automaton: Automaton) -> Result<Automaton> {
        let automaton = if self.weak {
            automaton.with_least_priorities().with_plain_sinks()?
        } else {
            automaton
        };
        let mut automaton = automaton.tidied()?;
        if self.priorities.start == Priority::ACCEPTING {
            return Ok(automaton);
        }
        automaton
            .edges
            .iter_mut()
            .filter(|e| e.priority == Priority::ACCEPTING)
            .for_each(|e| e.priority = self.raised());
        automaton.quotient(&automaton.mealy_blocks()?)
    }

    /// The priority that replaces 0 where 0 is not allowed.
    fn raised(&self) -> Priority {
        if self.priorities.contains(&Priority::new(2)) {
            Priority::new(2)
        } else {
            Priority::REJECTING
        }
    }
}

/// The subformulas that `formula` is a Boolean combination of.
fn temporal_parts(formula: &Ltl) -> Vec<&Ltl> {
    match formula {
        Ltl::Junction(Junction::And | Junction::Or, _) | Ltl::Iff(_) => {
            formula.operands().iter().flat_map(temporal_parts).collect()
        }
        _ => vec![formula],
    }
}
