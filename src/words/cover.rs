//! Short disjunctive forms of labels: irredundant covers by prime cubes, found greedily.
//!
//! The cover depends on the set alone, which canonical output relies on.

use super::label::Label;
use super::valuation::{Cube, Literal};

/// Parity functions have no short cover; writers need another way for them.
const MAX_CUBES: usize = 4096;
/// Each cube takes a few passes over the diagram. This many nodes in all take a fifth of a second.
const MAX_WORK: usize = 2_000_000;

impl Label {
    /// Cubes whose union is this label, or `None` if that takes too many.
    pub fn cover(&self) -> Option<Vec<Cube>> {
        if self.is_cube() {
            return Some(vec![self.least_cube()]);
        }
        let mut primes = Vec::new();
        let mut uncovered = self.clone();
        while !uncovered.is_false() {
            if primes.len() == MAX_CUBES || primes.len() * self.size() > MAX_WORK {
                return None;
            }
            let prime = self.prime_around(&uncovered.least_cube());
            let label = Label::cube(&prime);
            uncovered = uncovered.without(&label).ok()?;
            primes.push((prime, label));
        }
        irredundant(primes)
    }

    /// Drops literals from `cube` for as long as it stays within this label.
    fn prime_around(&self, cube: &[Literal]) -> Cube {
        let mut values = vec![None; cube.last().map_or(0, |literal| literal.proposition + 1)];
        for literal in cube {
            values[literal.proposition] = Some(literal.positive);
        }
        let mut visited = vec![usize::MAX; self.size()];
        let mut pending = Vec::new();
        let mut prime = Vec::new();
        for &literal in cube {
            // Only the valuations gained need a look: those with the literal flipped.
            values[literal.proposition] = Some(!literal.positive);
            pending.clear();
            pending.push(self.root());
            let mut escapes = false;
            while !escapes && let Some(node) = pending.pop() {
                escapes = node == 0;
                if node > 1 && visited[node] != literal.proposition {
                    visited[node] = literal.proposition;
                    let branch = self.branch(node);
                    match values.get(branch.proposition).copied().flatten() {
                        Some(true) => pending.push(branch.high),
                        Some(false) => pending.push(branch.low),
                        None => pending.extend([branch.low, branch.high]),
                    }
                }
            }
            values[literal.proposition] = escapes.then_some(literal.positive);
            prime.extend(escapes.then_some(literal));
        }
        prime
    }
}

/// Drops each cube that the others cover.
fn irredundant(primes: Vec<(Cube, Label)>) -> Option<Vec<Cube>> {
    let mut later = vec![Label::constant(false)];
    for (_, label) in primes.iter().skip(1).rev() {
        later.push(later.last()?.or(label).ok()?);
    }
    let mut kept = Vec::new();
    let mut earlier = Label::constant(false);
    for (cube, label) in primes {
        if !label.without(&later.pop()?).ok()?.without(&earlier).ok()?.is_false() {
            earlier = earlier.or(&label).ok()?;
            kept.push(cube);
        }
    }
    kept.sort_unstable();
    Some(kept)
}
