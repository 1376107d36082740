//! A beam search over partial transition systems, guided by evidence.
//!
//! As in Sprout, each word's run is parked at a missing transition or has closed a loop, and only
//! consistent systems are kept. But a system is scored by the bits that it takes to write down,
//! plus the bits of the signs that it does not explain yet. A run that joins another or closes a
//! loop has its sign explained. The transition with the most bits waiting is filled next, in every
//! possible way, and the best systems go on.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::loop_sets::LoopSets;
use crate::automata::{Dpa, Graph, components, least_priority};
use crate::learn::control::{Attempt, Control};
use crate::learn::loop_priorities::Loops;
use crate::learn::prefix_tree::remainders;
use crate::learn::task::Task;
use crate::words::{Example, Suffixes};

const NONE: u32 = u32::MAX;
/// The targets of transitions into the rejecting and the accepting sink.
const SINKS: [u32; 2] = [NONE - 2, NONE - 1];
/// The score's price for a new state.
const STATE_BITS: f32 = 3.0;
/// The price for each priority that the loops need.
const PRIORITY_BITS: f32 = 2.0;
/// The price for writing the signs at a transition down together.
const AGREEMENT_BITS: f32 = 3.0;
/// How many finished systems are handed back.
const ANSWERS: usize = 8;
/// The beam is narrowed until its nodes hold at most this many runs.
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

#[derive(Clone, Copy)]
struct Run {
    /// The missing transition that it waits at.
    transition: u32,
    suffix: u32,
    positive: bool,
    /// What its sign costs while it is unexplained.
    bits: f32,
}

#[derive(Clone, Copy)]
struct Slot {
    target: u32,
    /// The transition's place in the loop sets: how many were filled before it.
    order: u32,
}

const EMPTY: Slot = Slot { target: NONE, order: 0 };

struct Node {
    slots: Vec<Slot>,
    runs: Vec<Run>,
    loops: LoopSets,
    /// The sinks in use.
    sinks: [bool; 2],
    score: Score,
}

#[derive(Clone, Copy, Default)]
struct Score {
    /// The bits for the transitions and for the signs that are not explained.
    table_and_signs: f32,
    priorities: f32,
}

impl Score {
    fn total(self) -> f32 {
        self.table_and_signs + self.priorities
    }
}

/// A node as a change to its parent, since most are dropped before they are built.
struct Child {
    parent: usize,
    transition: usize,
    target: u32,
    states: usize,
    runs: Vec<Run>,
    loops: LoopSets,
    score: Score,
}

/// The runs that are parked at one transition.
#[derive(Clone, Copy, Default)]
struct Waiting {
    bits: f32,
    /// Negative runs, and positive ones.
    counts: [u32; 2],
}

impl Waiting {
    fn add(&mut self, run: Run) {
        self.bits += run.bits;
        self.counts[usize::from(run.positive)] += 1;
    }

    /// The bits for their signs: each by its loop, or all together if they mostly agree.
    fn cost(self) -> f32 {
        self.bits.min(AGREEMENT_BITS + subset_bits(self.counts[0], self.counts[1]))
    }
}

/// The best children of a level so far.
struct Children {
    list: Vec<Child>,
    room: usize,
    even_sizes: bool,
    /// By number of states: no child with this score or more will be kept.
    worst: Vec<f32>,
    was_cut: bool,
}

impl Children {
    fn keep_best(&mut self) {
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

/// The parked runs by their suffix, as linked lists that can be cut back.
struct Futures {
    head: Vec<u32>,
    /// A run and the next entry of its list.
    entries: Vec<(Run, u32)>,
}

impl Futures {
    fn add(&mut self, run: Run) {
        let next =
            std::mem::replace(&mut self.head[run.suffix as usize], self.entries.len() as u32);
        self.entries.push((run, next));
    }

    fn sign(&self, transition: u32, suffix: u32) -> Option<bool> {
        let entry = |index: u32| self.entries.get(index as usize);
        let mut list =
            std::iter::successors(entry(self.head[suffix as usize]), |(_, next)| entry(*next));
        list.find(|(run, _)| run.transition == transition).map(|(run, _)| run.positive)
    }

    fn truncate(&mut self, length: usize) {
        for (run, next) in self.entries.drain(length..).rev() {
            self.head[run.suffix as usize] = next;
        }
    }
}

struct Beam<'a> {
    task: &'a Task,
    letters: usize,
    max_states: usize,
    suffixes: Suffixes,
    futures: Futures,
    scratch: LoopSets,
    /// The transitions filled in each node of the current level.
    depth: usize,
    work: usize,
}

/// How many states more than a known answer are worth a search. With many letters, a few states
/// can memorize much, and an automaton with more of them may be the simpler one.
pub(super) fn spare_states(task: &Task) -> usize {
    if task.letters.len() > 4 { 2 } else { 0 }
}

/// About the least work with which a search can reach `max_states` states.
pub(super) fn least_work(task: &Task, words: usize, max_states: usize) -> u64 {
    (max_states * task.letters.len()) as u64 * (5 * words + 20 * max_states + 200) as u64
}

pub(super) fn search(
    task: &Task,
    examples: &[Example],
    plan: Plan,
    control: &Control,
) -> Attempt<BeamResult> {
    let Plan { max_states, work, even_sizes } = plan;
    let letters = task.letters.len();
    let (suffixes, _) = remainders(examples);
    let runs = first_runs(examples, &suffixes);
    let max_width = (MAX_RUNS / (runs.len() + max_states * letters + 16)).max(1);
    let futures = Futures { head: vec![NONE; suffixes.len()], entries: Vec::new() };
    let mut beam = Beam {
        task,
        letters,
        max_states,
        suffixes,
        futures,
        scratch: LoopSets::default(),
        depth: 0,
        work: 0,
    };
    let root = Node {
        slots: vec![EMPTY; letters],
        runs,
        loops: LoopSets::new(0),
        sinks: [false; 2],
        score: Score::default(),
    };
    let mut work_per_node = 10 * root.runs.len() + 200;
    let (mut level, mut finished, mut was_cut) = (vec![root], Vec::new(), false);
    while !level.is_empty() && beam.work as u64 <= 2 * work {
        let levels_left = (beam.max_states * letters).saturating_sub(beam.depth).max(1);
        let room = ((work as usize).saturating_sub(beam.work) / levels_left / work_per_node)
            .clamp(1, max_width);
        let mut children = Children {
            list: Vec::new(),
            room,
            even_sizes,
            worst: vec![f32::INFINITY; beam.max_states + 1],
            was_cut,
        };
        let work_before = beam.work;
        for (parent, node) in level.iter_mut().enumerate() {
            if parent % 64 == 0 {
                control.poll()?;
            }
            beam.expand(node, parent, &mut children);
            if children.list.len() > 2 * room {
                children.keep_best();
            }
        }
        children.keep_best();
        (was_cut, work_per_node) = (children.was_cut, (beam.work - work_before) / level.len() + 1);
        let built = children.list.into_iter().map(|child| beam.build(&level[child.parent], child));
        let (done, open): (Vec<Node>, Vec<Node>) = built.partition(|node| node.runs.is_empty());
        beam.max_states = done
            .iter()
            .map(|node| beam.states(node) + spare_states(task))
            .fold(beam.max_states, usize::min);
        finished.extend(done.into_iter().take(ANSWERS));
        level = open.into_iter().filter(|node| beam.states(node) <= beam.max_states).collect();
        beam.depth += 1;
    }
    finished.sort_by(|a, b| a.score.total().total_cmp(&b.score.total()));
    let answers = finished.iter().take(ANSWERS).map(|node| beam.automaton(node)).collect();
    Ok(BeamResult { answers, was_cut: was_cut || !level.is_empty() })
}

/// A sign costs little if nearly all words with the same loop have it.
fn first_runs(examples: &[Example], suffixes: &Suffixes) -> Vec<Run> {
    let loop_of = |(example, &whole): (&Example, &usize)| {
        let tails = std::iter::successors(Some(whole), |&tail| Some(suffixes.next(tail)));
        tails.skip(example.word.spoke().len()).take(example.word.cycle().len()).min()
    };
    let loops: Vec<_> = examples.iter().zip(suffixes.whole_words()).map(loop_of).collect();
    let mut counts: FxHashMap<_, [f32; 2]> = FxHashMap::default();
    for (example, &key) in examples.iter().zip(&loops) {
        counts.entry(key).or_insert([0.5; 2])[usize::from(example.positive)] += 1.0;
    }
    let run = |(word, &suffix): (usize, &usize)| {
        let (positive, counts) = (examples[word].positive, counts[&loops[word]]);
        let bits = libm::log2f((counts[0] + counts[1]) / counts[usize::from(positive)]);
        Run {
            transition: suffixes.first_letter(suffix) as u32,
            suffix: suffix as u32,
            positive,
            bits,
        }
    };
    suffixes.whole_words().iter().enumerate().map(run).collect()
}

impl Beam<'_> {
    fn states(&self, node: &Node) -> usize {
        node.slots.len() / self.letters + node.sinks.iter().filter(|&&is_used| is_used).count()
    }

    /// Fills the busiest transition of `node` in every consistent way.
    fn expand(&mut self, node: &mut Node, parent: usize, children: &mut Children) {
        let (letters, grown) = (self.letters, node.slots.len() / self.letters);
        let has_room = self.states(node) < self.max_states;
        let mut waiting = vec![Waiting::default(); node.slots.len() + letters];
        for &run in &node.runs {
            waiting[run.transition as usize].add(run);
            self.futures.add(run);
        }
        let weight = |&transition: &usize| {
            let Waiting { bits, counts } = waiting[transition];
            (16.0 * bits) as u32 + counts[0] + counts[1]
        };
        let transition = (0..node.slots.len()).rev().max_by_key(weight).expect("there is a letter");
        let moving: Vec<Run> =
            node.runs.extract_if(.., |run| run.transition as usize == transition).collect();
        let explained = waiting[transition].cost();
        self.work += 4 * node.runs.len() + 2 * node.slots.len() + 200;

        let parked = self.futures.entries.len();
        let mut arrivals = waiting.clone();
        node.slots.resize((grown + 1) * letters, EMPTY);
        let fits = |&sign: &usize| {
            waiting[transition].counts[1 - sign] == 0 && (has_room || node.sinks[sign])
        };
        let sink = (0..2).find(fits).map(|sign| SINKS[sign]);
        for target in (0..(grown + usize::from(has_room)) as u32).chain(sink) {
            node.slots[transition] = Slot { target, order: self.depth as u32 };
            let mut loops = LoopSets::new(self.depth + 1);
            if self.advance(&node.slots, &moving, &mut loops) {
                let moved = &self.futures.entries[parked..];
                let mut score = node.score;
                score.table_and_signs += self.choice_bits(node, transition, grown) - explained;
                moved.iter().for_each(|(run, _)| arrivals[run.transition as usize].add(*run));
                for at in moved.iter().map(|(run, _)| run.transition as usize) {
                    if arrivals[at].counts != waiting[at].counts {
                        score.table_and_signs += arrivals[at].cost() - waiting[at].cost();
                        arrivals[at] = waiting[at];
                    }
                }
                self.work += 40 + 2 * moved.len() + letters;
                let states = self.states(node) - 1
                    + usize::from(
                        target as usize == grown
                            || (0..2).any(|sign| target == SINKS[sign] && !node.sinks[sign]),
                    );
                if score.total() >= children.worst[states] {
                    children.was_cut = true;
                } else if let Some(priorities) = self.priority_bits(node, &loops) {
                    let runs = self.futures.entries[parked..].iter().map(|(run, _)| *run).collect();
                    children.list.push(Child {
                        parent,
                        transition,
                        target,
                        states,
                        runs,
                        loops,
                        score: Score { priorities, ..score },
                    });
                    self.work += 100;
                }
            }
            self.futures.truncate(parked);
        }
        node.slots.truncate(grown * letters);
        self.futures.truncate(0);
    }

    /// The bits for the target that `transition` has just got. States tend to send many letters to
    /// one place, so a target costs less the more often the row has it.
    fn choice_bits(&self, node: &Node, transition: usize, grown: usize) -> f32 {
        let target = node.slots[transition].target;
        let is_new_sink = (0..2).any(|sign| target == SINKS[sign] && !node.sinks[sign]);
        if target as usize == grown || is_new_sink {
            return STATE_BITS;
        }
        let row = &node.slots[transition / self.letters * self.letters..][..self.letters];
        let earlier = row.iter().filter(|slot| slot.target != NONE).count() - 1;
        let same = row.iter().filter(|slot| slot.target == target).count() - 1;
        let weight = if self.task.valuations.is_some() { 1.0 } else { 0.0 };
        libm::log2f(
            ((self.states(node) - 1) as f32 + weight * earlier as f32)
                / (1.0 + weight * same as f32),
        )
    }

    /// Moves the runs until they park, close a loop or sink. False if one meets the other sign.
    fn advance(&mut self, slots: &[Slot], moving: &[Run], loops: &mut LoopSets) -> bool {
        let mut taken = vec![0_u64; self.depth / 64 + 1];
        for &(mut run) in moving {
            let (mut anchor, mut steps) = ((run.transition, run.suffix), 0_u32);
            taken.fill(0);
            let last_target = loop {
                let Slot { target, order } = slots[run.transition as usize];
                if target >= SINKS[0] {
                    break target;
                }
                taken[order as usize / 64] |= 1 << (order % 64);
                let suffix = self.suffixes.next(run.suffix as usize);
                let transition =
                    target as usize * self.letters + self.suffixes.first_letter(suffix);
                (run.transition, run.suffix, steps) = (transition as u32, suffix as u32, steps + 1);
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

    /// The bits for the priorities of `node` with the `new` loops, if it is still consistent.
    fn priority_bits(&mut self, node: &Node, new: &LoopSets) -> Option<f32> {
        let restriction = &self.task.restriction;
        if new.size() == 0 && !restriction.weak {
            return Some(node.score.priorities);
        }
        self.scratch.unite(&node.loops, new);
        if restriction.weak && self.has_mixed_component(&node.slots) {
            return None;
        }
        let greatest = self.scratch.peel(&restriction.priorities, &mut self.work)?;
        Some(PRIORITY_BITS * greatest as f32)
    }

    fn has_mixed_component(&mut self, slots: &[Slot]) -> bool {
        let mut graph = Graph::default();
        let mut orders = Vec::new();
        for (transition, slot) in
            slots.iter().enumerate().filter(|(_, slot)| slot.target < SINKS[0])
        {
            graph.push(transition / self.letters, slot.target as usize);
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

    fn build(&self, parent: &Node, child: Child) -> Node {
        let mut slots = parent.slots.clone();
        if child.target as usize * self.letters == slots.len() {
            slots.resize(slots.len() + self.letters, EMPTY);
        }
        let sinks = [0, 1].map(|sign| parent.sinks[sign] || child.target == SINKS[sign]);
        slots[child.transition] = Slot { target: child.target, order: self.depth as u32 };
        let mut loops = LoopSets::default();
        loops.unite(&parent.loops, &child.loops);
        let runs = [&parent.runs[..], &child.runs].concat();
        Node { slots, runs, loops, sinks, score: child.score }
    }

    /// The automaton of a finished node. Transitions that no word takes become self-loops.
    fn automaton(&self, node: &Node) -> Dpa {
        let mut transition_at = vec![0; self.depth];
        for (transition, slot) in
            node.slots.iter().enumerate().filter(|(_, slot)| slot.target != NONE)
        {
            transition_at[slot.order as usize] = transition;
        }
        let mut loops = Loops::default();
        for (positive, set) in
            [false, true].into_iter().flat_map(|p| node.loops.iter(p).map(move |s| (p, s)))
        {
            loops.push(super::anneal::members(set).map(|order| transition_at[order]), positive);
        }
        let restriction = &self.task.restriction;
        let priorities = loops.priorities(node.slots.len(), &restriction.priorities, &mut 0);
        let target = |(transition, slot): (usize, &Slot)| match slot.target {
            NONE => transition / self.letters,
            sink if sink >= SINKS[0] => {
                node.slots.len() / self.letters + (sink - SINKS[0]) as usize
            }
            target => target as usize,
        };
        let targets = node.slots.iter().enumerate().map(target);
        let mut dpa =
            Dpa::new(self.letters, targets.zip(priorities.expect("the node is consistent")));
        for accepting in [false, true] {
            dpa.push_state(vec![
                (
                    dpa.states(),
                    least_priority(restriction.priorities.start, accepting)
                );
                self.letters
            ]);
        }
        if restriction.weak {
            let component = components(&dpa.ts);
            let mut rejects = vec![0; dpa.states()];
            for (transition, &priority) in dpa.priorities.iter().enumerate() {
                rejects[component[transition / self.letters]] |= priority;
            }
            dpa.priorities =
                (0..dpa.ts.transitions()).map(|t| rejects[component[t / self.letters]]).collect();
        }
        dpa
    }
}

/// The bits to say which of some things are of one of two kinds, given how many are of each.
pub(super) fn subset_bits(first: u32, second: u32) -> f32 {
    static SMALL: LazyLock<Vec<f32>> = LazyLock::new(|| (0..4096).map(n_log_n).collect());
    fn n_log_n(n: u32) -> f32 {
        n as f32 * libm::log2f(n.max(1) as f32)
    }
    let term = |n: u32| SMALL.get(n as usize).copied().unwrap_or_else(|| n_log_n(n));
    term(first + second) - term(first) - term(second)
}
