//! Mealy minimization on labelled edges, for automata whose letter classes are too many.
//!
//! Blocks are split by the edges of their states, in rounds. As in Hopcroft's algorithm the largest part of
//! a block keeps its number, so a round looks only at the predecessors of the smaller parts.

use rustc_hash::FxHashMap;

use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use crate::error::Result;
use crate::words::{Label, Numbering};

/// The unions of lists of labels, each worked out once.
struct Unions {
    labels: Numbering<Label>,
    known: FxHashMap<Vec<usize>, usize>,
}

impl Unions {
    /// One edge for each block and priority that `edges` lead to, in that order.
    fn row(&mut self, edges: &[Edge], block_of: &[usize]) -> Result<Vec<(usize, Priority, usize)>> {
        let mut parts =
            Vec::from_iter(edges.iter().map(|e| (block_of[e.target()], e.priority, e.label())));
        parts.sort_unstable();
        let union = |same: &[(usize, Priority, usize)]| {
            let (block, priority, mut label) = same[0];
            if same.len() > 1 {
                let list: Vec<usize> = same.iter().map(|part| part.2).collect();
                if !self.known.contains_key(&list) {
                    let all =
                        Label::any(list.iter().map(|&part| self.labels[part].clone()).collect())?;
                    self.known.insert(list.clone(), self.labels.insert_full(all).0);
                }
                label = self.known[&list];
            }
            Ok((block, priority, label))
        };
        parts.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).map(union).collect()
    }
}

/// The same partition, with its blocks numbered by their first states.
fn numbered_in_order(block_of: &[usize]) -> Vec<usize> {
    let mut numbers = Numbering::default();
    block_of.iter().map(|&block| numbers.insert_full(block).0).collect()
}

/// A state whose edges may have changed: its block, the number of its row of edges, and itself.
type Touched = (usize, usize, State);

struct Blocks {
    block_of: Vec<usize>,
    sizes: Vec<usize>,
    /// The states of each block. Some may have left it since.
    members: Vec<Vec<State>>,
}

impl Blocks {
    fn new(block_of: &[usize]) -> Self {
        let block_of = numbered_in_order(block_of);
        let mut members = vec![Vec::new(); block_of.iter().max().map_or(0, |last| last + 1)];
        State::along(&block_of).for_each(|(state, &block)| members[block].push(state));
        Self { block_of, sizes: members.iter().map(Vec::len).collect(), members }
    }

    /// Splits one block by the sorted rows of its `touched` states. The others still agree with each other.
    /// Returns the states that have moved to a new block.
    fn split(&mut self, touched: &[Touched]) -> Vec<State> {
        let block = touched[0].0;
        let same_rows = touched.chunk_by(|a, b| a.1 == b.1);
        let mut parts: Vec<Vec<State>> =
            same_rows.map(|part| part.iter().map(|&(_, _, state)| state).collect()).collect();
        let largest = (0..parts.len()).max_by_key(|&part| parts[part].len()).unwrap_or(0);
        if parts[largest].len() > self.sizes[block] - touched.len() {
            let is_touched = rustc_hash::FxHashSet::from_iter(touched.iter().map(|each| each.2));
            let mut others =
                std::mem::replace(&mut self.members[block], parts.swap_remove(largest));
            others.retain(|state| self.block_of[*state] == block && !is_touched.contains(state));
            parts.extend((!others.is_empty()).then_some(others));
        }
        let moved = parts.concat();
        self.sizes[block] -= moved.len();
        for part in parts {
            part.iter().for_each(|&state| self.block_of[state] = self.members.len());
            self.sizes.push(part.len());
            self.members.push(part);
        }
        moved
    }
}

impl Automaton {
    fn unions(&self) -> Unions {
        Unions { labels: self.labels.clone(), known: FxHashMap::default() }
    }

    /// The block of each state, where states of a block output the same on every word.
    pub fn mealy_blocks(&self) -> Result<Vec<usize>> {
        self.refined_blocks(vec![0; self.states()])
    }

    /// As [`Self::mealy_blocks`], but within the given blocks.
    pub(crate) fn refined_blocks(&self, block_of: Vec<usize>) -> Result<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.states()];
        for state in State::first(self.states()) {
            self.edges_of(state).iter().for_each(|edge| predecessors[edge.target()].push(state));
        }
        let mut unions = self.unions();
        let mut blocks = Blocks::new(&block_of);
        let mut pending = Vec::from_iter(State::first(self.states()));
        while !pending.is_empty() {
            pending.retain(|&state| blocks.sizes[blocks.block_of[state]] > 1);
            let mut rows = Numbering::default();
            let mut touched = Vec::with_capacity(pending.len());
            for state in pending {
                let row = unions.row(self.edges_of(state), &blocks.block_of)?;
                touched.push((blocks.block_of[state], rows.insert_full(row).0, state));
            }
            touched.sort_unstable();
            let by_block = touched.chunk_by(|a, b| a.0 == b.0);
            let moved = Vec::from_iter(by_block.flat_map(|states| blocks.split(states)));
            pending = moved.iter().flat_map(|&state| &predecessors[state]).copied().collect();
            pending.sort_unstable();
            pending.dedup();
        }
        Ok(numbered_in_order(&blocks.block_of))
    }

    /// The reachable part of the automaton in which each block has the edges of its least
    /// member. It is numbered breadth-first, with edges in the order of their first letters.
    pub fn quotient(&self, block_of: &[usize]) -> Result<Self> {
        let mut unions = self.unions();
        let mut result = Self::new(self.propositions.clone());
        let is_plain = self.is_plain();
        let mut member = vec![0; self.states()];
        State::first(self.states()).rev().for_each(|state| member[block_of[state]] = state.index());
        let mut blocks = Numbering::from_iter([block_of[self.start]]);
        while let Some(&block) = blocks.get_index(result.states()) {
            let mut row = unions.row(self.edges_of(State::new(member[block])), block_of)?;
            // Plain letters come in the order of their names, which is the reverse of that of valuations.
            row.sort_by_cached_key(|&(.., label)| {
                let label = &unions.labels[label];
                let letters =
                    is_plain.then(|| label.one_hot_members(self.propositions.len())).flatten();
                (letters, label.least())
            });
            let edge = |(target, priority, old): (usize, Priority, usize)| {
                let label = result.add_label(unions.labels[old].clone());
                if let Some(cubes) = self.covers.get(&old) {
                    result.covers.entry(label).or_insert_with(|| cubes.clone());
                }
                Edge::new(label, State::new(blocks.insert_full(target).0), priority)
            };
            let edges: Vec<Edge> = row.into_iter().map(edge).collect();
            result.push_state(edges);
        }
        Ok(result)
    }

    /// The reachable part, numbered as by [`Self::quotient`].
    pub fn renumbered(&self) -> Result<Self> {
        self.quotient(&Vec::from_iter(0..self.states()))
    }

    /// The same language with least priorities and no two states that output the same.
    pub fn tidied(mut self) -> Result<Self> {
        loop {
            let states = self.states();
            let normalized = self.with_least_priorities();
            self = normalized.quotient(&normalized.mealy_blocks()?)?;
            if self.states() == states {
                return Ok(self);
            }
        }
    }
}
