//! Sets of valuations, as binary decision diagrams.
//!
//! A label is a diagram that has been copied out of its table, with its nodes in a fixed order. So it is a plain
//! value, which can be compared, kept and sent to another thread.
//!
//! Propositions are tested in their declared order. Spot does the same, so the labels that it
//! writes have small diagrams. Valuations are ordered lexicographically with false before true,
//! which makes the leftmost path the least valuation.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::valuation::{Cube, Literal, Valuation};
use crate::diagram::{CONSTANTS, Functions, Map, Node, NodeId, Table, TooLarge};
use crate::error::Result;
use crate::limits::MAX_LABEL_NODES;

/// An inner node. Nodes 0 and 1 are the constants, and children come before their parents.
#[derive(Clone, Copy)]
pub struct Branch {
    pub proposition: usize,
    pub low: usize,
    pub high: usize,
}

/// A set of valuations. Equal sets compare equal, and clones are cheap.
#[derive(Clone, Debug)]
pub struct Label {
    nodes: Arc<[Node]>,
    hash: u64,
    /// The propositions below 64 that are false, and true, in all valuations of the set.
    /// They show most pairs of labels disjoint without a look at the diagrams.
    forced: [u64; 2],
}

impl PartialEq for Label {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash
            && (Arc::ptr_eq(&self.nodes, &other.nodes) || self.nodes == other.nodes)
    }
}

impl Eq for Label {}

impl Hash for Label {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash.hash(state);
    }
}

/// The literals in ascending order and without repeats, unless two contradict each other.
fn satisfiable(literals: &[Literal]) -> Option<Cow<'_, [Literal]>> {
    let ascends =
        |literals: &[Literal]| literals.is_sorted_by(|a, b| a.proposition < b.proposition);
    if ascends(literals) {
        return Some(literals.into());
    }
    let mut sorted = literals.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    ascends(&sorted).then(|| sorted.into())
}

impl Label {
    pub(super) fn new(nodes: &[Node]) -> Self {
        let mut forced = SmallVec::<[[u64; 2]; 64]>::with_capacity(nodes.len() + 1);
        forced.extend([[u64::MAX; 2], [0; 2]]);
        for node in nodes.iter().skip(2) {
            let bit = 1_u64.checked_shl(node.variable).unwrap_or(0);
            let low = forced[node.low as usize];
            let high = forced[node.high as usize];
            forced.push([(low[0] | bit) & high[0], low[1] & (high[1] | bit)]);
        }
        let hash = FxBuildHasher.hash_one(nodes);
        let forced = forced[nodes.len() - 1];
        Self { nodes: nodes.into(), hash, forced }
    }

    /// The label at `root`. The `table` must hold nothing else, in the order of [`Functions::export`].
    pub(super) fn ending_at(root: NodeId, table: &Table) -> Self {
        Self::new(&table.nodes()[..=root as usize])
    }

    /// The label of a `function` whose variables are propositions.
    pub fn exported(function: NodeId, functions: &mut Functions) -> Self {
        Self::new(&functions.export(function))
    }

    /// Its place among the `functions`.
    pub fn imported(&self, functions: &mut Functions) -> NodeId {
        functions.import(&self.nodes)
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn constant(value: bool) -> Self {
        Self::new(&CONSTANTS[..=usize::from(value)])
    }

    /// The conjunction of `literals`, which may repeat or contradict each other.
    pub fn cube(literals: &[Literal]) -> Self {
        let Some(literals) = satisfiable(literals) else { return Self::constant(false) };
        let node = |(literal, rest): (&Literal, u32)| {
            let (low, high) = if literal.positive { (0, rest) } else { (rest, 0) };
            Node { variable: literal.proposition as u32, low, high }
        };
        Self::new(&Vec::from_iter(
            CONSTANTS.into_iter().chain(literals.iter().rev().zip(1..).map(node)),
        ))
    }

    pub fn literal(proposition: usize, positive: bool) -> Self {
        Self::cube(&[Literal { proposition, positive }])
    }

    /// The label of an ordered diagram that need not be reduced. Its root is the last branch.
    pub fn from_branches(branches: &[Branch]) -> Self {
        let node = |&Branch { proposition, low, high }: &Branch| Node {
            variable: proposition as u32,
            low: low as u32,
            high: high as u32,
        };
        let nodes = Vec::from_iter(CONSTANTS.into_iter().chain(branches.iter().map(node)));
        Self::of_diagram(&nodes, |leaf| leaf == CONSTANTS[1])
    }

    /// The valuations that lead from the last of the `nodes` to a leaf that `is_in`.
    pub(super) fn of_diagram(nodes: &[Node], is_in: impl Fn(Node) -> bool) -> Self {
        let mut table = Table::boolean(nodes.len().min(64));
        let mut constant = |leaf| CONSTANTS[usize::from(is_in(leaf))];
        let root = Map::of(nodes).copy(nodes.len() as NodeId - 1, &mut table, &mut constant);
        Self::ending_at(root, &table)
    }

    /// The valuations that make a single proposition true, and that one among the `chosen`.
    pub fn one_hot(chosen: &[bool]) -> Self {
        let mut none = 1;
        let mut one = 0;
        let mut branches = Vec::new();
        for (proposition, &chosen) in chosen.iter().enumerate().rev() {
            branches.push(Branch { proposition, low: none, high: 0 });
            branches.push(Branch { proposition, low: one, high: if chosen { none } else { 0 } });
            none = branches.len();
            one = branches.len() + 1;
        }
        if chosen.is_empty() { Self::constant(false) } else { Self::from_branches(&branches) }
    }

    pub(crate) fn within_limit(self) -> Result<Self> {
        if self.size() <= MAX_LABEL_NODES { Ok(self) } else { Err(TooLarge.into()) }
    }

    /// The share of all valuations that the set holds, in units of `2^-127`. It is exact unless
    /// a path tests more than 127 propositions, and then too small.
    pub fn share(&self) -> u128 {
        let mut shares = SmallVec::<[u128; 64]>::from_slice(&[0, 1 << 127]);
        for node in 2..self.size() {
            let Branch { low, high, .. } = self.branch(node);
            shares.push(u128::midpoint(shares[low], shares[high]));
        }
        shares[self.root()]
    }

    /// How many cubes [`Self::path_cubes`] gives, up to `usize::MAX`.
    pub fn paths(&self) -> usize {
        let mut paths = vec![0_usize, 1];
        for node in 2..self.size() {
            let Branch { low, high, .. } = self.branch(node);
            paths.push(paths[low].saturating_add(paths[high]));
        }
        paths[self.root()]
    }

    /// Disjoint cubes whose union is this set.
    pub fn path_cubes(&self) -> impl Iterator<Item = Cube> {
        let mut pending = vec![(self.root(), Cube::new())];
        std::iter::from_fn(move || {
            loop {
                let (node, cube) = pending.pop()?;
                if node == 1 {
                    return Some(cube);
                } else if node > 1 {
                    let Branch { proposition, low, high } = self.branch(node);
                    let with =
                        |positive| [&cube[..], &[Literal { proposition, positive }]].concat();
                    let children = [(high, true), (low, false)].into_iter().filter(|c| c.0 != 0);
                    pending.extend(children.map(|(child, positive)| (child, with(positive))));
                }
            }
        })
    }

    /// The number of nodes, constants included.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn root(&self) -> usize {
        self.size() - 1
    }

    pub fn branch(&self, node: usize) -> Branch {
        let Node { variable, low, high } = self.nodes[node];
        Branch { proposition: variable as usize, low: low as usize, high: high as usize }
    }

    pub fn is_false(&self) -> bool {
        self.root() == 0
    }

    pub fn is_true(&self) -> bool {
        self.root() == 1
    }

    pub fn is_cube(&self) -> bool {
        let single_path = |branch: Branch| branch.low == 0 || branch.high == 0;
        !self.is_false() && (2..self.size()).all(|node| single_path(self.branch(node)))
    }

    /// Whether this is a single valuation of `propositions` propositions.
    pub fn is_valuation(&self, propositions: usize) -> bool {
        self.size() == propositions + 2 && self.is_cube()
    }

    /// Whether some proposition is true in all of one set and false in all of the other. It may miss such a one.
    pub(super) fn clashes_with(&self, other: &Self) -> bool {
        self.forced[0] & other.forced[1] | self.forced[1] & other.forced[0] != 0
    }

    pub fn contains(&self, valuation: &Valuation) -> bool {
        let mut node = self.root();
        while node > 1 {
            let branch = self.branch(node);
            node = if valuation.holds(branch.proposition) { branch.high } else { branch.low };
        }
        node == 1
    }

    /// A cube within this non-empty set that holds its least valuation.
    pub fn least_cube(&self) -> Cube {
        let mut cube = Vec::with_capacity(self.size().min(64));
        let mut node = self.root();
        while node > 1 {
            let Branch { proposition, low, high } = self.branch(node);
            cube.push(Literal { proposition, positive: low == 0 });
            node = if low == 0 { high } else { low };
        }
        cube
    }

    /// A random valuation of so many `propositions` from this non-empty set. Each decision is a
    /// coin's where both ways are open, so rare cases come up often.
    pub fn draw(&self, propositions: usize, random: &mut fastrand::Rng) -> Valuation {
        let mut valuation = Valuation::new((0..propositions).filter(|_| random.bool()));
        let mut node = self.root();
        while node > 1 {
            let Branch { proposition, low, high } = self.branch(node);
            let value = low == 0 || (high != 0 && valuation.holds(proposition));
            valuation.set(proposition, value);
            node = if value { high } else { low };
        }
        valuation
    }

    /// Works like [`Self::draw`], but each valuation of the set is as likely as any other.
    pub fn draw_uniformly(&self, propositions: usize, random: &mut fastrand::Rng) -> Valuation {
        let mut shares = vec![0.0, 1.0];
        for node in 2..self.size() {
            let Branch { low, high, .. } = self.branch(node);
            shares.push(f64::midpoint(shares[low], shares[high]));
        }
        let mut valuation = Valuation::new((0..propositions).filter(|_| random.bool()));
        let mut node = self.root();
        while node > 1 {
            let Branch { proposition, low, high } = self.branch(node);
            let value = low == 0 || random.f64() * (shares[low] + shares[high]) < shares[high];
            valuation.set(proposition, value);
            node = if value { high } else { low };
        }
        valuation
    }

    /// The least valuation of this non-empty set.
    pub fn least(&self) -> Valuation {
        let mut least = Valuation::default();
        let mut node = self.root();
        while node > 1 {
            let Branch { proposition, low, high } = self.branch(node);
            if low == 0 {
                least.set(proposition, true);
            }
            node = if low == 0 { high } else { low };
        }
        least
    }

    /// If every valuation in the set makes just one of `propositions` propositions true: those
    /// that occur so, in ascending order.
    pub fn one_hot_members(&self, propositions: usize) -> Option<Vec<usize>> {
        let step = |node: usize, proposition: usize| {
            (node > 1).then(|| self.branch(node)).filter(|b| b.proposition == proposition)
        };
        let mut members = Vec::new();
        let mut node = self.root();
        for proposition in 0..propositions {
            if node == 0 {
                break;
            }
            let branch = step(node, proposition)?;
            if branch.high != 0 {
                let all_false = |rest, p| step(rest, p).filter(|b| b.high == 0).map(|b| b.low);
                (proposition + 1..propositions).try_fold(branch.high, all_false)?;
                members.push(proposition);
            }
            node = branch.low;
        }
        (node == 0).then_some(members)
    }
}
