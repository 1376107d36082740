//! The classes into which labels cut the valuations, as one decision diagram with a leaf for each class.
//!
//! Its size follows the number of classes, not the number of valuations. One label cuts them in two. Two partitions are
//! refined by walking both diagrams at once, where each pair of leaves that is met is a class. A list of labels is
//! halved, so that most diagrams on the way are small.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::label::{Branch, Label};
use super::valuation::Valuation;
use crate::error::Result;
use crate::limits::Limits;

#[derive(Clone, Copy, Debug)]
enum ClassTree {
    Class(u32),
    Test { proposition: u16, low: u32, high: u32 },
}

/// A partition of all valuations. Classes are numbered in the order of their least valuations.
#[derive(Clone, Debug)]
pub(super) struct Classes {
    /// Children come before their parents, and the root is last.
    nodes: Vec<ClassTree>,
    least: Vec<Valuation>,
}

impl Classes {
    /// The coarsest partition in which every label is a union of classes.
    pub fn cut_by(labels: &[Label], limits: &Limits) -> Result<Self> {
        let whole = [ClassTree::Class(0)];
        match labels {
            [] => Refinement::of(&whole, &whole, limits),
            [label] => Refinement::of(&nodes_of(label), &whole, limits),
            _ => {
                let (left, right) = labels.split_at(labels.len() / 2);
                let left = Self::cut_by(left, limits)?;
                let right = Self::cut_by(right, limits)?;
                Refinement::of(&left.nodes, &right.nodes, limits)
            }
        }
    }

    /// A class for each of the ascending `valuations`, and one for all others. Linear time.
    pub fn of_valuations(valuations: &[Valuation], propositions: usize) -> Self {
        let mut classes = Self { nodes: Vec::new(), least: Vec::new() };
        classes.add_trie(valuations, 0..propositions, &mut Vec::new(), &mut None);
        classes
    }

    /// `valuations` agree on the propositions before `untested`, of which those on `path` are true.
    fn add_trie(
        &mut self,
        valuations: &[Valuation],
        mut untested: Range<usize>,
        path: &mut Vec<usize>,
        others: &mut Option<u32>,
    ) -> u32 {
        let node = match (untested.next(), *others) {
            (_, Some(others)) if valuations.is_empty() => return others,
            (Some(proposition), _) if !valuations.is_empty() => {
                let (low, high) =
                    valuations.split_at(valuations.partition_point(|v| !v.holds(proposition)));
                let low = self.add_trie(low, untested.clone(), path, others);
                path.push(proposition);
                let high = self.add_trie(high, untested, path, others);
                path.pop();
                ClassTree::Test { proposition: proposition as u16, low, high }
            }
            _ => {
                *others = others.or(valuations.is_empty().then_some(self.nodes.len() as u32));
                self.least.push(Valuation::new(path.iter().copied()));
                ClassTree::Class(self.least.len() as u32 - 1)
            }
        };
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// The least valuation of each class.
    pub fn least(&self) -> &[Valuation] {
        &self.least
    }

    pub fn class_of(&self, valuation: &Valuation) -> usize {
        let mut node = self.nodes.len() - 1;
        loop {
            match self.nodes[node] {
                ClassTree::Class(class) => return class as usize,
                ClassTree::Test { proposition, low, high } => {
                    node = if valuation.holds(proposition.into()) { high } else { low } as usize;
                }
            }
        }
    }

    /// How many valuations of `propositions` propositions each class has, up to `u32::MAX`.
    pub fn sizes(&self, propositions: usize) -> Vec<u32> {
        let level = |node: u32| match self.nodes[node as usize] {
            ClassTree::Test { proposition, .. } => usize::from(proposition),
            ClassTree::Class(_) => propositions,
        };
        let skipping =
            |ways: u32, levels: usize| ways.saturating_mul(2_u32.saturating_pow(levels as u32));
        let root = self.nodes.len() - 1;
        let mut ways = vec![0_u32; self.nodes.len()];
        ways[root] = skipping(1, level(root as u32));
        let mut sizes = vec![0; self.least.len()];
        for (index, &node) in self.nodes.iter().enumerate().rev() {
            match node {
                ClassTree::Class(class) => sizes[class as usize] = ways[index],
                ClassTree::Test { proposition, low, high } => {
                    for child in [low, high] {
                        let gained =
                            skipping(ways[index], level(child) - usize::from(proposition) - 1);
                        ways[child as usize] = ways[child as usize].saturating_add(gained);
                    }
                }
            }
        }
        sizes
    }

    /// The union of the classes marked in `chosen`. Linear in the diagram.
    pub fn union(&self, chosen: &[bool]) -> Label {
        let mut branches = Vec::new();
        let mut image: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            image.push(match node {
                ClassTree::Class(class) => usize::from(chosen[class as usize]),
                ClassTree::Test { proposition, low, high } => {
                    let low = image[low as usize];
                    let high = image[high as usize];
                    if low == high {
                        low
                    } else {
                        branches.push(Branch { proposition: proposition.into(), low, high });
                        branches.len() + 1
                    }
                }
            });
        }
        match image[self.nodes.len() - 1] {
            root @ (0 | 1) => Label::constant(root == 1),
            root => Label::from_branches(&branches[..root - 1]),
        }
    }
}

fn nodes_of(label: &Label) -> Vec<ClassTree> {
    let node = |index: usize| {
        if index < 2 {
            return ClassTree::Class(index as u32);
        }
        let Branch { proposition, low, high } = label.branch(index);
        ClassTree::Test { proposition: proposition as u16, low: low as u32, high: high as u32 }
    };
    (0..label.size()).map(node).collect()
}

/// The common refinement of two partitions, while it is built.
struct Refinement<'a> {
    sides: [&'a [ClassTree]; 2],
    limits: &'a Limits,
    known: FxHashMap<[u32; 2], u32>,
    true_on_path: Vec<usize>,
    result: Classes,
}

impl<'a> Refinement<'a> {
    fn of(left: &'a [ClassTree], right: &'a [ClassTree], limits: &'a Limits) -> Result<Classes> {
        let mut refinement = Self {
            sides: [left, right],
            limits,
            known: FxHashMap::default(),
            true_on_path: Vec::new(),
            result: Classes { nodes: Vec::new(), least: Vec::new() },
        };
        refinement.visit([left.len() as u32 - 1, right.len() as u32 - 1])?;
        Ok(refinement.result)
    }

    /// Goes low first, so each class is first met at its least valuation.
    fn visit(&mut self, pair: [u32; 2]) -> Result<u32> {
        if let Some(&node) = self.known.get(&pair) {
            return Ok(node);
        }
        let nodes = [0, 1].map(|side| self.sides[side][pair[side] as usize]);
        let tested = nodes.iter().filter_map(|node| match node {
            ClassTree::Test { proposition, .. } => Some(*proposition),
            ClassTree::Class(_) => None,
        });
        let node = if let Some(top) = tested.min() {
            let children = [0, 1].map(|side| match nodes[side] {
                ClassTree::Test { proposition, low, high } if proposition == top => (low, high),
                _ => (pair[side], pair[side]),
            });
            let low = self.visit(children.map(|(low, _)| low))?;
            self.true_on_path.push(top.into());
            let high = self.visit(children.map(|(_, high)| high))?;
            self.true_on_path.pop();
            ClassTree::Test { proposition: top, low, high }
        } else {
            self.result.least.push(Valuation::new(self.true_on_path.iter().copied()));
            self.limits.check_letters(self.result.least.len())?;
            ClassTree::Class(self.result.least.len() as u32 - 1)
        };
        let index = self.result.nodes.len();
        self.limits.check("telling the letter classes apart", 0, 8 * index)?;
        self.result.nodes.push(node);
        self.known.insert(pair, index as u32);
        Ok(index as u32)
    }
}
