//! Short disjunctive forms of labels: irredundant covers by prime cubes, found greedily.
//!
//! The cover depends on the set alone, which canonical output relies on.

use super::label::Label;
use super::valuation::{Cube, Literal};

/// Parity functions have no short cover, so the writer of HOA spells them with aliases.
const MAX_CUBES: usize = 4096;
/// Each cube takes a few passes over the diagram. This many nodes in all take half a second.
const MAX_WORK: usize = 2_000_000;
/// A large diagram is given up at once if even cubes of so many times the size of its first two would
/// be too many.
const HOPE: u128 = 8;

impl Label {
    /// Cubes whose union is this label, or `None` if that takes too many.
    pub fn cover(&self) -> Option<Vec<Cube>> {
        self.cover_within(usize::MAX)
    }

    /// As [`Self::cover`], but gives up sooner. It is for writers, which can fall back on aliases.
    pub fn quick_cover(&self) -> Option<Vec<Cube>> {
        self.cover_within(2 * MAX_WORK)
    }

    fn cover_within(&self, most_work: usize) -> Option<Vec<Cube>> {
        if self.is_cube() {
            return Some(vec![self.least_cube()]);
        }
        let mut primes = Vec::new();
        let most = MAX_CUBES.min(MAX_WORK / self.size() + 1);
        let mut uncovered = self.clone();
        let mut work = 0;
        while !uncovered.is_false() {
            let is_hopeless = || {
                let covered = self.share().saturating_sub(uncovered.share());
                covered.saturating_mul(HOPE * most as u128) < self.share()
            };
            if primes.len() == most || (primes.len() == 2 && most < MAX_CUBES && is_hopeless()) {
                return None;
            }
            // Taking cubes away can make the rest far larger than the label itself.
            work += uncovered.size();
            if work > most_work {
                return None;
            }
            let seed = uncovered.least_cube();
            let prime = self.prime_around(&seed);
            uncovered = uncovered.without(&Label::cube(&prime)).ok()?;
            primes.push((prime, seed));
        }
        irredundant(primes)
    }

    /// Drops literals from the ascending `cube` for as long as it stays within this label.
    fn prime_around(&self, cube: &[Literal]) -> Cube {
        let values = values_of(cube);
        let mut is_within = vec![None; self.size()];
        // The nodes to which the literals so far lead.
        let mut reached = vec![self.root()];
        let mut pending = Vec::new();
        let mut visited = vec![false; self.size()];
        let mut tests = Vec::new();
        let mut prime = Vec::new();
        for &literal in cube {
            std::mem::swap(&mut reached, &mut pending);
            while let Some(node) = pending.pop() {
                let branch = self.branch(node);
                if node <= 1 || visited[node] {
                    continue;
                } else if branch.proposition > literal.proposition {
                    reached.push(node);
                    continue;
                }
                visited[node] = true;
                match (branch.proposition < literal.proposition, literal.positive) {
                    (true, _) => pending.extend([branch.low, branch.high]),
                    (false, true) => tests.push([branch.high, branch.low]),
                    (false, false) => tests.push([branch.low, branch.high]),
                }
            }
            // Only the valuations gained need a look: those with the literal flipped.
            let is_needed =
                !tests.iter().all(|test| self.holds_all(test[1], &values, &mut is_within));
            for test in tests.drain(..) {
                reached.extend(&test[..2 - usize::from(is_needed)]);
            }
            prime.extend(is_needed.then_some(literal));
        }
        prime
    }

    /// Whether `node` holds all valuations that have these `values`.
    fn holds_all(&self, node: usize, values: &[Option<bool>], known: &mut [Option<bool>]) -> bool {
        if node <= 1 {
            return node == 1;
        }
        known[node].unwrap_or_else(|| {
            let branch = self.branch(node);
            let value = values.get(branch.proposition).copied().flatten();
            let holds = (value == Some(true) || self.holds_all(branch.low, values, known))
                && (value == Some(false) || self.holds_all(branch.high, values, known));
            *known[node].insert(holds)
        })
    }
}

/// By proposition, for an ascending cube.
fn values_of(cube: &[Literal]) -> Vec<Option<bool>> {
    let mut values = vec![None; cube.last().map_or(0, |literal| literal.proposition + 1)];
    cube.iter().for_each(|literal| values[literal.proposition] = Some(literal.positive));
    values
}

/// Drops each prime that the others cover. No earlier prime meets the seed from which one has grown.
fn irredundant(primes: Vec<(Cube, Cube)>) -> Option<Vec<Cube>> {
    let agrees = |cube: &&Cube, values: &[Option<bool>]| {
        cube.iter().all(|literal| values.get(literal.proposition) != Some(&Some(!literal.positive)))
    };
    let mut kept: Vec<Cube> = Vec::new();
    for (place, (prime, seed)) in primes.iter().enumerate() {
        let later = primes[place + 1..].iter().map(|other| &other.0);
        let seed = values_of(seed);
        if later.clone().any(|other| agrees(&other, &seed)) {
            let values = values_of(prime);
            let is_open =
                |literal: &Literal| !matches!(values.get(literal.proposition), Some(Some(_)));
            let others = kept.iter().chain(later).filter(|other| agrees(other, &values));
            let rests = others.map(|other| other.iter().copied().filter(is_open).collect());
            if Label::sum(&Vec::from_iter(rests)).ok()?.is_true() {
                continue;
            }
        }
        kept.push(prime.clone());
    }
    kept.sort_unstable();
    Some(kept)
}
