//! The synchronous product of two automata, and the lassos on which they disagree.
//!
//! The search is the usual one for a conjunction of two parity conditions: in each component,
//! drop the edges of a least priority that has the wrong parity, and decompose again.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::ids::{Priority, State, is_accepting};
use super::table::Dpa;
use crate::diagram::mixed;
use crate::error::Result;
use crate::limits::Limits;
use crate::words::{Lasso, Letter, Numbering};

/// An edge of the product. `tag` tells the caller what it reads.
pub(super) struct PairStep {
    pub targets: [State; 2],
    pub priorities: [Priority; 2],
    pub tag: usize,
}

/// The edges of the product of two tables, whose tags are letters. Letters that do the same mostly give one edge.
pub(super) struct DistinctSteps<'a> {
    sides: [&'a Dpa; 2],
    /// By hash: the place of an edge among those found. It may be out of date, which costs at most an edge too many.
    places: Vec<u32>,
}

impl<'a> DistinctSteps<'a> {
    pub fn new(sides: [&'a Dpa; 2]) -> Self {
        Self { sides, places: vec![0; (4 * sides[0].letters()).next_power_of_two()] }
    }

    /// Adds the edges of a `pair` to `found`, which must be empty.
    pub fn add(&mut self, pair: [State; 2], found: &mut Vec<PairStep>) {
        let rows = self.sides[0].row(pair[0]).zip(self.sides[1].row(pair[1]));
        let mask = self.places.len() - 1;
        for (tag, (left, right)) in rows.enumerate() {
            let targets = [left.0, right.0];
            let priorities = [left.1, right.1];
            let both = priorities[0].value() << 16 ^ priorities[1].value();
            let hash = mixed([both, targets[0].index() as u32, targets[1].index() as u32]);
            let place = &mut self.places[hash as usize & mask];
            let is_same =
                |step: &PairStep| step.targets == targets && step.priorities == priorities;
            if !found.get(*place as usize).is_some_and(is_same) {
                *place = found.len() as u32;
                found.push(PairStep { targets, priorities, tag });
            }
        }
    }
}

/// The tags along a lasso that one side accepts and the other rejects.
pub(super) struct Disagreement {
    pub spoke: Vec<usize>,
    pub cycle: Vec<usize>,
}

/// The pairs of states that can be reached from some pairs, numbered breadth-first.
pub(super) struct Product {
    pub graph: Graph,
    pub priorities: Vec<[Priority; 2]>,
    pub tags: Vec<u32>,
    /// The edge on which each pair was first reached; `None` for the starts.
    entered_by: Vec<Option<u32>>,
}

impl Product {
    /// `steps` appends the edges of a pair to its last argument.
    pub fn explore(
        starts: impl IntoIterator<Item = [State; 2]>,
        limits: &Limits,
        mut steps: impl FnMut([State; 2], &mut Vec<PairStep>) -> Result<()>,
    ) -> Result<Self> {
        let packed = |pair: [State; 2]| (pair[0].index() as u64) << 32 | pair[1].index() as u64;
        let mut pairs: Numbering<u64> = starts.into_iter().map(packed).collect();
        let mut product = Self {
            graph: Graph::default(),
            priorities: Vec::new(),
            tags: Vec::new(),
            entered_by: vec![None; pairs.len()],
        };
        let mut found = Vec::new();
        let mut source = 0;
        while let Some(&pair) = pairs.get_index(source) {
            steps(
                [State::new((pair >> 32) as usize), State::new(pair as u32 as usize)],
                &mut found,
            )?;
            for step in found.drain(..) {
                let (target, is_new) = pairs.insert_full(packed(step.targets));
                if is_new {
                    product.entered_by.push(Some(product.tags.len() as u32));
                }
                product.graph.push(State::new(source), State::new(target));
                product.priorities.push(step.priorities);
                product.tags.push(step.tag as u32);
            }
            limits.check("comparing the languages of states", 0, 2 * product.tags.len())?;
            source += 1;
        }
        Ok(product)
    }

    /// Up to `most` lassos on which the sides disagree; none only if there is none.
    pub fn disagreements(&mut self, most: usize) -> Vec<Disagreement> {
        let everything: Vec<usize> = (0..self.graph.edges()).collect();
        // A component, and the side that shall accept in it, unless both are still to be tried.
        let mut pending: VecDeque<(Vec<usize>, Option<usize>)> =
            self.graph.cycles(&everything).into_iter().map(|cycle| (cycle, None)).collect();
        let mut found = Vec::new();
        while found.len() < most
            && let Some((edges, accepting_side)) = pending.pop_front()
        {
            if edges.iter().all(|&edge| self.priorities[edge][0] == self.priorities[edge][1]) {
                continue;
            }
            let least = [0, 1].map(|side| self.least_priority(&edges, side));
            if is_accepting(least[0]) != is_accepting(least[1]) {
                found.push(self.lasso(&edges, least));
                continue;
            }
            for accepting in (0..2).filter(|&side| accepting_side.is_none_or(|s| s == side)) {
                let wrong = if is_accepting(least[0]) { 1 - accepting } else { accepting };
                let kept = |edge: &&usize| self.priorities[**edge][wrong] > least[wrong];
                let rest: Vec<usize> = edges.iter().filter(kept).copied().collect();
                pending.extend(self.graph.cycles(&rest).into_iter().map(|c| (c, Some(accepting))));
            }
        }
        found
    }

    /// Works like [`Self::disagreements`], if the tags are letters.
    pub fn differing_words(&mut self, most: usize) -> Vec<Lasso> {
        let letters = |tags: &[usize]| Vec::from_iter(tags.iter().copied().map(Letter::new));
        let word = |found: Disagreement| Lasso::new(&letters(&found.spoke), &letters(&found.cycle));
        self.disagreements(most).into_iter().map(word).collect()
    }

    fn least_priority(&self, edges: &[usize], side: usize) -> Priority {
        edges.iter().map(|&edge| self.priorities[edge][side]).min().expect("a cycle has an edge")
    }

    /// A short lasso whose cycle stays in the component `edges` and sees both `least` priorities.
    fn lasso(&self, edges: &[usize], least: [Priority; 2]) -> Disagreement {
        const BOTH: u8 = 0b11;
        let sees = |edge: usize| {
            let [first, second] = self.priorities[edge];
            u8::from(first == least[0]) | u8::from(second == least[1]) << 1
        };
        let anchor_edge = edges.iter().find(|&&edge| sees(edge) != 0);
        let anchor = self.graph.source(*anchor_edge.expect("some edge has the least priority"));

        let mut came_from: FxHashMap<(State, u8), (usize, u8)> = FxHashMap::default();
        let mut queue = VecDeque::from([(anchor, 0)]);
        while !came_from.contains_key(&(anchor, BOTH)) {
            let (state, seen) = queue.pop_front().expect("the component is strongly connected");
            let outgoing = &edges[edges.partition_point(|&edge| self.graph.source(edge) < state)..];
            for &edge in outgoing.iter().take_while(|&&edge| self.graph.source(edge) == state) {
                let next = (self.graph.target(edge), seen | sees(edge));
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    (edge, seen)
                });
            }
        }
        let mut cycle = Vec::new();
        let mut at = (anchor, BOTH);
        while at != (anchor, 0) {
            let (edge, seen) = came_from[&at];
            cycle.push(self.tags[edge] as usize);
            at = (self.graph.source(edge), seen);
        }
        let mut spoke = Vec::new();
        let mut state = anchor;
        while let Some(edge) = self.entered_by[state] {
            spoke.push(self.tags[edge as usize] as usize);
            state = self.graph.source(edge as usize);
        }
        spoke.reverse();
        cycle.reverse();
        Disagreement { spoke, cycle }
    }
}
