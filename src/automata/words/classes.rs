//! The classes into which labels cut the valuations, as one decision diagram with a leaf for each class.
//!
//! Its size follows the number of classes, not the number of valuations.

use std::ops::Range;

use super::label::Label;
use super::valuation::Valuation;
use crate::diagram::{Diagram, Node, Partition};
use crate::error::Result;
use crate::limits::Limits;

/// A partition of all valuations. Classes are numbered in the order of their least valuations.
#[derive(Clone, Debug)]
pub(super) struct Classes {
    /// The root is last. Both numbers of a leaf are its class.
    nodes: Vec<Node>,
    least: Vec<Valuation>,
}

impl Classes {
    /// The coarsest partition in which every label is a union of classes.
    pub fn cut_by(labels: &[Label], limits: &Limits) -> Result<Self> {
        let diagrams = Vec::from_iter(labels.iter().map(|label| Diagram::ending(label.nodes())));
        let mut classes =
            Self { nodes: Partition::cut_by(&diagrams, limits)?.nodes, least: Vec::new() };
        let mut is_seen = vec![false; classes.nodes.len()];
        classes.number(classes.nodes.len() - 1, &mut Valuation::default(), &mut is_seen);
        Ok(classes)
    }

    /// Numbers the classes below the node at `id`, which the `path` leads to. It goes low first, so each class is first
    /// met at its least valuation.
    fn number(&mut self, id: usize, path: &mut Valuation, is_seen: &mut [bool]) {
        let node = self.nodes[id];
        if std::mem::replace(&mut is_seen[id], true) {
            return;
        } else if node.is_leaf() {
            self.nodes[id] = Node::leaf([self.least.len() as u32; 2]);
            return self.least.push(path.clone());
        }
        self.number(node.low as usize, path, is_seen);
        path.set(node.variable as usize, true);
        self.number(node.high as usize, path, is_seen);
        path.set(node.variable as usize, false);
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
                Node { variable: proposition as u32, low, high }
            }
            _ => {
                *others = others.or(valuations.is_empty().then_some(self.nodes.len() as u32));
                self.least.push(Valuation::new(path.iter().copied()));
                Node::leaf([self.least.len() as u32 - 1; 2])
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
        let mut node = self.nodes[self.nodes.len() - 1];
        while !node.is_leaf() {
            node = self.nodes[node.child(valuation.holds(node.variable as usize)) as usize];
        }
        node.low as usize
    }

    /// How many valuations of `propositions` propositions each class has, up to `u32::MAX`.
    pub fn sizes(&self, propositions: usize) -> Vec<u32> {
        let level = |id: usize| self.nodes[id].variable.min(propositions as u32);
        let skipping = |ways: u32, levels: u32| ways.saturating_mul(2_u32.saturating_pow(levels));
        let root = self.nodes.len() - 1;
        let mut ways = vec![0_u32; self.nodes.len()];
        ways[root] = skipping(1, level(root));
        let mut sizes = vec![0; self.least.len()];
        for (id, &node) in self.nodes.iter().enumerate().rev() {
            if node.is_leaf() {
                sizes[node.low as usize] = ways[id];
                continue;
            }
            for child in [node.low as usize, node.high as usize] {
                let gained = skipping(ways[id], level(child) - node.variable - 1);
                ways[child] = ways[child].saturating_add(gained);
            }
        }
        sizes
    }

    /// The union of the classes marked in `chosen`. Linear in the diagram.
    pub fn union(&self, chosen: &[bool]) -> Label {
        Label::of_diagram(&self.nodes, |leaf| chosen[leaf.low as usize])
    }
}
