//! A partition of the states that is refined in rounds.
//!
//! As in Hopcroft's algorithm, the largest part of a block keeps its number. So each state moves only a logarithmic
//! number of times, and the next round looks only at the predecessors of those that have moved.

use std::hash::Hash;

use super::ids::State;
use crate::error::Result;
use crate::words::Numbering;

/// The same partition, with its blocks numbered by their first states.
pub(crate) fn numbered_in_order(block_of: &[usize]) -> Vec<usize> {
    let mut numbers = Numbering::default();
    block_of.iter().map(|&block| numbers.insert_full(block).0).collect()
}

/// A state whose edges may have changed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Touched {
    block: u32,
    /// States with the same edges to the same blocks have the same number here.
    row: u32,
    state: u32,
}

pub(super) struct Blocks {
    pub block_of: Vec<usize>,
    /// All states, block by block.
    states: Vec<u32>,
    /// By state: its place among those.
    places: Vec<u32>,
    ranges: Vec<std::ops::Range<usize>>,
}

impl Blocks {
    pub fn new(block_of: &[usize]) -> Self {
        let block_of = numbered_in_order(block_of);
        let mut states = Vec::from_iter(0..block_of.len() as u32);
        states.sort_by_key(|&state| block_of[state as usize]);
        let mut places = vec![0; states.len()];
        let mut ranges = Vec::new();
        for (place, &state) in states.iter().enumerate() {
            places[state as usize] = place as u32;
            ranges.resize(block_of[state as usize] + 1, place..place);
            ranges[block_of[state as usize]].end += 1;
        }
        Self { block_of, states, places, ranges }
    }

    pub fn len(&self) -> usize {
        self.ranges.len()
    }

    /// Splits the blocks until all states of each have the same `row`, given the blocks.
    pub fn refine<Row: Hash + Eq>(
        &mut self,
        predecessors: &[Vec<State>],
        mut row: impl FnMut(State, &[usize]) -> Result<Row>,
    ) -> Result<()> {
        let mut touched = Vec::from_iter(State::first(self.states.len()));
        while !touched.is_empty() && self.len() < self.states.len() {
            let mut rows = Numbering::default();
            let moved = self
                .split(touched, |state, block_of| Ok(rows.insert_full(row(state, block_of)?).0))?;
            touched = moved.iter().flat_map(|&state| &predecessors[state]).copied().collect();
            touched.sort_unstable();
            touched.dedup();
        }
        Ok(())
    }

    /// Splits the blocks by the `row` of each of the `touched` states, given the blocks so far. The other states of a block
    /// must agree with each other, and with none of those. Returns the states that have moved to a new block.
    pub fn split(
        &mut self,
        touched: Vec<State>,
        mut row: impl FnMut(State, &[usize]) -> Result<usize>,
    ) -> Result<Vec<State>> {
        let mut sorted = Vec::with_capacity(touched.len());
        for state in touched {
            let block = self.block_of[state];
            if self.ranges[block].len() > 1 {
                let row = row(state, &self.block_of)? as u32;
                sorted.push(Touched { block: block as u32, row, state: state.index() as u32 });
            }
        }
        sorted.sort_unstable();
        let mut moved = Vec::new();
        for of_block in sorted.chunk_by(|left, right| left.block == right.block) {
            self.split_block(of_block, &mut moved);
        }
        Ok(moved)
    }

    fn split_block(&mut self, touched: &[Touched], moved: &mut Vec<State>) {
        let block = touched[0].block as usize;
        let whole = self.ranges[block].clone();
        for (place, &Touched { state, .. }) in (whole.start..).zip(touched) {
            let old = std::mem::replace(&mut self.places[state as usize], place as u32);
            self.states.swap(old as usize, place);
            self.places[self.states[old as usize] as usize] = old;
        }
        let sizes = touched.chunk_by(|left, right| left.row == right.row).map(<[_]>::len);
        let sizes = sizes.chain([whole.len() - touched.len()]).filter(|&size| size > 0);
        let largest = sizes.clone().enumerate().max_by_key(|&(_, size)| size).map(|(part, _)| part);
        let mut start = whole.start;
        for (part, size) in sizes.enumerate() {
            let range = start..start + size;
            start = range.end;
            if Some(part) == largest {
                self.ranges[block] = range;
                continue;
            }
            for &state in &self.states[range.clone()] {
                self.block_of[state as usize] = self.ranges.len();
                moved.push(State::new(state as usize));
            }
            self.ranges.push(range);
        }
    }
}
