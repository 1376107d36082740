//! What simulated annealing needs, whatever it anneals.

use fastrand::Rng;

use super::bits::log2;

/// How many bits a move may lose at temperature 1, by Metropolis's rule. Drawing this before the move
/// is judged lets a bad one be given up early.
#[inline]
pub fn luck(random: &mut Rng) -> f32 {
    12.0 - log2(random.u32(1..=4096) as usize)
}
