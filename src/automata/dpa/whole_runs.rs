//! Automata about whole runs, in the form that `autfilt --to-finite` expects.
//!
//! While the run marker holds, such an automaton is a finite automaton that rejects if the run never ends. A state in
//! which a run may end has an edge without the marker to a last state, which accepts while the marker stays false.

use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use crate::error::{Error, Result};
use crate::words::{Label, Numbering, RunMarker, Valuation};

impl Automaton {
    pub fn run_marker(&self) -> Result<usize> {
        RunMarker::place_in(&self.propositions).ok_or_else(|| {
            Error::Invalid(
                format!("the automaton is not about whole runs, since it has no proposition `{RunMarker}`").into(),
            )
        })
    }

    /// The complete automaton of all whole runs over the `names`.
    pub fn of_all_runs(names: &[String], run_marker: usize, has_empty_run: bool) -> Result<Self> {
        let mut runs = Self::new(names.to_vec());
        let step = runs.add_label(Label::literal(run_marker, true));
        let step = Edge::new(step, State::new(1), Priority::REJECTING);
        let nothing = runs.add_label(Label::cube(&Valuation::default().cube(names.len())));
        let end = Edge::new(nothing, State::new(2), Priority::ACCEPTING);
        runs.push_state([step].into_iter().chain(has_empty_run.then_some(end)));
        runs.push_state([step, end]);
        runs.push_state([end]);
        runs.completed_over(&[])
    }

    /// For each state, whether a run that ends there is accepted.
    pub fn final_states(&self) -> Vec<bool> {
        let nothing = Valuation::default();
        let after_end =
            Vec::from_iter(State::first(self.states()).map(|state| self.read(state, &nothing)));
        let mut verdicts = vec![None; self.states()];
        for start in State::first(self.states()) {
            let mut path = Numbering::default();
            let mut state = Some(start);
            while let Some(current) = state.filter(|&it| verdicts[it].is_none() && path.insert(it))
            {
                state = after_end[current].map(|(target, _)| target);
            }
            let verdict = state.is_some_and(|met: State| {
                let on_cycle =
                    path.iter().skip_while(|&&it| it != met).filter_map(|&it| after_end[it]);
                verdicts[met].unwrap_or_else(|| {
                    on_cycle.map(|(_, priority)| priority).min().is_some_and(super::is_accepting)
                })
            });
            path.into_iter().for_each(|state| verdicts[state] = Some(verdict));
        }
        verdicts.into_iter().map(|verdict| verdict == Some(true)).collect()
    }

    /// The smallest automaton that accepts the same whole runs, and no word in which the run marker is never false or
    /// comes back. This is the form that Spot's `autfilt --to-finite` expects.
    pub fn for_whole_runs(&self) -> Result<Self> {
        self.for_runs(true)
    }

    /// Works like [`Self::for_whole_runs`]. Unless it `keeps_empty_run`, the result rejects that.
    pub fn for_runs(&self, keeps_empty_run: bool) -> Result<Self> {
        let run_marker = Label::literal(self.run_marker()?, true);
        let is_final = self.final_states();
        let mut result = Self::new(self.propositions.clone());
        let mut in_run = Vec::new();
        for label in &self.labels {
            in_run.push(
                Some(label.and(&run_marker)?)
                    .filter(|label| !label.is_false())
                    .map(|label| result.add_label(label)),
            );
        }
        let last = State::new(self.states() + 1);
        let ending = Edge::new(result.add_label(run_marker.not()), last, Priority::ACCEPTING);
        // The start comes once more, since only there can a run be empty.
        let states = State::first(self.states())
            .map(|state| (state, true))
            .chain([(self.start, keeps_empty_run)]);
        for (state, may_end) in states {
            let step = |edge: &Edge| {
                Some(Edge::new(in_run[edge.label()]?, edge.target(), Priority::REJECTING))
            };
            result.push_state(
                self.edges_of(state)
                    .iter()
                    .filter_map(step)
                    .chain((is_final[state] && may_end).then_some(ending)),
            );
        }
        result.push_state([ending]);
        result.start = State::new(self.states());
        // With these priorities, states that accept the same runs also output the same.
        let result = result.renumbered()?.trimmed()?;
        let mut result =
            result.quotient(&result.mealy_blocks()?)?.with_least_priorities().renumbered()?;
        result.name.clone_from(&self.name);
        Ok(result)
    }
}
