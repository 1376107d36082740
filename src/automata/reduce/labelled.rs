//! Trial merges on labelled edges, for automata whose letter classes are too many for a table.
//!
//! All edges into a state are led to another that seems to have its language. The merge stays if `refit` finds
//! priorities with which the new structure accepts the old language.

use super::of_labels::rough_classes;
use crate::dpa::{Automaton, State};
use crate::search::{Attempt, Budget};

/// Lets states of the complete `automaton` give way to others, for as long as priorities fit that.
pub(super) fn merge_pairs(automaton: &mut Automaton, budget: &mut Budget) -> Attempt<()> {
    let mut state = automaton.states();
    let mut class_of = rough_classes(automaton)?;
    let mut overlaps = Default::default();
    let limits = budget.control.limits.for_products(automaton.edges.len(), budget.left());
    while state > 0 {
        state -= 1;
        for other in State::first(automaton.states())
            .filter(|&other| other != State::new(state) && class_of[other] == class_of[state])
        {
            let merged = automaton.redirected(|target| {
                Some(if target == State::new(state) { other } else { target })
            });
            let mut work = 10 * automaton.labels.len() + automaton.edges.len();
            let fitted = automaton.refitted(merged, &mut overlaps, &limits, &mut work)?;
            if let Some(fitted) = fitted {
                *automaton = fitted.tidied()?;
                state = state.min(automaton.states());
                overlaps = Default::default();
                class_of = rough_classes(automaton)?;
                budget.spend(work + 1000 * automaton.edges.len())?;
                break;
            }
            budget.spend(work)?;
        }
    }
    Ok(())
}
