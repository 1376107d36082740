//! Automata that are nondeterministic in form only, made deterministic.
//!
//! Tools write edges that overlap but agree in their outcome, several starts that read different
//! letters, and labels on states, where the next letter picks among the successors.

use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use super::shapes::Shapes;
use crate::error::Result;
use crate::words::Label;

impl Automaton {
    /// An automaton for the union of the languages of `starts` whose edges do not overlap, if one
    /// of the three forms explains all overlaps. Priorities are compared but not understood.
    pub(crate) fn deterministic_form(&self, starts: &[State]) -> Result<Option<Self>> {
        let as_it_is = self.with_one_start(starts).made_disjoint()?;
        if as_it_is.is_some() {
            return Ok(as_it_is);
        }
        self.with_labels_moved_back(starts).map_or(Ok(None), |moved| moved.made_disjoint())
    }

    /// Adds a start with the edges of all `starts`, if there are several.
    fn with_one_start(&self, starts: &[State]) -> Self {
        let mut joined = self.clone();
        if starts.len() > 1 {
            joined.start = State::new(self.states());
            joined.annotations.drop_headers_of_states();
            // The first step does not recur, so any priority will do.
            let priority = self.edges.first().map_or(Priority::ACCEPTING, |edge| edge.priority);
            let edges = starts.iter().flat_map(|&start| self.edges_of(start));
            joined.push_state(edges.map(|edge| Edge::new(edge.label(), edge.target(), priority)));
        }
        joined
    }

    /// If each state has one label for all its edges: the automaton in which the edges into the
    /// state have that label instead.
    fn with_labels_moved_back(&self, starts: &[State]) -> Option<Self> {
        let label_of = |state| self.edges_of(state).first().map(|edge| edge.label());
        let has_one = |q| self.edges_of(q).iter().all(|edge| Some(edge.label()) == label_of(q));
        if !State::first(self.states()).all(has_one) {
            return None;
        }
        let into = |target, priority| Some(Edge::new(label_of(target)?, target, priority));
        let mut moved = self.without_states();
        for state in State::first(self.states()) {
            let edges = self.edges_of(state).iter();
            moved.push_state(edges.filter_map(|edge| into(edge.target(), edge.priority)));
        }
        let priority = self.edges.first()?.priority;
        moved.push_state(starts.iter().filter_map(|&start| into(start, priority)));
        moved.start = State::new(self.states());
        moved.annotations.drop_headers_of_states();
        Some(moved)
    }

    /// Merges parallel edges. In a state that no word reaches, the earlier of two edges wins.
    fn made_disjoint(&self) -> Result<Option<Self>> {
        let merged = self.with_parallel_edges_merged()?;
        let graph = merged.graph();
        let mut is_reached = vec![false; merged.states()];
        for edge in graph.reachable_edges(merged.start) {
            is_reached[graph.source(edge)] = true;
        }
        let mut result = merged.without_states();
        for (state, is_reached) in is_reached.into_iter().enumerate() {
            let mut edges = merged.edges_of(State::new(state)).to_vec();
            if !is_reached {
                let mut taken = Label::constant(false);
                for edge in std::mem::take(&mut edges) {
                    let remaining = merged.labels[edge.label()].without(&taken)?;
                    taken = taken.or(&remaining)?;
                    let label = (!remaining.is_false()).then(|| result.add_label(remaining));
                    edges.extend(label.map(|label| Edge::new(label, edge.target(), edge.priority)));
                }
            }
            result.push_state(edges);
        }
        Ok(Shapes::of(&result).clash(&result)?.is_none().then_some(result))
    }
}
