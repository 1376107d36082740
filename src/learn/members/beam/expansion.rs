//! One beam search over partial transition systems, guided by evidence.
//!
//! As in Sprout, each word's run is parked at a missing transition or has closed a loop, and only
//! consistent systems are kept. But a system is scored by the bits that it takes to write down,
//! plus the bits of the signs that it does not explain yet. A run that joins another or closes a
//! loop has its sign explained. The transition with the most bits waiting is filled next, in every
//! possible way, and the best systems go on.

use automata::search::{Attempt, Control};
use automata::words::{Example, Suffixes};
use automata::{Dpa, Graph, State};

use super::loop_sets::LoopSets;
use super::runs::{Futures, ParkedRun, Waiting, first_runs};
use super::selection::{Child, Children, Score};
use super::system::{EMPTY, NONE, SINKS, Slot, System};
use crate::consistency::remainders;
use crate::task::Task;

/// The price of a new state: less lets junk fill the beam, and more crowds out large automata.
const STATE_BITS: f32 = 3.0;
/// The price of each priority that the loops need.
const PRIORITY_BITS: f32 = 2.0;
/// How many finished systems are handed back. The ranking has a finer code, and picks among them.
const ANSWERS: usize = 8;
/// The beam is narrowed until its systems hold at most this many runs.
const MAX_RUNS: usize = 1 << 22;

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub max_states: usize,
    /// The beam is as wide as this allows.
    pub work: u64,
    /// Keep equally many systems of each size. Small systems close loops sooner, so they can crowd
    /// out the larger ones and then all turn out inconsistent.
    pub even_sizes: bool,
}

pub(super) struct BeamResult {
    pub answers: Vec<Dpa>,
    /// Whether a consistent system was dropped for lack of room.
    pub was_cut: bool,
}

struct Beam<'a> {
    task: &'a Task,
    letters: usize,
    max_states: usize,
    suffixes: Suffixes,
    futures: Futures,
    scratch: LoopSets,
    /// The transitions filled in each system of the current level.
    depth: usize,
    work: usize,
}

/// How many more states than a known answer has are still worth a search. With many letters, a few
/// states can memorize much, and a larger automaton may be the simpler one.
pub(super) fn spare_states(task: &Task) -> usize {
    if task.letters.len() > 4 { 2 } else { 0 }
}

/// An estimate of the least work with which a search can reach `max_states` states.
pub(super) fn least_work(task: &Task, words: usize, max_states: usize) -> u64 {
    (max_states * task.letters.len()) as u64 * (5 * words + 20 * max_states + 200) as u64
}

pub(super) fn search(
    task: &Task,
    examples: &[Example],
    plan: Plan,
    control: &Control,
) -> Attempt<BeamResult> {
    let letters = task.letters.len();
    let (suffixes, _) = remainders(examples);
    let root = System {
        slots: vec![EMPTY; letters],
        runs: first_runs(examples, &suffixes),
        loops: LoopSets::new(0),
        sinks: [false; 2],
        score: Score::default(),
    };
    let futures = Futures::new(&suffixes);
    let scratch = LoopSets::default();
    let max_states = plan.max_states;
    Beam { task, letters, max_states, suffixes, futures, scratch, depth: 0, work: 0 }
        .run(root, plan, control)
}

/// The runs that wait at each transition, and a copy in which those that arrive are added up.
struct Queues {
    waiting: Vec<Waiting>,
    arrivals: Vec<Waiting>,
}

impl Queues {
    /// Adds to `bits` what the signs cost more once the runs have `moved` to their transitions.
    fn charge(&mut self, moved: impl Iterator<Item = ParkedRun> + Clone, bits: &mut f32) {
        let Self { waiting, arrivals } = self;
        moved.clone().for_each(|run| arrivals[run.transition as usize].add(run));
        for at in moved.map(|run| run.transition as usize) {
            if arrivals[at].counts != waiting[at].counts {
                *bits += arrivals[at].cost() - waiting[at].cost();
                arrivals[at] = waiting[at];
            }
        }
    }
}

impl Beam<'_> {
    /// Each level fills one more transition in each system.
    fn run(mut self, root: System, plan: Plan, control: &Control) -> Attempt<BeamResult> {
        let letters = self.letters;
        let work = plan.work as usize;
        let max_width = (MAX_RUNS / (root.runs.len() + self.max_states * letters + 16)).max(1);
        let mut work_per_system = 10 * root.runs.len() + 200;
        let mut level = vec![root];
        let mut finished = Vec::new();
        let mut was_cut = false;
        while !level.is_empty() && self.work <= 2 * work {
            let levels_left = (self.max_states * letters).saturating_sub(self.depth).max(1);
            let room = (work.saturating_sub(self.work) / levels_left / work_per_system)
                .clamp(1, max_width);
            let worst = vec![f32::INFINITY; self.max_states + 1];
            let mut children =
                Children { list: Vec::new(), room, even_sizes: plan.even_sizes, worst, was_cut };
            let work_before = self.work;
            self.expand_all(&mut level, &mut children, control)?;
            was_cut = children.was_cut;
            work_per_system = (self.work - work_before) / level.len() + 1;
            let built =
                children.list.into_iter().map(|c| level[c.parent].with(c, letters, self.depth));
            let (done, open): (Vec<System>, Vec<System>) =
                built.partition(|system| system.runs.is_empty());
            let bounds = done.iter().map(|system| self.states(system) + spare_states(self.task));
            self.max_states = bounds.fold(self.max_states, usize::min);
            finished.extend(done.into_iter().take(ANSWERS));
            level =
                open.into_iter().filter(|system| self.states(system) <= self.max_states).collect();
            self.depth += 1;
        }
        finished.sort_by(|a, b| a.score.total().total_cmp(&b.score.total()));
        let answers =
            finished.iter().take(ANSWERS).map(|system| system.automaton(self.task)).collect();
        Ok(BeamResult { answers, was_cut: was_cut || !level.is_empty() })
    }

    fn expand_all(
        &mut self,
        level: &mut [System],
        children: &mut Children,
        control: &Control,
    ) -> Attempt<()> {
        for (parent, system) in level.iter_mut().enumerate() {
            if parent % 64 == 0 {
                control.poll()?;
            }
            self.expand(system, parent, children);
            if children.list.len() > 2 * children.room {
                children.keep_best();
            }
        }
        children.keep_best();
        Ok(())
    }

    fn states(&self, system: &System) -> usize {
        system.slots.len() / self.letters + system.sinks.iter().filter(|&&is_used| is_used).count()
    }

    /// Parks the runs of `system`, and finds the transition at which the most bits wait.
    fn busiest(&mut self, system: &System) -> (usize, Queues) {
        let mut waiting = vec![Waiting::default(); system.slots.len() + self.letters];
        for &run in &system.runs {
            waiting[run.transition as usize].add(run);
            self.futures.add(run);
        }
        let weight = |&transition: &usize| {
            let Waiting { bits, counts } = waiting[transition];
            (16.0 * bits) as u32 + counts[0] + counts[1]
        };
        let transition =
            (0..system.slots.len()).rev().max_by_key(weight).expect("there is a letter");
        (transition, Queues { arrivals: waiting.clone(), waiting })
    }

    /// Each target for a transition at which these runs are `waiting`, and whether it is a new state.
    fn targets(
        &self,
        system: &System,
        waiting: Waiting,
    ) -> impl Iterator<Item = (u32, bool)> + use<> {
        let grown = (system.slots.len() / self.letters) as u32;
        let has_room = self.states(system) < self.max_states;
        let fits =
            |&sign: &usize| waiting.counts[1 - sign] == 0 && (has_room || system.sinks[sign]);
        let sink = (0..2).find(fits).map(|sign| (SINKS[sign], !system.sinks[sign]));
        (0..grown + u32::from(has_room)).map(move |target| (target, target == grown)).chain(sink)
    }

    /// Fills the busiest transition of `system` in every consistent way.
    fn expand(&mut self, system: &mut System, parent: usize, children: &mut Children) {
        let (transition, mut queues) = self.busiest(system);
        let known_states = self.states(system);
        let moving =
            Vec::from_iter(system.runs.extract_if(.., |run| run.transition as usize == transition));
        let filled = system.slots.len();
        let parked = self.futures.entries.len();
        let explained = queues.waiting[transition].cost();
        self.work += 4 * system.runs.len() + 2 * filled + 200;
        let targets = self.targets(system, queues.waiting[transition]);
        system.slots.resize(filled + self.letters, EMPTY);
        for (target, is_new) in targets {
            self.futures.truncate(parked);
            system.slots[transition] = Slot { target, order: self.depth as u32 };
            let mut loops = LoopSets::new(self.depth + 1);
            if !self.advance(&system.slots, &moving, &mut loops) {
                continue;
            }
            let mut score = system.score;
            let states = known_states + usize::from(is_new);
            let bits = if is_new {
                STATE_BITS
            } else {
                self.choice_bits(system, transition, known_states)
            };
            score.table_and_signs += bits - explained;
            let moved = &self.futures.entries[parked..];
            queues.charge(moved.iter().map(|entry| entry.0), &mut score.table_and_signs);
            self.work += 40 + 2 * moved.len() + self.letters;
            if score.total() >= children.worst[states] {
                children.was_cut = true;
            } else if let Some(priorities) = self.priority_bits(system, &loops) {
                let runs = self.futures.entries[parked..].iter().map(|entry| entry.0).collect();
                score.priorities = priorities;
                children.list.push(Child {
                    parent,
                    transition,
                    target,
                    states,
                    runs,
                    loops,
                    score,
                });
                self.work += 100;
            }
        }
        system.slots.truncate(filled);
        self.futures.truncate(0);
    }

    /// The bits for the target that `transition` has just got among `states` known ones. States tend
    /// to send many letters to one place, so a target costs less the more often the row has it.
    fn choice_bits(&self, system: &System, transition: usize, states: usize) -> f32 {
        let target = system.slots[transition].target;
        let row = &system.slots[transition / self.letters * self.letters..][..self.letters];
        let earlier = row.iter().filter(|slot| slot.target != NONE).count() - 1;
        let same = row.iter().filter(|slot| slot.target == target).count() - 1;
        let weight = if self.task.valuations.is_some() { 1.0 } else { 0.0 };
        libm::log2f((states as f32 + weight * earlier as f32) / (1.0 + weight * same as f32))
    }

    /// Moves the runs until they park, close a loop or sink. False if one meets the other sign.
    fn advance(&mut self, slots: &[Slot], moving: &[ParkedRun], loops: &mut LoopSets) -> bool {
        let mut taken = vec![0_u64; self.depth / 64 + 1];
        for &(mut run) in moving {
            let mut anchor = (run.transition, run.suffix);
            let mut steps = 0_u32;
            taken.fill(0);
            let last_target = loop {
                let Slot { target, order } = slots[run.transition as usize];
                if target >= SINKS[0] {
                    break target;
                }
                taken[order as usize / 64] |= 1 << (order % 64);
                let suffix = self.suffixes.next(run.suffix as usize);
                let transition =
                    target as usize * self.letters + self.suffixes.first_letter(suffix).index();
                run.transition = transition as u32;
                run.suffix = suffix as u32;
                steps += 1;
                if (run.transition, run.suffix) == anchor {
                    break target;
                }
                if steps.is_power_of_two() {
                    anchor = (run.transition, run.suffix);
                    taken.fill(0);
                }
            };
            self.work += steps as usize + 8;
            let sign = match last_target {
                NONE => self.futures.sign(run.transition, run.suffix).unwrap_or_else(|| {
                    self.futures.add(run);
                    run.positive
                }),
                sink if sink >= SINKS[0] => sink == SINKS[1],
                _ if self.task.restriction.by_sink == Some(run.positive) => !run.positive,
                _ => {
                    loops.insert(&taken, run.positive);
                    run.positive
                }
            };
            if sign != run.positive {
                return false;
            }
        }
        true
    }

    /// The bits for the priorities of `system` with the `new` loops, if it is still consistent.
    fn priority_bits(&mut self, system: &System, new: &LoopSets) -> Option<f32> {
        let restriction = &self.task.restriction;
        if restriction.by_sink.is_some() || (new.size() == 0 && !restriction.weak) {
            return Some(system.score.priorities);
        }
        self.scratch.unite(&system.loops, new);
        if restriction.weak && self.has_mixed_component(&system.slots) {
            return None;
        }
        let greatest = self.scratch.peel(&restriction.priorities, &mut self.work)?;
        Some(PRIORITY_BITS * greatest.value() as f32)
    }

    fn has_mixed_component(&mut self, slots: &[Slot]) -> bool {
        let mut graph = Graph::default();
        let mut orders = Vec::new();
        for (transition, slot) in
            slots.iter().enumerate().filter(|(_, slot)| slot.target < SINKS[0])
        {
            graph.push(State::new(transition / self.letters), State::new(slot.target as usize));
            orders.push(slot.order as usize);
        }
        self.work += 8 * slots.len() + self.scratch.size();
        let unions = [false, true].map(|positive| {
            let mut union = Vec::new();
            self.scratch.union(positive, &mut union);
            union
        });
        let meets =
            |union: &[u64], edge: usize| union[orders[edge] / 64] >> (orders[edge] % 64) & 1 == 1;
        let is_mixed =
            |edges: &Vec<usize>| unions.iter().all(|union| edges.iter().any(|&e| meets(union, e)));
        graph.cycles(&Vec::from_iter(0..orders.len())).iter().any(is_mixed)
    }
}
