//! The kinds of automata that can be asked for.

use std::ops::Range;

use super::options::{Acceptance, Options};
use crate::automata::{Automaton, Dpa, Priority, State, components, is_accepting};
use crate::error::{Error, Result};
use crate::words::{Example, Sample};

/// The kind of automaton that is asked for.
#[derive(Clone, Debug)]
pub(crate) struct Restriction {
    /// The priorities that transitions on cycles may have.
    pub priorities: Range<Priority>,
    pub weak: bool,
    /// The sign that only a sink gives: negative for safety, and positive for guarantee.
    pub by_sink: Option<bool>,
}

impl Restriction {
    /// Finite traces alone say nothing of what happens in the end, so they get a safety automaton.
    pub fn new(options: &Options, sample: &Sample) -> Result<Self> {
        let is_finite = !sample.is_empty() && sample.examples.count_finite() == sample.len();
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

    pub fn allows_all(&self) -> bool {
        self.priorities == (Priority::ACCEPTING..Priority::new(u32::MAX))
    }

    pub fn allows_safety(&self) -> bool {
        self.levels() > 1 && self.by_sink != Some(true)
    }

    /// How many priorities there are to choose from.
    pub fn levels(&self) -> usize {
        Priority::within(&self.priorities).len()
    }

    /// A word that no automaton of the kind gets right. Finitely many lassos differ in a finite
    /// prefix, so any sample has a safety and a guarantee automaton unless a sign has no priority.
    pub fn ruled_out_by(&self, sample: &Sample) -> Option<Example> {
        let only = Some(is_accepting(self.priorities.start)).filter(|_| self.levels() == 1)?;
        sample.examples.iter().find(|example| example.positive != only)
    }

    /// The one priority that all states but the sinks have, if that is so.
    pub fn fixed_priority(&self) -> Option<Priority> {
        self.by_sink.map(|sign| Priority::of_sign(!sign))
    }

    /// Whether a normalized automaton is of this kind, apart from its transient transitions.
    pub fn admits(&self, dpa: &Dpa) -> bool {
        let component = components(&dpa.ts);
        if self.by_sink.is_some_and(|sign| leaves_sign(dpa, &component, sign)) {
            return false;
        }
        let mut priority_of = vec![None; dpa.states()];
        State::first(dpa.states()).all(|state| {
            let own = component[state];
            dpa.row(state).filter(|&(target, _)| component[target] == own).all(|(_, priority)| {
                let first = *priority_of[own].get_or_insert(priority);
                // Under co-Büchi, a component that only accepts can take 2 in place of 0.
                let is_shifted = priority < self.priorities.start || first < self.priorities.start;
                let is_uniform = first == priority;
                let priority = if is_shifted { priority + 2 } else { priority };
                self.priorities.contains(&priority) && (is_uniform || !(self.weak || is_shifted))
            })
        })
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

    /// What stands for priority 0 where that is not allowed.
    fn raised(&self) -> Priority {
        if self.priorities.contains(&Priority::new(2)) {
            Priority::new(2)
        } else {
            Priority::REJECTING
        }
    }
}

/// Whether a run can go from a cycle with the `sign` on to one with the other.
fn leaves_sign(dpa: &Dpa, component: &[usize], sign: bool) -> bool {
    let mut states: Vec<State> = State::first(dpa.states()).collect();
    states.sort_by_key(|&state| component[state]);
    // By component: whether it has a cycle with the sign, and whether it reaches one with the other.
    let mut found = vec![[false; 2]; dpa.states()];
    for state in states {
        let own = component[state];
        for (target, priority) in dpa.row(state) {
            if component[target] == own {
                found[own][usize::from(is_accepting(priority) != sign)] = true;
            } else {
                found[own][1] |= found[component[target]][1];
            }
        }
    }
    found.contains(&[true; 2])
}
