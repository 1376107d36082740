//! Whether all instances of a word with open letters get its sign.
//!
//! The runs on the instances are the paths of a product of the automaton with the word's positions. A
//! cycle of the other sign there, or a last state with the other verdict, shows a wrong one.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::ids::{Priority, State, is_accepting};
use super::labelled::{Automaton, Edge};
use super::table::recurring_priority;
use crate::words::{Label, Lasso, Letter, Numbering};

/// Runs an automaton on all instances of a word, whose letters are places in a list of labels.
pub struct OpenRunner {
    /// Complete.
    pub automaton: Automaton,
    live: Vec<bool>,
}

/// The edge and the open letter of each step, for a spoke and a cycle.
pub type OpenRun = [Vec<(Edge, Letter)>; 2];

/// A cache of whether an edge's label and an open letter have a valuation in common.
pub struct Overlaps<'a> {
    letters: &'a [Label],
    known: FxHashMap<(usize, Letter), bool>,
}

impl<'a> Overlaps<'a> {
    pub fn of(letters: &'a [Label]) -> Self {
        Self { letters, known: FxHashMap::default() }
    }
}

impl OpenRunner {
    pub fn new(automaton: &Automaton) -> Self {
        let automaton = automaton.with_sink().ok().flatten().unwrap_or_else(|| automaton.clone());
        Self { live: automaton.live_states(), automaton }
    }

    /// The verdict on all instances of `word`, unless they differ.
    pub fn verdict(&self, word: &Lasso, letters: &[Label]) -> Option<bool> {
        let overlaps = &mut Overlaps::of(letters);
        self.verdict_of_one_run(word, overlaps).or_else(|| {
            let [rejects, accepts] =
                [false, true].map(|it| self.run_with(it, word, overlaps).is_some());
            (rejects != accepts).then_some(accepts)
        })
    }

    /// The edges of `state` that read some valuation of `letter`.
    fn edges_for(
        &self,
        state: State,
        letter: Letter,
        overlaps: &mut Overlaps,
    ) -> impl Iterator<Item = Edge> {
        self.automaton.edges_of(state).iter().copied().filter(move |edge| {
            let label = &self.automaton.labels[edge.label()];
            let overlap = || label.intersects(&overlaps.letters[letter]) != Ok(false);
            *overlaps.known.entry((edge.label(), letter)).or_insert_with(overlap)
        })
    }

    /// The verdict on `word`, if all its instances take the same edges. That is usual, and needs no graph.
    pub fn verdict_of_one_run(&self, word: &Lasso, overlaps: &mut Overlaps) -> Option<bool> {
        let mut is_shared = true;
        let mut step = |state: State, letter: Letter| {
            let mut edges = self.edges_for(state, letter, overlaps);
            let first = edges.next();
            is_shared &= first.is_some() && edges.next().is_none();
            first.map_or((state, Priority::REJECTING), |edge| (edge.target(), edge.priority))
        };
        let start = self.automaton.start;
        let verdict = match word.is_finite() {
            true => self.live[word.letters().iter().fold(start, |state, &it| step(state, it).0)],
            false => is_accepting(recurring_priority(start, word, step)),
        };
        is_shared.then_some(verdict)
    }

    /// The run on some instances of `word` that get this `verdict`.
    pub fn run_with(
        &self,
        verdict: bool,
        word: &Lasso,
        overlaps: &mut Overlaps,
    ) -> Option<OpenRun> {
        let Self { automaton, live, .. } = self;
        let mut nodes = Numbering::from_iter([(automaton.start, 0)]);
        let mut graph = Graph::default();
        let mut steps = Vec::new();
        let mut source = 0;
        let mut last_node = None;
        while let Some(&(state, position)) = nodes.get_index(source) {
            let Some(&letter) = word.letters().get(position) else {
                last_node = last_node.or((live[state] == verdict).then_some(State::new(source)));
                source += 1;
                continue;
            };
            for edge in self.edges_for(state, letter, overlaps) {
                let target = nodes.insert_full((edge.target(), word.next_position(position))).0;
                graph.push(State::new(source), State::new(target));
                steps.push((edge, letter));
            }
            source += 1;
        }
        let all = Vec::from_iter(0..steps.len());
        let priority = |edge: usize| steps[edge].0.priority;
        let mut fitting = Numbering::from_iter(all.iter().map(|&edge| priority(edge)));
        fitting.retain(|&least| is_accepting(least) == verdict && !word.is_finite());
        let cycle = fitting.into_iter().find_map(|least| {
            let above = Vec::from_iter(all.iter().copied().filter(|&edge| priority(edge) >= least));
            graph.cycles(&above).into_iter().find_map(|component| {
                let first = *component.iter().find(|&&edge| priority(edge) == least)?;
                let back = path(&graph, &component, graph.target(first), graph.source(first));
                Some([vec![first], back].concat())
            })
        });
        let end = cycle.as_ref().map(|edges| graph.source(edges[0])).or(last_node)?;
        let parts = [path(&graph, &all, State::INITIAL, end), cycle.unwrap_or_default()];
        Some(parts.map(|edges| edges.into_iter().map(|edge| steps[edge]).collect()))
    }
}

/// A shortest way over the ascending `edges`, which must exist.
fn path(graph: &Graph, edges: &[usize], from: State, to: State) -> Vec<usize> {
    let mut entered_by = FxHashMap::default();
    let mut queue = VecDeque::from([from]);
    while let Some(state) = queue.pop_front().filter(|&state| state != to) {
        let outgoing = &edges[edges.partition_point(|&edge| graph.source(edge) < state)..];
        for &edge in outgoing.iter().take_while(|&&edge| graph.source(edge) == state) {
            let target = graph.target(edge);
            if target != from && *entered_by.entry(target).or_insert(edge) == edge {
                queue.push_back(target);
            }
        }
    }
    let before = |edge: &usize| entered_by.get(&graph.source(*edge)).copied();
    let mut way = Vec::from_iter(std::iter::successors(entered_by.get(&to).copied(), before));
    way.reverse();
    way
}
