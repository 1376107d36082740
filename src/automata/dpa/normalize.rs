//! The pointwise least priorities that keep the language of a transition structure (Carton and
//! Maceiras, "Computing the Rabin index of a parity automaton"; section 2 of the paper).
//!
//! Takes time linear in the edges for each priority. Edges that lie on no reachable cycle get 0.

use rustc_hash::FxHashMap;

use super::graph::{Graph, components};
use super::ids::{Priority, State, is_accepting, least_priority};
use super::labelled::Automaton;
use super::table::Dpa;
use crate::words::Letter;

pub(super) fn least_priorities(mut graph: Graph, start: State, old: &[Priority]) -> Vec<Priority> {
    let mut new = vec![Priority::ACCEPTING; old.len()];
    let mut pending = vec![(graph.reachable_edges(start), Priority::ACCEPTING)];
    while let Some((edges, floor)) = pending.pop() {
        for mut cycle in graph.cycles(&edges) {
            let least = cycle.iter().map(|&edge| old[edge]).min().expect("a cycle has an edge");
            let priority = least_priority(floor, is_accepting(least));
            cycle.iter().for_each(|&edge| new[edge] = priority);
            // Only cycles above the least priority of the other parity can have the other verdict.
            let others = cycle
                .iter()
                .map(|&edge| old[edge])
                .filter(|&p| is_accepting(p) != is_accepting(least));
            if let Some(threshold) = others.min() {
                cycle.retain(|&edge| old[edge] >= threshold);
                pending.push((cycle, priority));
            }
        }
    }
    new
}

impl Dpa {
    pub fn normalized(mut self) -> Self {
        self.priorities = least_priorities(Graph::of(&self.ts), State::INITIAL, &self.priorities);
        self
    }

    /// The reachable transitions that have the least priority of some cycle.
    pub fn transitions_on_own_cycles(&self) -> Vec<usize> {
        let mut graph = Graph::of(&self.ts);
        let mut found = Vec::new();
        let mut pending = vec![graph.reachable_edges(State::INITIAL)];
        while let Some(edges) = pending.pop() {
            for mut cycle in graph.cycles(&edges) {
                let least = cycle.iter().map(|&edge| self.priorities[edge]).min();
                found.extend(cycle.extract_if(.., |edge| Some(self.priorities[*edge]) == least));
                pending.push(cycle);
            }
        }
        found
    }

    /// The same language with least priorities and no two states that output the same. Each of
    /// the two reductions can make room for the other.
    pub fn reduced(mut self) -> Self {
        loop {
            let states = self.states();
            self = self.normalized().minimized();
            if self.states() == states {
                return self;
            }
        }
    }

    /// As [`Self::reduced`], but a state on no cycle also gives way to one with the same targets. Its
    /// priorities do not matter, which Mealy minimization cannot know.
    pub fn reduced_further(self) -> Self {
        let mut dpa = self.reduced();
        let letters = dpa.letters();
        let component = components(&dpa.ts);
        let targets =
            |state: State| Vec::from_iter(Letter::first(letters).map(|a| dpa.ts.next(state, a)));
        let recurs =
            |&state: &State| targets(state).iter().any(|&q| component[q] == component[state]);
        let (recurring, passing): (Vec<State>, Vec<State>) =
            State::first(dpa.states()).partition(recurs);
        let twins =
            FxHashMap::from_iter(recurring.into_iter().map(|state| (targets(state), state)));
        let pairs =
            Vec::from_iter(passing.into_iter().filter_map(|q| Some((q, *twins.get(&targets(q))?))));
        for &(state, twin) in &pairs {
            dpa.priorities.copy_within(
                twin.index() * letters..(twin.index() + 1) * letters,
                state.index() * letters,
            );
        }
        if pairs.is_empty() { dpa } else { dpa.minimized().reduced() }
    }
}

impl Automaton {
    /// The same states with the least priorities that keep the language. Edges that then differ only
    /// in their labels become one.
    #[must_use]
    pub fn normalized(self) -> Self {
        let normalized = self.with_least_priorities();
        // If a union outgrows the limit on labels, the edges are as good apart.
        normalized.with_parallel_edges_merged().unwrap_or(normalized)
    }

    pub fn with_least_priorities(mut self) -> Self {
        let old: Vec<Priority> = self.edges.iter().map(|edge| edge.priority).collect();
        let new = least_priorities(self.graph(), self.start, &old);
        self.edges.iter_mut().zip(new).for_each(|(edge, priority)| edge.priority = priority);
        self
    }
}
