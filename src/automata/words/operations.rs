//! Boolean operations on labels, and substitution.

use rustc_hash::{FxHashMap, FxHashSet};

use super::label::{Branch, Label};
use super::valuation::{Literal, Valuation};
use crate::diagram::{
    Apply, CONSTANTS, FALSE, Functions, Node, NodeId, Operation, TRUE, Table, TooLarge,
};
use crate::error::Result;
use crate::limits::MAX_NODE_PAIRS;

/// Bit `2 * left + right` is the value of a binary operation.
type TruthTable = u8;

struct Binary<'a> {
    sides: [&'a [Node]; 2],
    /// The result by the kinds of the two nodes, if those decide it. The kinds are false, true and inner.
    settled: [[Option<NodeId>; 3]; 3],
}

impl<'a> Binary<'a> {
    fn new(sides: [&'a [Node]; 2], table: TruthTable) -> Self {
        let settled = [0b0011, 0b1100, 0b1111].map(|left| {
            [0b0101, 0b1010, 0b1111].map(|right| match table & left & right {
                0 => Some(FALSE),
                values => (values == left & right).then_some(TRUE),
            })
        });
        Self { sides, settled }
    }
}

impl Operation for Binary<'_> {
    type Tuple = [NodeId; 2];

    #[inline(always)]
    fn node(&self, side: usize, id: NodeId) -> Node {
        self.sides[side][id as usize]
    }

    #[inline(always)]
    fn shortcut(&self, &[left, right]: &[NodeId; 2]) -> Option<NodeId> {
        self.settled[left.min(2) as usize][right.min(2) as usize]
    }

    fn leaf(&mut self, _: &[NodeId; 2]) -> Result<Node, TooLarge> {
        unreachable!("two constants have a shortcut")
    }
}

/// Whether some valuation is in both diagrams of the `pair`.
fn meet(
    sides: [&[Node]; 2],
    mut pair: [NodeId; 2],
    seen: &mut FxHashSet<[NodeId; 2]>,
) -> Result<bool, TooLarge> {
    let has_false = |pair: [NodeId; 2]| pair.contains(&FALSE);
    // Only forks are remembered, so two cubes need no table.
    while pair[0] > TRUE && pair[1] > TRUE {
        let nodes = [0, 1].map(|side| sides[side][pair[side] as usize]);
        let top = nodes[0].variable.min(nodes[1].variable);
        let [left, right] = [0, 1].map(|side| nodes[side].cofactors(pair[side], top));
        let [low, high] = [0, 1].map(|value| [left[value], right[value]]);
        if has_false(low) || has_false(high) {
            pair = if has_false(low) { high } else { low };
        } else if seen.len() > MAX_NODE_PAIRS {
            return Err(TooLarge);
        } else {
            let is_new = seen.insert(pair);
            return Ok(is_new && (meet(sides, low, seen)? || meet(sides, high, seen)?));
        }
    }
    Ok(!has_false(pair))
}

impl Label {
    fn apply(&self, other: &Self, table: TruthTable) -> Result<Self> {
        let size = self.size() + other.size();
        let mut apply = Apply::new(Table::boolean(size), 2 * size);
        let roots = [self, other].map(|side| side.root() as NodeId);
        let root = apply.of(&mut Binary::new([self.nodes(), other.nodes()], table), roots)?;
        Self::ending_at(root, &apply.table).within_limit()
    }

    pub fn and(&self, other: &Self) -> Result<Self> {
        self.apply(other, 0b1000)
    }

    pub fn or(&self, other: &Self) -> Result<Self> {
        self.apply(other, 0b1110)
    }

    pub fn xor(&self, other: &Self) -> Result<Self> {
        self.apply(other, 0b0110)
    }

    pub fn without(&self, other: &Self) -> Result<Self> {
        self.apply(other, 0b0100)
    }

    pub fn not(&self) -> Self {
        if self.root() < 2 {
            return Self::constant(self.is_false());
        }
        let negated = |child: NodeId| child ^ NodeId::from(child <= TRUE);
        let node = |&node: &Node| Node { low: negated(node.low), high: negated(node.high), ..node };
        Self::new(&Vec::from_iter(CONSTANTS.into_iter().chain(self.nodes()[2..].iter().map(node))))
    }

    /// The union, taken in pairs so that the operands stay small.
    pub fn any(mut labels: Vec<Self>) -> Result<Self> {
        while labels.len() > 1 {
            let merge = |pair: &[Self]| match pair {
                [left, right] => left.or(right),
                _ => Ok(pair[0].clone()),
            };
            labels = labels.chunks(2).map(merge).collect::<Result<_>>()?;
        }
        Ok(labels.pop().unwrap_or_else(|| Self::constant(false)))
    }

    /// `high` where `self` holds, and `low` elsewhere.
    pub fn choice(&self, high: &Self, low: &Self) -> Result<Self> {
        high.and(self)?.or(&low.without(self)?)
    }

    pub fn intersects(&self, other: &Self) -> Result<bool> {
        if self.clashes_with(other) || self.is_false() || other.is_false() {
            return Ok(false);
        }
        let roots = [self, other].map(|side| side.root() as NodeId);
        Ok(self == other || meet([self.nodes(), other.nodes()], roots, &mut FxHashSet::default())?)
    }

    /// Whether it has a valuation that agrees with `values` on the `known` variables.
    pub fn meets(&self, values: &Valuation, known: &Valuation) -> bool {
        let mut meets = smallvec::SmallVec::<[bool; 64]>::from_slice(&[false, true]);
        for node in 2..self.size() {
            let Branch { proposition, low, high } = self.branch(node);
            meets.push(match known.holds(proposition) {
                true => meets[if values.holds(proposition) { high } else { low }],
                false => meets[low] || meets[high],
            });
        }
        meets[self.root()]
    }

    /// The value that `variable` has in all valuations of this non-empty set, if they agree on it.
    pub fn value_of(&self, variable: usize) -> Option<bool> {
        let known = Valuation::new([variable]);
        let may_be_true = self.meets(&known, &known);
        (may_be_true != self.meets(&Valuation::default(), &known)).then_some(may_be_true)
    }

    /// With the `image` of each proposition in its place.
    pub fn composed(&self, image: impl Fn(usize) -> Literal) -> Result<Self> {
        let mut functions = Functions::default();
        let function = self.imported(&mut functions);
        let literal = |functions: &mut Functions, old: u32| {
            let Literal { proposition, positive } = image(old as usize);
            functions.table.branch(proposition as u32, (!positive).into(), positive.into())
        };
        let composed = functions.composed(function, &mut FxHashMap::default(), &literal)?;
        Self::exported(composed, &mut functions).within_limit()
    }

    /// The same set after each proposition `p` has become `new_number[p]`.
    pub fn renamed(&self, new_number: &[usize]) -> Result<Self> {
        self.composed(|old| Literal { proposition: new_number[old], positive: true })
    }

    /// Works like [`Self::renamed`], and makes false each of the first `propositions` that is not among the `places`.
    pub fn embedded(&self, places: &[usize], propositions: usize) -> Result<Self> {
        if places.iter().copied().eq(0..propositions) {
            return Ok(self.clone());
        }
        let others = (0..propositions).filter(|place| !places.contains(place));
        let others = others.map(|proposition| Literal { proposition, positive: false });
        self.renamed(places)?.and(&Self::cube(&Vec::from_iter(others)))
    }
}
