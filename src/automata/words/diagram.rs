//! Reduced ordered decision diagrams as flat lists of nodes, and the operations that make them.
//!
//! Nodes 0 and 1 are the constants. The others are listed as a depth-first search finishes them, high
//! side first, so equal sets have equal lists. A label mostly has tens of nodes and takes part in a few
//! operations. At that size these two hash tables beat the packages that were tried
//! (`docs/architecture.md`), and labels need no manager to be shared between threads.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::{MAX_LABEL_NODES, MAX_NODE_PAIRS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub proposition: u32,
    pub low: u32,
    pub high: u32,
}

/// They count as testing a proposition after all others.
pub(super) const CONSTANTS: [Node; 2] = [
    Node { proposition: u32::MAX, low: 0, high: 0 },
    Node { proposition: u32::MAX, low: 1, high: 1 },
];

/// A diagram in the making. Callers add the high side first, and only nodes that the root reaches.
pub(super) struct Builder {
    nodes: Vec<Node>,
    unique: FxHashMap<u64, u32>,
}

impl Builder {
    pub fn with_capacity(nodes: usize) -> Self {
        let unique = FxHashMap::with_capacity_and_hasher(nodes, Default::default());
        let mut nodes = Vec::with_capacity(nodes + 2);
        nodes.extend(CONSTANTS);
        Self { nodes, unique }
    }

    #[inline]
    pub fn node(&mut self, proposition: u32, low: u32, high: u32) -> u32 {
        if low == high {
            return low;
        }
        let key = u64::from(proposition) << 54 | u64::from(low) << 27 | u64::from(high);
        *self.unique.entry(key).or_insert_with(|| {
            self.nodes.push(Node { proposition, low, high });
            self.nodes.len() as u32 - 1
        })
    }

    /// The list, which ends with `root`.
    pub fn finish(mut self, root: u32) -> Vec<Node> {
        self.nodes.truncate(root as usize + 1);
        self.nodes
    }
}

fn roots(sides: [&[Node]; 2]) -> [u32; 2] {
    sides.map(|nodes| nodes.len() as u32 - 1)
}

fn key(pair: [u32; 2]) -> u64 {
    u64::from(pair[0]) << 32 | u64::from(pair[1])
}

/// The first proposition that one of the two nodes tests, and the pairs for its two values.
#[inline]
fn split(sides: [&[Node]; 2], pair: [u32; 2]) -> (u32, [u32; 2], [u32; 2]) {
    let left = sides[0][pair[0] as usize];
    let right = sides[1][pair[1] as usize];
    let top = left.proposition.min(right.proposition);
    let children = |node: Node, whole| {
        if node.proposition == top { (node.low, node.high) } else { (whole, whole) }
    };
    let left = children(left, pair[0]);
    let right = children(right, pair[1]);
    (top, [left.0, right.0], [left.1, right.1])
}

/// Bit `2 * left + right` is the value of a binary operation.
pub(super) type TruthTable = u8;

struct Application<'a> {
    sides: [&'a [Node]; 2],
    /// The result by the kinds of the two nodes: false, true or inner. 2 stands for "not yet known".
    settled: [[u32; 3]; 3],
    known: FxHashMap<u64, u32>,
    result: Builder,
}

impl Application<'_> {
    #[inline]
    fn node(&mut self, pair: [u32; 2]) -> Option<u32> {
        match self.settled[pair[0].min(2) as usize][pair[1].min(2) as usize] {
            2 => self.inner_node(pair),
            constant => Some(constant),
        }
    }

    fn inner_node(&mut self, pair: [u32; 2]) -> Option<u32> {
        if let Some(&node) = self.known.get(&key(pair)) {
            return Some(node);
        }
        let (proposition, low, high) = split(self.sides, pair);
        let high = self.node(high)?;
        let low = self.node(low)?;
        let node = self.result.node(proposition, low, high);
        self.known.insert(key(pair), node);
        (self.result.nodes.len() <= MAX_LABEL_NODES && self.known.len() <= MAX_NODE_PAIRS)
            .then_some(node)
    }
}

/// `None` if the result has too many nodes, or too many pairs lead to it.
pub(super) fn apply(sides: [&[Node]; 2], table: TruthTable) -> Option<Vec<Node>> {
    let settled = [0b0011, 0b1100, 0b1111].map(|left| {
        [0b0101, 0b1010, 0b1111].map(|right| match table & left & right {
            0 => 0,
            values if values == left & right => 1,
            _ => 2,
        })
    });
    let size = sides[0].len() + sides[1].len();
    let known = FxHashMap::with_capacity_and_hasher(2 * size, Default::default());
    let mut application =
        Application { sides, settled, known, result: Builder::with_capacity(size) };
    let root = application.node(roots(sides))?;
    Some(application.result.finish(root))
}

/// Whether some valuation is in both. `None` if too many pairs must be seen to tell.
pub(super) fn meet(sides: [&[Node]; 2]) -> Option<bool> {
    fn from(sides: [&[Node]; 2], mut pair: [u32; 2], seen: &mut FxHashSet<u64>) -> Option<bool> {
        let has_false = |[left, right]: [u32; 2]| left == 0 || right == 0;
        // Only forks are remembered, so two cubes need no table.
        while pair[0] > 1 && pair[1] > 1 {
            let (_, low, high) = split(sides, pair);
            if has_false(low) || has_false(high) {
                pair = if has_false(low) { high } else { low };
            } else if seen.len() > MAX_NODE_PAIRS {
                return None;
            } else {
                let is_new = seen.insert(key(pair));
                return Some(is_new && (from(sides, low, seen)? || from(sides, high, seen)?));
            }
        }
        Some(!has_false(pair))
    }
    from(sides, roots(sides), &mut FxHashSet::default())
}

/// The reduced form of an ordered diagram, whose last node is its root.
pub(super) fn reduced(nodes: &[Node]) -> Vec<Node> {
    fn visit(nodes: &[Node], node: u32, image: &mut [Option<u32>], result: &mut Builder) -> u32 {
        image[node as usize].unwrap_or_else(|| {
            let Node { proposition, low, high } = nodes[node as usize];
            let high = visit(nodes, high, image, result);
            let low = visit(nodes, low, image, result);
            *image[node as usize].insert(result.node(proposition, low, high))
        })
    }
    let mut image = vec![None; nodes.len()];
    let mut result = Builder::with_capacity(nodes.len());
    image[..2].copy_from_slice(&[Some(0), Some(1)]);
    let root = visit(nodes, nodes.len() as u32 - 1, &mut image, &mut result);
    result.finish(root)
}
