//! Moves the priorities from the edges to the states, with few states more.
//!
//! One copy of each state for each priority that enters it would do. But most priorities have some slack, and
//! those of edges on no cycle do not matter at all. So copies are merged for as long as `refit` still finds
//! priorities for the states. The result depends on the order of the merges, and several orders are tried.

use fastrand::Rng;

use super::graph::Graph;
use super::ids::{Priority, State};
use super::labelled::{Automaton, Edge};
use super::refit::Fitting;
use crate::error::Result;
use crate::limits::Limits;
use crate::words::Numbering;

/// The work on all orders together, which is about a second.
const WORK: usize = 300_000_000;
/// Further orders are tried only within this much work, which is a few milliseconds.
const WORK_ON_MORE_ORDERS: usize = 1_000_000;
const MOST_ORDERS: usize = 12;

/// Copies of the states of an automaton. All copies of a state have the same edges.
#[derive(Clone)]
struct Copies {
    /// The state that each copy is of. `None` once it has been merged into another.
    originals: Vec<Option<State>>,
    /// The copy that each edge leads to.
    targets: Vec<usize>,
}

impl Copies {
    /// A copy for each priority with which a cycle enters a state. Copy `q` is one of state `q`.
    fn by_priority(automaton: &Automaton) -> Self {
        let mut originals = Vec::from_iter(State::first(automaton.states()).map(Some));
        let mut targets = Vec::from_iter(automaton.edges.iter().map(|edge| edge.target().index()));
        let mut entering = vec![Vec::<(Priority, usize)>::new(); automaton.states()];
        let all_edges = Vec::from_iter(0..automaton.edges.len());
        for number in automaton.graph().cycles(&all_edges).into_iter().flatten() {
            let edge = automaton.edges[number];
            let known = &mut entering[edge.target()];
            if let Some(&(_, copy)) = known.iter().find(|(priority, _)| *priority == edge.priority)
            {
                targets[number] = copy;
                continue;
            }
            if !known.is_empty() {
                targets[number] = originals.len();
                originals.push(Some(edge.target()));
            }
            known.push((edge.priority, targets[number]));
        }
        Self { originals, targets }
    }

    fn count(&self) -> usize {
        self.originals.iter().flatten().count()
    }

    /// With the copy that is `gone` merged into the one that is `kept`.
    fn merged(&self, kept: usize, gone: usize) -> Self {
        let mut merged = self.clone();
        merged.originals[gone] = None;
        merged
            .targets
            .iter_mut()
            .filter(|target| **target == gone)
            .for_each(|target| *target = kept);
        merged
    }
}

struct Search<'a> {
    automaton: &'a Automaton,
    limits: &'a Limits,
    /// The priorities stay within those of the automaton, so that it keeps its kind.
    least: Priority,
    greatest: Priority,
    work: usize,
}

impl Search<'_> {
    /// A priority for each copy, if any keep the language.
    fn priorities(&mut self, copies: &Copies) -> Option<Vec<Priority>> {
        let mut graph = Graph::default();
        let mut given = Vec::new();
        let mut tags = Vec::new();
        for (copy, original) in copies.originals.iter().enumerate() {
            for edge in original.iter().flat_map(|&state| self.automaton.edge_range(state)) {
                graph.push(State::new(copy), State::new(copies.targets[edge]));
                given.push(self.automaton.edges[edge].priority);
                tags.push(copy as u32);
            }
        }
        let fitting = Fitting { graph: &mut graph, given: |edge: usize| given[edge], tags: &tags };
        let priorities = fitting.priorities(copies.originals.len(), self.least, &mut self.work)?;
        priorities.iter().all(|&priority| priority <= self.greatest).then_some(priorities)
    }

    /// Merges the copies of each of the `groups` as far as it can. The first of a group always stays.
    fn merged(&mut self, mut copies: Copies, groups: &[Vec<usize>]) -> Result<Copies> {
        for group in groups {
            let mut kept = vec![group[0]];
            for &copy in &group[1..] {
                self.limits.check("moving the priorities to the states", 0, 0)?;
                if self.work > WORK {
                    return Ok(copies);
                }
                let mut candidates = kept.iter().map(|&other| copies.merged(other, copy));
                match candidates.find(|candidate| self.priorities(candidate).is_some()) {
                    Some(fewer) => copies = fewer,
                    None => kept.push(copy),
                }
            }
        }
        Ok(copies)
    }

    fn fewest_copies(&mut self) -> Result<Copies> {
        let states = self.automaton.states();
        let all = Copies::by_priority(self.automaton);
        self.limits.check("the automaton with priorities on its states", all.originals.len(), 0)?;
        let unsplit = Copies {
            originals: all.originals[..states].to_vec(),
            targets: self.automaton.edges.iter().map(|edge| edge.target().index()).collect(),
        };
        if self.priorities(&unsplit).is_some() {
            return Ok(unsplit);
        }
        let mut groups = vec![Vec::new(); states];
        for (copy, &original) in all.originals.iter().flatten().enumerate() {
            groups[original].push(copy);
        }
        groups.retain(|group| group.len() > 1);
        let mut best = self.merged(all.clone(), &groups)?;
        let mut random = Rng::with_seed(0);
        for _ in 1..MOST_ORDERS {
            if best.count() == states + 1 || self.work > WORK_ON_MORE_ORDERS {
                break;
            }
            groups.sort_by_cached_key(|_| random.u32(..));
            groups.iter_mut().for_each(|group| group[1..].sort_by_cached_key(|_| random.u32(..)));
            best = std::cmp::min_by_key(best, self.merged(all.clone(), &groups)?, Copies::count);
        }
        Ok(best)
    }
}

impl Automaton {
    /// Whether it is written with its priorities on the states, as [`Self::state_based`] makes it.
    pub fn is_state_based(&self) -> bool {
        self.is_marked_on_states && self.has_one_priority_in_each_state()
    }

    fn has_one_priority_in_each_state(&self) -> bool {
        State::first(self.states()).all(|state| {
            self.edges_of(state).windows(2).all(|pair| pair[0].priority == pair[1].priority)
        })
    }

    /// An equivalent automaton in which all edges of a state have one priority. HOA then has that on the
    /// state, as Storm and PRISM need it.
    pub fn state_based(&self, limits: &Limits) -> Result<Self> {
        if self.has_one_priority_in_each_state() {
            let mut same = self.clone();
            same.is_marked_on_states = true;
            return Ok(same);
        }
        let used = || self.edges.iter().map(|edge| edge.priority);
        let [least, greatest] = [used().min(), used().max()].map(Option::unwrap_or_default);
        let mut search = Search { automaton: self, limits, least, greatest, work: 0 };
        let copies = search.fewest_copies()?;
        let priorities =
            search.priorities(&copies).expect("a copy for each entering priority always has some");

        let mut result = self.without_states().in_place_of(self);
        result.start = State::INITIAL;
        let mut reached = Numbering::from_iter([self.start.index()]);
        while let Some(&copy) = reached.get_index(result.states()) {
            let original = copies.originals[copy].expect("no edge leads to a copy that is gone");
            result.push_state(self.edge_range(original).map(|edge| {
                let target = State::new(reached.insert_full(copies.targets[edge]).0);
                Edge::new(self.edges[edge].label(), target, priorities[copy])
            }));
        }
        result = result.with_parallel_edges_merged()?;
        result.is_marked_on_states = true;
        Ok(result)
    }
}
