//! Mealy minimization, by Hopcroft's partition refinement in time `O(transitions · log states)`.
//!
//! States start in one block if their rows have the same priorities. A block then splits each other block into the
//! states that a letter leads into it, and the rest. The smaller half of a split is the one that is used again.
//!
//! The result outputs the same priorities on every word. A smaller DPA may still have its language: see `reduce`.

use std::hash::Hash;
use std::ops::Range;

use super::ids::State;
use super::table::{Dpa, Ts};
use crate::words::{Letter, Numbering};

/// Blocks as ranges of one array of states, with the marked states at the front of their block.
struct Partition {
    states: Vec<u32>,
    place: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Range<usize>>,
    marked: Vec<usize>,
    touched: Vec<usize>,
}

impl Partition {
    fn new(block_of: Vec<u32>) -> Self {
        let mut states: Vec<u32> = (0..block_of.len() as u32).collect();
        states.sort_by_key(|&state| block_of[state as usize]);
        let mut place = vec![0; states.len()];
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for (index, &state) in states.iter().enumerate() {
            place[state as usize] = index as u32;
            match blocks.get_mut(block_of[state as usize] as usize) {
                Some(block) => block.end += 1,
                None => blocks.push(index..index + 1),
            }
        }
        Self { states, place, block_of, marked: vec![0; blocks.len()], blocks, touched: Vec::new() }
    }

    fn mark(&mut self, state: State) {
        let block = self.block_of[state] as usize;
        if self.marked[block] == 0 {
            self.touched.push(block);
        }
        let from = self.place[state];
        let to = self.blocks[block].start + self.marked[block];
        self.place[self.states[to] as usize] = from;
        self.place[state] = to as u32;
        self.states.swap(from as usize, to);
        self.marked[block] += 1;
    }

    /// Parts the marked states from the others. The smaller part becomes a new block.
    fn split(&mut self) {
        while let Some(block) = self.touched.pop() {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle == end {
                continue;
            }
            let mut small = start..middle;
            let mut large = middle..end;
            if small.len() > large.len() {
                std::mem::swap(&mut small, &mut large);
            }
            for &state in &self.states[small.clone()] {
                self.block_of[state as usize] = self.blocks.len() as u32;
            }
            self.blocks[block] = large;
            self.blocks.push(small);
            self.marked.push(0);
        }
    }
}

/// The block of each state in the coarsest right congruence that keeps different `colour`s apart.
pub fn coarsest_congruence<C: Hash + Eq>(ts: &Ts, colour: impl Fn(State) -> C) -> Vec<usize> {
    let mut colours = Numbering::default();
    let initial =
        State::first(ts.states()).map(|state| colours.insert_full(colour(state)).0 as u32);
    let mut partition = Partition::new(initial.collect());

    let mut first_incoming = vec![0; ts.states() + 1];
    (0..ts.transitions()).for_each(|transition| first_incoming[ts.target(transition)] += 1);
    State::first(ts.states())
        .for_each(|state| first_incoming[state.index() + 1] += first_incoming[state]);
    let mut incoming = vec![[0; 2]; ts.transitions()];
    for source in State::first(ts.states()) {
        for letter in Letter::first(ts.letters()) {
            let slot = &mut first_incoming[ts.next(source, letter)];
            *slot -= 1;
            incoming[*slot] = [source.index() as u32, letter.index() as u32];
        }
    }

    let mut sources_by_letter: Vec<Vec<u32>> = vec![Vec::new(); ts.letters()];
    let mut splitter = 0;
    while splitter < partition.blocks.len() && partition.blocks.len() < ts.states() {
        for &state in &partition.states[partition.blocks[splitter].clone()] {
            let range = first_incoming[state as usize]..first_incoming[state as usize + 1];
            for &[source, letter] in &incoming[range] {
                sources_by_letter[letter as usize].push(source);
            }
        }
        for sources in &mut sources_by_letter {
            sources.drain(..).for_each(|source| partition.mark(State::new(source as usize)));
            partition.split();
        }
        splitter += 1;
    }
    partition.block_of.into_iter().map(|block| block as usize).collect()
}

impl Dpa {
    /// The block of each state, where states of a block output the same on every word.
    pub fn mealy_blocks(&self) -> Vec<usize> {
        let letters = self.letters();
        coarsest_congruence(&self.ts, |state| {
            &self.priorities[state.index() * letters..][..letters]
        })
    }

    /// The least automaton with the same priority mapping, numbered breadth-first.
    pub fn minimized(&self) -> Self {
        let blocks = self.mealy_blocks();
        self.quotient(|state| blocks[state])
    }
}
