//! Sets of valuations, as binary decision diagrams.
//!
//! Propositions are tested in their declared order. Spot does the same, so the labels that it
//! writes have small diagrams. Valuations are ordered lexicographically with false before true,
//! which makes the leftmost path the least valuation.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable, op_function};

use super::valuation::{Cube, Literal, Valuation};
use crate::error::{Error, Result};
use crate::limits::{MAX_LABEL_NODES, MAX_PROPOSITIONS};

/// Every diagram has all variables, so labels of different automata can be combined.
const VARIABLES: u16 = MAX_PROPOSITIONS as u16;

/// An inner node. Nodes 0 and 1 are the constants, and children come before their parents.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub proposition: usize,
    pub low: usize,
    pub high: usize,
}

/// A set of valuations. Equal sets compare equal, and clones are cheap.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    bdd: Arc<Bdd>,
    /// The propositions below 64 that are false, and true, in all valuations of the set.
    /// They show most pairs of labels disjoint without a look at the diagrams.
    forced: [u64; 2],
}

impl PartialEq for Label {
    fn eq(&self, other: &Self) -> bool {
        self.forced == other.forced && self.bdd == other.bdd
    }
}

impl Eq for Label {}

impl Hash for Label {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bdd.hash(state);
    }
}

/// The literals in ascending order and without repeats, unless two contradict each other.
pub(super) fn satisfiable(literals: &[Literal]) -> Option<Cow<'_, [Literal]>> {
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

fn too_large() -> Error {
    Error::Limit(format!("a label needs more than {MAX_LABEL_NODES} decision nodes"))
}

fn bdd_of(branches: &[Branch]) -> Bdd {
    let mut nodes = vec![BddNode::mk_zero(VARIABLES), BddNode::mk_one(VARIABLES)];
    nodes.extend(branches.iter().map(|branch| {
        BddNode::mk_node(
            BddVariable::from_index(branch.proposition),
            BddPointer::from_index(branch.low),
            BddPointer::from_index(branch.high),
        )
    }));
    Bdd::from_nodes(&nodes).expect("children test later propositions than their parents")
}

impl Label {
    fn new(bdd: Bdd) -> Self {
        let mut label = Self { bdd: Arc::new(bdd), forced: [0; 2] };
        let mut forced = Vec::with_capacity(label.size() + 1);
        forced.extend([[u64::MAX; 2], [0; 2]]);
        for node in 2..label.size() {
            let Branch { proposition, low, high } = label.branch(node);
            let bit = if proposition < 64 { 1 << proposition } else { 0 };
            let (low, high): ([u64; 2], [u64; 2]) = (forced[low], forced[high]);
            forced.push([(low[0] | bit) & high[0], low[1] & (high[1] | bit)]);
        }
        label.forced = forced[label.root()];
        label
    }

    pub fn constant(value: bool) -> Self {
        Self::new(if value { bdd_of(&[]) } else { bdd_of(&[]).into_not() })
    }

    /// The conjunction of `literals`, which may repeat or contradict each other.
    pub fn cube(literals: &[Literal]) -> Self {
        let Some(literals) = satisfiable(literals) else { return Self::constant(false) };
        let branch = |(place, literal): (usize, &Literal)| {
            let (low, high) = if literal.positive { (0, place + 1) } else { (place + 1, 0) };
            Branch { proposition: literal.proposition, low, high }
        };
        Self::new(bdd_of(&literals.iter().rev().enumerate().map(branch).collect::<Vec<_>>()))
    }

    pub fn literal(proposition: usize, positive: bool) -> Self {
        Self::cube(&[Literal { proposition, positive }])
    }

    /// The label of an ordered diagram that need not be reduced. Its root is the last branch.
    pub fn from_branches(branches: &[Branch]) -> Self {
        Self::new(bdd_of(branches).and(&bdd_of(&[])))
    }

    /// The valuations that make a single proposition true, and that one among the `chosen`.
    pub fn one_hot(chosen: &[bool]) -> Self {
        let (mut none, mut one) = (1, 0);
        let mut branches = Vec::new();
        for (proposition, &chosen) in chosen.iter().enumerate().rev() {
            branches.push(Branch { proposition, low: none, high: 0 });
            branches.push(Branch { proposition, low: one, high: if chosen { none } else { 0 } });
            (none, one) = (branches.len(), branches.len() + 1);
        }
        if chosen.is_empty() { Self::constant(false) } else { Self::from_branches(&branches) }
    }

    pub(super) fn within_limit(self) -> Result<Self> {
        if self.size() <= MAX_LABEL_NODES { Ok(self) } else { Err(too_large()) }
    }

    /// The share of all valuations that the set holds, in units of `2^-127`. It is exact unless
    /// a path tests more than 127 propositions, and then too small.
    pub fn share(&self) -> u128 {
        let mut shares = vec![0, 1 << 127];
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
        self.bdd.size()
    }

    pub fn root(&self) -> usize {
        self.size() - 1
    }

    pub fn branch(&self, node: usize) -> Branch {
        let pointer = BddPointer::from_index(node);
        Branch {
            proposition: self.bdd.var_of(pointer).to_index(),
            low: self.bdd.low_link_of(pointer).to_index(),
            high: self.bdd.high_link_of(pointer).to_index(),
        }
    }

    pub fn is_false(&self) -> bool {
        self.bdd.is_false()
    }

    pub fn is_true(&self) -> bool {
        self.bdd.is_true()
    }

    pub fn is_cube(&self) -> bool {
        let single_path = |branch: Branch| branch.low == 0 || branch.high == 0;
        !self.is_false() && (2..self.size()).all(|node| single_path(self.branch(node)))
    }

    /// Whether this is a single valuation of `propositions` propositions.
    pub fn is_valuation(&self, propositions: usize) -> bool {
        self.size() == propositions + 2 && self.is_cube()
    }

    fn apply(
        &self,
        other: &Self,
        operator: impl Fn(Option<bool>, Option<bool>) -> Option<bool>,
    ) -> Result<Self> {
        let bdd = Bdd::binary_op_with_limit(MAX_LABEL_NODES, &self.bdd, &other.bdd, operator);
        bdd.map(Self::new).ok_or_else(too_large)
    }

    pub fn and(&self, other: &Self) -> Result<Self> {
        self.apply(other, op_function::and)
    }

    pub fn or(&self, other: &Self) -> Result<Self> {
        self.apply(other, op_function::or)
    }

    pub fn xor(&self, other: &Self) -> Result<Self> {
        self.apply(other, op_function::xor)
    }

    pub fn without(&self, other: &Self) -> Result<Self> {
        self.apply(other, op_function::and_not)
    }

    pub fn not(&self) -> Self {
        Self::new(self.bdd.not())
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

    pub fn intersects(&self, other: &Self) -> bool {
        let clash = self.forced[0] & other.forced[1] | self.forced[1] & other.forced[0];
        if clash != 0 || self.is_false() || other.is_false() {
            return false;
        }
        // A result of more than one node is not the empty set, and need not be finished.
        self == other
            || Bdd::binary_op_with_limit(1, &self.bdd, &other.bdd, op_function::and)
                .is_none_or(|both| !both.is_false())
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
        let mut cube = Vec::new();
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

    /// The least valuation of this non-empty set.
    pub fn least(&self) -> Valuation {
        Valuation::new(self.least_cube().iter().filter(|l| l.positive).map(|l| l.proposition))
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

    /// The same set after each proposition `p` has become `new_number[p]`.
    pub fn renamed(&self, new_number: &[usize]) -> Result<Self> {
        let mut done = vec![Self::constant(false), Self::constant(true)];
        for node in 2..self.size() {
            let Branch { proposition, low, high } = self.branch(node);
            let test = Self::literal(new_number[proposition], true);
            done.push(done[high].and(&test)?.or(&done[low].without(&test)?)?);
        }
        Ok(done.swap_remove(self.root()))
    }
}
