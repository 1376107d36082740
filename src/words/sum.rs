//! The label of a sum of many cubes, by Shannon expansion of the cubes themselves.
//!
//! That is several times faster than a diagram operation for each cube. It can also blow up where
//! the result does not, so it falls back on those operations once it has used a linear allowance.

use rustc_hash::FxHashMap;

use super::label::{Branch, Label};
use super::numbering::Numbering;
use super::valuation::{Cube, Literal};
use crate::error::Result;

/// The tail without literals.
const TRUE: u32 = 0;
/// How many tails may be looked at for each literal of the sum.
const ALLOWANCE: usize = 24;

struct Expansion {
    /// The first literal of each distinct tail of a cube, and the tail after it.
    tails: Numbering<(Literal, u32)>,
    known: FxHashMap<Vec<u32>, usize>,
    branches: Vec<Branch>,
    allowance: usize,
}

impl Expansion {
    /// The node for the union of `tails`. The depth is at most the number of propositions.
    fn node(&mut self, mut tails: Vec<u32>) -> Option<usize> {
        tails.sort_unstable();
        tails.dedup();
        match tails.first() {
            None => return Some(0),
            Some(&TRUE) => return Some(1),
            Some(_) => self.allowance = self.allowance.checked_sub(tails.len())?,
        }
        if let Some(&node) = self.known.get(&tails) {
            return Some(node);
        }
        let proposition =
            tails.iter().map(|&tail| self.tails[tail as usize].0.proposition).min()?;
        let [low, high] = [false, true].map(|value| {
            let cofactor = |&tail: &u32| match self.tails[tail as usize] {
                (first, rest) if first.proposition == proposition => {
                    (first.positive == value).then_some(rest)
                }
                _ => Some(tail),
            };
            let mut kept = Vec::with_capacity(tails.len());
            kept.extend(tails.iter().filter_map(cofactor));
            kept
        });
        let branch = Branch { proposition, low: self.node(low)?, high: self.node(high)? };
        self.branches.push(branch);
        self.known.insert(tails, self.branches.len() + 1);
        Some(self.branches.len() + 1)
    }
}

impl Label {
    /// The union of `cubes`.
    pub fn sum(cubes: &[Cube]) -> Result<Self> {
        if let [cube] = cubes {
            return Ok(Self::cube(cube));
        }
        let no_literal = Literal { proposition: usize::MAX, positive: true };
        let mut expansion = Expansion {
            tails: Numbering::from_iter([(no_literal, TRUE)]),
            known: FxHashMap::default(),
            branches: Vec::new(),
            allowance: ALLOWANCE * cubes.iter().map(Vec::len).sum::<usize>(),
        };
        let mut tail_of = |cube: &Cube| {
            let prepend = |rest, &first| expansion.tails.insert_full((first, rest)).0 as u32;
            Some(super::label::satisfiable(cube)?.iter().rev().fold(TRUE, prepend))
        };
        let whole = cubes.iter().filter_map(&mut tail_of).collect();
        match expansion.node(whole) {
            Some(root @ (0 | 1)) => Ok(Self::constant(root == 1)),
            Some(_) => Self::from_branches(&expansion.branches).within_limit(),
            None => Self::any(cubes.iter().map(|cube| Self::cube(cube)).collect()),
        }
    }
}
