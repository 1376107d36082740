//! Nodes, and the table that keeps each of them once.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// The place of a node in its list.
pub type NodeId = u32;

/// The places of the two leaves in a list of Boolean functions.
pub const FALSE: NodeId = 0;
pub const TRUE: NodeId = 1;
/// Such a list begins with these.
pub const CONSTANTS: [Node; 2] = [Node::leaf([FALSE; 2]), Node::leaf([TRUE; 2])];

/// A test of a variable, or a leaf. A leaf holds two numbers in place of children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub variable: u32,
    pub low: NodeId,
    pub high: NodeId,
}

impl Node {
    /// A leaf counts as testing a variable after all others.
    pub(super) const LEAF: u32 = u32::MAX;

    pub const fn leaf([low, high]: [u32; 2]) -> Self {
        Self { variable: Self::LEAF, low, high }
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.variable == Self::LEAF
    }

    #[inline(always)]
    pub fn child(self, value: bool) -> NodeId {
        if value { self.high } else { self.low }
    }

    /// What remains of the node at place `id` if the `variable` is false, and if it is true. The node must test no
    /// earlier variable.
    #[inline(always)]
    pub fn cofactors(self, id: NodeId, variable: u32) -> [NodeId; 2] {
        if self.variable == variable { [self.low, self.high] } else { [id, id] }
    }

    /// The node at place `id` in a diagram that is cut off at the `variable`. A test of that variable or a later one
    /// becomes a leaf that holds `id`.
    #[inline(always)]
    pub fn cut_at(self, id: NodeId, variable: u32) -> Self {
        if self.variable < variable { self } else { Self::leaf([id; 2]) }
    }

    #[inline(always)]
    fn hash(self) -> u64 {
        mixed([self.variable, self.low, self.high])
    }
}

/// A hash of three numbers in which all bits depend on each of them.
#[inline(always)]
pub(crate) fn mixed([first, second, third]: [u32; 3]) -> u64 {
    let left = (u64::from(second) << 32 | u64::from(third)) ^ 0x243f_6a88_85a3_08d3;
    let right = u64::from(first).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ 0x1319_8a2e_0370_7345;
    let product = u128::from(left) * u128::from(right);
    (product >> 64) as u64 ^ product as u64
}

/// A list of nodes without repeats, so that equal diagrams have one place.
#[derive(Default)]
pub struct Table {
    nodes: Vec<Node>,
    places: HashTable<NodeId>,
}

impl Table {
    pub fn with_capacity(nodes: usize) -> Self {
        Self { nodes: Vec::with_capacity(nodes), places: HashTable::with_capacity(nodes) }
    }

    /// A table that begins with the [`CONSTANTS`].
    pub fn boolean(capacity: usize) -> Self {
        let mut table = Self::with_capacity(capacity + CONSTANTS.len());
        CONSTANTS.into_iter().for_each(|constant| _ = table.insert(constant));
        table
    }

    #[inline(always)]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.places.clear();
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    #[inline]
    pub fn insert(&mut self, node: Node) -> NodeId {
        if self.places.len() == self.places.capacity() {
            self.grow();
        }
        let nodes = &self.nodes;
        let is_same = |&id: &NodeId| nodes[id as usize] == node;
        match self.places.entry(node.hash(), is_same, |&id| nodes[id as usize].hash()) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let id = self.nodes.len() as NodeId;
                new.insert(id);
                self.nodes.push(node);
                id
            }
        }
    }

    /// The hash table would read the nodes in its own order, and miss the cache for each.
    #[cold]
    fn grow(&mut self) {
        self.places = HashTable::with_capacity(3 * self.nodes.len().max(4));
        for (id, node) in (0..).zip(&self.nodes) {
            self.places.insert_unique(node.hash(), id, |_| unreachable!("there is room"));
        }
    }

    /// The diagram that is `high` where the `variable` holds, and `low` elsewhere. Both test only later variables.
    #[inline(always)]
    pub fn branch(&mut self, variable: u32, low: NodeId, high: NodeId) -> NodeId {
        if low == high { low } else { self.insert(Node { variable, low, high }) }
    }
}

/// Copies diagrams from a list into a table. The copies are reduced, even if the list is not.
pub struct Map<'a> {
    source: &'a [Node],
    images: Vec<NodeId>,
}

impl<'a> Map<'a> {
    const UNKNOWN: NodeId = NodeId::MAX;

    pub fn of(source: &'a [Node]) -> Self {
        Self { source, images: vec![Self::UNKNOWN; source.len()] }
    }

    /// The diagram at `id`, with the `image` of each leaf. A leaf must have the same image in all calls.
    pub fn copy(
        &mut self,
        id: NodeId,
        table: &mut Table,
        image: &mut impl FnMut(Node) -> Node,
    ) -> NodeId {
        if self.images[id as usize] == Self::UNKNOWN {
            let node = self.source[id as usize];
            self.images[id as usize] = if node.is_leaf() {
                table.insert(image(node))
            } else {
                let high = self.copy(node.high, table, image);
                let low = self.copy(node.low, table, image);
                table.branch(node.variable, low, high)
            };
        }
        self.images[id as usize]
    }
}
