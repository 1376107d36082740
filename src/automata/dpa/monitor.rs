//! Runs an automaton along a timeline, to find the first step after which no continuation is accepted.
//!
//! Where a value is unknown, the run may take either edge. So the monitor follows a set of states.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ids::{Priority, State, is_accepting};
use super::labelled::Automaton;
use super::table::recurring_priority;
use crate::words::{Label, Lasso, Letter, Numbering, Timeline};

/// The known steps are forgotten beyond this many, so that memory stays bounded.
const KNOWN_STEPS: usize = 1 << 18;
/// A table of all letters pays only for so many steps.
const SHORTEST_FOR_TABLE: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// The lasso is accepted, or the finite trace has an accepted continuation.
    Accepted,
    /// The steps up to this one have no accepted continuation. It may lie in a later round of the loop.
    RejectedAt(usize),
    /// Each prefix has an accepted continuation, but the lasso is rejected.
    RejectedByLoop,
}

#[derive(Clone, Debug)]
pub struct Monitor {
    automaton: Automaton,
    live: Vec<bool>,
}

/// The values of one `step` as a number, if the propositions are few enough.
fn key_of(timeline: &Timeline, step: usize) -> Option<u64> {
    let few = Some(&timeline.propositions).filter(|all| all.len() <= 32)?;
    Some(few.iter().fold(0, |key, truths| {
        key << 2
            | u64::from(truths.surely.contains(step)) << 1
            | u64::from(truths.possibly.contains(step))
    }))
}

/// For each of 64 steps, a byte with a bit for each proposition that holds. Also returns the steps with an unknown one.
fn letters_in(timeline: &Timeline, block: usize) -> ([u8; 64], u64) {
    /// The lowest bit of each byte.
    const LOWEST: u64 = 0x0101_0101_0101_0101;
    let mut letters = [0_u64; 8];
    let mut unknown = 0;
    for (place, truths) in timeline.propositions.iter().enumerate() {
        let surely = truths.surely.blocks()[block];
        unknown |= surely ^ truths.possibly.blocks()[block];
        for (eight, bits) in letters.iter_mut().zip(surely.to_le_bytes()) {
            // Byte `i` of the product keeps only bit `i`. Adding 0x7F carries that bit to the top of the byte.
            let bit_per_byte = (u64::from(bits) * LOWEST) & 0x8040_2010_0804_0201;
            *eight |= ((bit_per_byte + 0x7F * LOWEST) >> 7 & LOWEST) << place;
        }
    }
    (std::array::from_fn(|step| letters[step / 8].to_le_bytes()[step % 8]), unknown)
}

/// The sets of states that a run has met, and the steps between them.
struct Subsets<'a> {
    monitor: &'a Monitor,
    timeline: &'a Timeline,
    /// The empty set comes first.
    sets: Numbering<Vec<State>>,
    known: FxHashMap<(usize, u64), usize>,
}

impl<'a> Subsets<'a> {
    fn new(monitor: &'a Monitor, timeline: &'a Timeline) -> Self {
        Self {
            monitor,
            timeline,
            sets: Numbering::from_iter([Vec::new()]),
            known: FxHashMap::default(),
        }
    }

    fn after(&mut self, set: usize, step: usize) -> usize {
        let key = key_of(self.timeline, step).map(|key| (set, key));
        key.and_then(|key| self.known.get(&key).copied()).unwrap_or_else(|| {
            let next = self
                .sets
                .insert_full(self.monitor.successors(&self.sets[set], self.timeline, step))
                .0;
            if self.known.len() == KNOWN_STEPS {
                self.known.clear();
            }
            self.known.extend(key.map(|key| (key, next)));
            next
        })
    }

    /// The set after these `steps`, or else the step after which it is empty.
    fn through(&mut self, mut set: usize, steps: Range<usize>) -> Result<usize, usize> {
        let propositions = self.timeline.propositions.len();
        if propositions > u8::BITS as usize || steps.len() < SHORTEST_FOR_TABLE {
            return steps.into_iter().try_fold(set, |set, step| {
                Some(self.after(set, step)).filter(|&set| set > 0).ok_or(step)
            });
        }
        // Each set has a row with an entry for each letter, which is the start of the next row, or 0.
        let mut table = vec![0_u32; self.sets.len() << propositions];
        let mut row = set << propositions;
        for block in steps.start / 64..steps.end.div_ceil(64) {
            let (letters, unknown) = letters_in(self.timeline, block);
            let mut offsets =
                steps.start.saturating_sub(64 * block)..(steps.end - 64 * block).min(64);
            loop {
                // This loop takes nearly all steps.
                let known = offsets.start
                    ..offsets.end.min(
                        offsets.start + (unknown >> (offsets.start % 64)).trailing_zeros() as usize,
                    );
                for &letter in &letters[known] {
                    match table[row + usize::from(letter)] {
                        0 => break,
                        next => row = next as usize,
                    }
                    offsets.start += 1;
                }
                let Some(offset) = offsets.next() else { break };
                let step = 64 * block + offset;
                let entry = row + usize::from(letters[offset]);
                let is_known = unknown >> offset & 1 == 0;
                set = Some(self.after(row >> propositions, step))
                    .filter(|&set| set > 0)
                    .ok_or(step)?;
                row = set << propositions;
                table.resize(self.sets.len() << propositions, 0);
                if is_known {
                    table[entry] = row as u32;
                }
            }
        }
        Ok(row >> propositions)
    }
}

impl Monitor {
    pub fn new(automaton: Automaton) -> Self {
        Self { live: automaton.live_states(), automaton }
    }

    /// The start, unless no word is accepted.
    pub fn start(&self) -> Vec<State> {
        Vec::from_iter(Some(self.automaton.start).filter(|&start| self.live[start]))
    }

    /// Moves the `states` on by some `steps` of a `timeline`. Returns the first step after which none is left.
    pub fn run(
        &self,
        states: &mut Vec<State>,
        timeline: &Timeline,
        steps: Range<usize>,
    ) -> Option<usize> {
        let mut subsets = Subsets::new(self, timeline);
        let set = subsets.sets.insert_full(std::mem::take(states)).0;
        subsets.through(set, steps).map(|set| states.clone_from(&subsets.sets[set])).err()
    }

    /// The propositions of the `timeline` must be those of the automaton.
    pub fn outcome(&self, timeline: &Timeline) -> Outcome {
        let mut subsets = Subsets::new(self, timeline);
        let loop_start = timeline.loop_start.unwrap_or(timeline.steps);
        let start = subsets.sets.insert_full(self.start()).0;
        let mut reached = if start == 0 { Err(0) } else { subsets.through(start, 0..loop_start) };
        let mut at_loop_start = Numbering::default();
        while let Ok(set) = reached
            && timeline.loop_start.is_some()
            && at_loop_start.insert(set)
        {
            let unrolled = (at_loop_start.len() - 1) * (timeline.steps - loop_start);
            reached =
                subsets.through(set, loop_start..timeline.steps).map_err(|step| step + unrolled);
        }
        let is_accepted =
            |&state: &State| timeline.loop_start.is_none() || self.accepts_loop(state, timeline);
        match reached {
            Err(step) => Outcome::RejectedAt(step),
            Ok(set) if subsets.sets[set].iter().any(is_accepted) => Outcome::Accepted,
            Ok(_) => Outcome::RejectedByLoop,
        }
    }

    /// The live states to which one `step` may lead from the `states`, sorted.
    fn successors(&self, states: &[State], timeline: &Timeline, step: usize) -> Vec<State> {
        let known = timeline.cube(step);
        let cube = (known.len() < timeline.propositions.len()).then(|| Label::cube(&known));
        let valuation = timeline.valuation(step);
        let may_be_read = |label: &Label| match &cube {
            Some(cube) => label.intersects(cube) != Ok(false),
            None => label.contains(&valuation),
        };
        let edges = states.iter().flat_map(|&state| self.automaton.edges_of(state));
        let taken = edges.filter(|edge| {
            self.live[edge.target()] && may_be_read(&self.automaton.labels[edge.label()])
        });
        let mut targets = Vec::from_iter(taken.map(|edge| edge.target()));
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    fn accepts_loop(&self, state: State, timeline: &Timeline) -> bool {
        let steps = timeline.loop_start.unwrap_or_default()..timeline.steps;
        let valuations = Vec::from_iter(steps.map(|step| timeline.valuation(step)));
        let cycle = Lasso::new(&[], &Vec::from_iter(Letter::first(valuations.len())));
        let sink = State::new(self.automaton.states());
        is_accepting(recurring_priority(state, &cycle, |state, letter| {
            let edge = (state < sink).then(|| self.automaton.read(state, &valuations[letter]));
            edge.flatten().unwrap_or((sink, Priority::REJECTING))
        }))
    }
}
