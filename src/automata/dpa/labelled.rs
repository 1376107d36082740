//! Deterministic parity automata with labelled edges.

use rustc_hash::FxHashMap;

use super::annotations::Annotations;
use super::graph::Graph;
use super::ids::{Priority, State};
use crate::error::Result;
use crate::words::{Cube, Label, Numbering, places_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    label: u32,
    target: u32,
    pub priority: Priority,
}

impl Edge {
    pub fn new(label: usize, target: State, priority: Priority) -> Self {
        Self { label: label as u32, target: target.index() as u32, priority }
    }

    /// The place of the label in [`Automaton::labels`].
    pub fn label(self) -> usize {
        self.label as usize
    }

    pub fn target(self) -> State {
        State::new(self.target as usize)
    }
}

/// A deterministic parity automaton over valuations of named propositions.
///
/// Priorities are on edges, and a run accepts if the least one that it sees infinitely often is
/// even. A missing edge rejects. Plain letters are one proposition each, and just one is true at a
/// time. [`str::parse`] reads HOA, and [`Display`](std::fmt::Display) writes it.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub name: Option<String>,
    pub annotations: Annotations,
    pub propositions: Vec<String>,
    /// Edges share their labels, so that work on a label is done once. None is empty.
    pub labels: Numbering<Label>,
    /// Covers of long labels that are known already.
    pub covers: FxHashMap<usize, Vec<Cube>>,
    pub start: State,
    /// Where each state's edges begin, and where the last one's end.
    first_edge: Vec<usize>,
    pub edges: Vec<Edge>,
    /// Whether HOA is to have the priorities on the states. An automaton that is made from this one does not inherit it.
    pub(crate) is_marked_on_states: bool,
}

impl Automaton {
    /// An automaton that has yet to get its states from [`Self::push_state`].
    pub fn new(propositions: Vec<String>) -> Self {
        Self {
            name: None,
            annotations: Annotations::default(),
            propositions,
            labels: Numbering::default(),
            covers: FxHashMap::default(),
            start: State::INITIAL,
            first_edge: vec![0],
            edges: Vec::new(),
            is_marked_on_states: false,
        }
    }

    /// Everything but the states.
    pub fn without_states(&self) -> Self {
        Self {
            name: self.name.clone(),
            annotations: self.annotations.clone(),
            labels: self.labels.clone(),
            covers: self.covers.clone(),
            start: self.start,
            ..Self::new(self.propositions.clone())
        }
    }

    /// With what stays true of it from `origin`, which has the same language and propositions.
    pub(crate) fn in_place_of(self, origin: &Self) -> Self {
        Self { annotations: origin.annotations.for_other_states(), ..self }
    }

    pub fn push_state(&mut self, edges: impl IntoIterator<Item = Edge>) {
        self.edges.extend(edges);
        self.first_edge.push(self.edges.len());
    }

    pub fn add_label(&mut self, label: Label) -> usize {
        self.labels.insert_full(label).0
    }

    /// Notes cubes whose union is `label`. A long list is kept, since finding a better one is slow.
    pub fn suggest_cover(&mut self, label: usize, cubes: Vec<Cube>) {
        const FEW_CUBES: usize = 8;
        if cubes.len() > FEW_CUBES {
            self.covers.entry(label).or_insert(cubes);
        }
    }

    /// The number of states. They are numbered from 0.
    pub fn states(&self) -> usize {
        self.first_edge.len() - 1
    }

    /// The initial state.
    pub fn start(&self) -> usize {
        self.start.index()
    }

    /// One more than the greatest priority.
    pub fn priorities(&self) -> usize {
        self.edges.iter().map(|edge| edge.priority.value() as usize).max().unwrap_or(0) + 1
    }

    /// The names of the propositions or plain letters.
    pub fn propositions(&self) -> &[String] {
        &self.propositions
    }

    /// The numbers of the edges of `state`.
    pub(crate) fn edge_range(&self, state: State) -> std::ops::Range<usize> {
        self.first_edge[state]..self.first_edge[state.index() + 1]
    }

    pub fn edges_of(&self, state: State) -> &[Edge] {
        &self.edges[self.edge_range(state)]
    }

    pub fn graph(&self) -> Graph {
        let mut graph = Graph::default();
        for state in State::first(self.states()) {
            self.edges_of(state).iter().for_each(|edge| graph.push(state, edge.target()));
        }
        graph
    }

    /// Whether there is an edge, and none reads a valuation other than a one-hot one.
    pub fn is_one_hot(&self) -> bool {
        let one_hot = |label: &Label| label.one_hot_members(self.propositions.len()).is_some();
        let mut is_used = vec![false; self.labels.len()];
        self.edges.iter().for_each(|edge| is_used[edge.label()] = true);
        let mut used = self.labels.iter().zip(is_used).filter(|(_, is_used)| *is_used);
        !self.edges.is_empty() && used.all(|(label, _)| one_hot(label))
    }

    /// Whether it counts as over plain letters: it has two or more propositions, and each edge reads
    /// only valuations in which just one is true.
    pub fn is_plain(&self) -> bool {
        self.propositions.len() >= 2 && self.is_one_hot()
    }

    /// Its names and whether they are plain letters, as a [`JointAlphabet`](crate::words::JointAlphabet) takes them.
    pub fn alphabet(&self) -> (&[String], bool) {
        (&self.propositions, self.is_plain())
    }

    /// Its labels over `names`, which include its propositions.
    pub(crate) fn labels_over(&self, names: &[String]) -> Result<Vec<Label>> {
        let numbers = Vec::from_iter(places_of(&self.propositions, names).into_iter().flatten());
        if numbers.iter().copied().eq(0..numbers.len()) {
            return Ok(self.labels.iter().cloned().collect());
        }
        self.labels.iter().map(|label| label.renamed(&numbers)).collect()
    }

    /// Replaces the edges that agree in source, target and priority by one.
    pub fn with_parallel_edges_merged(&self) -> Result<Self> {
        let mut merged = self.without_states();
        let mut unions: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        let mut sorted = Vec::new();
        let mut row = Vec::new();
        for state in State::first(self.states()) {
            sorted.clear();
            sorted.extend(self.edges_of(state).iter().copied().enumerate());
            let outcome = |(_, edge): &(usize, Edge)| (edge.target, edge.priority);
            sorted.sort_by_key(outcome);
            for parallel in sorted.chunk_by(|a, b| outcome(a) == outcome(b)) {
                let (place, mut edge) = parallel[0];
                if parallel.len() > 1 {
                    let parts: Vec<usize> = parallel.iter().map(|(_, e)| e.label()).collect();
                    if !unions.contains_key(&parts) {
                        let labels = parts.iter().map(|&part| self.labels[part].clone()).collect();
                        unions.insert(parts.clone(), merged.add_label(Label::any(labels)?));
                    }
                    edge.label = unions[&parts] as u32;
                }
                row.push((place, edge));
            }
            row.sort_unstable_by_key(|&(place, _)| place);
            merged.push_state(row.drain(..).map(|(_, edge)| edge));
        }
        Ok(merged)
    }
}
