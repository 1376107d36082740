//! The classes of valuations that some diagrams do not tell apart, as one diagram with a leaf for each class.
//!
//! Two diagrams are walked at once, and each pair of leaves that is met is a class. A longer list is halved, so that
//! most diagrams on the way are small.

use super::apply::{Apply, Operation};
use super::meter::{Meter, TooLarge};
use super::table::{Map, Node, NodeId, Table};
use crate::error::Result;
use crate::limits::Limits;

/// A diagram in some list.
#[derive(Clone, Copy)]
pub(crate) struct Diagram<'a> {
    pub nodes: &'a [Node],
    pub root: NodeId,
}

impl<'a> Diagram<'a> {
    /// The one whose root is the last of the `nodes`.
    pub fn ending(nodes: &'a [Node]) -> Self {
        Self { nodes, root: nodes.len() as NodeId - 1 }
    }
}

pub(crate) struct Partition {
    /// The root is last. Both numbers of a leaf are its class.
    pub nodes: Vec<Node>,
    pub classes: usize,
}

struct Refinement<'a> {
    sides: [Diagram<'a>; 2],
    classes: usize,
    most_classes: usize,
}

impl Operation for Refinement<'_> {
    type Tuple = [NodeId; 2];

    #[inline(always)]
    fn node(&self, side: usize, id: NodeId) -> Node {
        self.sides[side].nodes[id as usize]
    }

    fn shortcut(&self, _: &[NodeId; 2]) -> Option<NodeId> {
        None
    }

    fn leaf(&mut self, _: &[NodeId; 2]) -> Result<Node, TooLarge> {
        let leaf = Node::leaf([self.classes as u32; 2]);
        self.classes += 1;
        if self.classes <= self.most_classes { Ok(leaf) } else { Err(TooLarge) }
    }
}

impl Partition {
    /// The coarsest partition in which each of the `diagrams` has one leaf for each class.
    pub fn cut_by(diagrams: &[Diagram], limits: &Limits) -> Result<Self> {
        match *diagrams {
            [] => Ok(Self { nodes: vec![Node::leaf([0; 2])], classes: 1 }),
            [only] => Self::of_pair([only; 2], limits),
            [left, right] => Self::of_pair([left, right], limits),
            _ => {
                let (left, right) = diagrams.split_at(diagrams.len() / 2);
                let halves = [Self::cut_by(left, limits)?, Self::cut_by(right, limits)?];
                Self::of_pair(halves.each_ref().map(|half| Diagram::ending(&half.nodes)), limits)
            }
        }
    }

    fn of_pair(sides: [Diagram; 2], limits: &Limits) -> Result<Self> {
        const ROOM: usize = 48;
        let mut refinement = Refinement { sides, classes: 0, most_classes: limits.max_letters };
        let mut apply = Apply::new(Table::with_capacity(ROOM), ROOM);
        apply.meter = Meter::allowing(limits.max_tuples());
        let root = apply.of(&mut refinement, sides.map(|side| side.root));
        limits.check_letters(refinement.classes)?;
        limits.check_tuples("telling the letter classes apart", 0, apply.meter.steps())?;
        root?;
        Ok(Self { nodes: apply.table.into_nodes(), classes: refinement.classes })
    }

    /// The leaf of the `coarser` diagram for each class.
    pub fn leaves_in(&self, coarser: Diagram) -> Vec<Node> {
        // All ways to one of its own nodes leave the same of the coarser diagram.
        let mut images = vec![coarser.root; self.nodes.len()];
        let mut leaves = vec![Node::leaf([0; 2]); self.classes];
        for (id, node) in self.nodes.iter().enumerate().rev() {
            let image = coarser.nodes[images[id] as usize];
            if node.is_leaf() {
                leaves[node.low as usize] = image;
            } else {
                [images[node.low as usize], images[node.high as usize]] =
                    image.cofactors(images[id], node.variable);
            }
        }
        leaves
    }

    /// Adds the diagram that has the `leaf` of each class to the `table`.
    pub fn copy(&self, table: &mut Table, leaf: impl Fn(usize) -> Node) -> NodeId {
        let root = Diagram::ending(&self.nodes).root;
        Map::of(&self.nodes).copy(root, table, &mut |class| leaf(class.low as usize))
    }
}
