//! Mealy minimization on labelled edges, for automata whose letter classes are too many.
//!
//! This is Moore's refinement: a round for each level of depth, where `minimize` has Hopcroft's.

use rustc_hash::FxHashMap;

use super::labelled::{Automaton, Edge};
use super::{Priority, State};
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

impl Automaton {
    fn unions(&self) -> Unions {
        Unions { labels: self.labels.clone(), known: FxHashMap::default() }
    }

    /// The block of each state, where states of a block output the same on every word.
    pub(crate) fn mealy_blocks(&self) -> Result<Vec<usize>> {
        self.refined_blocks(vec![0; self.states()])
    }

    /// As [`Self::mealy_blocks`], but within the given blocks.
    pub(crate) fn refined_blocks(&self, mut block_of: Vec<usize>) -> Result<Vec<usize>> {
        let (mut unions, mut count) = (self.unions(), 0);
        loop {
            let mut sizes = vec![0; self.states().max(4)];
            block_of.iter().for_each(|&block| sizes[block] += 1);
            let mut blocks = Numbering::default();
            let refined = |state: State| {
                let edges = if sizes[block_of[state]] > 1 { self.edges_of(state) } else { &[] };
                Ok(blocks.insert_full((block_of[state], unions.row(edges, &block_of)?)).0)
            };
            block_of = State::first(self.states()).map(refined).collect::<Result<_>>()?;
            if std::mem::replace(&mut count, blocks.len()) == blocks.len() {
                return Ok(block_of);
            }
        }
    }

    /// The reachable part of the automaton in which each block has the edges of its least
    /// member. It is numbered breadth-first, with edges in the order of their first letters.
    pub(crate) fn quotient(&self, block_of: &[usize]) -> Result<Self> {
        let (mut unions, mut result) = (self.unions(), Self::new(self.propositions.clone()));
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
    pub(crate) fn renumbered(&self) -> Result<Self> {
        self.quotient(&Vec::from_iter(0..self.states()))
    }

    /// The same language with least priorities and no two states that output the same.
    pub(crate) fn tidied(mut self) -> Result<Self> {
        loop {
            let (states, normalized) = (self.states(), self.with_least_priorities());
            self = normalized.quotient(&normalized.mealy_blocks()?)?;
            if self.states() == states {
                return Ok(self);
            }
        }
    }
}
