//! The member `voting`: a beam search for words whose signs may be wrong.
//!
//! In a partial system, a run has one of two fates. It waits at a missing transition with some suffix left, or it
//! has closed a loop. Runs with the same fate must get the same verdict, so they form a group and vote on its sign.
//!
//! The cost of a system is its own bits, those of each group's sign, and those of the votes that lose. So no target
//! is ruled out, but a wrong one costs much. At the end, priorities are fitted to the loops with the clearest votes.

use super::runs::{ParkedRun, first_runs};
use crate::consistency::remainders;
use crate::task::{Member, Task, Turn, WorkingSet};
use automata::search::bits::log2;
use automata::search::{Attempt, Control};
use automata::words::{Example, Suffixes};
use automata::{Dpa, Loops, Priority, State};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// A set of transitions has to fit into a `u128`.
const MAX_TRANSITIONS: usize = 128;
const MISSING: u8 = u8::MAX;
/// The most systems in the beam. This bounds the memory at a high effort.
const MAX_WIDTH: usize = 4000;
/// The cost of a new state, as in the beam without votes.
const STATE_BITS: f32 = 3.0;
/// The cost of a vote that loses. This value is right for one wrong sign in 17.
const DISSENT_BITS: f32 = 4.0;
/// The size of the working set. Wrong signs need more words than right ones to be outvoted.
const WORDS: usize = 2560;
/// The work of a step, and the steps of the first round.
const STEP_WORK: u64 = 2;
const FIRST_ROUND: u64 = 5_000_000;

#[derive(Default)]
pub(crate) struct VotingSearch {
    words: WorkingSet,
    rounds: u32,
}

impl Member for VotingSearch {
    fn begin(&mut self, task: &Task, _: f64) {
        *self = Self { words: WorkingSet::of_lassos(&task.examples, WORDS, 14), rounds: 0 };
    }

    fn work(&mut self, Turn { task, control, judge, work, .. }: Turn) -> Attempt<u64> {
        let steps = (FIRST_ROUND << self.rounds.min(20)).min(work / STEP_WORK / 2 + 1);
        let bounds = [18, [12, 26][self.rounds as usize % 2]];
        let found = bounds
            .par_iter()
            .map(|&most| search(task, self.words.examples(), most, steps, control));
        for dpa in found.collect::<Attempt<Vec<_>>>()?.into_iter().flatten() {
            let hypothesis = judge.describe(dpa, self.words.examples());
            judge.consider(hypothesis)?;
        }
        self.rounds += 1;
        Ok(2 * steps * STEP_WORK)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Fate {
    /// The run waits at this transition, with this suffix left.
    Parked(u32, u32),
    /// The run repeats this set of transitions for ever.
    Loop(u128),
}

#[derive(Clone, Copy)]
struct Group {
    /// The numbers of negative and of positive words.
    votes: [u16; 2],
    /// What each sign costs, given those of all words with the same cycle.
    sign_bits: [f32; 2],
}

impl Group {
    fn of_run(run: ParkedRun) -> (Fate, Self) {
        let other = -libm::log2f((1.0 - libm::exp2f(-run.bits)).max(1e-3));
        let (votes, sign_bits) =
            if run.positive { ([0, 1], [other, run.bits]) } else { ([1, 0], [run.bits, other]) };
        (Fate::Parked(run.transition, run.suffix), Self { votes, sign_bits })
    }

    fn bits(self) -> f32 {
        let with =
            |sign: usize| self.sign_bits[sign] + DISSENT_BITS * f32::from(self.votes[1 - sign]);
        with(0).min(with(1))
    }

    fn joined(self, other: Self) -> Self {
        Self {
            votes: [0, 1].map(|sign| self.votes[sign].saturating_add(other.votes[sign])),
            ..self
        }
    }
}

#[derive(Clone)]
struct VotedSystem {
    targets: Vec<u8>,
    groups: Vec<(Fate, Group)>,
    bits: f32,
}

struct Voting {
    suffixes: Suffixes,
    letters: usize,
    /// For the system at hand: the groups that stay, those that move, and what the moves have changed.
    staying: FxHashMap<Fate, Group>,
    moving: Vec<(u32, Group)>,
    changed: FxHashMap<Fate, Group>,
    work: u64,
}

/// The best automata with up to `max_states` states that a beam as wide as `work` allows finds.
fn search(
    task: &Task,
    examples: &[Example],
    max_states: usize,
    work: u64,
    control: &Control,
) -> Attempt<Vec<Dpa>> {
    let letters = task.letters.len();
    let max_states = max_states.min(MAX_TRANSITIONS / letters);
    let (suffixes, _) = remainders(examples);
    let groups = first_runs(examples, &suffixes).into_iter().map(Group::of_run).collect();
    let root = VotedSystem { targets: vec![MISSING; letters], groups, bits: 0.0 };
    let mut level = Vec::from_iter((max_states > 0).then_some(root));
    let mut voting = Voting {
        suffixes,
        letters,
        staying: FxHashMap::default(),
        moving: Vec::new(),
        changed: FxHashMap::default(),
        work: 0,
    };
    let mut finished: Vec<VotedSystem> = Vec::new();
    for levels_left in (1..=max_states * letters).rev() {
        control.poll()?;
        let built = voting.next_level(&level, max_states, work, levels_left as u64);
        let (done, open): (Vec<VotedSystem>, _) =
            built.into_iter().partition(|system| busiest(system).is_none());
        finished.extend(done.into_iter().take(1));
        level = open;
    }
    finished.sort_by(|a, b| a.bits.total_cmp(&b.bits));
    Ok(finished.iter().take(2).map(|system| automaton(system, task)).collect())
}

/// The missing transition at which the most groups wait.
fn busiest(system: &VotedSystem) -> Option<usize> {
    let mut waiting = [0; MAX_TRANSITIONS];
    for (fate, _) in &system.groups {
        if let Fate::Parked(transition, _) = fate {
            waiting[*transition as usize] += 1;
        }
    }
    (0..system.targets.len())
        .rev()
        .max_by_key(|&transition| waiting[transition])
        .filter(|&transition| waiting[transition] > 0)
}

impl Voting {
    /// The best children of `level`: as many as leave an equal share of the `work` to each level.
    fn next_level(
        &mut self,
        level: &[VotedSystem],
        max_states: usize,
        work: u64,
        levels_left: u64,
    ) -> Vec<VotedSystem> {
        let before = self.work;
        let mut children = Vec::new();
        for parent in level {
            let choices = self.children(parent, max_states);
            children.extend(choices.into_iter().map(|(bits, target)| (bits, parent, target)));
        }
        let per_system = 2 * (self.work - before) / level.len().max(1) as u64 + 1;
        let room = work.saturating_sub(self.work) / levels_left / per_system;
        children.sort_by(|a, b| a.0.total_cmp(&b.0));
        children.truncate((room as usize).clamp(1, MAX_WIDTH));
        children.into_iter().map(|(_, parent, target)| self.child(parent, target)).collect()
    }

    /// Sorts the groups of `system` by whether they wait at its busiest transition, and returns that.
    fn load(&mut self, system: &VotedSystem) -> usize {
        let transition = busiest(system).expect("the system is not finished");
        self.staying.clear();
        self.moving.clear();
        for &(fate, group) in &system.groups {
            match fate {
                Fate::Parked(at, suffix) if at as usize == transition => {
                    self.moving.push((suffix, group))
                }
                _ => {
                    self.staying.insert(fate, group);
                }
            }
        }
        self.work += 3 * system.groups.len() as u64;
        transition
    }

    /// The bits of `system` with each target for its busiest transition.
    fn children(&mut self, system: &VotedSystem, max_states: usize) -> Vec<(f32, u8)> {
        let transition = self.load(system);
        let states = system.targets.len() / self.letters;
        let mut targets = system.targets.clone();
        let child = |target: usize| {
            (system.bits + self.fill(&mut targets, transition, target as u8), target as u8)
        };
        (0..(states + 1).min(max_states)).map(child).collect()
    }

    fn child(&mut self, system: &VotedSystem, target: u8) -> VotedSystem {
        let transition = self.load(system);
        let mut targets = system.targets.clone();
        let bits = system.bits + self.fill(&mut targets, transition, target);
        let is_as_before = |(fate, _): &&(Fate, Group)| {
            !matches!(fate, Fate::Parked(at, _) if *at as usize == transition)
                && !self.changed.contains_key(fate)
        };
        let mut changed = Vec::from_iter(self.changed.iter().map(|(&fate, &group)| (fate, group)));
        changed.sort_unstable_by_key(|(fate, _)| *fate);
        VotedSystem {
            groups: system.groups.iter().filter(is_as_before).copied().chain(changed).collect(),
            targets,
            bits,
        }
    }

    /// Sets a target, moves the groups that waited for it, and returns the change in bits.
    fn fill(&mut self, targets: &mut Vec<u8>, transition: usize, target: u8) -> f32 {
        let states = targets.len() / self.letters;
        let is_new = usize::from(target) == states;
        targets.resize(targets.len() + if is_new { self.letters } else { 0 }, MISSING);
        targets[transition] = target;
        self.changed.clear();
        let mut bits = if is_new { STATE_BITS } else { log2(states) };
        for place in 0..self.moving.len() {
            let (suffix, group) = self.moving[place];
            let fate = self.fate_of_run(targets, transition, suffix as usize);
            let met = self.changed.get(&fate).or_else(|| self.staying.get(&fate)).copied();
            let all = met.map_or(group, |met| met.joined(group));
            bits += all.bits() - group.bits() - met.map_or(0.0, Group::bits);
            self.changed.insert(fate, all);
        }
        bits
    }

    /// Follows a run until it parks or repeats, by Brent's method.
    fn fate_of_run(&mut self, targets: &[u8], mut transition: usize, mut suffix: usize) -> Fate {
        let mut anchor = (transition, suffix);
        let mut taken = 0_u128;
        let mut steps = 0_u32;
        let fate = loop {
            if targets[transition] == MISSING {
                break Fate::Parked(transition as u32, suffix as u32);
            }
            taken |= 1 << transition;
            suffix = self.suffixes.next(suffix);
            transition = usize::from(targets[transition]) * self.letters
                + self.suffixes.first_letter(suffix).index();
            steps += 1;
            if (transition, suffix) == anchor {
                break Fate::Loop(taken);
            } else if steps.is_power_of_two() {
                anchor = (transition, suffix);
                taken = 0;
            }
        };
        self.work += u64::from(steps) + 10;
        fate
    }
}

/// Gives the loops their signs, those with the clearest majorities first, as far as priorities can.
fn automaton(system: &VotedSystem, task: &Task) -> Dpa {
    let loop_of = |&(fate, Group { votes, .. }): &(Fate, Group)| match fate {
        Fate::Loop(set) if votes[0] != votes[1] => {
            Some((votes[0].abs_diff(votes[1]), set, votes[1] > votes[0]))
        }
        _ => None,
    };
    let mut voted: Vec<_> = system.groups.iter().filter_map(loop_of).collect();
    voted.sort_by_key(|&(margin, set, _)| (std::cmp::Reverse(margin), set.count_ones()));
    let count = system.targets.len();
    let allowed = &task.restriction.priorities;
    let allowed = allowed.start..allowed.end.min(Priority::new(6));
    let mut loops = Loops::default();
    let mut priorities = vec![allowed.start; count];
    for (_, set, positive) in voted {
        loops.push((0..count).filter(|transition| set >> transition & 1 == 1), positive);
        if !loops.agree_with(&priorities, loops.len() - 1) {
            match loops.priorities(count, &allowed, &mut 0) {
                Some(new) => priorities = new,
                None => loops.truncate(loops.len() - 1),
            }
        }
    }
    let letters = task.letters.len();
    let target = |(transition, &target): (usize, &u8)| {
        if target == MISSING { transition / letters } else { target.into() }
    };
    Dpa::new(letters, system.targets.iter().enumerate().map(target).map(State::new).zip(priorities))
}
