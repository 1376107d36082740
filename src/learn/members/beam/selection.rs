//! Chooses the systems that go on to the next level of the beam.
//!
//! Those with the fewest bits go on. Since each new state costs bits long before it pays, some searches take the best of
//! each size in turn instead.

use super::loop_sets::LoopSets;
use super::runs::ParkedRun;

#[derive(Clone, Copy, Default)]
pub(super) struct Score {
    /// The bits for the transitions and for the signs that are not explained.
    pub table_and_signs: f32,
    pub priorities: f32,
}

impl Score {
    pub fn total(self) -> f32 {
        self.table_and_signs + self.priorities
    }
}

/// A system as a change to its parent, since most are dropped before they are built.
pub(super) struct Child {
    pub parent: usize,
    pub transition: usize,
    pub target: u32,
    pub states: usize,
    pub runs: Vec<ParkedRun>,
    pub loops: LoopSets,
    pub score: Score,
}

/// The best children of a level so far.
pub(super) struct Children {
    pub list: Vec<Child>,
    pub room: usize,
    pub even_sizes: bool,
    /// For each number of states, the score from which on no child will be kept.
    pub worst: Vec<f32>,
    pub was_cut: bool,
}

impl Children {
    pub fn keep_best(&mut self) {
        self.list.sort_by(|a, b| a.score.total().total_cmp(&b.score.total()));
        if self.list.len() <= self.room {
            return;
        }
        if self.even_sizes {
            let mut seen = vec![0; self.worst.len()];
            let rank_in_size = |child: Child| {
                seen[child.states] += 1;
                (seen[child.states], child)
            };
            let mut ranked: Vec<(usize, Child)> = self.list.drain(..).map(rank_in_size).collect();
            ranked.sort_by_key(|(rank, _)| *rank);
            self.list.extend(ranked.into_iter().map(|(_, child)| child));
        }
        for child in self.list.drain(self.room..) {
            self.worst[child.states] = self.worst[child.states].min(child.score.total());
        }
        self.was_cut = true;
    }
}
