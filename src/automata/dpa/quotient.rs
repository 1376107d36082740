//! Mealy minimization on labelled edges.
//!
//! States that have the same edges to the same blocks stay together, and `blocks` says which states a round looks at. To
//! compare two states, the labels of their edges into each block must be united. That is slow, so the rounds first go by
//! the fingerprints of the labels, which only need adding. They mostly leave nothing more to split.

use rustc_hash::FxHashMap;

use super::blocks::{Blocks, numbered_in_order};
use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use crate::error::Result;
use crate::words::{Fingerprint, Label, Numbering, Valuation};

/// The labels of an automaton, and after them the unions that have been needed.
struct Unions<'a> {
    given: &'a Numbering<Label>,
    further: Numbering<Label>,
    known: FxHashMap<Vec<usize>, usize>,
}

impl<'a> Unions<'a> {
    fn of(automaton: &'a Automaton) -> Self {
        Self {
            given: &automaton.labels,
            further: Numbering::default(),
            known: FxHashMap::default(),
        }
    }

    fn label(&self, label: usize) -> &Label {
        self.given.get_index(label).unwrap_or_else(|| &self.further[label - self.given.len()])
    }

    fn union(&mut self, edges: &[Edge]) -> Result<usize> {
        let parts = Vec::from_iter(edges.iter().map(|edge| edge.label()));
        if let Some(&known) = self.known.get(&parts) {
            return Ok(known);
        }
        let union = Label::any(parts.iter().map(|&part| self.given[part].clone()).collect())?;
        let given = self.given.get_index_of(&union);
        let label = given.unwrap_or_else(|| self.given.len() + self.further.insert_full(union).0);
        self.known.insert(parts, label);
        Ok(label)
    }

    /// One edge for each block and priority that `edges` lead to, in that order. Its target is the block.
    fn row(&mut self, edges: &[Edge], block_of: &[usize]) -> Result<Vec<Edge>> {
        let to_block = |edge: &Edge| {
            Edge::new(edge.label(), State::new(block_of[edge.target()]), edge.priority)
        };
        let outcome = |edge: &Edge| -> (State, Priority) { (edge.target(), edge.priority) };
        let mut parts = Vec::from_iter(edges.iter().map(to_block));
        parts.sort_unstable_by_key(|edge| (outcome(edge), edge.label()));
        let mut row = Vec::with_capacity(parts.len());
        for parallel in parts.chunk_by(|left, right| outcome(left) == outcome(right)) {
            let first = parallel[0];
            let label = if parallel.len() > 1 { self.union(parallel)? } else { first.label() };
            row.push(Edge::new(label, first.target(), first.priority));
        }
        Ok(row)
    }
}

impl Automaton {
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
        let mut blocks = Blocks::new(&block_of);
        let fingerprints = Vec::from_iter(self.labels.iter().map(Fingerprint::of));
        blocks.refine(&predecessors, |state, block_of| {
            let term = |edge: &Edge| {
                (
                    fingerprints[edge.label()],
                    [block_of[edge.target()] as u32, edge.priority.value()],
                )
            };
            Ok(Fingerprint::of_tagged(self.edges_of(state).iter().map(term)))
        })?;
        let mut unions = Unions::of(self);
        blocks
            .refine(&predecessors, |state, block_of| unions.row(self.edges_of(state), block_of))?;
        Ok(numbered_in_order(&blocks.block_of))
    }

    /// The reachable part of the automaton in which each block has the edges of its least
    /// member. It is numbered breadth-first, with edges in the order of their first letters.
    pub fn quotient(&self, block_of: &[usize]) -> Result<Self> {
        let mut unions = Unions::of(self);
        let mut result = Self::new(self.propositions.clone());
        result.labels.reserve(self.labels.len());
        let is_plain = self.is_plain();
        // Plain letters come in the order of their names, which is the reverse of that of valuations.
        let first_letter = |label: &Label| -> (Option<usize>, Valuation) {
            let letters =
                is_plain.then(|| label.one_hot_members(self.propositions.len())).flatten();
            (letters.map(|letters| letters[0]), label.least())
        };
        let mut member = vec![State::INITIAL; self.states()];
        State::first(self.states()).rev().for_each(|state| member[block_of[state]] = state);
        let mut blocks = vec![State::new(block_of[self.start])];
        let mut new_states = vec![None; self.states()];
        new_states[blocks[0]] = Some(State::INITIAL);
        let mut first_letters = Vec::from_iter(self.labels.iter().map(|_| None));
        let mut new_labels = Vec::new();
        while let Some(&block) = blocks.get(result.states()) {
            let mut row = unions.row(self.edges_of(member[block]), block_of)?;
            first_letters.resize(self.labels.len() + unions.further.len(), None);
            new_labels.resize(first_letters.len(), None);
            for edge in &row {
                first_letters[edge.label()]
                    .get_or_insert_with(|| first_letter(unions.label(edge.label())));
            }
            row.sort_by(|left, right| {
                first_letters[left.label()].cmp(&first_letters[right.label()])
            });
            for edge in &mut row {
                let label = *new_labels[edge.label()].get_or_insert_with(|| {
                    let label = result.add_label(unions.label(edge.label()).clone());
                    result
                        .covers
                        .extend(self.covers.get(&edge.label()).map(|it| (label, it.clone())));
                    label
                });
                let target = *new_states[edge.target()].get_or_insert_with(|| {
                    blocks.push(edge.target());
                    State::new(blocks.len() - 1)
                });
                *edge = Edge::new(label, target, edge.priority);
            }
            result.push_state(row);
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
