//! Hashes of labels that add up over disjoint unions (Blum, Chandra and Wegman 1980).
//!
//! Each proposition has a fixed pseudo-random weight `w` for being true, and `1 - w` for being false. The fingerprint of
//! a label is the sum of the products of those weights over its valuations, modulo a prime. Two different labels seldom
//! have the same.

use smallvec::SmallVec;

use super::label::Label;
use crate::diagram::mixed;

const BITS: u32 = 61;
const PRIME: u64 = (1 << BITS) - 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint(u64);

/// The remainder by the prime, without a division.
fn reduced(number: u128) -> u64 {
    let folded = (number & u128::from(PRIME)) + (number >> BITS);
    let folded = (folded as u64 & PRIME) + (folded >> BITS) as u64;
    if folded >= PRIME { folded - PRIME } else { folded }
}

impl Fingerprint {
    pub fn of(label: &Label) -> Self {
        let mut sums = SmallVec::<[u64; 64]>::from_slice(&[0, 1]);
        for node in label.nodes().iter().skip(2) {
            let weight = u128::from(mixed([node.variable, 0, 0]) >> 4);
            let [low, high] = [node.low, node.high].map(|child| u128::from(sums[child as usize]));
            sums.push(reduced(weight * high + (u128::from(PRIME) + 1 - weight) * low));
        }
        Self(sums[label.root()])
    }

    /// A hash of disjoint labels with tags that depends only on the union for each tag.
    pub fn of_tagged(labels: impl Iterator<Item = (Self, [u32; 2])>) -> Self {
        let add = |sum: u64, (label, [first, second]): (Self, [u32; 2])| {
            reduced(u128::from(sum) + u128::from(label.0) * u128::from(mixed([first, second, 1])))
        };
        Self(labels.fold(0, add))
    }
}
