//! Priorities that give a transition structure the language of another automaton, if any do.
//!
//! The edges that lie on no rejecting cycle of the product can take an even priority, and are then out
//! of the way. Then the same with the signs swapped, and so on. This gets stuck only if each edge left
//! lies on cycles of both signs, which no priorities allow.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::ids::{Priority, State, is_accepting};
use super::labelled::Automaton;
use super::pairs::{PairStep, Product};
use super::table::{Dpa, Ts};
use crate::error::Result;
use crate::limits::Limits;

/// A graph whose cycles have verdicts, and whose edges share priorities by their tags.
pub(super) struct Fitting<'a, Given> {
    pub graph: &'a mut Graph,
    /// The priority of each edge that gives the verdicts.
    pub given: Given,
    pub tags: &'a [u32],
}

impl<Given: Fn(usize) -> Priority> Fitting<'_, Given> {
    /// The least priorities from `floor` on for so many `tags`, by which each cycle keeps its verdict. Adds its
    /// effort to `work`.
    pub fn priorities(
        self,
        tags: usize,
        floor: Priority,
        work: &mut usize,
    ) -> Option<Vec<Priority>> {
        let mut priorities = vec![floor; tags];
        let mut open = Vec::from_iter(0..self.graph.edges());
        let given = |edge: &usize| (self.given)(*edge);
        *work += 4 * open.len();
        for level in (floor.value()..).map(Priority::new) {
            let mut pending = vec![open.clone()];
            while let Some(part) = pending.pop() {
                *work += 4 * part.len() + 40;
                for mut cycle in self.graph.cycles(&part) {
                    let of_other_sign =
                        cycle.iter().map(given).filter(|&p| is_accepting(p) != is_accepting(level));
                    let Some(threshold) = of_other_sign.min() else { continue };
                    if cycle.iter().all(|edge| given(edge) >= threshold) {
                        cycle
                            .iter()
                            .for_each(|&edge| priorities[self.tags[edge] as usize] = level + 1);
                    } else {
                        cycle.retain(|edge| given(edge) >= threshold);
                        pending.push(cycle);
                    }
                }
            }
            let before = open.len();
            open.retain(|&edge| priorities[self.tags[edge] as usize] > level);
            if open.is_empty() || (open.len() == before && level > floor) {
                break;
            }
        }
        open.is_empty().then_some(priorities)
    }
}

impl Product {
    /// Priorities for so many `tags`, by which each cycle gets the verdict of the second side.
    fn fitted(&mut self, tags: usize, work: &mut usize) -> Option<Vec<Priority>> {
        let given = |edge: usize| self.priorities[edge][1];
        Fitting { graph: &mut self.graph, given, tags: &self.tags }.priorities(
            tags,
            Priority::ACCEPTING,
            work,
        )
    }
}

impl Dpa {
    /// Priorities with which `ts` accepts from `start` what this accepts. Only the first `width` letters
    /// of each state of `ts` count.
    pub fn priorities_for(
        &self,
        ts: &Ts,
        start: State,
        width: impl Fn(State) -> usize,
        limits: &Limits,
        work: &mut usize,
    ) -> Result<Option<Vec<Priority>>> {
        let mut product =
            Product::explore([[start, State::INITIAL]], limits, |[shaped, given], steps| {
                steps.extend(self.row(given).take(width(shaped)).enumerate().map(
                    |(letter, (target, priority))| {
                        let tag = shaped.index() * ts.letters() + letter;
                        PairStep {
                            targets: [ts.target(tag), target],
                            priorities: [Priority::ACCEPTING, priority],
                            tag,
                        }
                    },
                ));
                Ok(())
            })?;
        Ok(product.fitted(ts.transitions(), work))
    }
}

impl Automaton {
    /// `structure` with priorities that give it this language. Both are complete, and share their list
    /// of labels. `overlaps` remembers which of them meet.
    pub(crate) fn refitted(
        &self,
        mut structure: Self,
        overlaps: &mut FxHashMap<[usize; 2], bool>,
        limits: &Limits,
        work: &mut usize,
    ) -> Result<Option<Self>> {
        let mut product =
            Product::explore([[structure.start, self.start]], limits, |[shaped, given], steps| {
                for tag in structure.edge_range(shaped) {
                    let edge = structure.edges[tag];
                    for other in self.edges_of(given) {
                        let pair = [edge.label(), other.label()];
                        let meet = || {
                            *work += 200;
                            // A step too many only asks more of the priorities.
                            self.labels[pair[0]].intersects(&self.labels[pair[1]]) != Ok(false)
                        };
                        if *overlaps.entry(pair).or_insert_with(meet) {
                            steps.push(PairStep {
                                targets: [edge.target(), other.target()],
                                priorities: [Priority::ACCEPTING, other.priority],
                                tag,
                            });
                        }
                    }
                    *work += self.edges_of(given).len();
                }
                Ok(())
            })?;
        Ok(product.fitted(structure.edges.len(), work).map(|priorities| {
            structure
                .edges
                .iter_mut()
                .zip(priorities)
                .for_each(|(edge, priority)| edge.priority = priority);
            structure
        }))
    }
}
