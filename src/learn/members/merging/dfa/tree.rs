//! The prefix tree of whole runs, whose nodes can be merged on trial.
//!
//! A node has a list of its edges, so the tree's size does not depend on the number of letters. A node that has
//! become a state also has a row with the edge for each letter. All of it is in one list of cells, whose changes
//! are logged, so that a trial is cheap to take back.

use automata::search::bits::log2;
use automata::words::{Example, Letter};

pub(super) type Cell = u32;
pub(super) const NONE: Cell = Cell::MAX;
pub(super) const ROOT: Cell = 0;

/// The cells of a node: how many positive runs pass it, how many runs of each sign end there, its first edge, and
/// its row if it is a state.
const VISITS: Cell = 0;
const POSITIVE_ENDS: Cell = 1;
const NEGATIVE_ENDS: Cell = 2;
const FIRST_EDGE: Cell = 3;
const ROW: Cell = 4;
/// The cells of an edge: its letter, its target, how many positive runs take it, and the next edge of its node.
const LETTER: Cell = 0;
const TARGET: Cell = 1;
const USES: Cell = 2;
const NEXT_EDGE: Cell = 3;

#[derive(Clone)]
pub struct Tree {
    letters: usize,
    cells: Vec<Cell>,
    /// The cells that have changed since the last commit, with their old values.
    changes: Vec<(Cell, Cell)>,
    pending: Vec<(Cell, Cell)>,
    /// The edges that merges have looked at.
    pub work: usize,
}

/// What speaks for and against a merge.
#[derive(Default)]
pub struct Evidence {
    /// The pairs of merged nodes in which runs of the same sign end.
    pub same_ends: u32,
    /// The pairs of merged edges that positive runs take.
    pub shared_edges: u32,
    /// The bits by which the positive runs become less likely as random walks. It is only counted on request.
    pub lost_bits: f32,
}

/// What is lost if a list of `first` things and one of `second` things are no longer kept apart.
fn mixing_bits(first: Cell, second: Cell) -> f32 {
    let term = |count: Cell| count as f32 * log2(count as usize);
    if first == 0 || second == 0 { 0.0 } else { term(first + second) - term(first) - term(second) }
}

impl Tree {
    /// The spoke of each word is a run. No run may have both signs.
    pub fn of(words: impl Iterator<Item = Example>, letters: usize) -> Self {
        let mut tree =
            Self { letters, cells: Vec::new(), changes: Vec::new(), pending: Vec::new(), work: 0 };
        tree.add(&[0, 0, 0, NONE, NONE]);
        for Example { word, positive } in words {
            let mut node = ROOT;
            for letter in word.spoke().iter().map(|letter| letter.index() as Cell) {
                let mut edge = tree.edge_for(node, letter);
                if edge == NONE {
                    let target = tree.add(&[0, 0, 0, NONE, NONE]);
                    edge = tree.add(&[letter, target, 0, NONE]);
                    tree.attach(node, edge);
                }
                tree.increase(node + VISITS, positive.into());
                tree.increase(edge + USES, positive.into());
                node = tree.target(edge);
            }
            tree.increase(node + VISITS, positive.into());
            tree.increase(node + if positive { POSITIVE_ENDS } else { NEGATIVE_ENDS }, 1);
            tree.commit();
        }
        tree.promote(ROOT);
        tree
    }

    fn add(&mut self, cells: &[Cell]) -> Cell {
        self.cells.extend(cells);
        (self.cells.len() - cells.len()) as Cell
    }

    fn get(&self, place: Cell) -> Cell {
        self.cells[place as usize]
    }

    fn set(&mut self, place: Cell, value: Cell) {
        self.changes.push((place, std::mem::replace(&mut self.cells[place as usize], value)));
    }

    fn increase(&mut self, place: Cell, amount: Cell) {
        if amount > 0 {
            self.set(place, self.get(place) + amount);
        }
    }

    pub fn undo(&mut self) {
        self.changes.drain(..).rev().for_each(|(place, old)| self.cells[place as usize] = old);
    }

    pub fn commit(&mut self) {
        self.changes.clear();
    }

    pub fn size(&self) -> usize {
        self.cells.len()
    }

    pub fn edges(&self, node: Cell) -> impl Iterator<Item = Cell> {
        let existing = |edge: Cell| (edge != NONE).then_some(edge);
        std::iter::successors(existing(self.get(node + FIRST_EDGE)), move |&edge| {
            existing(self.get(edge + NEXT_EDGE))
        })
    }

    fn edge_for(&self, node: Cell, letter: Cell) -> Cell {
        match self.get(node + ROW) {
            NONE => {
                self.edges(node).find(|&edge| self.get(edge + LETTER) == letter).unwrap_or(NONE)
            }
            row => self.get(row + letter),
        }
    }

    fn attach(&mut self, node: Cell, edge: Cell) {
        self.set(edge + NEXT_EDGE, self.get(node + FIRST_EDGE));
        self.set(node + FIRST_EDGE, edge);
        if self.is_state(node) {
            self.set(self.get(node + ROW) + self.get(edge + LETTER), edge);
        }
    }

    pub fn target(&self, edge: Cell) -> Cell {
        self.get(edge + TARGET)
    }

    /// How many positive runs take it.
    pub fn uses(&self, edge: Cell) -> Cell {
        self.get(edge + USES)
    }

    /// The node after `letter`, if a positive run goes there.
    pub fn successor(&self, node: Cell, letter: Letter) -> Option<Cell> {
        let edge = self.edge_for(node, letter.index() as Cell);
        (edge != NONE && self.uses(edge) > 0).then(|| self.target(edge))
    }

    pub fn is_state(&self, node: Cell) -> bool {
        self.get(node + ROW) != NONE
    }

    pub fn accepts(&self, node: Cell) -> bool {
        self.get(node + POSITIVE_ENDS) > 0
    }

    /// Makes a state of a node. That cannot be taken back.
    pub fn promote(&mut self, node: Cell) {
        let row = self.add(&vec![NONE; self.letters]);
        for edge in Vec::from_iter(self.edges(node)) {
            self.set(row + self.get(edge + LETTER), edge);
        }
        self.set(node + ROW, row);
        self.commit();
    }

    /// Leads `edge` to `state`, and folds the nodes behind it in. `None` if runs of both signs would end in one node.
    pub fn merge(&mut self, edge: Cell, state: Cell, counts_bits: bool) -> Option<Evidence> {
        let mut evidence = Evidence::default();
        self.pending.clear();
        self.pending.push((state, self.target(edge)));
        self.set(edge + TARGET, state);
        while let Some((kept, folded)) = self.pending.pop() {
            self.work += 1;
            let [ours, theirs] = [kept, folded]
                .map(|node| [self.get(node + POSITIVE_ENDS), self.get(node + NEGATIVE_ENDS)]);
            if ours[0].min(theirs[1]) > 0 || ours[1].min(theirs[0]) > 0 {
                return None;
            }
            evidence.same_ends +=
                u32::from(ours[0].min(theirs[0]) > 0 || ours[1].min(theirs[1]) > 0);
            if counts_bits {
                evidence.lost_bits +=
                    mixing_bits(self.get(kept + VISITS), self.get(folded + VISITS))
                        - mixing_bits(ours[0], theirs[0]);
            }
            for cell in [VISITS, POSITIVE_ENDS, NEGATIVE_ENDS] {
                self.increase(kept + cell, self.get(folded + cell));
            }
            let mut their_edge = self.get(folded + FIRST_EDGE);
            while their_edge != NONE {
                self.work += 1;
                let next = self.get(their_edge + NEXT_EDGE);
                match self.edge_for(kept, self.get(their_edge + LETTER)) {
                    NONE => self.attach(kept, their_edge),
                    our_edge => {
                        let uses = [our_edge, their_edge].map(|edge| self.uses(edge));
                        evidence.shared_edges += u32::from(uses[0].min(uses[1]) > 0);
                        if counts_bits {
                            evidence.lost_bits -= mixing_bits(uses[0], uses[1]);
                        }
                        self.increase(our_edge + USES, uses[1]);
                        self.pending.push((self.target(our_edge), self.target(their_edge)));
                    }
                }
                their_edge = next;
            }
        }
        Some(evidence)
    }
}
