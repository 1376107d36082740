//! The partial transition systems that the beam holds.

use automata::{Dpa, Loops, Priority, State, components, least_priority};

use super::loop_sets::LoopSets;
use super::runs::ParkedRun;
use super::selection::{Child, Score};
use crate::task::Task;

/// The target of a missing transition.
pub(super) const NONE: u32 = u32::MAX;
/// The targets of transitions into the rejecting and the accepting sink.
pub(super) const SINKS: [u32; 2] = [NONE - 2, NONE - 1];

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub target: u32,
    /// The transition's place in the loop sets: how many were filled before it.
    pub order: u32,
}

pub(super) const EMPTY: Slot = Slot { target: NONE, order: 0 };

pub(super) struct System {
    pub slots: Vec<Slot>,
    pub runs: Vec<ParkedRun>,
    pub loops: LoopSets,
    /// Whether the rejecting sink is in use, and whether the accepting one is.
    pub sinks: [bool; 2],
    pub score: Score,
}

impl System {
    /// The system for `child`, which fills the transition after the first `depth`.
    pub fn with(&self, child: Child, letters: usize, depth: usize) -> Self {
        let mut slots = self.slots.clone();
        if child.target as usize * letters == slots.len() {
            slots.resize(slots.len() + letters, EMPTY);
        }
        let sinks = [0, 1].map(|sign| self.sinks[sign] || child.target == SINKS[sign]);
        slots[child.transition] = Slot { target: child.target, order: depth as u32 };
        let mut loops = LoopSets::default();
        loops.unite(&self.loops, &child.loops);
        let runs = [&self.runs[..], &child.runs].concat();
        Self { slots, runs, loops, sinks, score: child.score }
    }

    /// The automaton of a finished system. Transitions that no word takes become self-loops.
    pub fn automaton(&self, task: &Task) -> Dpa {
        let letters = task.letters.len();
        let mut transition_at = vec![0; self.slots.len()];
        for (transition, slot) in
            self.slots.iter().enumerate().filter(|(_, slot)| slot.target != NONE)
        {
            transition_at[slot.order as usize] = transition;
        }
        let mut loops = Loops::default();
        for (positive, set) in
            [false, true].into_iter().flat_map(|p| self.loops.iter(p).map(move |s| (p, s)))
        {
            let orders =
                (0..64 * set.len()).filter(|order| set[order / 64] >> (order % 64) & 1 == 1);
            loops.push(orders.map(|order| transition_at[order]), positive);
        }
        let restriction = &task.restriction;
        let priorities = loops.priorities(self.slots.len(), &restriction.priorities, &mut 0);
        let target = |(transition, slot): (usize, &Slot)| match slot.target {
            NONE => transition / letters,
            sink if sink >= SINKS[0] => self.slots.len() / letters + (sink - SINKS[0]) as usize,
            target => target as usize,
        };
        let targets = self.slots.iter().enumerate().map(target).map(State::new);
        let mut dpa = Dpa::new(letters, targets.zip(priorities.expect("the system is consistent")));
        restriction.fixed_priority().inspect(|&fixed| dpa.priorities.fill(fixed));
        for accepting in [false, true] {
            dpa.push_state(vec![
                (
                    State::new(dpa.states()),
                    least_priority(restriction.priorities.start, accepting)
                );
                letters
            ]);
        }
        if restriction.weak {
            let component = components(&dpa.ts);
            let mut rejects = vec![Priority::ACCEPTING; dpa.states()];
            for (transition, &priority) in dpa.priorities.iter().enumerate() {
                let is_rejecting = &mut rejects[component[transition / letters]];
                *is_rejecting = priority.max(*is_rejecting);
            }
            dpa.priorities =
                (0..dpa.ts.transitions()).map(|t| rejects[component[t / letters]]).collect();
        }
        dpa
    }
}
