//! The prefix tree of finite traces, whose nodes can be merged on trial.
//!
//! A node is *alive* if a positive word passes it. A negative trace ends in the sink. Its nodes before that
//! may or may not be alive, so `- ab...` leaves open whether `a...` is rejected already.

use automata::search::{Attempt, Budget};
use automata::words::{Example, Letter};
use automata::{Dpa, Priority, State};

pub(super) const SINK: u32 = 0;
pub(super) const ROOT: u32 = 1;
const MISSING: u32 = u32::MAX;
/// Words are cut off so that the tree has at most this many cells, which bounds the memory of a
/// try.
const MOST_CELLS: usize = 1 << 22;

/// A node has these cells, and then one for the target of each letter.
const IS_ALIVE: usize = 0;
const IS_STATE: usize = 1;
const WORDS: usize = 2;
const TARGETS: usize = 3;

#[derive(Clone)]
pub(super) struct Tree {
    width: usize,
    cells: Vec<u32>,
    /// The cells that have changed since the last commit, with their old values.
    changes: Vec<(usize, u32)>,
}

impl Tree {
    /// A positive lasso counts with two rounds of its loop, and a negative one not at all.
    pub fn of(words: &[Example], letters: usize) -> Self {
        let mut tree = Self { width: TARGETS + letters, cells: Vec::new(), changes: Vec::new() };
        for node in [SINK, ROOT] {
            tree.add_node();
            tree.set(node, IS_STATE, 1);
        }
        tree.set(ROOT, IS_ALIVE, 1);
        let room = (MOST_CELLS / tree.width / words.len().max(1)).max(16);
        for Example { word, .. } in words.iter().filter(|example| example.positive) {
            let length = word.letters().len() + word.cycle().len();
            tree.add_path(word.unrolled().take(length.min(room)), true);
        }
        for Example { word, .. } in
            words.iter().filter(|example| !example.positive && example.word.is_finite())
        {
            let Some((last, before)) =
                word.letters().split_last().filter(|parts| parts.1.len() < room)
            else {
                continue;
            };
            let node = tree.add_path(before.iter().copied(), false);
            let target = tree.get(node, TARGETS + last.index());
            // Only wrong signs lead a negative trace to a node that is alive.
            if node != SINK && (target == MISSING || tree.get(target, IS_ALIVE) == 0) {
                tree.set(node, TARGETS + last.index(), SINK);
            }
        }
        tree.commit();
        tree
    }

    fn add_node(&mut self) -> u32 {
        self.cells.extend([0; TARGETS]);
        self.cells.resize(self.cells.len() + self.letters(), MISSING);
        (self.cells.len() / self.width - 1) as u32
    }

    /// Returns its last node, or the sink if it gets there.
    fn add_path(&mut self, letters: impl Iterator<Item = Letter>, is_alive: bool) -> u32 {
        let mut node = ROOT;
        for letter in letters {
            let edge = self.place(node, TARGETS + letter.index());
            if self.cells[edge] == MISSING {
                self.cells[edge] = self.add_node();
            }
            node = self.cells[edge];
            if node == SINK {
                break;
            }
            let first = self.place(node, 0);
            self.cells[first + WORDS] += 1;
            self.cells[first + IS_ALIVE] |= u32::from(is_alive);
        }
        node
    }

    pub fn letters(&self) -> usize {
        self.width - TARGETS
    }

    pub fn size(&self) -> usize {
        self.cells.len()
    }

    fn place(&self, node: u32, cell: usize) -> usize {
        node as usize * self.width + cell
    }

    fn get(&self, node: u32, cell: usize) -> u32 {
        self.cells[self.place(node, cell)]
    }

    fn set(&mut self, node: u32, cell: usize, value: u32) {
        let place = self.place(node, cell);
        self.changes.push((place, std::mem::replace(&mut self.cells[place], value)));
    }

    pub fn undo(&mut self) {
        self.changes.drain(..).rev().for_each(|(place, old)| self.cells[place] = old);
    }

    pub fn commit(&mut self) {
        self.changes.clear();
    }

    /// The edges from the `states` to nodes that are none, each as its source and its cell.
    pub fn fringe(&self, states: &[u32]) -> Vec<(u32, usize)> {
        let edges =
            states.iter().flat_map(|&state| (TARGETS..self.width).map(move |cell| (state, cell)));
        let is_waiting = |target: u32| target != MISSING && self.get(target, IS_STATE) == 0;
        edges.filter(|&(state, cell)| is_waiting(self.get(state, cell))).collect()
    }

    pub fn words_through(&self, (source, cell): (u32, usize)) -> u32 {
        self.get(self.get(source, cell), WORDS)
    }

    /// Makes a state of the target of an edge.
    pub fn promote(&mut self, (source, cell): (u32, usize)) -> u32 {
        let node = self.get(source, cell);
        [IS_STATE, IS_ALIVE].into_iter().for_each(|mark| self.set(node, mark, 1));
        node
    }

    /// Leads an edge to `state`, and folds the nodes behind it in. Returns in how many places the two agree,
    /// unless a node that is alive would become the sink.
    pub fn merge(
        &mut self,
        (source, cell): (u32, usize),
        state: u32,
        budget: &mut Budget,
    ) -> Attempt<Option<u32>> {
        let node = self.get(source, cell);
        self.set(source, cell, state);
        if state == SINK {
            return Ok((self.get(node, IS_ALIVE) == 0).then_some(0));
        }
        let mut agreements = 0;
        let mut pending = vec![(state, node)];
        while let Some((kept, folded)) = pending.pop() {
            budget.spend(self.width)?;
            self.set(kept, WORDS, self.get(kept, WORDS).saturating_add(self.get(folded, WORDS)));
            for cell in TARGETS..self.width {
                let ours = self.get(kept, cell);
                let theirs = self.get(folded, cell);
                let is_alive = |node: u32| self.get(node, IS_ALIVE) == 1;
                match (ours, theirs) {
                    (_, MISSING) => {}
                    (MISSING, _) => self.set(kept, cell, theirs),
                    (SINK, other) | (other, SINK) if is_alive(other) => return Ok(None),
                    (SINK, _) | (_, SINK) => {
                        agreements += u32::from(ours == theirs);
                        self.set(kept, cell, SINK);
                    }
                    _ => {
                        agreements += u32::from(is_alive(ours) && is_alive(theirs));
                        self.set(ours, IS_ALIVE, u32::from(is_alive(ours) || is_alive(theirs)));
                        pending.push((ours, theirs));
                    }
                }
            }
        }
        Ok(Some(agreements))
    }

    /// The automaton, once the fringe is empty. `states` begin with the sink and the root.
    pub fn automaton(&self, states: &[u32]) -> Dpa {
        let order = [&states[1..], &states[..1]].concat();
        let number = |node: u32| order.iter().position(|&listed| listed == node).map(State::new);
        Dpa::from_fn(order.len(), self.letters(), |state, letter| {
            let target = number(self.get(order[state], TARGETS + letter.index())).unwrap_or(state);
            (target, Priority::of_sign(order[target] != SINK))
        })
    }
}
