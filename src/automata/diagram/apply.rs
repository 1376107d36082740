//! Walks several diagrams at once, and builds the diagram of what an operation makes of their leaves (Bryant 1986).
//!
//! Each tuple of nodes is visited once. The diagrams may be in different lists, and the result is in a new one.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::meter::{Meter, TooLarge};
use super::table::{Node, NodeId, Table};

/// What to make of the leaves.
pub trait Operation {
    /// A node of each diagram.
    type Tuple: Clone + Eq + Hash + AsRef<[NodeId]> + AsMut<[NodeId]>;

    /// A node of the diagram on this `side` of the tuple. To end the walk early, return a leaf in its place.
    fn node(&self, side: usize, id: NodeId) -> Node;

    /// The result, if it is in the table already and the remaining variables cannot change it.
    fn shortcut(&self, tuple: &Self::Tuple) -> Option<NodeId>;

    /// The leaf for a tuple of leaves.
    fn leaf(&mut self, tuple: &Self::Tuple) -> Result<Node, TooLarge>;
}

/// The results of one operation.
pub struct Apply<Tuple> {
    pub table: Table,
    pub meter: Meter,
    known: FxHashMap<Tuple, NodeId>,
}

impl<Tuple: Clone + Eq + Hash + AsRef<[NodeId]> + AsMut<[NodeId]>> Apply<Tuple> {
    /// It has room for so many `tuples` at first.
    pub fn new(table: Table, tuples: usize) -> Self {
        let known = FxHashMap::with_capacity_and_hasher(tuples, Default::default());
        Self { table, meter: Meter::default(), known }
    }

    /// How many tuples it has visited.
    pub fn tuples(&self) -> usize {
        self.known.len()
    }

    /// The result for the diagrams at `tuple`. New nodes are added depth-first, high side first.
    #[inline(always)]
    pub fn of(
        &mut self,
        operation: &mut impl Operation<Tuple = Tuple>,
        tuple: Tuple,
    ) -> Result<NodeId, TooLarge> {
        match operation.shortcut(&tuple).or_else(|| self.known.get(&tuple).copied()) {
            Some(result) => Ok(result),
            None => self.visit(operation, tuple),
        }
    }

    fn visit(
        &mut self,
        operation: &mut impl Operation<Tuple = Tuple>,
        tuple: Tuple,
    ) -> Result<NodeId, TooLarge> {
        self.meter.step()?;
        let sides = || tuple.as_ref().iter().copied().enumerate();
        let top =
            sides().fold(Node::LEAF, |top, (side, id)| top.min(operation.node(side, id).variable));
        let result = if top == Node::LEAF {
            self.table.insert(operation.leaf(&tuple)?)
        } else {
            let mut low = tuple.clone();
            let mut high = tuple.clone();
            for (side, id) in sides() {
                [low.as_mut()[side], high.as_mut()[side]] =
                    operation.node(side, id).cofactors(id, top);
            }
            let high = self.of(operation, high)?;
            let low = self.of(operation, low)?;
            self.table.branch(top, low, high)
        };
        self.known.insert(tuple, result);
        Ok(result)
    }
}
