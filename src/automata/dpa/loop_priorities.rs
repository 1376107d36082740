//! Priorities that give a set of loops their signs, if any do.
//!
//! The transitions on no negative loop can take an even priority, which settles the positive loops
//! through them. Then the same with the signs swapped, and so on. This peeling uses the fewest
//! priorities, and gets stuck only if the positive and negative loops left cover the same
//! transitions, which no parity condition allows.

use std::ops::Range;

use super::ids::{Priority, is_accepting};

/// The sets of transitions that runs take infinitely often, with their words' signs.
#[derive(Clone, Default)]
pub struct Loops {
    transitions: Vec<u32>,
    /// The range in `transitions`, and the sign.
    loops: Vec<(Range<u32>, bool)>,
}

impl Loops {
    pub fn len(&self) -> usize {
        self.loops.len()
    }

    pub fn push(&mut self, transitions: impl IntoIterator<Item = usize>, positive: bool) {
        let start = self.transitions.len() as u32;
        self.transitions.extend(transitions.into_iter().map(|transition| transition as u32));
        self.loops.push((start..self.transitions.len() as u32, positive));
    }

    pub fn truncate(&mut self, count: usize) {
        self.loops.truncate(count);
        self.transitions.truncate(self.loops.last().map_or(0, |(range, _)| range.end as usize));
    }

    pub fn get(&self, index: usize) -> (impl Iterator<Item = usize>, bool) {
        let (range, positive) = &self.loops[index];
        let transitions = &self.transitions[range.start as usize..range.end as usize];
        (transitions.iter().map(|&transition| transition as usize), *positive)
    }

    /// Whether `priorities` give the loops from `first` on their signs.
    pub fn agree_with(&self, priorities: &[Priority], first: usize) -> bool {
        (first..self.len()).map(|index| self.get(index)).all(|(transitions, positive)| {
            transitions
                .map(|t| priorities[t])
                .min()
                .is_some_and(|least| is_accepting(least) == positive)
        })
    }

    /// A priority from `allowed` for each of `transitions` transitions. Adds its effort to `work`.
    pub fn priorities(
        &self,
        transitions: usize,
        allowed: &Range<Priority>,
        work: &mut usize,
    ) -> Option<Vec<Priority>> {
        self.peel(transitions, allowed, work).ok()
    }

    /// As [`Self::priorities`]. If there are none, returns the loops that are in conflict.
    pub fn peel(
        &self,
        transitions: usize,
        allowed: &Range<Priority>,
        work: &mut usize,
    ) -> Result<Vec<Priority>, Vec<usize>> {
        // A transition's priority is raised past each level at which an open loop forbids it.
        let mut priorities = vec![allowed.start; transitions];
        let mut open: [Vec<usize>; 2] = Default::default();
        (0..self.len()).for_each(|index| open[usize::from(self.loops[index].1)].push(index));
        *work += transitions / 8 + self.len();
        for level in Priority::within(allowed) {
            let sign = usize::from(is_accepting(level));
            if open[1 - sign].is_empty() {
                return Ok(priorities);
            }
            for &index in &open[1 - sign] {
                self.get(index).0.for_each(|transition| priorities[transition] = level + 1);
                *work += self.loops[index].0.len();
            }
            let before = open[sign].len();
            open[sign].retain(|&index| {
                self.get(index).0.all(|transition| priorities[transition] > level)
            });
            if open[sign].len() == before && level > allowed.start {
                break;
            }
        }
        Err(open.concat())
    }
}
