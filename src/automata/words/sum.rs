//! Labels from lists of cubes or valuations, by Shannon expansion of the list itself.
//!
//! The cubes that still hold are a bit set, so that is far faster than a diagram operation for each
//! cube. It can also blow up where the result does not, and then the list is halved.

use rustc_hash::FxHashMap;

use super::label::Label;
use super::valuation::Cube;
use crate::diagram::Table;
use crate::error::Result;

/// A bit for each cube.
type Cubes = u64;
/// How many forks the expansion may have for each literal of the sum. It keeps the cost linear.
const ALLOWANCE: usize = 16;

#[derive(Clone, Copy, Default)]
struct Level {
    /// The cubes that need this proposition to be false, and true.
    needs: [Cubes; 2],
    /// The cubes that have a literal here or later.
    unfinished: Cubes,
}

struct Expansion {
    /// For each proposition up to the last that occurs, and one more.
    levels: Vec<Level>,
    known: FxHashMap<(usize, Cubes), u32>,
    result: Table,
    allowance: usize,
}

impl Expansion {
    fn label(cubes: &[Cube]) -> Option<Label> {
        let end = cubes.iter().flatten().map(|literal| literal.proposition + 1).max().unwrap_or(0);
        let mut levels = vec![Level::default(); end + 1];
        for (place, cube) in cubes.iter().enumerate() {
            for literal in cube {
                levels[literal.proposition].needs[usize::from(literal.positive)] |= 1 << place;
            }
        }
        let mut open = Cubes::MAX >> (Cubes::BITS as usize - cubes.len());
        for level in (0..end).rev() {
            let [low, high] = levels[level].needs;
            levels[level].unfinished = levels[level + 1].unfinished | low | high;
            open &= !(low & high);
        }
        let literals: usize = cubes.iter().map(Vec::len).sum();
        let mut expansion = Self {
            levels,
            known: FxHashMap::with_capacity_and_hasher(literals / 2, Default::default()),
            result: Table::boolean(literals / 2),
            allowance: ALLOWANCE * literals,
        };
        let root = expansion.node(0, open)?;
        Some(Label::ending_at(root, &expansion.result))
    }

    /// The node for the union of what the `open` cubes ask from `level` on.
    fn node(&mut self, mut level: usize, open: Cubes) -> Option<u32> {
        if open == 0 || open & !self.levels[level].unfinished != 0 {
            return Some(u32::from(open != 0));
        }
        while open & (self.levels[level].needs[0] | self.levels[level].needs[1]) == 0 {
            level += 1;
        }
        if let Some(&node) = self.known.get(&(level, open)) {
            return Some(node);
        }
        self.allowance = self.allowance.checked_sub(1)?;
        let needs = self.levels[level].needs;
        let high = self.node(level + 1, open & !needs[0])?;
        let low = self.node(level + 1, open & !needs[1])?;
        let node = self.result.branch(level as u32, low, high);
        self.known.insert((level, open), node);
        Some(node)
    }
}

impl Label {
    /// The union of `cubes`.
    pub fn sum(cubes: &[Cube]) -> Result<Self> {
        match cubes {
            [] => Ok(Self::constant(false)),
            [cube] => Ok(Self::cube(cube)),
            _ => match (cubes.len() <= Cubes::BITS as usize).then(|| Expansion::label(cubes)) {
                Some(Some(label)) => label.within_limit(),
                _ => {
                    let (left, right) = cubes.split_at(cubes.len() / 2);
                    Self::sum(left)?.or(&Self::sum(right)?)
                }
            },
        }
    }

    /// The set of `valuations` of so many `propositions`, where bit `i` is proposition `i`.
    pub fn of_bits(valuations: &mut [u32], propositions: u32) -> Result<Self> {
        fn node(sorted: &[u32], untested: std::ops::Range<u32>, result: &mut Table) -> u32 {
            if sorted.is_empty() || untested.is_empty() {
                return u32::from(!sorted.is_empty());
            }
            let (low, high) =
                sorted.split_at(sorted.partition_point(|v| v >> untested.start & 1 == 0));
            let [high, low] =
                [high, low].map(|half| node(half, untested.start + 1..untested.end, result));
            result.branch(untested.start, low, high)
        }
        valuations.sort_unstable_by_key(|valuation| valuation.reverse_bits());
        let mut result = Table::boolean(0);
        let root = node(valuations, 0..propositions, &mut result);
        Self::ending_at(root, &result).within_limit()
    }
}
