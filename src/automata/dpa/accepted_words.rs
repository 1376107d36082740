//! Random words that a labelled automaton accepts, however rare they are.
//!
//! A word first wanders among the states that accept something, and keeps out of sinks, where all words look
//! alike. It then takes a shortest way to a *region*: a strongly connected set of edges whose least priority is
//! even. Its loop is a round trip in the region through an edge with that priority.

use std::collections::VecDeque;

use fastrand::Rng;

use super::graph::Graph;
use super::ids::{State, is_accepting};
use super::labelled::Automaton;
use crate::words::Valuation;

/// The most steps that a spoke wanders, and that a loop does.
const LONGEST_SPOKE: usize = 8;
const LONGEST_DETOUR: usize = 4;

/// The edges are numbered as in the automaton, and ascend.
struct Region {
    edges: Vec<usize>,
    /// Those of the edges that have the least priority.
    anchors: Vec<usize>,
}

pub struct AcceptedWords<'a> {
    automaton: &'a Automaton,
    graph: Graph,
    regions: Vec<Region>,
    /// For each state, the regions that it is in.
    regions_of: Vec<Vec<usize>>,
    /// For each state, the steps to a region. It is `None` if the state accepts no word.
    distances: Vec<Option<usize>>,
    is_sink: Vec<bool>,
    random: Rng,
}

impl<'a> AcceptedWords<'a> {
    pub fn new(automaton: &'a Automaton, random: Rng) -> Self {
        let mut graph = automaton.graph();
        let regions = regions(automaton, &mut graph);
        let mut regions_of = vec![Vec::new(); automaton.states()];
        for (number, region) in regions.iter().enumerate() {
            for edges in region.edges.chunk_by(|&a, &b| graph.source(a) == graph.source(b)) {
                regions_of[graph.source(edges[0])].push(number);
            }
        }
        let distances = distances(&graph, &regions_of);
        let is_sink = |state| automaton.edges_of(state).iter().all(|edge| edge.target() == state);
        let is_sink = State::first(automaton.states()).map(is_sink).collect();
        Self { automaton, graph, regions, regions_of, distances, is_sink, random }
    }

    /// The letters of an accepted lasso, and the length of its spoke. `None` if no word is accepted.
    pub fn lasso(&mut self) -> Option<(Vec<Valuation>, usize)> {
        let mut state = self.automaton.start;
        self.distances[state]?;
        let mut edges = Vec::new();
        let mut wandering = self.below(LONGEST_SPOKE + 1);
        while wandering > 0 || self.distances[state] != Some(0) {
            let choices = self.choices(state, wandering > 0);
            wandering = if self.is_sink[state] { 0 } else { wandering.saturating_sub(1) };
            let edge = choices[self.below(choices.len())];
            edges.push(edge);
            state = self.graph.target(edge);
        }
        let spoke = edges.len();
        edges.extend(self.round_trip(state));
        let Self { automaton, random, .. } = self;
        let letter = |edge: usize| {
            let label = &automaton.labels[automaton.edges[edge].label()];
            label.draw(automaton.propositions.len(), random)
        };
        Some((edges.into_iter().map(letter).collect(), spoke))
    }

    /// The result is the same on every platform.
    fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    /// The edges that a spoke may take from `state`.
    fn choices(&self, state: State, is_wandering: bool) -> Vec<usize> {
        let distance = |edge: usize| self.distances[self.graph.target(edge)];
        let mut edges = Vec::from_iter(self.automaton.edge_range(state));
        edges.retain(|&edge| distance(edge).is_some());
        let avoids_sinks = |edge: &usize| !self.is_sink[self.graph.target(*edge)];
        if !is_wandering {
            edges.retain(|&edge| distance(edge) < self.distances[state]);
        } else if edges.iter().any(avoids_sinks) {
            edges.retain(avoids_sinks);
        }
        edges
    }

    /// The edges of an accepting loop that begins and ends in `home`.
    fn round_trip(&mut self, home: State) -> Vec<usize> {
        let choice = self.below(self.regions_of[home].len());
        let region = self.regions_of[home][choice];
        let mut edges = Vec::new();
        let mut state = home;
        for _ in 0..self.below(LONGEST_DETOUR + 1) {
            let choice = self.below(self.edges_in(region, state).len());
            let edge = self.edges_in(region, state)[choice];
            edges.push(edge);
            state = self.graph.target(edge);
        }
        let anchors = &self.regions[region].anchors;
        let is_anchor = |edge: usize| anchors.binary_search(&edge).is_ok();
        let rotation = self.random.u32(..) as usize;
        if !edges.iter().copied().any(is_anchor) {
            edges.extend(self.way(region, state, rotation, is_anchor));
        }
        let state = edges.last().map_or(home, |&edge| self.graph.target(edge));
        if state != home {
            edges.extend(self.way(region, state, rotation, |edge| self.graph.target(edge) == home));
        }
        edges
    }

    fn edges_in(&self, region: usize, state: State) -> &[usize] {
        let edges = &self.regions[region].edges;
        let range = self.automaton.edge_range(state);
        let [start, end] = [range.start, range.end].map(|it| edges.partition_point(|&e| e < it));
        &edges[start..end]
    }

    /// A shortest way within the `region` whose last edge `is_wanted`. The `rotation` chooses among such ways.
    fn way(
        &self,
        region: usize,
        from: State,
        rotation: usize,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut entered_by = rustc_hash::FxHashMap::from_iter([(from, None)]);
        let mut queue = VecDeque::from([from]);
        while let Some(state) = queue.pop_front() {
            let edges = self.edges_in(region, state);
            let (early, late) = edges.split_at(rotation % edges.len());
            for &edge in late.iter().chain(early) {
                if is_wanted(edge) {
                    let earlier = |&edge: &usize| entered_by[&self.graph.source(edge)];
                    let mut way = Vec::from_iter(std::iter::successors(Some(edge), earlier));
                    way.reverse();
                    return way;
                }
                entered_by.entry(self.graph.target(edge)).or_insert_with(|| {
                    queue.push_back(self.graph.target(edge));
                    Some(edge)
                });
            }
        }
        unreachable!("a region is strongly connected")
    }
}

/// Each component is a region if its least priority is even. Without the edges of that priority, it may hold more.
fn regions(automaton: &Automaton, graph: &mut Graph) -> Vec<Region> {
    let priority = |edge: usize| automaton.edges[edge].priority;
    let mut regions = Vec::new();
    let mut pending = graph.cycles(&Vec::from_iter(0..graph.edges()));
    while let Some(edges) = pending.pop() {
        let least =
            edges.iter().map(|&edge| priority(edge)).min().expect("a component has an edge");
        let (anchors, others): (Vec<_>, Vec<_>) =
            edges.iter().partition(|&&edge| priority(edge) == least);
        pending.extend(graph.cycles(&others));
        if is_accepting(least) {
            regions.push(Region { edges, anchors });
        }
    }
    regions
}

/// For each state, the steps to one that is in a region.
fn distances(graph: &Graph, regions_of: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut sources = vec![Vec::new(); regions_of.len()];
    (0..graph.edges()).for_each(|edge| sources[graph.target(edge)].push(graph.source(edge)));
    let mut distances = Vec::from_iter(regions_of.iter().map(|all| (!all.is_empty()).then_some(0)));
    let mut queue = VecDeque::from_iter(
        State::first(regions_of.len()).filter(|&state| distances[state].is_some()),
    );
    while let Some(state) = queue.pop_front() {
        for &source in &sources[state] {
            if distances[source].is_none() {
                distances[source] = distances[state].map(|distance| distance + 1);
                queue.push_back(source);
            }
        }
    }
    distances
}
